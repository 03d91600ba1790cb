//! Products of one word by one word, on their way from the multiplier's latches into the accumulator while the
//! sequencer fetches the next factors.
//!
//! | Cycle | One term | The next, three cycles behind |
//! | --- | --- | --- |
//! | 0 | its factors are read into X and Y | |
//! | 1, 2 | multiplier | |
//! | 3 | the product's low piece is aligned | read into X and Y |
//! | 4 | first addition | multiplier |
//! | 5 | second addition; first write | multiplier |
//! | 6 | third addition, if there is a carry; second write | aligned |
//! | 7 | third write | first addition |
//!
//! The next term waits a cycle only if that carry reaches its low segment.

use super::Window;
use super::accumulate::{Accumulation, Row};
use crate::datapath::{ControlWord, SegmentSource, Status, XSource, YSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::Segment;

/// Where a product goes: its lowest bit is at `position`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub window: Window,
    pub position: i32,
    pub subtract: bool,
}

/// The term in each stage. It is empty between instructions.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Backlog {
    /// Whether any stage has one.
    is_busy: bool,
    /// In X and Y; between the multiplier's stages; and in the product latch.
    loaded: Option<Term>,
    started: Option<Term>,
    finished: Option<Term>,
    adding: Option<Accumulation>,
    /// The segment that the sum latch is for, after a third addition.
    unwritten: Option<Segment>,
}

impl Backlog {
    /// Takes on the factors that have just been read into X and Y.
    #[inline(always)]
    pub fn push(&mut self, term: Term) {
        debug_assert!(self.loaded.is_none());
        (self.loaded, self.is_busy) = (Some(term), true);
    }

    /// Whether the finished product can be aligned in the next cycle.
    #[inline(always)]
    fn can_align(&self, term: Term, status: Status) -> bool {
        self.adding
            .is_none_or(|before| before.row == Row::Carry && !before.carries_into(term.position, status))
    }

    /// Whether a product can start in the next cycle. It finishes in the one after, and needs the latch then.
    #[inline(always)]
    fn can_start(&self, status: Status) -> bool {
        self.started.is_none() && self.finished.is_none_or(|term| self.can_align(term, status))
    }

    /// Adds the work of the next cycle to a control word that uses no unit from the multiplier to the accumulator.
    #[inline(always)]
    fn advance(&mut self, mut control: ControlWord, status: Status, has_flags: bool) -> ControlWord {
        let starting = if self.can_start(status) { self.loaded.take() } else { None };
        let aligning = self.finished.filter(|&term| self.can_align(term, status));

        control.segment_write = self.unwritten.take().map(|segment| (segment, SegmentSource::Sum));
        if let Some(addition) = &mut self.adding {
            control = addition.advance(addition.row, control, status, has_flags);
            if let Row::Last | Row::Done = addition.row {
                self.unwritten = addition.stop.filter(|_| addition.row == Row::Last);
                self.adding = None;
            }
        }
        if let Some(Term { window, position, subtract }) = aligning {
            let addition = self.adding.insert(Accumulation::of_product(window, position, subtract));
            control = addition.advance(Row::First, control, status, has_flags);
            self.finished = None;
        }
        (control.start, control.finish) = (starting.is_some(), self.started.is_some());
        if let finishing @ Some(_) = std::mem::replace(&mut self.started, starting) {
            self.finished = finishing;
        }
        let terms = [self.loaded, self.started, self.finished];
        self.is_busy = self.adding.is_some() || self.unwritten.is_some() || terms.iter().any(Option::is_some);
        control
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// One cycle of `control`, and of the backlog beside it. While there is a backlog, every cycle must be one of
    /// these.
    #[inline(always)]
    pub(in crate::sequencer) fn tick_beside(&mut self, control: ControlWord) -> Step {
        if !self.backlog.is_busy {
            return self.tick(control);
        }
        let control = self.backlog.advance(control, self.clock.status(), self.parameters.accumulator_flags);
        self.tick(control)
    }

    /// Reads two factors of one word into X and Y, beside `control`, as soon as those are free.
    #[inline(always)]
    pub(in crate::sequencer) fn load_factors(&mut self, [a, b]: [Value; 2], control: ControlWord) -> Step {
        self.admit(&[a, b])?;
        while self.backlog.loaded.is_some() && !self.backlog.can_start(self.status()) {
            self.wait()?;
        }
        let word_read = [Some(self.base(a)), Some(self.base(b))];
        self.tick_beside(ControlWord { word_read, x: Some(XSource::Word), y: Some(YSource::Word), ..control })
    }

    /// Ticks until the backlog is empty.
    #[inline(always)]
    pub(in crate::sequencer) fn drain(&mut self) -> Step {
        while self.backlog.is_busy {
            self.wait()?;
        }
        Ok(())
    }

    #[inline(never)]
    fn wait(&mut self) -> Step {
        self.tick_beside(ControlWord::IDLE)
    }
}
