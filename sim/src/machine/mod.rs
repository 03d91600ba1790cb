//! Machine files: the dimensions of a chip's units, their areas and delays, and the host's latencies.

mod cost;
mod file;
mod parameters;
mod scaling;
#[cfg(test)]
mod tests;
mod validate;

pub use parameters::{Parameter, Parameters};
use serde::Deserialize;

use crate::probe::Unit;

/// The built-in machines' files, in the order of the paper's tables; then the second with a slow integer multiplier.
pub const BUILT_IN: [&str; 3] = [
    include_str!("../../machines/coprocessor.ron"),
    include_str!("../../machines/ieee.ron"),
    include_str!("../../machines/ieee-slow-multiply.ron"),
];

/// A machine file that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", .place.map(|(line, column)| format!("{line}:{column}: ")).unwrap_or_default())]
pub struct MachineError {
    /// Line and column, for faults of form. Other causes name their field.
    pub place: Option<(usize, usize)>,
    /// What is wrong.
    pub cause: String,
}

impl MachineError {
    /// A cause may quote a name or a number of any length, so a long one loses its middle.
    fn new(place: Option<(usize, usize)>, mut cause: String) -> Self {
        const KEPT: usize = 160;
        let ends = cause.char_indices().nth(KEPT).zip(cause.char_indices().nth_back(KEPT));
        if let Some(((start, _), (end, _))) = ends.filter(|(first, last)| first < last) {
            cause.replace_range(start..end, "...");
        }
        Self { place, cause }
    }
}

/// Which of the paper's two processors a machine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Design {
    /// The variable-precision interval coprocessor of Table 1.
    Coprocessor,
    /// The IEEE double-precision processor of Table 2.
    Ieee,
}

impl Design {
    /// The units of its table in the paper.
    pub fn units(self) -> &'static [Unit] {
        use Unit::*;
        match self {
            Self::Coprocessor => {
                &[Header, Significand, Multiplier, Adder, Accumulator, Shifter0, Shifter1, Selector, Exponent]
            }
            Self::Ieee => &[Registers, Multiplier, Adder, Shifter0, Shifter1, Exponent],
        }
    }

    /// The paper's machine of this design.
    pub fn paper(self) -> Machine {
        Machine::from_ron(BUILT_IN[self as usize]).expect("the built-in files are valid")
    }

    /// The units that a probe hears from: those of the table, the seed tables and the bus.
    pub fn active_units(self) -> impl Iterator<Item = Unit> {
        self.units().iter().copied().chain([Unit::Table, Unit::Bus])
    }
}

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
    /// Each of [`Design::units`], once, at the paper's size. [`Machine::parts`] has them at this machine's.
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

/// A [`Description`] that has been found to work.
#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    description: Description,
    parts: Vec<Part>,
    additions: Vec<Added>,
}

impl std::ops::Deref for Machine {
    type Target = Description;

    fn deref(&self) -> &Description {
        &self.description
    }
}

impl Machine {
    /// The newest version of the file format.
    pub const VERSION: u32 = 1;

    /// Reads and validates a machine file.
    pub fn from_ron(text: &str) -> Result<Self, MachineError> {
        file::read(text)?.try_into()
    }

    /// The paper's coprocessor.
    pub fn coprocessor() -> Self {
        Design::Coprocessor.paper()
    }

    /// The paper's IEEE double-precision processor.
    pub fn ieee() -> Self {
        Design::Ieee.paper()
    }

    /// The built-in machine of this name.
    pub fn built_in(name: &str) -> Option<Self> {
        BUILT_IN.into_iter().filter_map(|text| Self::from_ron(text).ok()).find(|it| it.name == name)
    }

    /// The same machine with other values of some parameters. Its name lists those that change.
    ///
    /// ```
    /// use vpiac_sim::machine::{Machine, Parameter};
    ///
    /// let narrow = Machine::coprocessor().with([(Parameter::MultiplierBits, 32)])?;
    /// assert_eq!((narrow.name.as_str(), narrow.cycle_ns()), ("coprocessor, multiplier_bits=32", 21.0));
    /// # Ok::<(), vpiac_sim::machine::MachineError>(())
    /// ```
    pub fn with(&self, changes: impl IntoIterator<Item = (Parameter, u32)>) -> Result<Self, MachineError> {
        let mut description = self.description.clone();
        for (parameter, value) in changes {
            validate::applies(parameter, self.design).map_err(|cause| MachineError::new(None, cause))?;
            if value != parameter.of(&description) {
                parameter.set(&mut description, value);
                description.name += &format!(", {parameter}={}", parameter.show(value));
            }
        }
        description.try_into()
    }

    /// The units, at the sizes of the [parameters](Description::parameters).
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The added hardware, likewise.
    pub fn additions(&self) -> &[Added] {
        &self.additions
    }

    /// Whether its area and cycle time rest on a unit that has been scaled.
    pub fn is_estimate(&self) -> bool {
        self.parts.iter().any(|part| part.is_estimate)
    }
}

impl TryFrom<Description> for Machine {
    type Error = MachineError;

    fn try_from(description: Description) -> Result<Self, MachineError> {
        validate::description(&description).map_err(|cause| MachineError::new(None, cause))?;
        Ok(Self {
            parts: scaling::parts(&description),
            additions: scaling::additions(&description),
            description,
        })
    }
}
