//! The points of a sweep, and their division among shards.

use std::str::FromStr;

use vpiac_isa::format::Precision;
use vpiac_sim::machine::{Machine, Parameter};

use crate::failure::Failure;
use crate::render::grouped;
use crate::setting::{self, Setting};

const MOST_POINTS: usize = 1_000_000;

/// A machine and a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub precision: Precision,
    /// In the order of [`Parameter::ALL`]; `None` for those that the machine's design lacks.
    pub values: [Option<u32>; Parameter::ALL.len()],
}

impl Point {
    /// A parameter's value, as people write it.
    pub fn show(&self, parameter: Parameter) -> String {
        self.values[parameter as usize].map_or("-".into(), |value| parameter.show(value))
    }

    pub fn machine(&self, base: &Machine) -> Result<Machine, Failure> {
        let changes = Parameter::ALL.into_iter().zip(self.values);
        setting::changed(base, changes.filter_map(|(parameter, value)| Some((parameter, value?))))
    }
}

/// Every combination of some values.
pub struct Grid {
    /// Precisions change slowest, and then the parameters in the order that they were given.
    pub points: Vec<Point>,
    /// The parameters that have more than one value.
    pub varied: Vec<Parameter>,
}

impl Grid {
    /// Refuses any value that no machine can have. Two settings of one parameter make one list.
    pub fn new(base: &Machine, precisions: &[Precision], settings: &[Setting]) -> Result<Self, Failure> {
        let mut axes: Vec<Setting> = Vec::new();
        for Setting { parameter, values } in settings {
            let index = axes.iter().position(|axis| axis.parameter == *parameter).unwrap_or_else(|| {
                axes.push(Setting { parameter: *parameter, values: Vec::new() });
                axes.len() - 1
            });
            for &value in values {
                setting::changed(base, [(*parameter, value)])?;
                if !axes[index].values.contains(&value) {
                    axes[index].values.push(value);
                }
            }
        }
        if axes.iter().fold(precisions.len(), |size, axis| size.saturating_mul(axis.values.len()))
            > MOST_POINTS
        {
            let most = grouped(MOST_POINTS as u64);
            return Err(Failure::Input(format!(
                "the grid has more than the {most} points that a sweep may have"
            )));
        }

        let values = Parameter::ALL.map(|it| it.applies_to(base.design).then(|| it.of(base)));
        let mut points: Vec<_> = precisions.iter().map(|&precision| Point { precision, values }).collect();
        for axis in &axes {
            let along = |mut point: Point| {
                axis.values.iter().map(move |&value| {
                    point.values[axis.parameter as usize] = Some(value);
                    point
                })
            };
            points = points.into_iter().flat_map(along).collect();
        }
        let varied = axes.iter().filter(|axis| axis.values.len() > 1).map(|axis| axis.parameter).collect();
        Ok(Self { points, varied })
    }

    /// Keeps one shard's points. They are dealt out in turn, so each shard has its share of the slow precisions.
    pub fn keep(&mut self, shard: Shard) {
        self.points = self.points.iter().copied().skip(shard.number - 1).step_by(shard.count).collect();
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// From 1.
    number: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('/').map(|(number, count)| (number.parse(), count.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => Ok(Self { number, count }),
            Some((Ok(_), Ok(count @ 1..))) => Err(format!("the shards are numbered from 1 to {count}")),
            _ => Err("give this shard's number and how many there are, as in 2/8".into()),
        }
    }
}
