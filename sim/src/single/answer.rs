//! The result of a single instruction.

use vpiac_isa::format::{Interval, Number, Precision};
use vpiac_isa::print;

use crate::Printed;

/// A result, with the precision that a program would print it at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is one answer to a run")]
pub enum Answer {
    /// Of a predicate or a comparison.
    Truth(bool),
    /// Of `toint`.
    Integer(i64),
    /// A number.
    Number(Number, Precision),
    /// An interval.
    Interval(Interval, Precision),
    /// The two pieces of `idivx`.
    Pieces([Interval; 2], Precision),
    /// The real and imaginary parts of a complex number.
    Complex([Number; 2], Precision),
    /// Those of a complex interval.
    Rectangle([Interval; 2], Precision),
}

impl Answer {
    /// Its exact value, with numbers in hexadecimal.
    pub fn exact(&self) -> String {
        match self {
            Self::Truth(_) | Self::Integer(_) => self.text(None),
            Self::Number(x, _) => print::hex(x),
            Self::Interval(x, _) => print::hex_interval(x),
            Self::Pieces(pieces, _) => vector(pieces.each_ref().map(print::hex_interval)),
            Self::Complex(parts, _) => pair(parts.each_ref().map(print::hex)),
            Self::Rectangle(parts, _) => pair(parts.each_ref().map(print::hex_interval)),
        }
    }

    /// What a program would print, with at most `digits` significant digits.
    pub fn text(&self, digits: Option<u32>) -> String {
        let number = |x, precision| Printed::Number(x, precision).render(digits);
        let interval = |x, precision| Printed::Interval(x, precision).render(digits);
        match self.clone() {
            Self::Truth(truth) => truth.to_string(),
            Self::Integer(n) => n.to_string(),
            Self::Number(x, precision) => number(x, precision),
            Self::Interval(x, precision) => interval(x, precision),
            Self::Pieces(pieces, precision) => vector(pieces.map(|x| interval(x, precision))),
            Self::Complex(parts, precision) => pair(parts.map(|x| number(x, precision))),
            Self::Rectangle(parts, precision) => pair(parts.map(|x| interval(x, precision))),
        }
    }
}

fn vector([first, second]: [String; 2]) -> String {
    format!("{{{first}, {second}}}")
}

fn pair([re, im]: [String; 2]) -> String {
    format!("({re}, {im})")
}
