//! Refusing a machine that cannot work. Each message names the field at fault.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Description, Design, Machine, Parameter, Parameters, Part};
use crate::probe::Unit;
use crate::units::seed_table::SeedTable;

const AREA_MM2: RangeInclusive<f64> = 0.0..=1e6;
const DELAY_NS: RangeInclusive<f64> = 0.001..=1e6;
const LATENCY: RangeInclusive<u32> = 1..=1000;
/// Two gibibytes of the computer that runs the simulation.
const MEMORY_WORDS: RangeInclusive<u64> = 1..=1 << 28;

fn within<T: PartialOrd + Display>(field: &str, value: T, range: RangeInclusive<T>) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("{field} is {value}, but must be from {} to {}", range.start(), range.end()))
}

pub(super) fn version(version: u32) -> Result<(), String> {
    if (1..=Machine::VERSION).contains(&version) {
        return Ok(());
    }
    Err(format!("the file has format version {version}, but this release reads up to {}", Machine::VERSION))
}

pub(super) fn description(machine: &Description) -> Result<(), String> {
    version(machine.version)?;
    if machine.name.trim().is_empty() {
        return Err("`name` is empty".into());
    }
    let (design, units) = (machine.design, machine.design.units());
    if let Some(part) = machine.units.iter().find(|part| !units.contains(&part.unit)) {
        return Err(format!("`units` lists {:?}, which the {design:?} design does not have", part.unit));
    }
    for &unit in units {
        match machine.units.iter().filter(|part| part.unit == unit).collect::<Vec<_>>()[..] {
            [only] => part(only)?,
            [] => return Err(format!("`units` lacks {unit:?}, which the {design:?} design needs")),
            _ => return Err(format!("`units` lists {unit:?} more than once")),
        }
    }
    parameters(machine)?;
    within("`latches.area_mm2`", machine.latches.area_mm2, AREA_MM2)?;
    within("`latches.delay_ns`", machine.latches.delay_ns, DELAY_NS)?;
    within("`overhead`", machine.overhead, 0.0..=100.0)?;
    for added in &machine.added {
        within(&format!("`area_mm2` of \"{}\"", added.name), added.area_mm2, AREA_MM2)?;
    }
    let host = machine.host;
    within("`host.memory_words`", host.memory_words, MEMORY_WORDS)?;
    within("`host.bus`", host.bus, LATENCY)?;
    within("`host.load`", host.load, LATENCY)?;
    within("`host.multiply`", host.multiply, LATENCY)?;
    within("`host.multiply_interval`", host.multiply_interval, LATENCY)?;
    within("`host.divide`", host.divide, LATENCY)?;
    within("`host.taken_branch`", host.taken_branch, LATENCY)
}

pub(super) fn applies(parameter: Parameter, design: Design) -> Result<(), String> {
    match parameter.applies_to(design) {
        true => Ok(()),
        false => Err(format!(
            "`{parameter}` is a parameter of the coprocessor, and this machine is an IEEE processor"
        )),
    }
}

fn parameters(machine: &Description) -> Result<(), String> {
    use Parameter::*;
    let paper = Description { parameters: Parameters::PAPER, ..machine.clone() };
    for parameter in Parameter::ALL.into_iter().filter(|it| it.of(machine) != it.of(&paper)) {
        applies(parameter, machine.design)?;
        let value = parameter.of(machine);
        let (works, must) = match parameter {
            MultiplierBits => {
                ([16, 32, 64].contains(&value), "16, 32 or 64, so that a word is a whole number of digits")
            }
            MultiplierStages if value < 2 => (false, "at least 2: the tree and its adder have a cycle each"),
            MultiplierStages => (value <= 16, "at most 16: a stage would be shorter than its latch"),
            Headers if value < 16 => (false, "at least 16: one instruction reads as many as four intervals"),
            Headers if value > 64 => (false, "at most 64: instructions name no more registers"),
            Headers => {
                (value.is_multiple_of(4), "a multiple of 4: half of them are the intervals', in pairs")
            }
            SignificandWords if value < 16 => (false, "at least 16, or even doubles have no room to work in"),
            SignificandWords => (value <= 256, "at most 256: a header's index has 8 bits"),
            AccumulatorSegments if value < 8 => {
                (false, "at least 8, or even a sum of products of doubles has no room")
            }
            AccumulatorSegments if value > 64 => (false, "at most the paper's 64"),
            AccumulatorSegments => {
                (value.is_multiple_of(2), "even: each bound of an interval's dot product has half")
            }
            SeedBits if value < *SeedTable::INDEX_BITS.start() => {
                (false, "at least 4, for Newton's iteration to start from")
            }
            SeedBits => (
                SeedTable::INDEX_BITS.contains(&value),
                "at most 15: the two tables share addresses of 16 bits",
            ),
            AccumulatorFlags | ShortProduct | Bus => continue,
        };
        if !works {
            return Err(format!("`{parameter}` is {value}, but must be {must}"));
        }
    }
    Ok(())
}

fn part(part: &Part) -> Result<(), String> {
    let (unit, stages) = (part.unit, part.stages_ns.len());
    match unit {
        Unit::Multiplier => within("the number of `stages_ns` of Multiplier", stages, 2..=16)?,
        _ if stages == 1 => {}
        _ => return Err(format!("{unit:?} has {stages} `stages_ns`, but works in one cycle")),
    }
    for &delay in &part.stages_ns {
        within(&format!("a delay in `stages_ns` of {unit:?}"), delay, DELAY_NS)?;
    }
    within(&format!("`area_mm2` of {unit:?}"), part.area_mm2, AREA_MM2)
}
