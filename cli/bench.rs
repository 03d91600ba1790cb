//! Running one program four ways, on the same input.

use std::io;

use clap::Args;
use vpiac_isa::instruction::Instruction;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::Statistics;
use vpiac_sim::{Console, Cycle, End, Fault, Outcome, Settings};

use crate::answer::{Answers, Noting};
use crate::console::{Screen, Terminal};
use crate::failure::{Failure, Status};
use crate::input::Input;
use crate::options::ProgramOptions;
use crate::render::comparison::{Comparison, Row};
use crate::render::grouped;
use crate::simulate::Simulation;
use crate::{interrupt, output};

/// A program may never end in doubles, as when it waits for a width that they cannot reach. So a run in doubles
/// gets this many times the coprocessor's cycles, and never fewer than [`LEAST_ALLOWANCE`].
const ALLOWANCE: u64 = 100;
const LEAST_ALLOWANCE: u64 = 1_000_000;
/// After this many of the coprocessor's cycles, the software's may take seconds to simulate.
const LONG_RUN: u64 = 20_000_000;

#[derive(Args)]
pub struct SoftwareOption {
    /// Leave out the `software-intervals` run, which takes the longest to simulate
    #[arg(long)]
    pub no_software: bool,
}

/// One machine of each design.
pub struct Rivals {
    pub coprocessor: Machine,
    pub ieee: Machine,
}

impl Rivals {
    /// `machine`, and the paper's machine of the other design.
    pub fn with(machine: Machine) -> Self {
        match machine.design {
            Design::Coprocessor => Self { coprocessor: machine, ieee: Machine::ieee() },
            Design::Ieee => Self { coprocessor: Machine::coprocessor(), ieee: machine },
        }
    }
}

/// The rows, and what else is known of the coprocessor's run.
pub struct Compared<'p> {
    pub comparison: Comparison<'p>,
    pub status: Status,
    pub statistics: Statistics,
}

/// What all the rows share.
pub struct Bench<'p> {
    pub program: &'p Program,
    /// What the IEEE rows derive their code from. Unlike `program`, it does not spill for a small register file.
    pub unspilled: &'p Program,
    pub settings: Settings,
    input: Input,
    digits: Option<u32>,
}

impl<'p> Bench<'p> {
    pub fn new(options: &ProgramOptions, [program, unspilled]: [&'p Program; 2], input: Input) -> Self {
        Self { program, unspilled, settings: options.settings(), input, digits: options.digits.digits }
    }

    pub fn compare(
        &mut self,
        rivals: &'p Rivals,
        software: &SoftwareOption,
    ) -> Result<Compared<'p>, Failure> {
        let reference = Simulation::new(&rivals.coprocessor, self.program, None)?;
        let (settings, statistics) = (self.settings, Statistics::new(self.program));
        let (first, mut status, statistics) = self.row(&reference, None, |console| {
            let (finished, statistics) = reference.run(settings, console, statistics)?;
            Ok((finished.outcome, statistics))
        })?;
        let (mut rows, position) = (Vec::new(), self.input.position());
        for method in Method::ALL {
            let excuse = match method {
                _ if interrupt::is_pending() => Some("left out after the interrupt".into()),
                Method::SoftwareIntervals if software.no_software => Some("left out by --no-software".into()),
                _ => lacking(method, &reference, &statistics),
            };
            let row = match excuse {
                Some(cause) => Err(Failure::Refusal(cause)),
                None => self.baseline(&rivals.ieee, method, &first),
            };
            rows.push(match row {
                Err(Failure::Refusal(cause)) => Row::refused(method.name(), &rivals.ieee, cause),
                row => row?,
            });
        }
        if let Some(end) = first.end() {
            self.input.close(end, position);
        }
        rows.insert(0, first);
        if interrupt::is_pending() {
            let cycles = rows.iter().rev().find_map(Row::cycles).unwrap_or_default();
            status = Err(Failure::Interrupted(Cycle(cycles)));
        }
        Ok(Compared { comparison: Comparison { rows, digits: self.digits }, status, statistics })
    }

    /// A console on which a row's run goes just as it did. What is printed is dropped.
    pub fn replay(&mut self) -> impl Console {
        self.input.rewind();
        Terminal::new(&mut self.input, io::sink(), self.digits)
            .bounded()
            .watched("for the report", Screen::Free)
    }

    /// A row of the IEEE machine, beside the coprocessor's.
    fn baseline(&mut self, ieee: &'p Machine, method: Method, first: &Row) -> Result<Row<'p>, Failure> {
        let simulation = Simulation::new(ieee, self.unspilled, Some(method))?;
        let cycles = first.cycles().unwrap_or_default();
        // Software takes the coprocessor's path and ends where that does, unless that ran out of room.
        let follows = method == Method::SoftwareIntervals
            && !matches!(first.end(), Some(End::Trap { fault, .. }) if fault.is_lack_of_room());
        if follows && cycles >= LONG_RUN {
            output::note(format_args!(
                "the coprocessor took {} cycles, so {} may be slow to simulate; --no-software leaves it out",
                grouped(cycles),
                method.name(),
            ));
        }
        let allowance =
            if follows { u64::MAX } else { cycles.saturating_mul(ALLOWANCE).max(LEAST_ALLOWANCE) };
        let limited = self.settings.with_max_cycles(self.settings.max_cycles.min(Cycle(allowance)));
        let run = |console: &mut dyn Console| Ok((simulation.outcome(limited, console)?, ()));
        let (mut row, ..) = self.row(&simulation, Some(&first.answers), run)?;
        if matches!(row.end(), Some(End::CycleLimit { .. })) && limited != self.settings {
            row.error = Some(format!(
                "cut off after {allowance} cycles, at least {ALLOWANCE} times the coprocessor's"
            ));
        }
        Ok(row)
    }

    /// The row of a `run`, and what else that has found.
    fn row<T>(
        &mut self,
        simulation: &Simulation<'p>,
        reference: Option<&Answers>,
        run: impl FnOnce(&mut dyn Console) -> Result<(Outcome, T), Failure>,
    ) -> Result<(Row<'p>, Status, T), Failure> {
        self.input.rewind();
        let method = simulation.name();
        let mut terminal =
            Terminal::new(&mut self.input, Vec::new(), self.digits).bounded().watched(method, Screen::Free);
        let mut console = Noting::new(&mut terminal, reference);
        let (mut outcome, found) = run(&mut console)?;
        let answers = console.answers;
        let status = simulation.status_unless(terminal.is_interrupted, &outcome);
        if terminal.is_interrupted {
            outcome.end = End::Stopped;
        }
        let error = status.as_ref().err().and_then(Failure::in_brief);
        let output = String::from_utf8_lossy(&terminal.finish()?).into_owned();
        let row = Row { method, machine: simulation.machine, outcome: Some(outcome), error, output, answers };
        Ok((row, status, found))
    }
}

/// Names an instruction that the coprocessor ran and that `method` lacks. No time is then spent on getting there.
fn lacking(method: Method, coprocessor: &Simulation, statistics: &Statistics) -> Option<String> {
    let mut code = coprocessor.program().code.iter().zip(statistics.issues_by_pc()).enumerate();
    let trap = code.find_map(|(pc, issued)| match issued {
        (&Instruction::Unit { op, .. }, 1..) if method.lacks(op) => Some(
            coprocessor.trap(statistics.callers().of(pc as u32) as usize, Fault::Lacking(op.row().mnemonic)),
        ),
        _ => None,
    })?;
    trap.in_brief()
}
