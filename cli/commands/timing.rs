//! `vpiac timing`.

use std::ops::ControlFlow;

use clap::Args;
use fastrand::Rng;
use serde_json::{Value, json};
use vpiac_isa::assemble_alone;
use vpiac_isa::format::Precision;
use vpiac_isa::instruction::{Kind, Row, UnitOp};
use vpiac_isa::program::Place;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::{Probe, Tick};
use vpiac_sim::{Cycle, Settings, Transcript};

use crate::failure::{Failure, Status};
use crate::options::MachineOption;
use crate::output;
use crate::render::table;
use crate::simulate::Simulation;

#[derive(Args)]
#[command(after_help = "Example: vpiac timing --precision 3,5,7")]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineOption,
    /// The precisions to measure on a coprocessor
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "double,1,2,4,8,16,32")]
    precision: Vec<Precision>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// Runs for each figure, which is their median.
const SAMPLES: usize = 9;
/// The length of the vectors of a dot product.
const TERMS: usize = 16;

pub fn main(arguments: Arguments) -> Status {
    let machine = arguments.machine.load()?;
    let columns: Vec<(String, Precision, Option<Method>)> = match machine.design {
        Design::Coprocessor => arguments.precision.iter().map(|&it| (it.to_string(), it, None)).collect(),
        Design::Ieee => [Method::Double, Method::DoubleIntervals]
            .map(|it| (it.name().into(), Precision::Double, Some(it)))
            .into(),
    };
    let mut rows = Vec::new();
    for row in UnitOp::ROWS {
        let cycles = columns.iter().map(|&(_, precision, method)| median(&machine, row, precision, method));
        rows.push((row.mnemonic, cycles.collect::<Result<Vec<_>, _>>()?));
    }

    let names = || columns.iter().map(|(name, ..)| name.clone());
    if arguments.json {
        let entry =
            |(op, cycles): (_, Vec<u64>)| json!({"op": op, "cycles": Value::from_iter(names().zip(cycles))});
        let instructions = Value::from_iter(rows.into_iter().map(entry));
        let (name, cycle_ns) = (&machine.name, machine.cycle_ns());
        output::print_line(
            json!({"machine": name, "cycle_ns": cycle_ns, "dot_terms": TERMS, "instructions": instructions}),
        )?;
    } else {
        let heading = ["cycles".into()].into_iter().chain(names()).collect();
        let cells = |(op, cycles): (&str, Vec<u64>)| {
            [op.into()].into_iter().chain(cycles.iter().map(u64::to_string)).collect()
        };
        output::print_line(table("lr", [heading].into_iter().chain(rows.into_iter().map(cells))))?;
        output::remark(format_args!(
            "\nMedians of {SAMPLES} runs on `{}`, from issue to the last write, with random positive operands that\n\
             fill the precision. A dot product has {TERMS} terms. A cycle is {} ns.",
            machine.name,
            machine.cycle_ns(),
        ));
    }
    Ok(0)
}

fn median(
    machine: &Machine,
    row: &Row,
    precision: Precision,
    method: Option<Method>,
) -> Result<u64, Failure> {
    let mut rng = Rng::with_seed(row.opcode.into());
    let mut samples = [0; SAMPLES];
    for sample in &mut samples {
        let (source, input) = experiment(row, precision, &mut rng);
        let program = assemble_alone(row.mnemonic, &source).map_err(Failure::Source)?;
        let simulation = Simulation::new(machine, &program, method)?;
        let places = &simulation.program().places;
        let mut stopwatch = Stopwatch { places, line: source.lines().count() as u32, start: None };
        let settings = Settings::default().with_precision(precision);
        let outcome = simulation
            .run(settings, &mut Transcript::new(input), &mut stopwatch as &mut dyn Probe)?
            .0
            .outcome;
        simulation.status(&outcome)?;
        *sample = stopwatch.start.map_or(0, |start| outcome.cycles.0 - start.0);
    }
    samples.sort_unstable();
    Ok(samples[SAMPLES / 2])
}

/// Notes the first cycle in which the host is at a line.
struct Stopwatch<'a> {
    places: &'a [Place],
    line: u32,
    start: Option<Cycle>,
}

impl Probe for Stopwatch<'_> {
    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        if self.start.is_none()
            && self.places.get(tick.host_pc as usize).is_some_and(|at| at.line == self.line)
        {
            self.start = Some(tick.cycle);
        }
        ControlFlow::Continue(())
    }
}

/// A program that loads random operands, waits for the unit, and ends with the instruction; and its input.
fn experiment(row: &Row, precision: Precision, rng: &mut Rng) -> (String, String) {
    let intervals = row.operands.iter().any(|&(_, kind)| kind == Kind::VReg);
    let (element, directive) = match (precision, intervals) {
        (Precision::Double, false) => ("double ", ".double"),
        (Precision::Double, true) => ("double ", ".dinterval"),
        (_, false) => ("", ".number"),
        (_, true) => ("", ".interval"),
    };
    let mut number = |exponent: i32| {
        let fraction: String = (0..precision.bits().div_ceil(4)).map(|_| rng.digit(16)).collect();
        format!("0x1.{fraction}p{}", exponent + rng.i32(0..8))
    };
    let mut value =
        |interval: bool| if interval { format!("[{}, {}]", number(-8), number(0)) } else { number(0) };

    let (mut setup, mut operands) = (String::new(), Vec::new());
    for (k, &(name, kind)) in row.operands.iter().enumerate() {
        let is_source = !matches!(name, "d" | "e");
        let (operand, line) = match kind {
            Kind::FReg => (format!("f{k}"), is_source.then(|| format!("li f{k}, {}", value(false)))),
            Kind::VReg => (format!("v{k}"), is_source.then(|| format!("ili v{k}, {}", value(true)))),
            Kind::Slot | Kind::Vector => {
                let entries: Vec<_> =
                    (0..if kind == Kind::Slot { 1 } else { TERMS }).map(|_| value(intervals)).collect();
                (format!("{element}[data{k}]"), Some(format!("data{k}: {directive} {}", entries.join(", "))))
            }
            Kind::NumberId | Kind::IntervalId => (value(intervals), None),
            Kind::Int => (TERMS.to_string(), None),
            _ => ("x1".into(), None),
        };
        operands.push(operand);
        setup.extend(line.map(|line| line + "\n"));
    }
    // `more` waits for the unit, as all input does.
    (format!("{setup}more x0\n{} {}", row.mnemonic, operands.join(", ")), value(intervals))
}
