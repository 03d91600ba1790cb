//! A Kanata log (version 4), for the pipeline viewer Konata.

mod dependencies;
mod log;
mod stage;

use std::io::{self, Write};

use arrayvec::ArrayVec;
use dependencies::{Dependencies, MOST_SOURCES};
use log::{Lane, Log};
use stage::Stage;
use vpiac_sim::Cycle;

use crate::flights::{Flight, Flights};
use crate::{Format, Record, Selection, Subject};

/// The format for Konata: a row for each instruction.
///
/// Lane 0 has its wait at the host and then what the units do for it, and lane 1 has the cause of each stall.
/// Selected code keeps its rows whole, even in cycles that are charged to other lines.
#[derive(Clone, Debug)]
pub struct Kanata<'a> {
    subject: &'a Subject<'a>,
    flights: Flights<'a>,
    dependencies: Dependencies,
    /// The instructions of the last cycle, oldest first.
    rows: Vec<Row>,
    log: Log,
    data: bool,
}

#[derive(Clone, Debug)]
struct Row {
    flight: Flight,
    /// It gets one when it first has something to show.
    id: Option<u64>,
    /// What is open in each lane.
    stages: [Option<Stage>; 2],
    /// From its issue on: the rows that its operands come from.
    producers: Option<ArrayVec<u64, MOST_SOURCES>>,
    /// Whether it has had the stage that arrows attach to.
    is_anchored: bool,
}

impl<'a> Kanata<'a> {
    /// For a run of `subject`.
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            flights: Flights::new(subject.program),
            dependencies: Dependencies::new(subject),
            rows: Vec::new(),
            log: Log::default(),
            data: false,
        }
    }

    /// Whether each stage is labelled with its events in full.
    pub fn with_data(self, data: bool) -> Self {
        Self { data, ..self }
    }

    /// Retires the last cycle's instructions that are gone, and takes in the new ones.
    fn turn_over(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let flights = &self.flights;
        let is_gone = |row: &mut Row| flights.at_host != Some(row.flight) && !flights.is_in_unit(row.flight);
        self.rows.extract_if(.., is_gone).try_for_each(|row| row.retire(&mut self.log, out))?;
        for flight in flights.in_unit.iter().map(|&(flight, _)| flight).chain(flights.at_host) {
            if self.rows.iter().all(|row| row.flight != flight) {
                self.rows.push(Row {
                    flight,
                    id: None,
                    stages: [None; 2],
                    producers: None,
                    is_anchored: false,
                });
            }
        }
        Ok(())
    }

    /// Writes what the instruction of a row does in this cycle.
    fn advance(&mut self, row: usize, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let (row, log, now) = (&mut self.rows[row], &mut self.log, record.tick.cycle);
        let in_unit = self.flights.in_unit.iter().find(|(flight, _)| *flight == row.flight);
        let age = in_unit.map(|&(_, issue): &(_, Cycle)| now.0 - issue.0);
        let is_issued = age.is_some() || record.tick.stall.is_none();
        if is_issued && row.producers.is_none() {
            row.producers = Some(self.dependencies.issue(row.flight));
        }
        if record.selection.code.as_ref().is_some_and(|code| !code.has(row.flight)) {
            return Ok(());
        }

        let mut stages = stage::of(record, age);
        let id = match row.id {
            None if stages == [None; 2] => return Ok(()),
            None => *row.id.insert(log.declare(row.flight, self.subject, out)?),
            Some(id) => id,
        };
        let mut anchors = false;
        if let (true, Some(stage)) = (is_issued, &mut stages[0]) {
            anchors = !std::mem::replace(&mut row.is_anchored, true);
            stage.is_anchor = anchors || row.stages[0] == Some(Stage { is_anchor: true, ..*stage });
        }
        for (lane, (open, next)) in Lane::BOTH.into_iter().zip(row.stages.iter_mut().zip(stages)) {
            log.change(id, lane, std::mem::replace(open, next), next, out)?;
        }
        if anchors {
            self.dependencies.show(row.flight, id);
            row.producers.iter().flatten().try_for_each(|&producer| log.arrow(id, producer, out))?;
        }
        if let (true, Some(age)) = (self.data, age) {
            record.selected_events_for(age).try_for_each(|event| log.annotate(id, event, out))?;
        }
        Ok(())
    }
}

impl Row {
    fn retire(&self, log: &mut Log, out: &mut dyn Write) -> io::Result<()> {
        let Some(id) = self.id else { return Ok(()) };
        for (lane, open) in Lane::BOTH.into_iter().zip(self.stages) {
            log.change(id, lane, open, None, out)?;
        }
        log.retire(id, out)
    }
}

impl Format for Kanata<'_> {
    fn begin(&mut self, _: &Selection, out: &mut dyn Write) -> io::Result<()> {
        Log::begin(out)
    }

    fn follow(&mut self, record: &Record) {
        self.flights.follow(record);
    }

    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        self.log.now = record.tick.cycle;
        self.turn_over(out)?;
        (0..self.rows.len()).try_for_each(|row| self.advance(row, record, out))
    }

    fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut log = self.log;
        log.now += 1;
        self.rows.iter().try_for_each(|row| row.retire(&mut log, out))
    }
}
