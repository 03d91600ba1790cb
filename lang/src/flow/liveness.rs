//! Which values may still be read, at the start of each block.

use std::collections::HashMap;

use super::{BlockId, Routine, Value};

/// A block lists at most this many, which keeps the work in proportion to the program. Short-lived values come first.
const MOST_LISTED: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// No block starts with it live.
    Local,
    Listed,
    /// There was no room to list it. It counts as live at the end of every block, and passes to the next in memory.
    Everywhere,
}

pub struct Liveness {
    /// By block.
    live_in: Vec<Vec<Value>>,
    /// By value.
    reach: Vec<Reach>,
}

impl Liveness {
    /// Walks back from each value's uses to its definitions.
    pub fn new(routine: &Routine) -> Self {
        let (values, blocks) = (routine.classes.len(), routine.blocks.len());
        // By value: the blocks that write it, and those that read it before they do.
        let (mut writers, mut readers) = (vec![Vec::new(); values], vec![Vec::new(); values]);
        for (block, steps) in routine.blocks.iter().enumerate() {
            for step in steps {
                for Value(value) in step.uses().filter(|value| writers[value.0].last() != Some(&block)) {
                    readers[value].push(block);
                }
                step.results.iter().for_each(|value| writers[value.0].push(block));
            }
        }
        let mut crossing: Vec<_> = (0..values).filter(|&value| !readers[value].is_empty()).collect();
        crossing.sort_by_key(|&value| {
            readers[value].last().map(|last| last.abs_diff(writers[value].first().map_or(0, |&first| first)))
        });

        let predecessors = routine.predecessors();
        let mut liveness = Self { live_in: vec![Vec::new(); blocks], reach: vec![Reach::Local; values] };
        for value in crossing {
            liveness.reach[value] = Reach::Listed;
            let mut pending = std::mem::take(&mut readers[value]);
            while let Some(block) = pending.pop() {
                let listed = &mut liveness.live_in[block];
                if listed.last() == Some(&Value(value)) {
                    continue;
                } else if listed.len() == MOST_LISTED {
                    liveness.reach[value] = Reach::Everywhere;
                    break;
                }
                listed.push(Value(value));
                let earlier = predecessors[block].iter().map(|earlier| earlier.0);
                pending.extend(earlier.filter(|earlier| writers[value].binary_search(earlier).is_err()));
            }
        }
        liveness
    }

    pub fn reach(&self, value: Value) -> Reach {
        self.reach[value.0]
    }

    pub fn is_live_in(&self, value: Value, block: BlockId) -> bool {
        match self.reach(value) {
            Reach::Listed => self.live_in[block.0].contains(&value),
            reach => reach == Reach::Everywhere,
        }
    }

    /// Goes through a block from its end. `visit` gets each step's index and a test of what is live after the
    /// step, and says whether the step stays.
    pub fn sweep(
        &self,
        routine: &Routine,
        block: BlockId,
        mut visit: impl FnMut(usize, &dyn Fn(Value) -> bool) -> bool,
    ) {
        let mut changed = HashMap::new();
        let is_live_out = |value| routine.successors(block).iter().any(|&next| self.is_live_in(value, next));
        for (index, step) in routine.blocks[block.0].iter().enumerate().rev() {
            if visit(index, &|value| changed.get(&value).copied().unwrap_or_else(|| is_live_out(value))) {
                changed.extend(step.results.iter().map(|&value| (value, false)));
                changed.extend(step.uses().map(|value| (value, true)));
            }
        }
    }
}
