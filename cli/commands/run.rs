//! `vpiac run`.

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::Args;
use serde_json::{Map, Value};

use vpiac_sim::probe::Statistics;

use crate::console::{Screen, Terminal};
use crate::failure::{Failure, Status};
use crate::options::{MethodOption, ProgramOptions};
use crate::output;
use crate::render::summary::Summary;
use crate::simulate::Simulation;

#[derive(Args)]
#[command(after_help = "Example: vpiac run rump --precision 2 --profile")]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    method: MethodOption,
    /// Print one JSON object, with the program's output inside it
    #[arg(long)]
    json: bool,
    /// Give the cycles of every source line, not just of the busiest
    #[arg(long)]
    profile: bool,
    /// Show the registers and flags at the end
    #[arg(long)]
    registers: bool,
    /// Print no summary
    #[arg(long, short, conflicts_with_all = ["json", "profile", "registers"])]
    quiet: bool,
}

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, method, json, profile, registers, quiet } = arguments;
    let machine = options.machine.load()?;
    let (loaded, mut input) = options.load()?;
    let simulation = Simulation::new(&machine, &loaded.program, method.on(&machine)?)?;

    let mut captured = Vec::new();
    let out: Box<dyn Write> = match io::stdout().lock() {
        _ if json => Box::new(&mut captured),
        stdout if stdout.is_terminal() => Box::new(stdout),
        stdout => Box::new(BufWriter::new(stdout)),
    };
    let digits = options.digits.digits;
    let screen = if !json && io::stdout().is_terminal() { Screen::Output } else { Screen::Free };
    let terminal = Terminal::new(&mut input, out, digits).watched(simulation.name(), screen);
    let mut terminal = if json { terminal.bounded() } else { terminal };
    let statistics = Statistics::new(simulation.program());
    let (finished, statistics) = simulation.run(options.settings(), &mut terminal, statistics)?;
    let (mid_line, is_interrupted) = (terminal.mid_line, terminal.is_interrupted);
    drop(terminal.finish()?);
    let status =
        simulation.status_unless(is_interrupted, &statistics.callers().blame(finished.outcome.clone()));
    if mid_line && !json && (status.is_err() || screen == Screen::Output) {
        output::remark("");
    }
    input.close(&finished.outcome.end, 0);

    let (simulation, finished, statistics) = (&simulation, &finished, &statistics);
    let summary = Summary { simulation, finished, statistics, whole_profile: profile, registers, digits };
    if json {
        let mut object = Map::new();
        object.insert("output".into(), String::from_utf8_lossy(&captured).into());
        object.insert("exit".into(), status.as_ref().map_or_else(Failure::status, |&status| status).into());
        if let Some(error) = status.as_ref().err().and_then(Failure::in_brief) {
            object.insert("error".into(), error.into());
        }
        object.extend(summary.json());
        output::print_line(Value::Object(object))?;
    } else if !quiet && (status.is_ok() || is_interrupted || profile || registers) {
        output::remark(format_args!("\n{}", summary.text()));
    }
    status
}
