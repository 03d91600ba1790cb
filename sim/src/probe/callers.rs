//! Whose work a built-in routine is doing.

use vpiac_isa::program::Program;

use super::Tick;
use crate::{End, Outcome};

/// Follows a run, so that the cycles of a [built-in](vpiac_isa::program::Source::is_built_in) routine can be charged
/// to the line that called it.
#[derive(Clone, Debug)]
pub struct Callers {
    /// By instruction, if it is built in: the program's own that the host came from, when it was last there.
    /// Empty if none is built in.
    by_pc: Vec<Option<u32>>,
    /// The last of the program's own instructions that the host was at.
    latest: u32,
}

impl Callers {
    /// For a run of `program`.
    pub fn new(program: &Program) -> Self {
        let is_built_in: Vec<_> = program.sources.iter().map(|source| source.is_built_in()).collect();
        let places = program.places.iter().zip(0..).filter(|_| is_built_in.contains(&true));
        Self {
            by_pc: places.map(|(place, pc)| is_built_in[place.source as usize].then_some(pc)).collect(),
            latest: 0,
        }
    }

    #[inline(always)]
    pub(super) fn has_routines(&self) -> bool {
        !self.by_pc.is_empty()
    }

    /// Takes note of a cycle. It must see at least the first of each [stretch](super::Probe::stretch).
    /// Gives the caller, if the host is in a routine.
    #[inline(always)]
    pub fn follow(&mut self, tick: &Tick) -> Option<u32> {
        let caller = self.by_pc.get_mut(tick.host_pc as usize)?;
        match caller {
            Some(caller) => *caller = self.latest,
            None => self.latest = tick.host_pc,
        }
        *caller
    }

    /// The instruction that this one last worked for: itself, unless it is built in.
    #[inline(always)]
    pub fn of(&self, pc: u32) -> u32 {
        self.by_pc.get(pc as usize).copied().flatten().unwrap_or(pc)
    }

    /// The same outcome; but a run that stopped in a routine is said to have stopped at its call.
    pub fn blame(&self, mut outcome: Outcome) -> Outcome {
        if let End::Trap { pc, .. } | End::CycleLimit { pc } = &mut outcome.end {
            *pc = self.of(*pc);
        }
        outcome
    }
}
