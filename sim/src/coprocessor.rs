//! A program running on the coprocessor and its host.

use vpiac_isa::format::{Flags, Interval, Number, Precision};
use vpiac_isa::instruction::{FReg, Operand, VReg, XReg};
use vpiac_isa::program::Program;

use crate::clock::Clock;
use crate::host::{Console, Host};
use crate::machine::{Design, Machine};
use crate::probe::Probe;
use crate::run::{LoadError, Outcome, Registers, Settings, Step};
use crate::sequencer::Sequencer;
use crate::units::register_file::HeaderAddress;

/// The coprocessor and its host, with a program loaded. See the [crate's example](crate).
pub struct Coprocessor<'a, P = ()> {
    pub(crate) sequencer: Sequencer<'a, P>,
}

impl<'a, P: Probe> Coprocessor<'a, P> {
    /// Loads a program. Every register starts as zero, but for `sp` and `ra`.
    pub fn new(
        machine: &Machine,
        program: &'a Program,
        settings: Settings,
        console: &'a mut dyn Console,
        probe: P,
    ) -> Result<Self, LoadError> {
        let host = Host::new(Design::Coprocessor, machine, program, settings, console)?;
        check_registers(program, machine.parameters.headers as usize)?;
        Ok(Self { sequencer: Sequencer::new(Clock::new(machine, host, probe), machine.parameters) })
    }

    /// Runs the program to its end. A run that has ended stays so.
    pub fn run(&mut self) -> Outcome {
        self.sequencer.clock.host.outcome().unwrap_or_else(|| {
            let run = self.run_to(None);
            self.sequencer.clock.host.end(run)
        })
    }

    /// Runs until the unit is idle, and the host is at `pc` or at the end.
    pub(crate) fn run_to(&mut self, pc: Option<u32>) -> Step {
        while !self.sequencer.clock.host.finished() && Some(self.sequencer.clock.host.pc()) != pc {
            self.advance()?;
        }
        Ok(())
    }

    /// Runs until the unit is next idle: through one of its instructions, or for one cycle of the host alone.
    /// Every register can then be inspected. Gives the outcome once the run has ended.
    pub fn step(&mut self) -> Option<Outcome> {
        if self.sequencer.clock.host.outcome().is_none() {
            let run = if self.sequencer.clock.host.finished() { Ok(()) } else { self.advance() };
            if run.is_err() || self.sequencer.clock.host.finished() {
                self.sequencer.clock.host.end(run);
            }
        }
        self.sequencer.clock.host.outcome()
    }

    #[inline(always)]
    fn advance(&mut self) -> Step {
        match self.sequencer.clock.host.offer() {
            Some(issue) => self.sequencer.execute(issue),
            None => self.sequencer.clock.tick_idle(),
        }
    }

    /// The probe, with what it has gathered.
    pub fn into_probe(self) -> P {
        self.sequencer.clock.probe
    }

    /// The probe, between [steps](Self::step).
    pub fn probe(&mut self) -> &mut P {
        &mut self.sequencer.clock.probe
    }

    /// All the registers at once.
    pub fn registers(&self) -> Registers {
        Registers::read(|x| self.integer(x), |f| self.number(f), |v| self.interval(v), self.flags())
    }

    /// An integer register.
    pub fn integer(&self, register: XReg) -> i64 {
        self.sequencer.clock.host.register(register)
    }

    /// A number register. `None` if the run ended inside an instruction that had its words spilled.
    pub fn number(&self, register: FReg) -> Option<Number> {
        self.sequencer.inspect(register.into())
    }

    /// An interval register. `None` as for [`number`](Self::number), or if just one bound had been written.
    pub fn interval(&self, register: VReg) -> Option<Interval> {
        let [lo, hi] = HeaderAddress::of_bounds(register);
        let half_written = self.sequencer.has_written(lo) && !self.sequencer.has_written(hi);
        Some(Interval { lo: self.sequencer.inspect(lo)?, hi: self.sequencer.inspect(hi)? })
            .filter(|_| !half_written)
    }

    /// The sticky flags.
    pub fn flags(&self) -> Flags {
        self.sequencer.flags
    }

    /// The current precision.
    pub fn precision(&self) -> Precision {
        self.sequencer.clock.host.precision()
    }
}

/// Refuses a program that names a register for which the machine has no header.
fn check_registers(program: &Program, headers: usize) -> Result<(), LoadError> {
    let (numbers, intervals) = (headers / 2, headers / 4);
    let number = |f: FReg| (f.index() >= numbers).then(|| f.to_string());
    let interval = |v: VReg| (v.index() >= intervals).then(|| v.to_string());
    for (pc, instruction) in program.code.iter().enumerate().filter(|_| headers < HeaderAddress::COUNT) {
        let lacking = instruction.operands().into_iter().find_map(|operand| match operand {
            Operand::FReg(f) => number(f),
            Operand::VReg(v) => interval(v),
            Operand::FPair(pair) => number(pair.re).or(number(pair.im)),
            Operand::VPair(pair) => interval(pair.re).or(interval(pair.im)),
            _ => None,
        });
        if let Some(register) = lacking {
            let place = program
                .location(pc)
                .map_or(format!("instruction {pc}"), |(file, line, _)| format!("{file}:{line}"));
            return Err(LoadError::Register { register, place, headers });
        }
    }
    Ok(())
}
