//! The IEEE double-precision processor of the paper's Table 2: a pipeline that issues in order and completes
//! out of order, beside the same host as the coprocessor's.
//!
//! [`units`] has its blocks, and [`routines`] says what each instruction does with them in each cycle.
//! [`schedule`] keeps instructions from meeting in a unit, and [`pipeline`] keeps their data in order.

mod decode;
mod issue;
mod pipeline;
mod routines;
mod schedule;
mod units;

use pipeline::Pipeline;
use routines::Datapath;
use vpiac_isa::format::{Flags, Interval, Number, Precision};
use vpiac_isa::instruction::{FReg, VReg, XReg};

use super::binary64::Binary64;
use super::convention::{LIBRARY_DATA, Value};
use super::software::Software;
use super::{Method, Translation};
use crate::host::{Console, Host};
use crate::machine::{Design, Machine};
use crate::probe::{Probe, Stall};
use crate::run::{LoadError, Outcome, Registers, Settings, Step};

/// The IEEE processor and its host, with a derived program loaded. See the [module's example](super).
///
/// Every `pc` that it reports indexes [`Translation::program`]. Registers go by the original program's names.
pub struct IeeeProcessor<'a, P = ()> {
    translation: &'a Translation,
    datapath: Datapath<'a, P>,
    pipeline: Pipeline,
    /// For a program that leaves the pipeline idle.
    software: Option<Software<'a>>,
}

impl<'a, P: Probe> IeeeProcessor<'a, P> {
    /// Loads a program. In doubles, the precision in `settings` is only what `getprec` first reads.
    pub fn new(
        machine: &Machine,
        translation: &'a Translation,
        settings: Settings,
        console: &'a mut dyn Console,
        probe: P,
    ) -> Result<Self, LoadError> {
        let mut host = Host::new(Design::Ieee, machine, translation.program(), settings, console)?;
        host.link(translation.links());
        let software = translation.emulated().map(|original| Software::new(translation.links(), original));
        let first = if software.is_some() { 0 } else { LIBRARY_DATA as u64 };
        for (offset, &word) in (first..).zip(translation.library_data()) {
            host.memory.write(host.memory.spill_area().plus(offset), word);
        }
        Ok(Self {
            translation,
            datapath: Datapath::new(host, probe),
            pipeline: Pipeline::new(machine),
            software,
        })
    }

    /// Runs the program to its end. A run that has ended stays so.
    pub fn run(&mut self) -> Outcome {
        self.datapath.host.outcome().unwrap_or_else(|| {
            let run = self.run_off_end();
            self.datapath.host.end(run)
        })
    }

    fn run_off_end(&mut self) -> Step {
        if let Some(software) = &mut self.software {
            return software.run(&mut self.datapath.host, &mut self.datapath.probe);
        }
        while !self.datapath.host.finished() || self.pipeline.oldest().is_some() {
            self.tick()?;
        }
        Ok(())
    }

    /// One cycle. Older instructions go first, so that a new one finds their results on the bypass.
    fn tick(&mut self) -> Step {
        self.datapath.host.begin_cycle(self.pipeline.oldest().unwrap_or(self.datapath.host.pc()))?;
        self.pipeline.work(&mut self.datapath)?;
        let refusal = match self.datapath.host.offer() {
            Some(offer) => self.consider(offer)?,
            None => Some(Stall::UnitBusy),
        };
        let unit = self.pipeline.write_back(refusal, &mut self.datapath);
        let Datapath { host, probe, .. } = &mut self.datapath;
        let stepped = host.step(unit, probe);
        self.pipeline.advance(host);
        stepped
    }

    /// The probe, with what it has gathered.
    pub fn probe(&mut self) -> &mut P {
        &mut self.datapath.probe
    }

    /// All the registers at once.
    pub fn registers(&self) -> Registers {
        Registers::read(|x| self.integer(x), |f| self.number(f), |v| self.interval(v), self.flags())
    }

    /// An integer register.
    pub fn integer(&self, register: XReg) -> i64 {
        self.datapath.host.register(register)
    }

    /// A number register. `None` if the run ended while it was being written or moved.
    pub fn number(&self, register: FReg) -> Option<Number> {
        match &self.software {
            Some(software) => software.number(&self.datapath.host, register),
            None => self.value(Value::Number(register)).map(Number::from),
        }
    }

    /// An interval register, in doubles with any zero bound as +0. `None` as for [`number`](Self::number).
    ///
    /// Under [`Method::Double`] both bounds are the one double that stands for it, even an infinite one.
    pub fn interval(&self, register: VReg) -> Option<Interval> {
        if let Some(software) = &self.software {
            return software.interval(&self.datapath.host, register);
        }
        let hi = self.value(Value::Upper(register))?;
        let lo = match self.translation.method() {
            Method::Double => hi,
            _ => -self.value(Value::NegatedLower(register))?,
        };
        let [lo, hi] = [lo, hi].map(|bound| if bound.is_zero() { Binary64::ZERO } else { bound }.into());
        Some(Interval { lo, hi })
    }

    /// The sticky flags.
    pub fn flags(&self) -> Flags {
        self.software.as_ref().map_or(self.datapath.flags, |software| software.flags(&self.datapath.host))
    }

    /// The precision of the results that it now gives.
    pub fn precision(&self) -> Precision {
        if self.software.is_some() { self.datapath.host.precision() } else { Precision::Double }
    }

    fn value(&self, value: Value) -> Option<Binary64> {
        let host = &self.datapath.host;
        let whereabouts = self.translation.whereabouts(host.pc());
        if whereabouts.unsettled >> value.index() & 1 == 1 {
            return None;
        }
        if let Some((register, _)) =
            FReg::all().zip(whereabouts.registers).find(|&(_, held)| held == Some(value))
        {
            return self.pipeline.inspect(register);
        }
        let word = host.memory.spill_area().plus(value.index() as u64);
        (!self.pipeline.is_storing(word)).then(|| Binary64(host.memory.read(word)))
    }
}
