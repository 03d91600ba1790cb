//! The width of every interval that the coprocessor computes, gathered into the columns of a chart.
//!
//! A column keeps its narrowest and its widest, so no peak is lost however long the run is.

use std::cell::Cell;
use std::ops::ControlFlow;

use serde_json::{Value, json};
use vpiac_isa::instruction::{Instruction, Operand, UnitOp, VReg};
use vpiac_isa::wording::counted;
use vpiac_sim::probe::{Callers, Probe, Tick};
use vpiac_sim::{Coprocessor, End};

use super::listing::Listing;
use super::width::Width;
use crate::bench::Bench;
use crate::failure::Failure;
use crate::render::comparison::Row;
use crate::render::grouped;

const COLUMNS: u64 = 400;

pub struct Widths {
    /// Each has the results of an equal share of the run's cycles.
    columns: Vec<Column>,
    cycles: u64,
}

/// Where a result was made: the last cycle of its instruction, and the instruction whose line is charged.
#[derive(Clone, Copy, Debug, Default)]
struct Origin {
    cycle: u64,
    pc: u32,
}

/// The least and the greatest of some logarithms. Of equal ones, the first is kept.
#[derive(Clone, Copy, Debug, Default)]
struct Extremes(Option<[(f64, Origin); 2]>);

/// How many results are of a kind that has no logarithm, and the first of them.
#[derive(Clone, Copy, Debug, Default)]
struct Tally(Option<(u64, Origin)>);

#[derive(Clone, Copy, Debug, Default)]
struct Column {
    results: u64,
    absolute: Extremes,
    relative: Extremes,
    unbounded: Tally,
    point: Tally,
    empty: Tally,
}

impl Extremes {
    fn add(&mut self, logarithm: f64, origin: Origin) {
        let [least, greatest] = self.0.get_or_insert([(logarithm, origin); 2]);
        if logarithm < least.0 {
            *least = (logarithm, origin);
        } else if logarithm > greatest.0 {
            *greatest = (logarithm, origin);
        }
    }
}

impl Tally {
    fn add(&mut self, origin: Origin) {
        self.0.get_or_insert((0, origin)).0 += 1;
    }
}

impl Column {
    fn add(&mut self, width: Width, origin: Origin) {
        self.results += 1;
        match width {
            Width::Empty => self.empty.add(origin),
            Width::Point => self.point.add(origin),
            Width::Unbounded => self.unbounded.add(origin),
            Width::Finite { absolute, relative } => {
                self.absolute.add(absolute, origin);
                self.relative.add(relative, origin);
            }
        }
    }

    /// An extreme is `[logarithm, cycle, pc]`, and a tally `[count, cycle, pc]`. Each `pc` is added to `cited`.
    fn json(&self, cited: &mut Vec<u32>) -> Value {
        let mut entry = |figure: Value, Origin { cycle, pc }| {
            cited.push(pc);
            json!([figure, cycle, pc])
        };
        let mut fields = vec![("results", self.results.into())];
        for (name, Extremes(extremes)) in [("absolute", self.absolute), ("relative", self.relative)] {
            let rounded =
                |(logarithm, origin): (f64, _)| entry(json!((logarithm * 1e5).round() / 1e5), origin);
            fields.extend(extremes.map(|extremes| (name, json!(extremes.map(rounded)))));
        }
        for (name, Tally(tally)) in
            [("unbounded", self.unbounded), ("point", self.point), ("empty", self.empty)]
        {
            fields.extend(tally.map(|(count, origin)| (name, entry(count.into(), origin))));
        }
        Value::from_iter(fields)
    }
}

/// Notes what the coprocessor does in a step.
struct Step<'a> {
    callers: Callers,
    /// The instruction in the sequencer.
    pc: &'a Cell<Option<u32>>,
    last: &'a Cell<Origin>,
}

impl Probe for Step<'_> {
    fn stretch(&mut self, first: Tick) {
        self.callers.follow(&first);
        self.pc.set(first.unit_pc);
        self.last.set(Origin { pc: self.callers.of(first.pc()), ..self.last.get() });
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        self.last.set(Origin { cycle: tick.cycle.0, ..self.last.get() });
        ControlFlow::Continue(())
    }
}

/// The interval registers that an instruction gives a value. A complex interval counts as its two parts.
fn results(instruction: &Instruction) -> Vec<VReg> {
    if let Instruction::Unit { op: UnitOp::IFree { .. }, .. } = instruction {
        return Vec::new();
    }
    let operands = instruction.operands().into_iter().take(instruction.row().results());
    let registers = operands.flat_map(|operand| match operand {
        Operand::VReg(register) => vec![register],
        Operand::VPair(pair) => vec![pair.re, pair.im],
        _ => Vec::new(),
    });
    registers.collect()
}

impl Widths {
    /// Runs the coprocessor's `row` again, an instruction at a time.
    pub fn measure(bench: &mut Bench, row: &Row) -> Result<Self, Failure> {
        let (program, settings) = (bench.program, bench.settings);
        let cycles = row.cycles().unwrap_or_default();
        let mut widths = Self { columns: vec![Column::default(); COLUMNS as usize], cycles };
        let results: Vec<_> = program.code.iter().map(results).collect();
        if results.iter().all(Vec::is_empty) {
            return Ok(widths);
        }

        let (pc, last) = (Cell::default(), Cell::default());
        let step: &mut dyn Probe = &mut Step { callers: Callers::new(program), pc: &pc, last: &last };
        let mut console = bench.replay();
        let mut processor = Coprocessor::new(row.machine, program, settings, &mut console, step)
            .map_err(|error| Failure::Refusal(error.to_string()))?;
        loop {
            let end = processor.step().map(|outcome| outcome.end);
            // Any other end has left its instruction unfinished.
            if let (None | Some(End::Exit(_)), Some(pc)) = (&end, pc.take()) {
                let origin = last.get();
                for interval in results[pc as usize].iter().filter_map(|&result| processor.interval(result)) {
                    let column = u128::from(origin.cycle) * u128::from(COLUMNS) / u128::from(cycles);
                    widths.columns[column as usize].add(Width::of(&interval), origin);
                }
            }
            if end.is_some() {
                return Ok(widths);
            }
        }
    }

    /// What the chart shows, in words.
    pub fn summary(&self, beside_ieee: bool) -> String {
        let results: u64 = self.columns.iter().map(|column| column.results).sum();
        if results == 0 {
            return "The coprocessor's run computed no intervals.".into();
        }
        let count = |tally: fn(&Column) -> Tally| {
            grouped(
                self.columns.iter().filter_map(|column| tally(column).0).map(|(count, _)| count).sum::<u64>(),
            )
        };
        let mut summary = format!(
            "The coprocessor's run gave {}: {} of one point, {} unbounded and {} empty.",
            counted(results, "interval"),
            count(|column| column.point),
            count(|column| column.unbounded),
            count(|column| column.empty),
        );
        if beside_ieee {
            summary += " The IEEE machine has no interval registers to watch, so the chart keeps to that run. \
                        With --precision double it shows intervals of doubles.";
        }
        summary
    }

    pub fn json(&self, listing: &Listing) -> Value {
        let mut cited = Vec::new();
        let columns = self.columns.iter().filter(|column| column.results > 0);
        let columns = Value::from_iter(columns.map(|column| column.json(&mut cited)));
        json!({"cycles": self.cycles, "columns": columns, "lines": listing.lines_of(cited)})
    }
}
