//! `--set NAME=VALUE`: a change to a machine, or in a sweep a list of them.

use std::str::FromStr;

use vpiac_isa::wording::suggestion;
use vpiac_sim::machine::{Machine, Parameter};

use crate::failure::Failure;

pub const HELP: &str = "Change a parameter of the machine. It may be given many times.

multiplier_bits       16, 32 or 64
multiplier_stages     2 to 16
headers               16 to 64, in fours
significand_words     16 to 256
accumulator_segments  8 to 64, in twos
accumulator_flags     on or off
short_product         on or off
seed_bits             4 to 15
bus                   1 to 1000 cycles";

/// No parameter has more values than this.
const LONGEST_RANGE: u32 = 1000;

#[derive(Clone, Debug)]
pub struct Setting {
    pub parameter: Parameter,
    pub values: Vec<u32>,
}

impl FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, values) =
            text.split_once('=').ok_or("give a name and a value, as in `multiplier_bits=32`")?;
        let name = name.trim().to_lowercase().replace('-', "_");
        let name = name.trim_start_matches("host.");
        let parameter = Parameter::ALL.into_iter().find(|it| it.name() == name).ok_or_else(|| {
            let names = Parameter::ALL.map(Parameter::name);
            match suggestion(name, names) {
                near if near.is_empty() => {
                    format!("`{name}` is none of the parameters: {}", names.join(", "))
                }
                near => format!("there is no parameter `{name}`{near}"),
            }
        })?;
        let values = list(values, |text| match text.to_lowercase().as_str() {
            _ if !parameter.is_switch() => {
                text.parse().map_err(|_| format!("`{text}` is not a whole number"))
            }
            "on" | "true" | "1" => Ok(1),
            "off" | "false" | "0" => Ok(0),
            _ => Err(format!("`{text}` is neither `on` nor `off`")),
        })?;
        Ok(Self { parameter, values })
    }
}

/// Values between commas, each once. `A..B` stands for all the numbers from A to B, with both.
pub fn list<T: PartialEq>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>, String> {
    let mut values = Vec::new();
    for item in text.split(',').map(str::trim) {
        let items = match item
            .split_once("..")
            .map(|(a, b)| (a.parse::<u32>(), b.trim_start_matches('=').parse()))
        {
            None => vec![item.to_owned()],
            Some((Ok(first), Ok(last))) if (first..first.saturating_add(LONGEST_RANGE)).contains(&last) => {
                (first..=last).map(|n| n.to_string()).collect()
            }
            Some(_) => {
                return Err(format!(
                    "`{item}` is not a rising range of at most {LONGEST_RANGE} numbers, such as 1..8"
                ));
            }
        };
        for item in items {
            let value = parse(&item)?;
            if !values.contains(&value) {
                values.push(value);
            }
        }
    }
    Ok(values)
}

/// A machine with some values changed, or the reason why it cannot work.
pub fn changed(
    base: &Machine,
    changes: impl IntoIterator<Item = (Parameter, u32)>,
) -> Result<Machine, Failure> {
    base.with(changes).map_err(|error| Failure::Input(format!("--set: {error}")))
}

/// The one machine that the settings describe. Of two for the same parameter, the later counts.
pub fn apply(base: &Machine, settings: &[Setting]) -> Result<Machine, Failure> {
    let mut changes = std::collections::BTreeMap::new();
    for Setting { parameter, values } in settings {
        let [value] = values[..] else {
            return Err(Failure::Input(format!(
                "--set: `{parameter}` has several values, which only `sweep` takes"
            )));
        };
        changes.insert(*parameter, value);
    }
    changed(base, changes)
}
