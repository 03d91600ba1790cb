//! The part of a run that a trace keeps to.

mod labels;
mod lines;
mod units;

use std::ops::Range;

pub use units::Units;
use vpiac_isa::nearest_name;
use vpiac_isa::program::Program;
use vpiac_sim::Cycle;
use vpiac_sim::probe::{Callers, Tick};

use crate::Subject;
use crate::flights::Flight;

/// A trace has what all three allow. The default is everything.
#[derive(Clone, Debug)]
pub struct Selection {
    /// The window. The run stops at its end.
    pub cycles: Range<Cycle>,
    /// `None` is the whole program.
    pub code: Option<Code>,
    /// Whose work is shown.
    pub units: Units,
}

impl Default for Selection {
    fn default() -> Self {
        Self { cycles: Cycle(0)..Cycle::NEVER, code: None, units: Units::ALL }
    }
}

/// A line, label or unit that cannot be selected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SelectionError(String);

/// Some of a program's instructions, with the built-in routines that work for them.
#[derive(Clone, Debug)]
pub struct Code {
    /// By instruction. Each of the lines' and the labels' sets must have it, or its caller.
    sets: Vec<Vec<bool>>,
    callers: Callers,
}

impl Code {
    /// The code that is on any of the `lines` and under any of the `labels`. An empty list asks nothing, and
    /// two give `None`.
    ///
    /// Lines are written as in `7`, `7-9,12` or `lib.vasm:7`. A label reaches to the next one, and takes in those
    /// that are its name, a dot and more; `A..B` is from one label up to another. A function's name is its label.
    pub fn new(
        subject: &Subject,
        lines: &[impl AsRef<str>],
        labels: &[impl AsRef<str>],
    ) -> Result<Option<Self>, SelectionError> {
        let on_lines = union(subject, lines, lines::mark)?;
        let under_labels = union(subject, labels, labels::mark)?;
        if let (Some(a), Some(b)) = (&on_lines, &under_labels) {
            // Whose work a built-in routine does is known only when it runs.
            let may_meet =
                |pc: usize| (a[pc] && b[pc]) || ((a[pc] || b[pc]) && is_built_in(subject.program, pc as u32));
            if !(0..a.len()).any(may_meet) {
                return Err(SelectionError(
                    "no instruction is both on those lines and under those labels".into(),
                ));
            }
        }
        let sets: Vec<_> = on_lines.into_iter().chain(under_labels).collect();
        Ok((!sets.is_empty()).then(|| Self { sets, callers: Callers::new(subject.program) }))
    }

    pub(crate) fn follow(&mut self, tick: &Tick) {
        self.callers.follow(tick);
    }

    pub(crate) fn is_charged(&self, tick: &Tick) -> bool {
        self.has_either(tick.pc(), self.callers.of(tick.pc()))
    }

    pub(crate) fn has(&self, flight: Flight) -> bool {
        self.has_either(flight.pc, flight.caller)
    }

    fn has_either(&self, pc: u32, caller: u32) -> bool {
        self.sets.iter().all(|set| [pc, caller].iter().any(|&pc| set.get(pc as usize) == Some(&true)))
    }
}

/// `mark` adds the instructions of one text to a set, or says what is wrong with it.
fn union(
    subject: &Subject,
    texts: &[impl AsRef<str>],
    mark: fn(&Subject, &str, &mut [bool]) -> Result<(), String>,
) -> Result<Option<Vec<bool>>, SelectionError> {
    let mut set = vec![false; subject.program.code.len()];
    texts.iter().try_for_each(|text| mark(subject, text.as_ref(), &mut set)).map_err(SelectionError)?;
    Ok((!texts.is_empty()).then_some(set))
}

fn is_built_in(program: &Program, pc: u32) -> bool {
    program.places.get(pc as usize).is_some_and(|place| program.sources[place.source as usize].is_built_in())
}

/// What to say after a wrong `name`: the nearest right one, or else the first few `kinds` that there are.
fn advice(name: &str, kinds: &str, known: &[&str]) -> String {
    const LISTED: usize = 12;
    if let Some(near) = nearest_name(name, known.iter().copied()) {
        return format!("did you mean `{near}`?");
    }
    let listed = known.iter().take(LISTED).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    match known.len() {
        0 => format!("it has no {kinds}"),
        1..=LISTED => format!("its {kinds} are {listed}"),
        count => format!("its {kinds} are {listed} and {} more", count - LISTED),
    }
}
