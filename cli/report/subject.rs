//! The run that a report follows in detail.

use vpiac_sim::baseline::Method;
use vpiac_sim::probe::Statistics;
use vpiac_sim::{End, Outcome};

use crate::bench::Bench;
use crate::failure::{Failure, Status};
use crate::render::comparison::{Comparison, Row};
use crate::simulate::Simulation;

pub struct Subject<'a> {
    pub simulation: Simulation<'a>,
    pub statistics: Statistics,
    pub outcome: Outcome,
    pub status: Status,
}

impl<'a> Subject<'a> {
    /// The comparison's first row, whose statistics are at hand.
    pub fn coprocessor(bench: &Bench<'a>, row: &Row<'a>, statistics: Statistics) -> Result<Self, Failure> {
        let simulation = Simulation::new(row.machine, bench.program, None)?;
        let outcome = row.outcome.clone().expect("a comparison always runs the coprocessor");
        Ok(Self::new(simulation, statistics, outcome))
    }

    /// Runs the row of `method` again, to count its cycles. If the comparison cut it off, it stops there again.
    pub fn ieee(bench: &mut Bench<'a>, comparison: &Comparison<'a>, method: Method) -> Result<Self, Failure> {
        let row = comparison.rows.iter().find(|row| row.method == method.name());
        let row = row.expect("a comparison has a row for each method");
        let settings = match &row.outcome {
            Some(Outcome { end: End::CycleLimit { .. }, cycles, .. }) => {
                bench.settings.with_max_cycles(*cycles)
            }
            _ => bench.settings,
        };
        let cut_off = row.error.as_ref().filter(|_| settings != bench.settings);

        let simulation = Simulation::new(row.machine, bench.unspilled, Some(method))?;
        let statistics = Statistics::new(simulation.program());
        let (finished, statistics) = simulation.run(settings, &mut bench.replay(), statistics)?;
        let mut subject = Self::new(simulation, statistics, finished.outcome);
        if let (End::CycleLimit { pc }, Some(cause)) = (&subject.outcome.end, cut_off) {
            subject.status = Err(subject.simulation.trap(*pc as usize, cause));
        }
        Ok(subject)
    }

    fn new(simulation: Simulation<'a>, statistics: Statistics, outcome: Outcome) -> Self {
        let outcome = statistics.callers().blame(outcome);
        Self { status: simulation.status(&outcome), simulation, statistics, outcome }
    }

    /// The name of its row.
    pub fn method(&self) -> &'static str {
        self.simulation.name()
    }
}
