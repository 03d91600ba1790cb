//! What an expression gives, and its text.

use vpiac_isa::format::{Interval, Number, Precision};
use vpiac_isa::print;
use vpiac_lang::symbols::Format;
use vpiac_sim::Printed;

use crate::expression::Real;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Truth(bool),
    /// An integer, a literal, or a result of the debugger's own.
    Exact(Real),
    /// An interval literal's bounds, unless it is empty.
    Range(Option<[Real; 2]>),
    /// One of the machine's, with the precision at which the program would print it.
    Number(Box<Number>, Precision),
    Interval(Box<Interval>, Precision),
    Complex(Box<[Value; 2]>),
    /// An array, a vector or a matrix that has yet to be read.
    Cells(Cells),
    /// Its first entries once they are read, and how many it has.
    List(Vec<Value>, u64),
}

/// Cells in main memory, row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cells {
    pub address: i128,
    pub sizes: Vec<u64>,
    pub format: Format,
}

/// How values are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// At most so many significant digits.
    pub digits: Option<u32>,
    /// Exactly, in hexadecimal.
    pub is_hex: bool,
}

impl Value {
    pub fn integer(n: impl Into<i128>) -> Self {
        Self::Exact(n.into().into())
    }

    pub fn number(x: Number, precision: Precision) -> Self {
        Self::Number(Box::new(x), precision)
    }

    pub fn interval(x: Interval, precision: Precision) -> Self {
        Self::Interval(Box::new(x), precision)
    }

    /// Whether it is the same as another, whatever the precision that each is printed at or held in.
    pub fn is_same(&self, other: &Self) -> bool {
        let same = |a: &Number, b: &Number| a == b || a.order(b).is_some_and(|order| order.is_eq());
        let all = |a: &[Self], b: &[Self]| a.iter().zip(b).all(|(a, b)| a.is_same(b));
        match (self, other) {
            (Self::Number(a, _), Self::Number(b, _)) => same(a, b),
            (Self::Interval(a, _), Self::Interval(b, _)) => same(&a.lo, &b.lo) && same(&a.hi, &b.hi),
            (Self::Complex(a), Self::Complex(b)) => all(&a[..], &b[..]),
            (Self::List(a, m), Self::List(b, n)) => m == n && all(a, b),
            _ => self == other,
        }
    }

    /// Whether a list within it lacks entries.
    pub fn is_abridged(&self) -> bool {
        matches!(self, Self::List(entries, count) if (entries.len() as u64) < *count || entries.iter().any(Self::is_abridged))
    }

    /// The machine's values are written as a program writes them.
    pub fn render(&self, style: Style) -> String {
        match self {
            Self::Truth(truth) => truth.to_string(),
            Self::Exact(x) => x.render(style),
            Self::Range(None) => "[empty]".into(),
            Self::Range(Some([lo, hi])) => format!("[{}, {}]", lo.spell(), hi.spell()),
            Self::Number(x, _) if style.is_hex => print::hex(x),
            Self::Interval(x, _) if style.is_hex => print::hex_interval(x),
            Self::Number(x, precision) => Printed::Number((**x).clone(), *precision).render(style.digits),
            Self::Interval(x, precision) => Printed::Interval((**x).clone(), *precision).render(style.digits),
            Self::Complex(parts) => format!("({}, {})", parts[0].render(style), parts[1].render(style)),
            Self::Cells(_) => "{...}".into(),
            Self::List(entries, count) => {
                let mut texts: Vec<_> = entries.iter().map(|entry| entry.render(style)).collect();
                let unread = count - entries.len() as u64;
                texts.extend((unread > 0).then(|| format!("... {unread} more")));
                let has_rows = matches!(entries.first(), Some(Self::List(..)));
                format!("{{{}}}", texts.join(if has_rows { ",\n " } else { ", " }))
            }
        }
    }
}
