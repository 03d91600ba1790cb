//! A timeline in Chrome's trace event format, for Perfetto.

mod slice;
mod span;

use std::io::{self, Write};

use slice::{Process, Track};
use span::Span;
use vpiac_sim::Cycle;
use vpiac_sim::probe::Unit;

use crate::fields::{describe, write_json};
use crate::flights::Flights;
use crate::ports::{Port, Ports};
use crate::{Format, Record, Selection, Subject};

// The program's tracks: the source line, the host, and then one for each instruction that is in flight at once.
const SOURCE: usize = 0;
const HOST: usize = 1;
const ARITHMETIC: usize = 2;

/// The format for Perfetto. It drops slices that overlap on a track, so each port and stage has its own.
#[derive(Clone, Debug)]
pub struct Perfetto<'a> {
    subject: &'a Subject<'a>,
    flights: Flights<'a>,
    ports: Ports,
    /// By track of the program: what it shows, and since when. A slice is written when it ends.
    open: Vec<Option<(Span<'a>, Cycle)>>,
    /// The cycle after the last one written.
    next: Cycle,
}

impl<'a> Perfetto<'a> {
    /// For a run of `subject`.
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let (flights, ports) = (Flights::new(subject.program), Ports::new(subject.machine));
        Self { subject, flights, ports, open: Vec::new(), next: Cycle(0) }
    }

    fn title(&self, port: &Port) -> String {
        let (unit, stages) = (port.unit.name(), self.subject.machine.multiplier_stages());
        let is_alone = self.ports.list.iter().filter(|other| other.unit == port.unit).count() == 1;
        match (port.unit, port.name.as_str()) {
            (Unit::Multiplier, "start") => format!("{unit} stage1"),
            (Unit::Multiplier, "done") => format!("{unit} stage{stages}"),
            _ if is_alone => unit.into(),
            (_, port) => format!("{unit} {port}"),
        }
    }

    fn add_program_track(&mut self, name: &str, out: &mut dyn Write) -> io::Result<usize> {
        let track = self.open.len();
        self.open.push(None);
        Track(Process::Program, track).name(name, out).map(|()| track)
    }

    fn close(&self, track: usize, end: Cycle, out: &mut dyn Write) -> io::Result<()> {
        let Some((span, start)) = self.open[track] else { return Ok(()) };
        span.write(Track(Process::Program, track), start..end, self.subject, out)
    }

    /// From `now` on, a track of the program shows this.
    fn show(
        &mut self,
        track: usize,
        span: Option<Span<'a>>,
        now: Cycle,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.open[track].map(|(open, _)| open) != span {
            self.close(track, now, out)?;
            self.open[track] = span.map(|span| (span, now));
        }
        Ok(())
    }

    fn program(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let (tick, now) = (record.tick, record.tick.cycle);
        if !record.is_in_code() {
            return (0..self.open.len()).try_for_each(|track| self.show(track, None, now, out));
        }
        self.show(SOURCE, self.subject.line(self.flights.charged(record)).map(Span::Line), now, out)?;
        let stall = tick.stall.map(|cause| Span::Stall(tick.host_pc, cause));
        self.show(HOST, stall.or(self.flights.at_host.map(Span::Instruction)), now, out)?;

        for track in ARITHMETIC..self.open.len() {
            if matches!(self.open[track], Some((Span::Instruction(it), _)) if !self.flights.is_in_unit(it)) {
                self.show(track, None, now, out)?;
            }
        }
        for index in 0..self.flights.in_unit.len() {
            let span = Some(Span::Instruction(self.flights.in_unit[index].0));
            let showing =
                |span| (ARITHMETIC..self.open.len()).find(|&n| self.open[n].map(|(it, _)| it) == span);
            let track = match showing(span).or_else(|| showing(None)) {
                Some(track) => track,
                None => {
                    self.add_program_track(&format!("arithmetic {}", self.open.len() - ARITHMETIC + 1), out)?
                }
            };
            self.show(track, span, now, out)?;
        }
        Ok(())
    }

    fn datapath(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.ports.assign(record)?;
        let now = record.tick.cycle;
        for (index, (port, used)) in self.ports.list.iter().zip(&self.ports.uses).enumerate() {
            if let Some(event) = used.as_ref().filter(|_| record.selection.units.has(port.unit)) {
                let track = Track(Process::Datapath, index);
                track.slice(port.unit.name(), port.op, now..now + 1, self.subject, out, |out| {
                    describe(event, |_, fields| write_json(fields, out))
                })?;
            }
        }
        Ok(())
    }
}

impl Format for Perfetto<'_> {
    fn begin(&mut self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        slice::begin(self.subject, out)?;
        if selection.units.has_host() {
            for name in ["source", "host", "arithmetic"] {
                self.add_program_track(name, out)?;
            }
        }
        let mut ports = self.ports.list.iter().enumerate().filter(|(_, port)| selection.units.has(port.unit));
        ports.try_for_each(|(index, port)| Track(Process::Datapath, index).name(&self.title(port), out))
    }

    fn follow(&mut self, record: &Record) {
        self.flights.follow(record);
        self.ports.follow(record.events);
    }

    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.next = record.tick.cycle + 1;
        if record.selection.units.has_host() {
            self.program(record, out)?;
        }
        if record.is_in_code() { self.datapath(record, out) } else { Ok(()) }
    }

    fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        (0..self.open.len()).try_for_each(|track| self.close(track, self.next, out))?;
        slice::end(out)
    }
}
