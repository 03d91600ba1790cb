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
use crate::units::long_accumulator::Segment;
use crate::units::register_file::HeaderAddress;

/// No step of the sequencer's has so many cycles.
const LONGEST_STEP: u32 = 1 << 16;

/// What a step can take for granted. It changes no cycle: it is a constant where the step is inlined, and so leaves out
/// tests whose answer is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pace {
    /// Nothing.
    Any,
    /// The machine has the paper's multiplier, short product, accumulator and bus; and no operand is spilled.
    Plain,
    /// Besides, the host is stalled until the instruction ends, and the limit is far off. So only a probe can
    /// come between two ticks, and unless one does the compiler keeps the latches in registers.
    Coasting,
}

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
    /// Whether the machine is one for [`Pace::Plain`].
    pub is_plain: bool,
    is_narrow: bool,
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
        let is_narrow = machine.parameters.multiplier_bits < u64::BITS;
        let is_slow = multiplier + bus > 0 || is_narrow;
        Self {
            datapath: Datapath::new(machine.parameters),
            host,
            probe,
            pc: 0,
            issuing: false,
            uses_memory: false,
            host_did: Tick::default(),
            parked_until: Cycle(0),
            is_plain: !is_slow
                && machine.parameters.short_product
                && machine.parameters.flagged_segments() == Segment::COUNT as u32,
            is_narrow,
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
        (self.pc, self.issuing, self.uses_memory) = (pc, true, uses_memory);
        self.parked_until = Cycle(0);
        self.host.begin_cycle(pc)
    }

    /// Whether a plain step that begins now can [coast](Pace::Coasting).
    #[inline(always)]
    pub fn is_coasting(&self) -> bool {
        self.host.now() + LONGEST_STEP < self.parked_until
    }

    /// One cycle of the instruction in the sequencer. Unoptimised, a copy at each call would only be long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tick(&mut self, pace: Pace, control: ControlWord) -> Step {
        debug_assert!(pace != Pace::Coasting || self.host.now() < self.parked_until);
        if pace != Pace::Coasting
            && self.host.now() >= self.parked_until
            && let Err(ended) = self.open_cycle(control.finish, control.bus.is_some())
        {
            if let Some((at, _)) = control.header_write {
                self.unwritten = Some(at);
            }
            return Err(ended);
        }
        self.complete_cycle(&ControlWord {
            pass: pace == Pace::Any && control.start && self.is_narrow,
            ..control
        })
    }

    #[inline(always)]
    fn complete_cycle(&mut self, control: &ControlWord) -> Step {
        self.datapath.tick(control, &mut self.host.memory, &mut self.probe);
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
        match self.extra {
            Some(_) => self.hold(finish, on_bus),
            // The issue has no hazard to find, and is short when it is compiled apart.
            None if self.issuing => self.step_host(on_bus),
            None => self.step_or_park(on_bus),
        }
    }

    #[inline(never)]
    fn step_or_park(&mut self, on_bus: bool) -> Step {
        self.step_host_as(Some(Stall::UnitBusy), on_bus)?;
        if let Some(Stall::UnitBusy | Stall::UnitResult | Stall::MemoryOrder | Stall::Drain) =
            self.host_did.stall
        {
            self.parked_until = self.host.horizon();
        }
        Ok(())
    }

    #[inline(always)]
    fn step_host(&mut self, on_bus: bool) -> Step {
        let refusal = (!std::mem::take(&mut self.issuing)).then_some(Stall::UnitBusy);
        self.step_host_as(refusal, on_bus)
    }

    #[inline(always)]
    fn step_host_as(&mut self, refusal: Option<Stall>, on_bus: bool) -> Step {
        self.host.begin_cycle(self.pc)?;
        let unit = UnitState { pc: Some(self.pc), refusal, uses_memory: self.uses_memory, on_bus };
        let (tick, issued) = self.host.work(unit, &mut self.probe);
        self.host_did = tick;
        issued
    }

    /// Freezes the datapath until a slow unit is ready, so that no routine knows a latency. A narrow multiplier
    /// makes its passes meanwhile. A deeper one is still pipelined: only the first of a stream of products waits
    /// for its stages.
    #[inline(never)]
    fn hold(&mut self, finish: bool, on_bus: bool) -> Step {
        let extra = self.extra.expect("only a slow machine is held");
        let filling = finish && extra.streaming != self.host.now();
        while self.datapath.is_multiplying() {
            self.step_slow_host(false)?;
            self.complete_cycle(&ControlWord { pass: true, ..ControlWord::IDLE })?;
        }
        for _ in 0..(u32::from(filling) * extra.multiplier).max(u32::from(on_bus) * extra.bus) {
            self.step_slow_host(on_bus)?;
            self.host.close_cycle(self.host_did, &mut self.probe)?;
        }
        if finish {
            self.extra = Some(ExtraCycles { streaming: self.host.now() + 1, ..extra });
        }
        self.step_slow_host(on_bus)
    }

    #[inline(never)]
    fn step_slow_host(&mut self, on_bus: bool) -> Step {
        self.step_host(on_bus)
    }

    /// A register's value, for an observer. It has none if the run ended just short of its header's write: the
    /// sequencer has given it the new words, and the header still describes the old.
    pub fn inspect(&self, at: HeaderAddress) -> Option<Number> {
        self.datapath.inspect(at).filter(|_| self.unwritten != Some(at))
    }
}
