//! A sweep's records, for people.

use std::collections::HashMap;

use vpiac_sim::machine::Parameter;

use super::record::{Record, front};
use crate::render::{ESTIMATE_NOTE, duration, grouped, marked, row, table};

/// A row for each record, with a column for each of the `varied` parameters; then notes.
pub fn text(records: &[Record], varied: &[Parameter]) -> String {
    let mut least = HashMap::new();
    for record in records {
        let least: &mut f64 = least.entry(record.point.precision).or_insert(f64::INFINITY);
        *least = least.min(record.figures.area_time.unwrap_or(f64::INFINITY));
    }
    let mut errors: Vec<&str> = Vec::new();
    let heading = row!["cycles", "cycle ns", "time", "area mm²", "area × time", ""];
    let mut rows =
        vec![[row!["precision"], varied.iter().map(Parameter::to_string).collect(), heading].concat()];
    for (Record { point, figures }, on_front) in records.iter().zip(front(records)) {
        let mark = |figure| marked(figure, figures.estimate);
        let remark = match figures.error.as_deref() {
            None if figures.exit != 0 => format!("exit {}", figures.exit),
            None => (if on_front { "*" } else { "" }).into(),
            Some(error) => {
                let known = errors.iter().position(|&it| it == error).unwrap_or(errors.len());
                errors.extend((known == errors.len()).then_some(error));
                format!("[{}]", known + 1)
            }
        };
        let ratio = |product: f64| format!("{:.3}", product.max(1.0) / least[&point.precision].max(1.0));
        let cells = row![
            figures.cycles.map_or("-".into(), grouped),
            mark(figures.cycle_ns.to_string()),
            figures.time_ns.map_or("-".into(), duration),
            mark(format!("{:.1}", figures.area_mm2)),
            figures.area_time.map_or("-".into(), ratio),
            remark,
        ];
        let values = varied.iter().map(|&parameter| point.show(parameter)).collect();
        rows.push([row![point.precision], values, cells].concat());
    }

    let mut notes = vec![
        "* is on the Pareto front of its precision, and area × time is relative to the least there."
            .to_owned(),
        "Area includes the added hardware.".into(),
    ];
    if records.iter().any(|record| record.figures.estimate) {
        notes[1] += &format!(" {ESTIMATE_NOTE}");
    }
    notes.extend(errors.iter().zip(1..).map(|(error, number)| format!("[{number}] {error}")));
    format!("{}\n\n{}", table(&format!("{}l", "r".repeat(varied.len() + 6)), rows), notes.join("\n"))
}
