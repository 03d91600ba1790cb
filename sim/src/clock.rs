//! The coprocessor's one clock. Each tick works the datapath, steps the host and tells the probe.

use vpiac_isa::format::Number;

use crate::Cycle;
use crate::datapath::{ControlWord, Datapath, Status};
use crate::host::{Host, UnitState};
use crate::machine::Machine;
use crate::probe::{Probe, Stall};
use crate::run::Step;
use crate::units::register_file::HeaderAddress;

pub(crate) struct Clock<'a, P> {
    datapath: Datapath,
    pub host: Host<'a>,
    pub probe: P,
    /// The instruction in the sequencer.
    pc: u32,
    issuing: bool,
    uses_memory: bool,
    /// Set when the host is stalled until that instruction ends, so that it need not be asked again.
    parked: Option<Stall>,
    /// Cycles that the multiplier and the bus take beyond those of the paper's machine.
    extra: Option<ExtraCycles>,
}

#[derive(Clone, Copy)]
struct ExtraCycles {
    multiplier: u32,
    bus: u32,
    /// The cycle in which a product would finish that followed the last one through the pipeline.
    streaming: Cycle,
}

impl<'a, P: Probe> Clock<'a, P> {
    pub fn new(machine: &Machine, host: Host<'a>, probe: P) -> Self {
        let extra = ExtraCycles {
            multiplier: machine.multiplier_stages() - 2,
            bus: machine.host.bus - 1,
            streaming: Cycle::NEVER,
        };
        let extra = (extra.multiplier + extra.bus > 0).then_some(extra);
        Self {
            datapath: Datapath::new(),
            host,
            probe,
            pc: 0,
            issuing: false,
            uses_memory: false,
            parked: None,
            extra,
        }
    }

    #[inline(always)]
    pub fn status(&self) -> Status {
        self.datapath.status()
    }

    /// The instruction in the sequencer.
    #[inline(always)]
    pub fn pc(&self) -> u32 {
        self.pc
    }

    /// Takes the host's offer: the next tick is the issue cycle of instruction `pc`.
    #[inline]
    pub fn accept(&mut self, pc: u32, uses_memory: bool) {
        (self.pc, self.issuing, self.uses_memory, self.parked) = (pc, true, uses_memory, None);
    }

    /// One cycle of the instruction in the sequencer.
    #[inline(always)]
    pub fn tick(&mut self, control: ControlWord) -> Step {
        if self.extra.is_some() && (control.finish || control.bus.is_some()) {
            self.hold(control.finish, control.bus.is_some())?;
        }
        self.host.begin_cycle(self.pc)?;
        self.datapath.tick(&control, &mut self.host.memory, &mut self.probe);
        match self.parked {
            Some(cause) => self.host.wait(cause, self.pc, &mut self.probe),
            None => self.step_host(control.bus.is_some()),
        }
    }

    /// One cycle with no instruction in the sequencer.
    #[inline]
    pub fn tick_idle(&mut self) -> Step {
        self.host.begin_cycle(self.host.pc())?;
        let unit = UnitState { pc: None, refusal: Some(Stall::UnitBusy), uses_memory: false, on_bus: false };
        self.host.step(unit, &mut self.probe).map(drop)
    }

    #[inline(never)]
    fn step_host(&mut self, on_bus: bool) -> Step {
        let refusal = (!std::mem::take(&mut self.issuing)).then_some(Stall::UnitBusy);
        let unit = UnitState { pc: Some(self.pc), refusal, uses_memory: self.uses_memory, on_bus };
        let stall = self.host.step(unit, &mut self.probe)?;
        self.parked = stall.filter(|cause| {
            matches!(cause, Stall::UnitBusy | Stall::UnitResult | Stall::MemoryOrder | Stall::Drain)
        });
        Ok(())
    }

    /// Freezes the datapath until a slow unit is ready, so that no routine knows a latency. A deeper
    /// multiplier is still pipelined: only the first of a stream of products waits for it.
    #[cold]
    fn hold(&mut self, finish: bool, on_bus: bool) -> Step {
        let Some(mut extra) = self.extra else { return Ok(()) };
        let filling = finish && extra.streaming != self.host.now();
        let cycles = (u32::from(filling) * extra.multiplier).max(u32::from(on_bus) * extra.bus);
        for _ in 0..cycles {
            self.host.begin_cycle(self.pc)?;
            self.step_host(on_bus)?;
        }
        if finish {
            extra.streaming = self.host.now() + 1;
            self.extra = Some(extra);
        }
        Ok(())
    }

    /// A register's value, for an observer between instructions.
    pub fn inspect(&self, at: HeaderAddress) -> Option<Number> {
        self.datapath.inspect(at)
    }
}
