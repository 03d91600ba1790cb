//! Checkpoints, and going back to them.
//!
//! One is taken every few thousand cycles, and older ones are thinned out: the gap before a checkpoint may be half
//! its age. So a run of n cycles keeps O(log n) of them, and going back d cycles replays O(d). A run that keeps
//! rewriting millions of words, or recursing millions deep, keeps fewer old ones and replays more.

use super::rig::{Progress, Undo};
use super::{Calls, Timeline};
use crate::Cycle;
use crate::sequencer::Snapshot;

const SPACING: u64 = 2048;
/// Entries that the checkpoints after the first may hold, at 16 bytes each.
const MOST_UNDONE: usize = 1 << 22;
/// Calls that the checkpoints may hold, at 64 bytes each.
const MOST_CALLS: usize = Calls::DEEPEST + Calls::DEEPEST / 4;

/// The machine between two instructions.
#[derive(Clone)]
pub(super) struct Moment {
    pub cycle: Cycle,
    pub pc: u32,
    pub progress: Progress,
    snapshot: Snapshot,
    /// The length of the log of writes.
    logged: usize,
}

pub(super) struct Checkpoint {
    moment: Moment,
    /// What takes main memory back here from the next checkpoint, with an entry at most for each word.
    undo: Vec<Undo>,
}

/// Keeps the earliest entry for each word.
fn condense(mut log: Vec<Undo>) -> Vec<Undo> {
    log.sort_by_key(|&(address, _)| address);
    log.dedup_by_key(|&mut (address, _)| address);
    log.shrink_to_fit();
    log
}

impl Timeline<'_> {
    pub(super) fn moment(&self) -> Moment {
        let record = self.record.borrow();
        Moment {
            cycle: self.now(),
            pc: self.host().pc(),
            progress: record.progress.clone(),
            snapshot: self.machine.sequencer.snapshot(),
            logged: record.log.len(),
        }
    }

    /// Takes a checkpoint, if one is due. The machine is between instructions.
    pub(super) fn keep_history(&mut self) {
        let now = self.now().0;
        if self.checkpoints.last().is_some_and(|last| now - last.moment.cycle.0 < SPACING) {
            return;
        }
        if let Some(last) = self.checkpoints.last_mut() {
            last.undo = condense(std::mem::take(&mut self.record.borrow_mut().log));
        }
        self.checkpoints.push(Checkpoint { moment: self.moment(), undo: Vec::new() });
        for index in (1..self.checkpoints.len() - 1).rev() {
            let [before, after] = [index - 1, index + 1].map(|it| self.checkpoints[it].moment.cycle.0);
            if after - before <= (now - after) / 2 {
                self.forget(index);
            }
        }
        while self.is_history_large() {
            self.forget(1);
        }
    }

    /// It is never so when only the first checkpoint and the last are left.
    fn is_history_large(&self) -> bool {
        let words: usize = self.checkpoints[1..].iter().map(|it| it.undo.len()).sum();
        let pairs = self.checkpoints.windows(2);
        let calls: usize =
            pairs.map(|pair| pair[1].moment.progress.calls_since(&pair[0].moment.progress)).sum();
        words > MOST_UNDONE || calls > MOST_CALLS
    }

    /// Merges a checkpoint into the one before it.
    fn forget(&mut self, index: usize) {
        let (later, earlier) = (self.checkpoints.remove(index).undo, &mut self.checkpoints[index - 1].undo);
        earlier.reserve_exact(later.len());
        earlier.extend(later);
        *earlier = condense(std::mem::take(earlier));
    }

    /// Goes back to a moment that is not before the last checkpoint.
    pub(super) fn revert(&mut self, moment: &Moment) {
        let record = &mut *self.record.borrow_mut();
        let memory = self.machine.sequencer.clock.host.memory.words_mut();
        for (address, old) in record.log.drain(moment.logged..).rev() {
            (memory[address], record.mirror[address]) = (old, old);
        }
        record.progress = moment.progress.clone();
        record.forget_overlaps();
        self.machine.sequencer.revert(&moment.snapshot);
        (self.start, self.is_cut) = (None, false);
    }

    /// Goes back to the latest known moment that is not after `cycle`, and forgets later ones.
    pub(super) fn retreat(&mut self, cycle: Cycle) {
        if let Some(start) = self.start.take().filter(|start| start.cycle <= cycle) {
            return self.revert(&start);
        }
        let kept = self.checkpoints.partition_point(|checkpoint| checkpoint.moment.cycle <= cycle);
        let mut log = Vec::new();
        self.checkpoints[kept - 1..]
            .iter_mut()
            .for_each(|checkpoint| log.extend(std::mem::take(&mut checkpoint.undo)));
        self.record.borrow_mut().log.splice(..0, log);
        self.checkpoints.truncate(kept);
        self.revert(&self.checkpoints[kept - 1].moment.clone());
    }

    /// The checkpoints that are kept, and the words of main memory that they and the log hold.
    pub fn footprint(&self) -> (usize, usize) {
        let words: usize = self.checkpoints.iter().map(|checkpoint| checkpoint.undo.len()).sum();
        (self.checkpoints.len(), words + self.record.borrow().log.len())
    }
}
