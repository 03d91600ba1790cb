//! `vpiac compare`.

use clap::Args;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::{Cycle, End, Settings};

use crate::console::{Input, Terminal};
use crate::failure::{Failure, Status};
use crate::options::ProgramOptions;
use crate::output;
use crate::render::comparison::{Comparison, Row};
use crate::simulate::Simulation;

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
}

/// A program may never end in doubles, as when it waits for a width that they cannot reach. So a baseline run
/// gets this many times the coprocessor's cycles, and never fewer than [`LEAST_ALLOWANCE`].
const ALLOWANCE: u64 = 100;
const LEAST_ALLOWANCE: u64 = 1_000_000;

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, json, outputs } = arguments;
    let (coprocessor, ieee) = match options.machine.load()? {
        machine if machine.design == Design::Ieee => (Machine::coprocessor(), machine),
        machine => (machine, Machine::ieee()),
    };
    let (loaded, mut input) = options.load()?;
    let (settings, digits) = (options.settings(), options.digits.digits);
    let mut measure =
        |machine, method, settings| row(machine, &loaded.program, method, settings, &mut input, digits);

    let (first, status) = measure(&coprocessor, None, settings)?;
    let allowance = first.outcome.cycles.0.saturating_mul(ALLOWANCE).max(LEAST_ALLOWANCE);
    let mut rows = vec![first];
    for method in [Method::Double, Method::DoubleIntervals] {
        let limited = settings.with_max_cycles(settings.max_cycles.min(Cycle(allowance)));
        let (mut row, _) = measure(&ieee, Some(method), limited)?;
        if matches!(row.outcome.end, End::CycleLimit { .. }) && limited != settings {
            row.error = Some(format!(
                "cut off after {allowance} cycles, at least {ALLOWANCE} times the coprocessor's"
            ));
        }
        rows.push(row);
    }

    let comparison = Comparison { rows, digits };
    output::print_line(if json { comparison.json().to_string() } else { comparison.text(outputs) })?;
    status
}

fn row<'a>(
    machine: &'a Machine,
    program: &Program,
    method: Option<Method>,
    settings: Settings,
    input: &mut Input,
    digits: Option<u32>,
) -> Result<(Row<'a>, Status), Failure> {
    let simulation = Simulation::new(machine, program, method)?;
    input.rewind();
    let mut terminal = Terminal::new(input, Vec::new(), digits);
    let outcome = simulation.run(settings, &mut terminal, ())?.0.outcome;
    let status = simulation.status(&outcome);
    let error = if let Err(Failure::Trap(message)) = &status {
        message.lines().next().map(String::from)
    } else {
        None
    };
    let (answer, values) = (terminal.answer.take(), terminal.values);
    let output = String::from_utf8_lossy(&terminal.finish()?).into_owned();
    let method = method.map_or("coprocessor", Method::name);
    Ok((Row { method, machine, outcome, error, output, answer, values }, status))
}
