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
use super::{Frame, Top, Window};
use crate::clock::Pace;
use crate::datapath::{
    Addition, AugendSource, ControlWord, High, Low, OperandA, OperandB, SegmentSource, Shifters, Status,
};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::register_file::WordAddress;

/// Words 2k and 2k + 1 of a significand that has the first, and perhaps the second.
#[inline(always)]
pub(super) fn word_pair(base: WordAddress, length: usize, k: usize) -> [Option<WordAddress>; 2] {
    [Some(base.plus(2 * k)), (2 * k + 1 < length).then(|| base.plus(2 * k + 1))]
}

/// The write of a segment that is in the sum latch.
#[inline(always)]
pub(super) fn from_sum(segment: Option<Segment>) -> ControlWord {
    ControlWord { segment_write: segment.map(|segment| (segment, SegmentSource::Sum)), ..ControlWord::IDLE }
}

/// An addition or subtraction in a window, of an addend whose lowest bit is at `position`. Its methods put the work of
/// each row of the schedule into a control word.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Term {
    pub window: Window,
    pub position: i32,
    pub subtract: bool,
}

/// Where a carry or borrow out of the addend's last segment would go.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CarryPath {
    /// The segments that it would run through, a bit for each.
    pub through: u64,
    /// The one that stops it. There is none if it changes the window's sign.
    pub stop: Option<Segment>,
}

impl Term {
    /// Segment k of the schedule.
    #[inline(always)]
    pub(super) fn segment(self, k: usize) -> Segment {
        Segment::new((self.position >> 7) + k as i32)
    }

    /// Whether a carry or borrow has left the last segment that was added to.
    #[inline(always)]
    pub(super) fn carries(self, status: Status) -> bool {
        status.carry != self.subtract
    }

    #[inline(always)]
    fn add(self, b: OperandB, carry: bool) -> Option<Addition> {
        Some(Addition { a: OperandA::Augend, b, invert: self.subtract, carry })
    }

    /// The reads and the shift of row k, for k below m. The piece takes its upper bits from `high`.
    #[inline(always)]
    pub(super) fn fetch(self, k: usize, high: Option<High>, control: ControlWord) -> ControlWord {
        let (low, right) = ((k > 0).then_some(Low::Previous), 128 - self.position as u32 % 128);
        let control =
            ControlWord { shifters: Some(Shifters::Funnel { high, low, right, cut: None }), ..control };
        match control.segment_write {
            Some((written, _)) if written == self.segment(k) => {
                ControlWord { augend: Some(AugendSource::Sum), ..control }
            }
            _ => read(Some(self.segment(k)), control),
        }
    }

    /// The addition and the write of row k, from 1 to m.
    #[inline(always)]
    pub(super) fn add_piece(self, k: usize, status: Status, mut control: ControlWord) -> ControlWord {
        control.add = self.add(OperandB::Aligned, if k == 1 { self.subtract } else { status.carry });
        if k >= 2 {
            control.segment_write = Some((self.segment(k - 2), SegmentSource::Sum));
        }
        control
    }

    /// Row m.
    #[inline(always)]
    pub(super) fn look_ahead(
        self,
        m: usize,
        status: Status,
        control: ControlWord,
    ) -> (CarryPath, ControlWord) {
        let above = self.window.segments & u64::MAX << 1 << self.segment(m - 1).0;
        let stops = above & !if self.subtract { status.flags.zeros } else { status.flags.ones };
        let through = above & !stops & stops.wrapping_sub(1);
        let stop = (stops != 0).then(|| Segment::new(stops.trailing_zeros() as i32));
        (CarryPath { through, stop }, read(stop, self.add_piece(m, status, control)))
    }

    /// Row m + 1, if there is a carry. It leaves the write of segment m − 1 to the caller.
    #[inline(always)]
    pub(super) fn pass_carry(
        self,
        CarryPath { through, stop }: CarryPath,
        control: ControlWord,
    ) -> ControlWord {
        let (zeros, ones) = if self.subtract { (0, through) } else { (through, 0) };
        let add = stop.and(self.add(OperandB::Zero, !self.subtract));
        ControlWord { fill: Some(SegmentFlags { zeros, ones }), add, ..control }
    }

    /// Row k, after row m, without flags. It is the last if it has no addition.
    #[inline(always)]
    pub(super) fn ripple(self, k: usize, status: Status, control: ControlWord) -> ControlWord {
        let control =
            ControlWord { segment_write: Some((self.segment(k - 2), SegmentSource::Sum)), ..control };
        let in_window = |k: usize| self.window.segment((self.position >> 7) + k as i32);
        if !self.carries(status) || in_window(k - 1).is_none() {
            return control;
        }
        read(in_window(k), ControlWord { add: self.add(OperandB::Zero, status.carry), ..control })
    }
}

/// Brings a segment into `augend`.
#[inline(always)]
fn read(segment: Option<Segment>, control: ControlWord) -> ControlWord {
    ControlWord { segment_read: [segment, None], augend: segment.and(Some(AugendSource::Segment)), ..control }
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
        self.accumulation(Pace::Any, x, Term { window, position, subtract }, None, false).map(drop)
    }

    /// Completes a sum whose first term is in the accumulator, but for an `unwritten` segment in the adder.
    #[inline(always)]
    pub(super) fn add_second_term(
        &mut self,
        pace: Pace,
        x: Value,
        layout: Layout,
        unwritten: Option<Segment>,
    ) -> Step<Frame> {
        let Layout { position, frame, .. } = layout;
        let term = Term { window: frame.window, position, subtract: x.negative != frame.negative };
        Ok(Frame { top: self.accumulation(pace, x, term, unwritten, true)?, ..frame })
    }

    /// The schedule above. If the window's integer was not negative, it may `detect` the top of the new one.
    #[inline(always)]
    fn accumulation(
        &mut self,
        pace: Pace,
        x: Value,
        term: Term,
        unwritten: Option<Segment>,
        detect: bool,
    ) -> Step<Option<Top>> {
        debug_assert!(
            term.window.bottom() <= term.position && term.position + x.width() <= term.window.sign()
        );
        self.admit_at(pace, &[x])?;
        let (base, pairs) = (self.base(x), x.length().div_ceil(2));
        let words = |k, control| ControlWord { word_read: word_pair(base, x.length(), k), ..control };

        self.tick_at(pace, term.fetch(0, Some(High::Words), words(0, from_sum(unwritten))))?;
        for k in 1..pairs {
            let control = term.fetch(k, Some(High::Words), words(k, ControlWord::IDLE));
            self.tick_at(pace, term.add_piece(k, self.status(), control))?;
        }
        let mut m = pairs;
        if term.position % 128 + x.width() > 128 * pairs as i32 {
            self.tick_at(pace, term.add_piece(m, self.status(), term.fetch(m, None, ControlWord::IDLE)))?;
            m += 1;
        }
        let (path, control) = term.look_ahead(m, self.status(), ControlWord::IDLE);
        self.tick_at(pace, control)?;
        if !self.has_flags(pace) {
            return self.ripple((term, m + 1)).map(|()| None);
        }

        let mut last = term.segment(m - 1);
        let last_write = |segment, ones| ControlWord {
            shifters: detect.then_some(Shifters::Detect { input: Low::Sum, ones }),
            ..from_sum(Some(segment))
        };
        if term.carries(self.status()) {
            let Some(stop) = path.stop else {
                self.tick_at(pace, term.pass_carry(path, last_write(last, true)))?;
                return Ok(self.detected_top(last, true).filter(|_| detect));
            };
            self.tick_at(pace, term.pass_carry(path, from_sum(Some(last))))?;
            last = stop;
        }
        self.tick_at(pace, last_write(last, false))?;
        let is_leading = (term.window.segments & !self.status().flags.zeros) >> last.0 <= 1;
        Ok(if detect && is_leading { self.detected_top(last, false) } else { None })
    }

    /// From row k on.
    #[cold]
    fn ripple(&mut self, (term, k): (Term, usize)) -> Step {
        for k in k.. {
            let control = term.ripple(k, self.status(), ControlWord::IDLE);
            self.tick(control)?;
            if control.add.is_none() {
                break;
            }
        }
        Ok(())
    }
}
