//! Where the cycles went.

use std::ops::ControlFlow;

use vpiac_isa::program::Program;

use super::{Callers, Control, Event, Probe, Stall, Tick, Unit};

/// Counts cycles by unit, by cause of stall and by instruction.
#[derive(Clone, Debug)]
pub struct Statistics {
    /// The units that have acted in the current cycle, a bit for each.
    acting: usize,
    /// Cycles for each set of units. Counting sets takes one increment a cycle, however many units act.
    by_units: [u64; Self::SETS],
    /// The last stretch, which the counts below do not have yet: its first cycle, its cause, and whom it is charged to.
    since: u64,
    cause: Option<Stall>,
    charged: usize,
    /// By [`row`].
    stalls: [u64; Stall::ALL.len() + 1],
    cycles_by_pc: Vec<u64>,
    issues_by_pc: Vec<u64>,
    /// By instruction: those that built-in routines issued for it.
    issues_for_pc: Vec<u64>,
    callers: Callers,
}

/// Each cause has a row, and the cycles that issue have the last.
#[inline(always)]
fn row(cause: Option<Stall>) -> usize {
    cause.map_or(Stall::ALL.len(), |cause| cause as usize)
}

impl Statistics {
    const SETS: usize = 1 << Unit::ALL.len();

    /// Empty counts for a run of `program`.
    pub fn new(program: &Program) -> Self {
        Self {
            acting: 0,
            by_units: [0; Self::SETS],
            since: 0,
            cause: None,
            charged: 0,
            stalls: [0; Stall::ALL.len() + 1],
            cycles_by_pc: vec![0; program.code.len() + 1],
            issues_by_pc: vec![0; program.code.len() + 1],
            issues_for_pc: vec![0; program.code.len() + 1],
            callers: Callers::new(program),
        }
    }

    /// Whom each built-in instruction last worked for.
    pub fn callers(&self) -> &Callers {
        &self.callers
    }

    /// Cycles in which `unit` acted.
    pub fn busy(&self, unit: Unit) -> u64 {
        let sets = self.by_units.iter().enumerate();
        sets.filter(|(set, _)| set >> unit as usize & 1 == 1).map(|(_, cycles)| cycles).sum()
    }

    /// Cycles in which the host waited for this reason. With the instructions issued, they add up to the run.
    pub fn stalled(&self, cause: Stall) -> u64 {
        self.stalls[cause as usize] + if self.cause == Some(cause) { self.last_stretch() } else { 0 }
    }

    /// Cycles [charged](Tick::pc) to each instruction, and last to the end of the program. Those of a built-in
    /// routine go to its caller.
    pub fn cycles_by_pc(&self) -> Vec<u64> {
        let mut cycles = self.cycles_by_pc.clone();
        cycles[self.charged] += self.last_stretch();
        cycles
    }

    /// How often each instruction was issued.
    pub fn issues_by_pc(&self) -> &[u64] {
        &self.issues_by_pc
    }

    /// The same, with the issues of a built-in routine counted as its caller's.
    pub fn charged_issues_by_pc(&self) -> Vec<u64> {
        let counts = self.issues_by_pc.iter().zip(&self.issues_for_pc).zip(0..);
        counts
            .map(|((own, called), pc)| if self.callers.of(pc) == pc { own + called } else { *called })
            .collect()
    }

    fn last_stretch(&self) -> u64 {
        self.by_units.iter().sum::<u64>() - self.since
    }
}

impl Probe for Statistics {
    #[inline(always)]
    fn event(&mut self, event: Event) {
        self.acting |= 1 << event.unit() as usize;
    }

    #[inline(always)]
    fn control(&mut self, _: Control<'_>) {
        // It is empty already. Saying so makes the set a constant wherever the control word is one.
        self.acting = 0;
    }

    #[inline(always)]
    fn stretch(&mut self, first: Tick) {
        let cycles = first.cycle.0 - std::mem::replace(&mut self.since, first.cycle.0);
        self.cycles_by_pc[self.charged] += cycles;
        self.stalls[row(self.cause)] += cycles;
        (self.cause, self.charged) = (first.stall, first.pc() as usize);
        if first.stall.is_none() {
            self.issues_by_pc[first.host_pc as usize] += 1;
        }
        if self.callers.has_routines() {
            let caller = self.callers.follow(&first).filter(|&caller| caller != first.host_pc);
            self.charged = self.callers.of(first.pc()) as usize;
            if let (Some(caller), None) = (caller, first.stall) {
                self.issues_for_pc[caller as usize] += 1;
            }
        }
    }

    #[inline(always)]
    fn tick(&mut self, _: Tick) -> ControlFlow<()> {
        self.by_units[std::mem::take(&mut self.acting) % Self::SETS] += 1;
        ControlFlow::Continue(())
    }
}
