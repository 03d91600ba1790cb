//! `vpiac trace`.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use vpiac_sim::Cycle;
use vpiac_sim::probe::Probe;
use vpiac_traces::{Format, JsonLines, Text, Tracer};

use crate::console::Terminal;
use crate::failure::{Failure, Status};
use crate::options::{MethodOption, ProgramOptions, count};
use crate::output::{self, Expendable, OutputFile};
use crate::simulate::Simulation;

#[derive(Args)]
#[command(after_help = "Example: vpiac trace rump --cycles 40..80")]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    method: MethodOption,
    /// How to write the cycles
    #[arg(long, default_value = "text")]
    format: FormatName,
    /// From cycle A up to but not including B, where the run stops; either may be left out
    #[arg(long, value_name = "A..B", default_value = "..", value_parser = window, hide_default_value = true)]
    cycles: Range<Cycle>,
    /// In a text trace, list the words that each unit takes and gives
    #[arg(long)]
    data: bool,
    /// Write the trace here. Without it the trace takes standard output, and the program prints to standard error
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The same as `--format jsonl`
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// A row for each cycle and a column for each unit
    Text,
    /// A JSON object for each cycle
    Jsonl,
}

fn window(text: &str) -> Result<Range<Cycle>, String> {
    let (start, end) = text.split_once("..").ok_or("give a range of cycles, such as 100..200")?;
    let bound = |text: &str, open| if text.is_empty() { Ok(open) } else { count(text).map(Cycle) };
    let window = bound(start, Cycle(0))?..bound(end, Cycle::NEVER)?;
    if window.is_empty() {
        Err("the range has no cycles: its end is not included".into())
    } else {
        Ok(window)
    }
}

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, method, format, cycles, data, output, json } = arguments;
    let machine = options.machine.load()?;
    let (loaded, mut input) = options.load()?;
    let simulation = Simulation::new(&machine, &loaded.program, method.on(&machine)?)?;
    let format: Box<dyn Format> = match format {
        FormatName::Text if !json => {
            Box::new(Text::new(simulation.program(), machine.design).with_data(data))
        }
        _ => Box::new(JsonLines),
    };

    let mut file = output.as_deref().map(|path| OutputFile::create(path, &loaded.files)).transpose()?;
    let (trace, printed): (Box<dyn Write>, Box<dyn Write>) = match &mut file {
        Some(file) => (Box::new(file), Box::new(Expendable(io::stdout().lock()))),
        None => (Box::new(io::stdout().lock()), Box::new(io::LineWriter::new(io::stderr()))),
    };
    let first = cycles.start;
    let mut tracer = Tracer::new(format, BufWriter::new(trace)).within(cycles);
    let mut terminal = Terminal::new(&mut input, printed, options.digits.digits);
    let outcome = simulation.run(options.settings(), &mut terminal, &mut tracer as &mut dyn Probe)?.0.outcome;
    let name = output.map_or("standard output".into(), |path| path.display().to_string());
    drop(tracer.finish().map_err(|error| Failure::writing(name, error))?);
    terminal.finish()?;

    let status = simulation.status(&outcome);
    match file {
        Some(file) if status.is_ok() => file.commit()?,
        Some(file) => {
            output::remark(format_args!("note: the cycles that ran are in {}", file.salvage()?.display()))
        }
        None => {}
    }
    if outcome.cycles <= first {
        output::remark(format_args!(
            "note: the trace is empty, since the run took {} cycles",
            outcome.cycles
        ));
    }
    status
}
