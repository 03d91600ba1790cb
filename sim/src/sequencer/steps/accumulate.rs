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
//!
//! Without flags nothing shows where a carry will stop. Row k then goes on, with no piece, for as long as there is one.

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

/// The rows of the schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Row {
    /// Cycle 0.
    First,
    /// Cycles 1 to m − 1.
    Middle,
    /// Cycle m.
    LookAhead,
    /// Cycle m + 1.
    Carry,
    /// Cycle m + 2.
    Last,
    /// Cycles m + 1 and on, without flags.
    Ripple,
    Done,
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
    row: Row,
    cycle: i32,
    /// The segments above the addend that a carry or borrow would run through, and the one that stops it.
    /// There is none if it changes the window's sign.
    through: u64,
    stop: Option<Segment>,
}

impl Accumulation {
    /// No addition.
    #[inline(always)]
    pub fn done() -> Self {
        Self { row: Row::Done, ..Self::new(None, Window::WHOLE, 0, false) }
    }

    /// Adds or subtracts the product latch, with its lowest bit at `position`. The latch is read in the first
    /// cycle, and is free after that.
    #[inline(always)]
    pub fn of_product(window: Window, position: i32, subtract: bool) -> Self {
        Self::new(None, window, position, subtract)
    }

    #[inline(always)]
    fn new(words: Option<(WordAddress, usize)>, window: Window, position: i32, subtract: bool) -> Self {
        let (first, shift) = (position >> 7, position as u32 % 128);
        let width = if let Some((_, length)) = words { 64 * length as u32 } else { 128 };
        let span = (shift + width).div_ceil(128) as i32;
        Self {
            words,
            window,
            first,
            shift,
            span,
            subtract,
            row: Row::First,
            cycle: 0,
            through: 0,
            stop: None,
        }
    }

    /// Adds the work of the next cycle, which is in `row`, to a control word. That must leave the accumulator,
    /// the shifters and the adder alone, and the significand read ports too unless the addend is a product.
    #[inline(always)]
    fn advance(
        &mut self,
        row: Row,
        mut control: ControlWord,
        status: Status,
        has_flags: bool,
    ) -> ControlWord {
        debug_assert_eq!(row, self.row);
        let (k, subtract) = (self.cycle, self.subtract);
        self.cycle += 1;
        let add = |b, carry| Some(Addition { a: OperandA::Augend, b, invert: subtract, carry });
        let write = |segment| Some((segment, SegmentSource::Sum));

        if let Row::Middle | Row::LookAhead = row {
            control.add = add(OperandB::Aligned, if k == 1 { subtract } else { status.carry });
            control.segment_write = if k >= 2 { write(Segment::new(self.first + k - 2)) } else { None };
        }
        self.row = match row {
            Row::First | Row::Middle => {
                let high = match self.words {
                    Some((base, length)) => {
                        control.word_read = word_pair(base, length, k as usize);
                        control.word_read[0].and(Some(ShifterInput::Words))
                    }
                    None => (row == Row::First).then_some(ShifterInput::Product),
                };
                let low = (row == Row::Middle).then_some(ShifterInput::Previous);
                control.shifters = Some(Shifters::Funnel { high, low, right: 128 - self.shift, cut: None });
                control.segment_read[0] = Some(Segment::new(self.first + k));
                if k + 1 < self.span { Row::Middle } else { Row::LookAhead }
            }
            Row::LookAhead => {
                let above = self.window.segments & !segments_below(self.first + self.span);
                let stops = above & !if subtract { status.flags.zeros } else { status.flags.ones };
                self.through = above & !stops & stops.wrapping_sub(1);
                self.stop = (stops != 0).then(|| Segment::new(stops.trailing_zeros() as i32));
                control.segment_read[0] = self.stop;
                if has_flags { Row::Carry } else { Row::Ripple }
            }
            Row::Ripple => {
                control.segment_write = write(Segment::new(self.first + k - 2));
                if status.carry != subtract && self.window.segment(self.first + k - 1).is_some() {
                    control.add = add(OperandB::Zero, status.carry);
                    control.segment_read[0] = self.window.segment(self.first + k);
                }
                if control.add.is_some() { Row::Ripple } else { Row::Done }
            }
            Row::Carry => {
                control.segment_write = write(Segment::new(self.first + k - 2));
                if status.carry != subtract {
                    let (zeros, ones) = if subtract { (0, self.through) } else { (self.through, 0) };
                    control.fill = Some(SegmentFlags { zeros, ones });
                    control.add = self.stop.and(add(OperandB::Zero, status.carry));
                }
                if control.add.is_some() { Row::Last } else { Row::Done }
            }
            Row::Last | Row::Done => {
                control.segment_write = self.stop.and_then(write);
                Row::Done
            }
        };
        control.augend = control.segment_read[0].and(Some(AugendSource::Segment));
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
        let words = Some((self.base(x), x.length()));
        if !self.parameters.accumulator_flags {
            return self.drain(&mut Accumulation::new(words, window, position, subtract));
        }
        // One call for each row lets the compiler leave out the idle units.
        let mut addition = Accumulation::new(words, window, position, subtract);
        self.tick_row(&mut addition, Row::First)?;
        while addition.row == Row::Middle {
            self.tick_row(&mut addition, Row::Middle)?;
        }
        self.tick_row(&mut addition, Row::LookAhead)?;
        self.tick_row(&mut addition, Row::Carry)?;
        if addition.row == Row::Last {
            self.tick_row(&mut addition, Row::Last)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn tick_row(&mut self, addition: &mut Accumulation, row: Row) -> Step {
        let control = addition.advance(row, ControlWord::IDLE, self.status(), true);
        self.tick(control)
    }

    /// Ticks until an addition is done.
    #[inline(always)]
    pub(in crate::sequencer) fn drain(&mut self, pending: &mut Accumulation) -> Step {
        while pending.row != Row::Done {
            *pending = self.tick_alone(*pending)?;
        }
        Ok(())
    }

    fn tick_alone(&mut self, mut pending: Accumulation) -> Step<Accumulation> {
        let control =
            pending.advance(pending.row, ControlWord::IDLE, self.status(), self.parameters.accumulator_flags);
        self.tick(control).map(|()| pending)
    }

    /// One cycle of `control`, and beside it the next cycle of an addition of the product latch.
    #[inline(always)]
    pub(in crate::sequencer) fn tick_beside(
        &mut self,
        pending: &mut Accumulation,
        control: ControlWord,
    ) -> Step {
        if pending.row == Row::Done {
            return self.tick(control);
        }
        debug_assert!(pending.words.is_none());
        let control = pending.advance(pending.row, control, self.status(), self.parameters.accumulator_flags);
        self.tick(control)
    }
}
