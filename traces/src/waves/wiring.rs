//! Which signals a dump has, and what drives each.

use std::io::{self, Write};

use vcd::Writer;
use vpiac_sim::machine::Design;
use vpiac_sim::probe::{Stall, Unit};

use super::signal::{Level, Signal};
use crate::fields::{Field, describe};
use crate::flights::Flights;
use crate::ports::{Ports, Shape};
use crate::subject::Line;
use crate::{Record, Subject, Units};

/// The clock's place among the signals.
pub const CLOCK: usize = 0;

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Clock,
    Cycle,
    Issue,
    Stall,
    InFlight,
    Pc(Whose),
    Instruction(Whose),
    File(Whose),
    Line(Whose),
    Busy(Unit),
    /// These have an index into the ports.
    Enable(usize),
    Field(usize, &'static str),
}

#[derive(Clone, Copy, Debug)]
pub enum Whose {
    /// The instruction that the cycle is charged to.
    Charged,
    Host,
    /// The oldest in the arithmetic unit.
    Unit,
}

/// Writes the scopes, and gives their signals.
pub fn declare<'a>(
    design: Design,
    ports: &Ports,
    units: Units,
    vcd: &mut Writer<&mut dyn Write>,
) -> io::Result<Vec<(Signal<'a>, Source)>> {
    let bits = |width| Some(Shape::Bits(width));
    let place = |whose| {
        [
            ("pc", bits(32), Source::Pc(whose)),
            ("file", None, Source::File(whose)),
            ("line", bits(32), Source::Line(whose)),
        ]
    };
    let mut signals = Vec::new();
    let mut add = |vcd: &mut Writer<&mut dyn Write>, list: &[(&str, Option<Shape>, Source)]| {
        list.iter().try_for_each(|&(name, shape, source)| {
            Signal::declare(name, shape, vcd).map(|signal| signals.push((signal, source)))
        })
    };

    vcd.add_module(if design == Design::Ieee { "ieee" } else { "coprocessor" })?;
    add(vcd, &[("clock", bits(1), Source::Clock), ("cycle", bits(64), Source::Cycle)])?;
    add(vcd, &place(Whose::Charged))?;
    if units.has_host() {
        let host = [("issue", bits(1), Source::Issue), ("stall", None, Source::Stall)];
        let unit = [("in_flight", bits(8), Source::InFlight)];
        for (scope, whose, own) in [("host", Whose::Host, &host[..]), ("arithmetic", Whose::Unit, &unit)] {
            vcd.add_module(scope)?;
            add(vcd, own)?;
            add(vcd, &[("instruction", None, Source::Instruction(whose))])?;
            add(vcd, &place(whose))?;
            vcd.upscope()?;
        }
    }
    for unit in design.active_units().filter(|&unit| units.has(unit)) {
        vcd.add_module(unit.name())?;
        add(vcd, &[("busy", bits(1), Source::Busy(unit))])?;
        for (index, port) in ports.list.iter().enumerate().filter(|(_, port)| port.unit == unit) {
            add(vcd, &[(&format!("{}_enable", port.name), bits(1), Source::Enable(index))])?;
            for &(key, shape) in &port.fields {
                add(vcd, &[(&format!("{}_{key}", port.name), Some(shape), Source::Field(index, key))])?;
            }
        }
        vcd.upscope()?;
    }
    vcd.upscope().map(|()| signals)
}

/// The machine in one cycle.
pub struct View<'a, 'now> {
    pub subject: &'a Subject<'a>,
    pub record: &'now Record<'now>,
    pub flights: &'now Flights<'a>,
    pub ports: &'now Ports,
}

impl<'a> View<'a, '_> {
    /// A signal's level just after the rising edge.
    pub fn level(&self, source: Source) -> Level<'a> {
        let tick = self.record.tick;
        let level = match source {
            Source::Clock => Some(true.into()),
            Source::Cycle => Some(Level::number(tick.cycle.0)),
            Source::Issue => Some(tick.stall.is_none().into()),
            Source::Stall => tick.stall.map(Stall::name).map(Level::Text),
            Source::InFlight => Some(Level::number(self.flights.in_unit.len() as u64)),
            Source::Pc(whose) => self.pc(whose).map(Level::number),
            Source::Instruction(whose) => {
                self.pc(whose).and_then(|pc| self.subject.assembly(pc)).map(Level::Text)
            }
            Source::File(whose) => self.line(whose).map(|line| Level::Text(line.file)),
            Source::Line(whose) => self.line(whose).map(|line| Level::number(line.number)),
            Source::Busy(unit) => Some(self.record.events.iter().any(|event| event.unit() == unit).into()),
            Source::Enable(port) => Some(self.ports.uses[port].is_some().into()),
            Source::Field(port, key) => self.field(port, key),
        };
        level.unwrap_or(Level::Floating)
    }

    fn pc(&self, whose: Whose) -> Option<u32> {
        let tick = self.record.tick;
        match whose {
            Whose::Charged => Some(tick.pc()),
            Whose::Host => Some(tick.host_pc),
            Whose::Unit => tick.unit_pc,
        }
    }

    fn line(&self, whose: Whose) -> Option<Line<'a>> {
        self.subject.line(match whose {
            Whose::Charged => self.flights.charged(self.record),
            _ => self.pc(whose)?,
        })
    }

    fn field(&self, port: usize, key: &str) -> Option<Level<'a>> {
        // The flags are state, so they stand whether or not they change.
        let is_state = self.ports.list[port].op == "flags";
        let event = if is_state { &self.ports.flags } else { self.ports.uses[port].as_ref()? };
        describe(event, |_, fields| {
            Some(match fields.iter().find(|(name, _)| *name == key)?.1 {
                Field::Data(bits) => Level::Bits(bits),
                // No integer has more than 32 bits, and a negative one is dumped in two's complement.
                Field::Integer(n) => Level::number(n as u32),
                Field::Name(name) => Level::Text(name),
            })
        })
    }
}
