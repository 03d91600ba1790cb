//! The host of both machines: an in-order integer core that issues one instruction a cycle.
//!
//! It goes on with integer work while its arithmetic unit is busy, but running ahead never shows: its loads
//! and stores wait for an instruction that uses memory, and its input, output, traps and exit wait for any.

mod console;
mod execute;
mod links;
mod memory;
mod operands;
mod scoreboard;
mod services;
mod snapshot;
mod well_formed;

use std::cell::Cell;
use std::ops::ControlFlow;

pub use console::{Console, Printed, Refusal, Transcript};
pub(crate) use links::Links;
pub(crate) use memory::{Memory, MemoryAddress, Stream};
pub(crate) use operands::{PROGRAM_WINDOW, SPILL_BASES, Terms};
use scoreboard::Scoreboard;
use services::Literals;
pub(crate) use snapshot::HostState;
use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{Instruction, Int, UnitOp, XReg};
use vpiac_isa::program::Program;

use crate::machine::{Design, HostParameters, Machine};
use crate::probe::{Probe, Stall, Tick};
use crate::run::{End, Fault, LoadError, Outcome, Settings, Step};
use crate::{Cycle, Token};

/// Cycles from one [pulse](Console::pulse) to the next, and how long a pulse may wait for a stall to end.
const PULSE: u32 = 1 << 14;
const PATIENCE: u32 = 1 << 20;

/// An instruction that the host offers to the arithmetic unit, with the settings that it runs under.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Issue<'a> {
    pub pc: u32,
    pub op: &'a UnitOp,
    pub precision: Precision,
    pub rounding: Rounding,
}

/// What the arithmetic unit tells the host about the current cycle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnitState {
    /// The oldest instruction in flight, counting one that is issued now.
    pub pc: Option<u32>,
    /// `None` if the unit takes the host's [offer](Host::offer) in this cycle; else what an offer waits for.
    pub refusal: Option<Stall>,
    /// Whether an instruction in flight reads or writes the program's memory.
    pub uses_memory: bool,
    /// Whether a word of the unit's is on the bus.
    pub on_bus: bool,
}

impl UnitState {
    /// A unit that has no instruction, and takes none.
    pub const IDLE: Self =
        Self { pc: None, refusal: Some(Stall::UnitBusy), uses_memory: false, on_bus: false };
}

/// Proof that the host has been told why the run [ends](Host::stop). It has no size, so a [`Step`] is as cheap as its value.
#[derive(Debug)]
pub(crate) struct Ended(());

pub(crate) struct Host<'a> {
    pub program: &'a Program,
    pub memory: Memory,
    pub parameters: HostParameters,
    /// For a program that was derived from another.
    links: Option<&'a Links>,
    /// From this register on, a base points into the spill area.
    spill_bases: XReg,
    console: &'a mut dyn Console,
    /// The value that `more` has seen and no `read` has taken.
    lookahead: Option<Token>,
    literals: Literals,

    now: Cycle,
    /// The first cycle that the run may not have.
    limit: Cycle,
    /// When the limit is next looked at, and the console is given a pulse; and the latest that this may be put off to.
    alarm: Cycle,
    horizon: Cycle,
    instructions: u64,
    ending: Cell<Option<End>>,
    ended: Option<Outcome>,
    pc: u32,
    /// When the instruction at `pc` arrives.
    fetched: Cycle,
    x: [i64; XReg::PHYSICAL],
    scoreboard: Scoreboard,
    /// When the multiplier can start again.
    multiplier_free: Cycle,
    precision: Precision,
    rounding: Rounding,
}

impl<'a> Host<'a> {
    /// Loads a program beside an arithmetic unit of this `design`, which must be the machine's.
    pub fn new(
        design: Design,
        machine: &Machine,
        program: &'a Program,
        settings: Settings,
        console: &'a mut dyn Console,
    ) -> Result<Self, LoadError> {
        if machine.design != design {
            return Err(LoadError::Design(machine.name.clone()));
        }
        program.validate().map_err(|error| LoadError::Program(error.to_string()))?;
        let mut x = [0; XReg::PHYSICAL];
        x[XReg::SP.index()] = machine.host.memory_words as i64;
        x[XReg::RA.index()] = -1;
        Ok(Self {
            program,
            memory: Memory::new(machine.host.memory_words, program, settings.precision)?,
            parameters: machine.host,
            links: None,
            spill_bases: XReg::reserved(SPILL_BASES),
            console,
            lookahead: None,
            literals: Literals::new(program),
            now: Cycle(0),
            limit: settings.max_cycles,
            alarm: Cycle(0),
            horizon: Cycle(0),
            instructions: 0,
            ending: Cell::new(None),
            ended: None,
            pc: 0,
            fetched: Cycle(0),
            x,
            scoreboard: Scoreboard::new(program),
            multiplier_free: Cycle(0),
            precision: settings.precision,
            rounding: Rounding::Nearest,
        })
    }

    /// The current cycle.
    #[inline(always)]
    pub fn now(&self) -> Cycle {
        self.now
    }

    /// The next instruction to issue.
    #[inline(always)]
    pub fn pc(&self) -> u32 {
        self.pc
    }

    /// The first cycle that must be [begun](Self::begin_cycle), however long the host is stalled.
    #[inline(always)]
    pub fn horizon(&self) -> Cycle {
        self.horizon
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// Whether the program has run off its end. The run is over once the unit is idle too.
    #[inline]
    pub fn finished(&self) -> bool {
        self.pc as usize == self.program.code.len()
    }

    /// How the run ended, if it has.
    pub fn outcome(&self) -> Option<Outcome> {
        self.ended.clone()
    }

    /// Ends the run, once whatever is under way has passed this on.
    #[cold]
    pub fn stop(&self, end: End) -> Ended {
        self.ending.set(Some(end));
        Ended(())
    }

    /// Ends the run with a fault of instruction `pc`.
    #[cold]
    pub fn trap(&self, pc: u32, fault: Fault) -> Ended {
        self.stop(End::Trap { pc, fault })
    }

    /// Why the run has [stopped](Self::stop).
    pub fn cause(&self, _: Ended) -> End {
        self.ending.take().expect("only `stop` gives the proof")
    }

    /// Records the end of the run. One that nothing has ended has run off the end of the program.
    pub fn end(&mut self, run: Step) -> Outcome {
        let end = run.map_or_else(|ended| self.cause(ended), |()| End::Exit(0));
        self.ended.insert(Outcome { end, cycles: self.now, instructions: self.instructions }).clone()
    }

    /// The unit's instruction that is ready to issue in the current cycle.
    #[inline(always)]
    pub fn offer(&self) -> Option<Issue<'a>> {
        let &Instruction::Unit { ref op, double } = self.program.code.get(self.pc as usize)? else {
            return None;
        };
        self.hazard().is_none().then_some(self.issue_of(op, double))
    }

    /// An instruction of the unit's, here and under the current settings.
    #[inline(always)]
    pub fn issue_of<'o>(&self, op: &'o UnitOp, double: bool) -> Issue<'o> {
        let precision = if double { Precision::Double } else { self.precision };
        Issue { pc: self.pc, op, precision, rounding: self.rounding }
    }

    /// Opens a cycle, unless the run has had its last. `pc` is the instruction to blame.
    #[inline(always)]
    pub fn begin_cycle(&mut self, pc: u32) -> Step {
        if self.now >= self.alarm { self.wake(pc) } else { Ok(()) }
    }

    /// One comparison in each cycle serves both the limit and the pulse.
    #[cold]
    #[inline(never)]
    fn wake(&mut self, pc: u32) -> Step {
        if self.now >= self.limit {
            return Err(self.stop(End::CycleLimit { pc }));
        }
        [self.alarm, self.horizon] = [PULSE, PATIENCE].map(|cycles| self.limit.min(self.now + cycles));
        let flow = self.console.pulse(self.now);
        self.obey(flow)
    }

    /// The host's part of a cycle, which closes it.
    #[inline]
    pub fn step(&mut self, unit: UnitState, probe: &mut impl Probe) -> Step {
        let (tick, issued) = self.work(unit, probe);
        let flow = self.count_cycle(tick, probe);
        issued.and_then(|()| self.obey(flow))
    }

    /// The host's part of a cycle, which stays open. The cycle counts even if it ends the run.
    #[inline(always)]
    pub fn work(&mut self, unit: UnitState, probe: &mut impl Probe) -> (Tick, Step) {
        let host_pc = self.pc;
        let issued = self.issue(unit);
        let stall = *issued.as_ref().unwrap_or(&None);
        self.instructions += u64::from(stall.is_none());
        let tick = Tick { cycle: self.now, host_pc, stall, unit_pc: unit.pc };
        probe.stretch(tick);
        if probe.follows_host()
            && let Ok(None) = issued
            && let Some(effect) = self.effect(host_pc)
        {
            probe.host(effect);
        }
        (tick, issued.map(drop))
    }

    /// Closes a cycle in which the host did as in `tick`.
    #[inline(always)]
    pub fn close_cycle(&mut self, tick: Tick, probe: &mut impl Probe) -> Step {
        let flow = self.count_cycle(tick, probe);
        self.obey(flow)
    }

    #[inline(always)]
    fn count_cycle(&mut self, tick: Tick, probe: &mut impl Probe) -> ControlFlow<()> {
        let cycle = self.now;
        self.now += 1;
        probe.tick(Tick { cycle, ..tick })
    }

    #[inline(always)]
    fn obey(&self, observer: ControlFlow<()>) -> Step {
        if observer.is_break() { Err(self.stop(End::Stopped)) } else { Ok(()) }
    }

    /// What keeps the instruction at `pc` from being looked at.
    #[inline]
    fn hazard(&self) -> Option<Stall> {
        if self.now < self.fetched { Some(Stall::Branch) } else { self.scoreboard.hazard(self.pc, self.now) }
    }

    #[inline(always)]
    fn issue(&mut self, unit: UnitState) -> Step<Option<Stall>> {
        if unit.refusal.is_none() {
            self.pc += 1;
            return Ok(None);
        }
        if let Some(cause) = self.hazard() {
            return Ok(Some(cause));
        }
        match self.program.code.get(self.pc as usize) {
            None => Ok(Some(Stall::Drain)),
            Some(Instruction::Host(op)) => self.execute(op, unit),
            Some(Instruction::Unit { .. }) => Ok(unit.refusal),
        }
    }

    #[inline]
    pub fn register(&self, register: XReg) -> i64 {
        self.x[register.index() % XReg::PHYSICAL]
    }

    #[inline]
    pub fn int(&self, int: Int) -> i64 {
        match int {
            Int::Register(register) => self.register(register),
            Int::Constant(value) => value,
        }
    }

    #[inline]
    fn set(&mut self, register: XReg, value: i64) {
        self.x[register.index() % XReg::PHYSICAL] = value;
        self.x[XReg::ZERO.index()] = 0;
    }

    /// Marks a register as the destination of the instruction that the unit is taking.
    #[inline]
    pub fn claim(&mut self, register: XReg) {
        self.scoreboard.reserve(register, Cycle::NEVER, Stall::UnitResult);
    }

    /// Takes the unit's result for a register, for use from the current cycle on.
    #[inline]
    pub fn deliver(&mut self, register: XReg, value: i64) {
        self.set(register, value);
        self.scoreboard.release(register);
    }
}
