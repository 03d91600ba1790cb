//! A run on the coprocessor that can stand at any cycle, and go back.
//!
//! A routine of the sequencer cannot be resumed in its middle. So a [`Timeline`] saves the machine between
//! instructions, and reaches a cycle by running to it from an earlier such moment, with that cycle as the limit.
//!
//! ```
//! use vpiac_isa::instruction::XReg;
//! use vpiac_sim::replay::{Rig, Timeline};
//! use vpiac_sim::{Cycle, Settings, Transcript, machine::Machine};
//!
//! let program = vpiac_isa::assemble_alone("count.vasm", "read x1 \n add x1, x1, 1 \n print x1")?;
//! let mut console = Transcript::new("41");
//! let mut rig = Rig::new(&mut console, Default::default());
//! let mut timeline = Timeline::new(&Machine::coprocessor(), &program, Settings::default(), &mut rig)?;
//!
//! for (cycle, x1) in [(3, 42), (1, 41), (0, 0), (3, 42)] {
//!     timeline.seek(Cycle(cycle));
//!     assert_eq!(timeline.integer(XReg::new(1).unwrap()), x1);
//! }
//! assert_eq!(console.output(), "42");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calls;
mod history;
mod inspect;
mod rig;
mod scan;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use calls::{Call, Calls};
use history::{Checkpoint, Moment};
pub(crate) use inspect::Observer;
use rig::Record;
pub use rig::Rig;
pub use scan::{Arrival, Halt};
use vpiac_isa::program::Program;

pub use crate::datapath::{Hardware, Latch};
use crate::host::Host;
use crate::machine::{Machine, Parameters};
use crate::probe::{Event, Probe, Tick};
use crate::{Coprocessor, Cycle, End, LoadError, Outcome, Settings};

/// A run that stands between two cycles, or at its end.
pub struct Timeline<'a> {
    machine: Coprocessor<'a, &'a mut dyn Probe>,
    record: Rc<RefCell<Record>>,
    interrupt: Arc<AtomicBool>,
    limit: Cycle,
    parameters: Parameters,
    /// The first is at cycle 0.
    checkpoints: Vec<Checkpoint>,
    /// Before the last step, if that was an instruction of the unit's.
    start: Option<Moment>,
    /// Whether we have ended the machine's run inside that instruction. It must go back before it can go on.
    is_cut: bool,
}

impl<'a> Timeline<'a> {
    /// Loads a program, and stands at cycle 0.
    pub fn new(
        machine: &Machine,
        program: &'a Program,
        settings: Settings,
        Rig { recorder, tape }: &'a mut Rig<'_>,
    ) -> Result<Self, LoadError> {
        let (record, interrupt, parameters) =
            (recorder.record.clone(), recorder.interrupt.clone(), machine.parameters);
        let machine = Coprocessor::new(machine, program, settings, tape, recorder as &mut dyn Probe)?;
        let mirror = machine.sequencer.clock.host.memory.copy(program)?;
        record.replace(Record { mirror, ..Record::default() });
        let (limit, checkpoints) = (settings.max_cycles, Vec::new());
        let mut timeline =
            Self { machine, record, interrupt, limit, parameters, checkpoints, start: None, is_cut: false };
        timeline.keep_history();
        Ok(timeline)
    }

    fn host(&self) -> &Host<'a> {
        &self.machine.sequencer.clock.host
    }

    /// The cycles that have passed.
    pub fn now(&self) -> Cycle {
        self.host().now()
    }

    /// How the run has ended, if it stands at its end.
    pub fn outcome(&self) -> Option<Outcome> {
        if self.is_cut { None } else { self.host().outcome() }
    }

    /// The moment before the unit's instruction, if the run has ended inside it.
    fn failed(&self) -> Option<&Moment> {
        self.start.as_ref().filter(|_| self.outcome().is_some_and(|it| !matches!(it.end, End::Exit(_))))
    }

    /// The next instruction to issue; or the one that has ended the run.
    pub fn pc(&self) -> u32 {
        self.failed().map_or(self.host().pc(), |start| start.pc)
    }

    /// The calls that it is inside.
    pub fn calls(&self) -> Calls {
        self.failed()
            .map_or_else(|| self.record.borrow().progress.calls.clone(), |start| start.progress.calls.clone())
    }

    /// The instruction that the unit has begun and not finished, and the cycle that issued it.
    pub fn in_flight(&self) -> Option<(u32, Cycle)> {
        self.start.as_ref().filter(|_| self.is_cut).or(self.failed()).map(|start| (start.pc, start.cycle))
    }

    /// Goes to a cycle, or to the end if that comes first. No interrupt stops it.
    pub fn seek(&mut self, cycle: Cycle) {
        let is_past = cycle < self.now() || cycle == self.now() && self.outcome().is_some();
        if is_past || self.is_cut && cycle > self.now() {
            self.retreat(cycle);
        }
        while self.now() < cycle && self.host().outcome().is_none() {
            self.step(cycle, false);
        }
    }

    /// What happened in the cycle before this point, if there was one.
    pub fn last_cycle(&mut self) -> Option<(Tick, Vec<Event>)> {
        let until = if self.outcome().is_some() { Cycle::NEVER } else { self.now() };
        self.retreat(Cycle(self.now().0.checked_sub(1)?));
        self.record.borrow_mut().events = Some(Vec::new());
        self.seek(until);
        let mut record = self.record.borrow_mut();
        record.events = None;
        record.last_cycle.take()
    }

    fn prepare(&mut self, limit: Cycle, is_breakable: bool) {
        self.machine.sequencer.clock.host.set_limit(limit);
        let mut record = self.record.borrow_mut();
        (record.began, record.is_breakable, record.is_broken) = (self.now(), is_breakable, false);
        record.forget_overlaps();
    }

    /// Runs until the unit is next idle, but not past `until`, which is a later cycle.
    fn step(&mut self, until: Cycle, is_breakable: bool) {
        self.keep_history();
        self.start = self.host().offer().map(|_| self.moment());
        self.prepare(until.min(self.limit), is_breakable);
        self.is_cut = match self.machine.step().map(|outcome| outcome.end) {
            Some(End::CycleLimit { .. }) => self.now() == until,
            Some(End::Stopped) => self.record.borrow().is_broken,
            _ => false,
        };
    }
}
