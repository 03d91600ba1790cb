//! Taking the host's offer. Every trap is found here, before its instruction has changed anything.

use vpiac_isa::format::{Element, Flags, Interval, Precision, Rounding};
use vpiac_isa::instruction::{Address, UnitOp};

use super::IeeeProcessor;
use super::decode::Decoded;
use super::routines::Flight;
use crate::baseline::Method;
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::{Duty, MAILBOX};
use crate::host::{Issue, MemoryAddress, Printed};
use crate::probe::{Probe, Stall};
use crate::run::{Fault, Step};

impl<P: Probe> IeeeProcessor<'_, P> {
    /// Issues the instruction, or gives the reason why it waits.
    pub(super) fn consider(&mut self, offer: Issue) -> Step<Option<Stall>> {
        let instruction = Decoded::new(*offer.op);
        if let Some(cause) = self.pipeline.hazard(&instruction) {
            return Ok(Some(cause));
        }
        let address = match self.duty(offer.pc).and_then(|()| self.check(*offer.op)) {
            Ok(address) => address,
            Err(_) if self.pipeline.oldest().is_some() => return Ok(Some(Stall::Drain)),
            Err(fault) => return Err(self.datapath.host.trap(offer.pc, fault)),
        };
        self.serve(Issue { precision: Precision::Double, ..offer })?;
        let flight = Flight::new(offer.pc, instruction.routine, offer.rounding, address);
        self.pipeline.issue(flight, &instruction, &mut self.datapath).map(|()| None)
    }

    fn duty(&mut self, pc: u32) -> Result<(), Fault> {
        let host = &self.datapath.host;
        match self.translation.duty(pc) {
            None => {}
            Some(&Duty::Slots { first, count }) => _ = host.slots(first, count)?,
            Some(&Duty::Interval(slot)) => {
                let lower = host.slots(slot, 2)?;
                host.memory.holds_double_bounds(lower, lower.plus(slot.element.words()))?;
            }
            Some(&Duty::Terms { n, vectors, slots }) => _ = host.terms(n, vectors, slots)?,
            Some(&Duty::Raise(flags)) => self.datapath.flags |= flags,
        }
        Ok(())
    }

    /// Gives the word that the instruction would move over the bus.
    fn check(&self, op: UnitOp) -> Result<MemoryAddress, Fault> {
        const LIMIT: Binary64 = Binary64::power_of_two(63);
        let fits = |x: Binary64| x.abs().0 < LIMIT.0 || x == -LIMIT;
        match op {
            UnitOp::Load { from: slot, .. } | UnitOp::Store { to: slot, .. } => self.locate(slot.address),
            UnitOp::ToInt { a, .. } if !self.pipeline.inspect(a).is_some_and(fits) => {
                Err(Fault::NotAnInteger)
            }
            _ => Ok(self.datapath.host.memory.mailbox()),
        }
    }

    fn locate(&self, address: Address) -> Result<MemoryAddress, Fault> {
        let host = &self.datapath.host;
        match address.base {
            MAILBOX => Ok(host.memory.mailbox().plus(address.offset as u64)),
            _ => host.word(address),
        }
    }

    /// What the host does for an instruction as it issues.
    fn serve(&mut self, issue: Issue) -> Step {
        let (host, flags) = (&mut self.datapath.host, &mut self.datapath.flags);
        let mailbox = host.memory.mailbox();
        match (*issue.op, self.translation.method()) {
            (UnitOp::Literal { value, .. }, _) => *flags |= host.post_number(value, &issue, Element::Double),
            (UnitOp::FromInt { a, .. }, _) => host.post_integer(host.int(a)),
            (UnitOp::Read { .. }, _) => *flags |= host.post_input_number(&issue, Element::Double)?,
            (UnitOp::IRead { .. }, Method::DoubleIntervals) => {
                *flags |= host.post_input_interval(&issue, Element::Double)?;
            }
            (UnitOp::IRead { .. }, Method::Double) => {
                *flags |= host
                    .post_input_midpoint(&Issue { rounding: Rounding::Nearest, ..issue }, Element::Double)?;
            }
            (UnitOp::IPrint { .. }, _) => {
                let [lo, hi] = [0, 1].map(|word| Binary64(host.memory.read(mailbox.plus(word))).into());
                host.print(Printed::Interval(Interval { lo, hi }, Precision::Double), issue.pc)?;
            }
            (UnitOp::ClearFlags {}, _) => *flags = Flags::empty(),
            _ => {}
        }
        Ok(())
    }
}
