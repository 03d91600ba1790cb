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
use crate::datapath::{
    Addition, ControlWord, ExponentSum, High, Low, OperandA, OperandB, Shifters, WordSource,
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

    /// The control that brings pair k of a significand into `aligned`, after pair k − 1.
    #[inline(always)]
    fn fetch(self, format: Format, k: usize, cut: Option<Masks>) -> ControlWord {
        let position = self.guard_position(format);
        let (segment, right) = ((position >> 7) + k as i32, position as u32 % 128);
        let (window, high) = (self.frame.window, Some(High::Segment));
        let (lower_segment, low) = match k {
            0 => (window.segment(segment), Low::Segment),
            _ => (None, Low::Previous),
        };
        ControlWord {
            segment_read: [lower_segment, window.segment(segment + 1)],
            shifters: Some(Shifters::Funnel { high, low: Some(low), right, cut }),
            ..ControlWord::IDLE
        }
    }

    /// The position of the word below the significand's lowest.
    #[inline(always)]
    fn guard_position(self, format: Format) -> i32 {
        self.bit + 1 - 64 * (format.words() as i32 + 1)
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
    leading: Leading,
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
        let zeros = self.status().leading as i32;
        (zeros < Segment::BITS)
            .then_some(Top { inverted, bit: Segment::BITS * (segment.0 as i32 + 1) - 1 - zeros })
    }

    /// Cycle 1. The quick test looks at `guard` bits, or at as many of them as the shifters hold.
    #[inline(always)]
    pub(super) fn cut(
        &mut self,
        leading: Leading,
        format: Format,
        rounding: Rounding,
        guard: u32,
    ) -> Step<Cut> {
        let Leading { frame, inverted, bit } = leading;
        self.tick(ControlWord {
            exponent: Some(ExponentSum::Of(frame.exponent, bit - frame.point)),
            ..leading.fetch(format, 0, Some(Masks { pad: format.pad(), guard: guard.min(63) }))
        })?;
        let status = self.status();
        let unread = || frame.window.segments & segments_below(leading.guard_position(format) >> 7);
        let tail = status.tail;
        let sticky = tail.sticky
            || match self.parameters.accumulator_flags {
                true => unread() & !status.flags.zeros != 0,
                false => self.any_set(unread() & self.written)?,
            };
        let inexact = tail.round || sticky;
        // Negating what is cut off keeps its sticky bit, and flips its round bit if the sticky bit is set.
        let (odd, round) = (tail.odd != inverted, tail.round != (inverted && sticky));
        Ok(Cut {
            leading,
            format,
            exponent: status.exponent,
            increment: if inexact {
                rounding.increments(leading.negative(), odd, round, sticky)
            } else {
                inverted
            },
            flags: if inexact { Flags::INEXACT } else { Flags::empty() },
            near_boundary: tail.uniform,
        })
    }

    /// Cycles 2 to n + 2. If the increment carries out of the top word, every word has become zero; setting the
    /// leading bit, as is always done, then gives the next power of two.
    #[inline(always)]
    pub(super) fn emit(&mut self, cut: Cut, header: Option<HeaderAddress>) -> Step<Value> {
        let Cut { leading, format, .. } = cut;
        let (n, mut pad) = (format.words(), format.pad());
        let words = self.reserve(n, &[], header)?;
        let base = self.base(words);
        let add = |a, carry| Some(Addition { a, b: OperandB::Aligned, invert: leading.inverted, carry });

        self.tick(ControlWord {
            add: add(if cut.increment { OperandA::Ulp { pad } } else { OperandA::Zero }, false),
            exponent: Some(ExponentSum::Of(cut.exponent, 1)),
            ..if n > 1 { leading.fetch(format, 1, None) } else { ControlWord::IDLE }
        })?;
        let mut k = 0;
        let (last, carry) = loop {
            if k + 1 == n {
                break (WordSource::SumHigh { pad, leading: true }, self.status().carry);
            }
            self.tick(ControlWord {
                word_write: Some((base.plus(k), WordSource::SumHigh { pad, leading: false })),
                add: add(OperandA::Zero, self.status().carry),
                ..ControlWord::IDLE
            })?;
            if k + 2 == n {
                break (WordSource::SumLow { leading: true }, self.status().half_carry);
            }
            let word_write = Some((base.plus(k + 1), WordSource::SumLow { leading: false }));
            (k, pad) = (k + 2, 0);
            match k + 1 < n {
                true => self.tick(ControlWord { word_write, ..leading.fetch(format, k / 2 + 1, None) })?,
                false => self.tick(ControlWord { word_write, ..ControlWord::IDLE })?,
            }
        };

        let exponent = if carry { self.status().exponent } else { cut.exponent };
        let result = Value { negative: leading.negative(), exponent, flags: cut.flags, ..words };
        let header_write = self.bind(result, header);
        self.tick(ControlWord {
            word_write: Some((base.plus(n - 1), last)),
            header_write,
            ..ControlWord::IDLE
        })?;
        Ok(result)
    }
}
