//! Which integer registers are still waiting for their values.

use vpiac_isa::instruction::{HostOp, Instruction, Operand, XReg};
use vpiac_isa::program::Program;

use super::links::ROUTINE_LINK;
use crate::Cycle;
use crate::probe::Stall;

/// An instruction waits for every register that it names, its destination too, so writes stay in order.
pub(super) struct Scoreboard {
    /// The registers that each instruction names, a bit for each.
    named: Vec<u64>,
    /// The registers that may not be ready; the others are.
    pending: u64,
    ready: [(Cycle, Stall); XReg::PHYSICAL],
}

/// The part of it that changes.
#[derive(Clone)]
pub(super) struct Reservations(u64, [(Cycle, Stall); XReg::PHYSICAL]);

impl Scoreboard {
    pub fn new(program: &Program) -> Self {
        let named = |instruction: &Instruction| {
            let links = matches!(instruction, Instruction::Host(HostOp::Call { .. } | HostOp::Return {}));
            let registers = instruction.operands().into_iter().flat_map(Operand::integer_registers);
            registers
                .chain([XReg::RA, ROUTINE_LINK].into_iter().filter(|_| links))
                .fold(0, |set, register| set | 1 << register.index())
        };
        Self {
            named: program.code.iter().map(named).chain([0]).collect(),
            pending: 0,
            ready: [(Cycle(0), Stall::Load); XReg::PHYSICAL],
        }
    }

    pub fn save(&self) -> Reservations {
        Reservations(self.pending, self.ready)
    }

    pub fn restore(&mut self, saved: &Reservations) {
        Reservations(self.pending, self.ready) = *saved;
    }

    /// Why instruction `pc` must wait in cycle `now`.
    #[inline]
    pub fn hazard(&self, pc: u32, now: Cycle) -> Option<Stall> {
        let mut suspects = self.named[pc as usize] & self.pending;
        while suspects != 0 {
            let (ready, cause) = self.ready[suspects.trailing_zeros() as usize];
            if now < ready {
                return Some(cause);
            }
            suspects &= suspects - 1;
        }
        None
    }

    #[inline]
    pub fn reserve(&mut self, register: XReg, ready: Cycle, cause: Stall) {
        self.ready[register.index()] = (ready, cause);
        self.pending |= u64::from(register != XReg::ZERO) << register.index();
    }

    #[inline]
    pub fn release(&mut self, register: XReg) {
        self.pending &= !(1 << register.index());
    }
}
