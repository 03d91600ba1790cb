//! From estimates to a correctly rounded result, after Ziv: try, and retry at twice the accuracy while the error
//! bound leaves the rounding in doubt.
//!
//! A value that is itself a rounding boundary would never be settled, so each routine finds those first. The
//! tries are at most seven, whatever the operand.

use vpiac_isa::format::{Flags, Rounding};

use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::storage::{Holding, RunSet};
use crate::sequencer::{Output, Sequencer, Value};

/// An estimate's error is below two to this power, in units of u.
const SLACK: i32 = 6;
/// The first try has this many bits beyond the precision, which settles all but one result in a few thousand.
const GUARD_BITS: u32 = 19;
/// The accuracy of the last try, at every precision: 40 words.
const LAST_TRY: u32 = 40 * 64;

/// A number that is within 2^(`scale` − `accuracy`) of `head` + `tail`. The head is exact: it is a leading term
/// such as 1 or x, or else zero. So however small the tail is beside it, the error is smaller still.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub head: Value,
    pub tail: Value,
    pub scale: i32,
    pub accuracy: i32,
}

impl Estimate {
    /// For a tail within 32 u.
    pub fn new(head: Value, tail: Value, w: u32) -> Self {
        Self { head, tail, scale: tail.exponent, accuracy: w as i32 - SLACK - 1 }
    }

    /// For a value within 32 u.
    pub fn of(value: Value, w: u32) -> Self {
        Self::new(Value::ZERO, value, w)
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { Self { head: -self.head, tail: -self.tail, ..self } } else { self }
    }
}

impl Holding for Estimate {
    fn runs(&self) -> RunSet {
        RunSet::of(&[self.head, self.tail])
    }
}

/// What a try has rounded.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rounded {
    /// The number itself.
    Result(Value),
    /// Both ends of an enclosure of a number that is not a boundary.
    Ends([Value; 2]),
}

impl Holding for Rounded {
    fn runs(&self) -> RunSet {
        match self {
            Self::Result(result) => result.runs(),
            Self::Ends(ends) => RunSet::of(ends),
        }
    }
}

/// What one try gives, at a working accuracy.
type Try<'a, S, T> = &'a dyn Fn(&mut S, u32) -> Step<T>;

impl<P: Probe> Sequencer<'_, P> {
    /// Head and tail together, at the cost of 1 u.
    pub(super) fn whole(&mut self, Estimate { head, tail, .. }: Estimate, w: u32) -> Step<Value> {
        self.plus(head, tail, w)
    }

    /// Rounds the number that `estimate` closes in on.
    pub(super) fn settle(&mut self, out: Output, estimate: Try<Self, Estimate>) -> Step<Value> {
        self.retry(out, &|s, w| {
            let estimate = s.scoped(|s| estimate(s, w))?;
            if let Some(result) = s.quick_test(estimate, out)? {
                return Ok(Rounded::Result(result));
            }
            // The error is doubled, to cover the cutting of this sum.
            let exponent = s.exponent_sum(estimate.scale, 1 - estimate.accuracy)?;
            let margin = s.power_of_two(exponent)?;
            let mut end = |margin| {
                let tail = s.plus(estimate.tail, margin, w + 16)?;
                s.add(estimate.head, tail, out)
            };
            Ok(Rounded::Ends([end(-margin)?, end(margin)?]))
        })
    }

    /// Tries until there is a result. Rounding is monotonic, so two ends that agree are one. If they never do, the
    /// result is the end on the safe side; to nearest, the lower.
    pub(super) fn retry(&mut self, out: Output, attempt: Try<Self, Rounded>) -> Step<Value> {
        debug_assert!(out.header.is_none());
        let mut w = out.precision.bits() + GUARD_BITS;
        loop {
            let [a, b] = match self.scoped(|s| attempt(s, w))? {
                Rounded::Result(result) => return Ok(result),
                Rounded::Ends(ends) => ends.map(|end| end.raising(Flags::INEXACT)),
            };
            let order = self.compare(a, b)?;
            let settled = order.is_eq() && (a.negative, a.flags) == (b.negative, b.flags);
            if settled || w == LAST_TRY {
                let upward = out.rounding == Rounding::Up || out.rounding == Rounding::Zero && a.negative;
                let (result, other) = if order.is_ge() == upward { (a, b) } else { (b, a) };
                self.release([other]);
                return Ok(if order.is_eq() { result } else { result.raising(Flags::UNSETTLED) });
            }
            self.release([a, b]);
            w = LAST_TRY.min(2 * w);
        }
    }

    /// Rounds the estimate itself, if no boundary is within its error.
    fn quick_test(&mut self, estimate: Estimate, out: Output) -> Step<Option<Value>> {
        let Estimate { head, tail, scale, accuracy } = estimate;
        let bits = out.precision.bits();
        let frame = match (head.is_zero(), tail.is_zero()) {
            (_, true) => return Ok(None),
            (true, _) => self.place(tail)?,
            // The test looks at no more than 63 bits after the round bit.
            _ => self.sum(head, tail, bits + 64)?,
        };
        let Some(leading) = self.leading(frame)? else { return Ok(None) };
        match self.exponent_sum(frame.exponent, -scale)? + leading.bit - frame.point + accuracy {
            accuracy if accuracy > bits as i32 => self.try_round(frame, accuracy as u32, out),
            _ => Ok(None),
        }
    }
}
