//! Machine files: the dimensions of a chip's units, their areas and delays, and the host's latencies.

mod cost;
mod description;
mod file;
mod parameters;
mod scaling;
#[cfg(test)]
mod tests;
mod validate;

pub use description::{Added, Description, HostParameters, Latches, Part};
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
