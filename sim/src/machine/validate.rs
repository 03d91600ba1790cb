//! Refusing a machine that cannot work. Each message names the field at fault.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Description, Machine, Part};
use crate::probe::Unit;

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

#[cfg(test)]
mod tests {
    use crate::machine::{BUILT_IN, Machine};

    #[test]
    fn a_stored_file_of_version_1_opens_whole() {
        let machine = Machine::from_ron(include_str!("../../tests/fixtures/version-1.ron")).unwrap();
        assert_eq!(
            (machine.name.as_str(), machine.cycle_ns(), machine.added.len()),
            ("coprocessor", 22.0, 3)
        );
        assert!((machine.total_area_mm2() - 227.52).abs() < 1e-9);
        assert_eq!((machine.host.memory_words, machine.host.divide), (1 << 22, 20));
        assert_eq!(machine.host.multiply_interval, 1);
    }

    #[test]
    fn the_slow_multiplier_is_all_that_sets_its_machine_apart() {
        let mut slow = Machine::built_in("ieee-slow-multiply").unwrap().0;
        let fast = Machine::ieee().0;
        assert_eq!((slow.host.multiply, slow.host.multiply_interval), (13, 9));
        (slow.name, slow.host.multiply, slow.host.multiply_interval) = (fast.name.clone(), 3, 1);
        assert_eq!(slow, fast);
    }

    #[test]
    fn each_fault_is_named() {
        for (good, bad, message) in [
            ("version: 1,", "version: 7, novel: true,", "format version 7"),
            ("name: \"coprocessor\"", "name: \"\"", "`name` is empty"),
            ("design: Coprocessor", "design: Ieee", "lists Header, which the Ieee design does not have"),
            ("unit: Shifter1", "unit: Shifter0", "lists Shifter0 more than once"),
            ("(unit: Selector", "// (unit: Selector", "lacks Selector"),
            ("[19.2, 18.4]", "[37.6]", "`stages_ns` of Multiplier is 1"),
            ("[18.4]", "[9.2, 9.2]", "Adder has 2 `stages_ns`"),
            ("[7.8]", "[NaN]", "`stages_ns` of Accumulator is NaN"),
            ("area_mm2: 35.5", "area_mm2: -1", "`area_mm2` of Significand is -1"),
            ("load: 2", "load: 0", "`host.load` is 0"),
            ("load: 2", "load: 2, multiply_interval: 0", "`host.multiply_interval` is 0"),
            ("memory_words: 4194304", "memory_words: 99999999999", "`host.memory_words`"),
            ("overhead: 0.6", "overheat: 0.6", "22:5: Unexpected field named `overheat`"),
        ] {
            let error = Machine::from_ron(&BUILT_IN[0].replace(good, bad)).unwrap_err().to_string();
            assert!(error.contains(message), "{bad}: {error}");
        }
    }
}
