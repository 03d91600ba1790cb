//! `vpiac trace`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use bytesize::ByteSize;
use clap::{Args, ValueEnum};
use vpiac_sim::Cycle;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::Probe;
use vpiac_traces::{
    Code, ControlWords, Format, JsonLines, Kanata, Perfetto, Selection, SelectionError, Subject, Text,
    Tracer, Units, Vcd,
};

use crate::console::{Screen, Terminal};
use crate::failure::{Failure, Status};
use crate::interrupt;
use crate::options::{MethodOption, ProgramOptions, count, window};
use crate::output::{self, Expendable, OutputFile};
use crate::simulate::Simulation;

#[derive(Args)]
#[command(after_help = "Example: vpiac trace rump --cycles 40..80
Example: vpiac trace rump --line 54 --unit multiplier,adder -o divide.vcd")]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    method: MethodOption,
    /// How to write the cycles [default: what the extension of `-o` says, or else text]
    #[arg(long)]
    format: Option<FormatName>,
    /// The same as `--format jsonl`
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// In text and Kanata, list the words that each unit takes and gives
    #[arg(long)]
    data: bool,
    /// Write the trace here. Without it the trace takes standard output, and the program prints to standard error
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop before the trace grows larger than this, such as 500kB or 2GiB; or `unlimited`
    #[arg(long, value_name = "SIZE", default_value = "256MiB", value_parser = size)]
    max_size: ByteSize,
    #[command(flatten)]
    selection: SelectionOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Selection (each kind narrows the others, and a repeated one widens)")]
struct SelectionOptions {
    /// From cycle A up to but not including B, where the run stops; either may be left out
    #[arg(long, value_name = "A..B", default_value = "..", value_parser = window, hide_default_value = true)]
    cycles: Range<Cycle>,
    /// The cycles of these source lines, such as 7, 7-9,12 or lib.vasm:7
    #[arg(long, alias = "lines", value_name = "[FILE:]LINES")]
    line: Vec<String>,
    /// The cycles of a function, of the code from a label to the next, or from label A up to label B
    #[arg(
        long,
        visible_alias = "function",
        alias = "labels",
        value_name = "NAME|A..B",
        value_delimiter = ','
    )]
    label: Vec<String>,
    /// The work of these units, such as multiplier,adder; `host` is one too
    #[arg(long, alias = "units", value_name = "UNIT", value_delimiter = ',')]
    unit: Vec<String>,
}

impl SelectionOptions {
    fn resolve(&self, simulation: &Simulation, subject: &Subject) -> Result<Selection, SelectionError> {
        Ok(Selection {
            cycles: self.cycles.clone(),
            code: Code::new(subject, &self.line, &self.label)?,
            units: Units::named(simulation.machine, &self.unit)?,
        })
    }

    /// Why a run of so many cycles left nothing in its trace.
    fn excuse(&self, cycles: Cycle) -> String {
        let window = format!("cycles {}..{cycles}", self.cycles.start);
        match (self.line.is_empty() && self.label.is_empty(), self.unit.is_empty()) {
            _ if cycles <= self.cycles.start => format!("the run took {cycles} cycles"),
            (true, _) => format!("those units were idle in {window}"),
            (false, false) => format!("those units did nothing for that code in {window}"),
            (false, true) => format!(
                "none of {window} is charged to that code: it did not run, or only while the arithmetic unit \
                 worked for another line"
            ),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// A row for each cycle and a column for each unit
    Text,
    /// A JSON object for each cycle (.jsonl)
    Jsonl,
    /// Waveforms of every port, for GTKWave or Surfer (.vcd)
    Vcd,
    /// A row for each instruction, for Konata (.kanata)
    #[value(alias = "konata")]
    Kanata,
    /// A timeline with a track for each port, for Perfetto (.json)
    Perfetto,
    /// The control words and the expected outputs, for a Verilog testbench (.control)
    Control,
}

impl FormatName {
    fn of_file(path: &Path) -> Result<Self, Failure> {
        Ok(match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "jsonl" | "ndjson" => Self::Jsonl,
            "vcd" => Self::Vcd,
            "kanata" | "konata" => Self::Kanata,
            "json" | "perfetto" | "pftrace" | "perfetto-trace" => Self::Perfetto,
            "control" => Self::Control,
            packed @ ("gz" | "zst" | "xz" | "bz2" | "zip" | "fst") => {
                let advice = "name a `--format`, and pipe the trace into a program that packs it";
                return Err(Failure::file(
                    path.display(),
                    format_args!("no trace is written as .{packed}; {advice}"),
                ));
            }
            _ => Self::Text,
        })
    }
}

fn size(text: &str) -> Result<ByteSize, String> {
    let size = if text == "unlimited" { Ok(u64::MAX) } else { count(text) };
    let size = size.map(ByteSize).or_else(|_| text.parse()).ok().filter(|size| size.as_u64() > 0);
    size.ok_or("give a size above zero, such as 500kB or 2GiB, or `unlimited`".into())
}

fn control_words(machine: &Machine, selection: &Selection) -> Result<ControlWords, Failure> {
    let cause = if machine.design != Design::Coprocessor {
        format!("a control trace is of the coprocessor's datapath, and `{}` is an IEEE machine", machine.name)
    } else if !ControlWords::allows(selection) {
        "a control trace is replayed from reset, so its only selection is an end, such as `--cycles ..1000`"
            .into()
    } else {
        return Ok(ControlWords::new(machine.parameters));
    };
    Err(Failure::Input(cause))
}

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, method, format, json, data, output, max_size, selection: asked } = arguments;
    let machine = options.machine.load()?;
    let (loaded, mut input) = options.load()?;
    let simulation = Simulation::new(&machine, &loaded.program, method.on(&machine)?)?;
    let subject = simulation.subject();
    let selection =
        asked.resolve(&simulation, &subject).map_err(|error| Failure::Input(error.to_string()))?;
    let implied = || output.as_deref().map_or(Ok(FormatName::Text), FormatName::of_file);
    let format = format.or(json.then_some(FormatName::Jsonl)).map_or_else(implied, Ok)?;
    let is_whole = matches!(format, FormatName::Control);
    let format: Box<dyn Format> = match format {
        FormatName::Text => Box::new(Text::new(simulation.program(), machine.design).with_data(data)),
        FormatName::Jsonl => Box::new(JsonLines),
        FormatName::Vcd => Box::new(Vcd::new(&subject)),
        FormatName::Kanata => Box::new(Kanata::new(&subject).with_data(data)),
        FormatName::Perfetto => Box::new(Perfetto::new(&subject)),
        FormatName::Control => Box::new(control_words(&machine, &selection)?),
    };

    // From here on, Ctrl-C leaves no draft behind.
    interrupt::catch();
    let mut file = output.as_deref().map(|path| OutputFile::create(path, &loaded.files)).transpose()?;
    let (trace, printed): (Box<dyn Write>, Box<dyn Write>) = match &mut file {
        Some(file) => (Box::new(file), Box::new(Expendable(io::stdout().lock()))),
        None => (Box::new(io::stdout().lock()), Box::new(io::LineWriter::new(io::stderr()))),
    };
    let mut tracer = Tracer::new(format, BufWriter::new(trace)).select(selection).at_most(max_size.as_u64());
    let screen = match (output.is_some(), io::stdout().is_terminal()) {
        (true, false) => Screen::Free,
        (false, true) => Screen::Trace,
        _ => Screen::Output,
    };
    let mut terminal =
        Terminal::new(&mut input, printed, options.digits.digits).watched(simulation.name(), screen);
    let outcome = simulation.run(options.settings(), &mut terminal, &mut tracer as &mut dyn Probe)?.0.outcome;
    let (cut_at, is_empty) = (tracer.cut_at(), tracer.is_empty());
    let name = output.map_or("standard output".into(), |path| path.display().to_string());
    drop(tracer.finish().map_err(|error| Failure::writing(name, error))?);
    let is_interrupted = terminal.is_interrupted;
    terminal.finish()?;
    input.close(&outcome.end, 0);

    let status = simulation.status_unless(is_interrupted, &outcome).and_then(|status| match cut_at {
        None => Ok(status),
        Some(cycle) => {
            let others = format!(
                ", go on with `--cycles {cycle}..`, or select less with `--line`, `--label` or `--unit`"
            );
            Err(Failure::Trap(format!(
                "the trace stopped before cycle {cycle}, at its limit of {max_size}\n\
                 Raise that with `--max-size SIZE` or `--max-size unlimited`{}.",
                if is_whole { "" } else { &others }
            )))
        }
    });
    match file {
        Some(file) if status.is_ok() => file.commit()?,
        Some(file) => output::note(format_args!("the cycles that ran are in {}", file.salvage()?.display())),
        None => {}
    }
    if is_empty && cut_at.is_none() {
        output::note(format_args!("the trace is empty, since {}", asked.excuse(outcome.cycles)));
    }
    status
}
