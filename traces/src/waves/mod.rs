//! A value change dump (IEEE 1364), for waveform viewers.

mod signal;
mod wiring;

use std::io::{self, Write};

use signal::{Level, Signal};
use vcd::{SimulationCommand, TimescaleUnit, Writer};
use vpiac_sim::Cycle;
use wiring::{Source, View};

use crate::flights::Flights;
use crate::ports::Ports;
use crate::{Format, Record, Selection, Subject};

/// The format for GTKWave and Surfer.
///
/// A cycle's values stand from its rising edge to the next. A port that is not enabled floats (`z`), and between
/// selected cycles the dump is off (`x`).
#[derive(Clone, Debug)]
pub struct Vcd<'a> {
    subject: &'a Subject<'a>,
    flights: Flights<'a>,
    ports: Ports,
    signals: Vec<(Signal<'a>, Source)>,
    dump: Dump,
}

#[derive(Clone, Copy, Debug)]
enum Dump {
    NotBegun,
    /// Its last cycle is the one before this.
    On(Cycle),
    Off,
}

impl<'a> Vcd<'a> {
    /// For a run of `subject`.
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            flights: Flights::new(subject.program),
            ports: Ports::new(subject.machine),
            signals: Vec::new(),
            dump: Dump::NotBegun,
        }
    }

    /// Whether the clock falls on a whole nanosecond. If not, time goes in tenths of one.
    fn is_even(&self) -> bool {
        self.subject.cycle_ns.is_multiple_of(2)
    }

    fn period(&self) -> u64 {
        self.subject.cycle_ns * if self.is_even() { 1 } else { 10 }
    }

    /// Writes a section in which every signal is unknown.
    fn blank(&self, section: SimulationCommand, vcd: &mut Writer<&mut dyn Write>) -> io::Result<()> {
        vcd.begin(section)?;
        self.signals.iter().try_for_each(|(signal, _)| signal.write(Level::Unknown, vcd))?;
        vcd.end()
    }
}

impl Format for Vcd<'_> {
    fn begin(&mut self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        let mut vcd = Writer::new(out);
        vcd.version("vpiac")?;
        let (step, unit) = if self.is_even() { (1, TimescaleUnit::NS) } else { (100, TimescaleUnit::PS) };
        vcd.timescale(step, unit)?;
        self.signals = wiring::declare(self.subject.machine.design, &self.ports, selection.units, &mut vcd)?;
        vcd.enddefinitions()
    }

    fn follow(&mut self, record: &Record) {
        self.flights.follow(record);
        self.ports.follow(record.events);
    }

    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let (mut vcd, edge) = (Writer::new(out), record.tick.cycle.0 * self.period());
        if !record.is_in_code() {
            if let Dump::On(_) = self.dump {
                self.dump = Dump::Off;
                vcd.timestamp(edge)?;
                self.blank(SimulationCommand::Dumpoff, &mut vcd)?;
            }
            return Ok(());
        }

        let section = match std::mem::replace(&mut self.dump, Dump::On(record.tick.cycle + 1)) {
            Dump::NotBegun => Some(SimulationCommand::Dumpvars),
            Dump::Off => Some(SimulationCommand::Dumpon),
            Dump::On(_) => None,
        };
        self.ports.assign(record)?;
        let view = View { subject: self.subject, record, flights: &self.flights, ports: &self.ports };
        vcd.timestamp(edge)?;
        section.map_or(Ok(()), |section| vcd.begin(section))?;
        for (signal, source) in &mut self.signals {
            signal.drive(view.level(*source), section.is_some(), &mut vcd)?;
        }
        section.map_or(Ok(()), |_| vcd.end())?;

        vcd.timestamp(edge + self.period() / 2)?;
        let (clock, _) = &mut self.signals[wiring::CLOCK];
        clock.drive(false.into(), false, &mut vcd)
    }

    fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut vcd = Writer::new(out);
        match self.dump {
            // Viewers refuse a dump that has no time in it.
            Dump::NotBegun => {
                vcd.timestamp(0).and_then(|()| self.blank(SimulationCommand::Dumpvars, &mut vcd))
            }
            Dump::On(next) => vcd.timestamp(next.0 * self.period()),
            Dump::Off => Ok(()),
        }
    }
}
