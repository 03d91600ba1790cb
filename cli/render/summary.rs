//! What `run` says about a run, as text and as JSON.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};
use vpiac_isa::format::Class;
use vpiac_isa::wording::excerpt;
use vpiac_sim::Printed;
use vpiac_sim::probe::{Stall, Statistics};

use super::{LONGEST_LINE, counted, duration, flag_names, grouped, marked, percent, row, table};
use crate::simulate::{Finished, Simulation};

/// Lines in the profile, unless all are asked for.
const HOTTEST: usize = 5;

pub struct Summary<'a> {
    pub simulation: &'a Simulation<'a>,
    pub finished: &'a Finished,
    pub statistics: &'a Statistics,
    pub whole_profile: bool,
    pub registers: bool,
    pub digits: Option<u32>,
}

/// A source line's share of the run.
struct Line<'a> {
    file: &'a str,
    number: u32,
    text: &'a str,
    cycles: u64,
    instructions: u64,
}

impl Summary<'_> {
    fn units(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.simulation.machine.design.active_units().map(|unit| (unit.name(), self.statistics.busy(unit)))
    }

    fn stalls(&self) -> impl Iterator<Item = (&'static str, u64)> {
        Stall::ALL.into_iter().map(|cause| (cause.name(), self.statistics.stalled(cause)))
    }

    /// The lines that ran, in the order of the source.
    fn profile(&self) -> Vec<Line<'_>> {
        let counts = self.statistics.cycles_by_pc().into_iter().zip(self.statistics.charged_issues_by_pc());
        let program = self.simulation.program();
        let texts = program.source_lines();
        let mut lines = BTreeMap::new();
        for (place, (cycles, issues)) in
            program.places.iter().zip(counts).filter(|(_, counts)| *counts != (0, 0))
        {
            let (source, number) = (place.source as usize, place.line);
            let (file, text) = (&program.sources[source].name, texts[source][number as usize - 1]);
            let line = lines.entry((source, number)).or_insert(Line {
                file,
                number,
                text,
                cycles: 0,
                instructions: 0,
            });
            line.cycles += cycles;
            line.instructions += issues;
        }
        lines.into_values().collect()
    }

    /// The registers that are not zero, with their text.
    fn registers(&self) -> impl Iterator<Item = (&str, Option<String>)> {
        let is_zero = |value: &Printed| match value {
            Printed::Integer(n) => *n == 0,
            Printed::Number(x, _) => x.class() == Class::Zero && !x.is_negative(),
            Printed::Interval(x, _) => x.lo.class() == Class::Zero && x.hi.class() == Class::Zero,
            _ => false,
        };
        let registers =
            self.finished.registers.iter().filter(move |(_, value)| !value.as_ref().is_some_and(is_zero));
        registers.map(|(name, value)| (name.as_str(), value.as_ref().map(|value| value.render(self.digits))))
    }

    pub fn text(&self) -> String {
        let (machine, outcome) = (self.simulation.machine, &self.finished.outcome);
        let total = outcome.cycles.0;
        let shares = |heading: [&str; 2], counts: &mut dyn Iterator<Item = (&str, u64)>| {
            let rows = counts.map(|(name, cycles)| row![name, grouped(cycles), percent(cycles, total)]);
            table("lr", [row![heading[0], heading[1], "share"]].into_iter().chain(rows))
        };
        let issuing = [("issuing", outcome.instructions)].into_iter();
        let mut parts = vec![
            format!(
                "{}: {}, {}, {} at {} ns a cycle",
                machine.name,
                counted(total, "cycle"),
                counted(outcome.instructions, "instruction"),
                duration(machine.time_ns(outcome.cycles)),
                marked(machine.cycle_ns().to_string(), machine.is_estimate()),
            ),
            shares(["unit", "busy"], &mut self.units()),
            shares(["host", "cycles"], &mut issuing.chain(self.stalls().filter(|&(_, cycles)| cycles > 0))),
            self.profile_text(),
        ];
        if self.registers {
            let unknown = || "(spilled or half written when the run ended)".into();
            let rows = self.registers().map(|(name, value)| row![name, value.unwrap_or_else(unknown)]);
            let flags = Some(flag_names(self.finished.flags).join(" ")).filter(|flags| !flags.is_empty());
            let rest = [row!["others", "0"], row!["flags", flags.as_deref().unwrap_or("none")]];
            // A table would pad every row to the longest value, which may have a thousand digits.
            parts.push(
                rows.chain(rest)
                    .map(|row| format!("{:6}  {}", row[0], row[1]))
                    .collect::<Vec<_>>()
                    .join("\n"),
            );
        }
        parts.join("\n\n")
    }

    fn profile_text(&self) -> String {
        let mut lines = self.profile();
        let omitted = if self.whole_profile { 0 } else { lines.len().saturating_sub(HOTTEST) };
        if !self.whole_profile {
            lines.sort_by_key(|line| std::cmp::Reverse(line.cycles));
            lines.truncate(HOTTEST);
        }
        let rows = lines.iter().map(|line| {
            row![
                format!("{}:{}", line.file, line.number),
                grouped(line.cycles),
                percent(line.cycles, self.finished.outcome.cycles.0),
                grouped(line.instructions),
                excerpt(&line.text.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_LINE),
            ]
        });
        let text =
            table("lrrrl", [row!["line", "cycles", "share", "issued", "source"]].into_iter().chain(rows));
        if omitted == 0 { text } else { format!("{text}\n({omitted} more with --profile)") }
    }

    pub fn json(&self) -> Map<String, Value> {
        let (machine, outcome) = (self.simulation.machine, &self.finished.outcome);
        let counts = |counts: &mut dyn Iterator<Item = (&str, u64)>| Value::from_iter(counts);
        let line = |line: &Line| json!({"file": line.file, "line": line.number, "cycles": line.cycles, "instructions": line.instructions});
        let mut fields = vec![
            ("machine", json!(machine.name)),
            ("cycles", json!(outcome.cycles.0)),
            ("instructions", json!(outcome.instructions)),
            ("time_ns", json!(machine.time_ns(outcome.cycles))),
            ("estimate", json!(machine.is_estimate())),
            ("units", counts(&mut self.units())),
            ("stalls", counts(&mut self.stalls())),
            ("profile", self.profile().iter().map(line).collect()),
        ];
        if self.registers {
            fields.extend([
                ("registers", Value::from_iter(self.registers())),
                ("flags", json!(flag_names(self.finished.flags))),
            ]);
        }
        fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
    }
}
