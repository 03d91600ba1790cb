//! What lies ahead of a step: the loop that it is in, and how soon each value is read again.
//!
//! A loop is a stretch of the layout, from the target of a backward branch to the last such branch. Nothing here
//! has to be exact, for it only steers choices among right ones.

use crate::flow::{BlockId, Routine, Value};

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub header: BlockId,
    /// The last block that branches back.
    pub latch: BlockId,
    pub depth: usize,
}

pub struct Outlook {
    /// By block: the position of its first step among all the routine's. One more entry marks the end.
    starts: Vec<usize>,
    /// By block.
    innermost: Vec<Option<Loop>>,
    /// By value: the positions that read it.
    reads: Vec<Vec<usize>>,
}

impl Outlook {
    pub fn new(routine: &Routine) -> Self {
        let mut reads = vec![Vec::new(); routine.classes.len()];
        for (position, step) in routine.steps().enumerate() {
            step.uses().for_each(|value| reads[value.0].push(position));
        }
        let (mut starts, mut innermost, mut open) = (vec![0], Vec::new(), Vec::<Loop>::new());
        for (block, predecessors) in routine.predecessors().iter().enumerate() {
            starts.push(starts[block] + routine.blocks[block].len());
            while open.pop_if(|it| it.latch.0 < block).is_some() {}
            if let Some(&latch) = predecessors.last().filter(|last| last.0 >= block) {
                open.push(Loop { header: BlockId(block), latch, depth: open.len() + 1 });
            }
            innermost.push(open.last().copied());
        }
        Self { starts, innermost, reads }
    }

    pub fn innermost(&self, block: BlockId) -> Option<Loop> {
        self.innermost[block.0]
    }

    /// Orders values by how long they wait, after a block's step, to be read: first those that its loop reads.
    pub fn wait(&self, value: Value, block: BlockId, step: usize) -> (bool, usize) {
        let (reads, now) = (&self.reads[value.0], self.starts[block.0] + step);
        let first_from = |start| reads.get(reads.partition_point(|&read| read < start)).copied();
        let next = first_from(now + 1).unwrap_or(usize::MAX);
        let Some(Loop { header, latch, .. }) = self.innermost(block) else { return (true, next) };
        let (start, end) = (self.starts[header.0], self.starts[latch.0 + 1]);
        match first_from(start) {
            _ if next < end => (false, next),
            Some(again) if again < end => (false, end + again - start),
            _ => (true, next),
        }
    }
}
