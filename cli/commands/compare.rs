//! `vpiac compare`.

use clap::Args;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::{Cycle, End, Fault, Settings};

use crate::answer::{Answers, Noting};
use crate::console::Terminal;
use crate::failure::{Failure, Status};
use crate::input::Input;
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

/// A program may never end in doubles, as when it waits for a width that they cannot reach. So a run in doubles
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
    let mut measure = |machine, method, settings, reference: Option<&Answers>| {
        row(Simulation::new(machine, &loaded.program, method)?, settings, &mut input, digits, reference)
    };

    let (first, status) = measure(&coprocessor, None, settings, None)?;
    let allowance = first.cycles().unwrap_or_default().saturating_mul(ALLOWANCE).max(LEAST_ALLOWANCE);
    // Software takes the coprocessor's path and ends where that does, unless that ran out of registers.
    let is_followed = !matches!(first.end(), Some(End::Trap { fault: Fault::RegisterFileFull { .. }, .. }));
    let mut rows = vec![first];
    for method in Method::ALL {
        let limited = match method {
            Method::SoftwareIntervals if is_followed => settings,
            _ => settings.with_max_cycles(settings.max_cycles.min(Cycle(allowance))),
        };
        let mut row = match measure(&ieee, Some(method), limited, Some(&rows[0].answers)) {
            Err(Failure::Refusal(cause)) => Row::refused(method.name(), &ieee, cause),
            measured => measured?.0,
        };
        if matches!(row.end(), Some(End::CycleLimit { .. })) && limited != settings {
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
    simulation: Simulation<'a>,
    settings: Settings,
    input: &mut Input,
    digits: Option<u32>,
    reference: Option<&Answers>,
) -> Result<(Row<'a>, Status), Failure> {
    input.rewind();
    let mut terminal = Terminal::new(input, Vec::new(), digits).bounded();
    let mut console = Noting::new(&mut terminal, reference);
    let outcome = simulation.run(settings, &mut console, ())?.0.outcome;
    let (answers, status) = (console.answers, simulation.status(&outcome));
    let error = status.as_ref().err().and_then(Failure::trap_in_brief).map(String::from);
    let output = String::from_utf8_lossy(&terminal.finish()?).into_owned();
    let method = simulation.method().map_or("coprocessor", Method::name);
    let row = match (&outcome.end, error) {
        (End::Trap { fault: Fault::Lacking(_), .. }, Some(cause)) => {
            Row::refused(method, simulation.machine, cause)
        }
        (_, error) => {
            Row { method, machine: simulation.machine, outcome: Some(outcome), error, output, answers }
        }
    };
    Ok((row, status))
}
