//! Where the cycles went.

use std::ops::ControlFlow;

use vpiac_isa::program::Program;

use super::{Event, Probe, Stall, Tick, Unit};

/// Counts cycles by unit, by cause of stall and by instruction.
#[derive(Clone, Debug)]
pub struct Statistics {
    /// The units that have acted in the current cycle, a bit for each.
    acting: usize,
    /// Cycles for each set of units. Counting sets takes one increment a cycle, however many units act.
    by_units: Box<[u64; Self::SETS]>,
    stalls: [u64; Stall::ALL.len()],
    cycles_by_pc: Vec<u64>,
    issues_by_pc: Vec<u64>,
}

impl Statistics {
    const SETS: usize = 1 << Unit::ALL.len();

    /// Empty counts for a run of `program`.
    pub fn new(program: &Program) -> Self {
        Self {
            acting: 0,
            by_units: Box::new([0; Self::SETS]),
            stalls: [0; Stall::ALL.len()],
            cycles_by_pc: vec![0; program.code.len() + 1],
            issues_by_pc: vec![0; program.code.len() + 1],
        }
    }

    /// Cycles in which `unit` acted.
    pub fn busy(&self, unit: Unit) -> u64 {
        let sets = self.by_units.iter().enumerate();
        sets.filter(|(set, _)| set >> unit as usize & 1 == 1).map(|(_, cycles)| cycles).sum()
    }

    /// Cycles in which the host waited for this reason. With the instructions issued, they add up to the run.
    pub fn stalled(&self, cause: Stall) -> u64 {
        self.stalls[cause as usize]
    }

    /// Cycles [charged](Tick::pc) to each instruction, and last to the end of the program.
    pub fn cycles_by_pc(&self) -> &[u64] {
        &self.cycles_by_pc
    }

    /// How often each instruction was issued.
    pub fn issues_by_pc(&self) -> &[u64] {
        &self.issues_by_pc
    }
}

impl Probe for Statistics {
    #[inline(always)]
    fn event(&mut self, event: Event) {
        self.acting |= 1 << event.unit() as usize;
    }

    #[inline(always)]
    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        self.by_units[std::mem::take(&mut self.acting) % Self::SETS] += 1;
        self.cycles_by_pc[tick.pc() as usize] += 1;
        match tick.stall {
            Some(cause) => self.stalls[cause as usize] += 1,
            None => self.issues_by_pc[tick.host_pc as usize] += 1,
        }
        ControlFlow::Continue(())
    }
}
