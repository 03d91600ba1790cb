//! A linked program on the host, while the IEEE unit stands idle.

use vpiac_isa::format::{Flags, Interval, Number};
use vpiac_isa::instruction::{FReg, Instruction, Operand, Target, VReg};

use super::library::FLAGS;
use super::services::{held_interval, held_number, serve};
use crate::host::{Host, Links, UnitState};
use crate::probe::Probe;
use crate::run::{Fault, Step};

/// The state of a run, beyond the host's.
pub(in crate::baseline) struct Software<'a> {
    links: &'a Links,
    original: &'a [Instruction],
    /// The original instruction whose code has begun and not ended.
    unfinished: Option<&'a Instruction>,
}

impl<'a> Software<'a> {
    pub fn new(links: &'a Links, original: &'a [Instruction]) -> Self {
        Self { links, original, unfinished: None }
    }

    /// Runs until the program ends, which it does by an `exit`.
    pub fn run(&mut self, host: &mut Host, probe: &mut impl Probe) -> Step {
        loop {
            let pc = host.pc();
            self.arrive(host)?;
            // Its stalls, its issue, and any routine that it calls.
            while host.pc() == pc || self.links.is_routine(host.pc()) {
                host.begin_cycle(pc)?;
                host.step(UnitState::IDLE, probe)?;
            }
        }
    }

    /// Serves the original instruction whose code starts here, if one does.
    fn arrive(&mut self, host: &mut Host) -> Step {
        let pc = host.pc();
        let origin = self.links.origins[pc as usize] as usize;
        if self.links.entries[origin] == Some(Target(pc)) {
            self.unfinished = None;
            host.begin_cycle(pc)?;
            if let Instruction::Unit { op, .. } = host.program.code[pc as usize] {
                return Err(host.trap(pc, Fault::Lacking(op.row().mnemonic)));
            }
            if let Some(instruction @ &Instruction::Unit { ref op, double }) = self.original.get(origin) {
                serve(host, &host.issue_of(op, double))?;
                self.unfinished = Some(instruction);
            }
        }
        Ok(())
    }

    /// Whether the run ended inside an instruction that has such a result.
    fn is_writing(&self, is_it: impl Fn(Operand) -> bool) -> bool {
        self.unfinished.is_some_and(|it| it.operands().into_iter().take(it.row().results()).any(is_it))
    }

    pub fn number(&self, host: &Host, register: FReg) -> Option<Number> {
        let is_it = |result| match result {
            Operand::FPair(z) => z.re == register || z.im == register,
            _ => result == Operand::FReg(register),
        };
        (!self.is_writing(is_it)).then(|| held_number(host, register))
    }

    pub fn interval(&self, host: &Host, register: VReg) -> Option<Interval> {
        let is_it = |result| match result {
            Operand::VPair(z) => z.re == register || z.im == register,
            _ => result == Operand::VReg(register),
        };
        (!self.is_writing(is_it)).then(|| held_interval(host, register))
    }

    pub fn flags(&self, host: &Host) -> Flags {
        Flags::from_bits_truncate(host.register(FLAGS) as u8)
    }
}
