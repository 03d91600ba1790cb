//! The two chips, part by part and on one scale.

use vpiac_sim::machine::Machine;

use super::html::bar;
use crate::bench::Rivals;
use crate::render::marked;
use crate::render::markup::escape;

struct Part<'a> {
    name: &'a str,
    size: &'a str,
    area: f64,
    is_estimate: bool,
}

fn parts(machine: &Machine) -> impl Iterator<Item = Part<'_>> {
    let units = machine.parts().iter().map(|it| Part {
        name: it.unit.name(),
        size: &it.size,
        area: it.area_mm2,
        is_estimate: it.is_estimate,
    });
    let other = |name, area, is_estimate| Part { name, size: "", area, is_estimate };
    units.chain([
        other("latches", machine.latches.area_mm2, false),
        other("control, routing, pads", machine.overhead_area_mm2(), machine.is_estimate()),
    ])
}

/// Their heading says that these are all estimates.
fn additions(machine: &Machine) -> impl Iterator<Item = Part<'_>> {
    machine.additions().iter().map(|it| Part {
        name: &it.name,
        size: &it.size,
        area: it.area_mm2,
        is_estimate: false,
    })
}

/// A machine's total, with its unit.
pub fn total(machine: &Machine) -> String {
    marked(format!("{:.1} mm²", machine.total_area_mm2()), machine.is_estimate())
}

/// Its cycle time, likewise.
pub fn cycle(machine: &Machine) -> String {
    marked(format!("{} ns", machine.cycle_ns()), machine.is_estimate())
}

pub fn tables(rivals: &Rivals) -> String {
    let machines = [&rivals.coprocessor, &rivals.ieee];
    let all = machines.into_iter().flat_map(|machine| parts(machine).chain(additions(machine)));
    let largest = all.map(|part| part.area).fold(0.0, f64::max);
    machines.map(|machine| table(machine, largest)).concat()
}

fn table(machine: &Machine, largest: f64) -> String {
    let figure = |area: f64, is_estimate| marked(format!("{area:.1}"), is_estimate);
    let row = |part: Part| {
        let (name, size) = (escape(part.name), escape(part.size));
        let (bar, area) = (bar(part.area, largest), figure(part.area, part.is_estimate));
        format!("<tr><th>{name} <small>{size}</small></th><td>{bar}</td><td>{area}</td></tr>\n")
    };
    let mut html = format!(
        "<table class=\"bars area\"><caption>{} <small>{} a cycle</small></caption>\n\
         <thead><tr><th>Part</th><td></td><th>mm²</th></tr></thead>\n\
         <tbody>\n{}<tr class=\"total\"><th>total</th><td></td><td>{}</td></tr></tbody>\n",
        escape(&machine.name),
        cycle(machine),
        String::from_iter(parts(machine).map(row)),
        figure(machine.total_area_mm2(), machine.is_estimate()),
    );
    if !machine.additions().is_empty() {
        html += &format!(
            "<tbody class=\"added\">\n\
             <tr><td colspan=\"3\">Added to the paper's design: estimates, not in the total</td></tr>\n{}</tbody>",
            String::from_iter(additions(machine).map(row)),
        );
    }
    html + "</table>\n"
}
