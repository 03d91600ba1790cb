//! What the host does in a cycle, as a probe is told it.

use crate::Cycle;

/// Why the host issues nothing in a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stall {
    /// The arithmetic unit cannot take another instruction yet.
    UnitBusy,
    /// An operand is still being computed by the arithmetic unit.
    UnitResult,
    /// An operand is still being loaded.
    Load,
    /// An operand is still in the host's integer multiplier or divider, or the multiplier cannot start yet.
    IntegerResult,
    /// The instruction after a taken branch is still being fetched.
    Branch,
    /// A load or store waits for an instruction of the unit that uses main memory.
    MemoryOrder,
    /// The unit has the bus.
    Bus,
    /// Input, output, a trap or the end waits for the unit to finish.
    Drain,
}

impl Stall {
    /// Every cause, in the order of their discriminants.
    pub const ALL: [Self; 8] = {
        use Stall::*;
        [UnitBusy, UnitResult, Load, IntegerResult, Branch, MemoryOrder, Bus, Drain]
    };

    /// Its name in reports and traces.
    pub const fn name(self) -> &'static str {
        match self {
            Self::UnitBusy => "unit-busy",
            Self::UnitResult => "unit-result",
            Self::Load => "load",
            Self::IntegerResult => "integer-result",
            Self::Branch => "branch",
            Self::MemoryOrder => "memory-order",
            Self::Bus => "bus",
            Self::Drain => "drain",
        }
    }
}

/// A cycle, apart from its [`Event`](super::Event)s. Each `pc` indexes the program's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tick {
    /// Which cycle, from 0.
    pub cycle: Cycle,
    /// The instruction that the host issued or waited at; one past the last when only the end is left.
    pub host_pc: u32,
    /// Why the host did not issue it.
    pub stall: Option<Stall>,
    /// The instruction in the arithmetic unit; the oldest, if a pipeline holds several.
    pub unit_pc: Option<u32>,
}

impl Tick {
    /// The instruction that the cycle is charged to: the unit's, or else the host's.
    #[inline]
    pub fn pc(&self) -> u32 {
        self.unit_pc.unwrap_or(self.host_pc)
    }
}

/// What an instruction of the host's has done, besides setting a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum HostEffect {
    /// Main memory has taken `data` at `address`.
    Store { address: u64, data: u64 },
    /// The instruction at `pc` has made a call, with this `sp`.
    Call { pc: u32, sp: i64 },
    /// A `ret` has gone `to` an instruction.
    Return { to: u32 },
}
