//! The names of an instruction's stages.

use std::fmt;

use vpiac_sim::probe::{Event, Stall, Unit};

use crate::{Record, Units};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    pub name: &'static str,
    /// Konata ties arrows to the last stage with an `X` in its name. Only the first stage of an instruction's
    /// execution has one, so that an arrow ends where the operand is taken.
    pub is_anchor: bool,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_anchor { "X" } else { "" }, self.name)
    }
}

/// What each lane shows of an instruction that has been in the arithmetic unit for `age` cycles; or, with no age,
/// of the one at the host.
pub fn of(record: &Record, age: Option<u64>) -> [Option<Stage>; 2] {
    let units = record.selection.units;
    let names = match (age, record.tick.stall) {
        (Some(age), _) => {
            let work = record.selected_events_for(age).map(work).min().map(|(_, name)| name);
            let idle = if age == 0 {
                units.has_host().then_some("issue")
            } else {
                (units == Units::ALL).then_some("hold")
            };
            [work.or(idle), None]
        }
        _ if !units.has_host() => [None, None],
        (None, None) => [Some("host"), None],
        (None, Some(cause @ Stall::Branch)) => [Some("fetch"), Some(cause.name())],
        (None, Some(cause)) => [Some("wait"), Some(cause.name())],
    };
    names.map(|name| name.map(|name| Stage { name, is_anchor: false }))
}

/// A cycle is named for the work of lowest rank in it: what computes comes before what only feeds it.
fn work(event: &Event) -> (u8, &'static str) {
    match (event.unit(), event) {
        (Unit::Multiplier, _) => (0, "mul"),
        (Unit::Table, _) => (1, "seed"),
        (Unit::Adder, _) => (2, "add"),
        (Unit::Shifter0 | Unit::Shifter1, _) => (3, "shift"),
        (Unit::Bus, _) => (4, "bus"),
        (_, Event::Write { .. } | Event::Flags { .. }) => (5, "write"),
        (_, Event::Read { .. }) => (6, "read"),
        (Unit::Exponent, _) => (7, "exp"),
        _ => (8, "latch"),
    }
}
