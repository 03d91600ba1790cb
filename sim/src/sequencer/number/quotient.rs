//! Correctly rounded quotients and square roots of normal numbers.
//!
//! | Step | Quotient x / y | Root √x |
//! | --- | --- | --- |
//! | 1. To half the precision | r ≈ 1 / y | z ≈ 1 / √x |
//! | 2. Likewise | q = x r | q = x z |
//! | 3. [Newton's step](super::newton), to the precision and [`GUARD_BITS`] | q + r (x − y q) | q + z (x − q²) / 2 |
//! | 4. Only if that is too near a boundary B to round | the sign of x − y B | the sign of x − B² |
//!
//! Folding x into the last iteration, after Karp and Markstein, keeps every product at half length. Step 4 is
//! the paper's correction step. Exact results take it, and one in 4,096 of the others.

use std::cmp::Ordering;

use super::newton::{Newton, half};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::steps::{EXACT, Frame};
use crate::sequencer::{Output, Sequencer, Value};

const GUARD_BITS: u32 = 13;

impl<P: Probe> Sequencer<'_, P> {
    pub(super) fn quotient(&mut self, x: Value, y: Value, out: Output) -> Step<Value> {
        let (x, y) = if y.negative { (-x, -y) } else { (x, y) };
        let frame = self.near_quotient(x, y, out.precision.bits() + GUARD_BITS)?;
        self.correct(frame, x, Some(y), out)
    }

    pub(super) fn root(&mut self, x: Value, out: Output) -> Step<Value> {
        let frame = self.near_root(x, out.precision.bits() + GUARD_BITS)?;
        self.correct(frame, x, None, out)
    }

    /// Steps 1 to 3, which leave x / y in the accumulator at an accuracy of `accuracy` + 1.
    pub(in crate::sequencer) fn near_quotient(&mut self, x: Value, y: Value, accuracy: u32) -> Step<Frame> {
        // These leave q with a relative error of 2/8 + 3/8 of what the step allows.
        let r = self.reciprocal(y, half(accuracy) + 2)?;
        let q = self.scaled(x, r, half(accuracy) + 3)?;
        let frame = self.refine(Newton { x, y, q, r }, accuracy)?;
        self.release([q, r]);
        Ok(frame)
    }

    /// Likewise √x.
    pub(in crate::sequencer) fn near_root(&mut self, x: Value, accuracy: u32) -> Step<Frame> {
        let z = self.reciprocal_root(x, half(accuracy) + 2)?;
        let (q, r) = (self.scaled(x, z, half(accuracy) + 3)?, self.shifted(z, -1)?);
        let frame = self.refine(Newton { x, y: q, q, r }, accuracy)?;
        self.release([q, z]);
        Ok(frame)
    }

    /// Rounds the frame of x / `divisor`, which is positive; or of √x if there is none.
    fn correct(&mut self, frame: Frame, x: Value, divisor: Option<Value>, out: Output) -> Step<Value> {
        if let Some(result) = self.try_round(frame, out.precision.bits() + GUARD_BITS, out)? {
            return Ok(result);
        }
        let boundary = self.nearest_boundary(frame, out)?;
        let remainder = self.multiply_add([-divisor.unwrap_or(boundary), boundary, x], EXACT, 0)?;
        let side = self.sign(remainder)?;
        self.round_beside(boundary, side, out)
    }

    /// How the number that a frame holds compares with zero.
    pub(in crate::sequencer) fn sign(&mut self, frame: Frame) -> Step<Ordering> {
        let side = |negative| if negative { Ordering::Less } else { Ordering::Greater };
        Ok(self.leading(frame)?.map_or(Ordering::Equal, |leading| side(leading.negative())))
    }
}
