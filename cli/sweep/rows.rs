//! The finished rows, and where they go.

use std::collections::HashMap;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::grid::{Grid, Point};
use super::journal::Journal;
use super::record::{Format, Record};
use super::table;
use crate::failure::Failure;
use crate::{interrupt, output};

pub struct Rows<'a> {
    pub points: &'a [Point],
    pub finished: HashMap<Point, Record>,
    pub journal: Option<Journal>,
    /// If they go to standard output, in the grid's order: how, and how many have gone.
    pub stream: Option<(Format, usize)>,
}

impl Rows<'_> {
    pub fn add(&mut self, record: Record) -> Result<(), Failure> {
        if let Some(journal) = self.journal.as_mut().filter(|_| !self.finished.contains_key(&record.point)) {
            journal.add(&record)?;
        }
        self.finished.insert(record.point, record);
        while let Some((format, printed)) = &mut self.stream
            && let Some(record) = self.points.get(*printed).and_then(|point| self.finished.get(point))
        {
            output::print(format.line(record))?;
            *printed += 1;
        }
        Ok(())
    }

    /// Takes records until there are no more, or the user interrupts. A terminal shows the progress.
    pub fn gather(
        &mut self,
        count: usize,
        records: &Receiver<Result<Record, Failure>>,
    ) -> Result<(), Failure> {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}, about {eta} to go");
        let bar = ProgressBar::new(count as u64).with_style(style.expect("the template is well formed"));
        let bar = bar.with_finish(indicatif::ProgressFinish::AndClear);
        let is_streaming = self.stream.is_some();
        loop {
            match records.recv_timeout(Duration::from_millis(100)) {
                Ok(record) => {
                    let add = || self.add(record?);
                    if is_streaming { bar.suspend(add) } else { add() }?;
                    bar.inc(1);
                }
                Err(RecvTimeoutError::Timeout) => bar.tick(),
                Err(RecvTimeoutError::Disconnected) => {
                    assert_eq!(bar.position(), count as u64, "a thread has died with its row unfinished");
                    return Ok(());
                }
            }
            if interrupt::is_pending() {
                return records.try_iter().try_for_each(|record| self.add(record?));
            }
        }
    }

    /// Prints what has not been printed, and gives the grid's records in order.
    pub fn close(mut self, grid: &Grid) -> Result<Vec<Record>, Failure> {
        let records: Vec<_> = self.points.iter().filter_map(|point| self.finished.remove(point)).collect();
        match self.stream {
            Some((format, printed)) => {
                records[printed..].iter().try_for_each(|record| output::print(format.line(record)))?
            }
            None => output::print_line(table::text(&records, &grid.varied))?,
        }
        Ok(records)
    }
}
