//! Finding the next place to stop, or the last one.
//!
//! A run can only be played forwards. So going back plays a stretch that ends at the present, and takes the last
//! stop in it; if there is none, a longer stretch. Both directions thus stop at the same places.

use vpiac_sim::Cycle;
use vpiac_sim::replay::{Arrival, Halt};

use crate::breakpoint::{Breakpoint, Hit, Trigger};
use crate::context::Context;
use crate::map::{Map, Start};
use crate::session::Session;
use crate::watch::{Last, Watch};

const FIRST_STRETCH: u64 = 256;
/// After a jump, a watch's last value is sought so far back. If it is older, the next value counts as a change.
const LONGEST_RECALL: u64 = 1 << 20;

/// Where a command stops, if no breakpoint does so first.
#[derive(Clone, Debug)]
pub enum Goal {
    Nowhere,
    /// At an instruction that starts at least this much.
    Step(Start),
    /// The same, but not inside a call that is made on the way. It starts at this depth.
    Next(Start, usize),
    /// In a frame outside the one at this depth.
    Out(usize),
    /// The same, or at one of these instructions.
    Reach(Vec<u32>, usize),
    /// The same, or in that frame at a line past this instruction.
    Beyond(u32, usize),
}

impl Goal {
    fn is_met(&mut self, map: &Map, pc: u32, depth: usize) -> bool {
        match self {
            Self::Nowhere => false,
            Self::Step(start) => map.start(pc) >= *start,
            Self::Next(start, floor) => {
                *floor = depth.min(*floor);
                depth == *floor && map.start(pc) >= *start
            }
            Self::Out(inner) => depth < *inner,
            Self::Reach(pcs, inner) => depth < *inner || pcs.contains(&pc),
            Self::Beyond(from, inner) => {
                map.start(pc) == Start::Line && (depth < *inner || depth == *inner && pc > *from)
            }
        }
    }
}

/// An instruction that is about to issue, or the cycle of a breakpoint.
struct Sighting {
    cycle: Cycle,
    /// The instruction, and the depth of calls.
    arrival: Option<(u32, usize)>,
    hits: Vec<Hit>,
}

type Judge<'j> = dyn FnMut(&Map, Sighting, &mut [Breakpoint]) -> bool + 'j;

/// How a search has ended. Going back, [`Halt::Ended`] is at the run's start.
pub struct Stop {
    pub halt: Halt,
    pub hits: Vec<Hit>,
}

impl Session<'_> {
    /// Plays until a cycle, or until `stops` accepts what it is shown.
    fn play(&mut self, until: Cycle, stops: &mut Judge) -> Halt {
        let due = |it: &Breakpoint| {
            if let (Trigger::Cycle(cycle), true) = (&it.trigger, it.is_enabled) { Some(*cycle) } else { None }
        };
        loop {
            let (now, mut breakpoints) = (self.timeline.now(), std::mem::take(&mut self.breakpoints));
            let mut hits = Vec::new();
            for breakpoint in breakpoints.iter_mut().filter(|it| due(it) == Some(now) && now < until) {
                hits.extend(if breakpoint.needs_values() {
                    self.look_in(0, |context| breakpoint.hit(context))
                } else {
                    breakpoint.hit(None)
                });
            }
            self.breakpoints = breakpoints;
            let Self { timeline, map, breakpoints, history, .. } = self;
            if !hits.is_empty() && stops(map, Sighting { cycle: now, arrival: None, hits }, breakpoints) {
                return Halt::Found;
            }
            let pause =
                breakpoints.iter().filter_map(due).filter(|&cycle| cycle > now).fold(until, Cycle::min);
            let halt = timeline.scan(pause, &mut |arrival: &mut Arrival| {
                let (cycle, pc, calls, mut hits) = (arrival.cycle, arrival.pc, arrival.calls, Vec::new());
                for breakpoint in breakpoints.iter_mut().filter(|it| it.concerns(map, pc, calls)) {
                    let machine = if breakpoint.needs_values() { arrival.settled() } else { None };
                    let context = machine.map(|machine| Context {
                        map,
                        machine,
                        cycle,
                        pc,
                        calls,
                        level: 0,
                        is_global: false,
                        history,
                    });
                    hits.extend(breakpoint.hit(context.as_ref()));
                }
                stops(map, Sighting { cycle, arrival: Some((pc, calls.depth())), hits }, breakpoints)
            });
            if halt != Halt::Reached || pause == until {
                return halt;
            }
        }
    }

    /// What is at the current cycle is passed, unless the run `is_starting`.
    pub(crate) fn search_forwards(&mut self, mut goal: Goal, is_starting: bool) -> Stop {
        let (from, mut found) = (self.timeline.now(), Vec::new());
        let halt = self.play(Cycle::NEVER, &mut |map, Sighting { cycle, arrival, mut hits }, breakpoints| {
            if cycle == from && !is_starting {
                return false;
            }
            hits.retain(|hit| {
                let Some(breakpoint) = breakpoints.iter_mut().find(|it| it.number == hit.number) else {
                    return false;
                };
                let is_ignored = breakpoint.ignored > 0;
                (breakpoint.hits, breakpoint.ignored) =
                    (breakpoint.hits + 1, breakpoint.ignored.saturating_sub(1));
                !is_ignored
            });
            found = hits;
            arrival.is_some_and(|(pc, depth)| goal.is_met(map, pc, depth)) || !found.is_empty()
        });
        Stop { halt, hits: found }
    }

    pub(crate) fn search_backwards(&mut self, goal: &Goal) -> Stop {
        let (until, now, mut stretch) = (self.present(), self.timeline.now().0, FIRST_STRETCH);
        let stop = loop {
            let first = Cycle(now.saturating_sub(stretch));
            self.timeline.seek(first);
            match first {
                Cycle(0) => self.rebase_watches(),
                _ => watches(&mut self.breakpoints).for_each(|it| it.last = Last::Unseen),
            }
            // A watch's first value in the stretch may be a change or not. No stop before that can be trusted.
            let unseen =
                |all: &mut [Breakpoint]| watches(all).filter(|it| matches!(it.last, Last::Unseen)).count();
            let (mut blind, mut doubt) = (unseen(&mut self.breakpoints), None);
            // Where the goal is met, by depth. `next` gives up those in calls that have since returned.
            let (mut last_hit, mut met) = (None, Vec::<(usize, Cycle)>::new());
            let halt = self.play(until, &mut |map, Sighting { cycle, arrival, hits }, breakpoints| {
                if unseen(breakpoints) < blind {
                    (blind, doubt) = (unseen(breakpoints), Some(cycle));
                }
                if !hits.is_empty() {
                    last_hit = Some((cycle, hits));
                }
                let Some((pc, depth)) = arrival else { return false };
                let (is_met, rank) = match *goal {
                    Goal::Next(start, floor) => (depth <= floor && map.start(pc) >= start, depth),
                    _ => (goal.clone().is_met(map, pc, depth), 0),
                };
                while met.pop_if(|&mut (other, _)| other > rank || other == rank && is_met).is_some() {}
                met.extend(is_met.then_some((rank, cycle)));
                false
            });
            let met = met.last().map(|&(_, cycle)| (cycle, Vec::new()));
            let stops = met.into_iter().chain(last_hit).filter(|&(cycle, _)| Some(cycle) > doubt);
            let (cycle, halt, hits) = match stops.max_by_key(|&(cycle, _)| cycle) {
                _ if halt == Halt::Interrupted => (self.timeline.now(), halt, Vec::new()),
                Some((cycle, hits)) => (cycle, Halt::Found, hits),
                None if first == Cycle(0) => (first, Halt::Ended, Vec::new()),
                None => {
                    stretch = stretch.saturating_mul(4);
                    continue;
                }
            };
            self.timeline.seek(cycle);
            break Stop { halt, hits };
        };
        self.breakpoints
            .iter_mut()
            .for_each(|it| it.hits += stop.hits.iter().filter(|hit| hit.number == it.number).count() as u64);
        self.rebase_watches();
        stop
    }

    /// The cycle to play until, to come back here. An instruction may trap before its first cycle.
    fn present(&self) -> Cycle {
        if self.timeline.outcome().is_some() { Cycle::NEVER } else { self.timeline.now() }
    }

    /// After a move that the watches have not followed. One that has no value here gets the last that it had.
    pub(crate) fn rebase_watches(&mut self) {
        let (until, now, calls) = (self.present(), self.timeline.now().0, self.timeline.calls());
        let mut breakpoints = std::mem::take(&mut self.breakpoints);
        watches(&mut breakpoints).for_each(|watch| self.look_in(0, |context| watch.rebase(context)));

        // Each is played alone, so that the others keep their values.
        for index in 0..breakpoints.len() {
            let is_lost =
                |watch: &mut Watch| matches!(watch.last, Last::Nothing) && watch.level(&calls).is_some();
            self.breakpoints = vec![breakpoints.remove(index)];
            let (mut first, mut stretch) = (now, FIRST_STRETCH);
            while first > 0 && stretch <= LONGEST_RECALL && watches(&mut self.breakpoints).any(is_lost) {
                (first, stretch) = (now.saturating_sub(stretch), stretch * 4);
                self.timeline.seek(Cycle(first));
                if self.play(until, &mut |_, _, _| false) == Halt::Interrupted {
                    self.timeline.seek(until);
                    break;
                }
            }
            breakpoints.insert(index, self.breakpoints.remove(0));
        }
        self.breakpoints = breakpoints;
    }
}

/// Those that are enabled.
fn watches(breakpoints: &mut [Breakpoint]) -> impl Iterator<Item = &mut Watch> {
    breakpoints.iter_mut().filter(|it| it.is_enabled).filter_map(Breakpoint::watch)
}
