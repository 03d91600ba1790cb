//! Rounding. Every result that is not an exact copy passes through [`Sequencer::try_round`].

use std::cmp::Ordering;

use vpiac_isa::format::{Flags, Precision, Rounding};

use super::scan::Cut;
use super::{EXACT, Format, Frame, Leading, Top};
use crate::clock::Pace;
use crate::datapath::{ControlWord, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::value::words_for;
use crate::sequencer::{Output, Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// Rounds the number that a frame holds exactly.
    #[inline]
    pub(in crate::sequencer) fn round(&mut self, frame: Frame, out: Output) -> Step<Value> {
        Ok(self.try_round(frame, EXACT, out)?.expect("an exact number can always be rounded"))
    }

    /// Rounds a number that a frame holds with an error below 2^-`accuracy` of its leading bit, if that is
    /// enough to tell how. This is the paper's quick test.
    ///
    /// In all four modes the result changes only at *boundaries*, the numbers of p + 1 bits. Unless the
    /// `accuracy` − p bits after the round bit are all alike, the nearest boundary is further off than the error,
    /// so the frame and the true number round alike, and inexactly.
    pub(in crate::sequencer) fn try_round(
        &mut self,
        frame: Frame,
        accuracy: u32,
        out: Output,
    ) -> Step<Option<Value>> {
        let mut is_settled = true;
        let result = self.round_at(Pace::Any, frame, accuracy, out, |_| {
            is_settled = false;
            Ok(Value::NAN)
        })?;
        Ok(is_settled.then_some(result))
    }

    /// [`try_round`](Self::try_round), with what to do `otherwise`.
    #[inline(always)]
    pub(in crate::sequencer) fn round_at(
        &mut self,
        pace: Pace,
        frame: Frame,
        accuracy: u32,
        out: Output,
        otherwise: impl FnOnce(&mut Self) -> Step<Value>,
    ) -> Step<Value> {
        let Some(leading) = self.leading(frame)? else { return self.commit(out.cancelled(), out) };
        let cut =
            self.cut(pace, leading, out.precision.into(), out.rounding, accuracy - out.precision.bits())?;
        if accuracy != EXACT && cut.near_boundary {
            return otherwise(self);
        }
        // Every precision has the range of doubles, which is the quicker to test.
        let fits = |it: Precision| (it.min_exponent()..it.max_exponent()).contains(&cut.exponent);
        if fits(Precision::Double) || fits(out.precision) {
            return self.emit(pace, cut, out.header);
        }
        self.round_out_of_range((leading, cut, out))
    }

    /// Its tuple is built only for the call, where separate arguments would be kept in memory all along.
    #[cold]
    fn round_out_of_range(&mut self, (leading, cut, out): (Leading, Cut, Output)) -> Step<Value> {
        if cut.exponent < 0 { self.round_tiny(leading, cut.exponent, out) } else { self.round_huge(cut, out) }
    }

    /// The boundary that made [`try_round`](Self::try_round) fail, as a temporary.
    pub(in crate::sequencer) fn nearest_boundary(&mut self, frame: Frame, out: Output) -> Step<Value> {
        self.extract(frame, Format { bits: out.precision.bits() + 1 }, Rounding::Nearest)
    }

    /// Rounds a number that lies on the given side of a `boundary`, and nearer to it than to any other.
    pub(in crate::sequencer) fn round_beside(
        &mut self,
        boundary: Value,
        side: Ordering,
        out: Output,
    ) -> Step<Value> {
        let frame = self.beside(boundary, side, out.precision.bits())?;
        self.release([boundary]);
        self.round(frame, out)
    }

    /// Forms a number on the given side of `x`, and nearer to it than any other of `bits` + 1 is.
    pub(in crate::sequencer) fn beside(&mut self, x: Value, side: Ordering, bits: u32) -> Step<Frame> {
        if side.is_eq() {
            return self.place(x);
        }
        let exponent = self.exponent_sum(x.exponent, -(bits as i32) - 4)?;
        let nudge = self.power_of_two(exponent)?.signed(side.is_lt());
        let frame = self.sum(x, nudge, bits)?;
        self.release([nudge]);
        Ok(frame)
    }

    /// A frame's number as a temporary, with a relative error below 2^-`accuracy` and any exponent. It is cut toward
    /// zero, and its flags mean nothing.
    pub(in crate::sequencer) fn normalise(&mut self, frame: Frame, accuracy: u32) -> Step<Value> {
        let words = words_for(accuracy);
        match self.top(frame)? {
            Some(Top { inverted: false, bit }) => self.truncate(frame, bit, words),
            top @ Some(_) => {
                self.extract(Frame { top, ..frame }, Format { bits: 64 * words as u32 }, Rounding::Zero)
            }
            None => Ok(Value::ZERO),
        }
    }

    /// A frame's number rounded to any format, as a temporary with any exponent.
    pub(in crate::sequencer) fn extract(
        &mut self,
        frame: Frame,
        format: Format,
        rounding: Rounding,
    ) -> Step<Value> {
        let Some(leading) = self.leading(frame)? else { return Ok(Value::ZERO) };
        let cut = self.cut(Pace::Any, leading, format, rounding, EXACT)?;
        self.emit(Pace::Any, cut, None)
    }

    /// Rounds in or above the top binade, where the increment may cause an overflow.
    #[cold]
    fn round_huge(&mut self, cut: Cut, out: Output) -> Step<Value> {
        let mut result = self.emit(Pace::Any, cut, None)?;
        if result.exponent > out.precision.max_exponent() {
            self.release([result]);
            result = match out.rounding.overflows_to_infinity(result.negative) {
                true => Value::infinity(result.negative),
                false => self.largest(out)?.signed(result.negative),
            };
            result = result.raising(Flags::OVERFLOW | Flags::INEXACT);
        }
        self.commit(result, out)
    }

    /// Rounds below the normal range, to a multiple of the least number: fewer bits are kept, perhaps none.
    #[cold]
    fn round_tiny(&mut self, leading: Leading, exponent: i32, out: Output) -> Step<Value> {
        let (least, negative) = (out.precision.least_exponent(), leading.negative());
        let (increment, mut flags) = match u32::try_from(self.exponent_sum(exponent, 1 - least)?) {
            Ok(bits) => {
                let mut cut = self.cut(Pace::Any, leading, Format { bits }, out.rounding, EXACT)?;
                cut.flags.set(Flags::UNDERFLOW, !cut.flags.is_empty());
                if bits > 0 {
                    return self.emit(Pace::Any, cut, out.header);
                }
                (cut.increment, cut.flags)
            }
            Err(_) => (out.rounding.increments(negative, false, false, true), Flags::INEXACT),
        };
        flags.set(Flags::UNDERFLOW, !flags.is_empty());
        let magnitude = if increment { self.power_of_two(least)? } else { Value::ZERO };
        self.commit(magnitude.signed(negative).raising(flags), out)
    }

    /// The largest finite number of the precision, as a temporary: a cycle for each word.
    pub(in crate::sequencer) fn largest(&mut self, out: Output) -> Step<Value> {
        let format = Format::from(out.precision);
        let words = self.reserve(format.words(), &[], out.header)?;
        for k in 0..format.words() {
            let ones = WordSource::Ones { pad: if k == 0 { format.pad() } else { 0 } };
            self.tick(ControlWord {
                word_write: Some((self.base(words).plus(k), ones)),
                ..ControlWord::IDLE
            })?;
        }
        Ok(Value { exponent: out.precision.max_exponent(), ..words })
    }
}
