//! Selection by unit.

use vpiac_sim::machine::Machine;
use vpiac_sim::probe::Unit;

use super::{SelectionError, advice};

const HOST: &str = "host";

/// A set of units, in which the host counts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Units {
    /// A bit for each [`Unit`].
    datapath: u32,
    host: bool,
}

impl Units {
    /// Every unit, and the host.
    pub const ALL: Self = Self { datapath: !0, host: true };

    /// The machine's units of these names, in any letter case. No names are [all](Self::ALL).
    pub fn named(machine: &Machine, names: &[impl AsRef<str>]) -> Result<Self, SelectionError> {
        let mut units = if names.is_empty() { Self::ALL } else { Self { datapath: 0, host: false } };
        for name in names.iter().map(|name| name.as_ref().trim()) {
            match machine.design.active_units().find(|unit| unit.name().eq_ignore_ascii_case(name)) {
                Some(unit) => units.datapath |= 1 << unit as u32,
                None if HOST.eq_ignore_ascii_case(name) => units.host = true,
                None => {
                    let known: Vec<_> = machine.design.active_units().map(Unit::name).chain([HOST]).collect();
                    let advice = advice(name, "units", &known);
                    return Err(SelectionError(format!(
                        "machine `{}` has no unit `{name}`; {advice}",
                        machine.name
                    )));
                }
            }
        }
        Ok(units)
    }

    /// Whether `unit` is in the set.
    pub fn has(self, unit: Unit) -> bool {
        self.datapath >> unit as u32 & 1 == 1
    }

    /// Whether the host is.
    pub fn has_host(self) -> bool {
        self.host
    }
}
