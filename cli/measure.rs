//! Measuring the cycles of one instruction, on typical operands.

use std::ops::ControlFlow;

use fastrand::Rng;
use vpiac_isa::assemble_alone;
use vpiac_isa::format::Precision;
use vpiac_isa::instruction::{Kind, Row};
use vpiac_isa::program::Place;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Probe, Tick};
use vpiac_sim::{Cycle, End, Fault, Settings, Transcript};

use crate::failure::Failure;
use crate::simulate::Simulation;

/// Runs for each figure, which is their median.
pub const SAMPLES: usize = 9;
/// The length of the vectors of a dot product, and the value of any other integer operand.
pub const TERMS: usize = 16;

/// `None` for an instruction that the method lacks, or that the machine has no room for.
pub fn median(
    machine: &Machine,
    row: &Row,
    precision: Precision,
    method: Option<Method>,
) -> Result<Option<u64>, Failure> {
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
        if let End::Trap { fault, .. } = &outcome.end
            && (matches!(fault, Fault::Lacking(_)) || fault.is_lack_of_room())
        {
            return Ok(None);
        }
        simulation.status(&outcome)?;
        // Code that has routines after it ends with an `exit`, which is no part of the instruction.
        let exit = u64::from(simulation.routines().is_some());
        *sample = stopwatch.start.map_or(0, |start| outcome.cycles.0 - exit - start.0);
    }
    samples.sort_unstable();
    Ok(Some(samples[SAMPLES / 2]))
}

/// Notes the first cycle in which the host is at a line of the first source.
struct Stopwatch<'a> {
    places: &'a [Place],
    line: u32,
    start: Option<Cycle>,
}

impl Probe for Stopwatch<'_> {
    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        if self.start.is_none()
            && self.places.get(tick.host_pc as usize).is_some_and(|at| (at.source, at.line) == (0, self.line))
        {
            self.start = Some(tick.cycle);
        }
        ControlFlow::Continue(())
    }
}

/// Draws typical operands for one row.
struct Operands<'a> {
    row: &'a Row,
    precision: Precision,
    rng: &'a mut Rng,
}

impl Operands<'_> {
    fn digits(&mut self, count: u32) -> String {
        (0..count).map(|_| self.rng.digit(16)).collect()
    }

    /// A positive number or interval that fills the precision.
    fn value(&mut self, interval: bool) -> String {
        let count = self.precision.bits().div_ceil(4);
        let [lo, hi] = if self.row.is_function() {
            // Inside every domain, far from overflow; and so narrow that an extremum or a pole is seldom inside.
            let is_bounded = ["asin", "acos", "atanh"].contains(&self.row.mnemonic.trim_start_matches('i'));
            let exponent = self.rng.i32(0..2) - if is_bounded { 2 } else { 0 };
            let shared = self.digits(4);
            ['3', 'c'].map(|digit| format!("0x1.{shared}{digit}{}p{exponent}", self.digits(count - 5)))
        } else {
            let mut number = |least| format!("0x1.{}p{}", self.digits(count), least + self.rng.i32(0..8));
            [if interval { number(-8) } else { String::new() }, number(0)]
        };
        if interval { format!("[{lo}, {hi}]") } else { hi }
    }
}

/// A program that loads random operands, waits for the unit, and ends with the instruction; and its input.
fn experiment(row: &Row, precision: Precision, rng: &mut Rng) -> (String, String) {
    let has = |kinds: [Kind; 2]| row.operands.iter().any(|(_, kind)| kinds.contains(kind));
    let (intervals, complex) = (has([Kind::VReg, Kind::VPair]), has([Kind::FPair, Kind::VPair]));
    let (element, directive) = match (precision, intervals) {
        (Precision::Double, false) => ("double ", ".double"),
        (Precision::Double, true) => ("double ", ".dinterval"),
        (_, false) => ("", ".number"),
        (_, true) => ("", ".interval"),
    };
    let mut draw = Operands { row, precision, rng };

    let (mut setup, mut operands) = (String::new(), Vec::new());
    for (k, &(_, kind)) in row.operands.iter().enumerate() {
        let mut register = |number: usize| {
            let interval = matches!(kind, Kind::VReg | Kind::VPair);
            let (load, name) =
                if interval { ("ili", format!("v{number}")) } else { ("li", format!("f{number}")) };
            if k >= row.results() {
                setup += &format!("{load} {name}, {}\n", draw.value(interval));
            }
            name
        };
        operands.push(match kind {
            Kind::FReg | Kind::VReg => register(k),
            // As in `op`, a complex result overwrites the first operand, so that 32 words fit.
            Kind::FPair | Kind::VPair => {
                format!("({}, {})", register(2 * k.max(1) - 2), register(2 * k.max(1) - 1))
            }
            Kind::Slot | Kind::Vector => {
                let count = if kind == Kind::Slot { 1 } else { TERMS << u8::from(complex) };
                let entries: Vec<_> = (0..count).map(|_| draw.value(intervals)).collect();
                setup += &format!("data{k}: {directive} {}\n", entries.join(", "));
                format!("{element}[data{k}]")
            }
            Kind::NumberId | Kind::IntervalId => draw.value(intervals),
            Kind::Int => TERMS.to_string(),
            _ => "x1".into(),
        });
    }
    // `more` waits for the unit, as all input does.
    (format!("{setup}more x0\n{} {}", row.mnemonic, operands.join(", ")), draw.value(intervals))
}
