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

use super::accumulate::{CarryPath, Term, from_sum};
use crate::datapath::{ControlWord, High, Status, XSource, YSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

/// The next row of a term's [addition](super::accumulate). A product always counts as touching two segments, so that
/// its look-ahead comes after all the writes of the term before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Row {
    /// No term is being added.
    #[default]
    None,
    Second,
    LookAhead,
    Carry,
    /// The write after a third addition, which the next term has not been started beside.
    Last,
    Ripple,
}

// The multiplier's stages, a bit for each: X and Y, between its halves, and the product latch.
const LOADED: u8 = 1;
const STARTED: u8 = 1 << 1;
const FINISHED: u8 = 1 << 2;

/// The terms under way. It is empty between instructions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backlog {
    /// The multiplier's stages that hold a term.
    stages: u8,
    row: Row,
    /// A ring of the terms, and how many have been pushed onto it and aligned from it.
    terms: [Term; 4],
    pushed: usize,
    aligned: usize,
    /// That of the last look-ahead. Its stop is kept until it is written, and only if there was a carry.
    path: CarryPath,
    /// The number of the next [`Row::Ripple`].
    ripple: usize,
}

impl Backlog {
    /// Takes on the factors that have just been read into X and Y.
    #[inline(always)]
    pub fn push(&mut self, term: Term) {
        debug_assert!(self.stages & LOADED == 0);
        self.terms[self.pushed % 4] = term;
        (self.pushed, self.stages) = (self.pushed.wrapping_add(1), self.stages | LOADED);
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.stages == 0 && self.row == Row::None
    }

    /// The term that is being added.
    #[inline(always)]
    fn adding(&self) -> Term {
        self.terms[self.aligned.wrapping_sub(1) % 4]
    }

    /// Whether the term in the product latch can be aligned in the next cycle.
    #[inline(always)]
    fn can_align(&self, status: Status) -> bool {
        match self.row {
            Row::None | Row::Last => true,
            Row::Carry if self.adding().carries(status) => {
                let lowest = self.terms[self.aligned % 4].segment(0);
                self.path.through >> lowest.0 & 1 == 0 && self.path.stop != Some(lowest)
            }
            row => row == Row::Carry,
        }
    }

    /// Whether X and Y are free after the next cycle. A product that starts in it needs the latch in the one after.
    #[inline(always)]
    fn can_load(&self, status: Status) -> bool {
        self.stages & LOADED == 0
            || self.stages & STARTED == 0 && (self.stages & FINISHED == 0 || self.can_align(status))
    }

    /// Puts the multiplier's next cycle into a control word, given whether the product latch gives up its term in it.
    #[inline(always)]
    fn multiply(&mut self, aligns: bool, control: ControlWord) -> ControlWord {
        self.stages &= if aligns { !FINISHED } else { !0 };
        let (start, finish) = (self.stages == LOADED, self.stages & STARTED != 0);
        if start {
            self.stages = STARTED;
        } else if finish {
            self.stages ^= STARTED | FINISHED;
        }
        ControlWord { start, finish, ..control }
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// One cycle of `control`, and of the backlog beside it. While there is a backlog every cycle must be one of these,
    /// and `control` must leave alone the units from the multiplier to the accumulator.
    #[inline(always)]
    pub(in crate::sequencer) fn tick_beside(&mut self, control: ControlWord) -> Step {
        let (status, backlog) = (self.clock.status(), &mut self.backlog);
        let writing =
            |segment, control| ControlWord { segment_write: from_sum(segment).segment_write, ..control };
        let (term, aligns) = (backlog.adding(), backlog.stages & FINISHED != 0 && backlog.can_align(status));
        let control = backlog.multiply(aligns, control);
        // A tick for each of the usual rows lets the compiler leave out the idle units.
        let control = match backlog.row {
            Row::None if !aligns => return self.tick(control),
            Row::Second => {
                backlog.row = Row::LookAhead;
                let control = term.fetch(1, None, writing(backlog.path.stop, control));
                return self.tick(term.add_piece(1, status, control));
            }
            Row::LookAhead => {
                let (path, control) = term.look_ahead(2, status, control);
                let row = if self.parameters.accumulator_flags { Row::Carry } else { Row::Ripple };
                (backlog.row, backlog.path, backlog.ripple) = (row, path, 3);
                return self.tick(control);
            }
            Row::Carry if term.carries(status) => {
                term.pass_carry(backlog.path, writing(Some(term.segment(1)), control))
            }
            Row::Carry => {
                backlog.path.stop = None;
                writing(Some(term.segment(1)), control)
            }
            Row::Ripple => {
                (backlog.path.stop, backlog.ripple) = (None, backlog.ripple + 1);
                term.ripple(backlog.ripple - 1, status, control)
            }
            Row::None | Row::Last => writing(backlog.path.stop.take(), control),
        };
        if aligns {
            (backlog.row, backlog.aligned) = (Row::Second, backlog.aligned.wrapping_add(1));
            let control = backlog.adding().fetch(0, Some(High::Product), control);
            return self.tick(control);
        }
        backlog.row = match (backlog.row, control.add) {
            (_, None) => Row::None,
            (Row::Ripple, _) => Row::Ripple,
            _ => Row::Last,
        };
        self.tick(control)
    }

    /// Reads two factors of one word into X and Y, beside `control`, as soon as those are free.
    #[inline(always)]
    pub(in crate::sequencer) fn load_factors(&mut self, [a, b]: [Value; 2], control: ControlWord) -> Step {
        self.admit(&[a, b])?;
        while !self.backlog.can_load(self.status()) {
            self.wait()?;
        }
        let word_read = [Some(self.base(a)), Some(self.base(b))];
        self.tick_beside(ControlWord { word_read, x: Some(XSource::Word), y: Some(YSource::Word), ..control })
    }

    /// Ticks until the backlog is empty.
    #[inline(always)]
    pub(in crate::sequencer) fn drain(&mut self) -> Step {
        while !self.backlog.is_empty() {
            self.wait()?;
        }
        Ok(())
    }

    #[inline(never)]
    fn wait(&mut self) -> Step {
        self.tick_beside(ControlWord::IDLE)
    }
}
