//! One instruction on the coprocessor, with its operands already in place.
//!
//! ```
//! use vpiac_isa::format::{Precision, Rounding};
//! use vpiac_sim::{machine::Machine, single::Request};
//!
//! let request = Request::new("imul", Precision::Double, Rounding::Nearest, &["[1, 2]", "[-3, 4]"])?;
//! let response = request.run(&Machine::coprocessor(), ())?;
//! assert_eq!(response.answer.text(None), "[-6, 8]");
//! # Ok::<(), vpiac_sim::single::RequestError>(())
//! ```

mod answer;
mod request;

use std::cell::Cell;
use std::ops::ControlFlow;

pub use answer::Answer;
pub use request::Request;
use vpiac_isa::format::{Flags, Length, Precision};

use crate::machine::Machine;
use crate::probe::{Contents, Control, Event, Probe, Tick};
use crate::{Coprocessor, Cycle, End, Fault, LoadError, Settings, Transcript};

/// Why a request has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RequestError {
    /// The name is none of [`Request::names`].
    #[error("`{0}` is not an instruction that can run alone")]
    Name(String),
    /// The arguments do not suit the instruction.
    #[error("{0}")]
    Arguments(String),
    /// The machine cannot take it.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// The instruction trapped.
    #[error(transparent)]
    Trap(Fault),
    /// The probe or the cycle limit stopped it.
    #[error("the instruction was stopped before it ended")]
    Stopped,
}

/// What an instruction gave, and what that took.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Response {
    /// The result.
    pub answer: Answer,
    /// The flags that it raised.
    pub flags: Flags,
    /// From its issue to its last write.
    pub cycles: Cycle,
}

/// Hides the cycles that load the operands, and counts the rest from 0.
struct Gate<'a> {
    probe: &'a mut dyn Probe,
    cycles: &'a Cell<Option<Cycle>>,
}

impl Probe for Gate<'_> {
    fn event(&mut self, event: Event) {
        if self.cycles.get().is_some() {
            self.probe.event(event);
        }
    }

    fn control(&mut self, control: Control<'_>) {
        if self.cycles.get().is_some() {
            self.probe.control(control);
        }
    }

    fn worked(&mut self, control: Control<'_>, contents: Contents<'_>) {
        if self.cycles.get().is_some() {
            self.probe.worked(control, contents);
        }
    }

    fn stretch(&mut self, first: Tick) {
        if let Some(cycle) = self.cycles.get() {
            self.probe.stretch(Tick { cycle, ..first });
        }
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        let Some(cycle) = self.cycles.get() else { return ControlFlow::Continue(()) };
        self.cycles.set(Some(cycle + 1));
        self.probe.tick(Tick { cycle, ..tick })
    }
}

impl Request {
    /// Runs the instruction. The probe sees its cycles and no others.
    pub fn run(&self, machine: &Machine, mut probe: impl Probe) -> Result<Response, RequestError> {
        self.run_watched(machine, &mut probe)
    }

    /// Each type of probe would compile the whole sequencer again.
    fn run_watched(&self, machine: &Machine, probe: &mut dyn Probe) -> Result<Response, RequestError> {
        let failure = |end| match end {
            End::Trap { fault, .. } => RequestError::Trap(fault),
            _ => RequestError::Stopped,
        };
        // At 32 words the operands reach main memory as they are.
        let settings = Settings { precision: Precision::Words(Length::MAX), ..Settings::default() };
        let (program, mut console) = (self.program(), Transcript::default());
        let cycles = Cell::new(None);
        let gate: &mut dyn Probe = &mut Gate { probe, cycles: &cycles };
        let mut coprocessor = Coprocessor::new(machine, program, settings, &mut console, gate)?;
        coprocessor
            .run_to(Some(program.code.len() as u32 - 1))
            .map_err(|ended| failure(coprocessor.sequencer.clock.host.cause(ended)))?;
        cycles.set(Some(Cycle(0)));
        coprocessor.run_to(None).map_err(|ended| failure(coprocessor.sequencer.clock.host.cause(ended)))?;
        Ok(Response {
            answer: self.answer(&coprocessor).ok_or(RequestError::Stopped)?,
            flags: coprocessor.flags(),
            cycles: cycles.get().unwrap_or_default(),
        })
    }
}
