//! The checkers, which ask questions of a solution and change nothing in it.

mod dependence;
mod formula;
mod parallel;
pub mod relations;
pub mod traps;
mod trips;
mod turns;
pub mod variables;

use formula::Writer;
use turns::Turns;

use crate::graph::{self, ProcedureId, Program, Site, VariableId};
use crate::ranges::Solution;
use crate::ssa::Loop;

/// What is proved of a loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopFacts {
    /// Why its turns are not proved independent; `None` if they are.
    pub obstacle: Option<Obstacle>,
    /// How many turns it takes, unless the run traps. It is an expression of C with `min` and `max`, in the values
    /// that variables have as the loop starts, and is meant in unbounded integers.
    pub trips: Option<String>,
    /// Whether it takes a turn whenever it is reached.
    pub runs: bool,
}

/// Why a loop is not proved parallel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// One turn may write what another reads or writes. The first of these writes.
    Conflict([Use; 2]),
    /// Whether a turn happens depends on the turns before it.
    Uncounted,
    /// It never comes round again, is entered in the middle, or is beyond a limit of the analysis.
    Irregular,
    /// No run reaches it.
    Unreached,
}

/// A place that reads or writes a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Use {
    pub variable: VariableId,
    pub site: Site,
    pub writes: bool,
}

impl LoopFacts {
    fn unknown(obstacle: Obstacle, runs: bool) -> Self {
        Self { obstacle: Some(obstacle), trips: None, runs }
    }
}

pub fn loops(program: &Program, procedure: ProcedureId, solution: &Solution) -> Vec<LoopFacts> {
    let of = |(original, source): (&graph::Loop, &Option<Loop>)| match source {
        _ if original.has_side_entry => Some(LoopFacts::unknown(Obstacle::Irregular, false)),
        source => facts(program, solution, source.as_ref()?),
    };
    let all = program.procedures[procedure].loops.iter().zip(&solution.subject.routine.loops);
    all.map(|it| of(it).unwrap_or(LoopFacts::unknown(Obstacle::Unreached, false))).collect()
}

/// `None` if no run reaches it.
fn facts(program: &Program, solution: &Solution, source: &Loop) -> Option<LoopFacts> {
    let is_reached = |block| solution.statement(block, 0).is_some() || solution.end(block).is_some();
    let runs = source.skipped.is_none_or(|skipped| !is_reached(skipped));
    let Some(body) = source.body.filter(|&body| is_reached(body)) else {
        return is_reached(source.head).then(|| LoopFacts {
            obstacle: None,
            trips: Some("0".into()),
            runs: false,
        });
    };
    let entries = solution.arrivals(source.head, 0..source.head);
    let turns = Turns::new(solution, source.head)
        .filter(|turns| turns.blocks.contains(&body) && !turns.routine.is_partial);
    let (Some(turns), [(_, start)]) = (turns, &entries[..]) else {
        return Some(LoopFacts::unknown(Obstacle::Irregular, runs));
    };
    let exits = turns.exits();
    let counts = exits.iter().map(|&exit| turns.count(exit, body, start)).collect::<Option<Vec<_>>>();
    let targets = exits.iter().map(|&(block, which)| turns.routine.blocks[block].end.successors()[which]);
    let is_counted = counts.is_some() && !exits.is_empty() && targets.clone().min() == targets.max();
    let obstacle = turns.carried(source, &exits).or_else(|| turns.conflict(program));
    Some(LoopFacts {
        obstacle: obstacle.or((!is_counted).then_some(Obstacle::Uncounted)),
        trips: counts.and_then(|counts| Writer { program, source, start, counts: &counts }.trips()),
        runs,
    })
}
