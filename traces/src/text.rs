//! A row for each cycle and a column for each unit.

use std::fmt::Write as _;
use std::io::{self, Write};

use vpiac_isa::program::Program;
use vpiac_sim::Cycle;
use vpiac_sim::machine::Design;
use vpiac_sim::probe::{Callers, Event, Unit};

use crate::fields::write_text;
use crate::{Format, Record, Selection};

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
    host: bool,
    data: bool,
    rows: u64,
    /// The cycle of the last row.
    latest: Option<Cycle>,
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
            host: true,
            data: false,
            rows: 0,
            latest: None,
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
        writeln!(out, "{}", if self.host { " host" } else { "" })
    }

    fn row(&mut self, &Record { tick, events, .. }: &Record, out: &mut dyn Write) -> io::Result<()> {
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
            _ if !self.host => writeln!(out),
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
    fn begin(&mut self, selection: &Selection, _: &mut dyn Write) -> io::Result<()> {
        self.columns.retain(|&(unit, _)| selection.units.has(unit));
        self.host = selection.units.has_host();
        if let (false, Some((_, last_width))) = (self.host, self.columns.last_mut()) {
            *last_width = 0;
        }
        Ok(())
    }

    fn follow(&mut self, record: &Record) {
        self.callers.follow(&record.tick);
    }

    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        if !record.is_selected() {
            return Ok(());
        }
        if self.latest.replace(record.tick.cycle).is_some_and(|latest| latest + 1 != record.tick.cycle) {
            writeln!(out, "{:>7}", "...")?;
        }
        if self.rows.is_multiple_of(PAGE) {
            self.heading(out)?;
        }
        self.rows += 1;
        self.row(record, out)?;
        record.selected_events().filter(|_| self.data).try_for_each(|event| {
            write!(out, "{:16}", "")?;
            write_text(event, out)
        })
    }
}
