//! Newton's iteration at growing precision. One step serves every purpose:
//!
//! ```text
//! q' = q + r (x − y q)
//! ```
//!
//! | For | x | y | q | r |
//! | --- | --- | --- | --- | --- |
//! | 1 / y | 1 | y | the estimate | the estimate |
//! | x / y | x | y | x r | 1 / y, roughly |
//! | 1 / √x | 1 | x z | the estimate z | z / 2 |
//! | √x | x | x z | x z | z / 2 |
//!
//! An *accuracy* of T means a relative error below 2^-T. To reach T, q and r need [`half`]`(T)`, which is h.
//! In units of 2^-(T + 4), which is at least 2^-2h, the step's relative error is then below:
//!
//! | Source | Quotients | Roots |
//! | --- | --- | --- |
//! | the exact step | 1 | 1.5 |
//! | x, y and the product y q, each with an accuracy of T + 4 | 3 | 1.5 |
//! | the residual and the product with it, each with an accuracy of h | 2 | 2 |
//! | the last sum, and terms of higher order | 1 | 1 |
//!
//! That is less than 2^-(T + 1), which leaves as much again for cutting q' to words.

use super::seed::ONE_WORD;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::steps::Frame;
use crate::sequencer::{Sequencer, Value};
use crate::units::seed_table::Seed;

/// The accuracy that one step turns into `accuracy`.
pub(super) fn half(accuracy: u32) -> u32 {
    accuracy.div_ceil(2) + 2
}

/// The operands of the step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Newton {
    pub x: Value,
    pub y: Value,
    pub q: Value,
    pub r: Value,
}

impl<P: Probe> Sequencer<'_, P> {
    /// The step, with its result in the accumulator at an accuracy of `accuracy` + 1.
    pub(super) fn refine(&mut self, Newton { x, y, q, r }: Newton, accuracy: u32) -> Step<Frame> {
        let (fine, coarse) = (accuracy + 4, half(accuracy));
        let frame = self.multiply_add([-y.truncated(fine), q, x.truncated(fine)], fine, fine)?;
        let residual = self.normalise(frame, coarse)?;
        if residual.is_zero() {
            return self.place(q);
        }
        let frame = self.multiply_add([r, residual, q], coarse, fine + 2)?;
        self.release([residual]);
        Ok(frame)
    }

    /// x × r as a temporary, whose relative error exceeds r's by less than 3 × 2^-`accuracy`.
    pub(in crate::sequencer) fn scaled(&mut self, x: Value, r: Value, accuracy: u32) -> Step<Value> {
        let (frame, _) = self.product(x.truncated(accuracy), r, accuracy)?;
        self.normalise(frame, accuracy)
    }

    /// 1 / y as a temporary.
    pub(super) fn reciprocal(&mut self, y: Value, accuracy: u32) -> Step<Value> {
        if accuracy <= ONE_WORD {
            return self.first_word(Seed::Reciprocal, y, accuracy);
        }
        let r = self.reciprocal(y, half(accuracy))?;
        let one = self.one()?;
        let frame = self.refine(Newton { x: one, y, q: r, r }, accuracy)?;
        self.release([one, r]);
        self.normalise(frame, accuracy + 1)
    }

    /// 1 / √x as a temporary.
    pub(super) fn reciprocal_root(&mut self, x: Value, accuracy: u32) -> Step<Value> {
        if accuracy <= ONE_WORD {
            return self.first_word(Seed::ReciprocalRoot { odd: x.exponent & 1 == 1 }, x, accuracy);
        }
        let z = self.reciprocal_root(x, half(accuracy))?;
        let (y, r) = (self.scaled(x, z, accuracy + 6)?, self.shifted(z, -1)?);
        let one = self.one()?;
        let frame = self.refine(Newton { x: one, y, q: z, r }, accuracy)?;
        self.release([one, y, z]);
        self.normalise(frame, accuracy + 1)
    }
}
