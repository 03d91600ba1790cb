//! The first word of a reciprocal or a reciprocal root: a table's seed, then Newton's iterations in the
//! multiplier's own latches. X holds the estimate, in [1/2, 1); f is the operand's top word, in [1, 2).
//!
//! | Product | r' = r (2 − f r) | z' = z (3 − m z²) / 2, with m = f or 2f |
//! | --- | --- | --- |
//! | 1 | X × f; Y takes 2 minus that | X × f; Y takes m z |
//! | 2 | X × Y; X takes that | X × Y; Y takes (3 − that) / 2 |
//! | 3 | | X × Y; X takes that |
//!
//! Each product takes two cycles. An iteration turns a relative error ε into at most 1.5 ε² + 0.5 |ε|³, and
//! its truncations add less than 5 × 2^-63. So an accuracy of a bits becomes min(2a − 1, 60).

use crate::datapath::{ControlWord, ExponentSum, WordSource, XSource, YSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::seed_table::{Seed, SeedTable};

/// The most bits of accuracy that one word reaches.
pub(super) const ONE_WORD: u32 = 60;

impl<P: Probe> Sequencer<'_, P> {
    /// 1 / x or 1 / √x as a temporary of one word, with a relative error below 2^-`accuracy`.
    pub(super) fn first_word(&mut self, seed: Seed, x: Value, accuracy: u32) -> Step<Value> {
        debug_assert!(accuracy <= ONE_WORD);
        let estimate = self.reserve(1, &[x], None)?;
        let load_f = ControlWord {
            word_read: [None, Some(self.base(x).plus(x.length() - 1))],
            y: Some(YSource::Word),
            ..ControlWord::IDLE
        };
        // Halving an exponent is wiring, and its low bit has chosen the table.
        let scale = if seed == Seed::Reciprocal { x.exponent } else { x.exponent >> 1 };
        self.tick(ControlWord { exponent: Some(ExponentSum::Of(-scale, -1)), ..load_f })?;
        self.tick(ControlWord { x: Some(XSource::Seed(seed)), ..ControlWord::IDLE })?;

        let mut reached = SeedTable::new(self.parameters.seed_bits).accuracy();
        while reached < accuracy {
            reached = (2 * reached - 1).min(ONE_WORD);
            let to_y = |source| ControlWord { y: Some(source), ..ControlWord::IDLE };
            match seed {
                Seed::Reciprocal => self.multiply_latches(to_y(YSource::TwoMinus))?,
                Seed::ReciprocalRoot { odd } => {
                    self.multiply_latches(to_y(YSource::Product { halved: !odd }))?;
                    self.multiply_latches(to_y(YSource::HalfOfThreeMinus))?;
                }
            }
            let next = if reached < accuracy { load_f } else { ControlWord::IDLE };
            self.multiply_latches(ControlWord { x: Some(XSource::Estimate), ..next })?;
        }
        self.tick(ControlWord {
            word_write: Some((self.base(estimate), WordSource::X)),
            ..ControlWord::IDLE
        })?;
        Ok(Value { exponent: self.status().exponent, ..estimate }.signed(x.negative))
    }

    /// X × Y, with `then` in the cycle that finishes it.
    #[inline(always)]
    fn multiply_latches(&mut self, then: ControlWord) -> Step {
        self.tick(ControlWord { start: true, ..ControlWord::IDLE })?;
        self.tick(ControlWord { finish: true, ..then })
    }
}
