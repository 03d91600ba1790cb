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
//! Cycles 0 and 1 may be the last of the step before. A segment that it writes then comes straight from the adder.
//!
//! Without flags nothing shows where a carry will stop. Row k then goes on, with no piece, for as long as there is one.

use super::align::Layout;
use super::{Frame, Top, Window, segments_below};
use crate::datapath::{
    Addition, AugendSource, ControlWord, High, Low, OperandA, OperandB, SegmentSource, Shifters, Status,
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
pub(super) enum Row {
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
pub(super) struct Accumulation {
    /// The addend's words in the register file; `None` for the product latch.
    words: Option<(WordAddress, usize)>,
    window: Window,
    first: i32,
    shift: u32,
    /// The m of the schedule.
    span: i32,
    subtract: bool,
    pub row: Row,
    cycle: i32,
    /// The segments above the addend that a carry or borrow would run through, and the one that stops it.
    /// There is none if it changes the window's sign.
    through: u64,
    pub stop: Option<Segment>,
}

impl Accumulation {
    /// Adds or subtracts the product latch, with its lowest bit at `position`. The latch is read in the first
    /// cycle, and is free after that. m is always 2, so the look-ahead comes after any earlier addition's writes.
    #[inline(always)]
    pub fn of_product(window: Window, position: i32, subtract: bool) -> Self {
        Self { span: 2, ..Self::new(None, window, position, subtract) }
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

    /// Whether a carry or borrow has left the last segment that was added to.
    #[inline(always)]
    fn carries(&self, status: Status) -> bool {
        status.carry != self.subtract
    }

    /// Before the [`Row::Carry`]: whether that or the next cycle will change the segment at `position`.
    #[inline(always)]
    pub fn carries_into(&self, position: i32, status: Status) -> bool {
        let segment = Segment::new(position >> 7);
        self.carries(status) && (self.through >> segment.0 & 1 == 1 || self.stop == Some(segment))
    }

    /// Adds the work of the next cycle, which is in `row`, to a control word. That must leave free the units which
    /// the row has in the schedule, and the significand read ports too unless the addend is a product.
    #[inline(always)]
    pub fn advance(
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

        let earlier_write = control.segment_write.map(|(segment, _)| segment);
        let read = |control: &mut ControlWord, segment: Option<Segment>| match segment {
            Some(_) if segment == earlier_write => control.augend = Some(AugendSource::Sum),
            Some(_) => (control.segment_read[0], control.augend) = (segment, Some(AugendSource::Segment)),
            None => {}
        };

        if let Row::Middle | Row::LookAhead = row {
            control.add = add(OperandB::Aligned, if k == 1 { subtract } else { status.carry });
            if k >= 2 {
                control.segment_write = write(Segment::new(self.first + k - 2));
            }
        }
        self.row = match row {
            Row::First | Row::Middle => {
                let high = match self.words {
                    Some((base, length)) => {
                        control.word_read = word_pair(base, length, k as usize);
                        control.word_read[0].and(Some(High::Words))
                    }
                    None => (row == Row::First).then_some(High::Product),
                };
                let low = (row == Row::Middle).then_some(Low::Previous);
                control.shifters = Some(Shifters::Funnel { high, low, right: 128 - self.shift, cut: None });
                read(&mut control, Some(Segment::new(self.first + k)));
                if k + 1 < self.span { Row::Middle } else { Row::LookAhead }
            }
            Row::LookAhead => {
                let above = self.window.segments & !segments_below(self.first + self.span);
                let stops = above & !if subtract { status.flags.zeros } else { status.flags.ones };
                self.through = above & !stops & stops.wrapping_sub(1);
                self.stop = (stops != 0).then(|| Segment::new(stops.trailing_zeros() as i32));
                read(&mut control, self.stop);
                if has_flags { Row::Carry } else { Row::Ripple }
            }
            Row::Ripple => {
                control.segment_write = write(Segment::new(self.first + k - 2));
                if self.carries(status) && self.window.segment(self.first + k - 1).is_some() {
                    control.add = add(OperandB::Zero, status.carry);
                    read(&mut control, self.window.segment(self.first + k));
                }
                if control.add.is_some() { Row::Ripple } else { Row::Done }
            }
            Row::Carry => {
                control.segment_write = write(Segment::new(self.first + k - 2));
                if self.carries(status) {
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
        self.accumulation(x, window, position, subtract, None, false).map(drop)
    }

    /// Completes a sum whose first term is in the accumulator, but for an `unwritten` segment in the adder.
    #[inline(always)]
    pub(super) fn add_second_term(
        &mut self,
        x: Value,
        layout: Layout,
        unwritten: Option<Segment>,
    ) -> Step<Frame> {
        let Layout { position, frame, .. } = layout;
        let top =
            self.accumulation(x, frame.window, position, x.negative != frame.negative, unwritten, true)?;
        Ok(Frame { top, ..frame })
    }

    /// The schedule above. If the window's integer was not negative, it may `detect` the top of the new one.
    #[inline(always)]
    fn accumulation(
        &mut self,
        x: Value,
        window: Window,
        position: i32,
        subtract: bool,
        unwritten: Option<Segment>,
        detect: bool,
    ) -> Step<Option<Top>> {
        debug_assert!(window.bottom() <= position && position + x.width() <= window.sign());
        self.admit(&[x])?;
        let mut addition = Accumulation::new(Some((self.base(x), x.length())), window, position, subtract);
        // One call for each row lets the compiler leave out the idle units.
        let segment_write = unwritten.map(|segment| (segment, SegmentSource::Sum));
        self.tick_row(&mut addition, Row::First, ControlWord { segment_write, ..ControlWord::IDLE })?;
        while addition.row == Row::Middle {
            self.tick_row(&mut addition, Row::Middle, ControlWord::IDLE)?;
        }
        self.tick_row(&mut addition, Row::LookAhead, ControlWord::IDLE)?;
        if addition.row == Row::Ripple {
            return self.ripple(addition).map(|()| None);
        }

        let detecting = |ones| ControlWord {
            shifters: detect.then_some(Shifters::Detect { input: Low::Sum, ones }),
            ..ControlWord::IDLE
        };
        let (last, negative) = match (addition.carries(self.status()), addition.stop) {
            (true, Some(stop)) => {
                self.tick_row(&mut addition, Row::Carry, ControlWord::IDLE)?;
                self.tick_row(&mut addition, Row::Last, detecting(false))?;
                (stop, false)
            }
            (negative, _) => {
                self.tick_row(&mut addition, Row::Carry, detecting(negative))?;
                (Segment::new(addition.first + addition.span - 1), negative)
            }
        };
        let is_leading = negative || (window.segments & !self.status().flags.zeros) >> last.0 <= 1;
        Ok(self.detected_top(last, negative).filter(|_| detect && is_leading))
    }

    #[inline(always)]
    fn tick_row(&mut self, addition: &mut Accumulation, row: Row, beside: ControlWord) -> Step {
        let control = addition.advance(row, beside, self.status(), self.parameters.accumulator_flags);
        self.tick(control)
    }

    #[cold]
    fn ripple(&mut self, mut addition: Accumulation) -> Step {
        while addition.row == Row::Ripple {
            self.tick_row(&mut addition, Row::Ripple, ControlWord::IDLE)?;
        }
        Ok(())
    }
}
