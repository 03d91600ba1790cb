//! The exact dot product (the paper's Section 4.2), rounded once. Its terms are any [`Products`].
//!
//! The accumulator is a window on the sum. One pass adds every term that lies wholly inside it, which for
//! vectors of doubles is all of them. Long numbers may leave terms out:
//!
//! 1. If some lie above the window, it moves up to the greatest, and the first pass is made again.
//! 2. While some lie below, and the partial sum is not far enough above them to be rounded, the window slides
//!    down and a further pass adds those that it now holds.
//! 3. If the partial sum is far above them but on a rounding boundary, the boundary is set aside. Further
//!    passes then find the sign of what is left.
//!
//! An interval dot product first tries half the accumulator for each bound, in one pass.

mod pass;
mod products;
mod sum;

use std::cmp::Ordering;

pub(super) use products::{Part, Products, points};
use sum::{Side, Sum};

use super::interval::Outward;
use super::steps::{Leading, segments_below};
use super::{Output, Sequencer, Value};
use crate::datapath::{ControlWord, SegmentSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::units::long_accumulator::{Segment, SegmentFlags};

/// Bits beyond the precision to which a partial sum must be known before the quick test is tried.
const GUARD_BITS: u32 = 16;

/// A partial sum that lies far above the terms which it still lacks.
#[derive(Clone, Copy, Debug)]
struct Lead {
    leading: Leading,
    /// The top position of those terms.
    rest: i32,
    /// They come to less than 2^-`accuracy` of its leading bit.
    accuracy: u32,
}

impl<P: Probe> Sequencer<'_, P> {
    pub(super) fn dot(&mut self, products: Products, out: Output) -> Step {
        self.rounded_sum(products, Side::Number, out)
    }

    pub(super) fn idot(&mut self, products: Products, out: Outward) -> Step {
        let [low, high] = self.whole_window().halves();
        let mut sums = [Sum::new(Side::Lower, low, products), Sum::new(Side::Upper, high, products)];
        self.first_pass(products, &mut sums)?;
        if sums.iter().all(Sum::is_complete) {
            let [lower, upper] = sums;
            self.conclude(products, lower, out.lo)?;
            return self.conclude(products, upper, out.hi).map(drop);
        }
        self.rounded_sum(products, Side::Lower, out.lo)?;
        self.rounded_sum(products, Side::Upper, out.hi)
    }

    /// A sum of numbers as a temporary, with a relative error below 2^-`accuracy` and any exponent. `out` gives
    /// only the sign of an exact zero.
    pub(super) fn estimate_sum(&mut self, products: Products, accuracy: u32, out: Output) -> Step<Value> {
        let mut sum = self.whole_sum(products, Side::Number)?;
        if let Some(special) = sum.special() {
            return Ok(special);
        }
        self.deepen(products, &mut sum, accuracy + 2)?;
        let estimate = self.normalise(sum.frame, accuracy + 1)?;
        Ok(if estimate.is_zero() { out.cancelled() } else { estimate })
    }

    /// How a sum of finite numbers compares with zero.
    pub(super) fn sign_of_sum(&mut self, products: Products) -> Step<Ordering> {
        let mut sum = self.whole_sum(products, Side::Number)?;
        self.settle_sign(products, &mut sum)
    }

    fn rounded_sum(&mut self, products: Products, side: Side, out: Output) -> Step {
        let sum = self.whole_sum(products, side)?;
        self.conclude(products, sum, out).map(drop)
    }

    /// Begins a sum in the whole accumulator, with no term above the window.
    fn whole_sum(&mut self, products: Products, side: Side) -> Step<Sum> {
        let mut sum = Sum::new(side, self.whole_window(), products);
        self.first_pass(products, std::slice::from_mut(&mut sum))?;
        if let Some(top) = sum.above.filter(|_| sum.not_finite.is_none()) {
            sum.restart_under(top);
            self.first_pass(products, std::slice::from_mut(&mut sum))?;
        }
        Ok(sum)
    }

    fn first_pass(&mut self, products: Products, sums: &mut [Sum]) -> Step {
        self.fill(SegmentFlags::CLEAR)?;
        self.pass(products, sums)
    }

    /// Makes further passes until the partial sum has the `wanted` accuracy; `None` once it has every term.
    fn deepen(&mut self, products: Products, sum: &mut Sum, wanted: u32) -> Step<Option<Lead>> {
        while let Some(rest) = sum.below {
            let leading = self.leading(sum.frame)?;
            // There are fewer than 2^63 terms, so those left out come to less than position `rest` + 64.
            if let Some(leading) = leading
                && let Ok(accuracy) = u32::try_from(leading.bit - rest - 64)
                && accuracy >= wanted
            {
                return Ok(Some(Lead { leading, rest, accuracy }));
            }
            self.slide(sum, leading, rest)?;
            if !sum.has_room_below() {
                return Err(self.accumulator_short());
            }
            self.pass(products, std::slice::from_mut(sum))?;
        }
        Ok(None)
    }

    fn settle_sign(&mut self, products: Products, sum: &mut Sum) -> Step<Ordering> {
        self.deepen(products, sum, 0)?;
        self.sign(sum.frame)
    }

    /// Rounds a sum that has no term above its window, with the further passes that this takes.
    fn conclude(&mut self, products: Products, mut sum: Sum, out: Output) -> Step<Value> {
        if let Some(result) = sum.special() {
            return self.commit(result, out);
        }
        let Some(lead) = self.deepen(products, &mut sum, out.precision.bits() + GUARD_BITS)? else {
            return self.round(sum.frame, out);
        };
        self.slide(&mut sum, Some(lead.leading), lead.rest)?;
        if let Some(result) = self.try_round(sum.frame, lead.accuracy, out)? {
            return Ok(result);
        }
        let boundary = self.set_aside_boundary(&sum, out)?;
        let side = self.settle_sign(products, &mut sum)?;
        self.round_beside(boundary, side, out)
    }

    fn set_aside_boundary(&mut self, sum: &Sum, out: Output) -> Step<Value> {
        let boundary = self.nearest_boundary(sum.frame, out)?;
        let top = sum.frame.point + self.exponent_sum(boundary.exponent, -sum.frame.exponent)?;
        let position = top + 1 - boundary.width();
        if position < 0 {
            return Err(self.accumulator_short());
        }
        self.accumulate(boundary, sum.frame.window, position, !boundary.negative)?;
        Ok(boundary)
    }

    /// Slides the whole window down, until the partial sum or position `rest` is at its ceiling: a cycle for
    /// each segment that moves, and one for the flags.
    ///
    /// If a pass follows, the partial sum leads `rest` by less than 2,200 bits and a product has at most 4,096;
    /// or, where only a sign is wanted, by less than 64 and at most 6,208. So the term at `rest` is then inside
    /// the paper's accumulator, and every pass adds at least one.
    fn slide(&mut self, sum: &mut Sum, leading: Option<Leading>, rest: i32) -> Step {
        let top = leading.map_or(rest, |leading| leading.bit.max(rest));
        let by = (sum.ceiling() - 1 - top).max(0) / Segment::BITS;
        sum.shift_positions(Segment::BITS * by);
        let Some(leading) = leading.filter(|_| by > 0) else { return Ok(()) };
        let lowest = self.occupied().trailing_zeros() as i32;
        for segment in (lowest..=leading.bit.div_euclid(Segment::BITS)).rev() {
            self.tick(ControlWord {
                segment_read: [Some(Segment::new(segment)), None],
                segment_write: Some((Segment::new(segment + by), SegmentSource::Segment)),
                ..ControlWord::IDLE
            })?;
        }
        self.fill(SegmentFlags { zeros: segments_below(lowest + by), ones: 0 })
    }
}
