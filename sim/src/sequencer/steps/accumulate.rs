//! Adding a significand into the accumulator at any position, 128 bits a cycle (the paper's Figure 8).
//!
//! For a significand that touches m segments, numbered from its lowest:
//!
//! | Cycle | Reads and shifters | Adder | Accumulator |
//! | --- | --- | --- | --- |
//! | 0 | piece 0, segment 0 | | |
//! | k | piece k, segment k | segment k − 1 | writes segment k − 2 |
//! | m | the segment that would stop a carry | segment m − 1 | writes segment m − 2 |
//! | m + 1 | | that segment, if there is a carry | writes segment m − 1; flips the flags in between |
//! | m + 2 | | | writes that segment, if there was a carry |

use super::{Window, segments_below};
use crate::datapath::{
    Addition, AugendSource, ControlWord, OperandA, OperandB, SegmentSource, ShifterInput, Shifters, Status,
};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::register_file::WordAddress;

/// Words 2k and 2k + 1 of a significand, as far as it has them.
#[inline(always)]
pub(super) fn word_pair(base: WordAddress, length: usize, k: usize) -> [Option<WordAddress>; 2] {
    [(2 * k < length).then(|| base.plus(2 * k)), (2 * k + 1 < length).then(|| base.plus(2 * k + 1))]
}

/// An addition under way. It is a value so that a routine can do other work in the same cycles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accumulation {
    /// The addend's words in the register file; `None` for the product latch.
    words: Option<(WordAddress, usize)>,
    window: Window,
    first: i32,
    shift: u32,
    /// The m of the schedule.
    span: i32,
    subtract: bool,
    cycle: i32,
    last_cycle: i32,
    /// The segment that has taken the carry, in cycle m + 2.
    stop: Segment,
}

impl Accumulation {
    /// No addition.
    pub fn done() -> Self {
        Self { cycle: 1, last_cycle: 0, ..Self::new(None, Window::WHOLE, 0, false) }
    }

    /// Adds or subtracts the product latch, with its lowest bit at `position`. The latch is read in the first
    /// cycle, and is free after that.
    pub fn of_product(window: Window, position: i32, subtract: bool) -> Self {
        Self::new(None, window, position, subtract)
    }

    #[inline(always)]
    fn new(words: Option<(WordAddress, usize)>, window: Window, position: i32, subtract: bool) -> Self {
        let (first, shift) = (position >> 7, position as u32 % 128);
        let width = if let Some((_, length)) = words { 64 * length as u32 } else { 128 };
        let span = (shift + width).div_ceil(128) as i32;
        Self { words, window, first, shift, span, subtract, cycle: 0, last_cycle: span + 1, stop: Segment(0) }
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.cycle > self.last_cycle
    }

    /// The segments above the addend that a carry or borrow would run through, and the one that stops it.
    /// There is none if it changes the window's sign.
    #[inline(always)]
    fn carry_path(&self, flags: SegmentFlags) -> (u64, Option<Segment>) {
        let above = self.window.segments & !segments_below(self.first + self.span);
        let stop = (above & !if self.subtract { flags.zeros } else { flags.ones }).trailing_zeros() as i32;
        (above & segments_below(stop), self.window.segment(stop))
    }

    /// Adds the next cycle's work to a control word that leaves the accumulator, the shifters and the adder
    /// alone, and the significand read ports too unless the addend is the product latch.
    #[inline(always)]
    fn advance(&mut self, mut control: ControlWord, status: Status) -> ControlWord {
        let (k, subtract) = (self.cycle, self.subtract);
        self.cycle += 1;
        let add = |b, carry| Some(Addition { a: OperandA::Augend, b, invert: subtract, carry });

        if k < self.span {
            let high = match self.words {
                Some((base, length)) => {
                    control.word_read = word_pair(base, length, k as usize);
                    control.word_read[0].and(Some(ShifterInput::Words))
                }
                None => (k == 0).then_some(ShifterInput::Product),
            };
            let low = (k > 0).then_some(ShifterInput::Previous);
            control.shifters = Some(Shifters::Funnel { high, low, right: 128 - self.shift, cut: None });
            control.segment_read[0] = Some(Segment::new(self.first + k));
        } else if k == self.span {
            control.segment_read[0] = self.carry_path(status.flags).1;
        }
        control.augend = control.segment_read[0].and(Some(AugendSource::Segment));

        if (1..=self.span).contains(&k) {
            control.add = add(OperandB::Aligned, if k == 1 { subtract } else { status.carry });
        } else if k == self.span + 1 && status.carry != subtract {
            let (through, stop) = self.carry_path(status.flags);
            let (zeros, ones) = if subtract { (0, through) } else { (through, 0) };
            control.fill = Some(SegmentFlags { zeros, ones });
            if let Some(stop) = stop {
                control.add = add(OperandB::Zero, status.carry);
                self.last_cycle += 1;
                self.stop = stop;
            }
        }

        if k >= 2 {
            let segment = if k <= self.span + 1 { Segment::new(self.first + k - 2) } else { self.stop };
            control.segment_write = Some((segment, SegmentSource::Sum));
        }
        control
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Adds or subtracts the magnitude of `x`, with its lowest bit at `position`.
    pub(in crate::sequencer) fn accumulate(
        &mut self,
        x: Value,
        window: Window,
        position: i32,
        subtract: bool,
    ) -> Step {
        debug_assert!(window.bottom() <= position && position + x.width() <= window.sign());
        self.admit(&[x])?;
        self.drain(&mut Accumulation::new(Some((self.base(x), x.length())), window, position, subtract))
    }

    /// Ticks until an addition is done.
    #[inline]
    pub(in crate::sequencer) fn drain(&mut self, pending: &mut Accumulation) -> Step {
        while !pending.is_done() {
            let control = pending.advance(ControlWord::IDLE, self.status());
            self.tick(control)?;
        }
        Ok(())
    }

    /// One cycle of `control`, and beside it the next cycle of an addition of the product latch.
    #[inline(always)]
    pub(in crate::sequencer) fn tick_beside(
        &mut self,
        pending: &mut Accumulation,
        control: ControlWord,
    ) -> Step {
        if pending.is_done() {
            return self.tick(control);
        }
        debug_assert!(pending.words.is_none());
        let control = pending.advance(control, self.status());
        self.tick(control)
    }
}
