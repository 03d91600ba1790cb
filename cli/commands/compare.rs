//! `vpiac compare`.

use clap::Args;
use vpiac_isa::instruction::Instruction;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::{Probe, Statistics};
use vpiac_sim::{Cycle, End, Fault, Settings};

use crate::answer::{Answers, Noting};
use crate::console::Terminal;
use crate::failure::{Failure, Status};
use crate::input::Input;
use crate::options::ProgramOptions;
use crate::output;
use crate::render::comparison::{Comparison, Row};
use crate::render::grouped;
use crate::simulate::{Finished, Simulation};

#[derive(Args)]
#[command(
    after_help = "A machine file takes the place of the built-in machine of its design.\n\nExample: vpiac compare dot"
)]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Show all that each run printed
    #[arg(long)]
    outputs: bool,
    /// Leave out the `software-intervals` run, which takes the longest to simulate
    #[arg(long)]
    no_software: bool,
}

/// A program may never end in doubles, as when it waits for a width that they cannot reach. So a run in doubles
/// gets this many times the coprocessor's cycles, and never fewer than [`LEAST_ALLOWANCE`].
const ALLOWANCE: u64 = 100;
const LEAST_ALLOWANCE: u64 = 1_000_000;
/// After this many of the coprocessor's cycles, the software's may take seconds to simulate.
const LONG_RUN: u64 = 20_000_000;

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, json, outputs, no_software } = arguments;
    let (coprocessor, ieee) = match options.machine.load()? {
        machine if machine.design == Design::Ieee => (Machine::coprocessor(), machine),
        machine => (machine, Machine::ieee()),
    };
    let (loaded, input) = options.load()?;
    let (settings, digits) = (options.settings(), options.digits.digits);
    let mut bench = Bench { program: &loaded.program, input, settings, digits };

    let reference = Simulation::new(&coprocessor, &loaded.program, None)?;
    let (first, status, statistics) =
        bench.row(&reference, settings, None, Statistics::new(&loaded.program))?;
    let mut rows = Vec::new();
    for method in Method::ALL {
        let excuse = match method {
            Method::SoftwareIntervals if no_software => Some("left out by --no-software".into()),
            _ => lacking(method, &reference, &statistics),
        };
        let row = match excuse {
            Some(cause) => Err(Failure::Refusal(cause)),
            None => bench.baseline(&ieee, method, &first),
        };
        rows.push(match row {
            Err(Failure::Refusal(cause)) => Row::refused(method.name(), &ieee, cause),
            row => row?,
        });
    }
    rows.insert(0, first);

    let comparison = Comparison { rows, digits };
    output::print_line(if json { comparison.json().to_string() } else { comparison.text(outputs) })?;
    status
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
    trap.trap_in_brief().map(String::from)
}

/// What all the rows share.
struct Bench<'p> {
    program: &'p Program,
    input: Input,
    settings: Settings,
    digits: Option<u32>,
}

impl<'p> Bench<'p> {
    /// A row of the IEEE machine, beside the coprocessor's.
    fn baseline(&mut self, ieee: &'p Machine, method: Method, first: &Row) -> Result<Row<'p>, Failure> {
        let simulation = Simulation::new(ieee, self.program, Some(method))?;
        let cycles = first.cycles().unwrap_or_default();
        // Software takes the coprocessor's path and ends where that does, unless that ran out of registers.
        let follows = method == Method::SoftwareIntervals
            && !matches!(first.end(), Some(End::Trap { fault: Fault::RegisterFileFull { .. }, .. }));
        if follows && cycles >= LONG_RUN {
            output::remark(format_args!(
                "note: the coprocessor took {} cycles, so {} may be slow to simulate; --no-software leaves it out",
                grouped(cycles),
                method.name(),
            ));
        }
        let allowance =
            if follows { u64::MAX } else { cycles.saturating_mul(ALLOWANCE).max(LEAST_ALLOWANCE) };
        let limited = self.settings.with_max_cycles(self.settings.max_cycles.min(Cycle(allowance)));
        let (mut row, ..) = self.row(&simulation, limited, Some(&first.answers), ())?;
        if matches!(row.end(), Some(End::CycleLimit { .. })) && limited != self.settings {
            row.error = Some(format!(
                "cut off after {allowance} cycles, at least {ALLOWANCE} times the coprocessor's"
            ));
        }
        Ok(row)
    }

    fn row<P: Probe>(
        &mut self,
        simulation: &Simulation<'p>,
        settings: Settings,
        reference: Option<&Answers>,
        probe: P,
    ) -> Result<(Row<'p>, Status, P), Failure> {
        self.input.rewind();
        let mut terminal = Terminal::new(&mut self.input, Vec::new(), self.digits).bounded();
        let mut console = Noting::new(&mut terminal, reference);
        let (Finished { outcome, .. }, probe) = simulation.run(settings, &mut console, probe)?;
        let (answers, status) = (console.answers, simulation.status(&outcome));
        let error = status.as_ref().err().and_then(Failure::trap_in_brief).map(String::from);
        let output = String::from_utf8_lossy(&terminal.finish()?).into_owned();
        let method = simulation.method().map_or("coprocessor", Method::name);
        let row = Row { method, machine: simulation.machine, outcome: Some(outcome), error, output, answers };
        Ok((row, status, probe))
    }
}
