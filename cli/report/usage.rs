//! Where the cycles went: by unit, and by what the host did.

use vpiac_sim::probe::Stall;

use super::Subject;
use super::html::bar;
use crate::render::{grouped, percent};

/// `label` is HTML.
fn row(label: &str, cycles: u64, subject: &Subject) -> String {
    let total = subject.outcome.cycles.0;
    let (bar, share) = (bar(cycles as f64, total as f64), percent(cycles, total));
    format!("<tr><th>{label}</th><td>{bar}</td><td>{}</td><td>{share}</td></tr>\n", grouped(cycles))
}

pub fn units(subject: &Subject) -> String {
    let units = subject.simulation.machine.design.active_units();
    units.map(|unit| row(unit.name(), subject.statistics.busy(unit), subject)).collect()
}

/// The cycles in which the host issued, and those of each cause that stalled it. They add up to the run.
pub fn stalls(subject: &Subject) -> String {
    let stalls = Stall::ALL.into_iter().map(|cause| (cause, subject.statistics.stalled(cause)));
    let rows = stalls.filter(|&(_, cycles)| cycles > 0).map(|(cause, cycles)| {
        row(&format!("{}<small>{}</small>", cause.name(), awaited(cause)), cycles, subject)
    });
    row("issuing<small>an instruction starts</small>", subject.outcome.instructions, subject)
        + &String::from_iter(rows)
}

fn awaited(cause: Stall) -> &'static str {
    match cause {
        Stall::UnitBusy => "the arithmetic unit is taken",
        Stall::UnitResult => "its result is not ready",
        Stall::Load => "an integer is being loaded",
        Stall::IntegerResult => "an integer product or quotient",
        Stall::Branch => "fetching after a taken branch",
        Stall::MemoryOrder => "the unit uses main memory",
        Stall::Bus => "the unit has the bus",
        Stall::Drain => "the unit must finish first",
        _ => "",
    }
}
