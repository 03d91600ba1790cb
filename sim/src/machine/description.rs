//! What a machine file says, before it is known to work.

use serde::Deserialize;

use super::{Design, Parameters};
use crate::probe::Unit;

/// A row of the paper's tables.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Part {
    /// The unit.
    pub unit: Unit,
    /// Its dimensions, as a label for `area` to print.
    pub size: String,
    /// Its area, with its own wiring.
    pub area_mm2: f64,
    /// The delay of each of its pipeline stages.
    pub stages_ns: Vec<f64>,
    /// Whether those figures have been scaled, and so are not the file's own.
    #[serde(skip)]
    pub is_estimate: bool,
}

/// The latches between pipeline stages.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Latches {
    /// Their area.
    pub area_mm2: f64,
    /// What they add to every cycle.
    pub delay_ns: f64,
}

/// Hardware that the simulator needs and the paper does not count.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Added {
    /// What it is.
    pub name: String,
    /// Its dimensions, as a label.
    pub size: String,
    /// An estimate of its area.
    pub area_mm2: f64,
}

/// The host's memory, and its latencies in cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct HostParameters {
    /// Words of main memory.
    pub memory_words: u64,
    /// For a word to cross the bus between main memory and the arithmetic unit.
    pub bus: u32,
    /// From an integer load to the first use of its word.
    pub load: u32,
    /// From an integer multiplication to the first use of its product.
    pub multiply: u32,
    /// From an integer multiplication to the next. It is 1 for a pipelined multiplier.
    pub multiply_interval: u32,
    /// From an integer division to the first use of its result.
    pub divide: u32,
    /// From a taken branch to the instruction at its target.
    pub taken_branch: u32,
}

impl Default for HostParameters {
    fn default() -> Self {
        Self {
            memory_words: 1 << 22,
            bus: 1,
            load: 2,
            multiply: 3,
            multiply_interval: 1,
            divide: 20,
            taken_branch: 2,
        }
    }
}

/// What a machine file says.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The version of the file's format.
    pub version: u32,
    /// The name in reports.
    pub name: String,
    /// Which processor it is.
    pub design: Design,
    /// The dimensions of its datapath.
    pub parameters: Parameters,
    /// Each of [`Design::units`], once, at the paper's size. [`Machine::parts`](super::Machine::parts) has them at this machine's.
    pub units: Vec<Part>,
    /// The latches.
    pub latches: Latches,
    /// Control, global routing and pads, as a share of the units and latches.
    pub overhead: f64,
    /// What stands apart from the published total.
    pub added: Vec<Added>,
    /// The host.
    pub host: HostParameters,
}

impl Description {
    /// Pipeline stages of the multiplier.
    pub fn multiplier_stages(&self) -> u32 {
        let multiplier = self.units.iter().filter(|part| part.unit == Unit::Multiplier);
        let listed = multiplier.map(|part| part.stages_ns.len() as u32).sum();
        self.parameters.multiplier_stages.unwrap_or(listed)
    }
}
