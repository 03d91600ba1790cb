//! What an architect may change. Cycles, area and cycle time follow; results do not.

use std::fmt;

use serde::Deserialize;

use super::{Description, Design};

/// The dimensions of the datapath. Each defaults to the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Parameters {
    /// The width of the multiplier's factors. A narrow one makes a product of words in several passes.
    pub multiplier_bits: u32,
    /// Its pipeline stages, if they are to differ from those that the file gives delays for.
    pub multiplier_stages: Option<u32>,
    /// Words of the header memory. Half are the numbers', and half the intervals'.
    pub headers: u32,
    /// Words of the significand memory.
    pub significand_words: u32,
    /// Segments of the long accumulator.
    pub accumulator_segments: u32,
    /// Whether each segment is flagged all zeros, all ones or neither.
    pub accumulator_flags: bool,
    /// Whether a product may leave out its low columns.
    pub short_product: bool,
    /// The leading bits that index a seed table.
    pub seed_bits: u32,
}

impl Parameters {
    /// Those of the paper's Table 1, with our own seed tables.
    pub const PAPER: Self = Self {
        multiplier_bits: 64,
        multiplier_stages: None,
        headers: 64,
        significand_words: 256,
        accumulator_segments: 64,
        accumulator_flags: true,
        short_product: true,
        seed_bits: 8,
    };

    /// The accumulator's segments that have flags.
    pub fn flagged_segments(self) -> u32 {
        if self.accumulator_flags { self.accumulator_segments } else { 0 }
    }
}

impl Default for Parameters {
    fn default() -> Self {
        Self::PAPER
    }
}

/// A field of [`Parameters`], or the bus's latency: whatever a sweep can vary. A switch has the values 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields explain them")]
pub enum Parameter {
    MultiplierBits,
    MultiplierStages,
    Headers,
    SignificandWords,
    AccumulatorSegments,
    AccumulatorFlags,
    ShortProduct,
    SeedBits,
    Bus,
}

impl Parameter {
    /// Every parameter.
    pub const ALL: [Self; 9] = {
        use Parameter::*;
        [
            MultiplierBits,
            MultiplierStages,
            Headers,
            SignificandWords,
            AccumulatorSegments,
            AccumulatorFlags,
            ShortProduct,
            SeedBits,
            Bus,
        ]
    };

    /// Its field in a machine file.
    pub const fn name(self) -> &'static str {
        match self {
            Self::MultiplierBits => "multiplier_bits",
            Self::MultiplierStages => "multiplier_stages",
            Self::Headers => "headers",
            Self::SignificandWords => "significand_words",
            Self::AccumulatorSegments => "accumulator_segments",
            Self::AccumulatorFlags => "accumulator_flags",
            Self::ShortProduct => "short_product",
            Self::SeedBits => "seed_bits",
            Self::Bus => "bus",
        }
    }

    /// Whether it is on or off, and not a number.
    pub const fn is_switch(self) -> bool {
        matches!(self, Self::AccumulatorFlags | Self::ShortProduct)
    }

    /// Whether a machine of this design can change it.
    pub fn applies_to(self, design: Design) -> bool {
        design == Design::Coprocessor || matches!(self, Self::MultiplierStages | Self::Bus)
    }

    /// Its value in a machine.
    pub fn of(self, machine: &Description) -> u32 {
        let parameters = machine.parameters;
        match self {
            Self::MultiplierBits => parameters.multiplier_bits,
            Self::MultiplierStages => machine.multiplier_stages(),
            Self::Headers => parameters.headers,
            Self::SignificandWords => parameters.significand_words,
            Self::AccumulatorSegments => parameters.accumulator_segments,
            Self::AccumulatorFlags => parameters.accumulator_flags.into(),
            Self::ShortProduct => parameters.short_product.into(),
            Self::SeedBits => parameters.seed_bits,
            Self::Bus => machine.host.bus,
        }
    }

    pub(super) fn set(self, machine: &mut Description, value: u32) {
        let parameters = &mut machine.parameters;
        match self {
            Self::MultiplierBits => parameters.multiplier_bits = value,
            Self::MultiplierStages => parameters.multiplier_stages = Some(value),
            Self::Headers => parameters.headers = value,
            Self::SignificandWords => parameters.significand_words = value,
            Self::AccumulatorSegments => parameters.accumulator_segments = value,
            Self::AccumulatorFlags => parameters.accumulator_flags = value != 0,
            Self::ShortProduct => parameters.short_product = value != 0,
            Self::SeedBits => parameters.seed_bits = value,
            Self::Bus => machine.host.bus = value,
        }
    }

    /// A value as people write it: a number, `on` or `off`.
    pub fn show(self, value: u32) -> String {
        match value {
            _ if !self.is_switch() => value.to_string(),
            0 => "off".into(),
            _ => "on".into(),
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
