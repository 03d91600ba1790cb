//! The exact dot product (the paper's Section 4.2), streamed from main memory and rounded once.
//!
//! The accumulator is a window on the sum. One pass over the vectors adds every term that lies wholly inside
//! it, which for doubles is all of them. Long numbers may leave terms out:
//!
//! 1. If some lie above the window, it moves up to the greatest, and the first pass is made again.
//! 2. While some lie below, and the partial sum is not far enough above them to be rounded, the window slides
//!    down and a further pass adds those that it now holds.
//! 3. If the partial sum is far above them but on a rounding boundary, the boundary is set aside. Further
//!    passes then find the sign of what is left.
//!
//! An interval dot product first tries half the accumulator for each bound, in one pass.

mod pass;
mod sum;

use sum::{Side, Sum};

use super::interval::Outward;
use super::steps::{Leading, Window, segments_below};
use super::{Output, Sequencer, Value};
use crate::datapath::{ControlWord, SegmentSource};
use crate::host::Terms;
use crate::probe::Probe;
use crate::run::Step;
use crate::units::long_accumulator::{Segment, SegmentFlags};

/// Bits beyond the precision to which a partial sum must be known before the quick test is tried.
const GUARD_BITS: i32 = 16;

impl<P: Probe> Sequencer<'_, P> {
    pub(super) fn dot(&mut self, terms: &Terms, out: Output) -> Step {
        self.whole_sum(terms, Side::Number, out)
    }

    pub(super) fn idot(&mut self, terms: &Terms, out: Outward) -> Step {
        let [low, high] = Window::HALVES;
        let mut sums = [Sum::new(Side::Lower, low, terms), Sum::new(Side::Upper, high, terms)];
        self.first_pass(terms, &mut sums)?;
        if sums.iter().all(Sum::is_complete) {
            let [lower, upper] = sums;
            self.conclude(terms, lower, out.lo)?;
            return self.conclude(terms, upper, out.hi).map(drop);
        }
        self.whole_sum(terms, Side::Lower, out.lo)?;
        self.whole_sum(terms, Side::Upper, out.hi)
    }

    fn whole_sum(&mut self, terms: &Terms, side: Side, out: Output) -> Step {
        let mut sum = Sum::new(side, Window::WHOLE, terms);
        self.first_pass(terms, std::slice::from_mut(&mut sum))?;
        if let Some(top) = sum.above.filter(|_| sum.not_finite.is_none()) {
            sum.restart_under(top);
            self.first_pass(terms, std::slice::from_mut(&mut sum))?;
        }
        self.conclude(terms, sum, out).map(drop)
    }

    fn first_pass(&mut self, terms: &Terms, sums: &mut [Sum]) -> Step {
        self.tick(ControlWord { fill: Some(SegmentFlags::CLEAR), ..ControlWord::IDLE })?;
        self.pass(terms, sums)
    }

    /// Rounds a sum that has no term above its window, with the further passes that this takes.
    fn conclude(&mut self, terms: &Terms, mut sum: Sum, out: Output) -> Step<Value> {
        if let Some(result) = sum.not_finite.or(sum.common_zero()) {
            return self.commit(result, out);
        }
        let mut boundary = None;
        while let Some(rest) = sum.below {
            let leading = self.leading(sum.frame)?;
            // There are fewer than 2^63 terms, so those left out come to less than position `rest` + 64.
            let accuracy = leading.map_or(-1, |leading| leading.bit - rest - 64);
            if boundary.is_some() && accuracy >= 0 {
                break;
            }
            self.slide(&mut sum, leading, rest)?;
            if boundary.is_none() && accuracy >= out.precision.bits() as i32 + GUARD_BITS {
                if let Some(result) = self.try_round(sum.frame, accuracy as u32, out)? {
                    return Ok(result);
                }
                boundary = Some(self.set_aside_boundary(&sum, out)?);
            } else {
                self.pass(terms, std::slice::from_mut(&mut sum))?;
            }
        }
        match boundary {
            None => self.round(sum.frame, out),
            Some(boundary) => {
                let side = self.sign(sum.frame)?;
                self.round_beside(boundary, side, out)
            }
        }
    }

    fn set_aside_boundary(&mut self, sum: &Sum, out: Output) -> Step<Value> {
        let boundary = self.nearest_boundary(sum.frame, out)?;
        let top = sum.frame.point + self.exponent_sum(boundary.exponent, -sum.frame.exponent)?;
        self.accumulate(boundary, sum.frame.window, top + 1 - boundary.width(), !boundary.negative)?;
        Ok(boundary)
    }

    /// Slides the whole window down, until the partial sum or position `rest` is at its ceiling: a cycle for
    /// each segment that moves, and one for the flags.
    ///
    /// If a pass follows, the partial sum leads `rest` by less than 2,128 bits, and a product has at most
    /// 4,096. So the term at `rest` is then inside the window, and every pass adds at least one.
    fn slide(&mut self, sum: &mut Sum, leading: Option<Leading>, rest: i32) -> Step {
        let top = leading.map_or(rest, |leading| leading.bit.max(rest));
        let by = (sum.ceiling() - 1 - top).max(0) / Segment::BITS;
        sum.shift_positions(Segment::BITS * by);
        let Some(leading) = leading.filter(|_| by > 0) else { return Ok(()) };
        let lowest = self.status().flags.zeros.trailing_ones() as i32;
        for segment in (lowest..=leading.bit.div_euclid(Segment::BITS)).rev() {
            self.tick(ControlWord {
                segment_read: [Some(Segment::new(segment)), None],
                segment_write: Some((Segment::new(segment + by), SegmentSource::Segment)),
                ..ControlWord::IDLE
            })?;
        }
        let vacated = SegmentFlags { zeros: segments_below(lowest + by), ones: 0 };
        self.tick(ControlWord { fill: Some(vacated), ..ControlWord::IDLE })
    }
}
