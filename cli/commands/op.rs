//! `vpiac op`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufWriter};
use std::path::PathBuf;

use clap::Args;
use serde::Deserialize;
use serde_json::{Value, json};
use vpiac_isa::format::{Flags, Precision, Rounding};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};
use vpiac_isa::wording::suggestion;
use vpiac_isa::{Impostor, nearest_name};
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::single::{Request, RequestError, Response};
use vpiac_text::lines::Lines;
use vpiac_traces::{JsonLines, Tracer};

use crate::failure::{Failure, Status};
use crate::options::{DigitsOption, MachineOption};
use crate::output::{self, OutputFile};
use crate::render::flag_names;

#[derive(Args)]
#[command(after_help = "Example: vpiac op --precision 2 isqrt '[2, 3]'")]
pub struct Arguments {
    /// The instruction, such as `add`, `imul` or `dot`
    #[arg(required_unless_present = "batch")]
    op: Option<String>,
    /// Its operands, as literals
    #[arg(value_name = "ARG")]
    args: Vec<String>,
    /// The result's precision: 1 to 32 words of 64 bits, or `double`
    #[arg(long, value_name = "1..32|double", default_value_t)]
    precision: Precision,
    /// How a number is rounded: nearest, down, up or zero
    #[arg(long, value_name = "MODE", default_value_t)]
    round: Rounding,
    /// Write the instruction's cycles here, as JSON Lines
    #[arg(long, value_name = "FILE.jsonl")]
    trace: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Answer a JSON request from each line of standard input
    #[arg(long, conflicts_with_all = ["op", "args", "trace"])]
    batch: bool,
    #[command(flatten)]
    machine: MachineOption,
    #[command(flatten)]
    digits: DigitsOption,
}

/// A line of a batch. What it leaves out comes from the command line.
#[derive(Deserialize)]
struct Line {
    op: String,
    precision: Option<Value>,
    round: Option<String>,
    #[serde(default)]
    args: Vec<Value>,
    /// A client's own fields, which are ignored unless they look like a slip.
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

/// Keeps the negative literals on an `op` command line from being taken for options, by a space before each.
pub fn protect_literals(mut words: Vec<OsString>) -> Vec<OsString> {
    let is_literal =
        |word: &str| word.parse::<NumberLiteral>().is_ok() || word.parse::<IntervalLiteral>().is_ok();
    if words.get(1).is_some_and(|command| command == "op") {
        for word in &mut words {
            if let Some(text) = word.to_str().filter(|text| text.starts_with('-') && is_literal(text)) {
                *word = format!(" {text}").into();
            }
        }
    }
    words
}

pub fn main(arguments: Arguments) -> Status {
    let machine = arguments.machine.load()?;
    if machine.design != Design::Coprocessor {
        return Err(Failure::Input(format!("`op` needs a coprocessor, which `{}` is not", machine.name)));
    }
    let Some(op) = &arguments.op else { return batch(&arguments, &machine) };
    let failure = |error| match error {
        RequestError::Trap(fault) => Failure::Trap(format!("`{op}`: {fault}")),
        error => Failure::Input(explain(error)),
    };
    let request = Request::new(op, arguments.precision, arguments.round, &arguments.args).map_err(failure)?;
    let response = match &arguments.trace {
        None => request.run(&machine, ()).map_err(failure)?,
        Some(path) => {
            let mut file =
                OutputFile::create(path, &Vec::from_iter(arguments.machine.path().map(PathBuf::from)))?;
            let mut tracer = Tracer::new(JsonLines, BufWriter::new(&mut file));
            let response = request.run(&machine, &mut tracer);
            drop(tracer.finish().map_err(|error| Failure::writing(path.display(), error))?);
            let response = response.map_err(failure)?;
            file.commit()?;
            response
        }
    };
    if arguments.json {
        output::print_line(to_json(&response, arguments.digits.digits))?;
    } else {
        output::print_line(response.answer.text(arguments.digits.digits))?;
        let flags: String = flag_names(response.flags).iter().map(|flag| format!(", {flag}")).collect();
        output::remark(format_args!("{} in {} cycles{flags}", response.answer.exact(), response.cycles));
    }
    Ok(0)
}

fn batch(arguments: &Arguments, machine: &Machine) -> Status {
    let mut lines = Lines::new(io::stdin().lock());
    loop {
        let line = match lines.next(&mut || ()) {
            Ok(None) => return Ok(0),
            Ok(Some(line)) => Ok(line),
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                Err(format!("not a request: {error}"))
            }
            Err(error) => return Err(Failure::file("standard input", error)),
        };
        let response = line.and_then(|line| answer(&line, arguments, machine));
        let answer = response.map(|response| to_json(&response, arguments.digits.digits));
        output::print_line(answer.unwrap_or_else(|error| json!({"error": error})))?;
    }
}

fn answer(line: &str, defaults: &Arguments, machine: &Machine) -> Result<Response, String> {
    // A JSON number with a fraction has been rounded to a double by now, so only integers may go unquoted.
    let literal = |value: Value| match value {
        Value::String(text) => Ok(text),
        Value::Number(n) if !n.is_f64() => Ok(n.to_string()),
        other => Err(format!("`{other}` should be a string or an integer")),
    };
    let line: Line = serde_json::from_str(line)
        .map_err(|error| format!("not a request: {error}{}", Impostor::remark_on(line)))?;
    for key in line.others.keys() {
        if let Some(known) = nearest_name(key, ["precision", "round", "rounding"]) {
            return Err(format!("`{key}` is not a field; did you mean `{}`?", known.trim_end_matches("ing")));
        }
    }
    let precision =
        line.precision.map(literal).transpose()?.map_or(Ok(defaults.precision), |text| text.parse());
    let rounding = line.round.map_or(Ok(defaults.round), |text| text.parse());
    let (precision, rounding) =
        precision.and_then(|precision| Ok((precision, rounding?))).map_err(|it| it.to_string())?;
    let args: Vec<_> = line.args.into_iter().map(literal).collect::<Result<_, _>>()?;
    let request = Request::new(&line.op, precision, rounding, &args).map_err(explain)?;
    request.run(machine, ()).map_err(explain)
}

fn explain(error: RequestError) -> String {
    match &error {
        RequestError::Name(name) => format!("{error}{}", suggestion(name, Request::names())),
        _ => error.to_string(),
    }
}

fn to_json(response: &Response, digits: Option<u32>) -> Value {
    let mut answer = json!({
        "result": response.answer.exact(),
        "text": response.answer.text(digits),
        "cycles": response.cycles.0,
        "flags": flag_names(response.flags),
    });
    if response.flags.contains(Flags::UNSETTLED) {
        answer["unsettled"] = true.into();
    }
    answer
}
