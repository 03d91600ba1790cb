//! The coprocessor's one clock. Each tick steps the host, works the datapath and tells the probe.

mod snapshot;

pub(crate) use snapshot::ClockState;
use vpiac_isa::format::Number;

use crate::Cycle;
use crate::datapath::{ControlWord, Datapath, Status};
use crate::host::{Host, UnitState};
use crate::machine::Machine;
use crate::probe::{Probe, Stall, Tick};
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
    /// What the host did when it was last stepped.
    host_did: Tick,
    /// It would do the same in every cycle before this one, being stalled until the instruction ends.
    parked_until: Cycle,
    /// The header that was to be written in a cycle that the run ended before.
    unwritten: Option<HeaderAddress>,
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
        let (multiplier, bus) = (machine.multiplier_stages() - 2, machine.host.bus - 1);
        let is_slow = multiplier + bus > 0 || machine.parameters.multiplier_bits < u64::BITS;
        Self {
            datapath: Datapath::new(machine.parameters),
            host,
            probe,
            pc: 0,
            issuing: false,
            uses_memory: false,
            host_did: Tick::default(),
            parked_until: Cycle(0),
            unwritten: None,
            extra: is_slow.then_some(ExtraCycles { multiplier, bus, streaming: Cycle::NEVER }),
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

    /// Takes the host's offer: the next tick is the issue cycle of instruction `pc`. If the limit allows no such
    /// cycle the run ends here, before a routine can prepare for it.
    #[inline]
    pub fn accept(&mut self, pc: u32, uses_memory: bool) -> Step {
        (self.pc, self.issuing, self.uses_memory, self.parked_until) = (pc, true, uses_memory, Cycle(0));
        self.host.begin_cycle(pc)
    }

    /// One cycle of the instruction in the sequencer.
    #[inline(always)]
    pub fn tick(&mut self, control: ControlWord) -> Step {
        if self.host.now() >= self.parked_until {
            self.open_cycle(control.finish, control.bus.is_some()).inspect_err(|_| {
                if let Some((at, _)) = control.header_write {
                    self.unwritten = Some(at);
                }
            })?;
        }
        self.datapath.tick(&control, &mut self.host.memory, &mut self.probe);
        self.host.close_cycle(self.host_did, &mut self.probe)
    }

    /// One cycle with no instruction in the sequencer.
    #[inline]
    pub fn tick_idle(&mut self) -> Step {
        self.host.begin_cycle(self.host.pc())?;
        self.host.step(UnitState::IDLE, &mut self.probe)
    }

    #[cold]
    #[inline(never)]
    fn open_cycle(&mut self, finish: bool, on_bus: bool) -> Step {
        if let Some(extra) = self.extra {
            return self.hold(extra, finish, on_bus);
        }
        self.step_host(on_bus)?;
        if let Some(Stall::UnitBusy | Stall::UnitResult | Stall::MemoryOrder | Stall::Drain) =
            self.host_did.stall
        {
            self.parked_until = self.host.limit();
        }
        Ok(())
    }

    #[inline(always)]
    fn step_host(&mut self, on_bus: bool) -> Step {
        self.host.begin_cycle(self.pc)?;
        let refusal = (!std::mem::take(&mut self.issuing)).then_some(Stall::UnitBusy);
        let unit = UnitState { pc: Some(self.pc), refusal, uses_memory: self.uses_memory, on_bus };
        let (tick, issued) = self.host.work(unit, &mut self.probe);
        self.host_did = tick;
        issued
    }

    /// Freezes the datapath until a slow unit is ready, so that no routine knows a latency. A narrow multiplier
    /// makes its passes meanwhile. A deeper one is still pipelined: only the first of a stream of products waits
    /// for its stages.
    #[inline(never)]
    fn hold(&mut self, extra: ExtraCycles, finish: bool, on_bus: bool) -> Step {
        let filling = finish && extra.streaming != self.host.now();
        while self.datapath.is_multiplying() {
            self.step_host(false)?;
            let pass = ControlWord { pass: true, ..ControlWord::IDLE };
            self.datapath.tick(&pass, &mut self.host.memory, &mut self.probe);
            self.host.close_cycle(self.host_did, &mut self.probe)?;
        }
        for _ in 0..(u32::from(filling) * extra.multiplier).max(u32::from(on_bus) * extra.bus) {
            self.step_host(on_bus)?;
            self.host.close_cycle(self.host_did, &mut self.probe)?;
        }
        if finish {
            self.extra = Some(ExtraCycles { streaming: self.host.now() + 1, ..extra });
        }
        self.step_host(on_bus)
    }

    /// A register's value, for an observer. It has none if the run ended just short of its header's write: the
    /// sequencer has given it the new words, and the header still describes the old.
    pub fn inspect(&self, at: HeaderAddress) -> Option<Number> {
        self.datapath.inspect(at).filter(|_| self.unwritten != Some(at))
    }
}
