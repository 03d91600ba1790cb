//! Going through a run an instruction at a time, and seeing it as the program does.
//!
//! The host runs ahead of the unit, so the hardware seldom holds the state that the program has before a given
//! instruction. To get that, the unit's instruction is run again with the host held back, and then as many of the
//! host's as come before the given one. Running ahead never shows in a result, so only the cycle count differs, and
//! the detour is then undone.

use std::sync::atomic::Ordering;

use super::history::Moment;
use super::rig::Overlap;
use super::{Calls, Timeline};
use crate::{Cycle, End, Outcome};

/// Why a [scan](Timeline::scan) has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// At an instruction that was asked for, in the cycle that issues it.
    Found,
    /// At the cycle that it was to stop at.
    Reached,
    /// At the run's end.
    Ended,
    /// Wherever the interrupt came.
    Interrupted,
}

/// An instruction that is about to be issued.
pub struct Arrival<'t, 'a> {
    /// The cycle that issues it.
    pub cycle: Cycle,
    /// Its place in the code.
    pub pc: u32,
    /// The calls that it is inside.
    pub calls: &'t Calls,
    timeline: &'t mut Timeline<'a>,
    /// If it overlaps an instruction of the unit's: the way there, and how many of the host's lie between.
    detour: Option<(&'t mut Detour, usize)>,
}

impl<'a> Arrival<'_, 'a> {
    /// The machine with every earlier instruction finished, and this one not begun. Its cycle count means nothing.
    /// `None` if the instruction in flight does not finish.
    pub fn settled(&mut self) -> Option<&Timeline<'a>> {
        let is_reached = self.detour.as_mut().is_none_or(|(detour, count)| detour.go(self.timeline, *count));
        is_reached.then_some(self.timeline)
    }
}

struct Detour {
    /// Before the unit's instruction.
    start: Moment,
    /// Once it has begun: whether that has finished, and how many of the host's have followed it.
    progress: Option<(bool, usize)>,
}

impl Detour {
    fn go(&mut self, timeline: &mut Timeline, count: usize) -> bool {
        let (has_finished, done) = self.progress.get_or_insert_with(|| {
            timeline.revert(&self.start);
            (timeline.finish_alone(), 0)
        });
        let wanted = timeline.instructions() + (count - std::mem::replace(done, count)) as u64;
        while *has_finished && timeline.instructions() < wanted && timeline.host().outcome().is_none() {
            timeline.machine.step();
        }
        *has_finished
    }
}

impl Timeline<'_> {
    /// Runs the unit's next instruction with the host held back. False if it traps or is interrupted.
    fn finish_alone(&mut self) -> bool {
        self.prepare(Cycle::NEVER, true);
        let issue = self.host().offer().expect("the unit took an instruction here");
        self.machine.sequencer.clock.host.set_held(true);
        let has_finished = self.machine.sequencer.execute(issue).is_ok();
        self.machine.sequencer.clock.host.set_held(false);
        // Whoever is scanning must still hear of it.
        self.interrupt.fetch_or(self.record.borrow().is_broken, Ordering::Relaxed);
        has_finished
    }

    /// Shows `look` the machine as the program has it before the instruction at [`pc`](Self::pc). It is shown
    /// nothing if the instruction in flight does not finish.
    pub fn settled<T>(&mut self, look: impl FnOnce(Option<&Self>) -> T) -> T {
        let is_inside = self.is_cut || self.failed().is_some();
        let Some(start) = self.start.clone().filter(|_| is_inside) else { return look(Some(self)) };
        let (until, count) =
            (if self.is_cut { self.now() } else { Cycle::NEVER }, self.record.borrow().overlapped);
        let mut detour = Detour { start, progress: None };
        let is_reached = match self.is_cut {
            true => detour.go(self, count),
            false => {
                self.revert(&detour.start);
                true
            }
        };
        let seen = look(is_reached.then_some(self));
        self.revert(&detour.start);
        self.step(until, false);
        seen
    }

    /// Goes on until `stops` accepts an instruction, or until a cycle. It is shown those that issue from the
    /// current cycle on and before that one; but not those that overlap a trap, which the program never reaches.
    pub fn scan(&mut self, until: Cycle, stops: &mut dyn FnMut(&mut Arrival) -> bool) -> Halt {
        let from = self.now();
        if until <= from {
            return Halt::Reached;
        } else if self.is_cut {
            self.retreat(from);
        }
        loop {
            let cycle = self.now();
            if self.outcome().is_some() {
                return Halt::Ended;
            } else if cycle >= until {
                return Halt::Reached;
            } else if cycle >= from && (self.is_cut || self.take_interrupt()) {
                return Halt::Interrupted;
            } else if cycle >= from && self.host().is_ready() {
                let (pc, calls) = (self.host().pc(), self.calls());
                if stops(&mut Arrival { cycle, pc, calls: &calls, timeline: self, detour: None }) {
                    return Halt::Found;
                }
            }
            self.step(until, true);
            if let Some(found) = self.scan_overlaps(from, stops) {
                self.seek(found);
                return Halt::Found;
            } else if self.is_cut && self.now() < until {
                return Halt::Interrupted;
            }
        }
    }

    fn take_interrupt(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed) && self.interrupt.swap(false, Ordering::Relaxed)
    }

    /// Shows `stops` what the last step overlapped, and gives the cycle of the one that it accepts.
    fn scan_overlaps(&mut self, from: Cycle, stops: &mut dyn FnMut(&mut Arrival) -> bool) -> Option<Cycle> {
        let has_trapped = || matches!(self.outcome(), Some(Outcome { end: End::Trap { .. }, .. }));
        if self.record.borrow().overlaps.is_empty() || has_trapped() {
            return None;
        }
        let overlaps = std::mem::take(&mut self.record.borrow_mut().overlaps);
        let until = if self.is_cut { self.now() } else { Cycle::NEVER };
        let mut detour = Detour { start: self.start.take()?, progress: None };
        let mut later = overlaps.iter().enumerate().filter(|(_, overlap)| overlap.cycle >= from);
        let found = later.find(|&(count, &Overlap { cycle, pc, ref calls })| {
            stops(&mut Arrival { cycle, pc, calls, timeline: self, detour: Some((&mut detour, count)) })
        });
        let found = found.map(|(_, overlap)| overlap.cycle);
        if detour.progress.is_some() {
            self.revert(&detour.start);
            self.step(found.unwrap_or(until), false);
        } else {
            (self.start, self.record.borrow_mut().overlaps) = (Some(detour.start), overlaps);
        }
        found
    }
}
