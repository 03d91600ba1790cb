//! Taking a significand out of the accumulator: finding its leading bit, cutting it, and writing its words.
//!
//! The shifters and the adder take two words at a time, and the write port one. Pair 0 is word 0 above the
//! word that holds the round bit, and pair k is words 2k and 2k − 1. For n words, in n + 3 cycles:
//!
//! | Cycle | Accumulator and shifters | Adder | Register file |
//! | --- | --- | --- | --- |
//! | 0 | the flags pick the leading segment; zero detect | | |
//! | 1 | pair 0, with the round and sticky bits | | |
//! | 2 | pair 1 | pair 0, plus the increment | |
//! | 2k + 3 | | pair k + 1, plus the carry | writes word 2k |
//! | 2k + 4 | pair k + 2 | | writes word 2k + 1 |
//!
//! The header is written with the last word. Cycle 0 is mostly spared: the zero detector looks at the last segment
//! of a sum or a product while that is written, and it is the leading one unless the terms cancel.
//!
//! A negative integer V is not negated first. Its magnitude is ~V + 1, so the adder inverts each word on its
//! way, and the + 1 reaches the kept bits only if all the bits that are cut off are zero.

use vpiac_isa::format::{Flags, Precision, Rounding};

use super::{Frame, Top, Window, segments_below};
use crate::clock::Pace;
use crate::datapath::{
    Addition, ControlWord, ExponentSum, High, Low, OperandA, OperandB, Shifters, Status, WordSource,
};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::Segment;
use crate::units::register_file::HeaderAddress;
use crate::units::shifters::Masks;

/// A frame whose integer is not zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leading {
    frame: Frame,
    /// Whether the integer V is negative.
    inverted: bool,
    /// The position of the top bit of V, or of ~V.
    pub bit: i32,
}

impl Leading {
    /// The sign of the number.
    pub fn negative(self) -> bool {
        self.frame.negative != self.inverted
    }

    /// Where to read a significand of this format.
    #[inline(always)]
    fn pairs(self, format: Format) -> Pairs {
        let position = self.bit + 1 - 64 * (format.words() as i32 + 1);
        Pairs { window: self.frame.window, segment: position >> 7, right: position as u32 % 128 }
    }
}

/// The place of a significand's next pair of words: `right` bits up in `segment`.
#[derive(Clone, Copy, Debug)]
struct Pairs {
    window: Window,
    segment: i32,
    right: u32,
}

impl Pairs {
    /// The control that brings it into `aligned`. Only the first pair is `cut`, and only that is not in `previous`.
    #[inline(always)]
    fn fetch(&mut self, cut: Option<Masks>) -> ControlWord {
        let (lower, low) = match cut {
            Some(_) => (self.window.unless_below(self.segment), Low::Segment),
            None => (None, Low::Previous),
        };
        self.segment += 1;
        ControlWord {
            segment_read: [lower, self.window.unless_below(self.segment)],
            shifters: Some(Shifters::Funnel {
                high: Some(High::Segment),
                low: Some(low),
                right: self.right,
                cut,
            }),
            ..ControlWord::IDLE
        }
    }
}

/// A significand of so many bits, left-aligned in whole words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub bits: u32,
}

impl Format {
    #[inline(always)]
    pub fn words(self) -> usize {
        self.bits.div_ceil(64) as usize
    }

    /// The unused bits of the lowest word.
    #[inline(always)]
    pub fn pad(self) -> u32 {
        self.bits.wrapping_neg() % 64
    }
}

impl From<Precision> for Format {
    #[inline]
    fn from(precision: Precision) -> Self {
        Self { bits: precision.bits() }
    }
}

/// A rounding that has been decided, with pair 0 waiting in `aligned`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pairs: Pairs,
    inverted: bool,
    negative: bool,
    format: Format,
    /// The weight of the leading bit.
    pub exponent: i32,
    pub increment: bool,
    pub flags: Flags,
    /// Whether the guard bits after the round bit are all alike.
    pub near_boundary: bool,
}

impl<P: Probe> Sequencer<'_, P> {
    /// Cycle 0. `None`, at no cost, if the flags show that the integer is zero.
    #[inline(always)]
    pub(in crate::sequencer) fn leading(&mut self, frame: Frame) -> Step<Option<Leading>> {
        Ok(self.top(frame)?.map(|Top { inverted, bit }| Leading { frame, inverted, bit }))
    }

    #[inline(always)]
    pub(super) fn top(&mut self, frame: Frame) -> Step<Option<Top>> {
        if frame.top.is_some() { Ok(frame.top) } else { self.find_top(frame.window) }
    }

    fn find_top(&mut self, window: Window) -> Step<Option<Top>> {
        let flags = self.status().flags;
        let (inverted, bit) = if self.parameters.accumulator_flags {
            let inverted = flags.ones >> (window.sign() / Segment::BITS) & 1 == 1;
            let significant = window.segments & !if inverted { flags.ones } else { flags.zeros };
            match significant.checked_ilog2() {
                Some(segment) => (inverted, Some(self.top_bit(segment as i32, inverted)?)),
                None => (inverted, None),
            }
        } else {
            self.search_top_bit(window)?
        };
        // All ones is −1, whose complement 0.111… leads just below the window.
        Ok(bit.or_else(|| inverted.then(|| window.bottom() - 1)).map(|bit| Top { inverted, bit }))
    }

    /// What the zero detector has just found in a segment that has only copies of the sign above it.
    #[inline(always)]
    pub(super) fn detected_top(&self, segment: Segment, inverted: bool) -> Option<Top> {
        (self.status().leading < u128::BITS).then(|| self.top_in(segment, inverted))
    }

    /// The same, where there must be one.
    #[inline(always)]
    pub(super) fn top_in(&self, segment: Segment, inverted: bool) -> Top {
        debug_assert!(self.status().leading < u128::BITS);
        Top { inverted, bit: Segment::BITS * (segment.0 as i32 + 1) - 1 - self.status().leading as i32 }
    }

    /// Cycle 1. The quick test looks at `guard` bits, or at as many of them as the shifters hold.
    #[inline(always)]
    pub(super) fn cut(
        &mut self,
        pace: Pace,
        leading: Leading,
        format: Format,
        rounding: Rounding,
        guard: u32,
    ) -> Step<Cut> {
        let (Leading { frame, inverted, bit }, negative) = (leading, leading.negative());
        let mut pairs = leading.pairs(format);
        let lowest_read = pairs.segment;
        self.tick_at(
            pace,
            ControlWord {
                exponent: Some(ExponentSum::Of(frame.exponent, bit - frame.point)),
                ..pairs.fetch(Some(Masks { pad: format.pad(), guard: guard.min(63) }))
            },
        )?;
        let tail @ Status { flags, exponent, .. } = self.status();
        let sticky = tail.sticky
            || match self.has_flags(pace) {
                true => ((frame.window.segments & !flags.zeros).trailing_zeros() as i32) < lowest_read,
                false => self.any_set(frame.window.segments & segments_below(lowest_read) & self.written)?,
            };
        let inexact = tail.round | sticky;
        // Negating what is cut off keeps its sticky bit, and flips its round bit if the sticky bit is set.
        let (odd, round) = (tail.odd != inverted, tail.round != (inverted & sticky));
        Ok(Cut {
            pairs,
            inverted,
            negative,
            format,
            exponent,
            increment: if inexact { rounding.increments(negative, odd, round, sticky) } else { inverted },
            flags: if inexact { Flags::INEXACT } else { Flags::empty() },
            near_boundary: tail.uniform,
        })
    }

    /// Cycles 2 to n + 2. If the increment carries out of the top word, every word has become zero; setting the
    /// leading bit, as is always done, then gives the next power of two.
    #[inline(always)]
    pub(super) fn emit(&mut self, pace: Pace, cut: Cut, header: Option<HeaderAddress>) -> Step<Value> {
        let Cut { mut pairs, inverted, negative, format, flags, .. } = cut;
        let (n, pad) = (format.words(), format.pad());
        let words = self.reserve(n, &[], header)?;
        let base = self.base(words);
        let add = |a, carry| Some(Addition { a, b: OperandB::Aligned, invert: inverted, carry });
        let write = |k, source| Some((base.plus(k), source));
        let (low, high) =
            (|leading| WordSource::SumLow { leading }, |pad, leading| WordSource::SumHigh { pad, leading });

        let increment = add(if cut.increment { OperandA::Ulp { pad } } else { OperandA::Zero }, false);
        let exponent = Some(ExponentSum::Of(cut.exponent, 1));
        let (last, carry) = if n == 1 {
            self.tick_at(pace, ControlWord { add: increment, exponent, ..ControlWord::IDLE })?;
            (high(pad, true), self.status().carry)
        } else {
            self.tick_at(pace, ControlWord { add: increment, exponent, ..pairs.fetch(None) })?;
            let carry_on = |s: &Self, word_write| ControlWord {
                word_write,
                add: add(OperandA::Zero, s.status().carry),
                ..ControlWord::IDLE
            };
            self.tick_at(pace, carry_on(self, write(0, high(pad, false))))?;
            let mut k = 1;
            while k + 2 < n {
                self.tick_at(pace, ControlWord { word_write: write(k, low(false)), ..pairs.fetch(None) })?;
                self.tick_at(pace, carry_on(self, write(k + 1, high(0, false))))?;
                k += 2;
            }
            if k + 1 == n {
                (low(true), self.status().half_carry)
            } else {
                self.tick_at(pace, ControlWord { word_write: write(k, low(false)), ..ControlWord::IDLE })?;
                (high(0, true), self.status().carry)
            }
        };

        let exponent = if carry { self.status().exponent } else { cut.exponent };
        let result = Value { negative, exponent, flags, ..words };
        let control = ControlWord { word_write: write(n - 1, last), ..ControlWord::IDLE };
        match header {
            Some(at) => {
                let header_write = Some((at, self.bind(result, at)));
                self.tick_at(pace, ControlWord { header_write, ..control })?;
            }
            None => self.tick_at(pace, control)?,
        }
        Ok(result)
    }
}
