//! The host's own instructions.

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{HostOp, Int, Target, XReg};

use super::{Ended, Host, Printed, UnitState};
use crate::probe::Stall;
use crate::run::{End, Fault, Step};

/// Why an instruction does not simply complete. It has changed nothing yet.
enum Hitch {
    Stall(Stall),
    Fault(Fault),
    Exit(u8),
    Ended(Ended),
}

impl From<Fault> for Hitch {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl UnitState {
    fn memory_is_free(self) -> Result<(), Hitch> {
        match self {
            Self { uses_memory: true, .. } => Err(Hitch::Stall(Stall::MemoryOrder)),
            Self { on_bus: true, .. } => Err(Hitch::Stall(Stall::Bus)),
            _ => Ok(()),
        }
    }

    fn is_idle(self) -> Result<(), Hitch> {
        if self.pc.is_some() { Err(Hitch::Stall(Stall::Drain)) } else { Ok(()) }
    }
}

impl Host<'_> {
    /// Carries out an instruction whose operands are ready, or gives the reason why it waits.
    #[inline(always)]
    pub(super) fn execute(&mut self, op: &HostOp, unit: UnitState) -> Step<Option<Stall>> {
        match self.attempt(op, unit) {
            Ok(None) => self.pc += 1,
            Ok(Some(Target(target))) => {
                self.pc = target;
                self.fetched = self.now + self.parameters.taken_branch;
            }
            Err(Hitch::Stall(cause)) => return Ok(Some(cause)),
            // The instruction in flight comes first in the program, and may itself trap or print.
            Err(_) if unit.pc.is_some() => return Ok(Some(Stall::Drain)),
            Err(Hitch::Fault(fault)) => return Err(self.trap(self.pc, fault)),
            Err(Hitch::Exit(status)) => return Err(self.stop(End::Exit(status))),
            Err(Hitch::Ended(ended)) => return Err(ended),
        }
        Ok(None)
    }

    /// Gives the target of a taken branch.
    #[inline(always)]
    fn attempt(&mut self, op: &HostOp, unit: UnitState) -> Result<Option<Target>, Hitch> {
        use HostOp::*;
        match *op {
            Mov { d, a } => self.set(d, self.int(a)),
            Add { d, a, b } => self.compute(d, a, b, i64::wrapping_add),
            Sub { d, a, b } => self.compute(d, a, b, i64::wrapping_sub),
            Mul { d, a, b } => self.multiply(d, a, b, i64::wrapping_mul)?,
            MulHigh { d, a, b } => {
                self.multiply(d, a, b, |a, b| ((u128::from(a as u64) * u128::from(b as u64)) >> 64) as i64)?;
            }
            Div { b, .. } | Rem { b, .. } if self.int(b) == 0 => return Err(Fault::DivideByZero.into()),
            Div { d, a, b } => self.compute_in(self.parameters.divide, d, a, b, i64::wrapping_div),
            Rem { d, a, b } => self.compute_in(self.parameters.divide, d, a, b, i64::wrapping_rem),
            Neg { d, a } => self.set(d, self.register(a).wrapping_neg()),
            And { d, a, b } => self.compute(d, a, b, |a, b| a & b),
            Or { d, a, b } => self.compute(d, a, b, |a, b| a | b),
            Xor { d, a, b } => self.compute(d, a, b, |a, b| a ^ b),
            Shl { d, a, b } => self.compute(d, a, b, |a, b| a << (b & 63)),
            Shr { d, a, b } => self.compute(d, a, b, |a, b| (a as u64 >> (b & 63)) as i64),
            Sar { d, a, b } => self.compute(d, a, b, |a, b| a >> (b & 63)),
            Eq { d, a, b } => self.compute(d, a, b, |a, b| (a == b).into()),
            Ne { d, a, b } => self.compute(d, a, b, |a, b| (a != b).into()),
            Lt { d, a, b } => self.compute(d, a, b, |a, b| (a < b).into()),
            Le { d, a, b } => self.compute(d, a, b, |a, b| (a <= b).into()),
            Gt { d, a, b } => self.compute(d, a, b, |a, b| (a > b).into()),
            Ge { d, a, b } => self.compute(d, a, b, |a, b| (a >= b).into()),
            LtUnsigned { d, a, b } => self.compute(d, a, b, |a, b| ((a as u64) < b as u64).into()),
            Load { d, from } => {
                unit.memory_is_free()?;
                self.set(d, self.memory.read(self.word(from)?) as i64);
                self.scoreboard.reserve(d, self.now + self.parameters.load, Stall::Load);
            }
            Store { a, to } => {
                unit.memory_is_free()?;
                self.memory.write(self.word(to)?, self.register(a) as u64);
            }

            Beq { a, b, to } => return Ok((self.register(a) == self.int(b)).then_some(to)),
            Bne { a, b, to } => return Ok((self.register(a) != self.int(b)).then_some(to)),
            Blt { a, b, to } => return Ok((self.register(a) < self.int(b)).then_some(to)),
            Ble { a, b, to } => return Ok((self.register(a) <= self.int(b)).then_some(to)),
            Bgt { a, b, to } => return Ok((self.register(a) > self.int(b)).then_some(to)),
            Bge { a, b, to } => return Ok((self.register(a) >= self.int(b)).then_some(to)),
            Beqz { a, to } => return Ok((self.register(a) == 0).then_some(to)),
            Bnez { a, to } => return Ok((self.register(a) != 0).then_some(to)),
            Jump { to } => return Ok(Some(to)),
            Call { to } => {
                self.leave_return_place(to);
                return Ok(Some(to));
            }
            Return {} => return Ok(Some(self.return_target()?)),
            Nop {} => {}
            Exit { status } => {
                let status = self.int(status);
                return Err(Hitch::Exit(status.try_into().or(Err(Fault::ExitStatus(status)))?));
            }
            Trap { message } => return Err(Fault::Requested(self.text(message).trim_end().into()).into()),
            TrapWith { message, a, b } => {
                let fill = |text: String, value| text.replacen("{}", &self.int(value).to_string(), 1);
                return Err(Fault::Requested(
                    [a, b].into_iter().fold(self.text(message).trim_end().into(), fill),
                )
                .into());
            }

            SetPrecision { words } => {
                let words = self.int(words);
                let precision = usize::try_from(words).ok().and_then(Precision::words);
                self.precision = precision.ok_or(Fault::Precision(words))?;
            }
            SetDouble { .. } => self.precision = Precision::Double,
            GetPrecision { d } => match self.precision {
                Precision::Double => self.set(d, 0),
                Precision::Words(length) => self.set(d, length.get() as i64),
            },
            SetRounding { mode } => self.rounding = mode,
            RestoreRounding { mode } => {
                let number = self.register(mode);
                let mode = Rounding::ALL.into_iter().find(|&mode| mode as i64 == number);
                self.rounding = mode.ok_or(Fault::Rounding(number))?;
            }
            GetRounding { d } => self.set(d, self.rounding as i64),

            PrintText { text } => {
                unit.is_idle()?;
                self.print(Printed::Text(self.text(text).into()), self.pc).map_err(Hitch::Ended)?;
            }
            Print { a } => {
                unit.is_idle()?;
                self.print(Printed::Integer(self.register(a)), self.pc).map_err(Hitch::Ended)?;
            }
            Read { d } => {
                unit.is_idle()?;
                let value = self.read_integer()?;
                self.set(d, value);
            }
            More { d } => {
                unit.is_idle()?;
                let more = self.more()?;
                self.set(d, more.into());
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn compute(&mut self, d: XReg, a: XReg, b: Int, operation: impl FnOnce(i64, i64) -> i64) {
        self.set(d, operation(self.register(a), self.int(b)));
    }

    #[inline(always)]
    fn multiply(
        &mut self,
        d: XReg,
        a: XReg,
        b: Int,
        half: impl FnOnce(i64, i64) -> i64,
    ) -> Result<(), Hitch> {
        if self.now < self.multiplier_free {
            return Err(Hitch::Stall(Stall::IntegerResult));
        }
        self.multiplier_free = self.now + self.parameters.multiply_interval;
        self.compute_in(self.parameters.multiply, d, a, b, half);
        Ok(())
    }

    #[inline(always)]
    fn compute_in(&mut self, cycles: u32, d: XReg, a: XReg, b: Int, operation: impl FnOnce(i64, i64) -> i64) {
        self.compute(d, a, b, operation);
        self.scoreboard.reserve(d, self.now + cycles, Stall::IntegerResult);
    }
}
