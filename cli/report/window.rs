//! The cycles that the block diagram can show.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};

use serde_json::{Value, json};
use vpiac_isa::wording::counted;
use vpiac_sim::Cycle;
use vpiac_sim::probe::{Callers, Control, Event, Probe, Tick};
use vpiac_traces::{JsonLines, Tracer};

use super::Subject;
use super::listing::Listing;
use crate::bench::Bench;
use crate::failure::Failure;
use crate::render::grouped;

/// Cycles in a window, unless others are asked for. Each takes about 400 bytes.
const USUAL: u64 = 1_000;
const MOST: u64 = 20_000;

pub struct Window {
    /// The cycles as JSON Lines, which hold none of the user's text.
    pub trace: String,
    context: Context,
    /// Whether more were asked for than [`MOST`].
    capped: bool,
    /// The length of the whole run.
    total: u64,
}

/// What the trace's lines leave out, or leave to lines before the window.
struct Context {
    cycles: Range<u64>,
    callers: Callers,
    /// The accumulator's `zeros` and `ones`, as the window finds them.
    flags: [u64; 2],
    /// For each cycle: the instruction in the arithmetic unit, and the one whose line the cycle is charged to.
    places: Vec<(Option<u32>, u32)>,
    /// For each cycle: the routes that carry a word, each as the two units' names.
    routes: Vec<Vec<String>>,
    /// Those of the current cycle.
    live: Vec<String>,
    /// The instructions that the host or the unit was at.
    visited: BTreeSet<u32>,
    started: bool,
}

impl Probe for Context {
    fn event(&mut self, event: Event) {
        if let (Event::Flags { zeros, ones }, false) = (event, self.started) {
            self.flags = [zeros, ones];
        }
    }

    fn control(&mut self, control: Control<'_>) {
        if self.started {
            self.live =
                control.routes().iter().map(|(from, to)| format!("{} {}", from.name(), to.name())).collect();
        }
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        self.callers.follow(&tick);
        if self.started {
            self.places.push((tick.unit_pc, self.callers.of(tick.pc())));
            self.routes.push(std::mem::take(&mut self.live));
            self.visited.extend([tick.host_pc, tick.pc()]);
        }
        self.started = tick.cycle.0 + 1 >= self.cycles.start;
        ControlFlow::Continue(())
    }
}

impl Window {
    /// Runs the subject again, as far as the window's end.
    pub fn record(
        bench: &mut Bench,
        subject: &Subject,
        asked: Option<Range<Cycle>>,
    ) -> Result<Self, Failure> {
        let total = subject.outcome.cycles.0;
        let (start, end) = match asked {
            Some(asked) => (asked.start.0, asked.end.0.min(total)),
            None if subject.status.is_err() => (total.saturating_sub(USUAL), total),
            None => (0, total.min(USUAL)),
        };
        let cycles = start..end.min(start.saturating_add(MOST));
        let capped = cycles.end < end;

        let mut tracer = Tracer::new(JsonLines, Vec::new()).within(Cycle(cycles.start)..Cycle(cycles.end));
        let mut context = Context {
            started: cycles.start == 0,
            cycles,
            callers: Callers::new(subject.simulation.program()),
            flags: [!u64::MAX.unbounded_shl(subject.simulation.machine.parameters.accumulator_segments), 0],
            places: Vec::new(),
            routes: Vec::new(),
            live: Vec::new(),
            visited: BTreeSet::new(),
        };
        if !context.cycles.is_empty() {
            let (settings, mut probes) = (bench.settings, (&mut tracer, &mut context));
            subject.simulation.run(settings, &mut bench.replay(), &mut probes as &mut dyn Probe)?;
        }
        let trace = tracer.finish().expect("a vector takes any write");
        Ok(Self { trace: String::from_utf8_lossy(&trace).into_owned(), context, capped, total })
    }

    /// Which cycles it has, and how to get others.
    pub fn extent(&self) -> String {
        let (Range { start, end }, total) = (self.context.cycles.clone(), self.total);
        if start >= end {
            return format!(
                "The block diagram has no cycles to show, since the run took {}.",
                grouped(total)
            );
        } else if end - start == total {
            return format!("The block diagram has the whole run of {}.", counted(total, "cycle"));
        }
        let advice = match self.capped {
            true => format!("a report holds at most {}, so use --cycles {end}.. for the next", grouped(MOST)),
            false => "--cycles A..B picks others".into(),
        };
        let [first, last, total] = [start, end - 1, total].map(grouped);
        format!("The block diagram has cycles {first} to {last} of {total}; {advice}.")
    }

    pub fn json(&self, listing: &Listing) -> Value {
        let Context { flags: [zeros, ones], places, routes, visited, .. } = &self.context;
        let instructions = visited.iter().map(|&pc| (pc.to_string(), listing.instruction(pc)));
        json!({
            "total": self.total,
            "flags": {"zeros": format!("{zeros:#x}"), "ones": format!("{ones:#x}")},
            "places": places,
            "routes": routes,
            "instructions": Value::from_iter(instructions),
            "lines": listing.lines_of(places.iter().map(|&(_, charged)| charged)),
        })
    }
}
