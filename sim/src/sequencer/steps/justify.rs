//! Normalising a temporary in place, for when the accumulator is in use.
//!
//! | Cycle | Shifters | Register file |
//! | --- | --- | --- |
//! | 0 | zero detect on the top word | |
//! | k + 1 | word k, with the top of word k − 1 | writes word k − 1 |

use crate::datapath::{ControlWord, ExponentSum, Low, Shifters, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// Shifts out the leading zeros of `x`, whose top word is not zero, and whose exponent is the weight of
    /// the bit `offset` places below the top one.
    pub(in crate::sequencer) fn justify(&mut self, x: Value, offset: i32) -> Step<Value> {
        self.admit(&[x])?;
        let (base, n) = (self.base(x), x.length());
        self.tick(ControlWord {
            word_read: [None, Some(base.plus(n - 1))],
            shifters: Some(Shifters::Detect { input: Low::Words, ones: false }),
            ..ControlWord::IDLE
        })?;
        let zeros = self.status().leading;
        let funnel = Shifters::Funnel { high: None, low: Some(Low::Words), right: 64 - zeros, cut: None };
        for k in 0..=n {
            let below = k.checked_sub(1).map(|word| base.plus(word));
            self.tick(ControlWord {
                word_read: if k < n { [below, Some(base.plus(k))] } else { [None; 2] },
                shifters: (k < n).then_some(funnel),
                word_write: below.map(|at| (at, WordSource::Aligned)),
                exponent: (k == 0).then_some(ExponentSum::Of(x.exponent, offset - zeros as i32)),
                ..ControlWord::IDLE
            })?;
        }
        Ok(Value { exponent: self.status().exponent, ..x })
    }
}
