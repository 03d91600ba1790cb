//! Running a program on either machine.

use std::fmt::Display;

use vpiac_isa::format::{Flags, Precision};
use vpiac_isa::instruction::{FReg, VReg, XReg};
use vpiac_isa::program::Program;
use vpiac_isa::wording::excerpt;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Probe, Statistics};
use vpiac_sim::{Console, Coprocessor, End, LoadError, Outcome, Printed, Registers, Settings};
use vpiac_traces::Subject;

use crate::failure::{Failure, Status};
use crate::render::LONGEST_LINE;

/// A program, ready for a machine.
pub struct Simulation<'a> {
    pub machine: &'a Machine,
    original: &'a Program,
    /// For an IEEE machine.
    translation: Option<Translation>,
}

pub struct Finished {
    pub outcome: Outcome,
    /// Each register's name and value; no value if the run ended while it was being changed.
    pub registers: Vec<(String, Option<Printed>)>,
    pub flags: Flags,
}

impl Finished {
    fn new(
        outcome: Outcome,
        Registers { integers, numbers, intervals, flags, .. }: Registers,
        precision: Precision,
    ) -> Self {
        let integers = XReg::all().zip(integers).map(|(x, n)| (x.to_string(), Some(Printed::Integer(n))));
        let numbers =
            FReg::all().zip(numbers).map(|(f, x)| (f.to_string(), x.map(|x| Printed::Number(x, precision))));
        let intervals = VReg::all()
            .zip(intervals)
            .map(|(v, x)| (v.to_string(), x.map(|x| Printed::Interval(x, precision))));
        Self { outcome, registers: integers.chain(numbers).chain(intervals).collect(), flags }
    }
}

impl<'a> Simulation<'a> {
    /// An IEEE machine needs a `method`, and a coprocessor takes none.
    pub fn new(machine: &'a Machine, program: &'a Program, method: Option<Method>) -> Result<Self, Failure> {
        let translation = method.map(|method| Translation::new(program, method)).transpose();
        Ok(Self {
            machine,
            original: program,
            translation: translation.map_err(|error| refusal(program, error))?,
        })
    }

    pub fn method(&self) -> Option<Method> {
        self.translation.as_ref().map(Translation::method)
    }

    /// What a comparison calls the run.
    pub fn name(&self) -> &'static str {
        self.method().map_or("coprocessor", Method::name)
    }

    /// The code that the machine runs, which every `pc` indexes.
    pub fn program(&self) -> &Program {
        self.translation.as_ref().map_or(self.original, Translation::program)
    }

    /// The run, as a trace needs to know it.
    pub fn subject(&self) -> Subject<'_> {
        Subject::new(self.machine, self.original, self.translation.as_ref())
    }

    /// Where shared routines start in that code, if it has any.
    pub fn routines(&self) -> Option<u32> {
        self.translation.as_ref()?.routines()
    }

    /// Gives the probe back. A coprocessor is quickest with one that it owns.
    pub fn run<P: Probe>(
        &self,
        settings: Settings,
        console: &mut dyn Console,
        mut probe: P,
    ) -> Result<(Finished, P), Failure> {
        let (machine, refused) = (self.machine, |error| refusal(self.original, error));
        match &self.translation {
            None => {
                let mut processor =
                    Coprocessor::new(machine, self.original, settings, console, probe).map_err(refused)?;
                Ok((
                    Finished::new(processor.run(), processor.registers(), processor.precision()),
                    processor.into_probe(),
                ))
            }
            Some(translation) => {
                let finished = {
                    let mut processor =
                        IeeeProcessor::new(machine, translation, settings, console, &mut probe)
                            .map_err(refused)?;
                    Finished::new(processor.run(), processor.registers(), processor.precision())
                };
                Ok((finished, probe))
            }
        }
    }

    /// A run that nobody watches. On a coprocessor it keeps statistics all the same: they cost little, and each type of
    /// probe compiles the whole sequencer again.
    pub fn outcome(&self, settings: Settings, console: &mut dyn Console) -> Result<Outcome, Failure> {
        let Some(translation) = &self.translation else {
            return Ok(self.run(settings, console, Statistics::new(self.original))?.0.outcome);
        };
        let processor = IeeeProcessor::new(self.machine, translation, settings, console, ());
        Ok(processor.map_err(|error| refusal(self.original, error))?.run())
    }

    /// The command's status after a run: the program's own, or a trap that names its place.
    pub fn status(&self, outcome: &Outcome) -> Status {
        let (pc, cause) = match &outcome.end {
            End::Exit(status) => return Ok(*status),
            End::Stopped => return Ok(0),
            End::Trap { pc, fault } => (pc, fault.to_string()),
            End::CycleLimit { pc } => {
                (pc, format!("stopped at the limit of {} cycles (--max-cycles)", outcome.cycles))
            }
        };
        Err(self.trap(*pc as usize, cause))
    }

    /// The same, unless Ctrl-C has stopped the run.
    pub fn status_unless(&self, is_interrupted: bool, outcome: &Outcome) -> Status {
        if is_interrupted { Err(Failure::Interrupted(outcome.cycles)) } else { self.status(outcome) }
    }

    /// A trap at an instruction of [`program`](Self::program).
    pub fn trap(&self, pc: usize, cause: impl Display) -> Failure {
        Failure::Trap(match self.program().location(pc) {
            Some((file, line, text)) => {
                format!("{file}:{line}: {cause}\n{line:>5} | {}", excerpt(text.trim(), LONGEST_LINE))
            }
            None => format!("instruction {pc}: {cause}"),
        })
    }
}

fn refusal(program: &Program, error: LoadError) -> Failure {
    let name = program.sources.first().map_or("the program", |source| &source.name);
    Failure::Refusal(format!("{name}: {error}"))
}
