//! The whole machine between two instructions, apart from main memory and the console.

use vpiac_isa::format::Flags;

use super::{Allocator, Sequencer};
use crate::clock::ClockState;

/// It can be put back, and not looked into.
#[derive(Clone)]
pub(crate) struct Snapshot {
    clock: ClockState,
    allocator: Allocator,
    flags: Flags,
}

impl<P> Sequencer<'_, P> {
    pub fn snapshot(&self) -> Snapshot {
        let Self { clock, allocator, flags } = self;
        Snapshot { clock: clock.save(), allocator: allocator.clone(), flags: *flags }
    }

    /// Works on a run that has ended, too, even inside an instruction.
    pub fn revert(&mut self, Snapshot { clock, allocator, flags }: &Snapshot) {
        self.clock.restore(clock);
        self.allocator.clone_from(allocator);
        self.flags = *flags;
    }
}
