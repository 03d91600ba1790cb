//! The page of `report`. Its tables are written here; the scripts in `page/` draw the block diagram and the widths
//! from data that is embedded beside them.

mod area;
mod comparison;
mod html;
mod listing;
mod subject;
mod usage;
mod width;
mod widths;
mod window;

use serde_json::{Value, json};
use vpiac_isa::format::Precision;
use vpiac_isa::program::Program;
use vpiac_isa::wording::{clip, counted};
use vpiac_sim::End;
use vpiac_sim::baseline::Method;

pub use self::subject::Subject;
pub use self::widths::Widths;
pub use self::window::Window;
use crate::bench::Rivals;
use crate::failure::Failure;
use crate::render::comparison::Comparison;
use crate::render::markup::escape;
use crate::render::{ESTIMATE_NOTE, duration, grouped, marked};
use listing::Listing;

const PAGE: &str = include_str!("page/page.html");
const STYLE: [&str; 5] = [
    include_str!("page/page.css"),
    include_str!("page/tables.css"),
    include_str!("page/player.css"),
    include_str!("page/diagram.css"),
    include_str!("page/widths.css"),
];
/// They make one module, in this order.
const SCRIPTS: [&str; 7] = [
    include_str!("page/common.js"),
    include_str!("page/layouts.js"),
    include_str!("page/accumulator.js"),
    include_str!("page/diagram.js"),
    include_str!("page/timeline.js"),
    include_str!("page/player.js"),
    include_str!("page/widths.js"),
];

pub struct Report<'a> {
    /// What the user called the program.
    pub name: &'a str,
    pub program: &'a Program,
    pub precision: Precision,
    pub rivals: &'a Rivals,
    pub comparison: &'a Comparison<'a>,
    pub subject: &'a Subject<'a>,
    pub window: &'a Window,
    pub widths: &'a Widths,
}

impl Report<'_> {
    pub fn html(&self) -> String {
        let listing = Listing::new(self.subject.simulation.program());
        html::fill(PAGE, |slot| match slot {
            "style" => STYLE.join("\n"),
            "script" => SCRIPTS.join("\n"),
            "version" => env!("CARGO_PKG_VERSION").into(),
            "name" => escape(self.name),
            "setting" => escape(&self.setting()),
            "ending" => self.ending(),
            "figures" => self.figures(),
            "extent" => escape(&self.window.extent()),
            "idle" => match self.subject.simulation.method() {
                Some(Method::SoftwareIntervals) => {
                    "The host does all the arithmetic, so the units stay idle."
                }
                _ => "",
            }
            .into(),
            "comparison" => comparison::chart(self.comparison),
            "units" => usage::units(self.subject),
            "stalls" => usage::stalls(self.subject),
            "source" => listing.annotated(&self.subject.statistics),
            "widths" => escape(&self.widths.summary(self.subject.simulation.method().is_some())),
            "area" => area::tables(self.rivals),
            "outputs" => comparison::outputs(self.comparison, self.subject.method()),
            "data" => html::script_data(&self.data(&listing)),
            "trace" => self.window.trace.clone(),
            _ => unreachable!("the page has no slot `{slot}`"),
        })
    }

    fn setting(&self) -> String {
        let simulation = &self.subject.simulation;
        let method = simulation.method().map_or(String::new(), |method| format!(", by {}", method.name()));
        let note = if simulation.machine.is_estimate() { ESTIMATE_NOTE } else { "" };
        format!("On {}{method}, with --precision {}. {note}", simulation.machine.name, self.precision)
    }

    /// A notice of any end but the usual one.
    fn ending(&self) -> String {
        let outcome = &self.subject.outcome;
        let (what, detail) = match (&self.subject.status, &outcome.end) {
            (Err(Failure::Trap(message)), End::CycleLimit { .. }) => ("was cut off".into(), message.as_str()),
            (Err(Failure::Trap(message)), _) => ("trapped".into(), message.as_str()),
            (Ok(status @ 1..), _) => (format!("exited with status {status}"), ""),
            _ => return String::new(),
        };
        format!(
            "<div id=\"ending\"><p><strong>The run {what}</strong> after {}.</p><pre>{}</pre></div>",
            counted(outcome.cycles.0, "cycle"),
            escape(&clip(detail, 2000)),
        )
    }

    fn figures(&self) -> String {
        let (machine, outcome) = (self.subject.simulation.machine, &self.subject.outcome);
        let figures = [
            ("Cycles", grouped(outcome.cycles.0)),
            ("Instructions", grouped(outcome.instructions)),
            ("Time", marked(duration(machine.time_ns(outcome.cycles)), machine.is_estimate())),
            ("Clock", area::cycle(machine)),
            ("Area", area::total(machine)),
        ];
        figures.map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>")).concat()
    }

    fn data(&self, listing: &Listing) -> Value {
        let machine = self.subject.simulation.machine;
        let parameters = machine.parameters;
        json!({
            "ieee": self.subject.simulation.method().is_some(),
            "accumulator": {"segments": parameters.accumulator_segments, "flagged": parameters.accumulator_flags},
            "units": Value::from_iter(machine.design.active_units().map(|unit| unit.name())),
            "sizes": Value::from_iter(machine.parts().iter().map(|part| (part.unit.name(), part.size.as_str()))),
            "failed": self.subject.status.is_err(),
            "window": self.window.json(listing),
            "widths": self.widths.json(&Listing::new(self.program)),
        })
    }
}
