//! Literals: the one spelling of numbers and intervals, in assembly, in input and on the command line.
//!
//! A literal keeps its exact value, so it is rounded once, when the precision is known.
//!
//! ```
//! use vpiac_isa::format::Precision;
//! use vpiac_isa::literal::IntervalLiteral;
//!
//! let tenth: IntervalLiteral = "[0.1]".parse()?;
//! let (enclosure, _flags) = tenth.enclose(Precision::Double);
//! assert_eq!(enclosure.lo.to_f64(), Some(0.1_f64.next_down()));
//! assert_eq!(enclosure.hi.to_f64(), Some(0.1));
//! # Ok::<(), vpiac_isa::literal::LiteralError>(())
//! ```

mod interval;
mod list;
mod number;
mod parse;

pub use interval::IntervalLiteral;
pub use list::{split_pair, split_vector};
pub use number::NumberLiteral;

use crate::Impostor;
use crate::wording::grouped;

/// The most characters in a literal. The longest interval that the machine holds takes about 70,000 in exact decimals.
pub const LONGEST: usize = 100_000;

/// Why a text is not a literal, and where it goes wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct LiteralError {
    /// What is wrong.
    pub cause: Cause,
    /// Bytes from the start of the text to the fault.
    pub offset: usize,
}

/// What is wrong with a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    /// The grammar calls for this next.
    #[error("expected {0}")]
    Expected(&'static str),
    /// More follows a whole literal.
    #[error("{}", unexpected(*.0))]
    Unexpected(char),
    /// More than [`LONGEST`] characters, as it stands or as its value is written out.
    #[error("a literal has at most {} characters", grouped(LONGEST))]
    TooLong,
    /// A fraction such as `1/0`.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// An interval such as `[2, 1]`.
    #[error("the lower bound is above the upper bound")]
    Reversed,
    /// An interval such as `[inf]`, `[1, -inf]` or `[nan, 1]`.
    #[error("an interval holds real numbers: it cannot start at +inf, end at -inf, or have a NaN bound")]
    NotReal,
}

fn unexpected(character: char) -> String {
    match Impostor::new(character) {
        Some(impostor) => format!("a literal cannot hold {impostor}"),
        None => format!("unexpected `{}` in a literal", character.escape_debug()),
    }
}

impl Cause {
    fn at(self, offset: usize) -> LiteralError {
        LiteralError { cause: self, offset }
    }
}
