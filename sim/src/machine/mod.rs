//! Machine files: which units a chip has, their areas and delays, and the host's latencies.

mod cost;
mod validate;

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
#[serde(deny_unknown_fields)]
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
    /// From an integer multiplication to the next. It is 1, for a pipelined multiplier, unless the file gives it.
    #[serde(default = "every_cycle")]
    pub multiply_interval: u32,
    /// From an integer division to the first use of its result.
    pub divide: u32,
    /// From a taken branch to the instruction at its target.
    pub taken_branch: u32,
}

fn every_cycle() -> u32 {
    1
}

/// What a machine file says.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename = "Machine")]
#[non_exhaustive]
pub struct Description {
    /// The version of the file's format.
    pub version: u32,
    /// The name in reports.
    pub name: String,
    /// Which processor it is.
    pub design: Design,
    /// Each of [`Design::units`], once.
    pub units: Vec<Part>,
    /// The latches.
    pub latches: Latches,
    /// Control, global routing and pads, as a share of the units and latches.
    pub overhead: f64,
    /// What stands apart from the published total.
    #[serde(default)]
    pub added: Vec<Added>,
    /// The host.
    pub host: HostParameters,
}

/// A [`Description`] that has been found to work.
#[derive(Clone, Debug, PartialEq)]
pub struct Machine(Description);

impl std::ops::Deref for Machine {
    type Target = Description;

    fn deref(&self) -> &Description {
        &self.0
    }
}

impl Machine {
    /// The newest version of the file format.
    pub const VERSION: u32 = 1;

    /// Reads and validates a machine file.
    pub fn from_ron(text: &str) -> Result<Self, MachineError> {
        /// Read first, so that a later format is refused for its version and not for its new fields.
        #[derive(Deserialize)]
        #[serde(rename = "Machine")]
        struct Versioned {
            version: u32,
        }

        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        if let Ok(Versioned { version }) = ron::from_str(text) {
            validate::version(version).map_err(|cause| MachineError { place: None, cause })?;
        }
        let description: Description = ron::from_str(text).map_err(|error| MachineError {
            place: Some((error.span.start.line, error.span.start.col)),
            cause: error.code.to_string(),
        })?;
        description.try_into()
    }

    /// The paper's coprocessor.
    pub fn coprocessor() -> Self {
        Self::from_ron(BUILT_IN[0]).expect("the built-in files are valid")
    }

    /// The paper's IEEE double-precision processor.
    pub fn ieee() -> Self {
        Self::from_ron(BUILT_IN[1]).expect("the built-in files are valid")
    }

    /// The built-in machine of this name.
    pub fn built_in(name: &str) -> Option<Self> {
        BUILT_IN.into_iter().filter_map(|text| Self::from_ron(text).ok()).find(|it| it.name == name)
    }

    /// Pipeline stages of the multiplier: two or more.
    pub fn multiplier_stages(&self) -> u32 {
        let multiplier = self.units.iter().filter(|part| part.unit == Unit::Multiplier);
        multiplier.map(|part| part.stages_ns.len() as u32).sum()
    }
}

impl TryFrom<Description> for Machine {
    type Error = MachineError;

    fn try_from(description: Description) -> Result<Self, MachineError> {
        validate::description(&description).map_err(|cause| MachineError { place: None, cause })?;
        Ok(Self(description))
    }
}
