//! Between numbers and the sequencer's small integers: table indices, integer parts and exponents.
//!
//! To split a number, it is added to the empty accumulator with its binary point between two segments:
//!
//! | Cycles | Work |
//! | --- | --- |
//! | 1 | The accumulator is cleared, and the exponent becomes a position |
//! | m + 2 | Accumulate |
//! | 1 | The shifters give the status 16 bits above the point, and the bit below it |
//! | 1 | The flags make every segment above the point a copy of that bit, which leaves a signed fraction |
//! | n + 3 at most | Normalise |

use super::{Frame, segments_below};
use crate::clock::Pace;
use crate::datapath::{ControlWord, ExponentSum, High, Low, Shifters, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::shifters::Masks;

impl<P: Probe> Sequencer<'_, P> {
    /// Splits a finite x exactly into n / 2^`bits` + rest, with n the nearest integer and ties away from zero.
    /// n is right modulo 2^16, and in full if |x| < 2^(16 − `bits`). The rest may share x's words.
    pub(in crate::sequencer) fn split(&mut self, x: Value, bits: i32) -> Step<(i32, Value)> {
        if x.is_zero() || x.exponent < -1 - bits {
            return Ok((0, x));
        } else if x.exponent >= x.width() + 16 - bits {
            return Ok((0, Value::ZERO));
        }
        let above = x.width() / Segment::BITS + 1;
        let point = Segment::BITS * above;
        let window = self.window_for(Pace::Any, point + (x.exponent + bits + 1).max(0))?;
        self.wipe_around(Pace::Any, 0, 0)?;
        self.tick(ControlWord {
            fill: Some(SegmentFlags::CLEAR),
            exponent: Some(ExponentSum::Of(x.exponent, point + bits + 1 - x.width())),
            ..ControlWord::IDLE
        })?;
        self.accumulate(x, window, self.status().exponent, false)?;

        let (high, low) = (Some(High::Segment), Some(Low::Segment));
        self.tick(ControlWord {
            segment_read: [Some(Segment::new(above - 1)), Some(Segment::new(above))],
            shifters: Some(Shifters::Funnel { high, low, right: 64, cut: Some(Masks { pad: 0, guard: 1 }) }),
            ..ControlWord::IDLE
        })?;
        let (field, half) = (self.status().field, self.status().round);
        let integer = window.segments & !segments_below(above);
        let (zeros, ones) = if half { (0, integer) } else { (integer, 0) };
        self.fill(SegmentFlags { zeros, ones })?;

        let fraction = Frame { window, point, exponent: -bits, negative: x.negative, top: None };
        let n = i32::from(field) + i32::from(half);
        Ok((if x.negative { -n } else { n }, self.normalise(fraction, x.width() as u32 - 1)?))
    }

    /// The n of [`split`](Self::split), if x is a multiple of 2^-`bits`.
    pub(in crate::sequencer) fn multiple(&mut self, x: Value, bits: i32) -> Step<Option<i32>> {
        if x.is_normal() && x.exponent < -bits {
            return Ok(None);
        }
        let (n, rest) = self.split(x, bits)?;
        self.release([rest]);
        Ok(rest.is_zero().then_some(n))
    }

    /// a + b on the exponent adder, and then as a temporary: five more cycles.
    pub(in crate::sequencer) fn exponent_as_number(&mut self, a: i32, b: i32) -> Step<Value> {
        let n = self.exponent_sum(a, b)?;
        if n == 0 {
            return Ok(Value::ZERO);
        } else if n < 0 {
            self.exponent_sum(0, -n)?;
        }
        let word = self.reserve(1, &[], None)?;
        self.tick(ControlWord {
            word_write: Some((self.base(word), WordSource::Exponent)),
            ..ControlWord::IDLE
        })?;
        self.justify(Value { exponent: 63, ..word }.signed(n < 0), 0)
    }
}
