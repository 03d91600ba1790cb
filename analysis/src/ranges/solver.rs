//! The solver for one routine. It follows the blocks in their order, and works through each loop until it is stable.

use std::ops::Range;

use super::Guards;
use super::boundary::{Entry, Exit};
use super::head::{Head, Hypothesis};
use super::join::{common_guards, join};
use super::point::{Known, Subject};
use super::solution::Solution;
use crate::graph::{BlockId, Statement, Value};
use crate::modulo::ModuloInterval;
use crate::ssa::{Node, Phi};

/// How often a loop is worked through in a row, before its phis are given up.
const MOST_WIDENINGS: usize = 12;
const MOST_NARROWINGS: usize = 5;
/// The statements and phis that widening an outermost loop may work through: so many, and so many times its own.
const EFFORT: [usize; 2] = [1 << 14, 8];

struct Solver<'a, 'b> {
    solution: Solution<'a>,
    entry: &'b Entry,
    /// By procedure.
    exits: &'b [Option<Exit>],
    /// By block and phi.
    hypotheses: Vec<Vec<Hypothesis>>,
    /// What is left of the [`EFFORT`].
    effort: usize,
    /// The terms that the solution may have, and by block those that its guards have added.
    room: usize,
    learnt: Vec<usize>,
}

impl<'a> Solution<'a> {
    /// Once it has more terms than there is `room` for, it learns nothing from tests and gives values no bounds.
    pub fn new(subject: Subject<'a>, entry: &Entry, exits: &[Option<Exit>], room: usize) -> Self {
        let (routine, unknown) =
            (subject.routine, |index| Known::atom(Value::new(index), ModuloInterval::ALL));
        let solution = Self {
            subject,
            known: (0..routine.values.len()).map(unknown).collect(),
            inside: vec![Vec::new(); routine.blocks.len()],
            edges: vec![[None, None]; routine.blocks.len()],
            terms: 0,
        };
        let hypotheses = routine
            .blocks
            .iter()
            .map(|node| vec![Hypothesis::default(); node.counter.map_or(0, |_| node.phis.len())]);
        let mut solver = Solver {
            solution,
            entry,
            exits,
            hypotheses: hypotheses.collect(),
            effort: 0,
            room,
            learnt: vec![0; routine.blocks.len()],
        };
        solver.ascend(0..routine.blocks.len(), true);
        solver.solution
    }

    /// A natural loop's head, if a run may enter it. Its back edges are left out unless they are `current`.
    fn head(&self, block: BlockId, current: bool) -> Option<Head<'_>> {
        let returns = self.arrivals(block, block..if current { usize::MAX } else { block });
        let (counter, entries) =
            (self.subject.routine.blocks[block].counter?, self.arrivals(block, 0..block));
        (!entries.is_empty()).then_some(Head { subject: self.subject, block, counter, entries, returns })
    }

    /// Takes the affine relations among values that have just been defined together.
    fn relate(&self, values: impl Iterator<Item = Value>, guards: &Guards) -> Option<Guards> {
        let mut point = self.point(guards);
        for (relation, bits) in values.filter_map(|value| self.subject.affine.relations.get(&value)) {
            let relation = relation.compose(|x| Some(point.polynomial(x.into())));
            relation.map_or(Some(()), |relation| point.assume_congruent(&relation, *bits))?;
        }
        Some(point.guards)
    }
}

impl Solver<'_, '_> {
    fn is_full(&self) -> bool {
        self.solution.terms > self.room
    }

    /// Takes what the affine analysis says of a new value. `None` if no run can give it one.
    fn define(&mut self, value: Value, known: Known, guards: &Guards) -> Option<()> {
        let mut known = self.solution.point(guards).sharpen(value, known)?;
        if self.is_full() {
            known = Known::atom(value, known.fact.values);
        }
        self.solution.terms += known.terms();
        self.solution.terms -= std::mem::replace(&mut self.solution.known[value.index()], known).terms();
        Some(())
    }

    /// Counts what a block has learnt between two points, and gives the guards to go on with.
    fn afford(&mut self, block: BlockId, before: &Guards, after: Guards) -> Guards {
        if self.is_full() {
            return before.clone();
        }
        let terms = after.terms.saturating_sub(before.terms);
        self.learnt[block] += terms;
        self.solution.terms += terms;
        after
    }

    /// Solves these blocks, with whatever is assumed of the loops around them.
    fn ascend(&mut self, blocks: Range<BlockId>, is_outermost: bool) {
        let (routine, mut block) = (self.solution.subject.routine, blocks.start);
        while block < blocks.end {
            let Some(inside) = routine.shape.natural_loop(block) else {
                self.visit(block, false);
                block += 1;
                continue;
            };
            block = inside.end;
            if is_outermost { self.solve_nest(inside) } else { self.stabilise(inside) }
        }
    }

    /// Only what an outermost loop assumes is proved once it is stable. So it narrows for all those inside it.
    fn solve_nest(&mut self, inside: Range<BlockId>) {
        let nodes = &self.solution.subject.routine.blocks[inside.clone()];
        self.effort = EFFORT[0] + EFFORT[1] * nodes.iter().map(Node::size).sum::<usize>();
        self.stabilise(inside.clone());
        for _ in 0..MOST_NARROWINGS {
            if inside.clone().filter(|&head| self.revise(head, Hypothesis::narrow)).count() == 0 {
                return;
            }
            inside.clone().for_each(|block| self.visit(block, true));
        }
    }

    fn stabilise(&mut self, inside: Range<BlockId>) {
        let (routine, head) = (self.solution.subject.routine, inside.start);
        for turn in 0.. {
            let gives_up = turn == MOST_WIDENINGS || self.effort == 0 || self.is_full();
            if gives_up {
                let types = routine.blocks[head].phis.iter().map(|phi| routine.definition(phi.value).ty);
                self.hypotheses[head] = types.map(|ty| Hypothesis::weakest(ty.values())).collect();
            }
            self.visit(head, false);
            self.ascend(head + 1..inside.end, false);
            if gives_up || !self.revise(head, Hypothesis::widen) {
                return;
            }
        }
    }

    /// Revises the hypothesis of each phi at a head, and says whether one changed.
    fn revise(&mut self, block: BlockId, revise: fn(&mut Hypothesis, &Head, &Phi) -> bool) -> bool {
        let Some(head) = self.solution.head(block, true) else { return false };
        let phis = &self.solution.subject.routine.blocks[block].phis;
        self.hypotheses[block]
            .iter_mut()
            .zip(phis)
            .fold(false, |changed, (it, phi)| revise(it, &head, phi) | changed)
    }

    fn visit(&mut self, block: BlockId, is_proved: bool) {
        let node = &self.solution.subject.routine.blocks[block];
        self.effort = self.effort.saturating_sub(node.size());
        self.solution.terms -= std::mem::take(&mut self.learnt[block]);
        let mut guards = self.start(block, is_proved);
        let mut inside = Vec::with_capacity(if guards.is_some() { node.statements.len() + 1 } else { 0 });
        for statement in &node.statements {
            let Some(before) = guards else { break };
            guards = self.step(statement, &before).map(|after| self.afford(block, &before, after));
            inside.push(before);
        }
        let edge = |which| {
            let mut point =
                self.solution.point(guards.as_ref().filter(|_| which < node.end.successors().len())?);
            node.end.guard(which).map_or(Some(()), |condition| point.assume(condition))?;
            Some(point.guards)
        };
        let edges = [0, 1].map(edge);
        self.solution.edges[block] = edges.map(|after| Some(self.afford(block, guards.as_ref()?, after?)));
        inside.extend(guards);
        self.solution.inside[block] = inside;
    }

    /// Defines a block's phis, and gives its first guards if a run may reach it.
    fn start(&mut self, block: BlockId, is_proved: bool) -> Option<Guards> {
        let (solution, routine) = (&self.solution, self.solution.subject.routine);
        if block == 0 {
            return self.enter();
        }
        let (node, before) =
            (&routine.blocks[block], solution.end(routine.shape.blocks[block].dominator)?.guards);
        let arrivals = solution.arrivals(block, 0..block);
        let is_join = arrivals.len() > 1;
        let (guards, defined): (_, Vec<_>) = if routine.shape.is_revisited(block) && node.counter.is_none() {
            // The cycle has other entries, or lies too deep. Nothing is known of what changes in it.
            let unknown = |value| Known::atom(value, routine.definition(value).ty.values());
            (before.clone(), node.phis.iter().map(|phi| unknown(phi.value)).collect())
        } else if arrivals.is_empty() {
            return None;
        } else if let Some(head) = solution.head(block, false) {
            let hypotheses = self.hypotheses[block].iter_mut().zip(&node.phis);
            let assumed = hypotheses.map(|(it, phi)| Known::atom(phi.value, it.enter(&head, phi, is_proved)));
            (common_guards(&before, &arrivals), assumed.collect())
        } else {
            let join = |phi| join(phi, &solution.point(&before), &arrivals);
            (common_guards(&before, &arrivals), node.phis.iter().map(join).collect())
        };
        for (phi, known) in node.phis.iter().zip(defined) {
            self.define(phi.value, known, &guards)?;
        }
        let after = self.solution.relate(node.phis.iter().map(|phi| phi.value), &guards)?;
        // A single edge hands on its own guards, which have been counted.
        Some(self.afford(block, if is_join { &before } else { &guards }, after))
    }

    fn enter(&mut self) -> Option<Guards> {
        let (parameters, guards) = ((0..self.entry.values.len()).map(Value::new), Guards::default());
        for (parameter, &values) in parameters.clone().zip(&self.entry.values) {
            self.define(parameter, Known::atom(parameter, values), &guards)?;
        }
        let mut point = self.solution.point(&guards);
        for p in &self.entry.nonnegative {
            if p.least(&|x| self.entry.values[x.index()]) < 0 {
                point.assume_nonnegative(p, 0)?;
            }
        }
        self.solution.relate(parameters, &point.guards)
    }

    /// The guards after a statement, if a run may get past it.
    fn step(&mut self, statement: &Statement, before: &Guards) -> Option<Guards> {
        let mut point = self.solution.point(before);
        match statement {
            &Statement::Compute { to, operation, .. } => {
                let (known, mut guards) = (point.compute(to, operation), point.guards);
                let ty = self.solution.subject.routine.definition(to).ty;
                if !known.fact.values.is_subset(ty.values()) && known.polynomial.as_symbol().is_none() {
                    guards.note_fitted(to);
                }
                self.define(to, known, before).map(|()| guards)
            }
            // To learn what is proved would only crowd out other bounds.
            &Statement::Require(condition, _) if !point.proves(condition) => {
                point.assume(condition).map(|()| point.guards)
            }
            Statement::Call { procedure, arguments, results } => {
                let arguments: Vec<_> = arguments.iter().map(|&it| point.polynomial(it)).collect();
                for (&result, known) in
                    results.iter().zip(self.exits[*procedure].as_ref()?.results(&arguments, results))
                {
                    self.define(result, known, before)?;
                }
                self.solution.relate(results.iter().copied(), before)
            }
            _ => Some(point.guards),
        }
    }
}
