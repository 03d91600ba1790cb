//! Taking the leading words of a positive integer out of the accumulator. With nothing to round or invert, they go
//! past the adder, so n of them take n + 1 cycles:
//!
//! | Cycle | Accumulator and shifters | Register file |
//! | --- | --- | --- |
//! | k | word k | writes word k − 1 |

use super::Frame;
use crate::datapath::{ControlWord, ExponentSum, High, Low, Shifters, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// The `n` words from position `top` down, as a temporary.
    #[inline(always)]
    pub(super) fn truncate(&mut self, frame: Frame, top: i32, n: usize) -> Step<Value> {
        let words = self.reserve(n, &[], None)?;
        let base = self.base(words);
        let fetch = |k: usize| {
            let position = top + 1 - 64 * (n - k) as i32;
            let (high, low) = (Some(High::Segment), Some(Low::Segment));
            ControlWord {
                segment_read: [0, 1].map(|above| frame.window.unless_below((position >> 7) + above)),
                shifters: Some(Shifters::Funnel { high, low, right: position as u32 % 128, cut: None }),
                ..ControlWord::IDLE
            }
        };
        let write = |k| Some((base.plus(k), WordSource::Aligned));

        let exponent = Some(ExponentSum::Of(frame.exponent, top - frame.point));
        self.tick(ControlWord { exponent, ..fetch(0) })?;
        for k in 1..n {
            self.tick(ControlWord { word_write: write(k - 1), ..fetch(k) })?;
        }
        self.tick(ControlWord { word_write: write(n - 1), ..ControlWord::IDLE })?;
        Ok(Value { negative: frame.negative, exponent: self.status().exponent, ..words })
    }
}
