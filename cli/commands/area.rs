//! `vpiac area`.

use clap::Args;
use serde_json::{Value, json};
use vpiac_sim::machine::Machine;

use crate::failure::Status;
use crate::options::MachineOption;
use crate::output;
use crate::render::{ESTIMATE_NOTE, marked, row, table, tidy};

#[derive(Args)]
#[command(
    after_help = "Without --machine it shows the paper's two machines.\n\nExample: vpiac area --set multiplier_bits=32"
)]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineOption,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn main(arguments: Arguments) -> Status {
    let machines = arguments
        .machine
        .given()?
        .map_or_else(|| vec![Machine::coprocessor(), Machine::ieee()], |it| vec![it]);
    output::print_line(match arguments.json {
        true => json!({"machines": Value::from_iter(machines.iter().map(to_json))}).to_string(),
        false => machines.iter().map(to_text).collect::<Vec<_>>().join("\n\n"),
    })
    .map(|()| 0)
}

fn to_text(machine: &Machine) -> String {
    let figure = |value: f64| format!("{value:.1}");
    let total = |value| marked(figure(value), machine.is_estimate());
    let mut rows = vec![row![
        if machine.is_estimate() { "unit" } else { &machine.name },
        "size",
        "area mm²",
        "delay ns"
    ]];
    rows.extend(machine.parts().iter().map(|part| {
        let stages: Vec<_> = part.stages_ns.iter().copied().map(figure).collect();
        let [area, delay] =
            [figure(part.area_mm2), stages.join(" + ")].map(|it| marked(it, part.is_estimate));
        row![format!("  {}", part.unit.name()), part.size, area, delay]
    }));
    rows.extend([
        row!["  latches", "", figure(machine.latches.area_mm2), figure(machine.latches.delay_ns)],
        row![
            "  control, routing, pads",
            format!("{}% of {:.1}", tidy(100.0 * machine.overhead), machine.units_area_mm2()),
            total(machine.overhead_area_mm2()),
        ],
        row!["total", "", total(machine.total_area_mm2())],
        row![
            "cycle time",
            format!("{:.1} + {:.1}, rounded up", machine.critical_path_ns(), machine.latches.delay_ns),
            "",
            total(machine.cycle_ns()),
        ],
    ]);
    if !machine.additions().is_empty() {
        rows.push(row!["added, not in the total", "estimates", figure(machine.added_area_mm2())]);
        let additions = machine.additions().iter();
        rows.extend(
            additions.map(|added| row![format!("  {}", added.name), added.size, figure(added.area_mm2)]),
        );
        rows.push(row!["total with those", "and their overhead", total(machine.whole_area_mm2())]);
    }
    let text = table("llr", rows);
    if machine.is_estimate() { format!("{}\n{text}\n\n{ESTIMATE_NOTE}", machine.name) } else { text }
}

fn to_json(machine: &Machine) -> Value {
    let unit = |name: &str, size: &str, area: f64, stages: &[f64], is_estimate: bool| {
        json!({
            "name": name,
            "size": size,
            "area_mm2": tidy(area),
            "delay_ns": tidy(stages.iter().sum()),
            "stages_ns": Value::from_iter(stages.iter().copied().map(tidy)),
            "estimate": is_estimate,
        })
    };
    let parts = machine
        .parts()
        .iter()
        .map(|part| unit(part.unit.name(), &part.size, part.area_mm2, &part.stages_ns, part.is_estimate));
    let latches = unit("latches", "", machine.latches.area_mm2, &[machine.latches.delay_ns], false);
    let added = machine
        .additions()
        .iter()
        .map(|it| json!({"name": it.name, "size": it.size, "area_mm2": tidy(it.area_mm2)}));
    json!({
        "name": machine.name,
        "total_area_mm2": tidy(machine.total_area_mm2()),
        "cycle_ns": machine.cycle_ns(),
        "estimate": machine.is_estimate(),
        "units": Value::from_iter(parts.chain([latches])),
        "overhead_area_mm2": tidy(machine.overhead_area_mm2()),
        "added": Value::from_iter(added),
        "whole_area_mm2": tidy(machine.whole_area_mm2()),
    })
}
