//! The whole machine between two instructions, apart from main memory and the console.

use vpiac_isa::format::Flags;

use super::{Allocator, Backlog, Sequencer};
use crate::clock::ClockState;

/// It can be put back, and not looked into.
#[derive(Clone)]
pub(crate) struct Snapshot {
    clock: ClockState,
    allocator: Allocator,
    written: u64,
    flags: Flags,
}

impl<P> Sequencer<'_, P> {
    pub fn snapshot(&self) -> Snapshot {
        let Self { clock, allocator, written, flags, parameters: _, backlog: _ } = self;
        Snapshot { clock: clock.save(), allocator: allocator.clone(), written: *written, flags: *flags }
    }

    /// Works on a run that has ended, too, even inside an instruction.
    pub fn revert(&mut self, Snapshot { clock, allocator, written, flags }: &Snapshot) {
        self.clock.restore(clock);
        self.allocator.clone_from(allocator);
        (self.written, self.flags, self.backlog) = (*written, *flags, Backlog::default());
    }
}
