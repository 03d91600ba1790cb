//! The two chips, part by part and on one scale.

use vpiac_sim::machine::Machine;

use super::html::bar;
use crate::bench::Rivals;
use crate::render::markup::escape;

/// A part's name, its size and its area.
type Part<'a> = (&'a str, &'a str, f64);

fn parts(machine: &Machine) -> impl Iterator<Item = Part<'_>> {
    let units = machine.units.iter().map(|part| (part.unit.name(), part.size.as_str(), part.area_mm2));
    units.chain([
        ("latches", "", machine.latches.area_mm2),
        ("control, routing, pads", "", machine.overhead_area_mm2()),
    ])
}

fn added(machine: &Machine) -> impl Iterator<Item = Part<'_>> {
    machine.added.iter().map(|part| (part.name.as_str(), part.size.as_str(), part.area_mm2))
}

pub fn tables(rivals: &Rivals) -> String {
    let machines = [&rivals.coprocessor, &rivals.ieee];
    let all = machines.into_iter().flat_map(|machine| parts(machine).chain(added(machine)));
    let largest = all.map(|(.., area)| area).fold(0.0, f64::max);
    machines.map(|machine| table(machine, largest)).concat()
}

fn table(machine: &Machine, largest: f64) -> String {
    let row = |(name, size, area): Part| {
        let (name, size, bar) = (escape(name), escape(size), bar(area, largest));
        format!("<tr><th>{name} <small>{size}</small></th><td>{bar}</td><td>{area:.1}</td></tr>\n")
    };
    let mut html = format!(
        "<table class=\"bars area\"><caption>{} <small>{} ns a cycle</small></caption>\n\
         <thead><tr><th>Part</th><td></td><th>mm²</th></tr></thead>\n\
         <tbody>\n{}<tr class=\"total\"><th>total</th><td></td><td>{:.1}</td></tr></tbody>\n",
        escape(&machine.name),
        machine.cycle_ns(),
        String::from_iter(parts(machine).map(row)),
        machine.total_area_mm2(),
    );
    if !machine.added.is_empty() {
        html += &format!(
            "<tbody class=\"added\"><tr><td colspan=\"3\">Added to the paper's design: estimates, not in the total</td></tr>\n{}</tbody>",
            String::from_iter(added(machine).map(row)),
        );
    }
    html + "</table>\n"
}
