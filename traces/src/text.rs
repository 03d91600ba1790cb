//! A row for each cycle and a column for each unit.

use std::fmt::Write as _;
use std::io::{self, Write};

use vpiac_isa::program::Program;
use vpiac_sim::machine::Design;
use vpiac_sim::probe::{Callers, Event, Tick, Unit};

use crate::Format;
use crate::fields::{Field, describe};

/// Rows between repeats of the heading.
const PAGE: u64 = 50;

/// The format for people.
///
/// A memory's cell lists the addresses that it reads (`r`) and writes (`w`), with `f` when the accumulator's
/// flags change. The last column has the instruction that the host issues, or why it waits.
#[derive(Clone, Debug)]
pub struct Text<'a> {
    program: &'a Program,
    callers: Callers,
    /// The text of each instruction.
    assembly: Vec<String>,
    /// Each unit, with its column's width.
    columns: Vec<(Unit, usize)>,
    data: bool,
    rows: u64,
    cell: String,
}

impl<'a> Text<'a> {
    /// For a run of `program` on a machine of this design.
    pub fn new(program: &'a Program, design: Design) -> Self {
        let columns = design.active_units().map(|unit| (unit, width(unit, design))).collect();
        let assembly = program.code.iter().map(|instruction| program.show(instruction)).collect();
        Self {
            program,
            callers: Callers::new(program),
            assembly,
            columns,
            data: false,
            rows: 0,
            cell: String::new(),
        }
    }

    /// Whether each row is followed by its events in full, a line each.
    pub fn with_data(self, data: bool) -> Self {
        Self { data, ..self }
    }

    fn heading(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{:>7} {:>4} ", "cycle", "line")?;
        for &(unit, width) in &self.columns {
            write!(out, " {:1$}", unit.name(), width)?;
        }
        writeln!(out, " host")
    }

    fn row(&mut self, tick: &Tick, events: &[Event], out: &mut dyn Write) -> io::Result<()> {
        match self.program.places.get(self.callers.of(tick.pc()) as usize) {
            Some(place) => write!(out, "{:>7} {:>4} ", tick.cycle, place.line)?,
            None => write!(out, "{:>7} {:>4} ", tick.cycle, "")?,
        }
        for &(unit, width) in &self.columns {
            self.cell.clear();
            events
                .iter()
                .filter(|event| event.unit() == unit)
                .for_each(|event| abbreviate(event, &mut self.cell));
            write!(out, " {:1$}", if self.cell.is_empty() { "." } else { self.cell.trim_end() }, width)?;
        }
        match (tick.stall, self.assembly.get(tick.host_pc as usize)) {
            (None, Some(instruction)) => writeln!(out, " {instruction}"),
            (stall, _) => writeln!(out, "   ({})", stall.map_or("end", |cause| cause.name())),
        }
    }
}

/// Room for a unit's name, and for its busiest cycle.
fn width(unit: Unit, design: Design) -> usize {
    unit.name().len().max(match unit {
        Unit::Significand => "r255 r255 w255".len(),
        Unit::Header | Unit::Registers | Unit::Accumulator => "r63 r63 w63".len(),
        Unit::Shifter0 if design == Design::Ieee => "lz106 <<106".len(),
        Unit::Bus => "r4194304".len(),
        _ => 0,
    })
}

fn abbreviate(event: &Event, cell: &mut String) {
    let written = match *event {
        Event::Read { address, .. } => write!(cell, "r{address} "),
        Event::Write { address, .. } => write!(cell, "w{address} "),
        Event::Flags { .. } => write!(cell, "f "),
        Event::MultiplyStart { .. } => write!(cell, "start "),
        Event::MultiplyPass { .. } if cell.ends_with("start ") => Ok(()),
        Event::MultiplyPass { .. } => write!(cell, "pass "),
        Event::MultiplyDone { .. } => write!(cell, "done "),
        Event::Add { carry, .. } => write!(cell, "{} ", if carry { "add+1" } else { "add" }),
        Event::Shift { amount, .. } => {
            write!(cell, "{}{} ", if amount > 0 { "<<" } else { ">>" }, amount.abs())
        }
        Event::Detect { zeros, .. } => write!(cell, "lz{zeros} "),
        Event::Select { name, .. } => write!(cell, "{name:.3} "),
        Event::Exponent { out, .. } => write!(cell, "={out} "),
    };
    written.expect("a string takes any write");
}

impl Format for Text<'_> {
    fn follow(&mut self, tick: &Tick) {
        self.callers.follow(tick);
    }

    fn cycle(&mut self, tick: &Tick, events: &[Event], out: &mut dyn Write) -> io::Result<()> {
        if self.rows.is_multiple_of(PAGE) {
            self.heading(out)?;
        }
        self.rows += 1;
        self.row(tick, events, out)?;
        events.iter().filter(|_| self.data).try_for_each(|event| {
            describe(event, |op, fields| {
                write!(out, "{:16}{:11} {op:6}", "", event.unit().name())?;
                for (key, field) in fields {
                    match field {
                        Field::Data(bits) => write!(out, " {key}={bits:#x}")?,
                        Field::Integer(n) => write!(out, " {key}={n}")?,
                        Field::Name(name) => write!(out, " {name}")?,
                    }
                }
                writeln!(out)
            })
        })
    }
}
