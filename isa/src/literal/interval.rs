//! The exact value of an interval literal.

use std::fmt;

use super::number::Value;
use super::{Cause, NumberLiteral};
use crate::exact::Power;
use crate::format::{Flags, Interval, Precision, Rounding};

/// A closed set of reals with exact bounds, in any of IEEE 1788's spellings: `[1, 2]`, `[0.1]`,
/// `[1/3, 2/3]`, `[1,]`, `3.56?1`, `[empty]`, `[entire]`; or a finite number.
///
/// Equality is of sets, so a zero bound has no sign.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IntervalLiteral(Option<(NumberLiteral, NumberLiteral)>);

impl IntervalLiteral {
    /// No reals.
    pub const EMPTY: Self = Self(None);
    /// All reals.
    pub const ENTIRE: Self = Self(Some((NumberLiteral::infinity(true), NumberLiteral::infinity(false))));

    /// The reals from `lo` to `hi`.
    ///
    /// # Errors
    /// If there are none.
    pub fn new(lo: NumberLiteral, hi: NumberLiteral) -> Result<Self, Cause> {
        match (&lo.0, &hi.0) {
            (Value::Nan | Value::Infinite { negative: false }, _) => Err(Cause::NotReal),
            (_, Value::Nan | Value::Infinite { negative: true }) => Err(Cause::NotReal),
            (Value::Finite(lo), Value::Finite(hi)) if lo.compare(hi).is_gt() => Err(Cause::Reversed),
            _ => Ok(Self(Some((without_negative_zero(lo), without_negative_zero(hi))))),
        }
    }

    /// The lower and upper bounds; `None` if the interval is empty.
    pub fn bounds(&self) -> Option<(NumberLiteral, NumberLiteral)> {
        self.0.clone()
    }

    /// The tightest enclosure, with each bound at its shortest length, and the exceptions of both.
    pub fn enclose(&self, precision: Precision) -> (Interval, Flags) {
        let Some((lo, hi)) = &self.0 else { return (Interval::EMPTY, Flags::empty()) };
        let (lo, lo_flags) = lo.round(precision, Rounding::Down);
        let (hi, hi_flags) = hi.round(precision, Rounding::Up);
        (Interval { lo, hi }, lo_flags | hi_flags)
    }

    /// The one number that best stands for the set: the exact midpoint, or else the only finite bound;
    /// 0 for the whole line, and NaN for the empty set.
    pub fn midpoint(&self) -> NumberLiteral {
        let Some((lo, hi)) = &self.0 else { return NumberLiteral::NAN };
        match (&lo.0, &hi.0) {
            (Value::Finite(lo), Value::Finite(hi)) => NumberLiteral::finite(lo.sum(hi, Power::of_two(-1))),
            (Value::Finite(_), _) => lo.clone(),
            (_, Value::Finite(_)) => hi.clone(),
            _ => 0.into(),
        }
    }
}

fn without_negative_zero(bound: NumberLiteral) -> NumberLiteral {
    if matches!(&bound.0, Value::Finite(value) if value.is_zero()) { 0.into() } else { bound }
}

/// Bounds with no real between them give the empty set.
impl From<&Interval> for IntervalLiteral {
    fn from(interval: &Interval) -> Self {
        Self::new((&interval.lo).into(), (&interval.hi).into()).unwrap_or(Self::EMPTY)
    }
}

impl fmt::Display for IntervalLiteral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            None => f.pad("[empty]"),
            Some((lo, hi)) if lo == hi => f.pad(&format!("[{lo}]")),
            Some((lo, hi)) => f.pad(&format!("[{lo}, {hi}]")),
        }
    }
}

impl fmt::Debug for IntervalLiteral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
