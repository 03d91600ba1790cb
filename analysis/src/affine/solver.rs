//! The least solution of the constraints S within one routine.

use super::Module;
use super::form::{Form, Forms};
use super::state::State;
use crate::graph::{BlockId, Condition, End, Operand, Operation, ProcedureId, Statement, Value};
use crate::ssa::Routine;

/// The most arguments and results of a call that are followed. Any others are unknown.
pub const MOST_PASSED: usize = 12;
/// The work that each statement adds to its own routine's budget, and that which all routines share.
const OWN_WORK: usize = 1 << 12;
const SHARED_WORK: usize = 1 << 27;
/// The most words that the states of one routine may take.
const MOST_WORDS: usize = 1 << 24;

/// What is left to spend, in multiplications. Each of the two passes over a program has one.
pub struct Budget {
    /// By routine.
    own: Vec<usize>,
    shared: usize,
}

impl Budget {
    pub fn new(solvers: &[Solver]) -> Self {
        Self {
            own: solvers.iter().map(|solver| OWN_WORK * solver.routine.size()).collect(),
            shared: SHARED_WORK,
        }
    }

    fn spend(&mut self, id: ProcedureId, work: usize) -> Option<()> {
        let own = work.min(self.own[id]);
        self.own[id] -= own;
        self.shared = self.shared.checked_sub(work - own)?;
        Some(())
    }
}

pub fn passed<T>(all: &[T]) -> &[T] {
    &all[..all.len().min(MOST_PASSED)]
}

/// A routine, ready to be solved from any first state.
#[derive(Debug)]
pub struct Solver<'a> {
    id: ProcedureId,
    pub routine: &'a Routine,
    pub forms: Forms,
    /// By atom: no block after this one needs it.
    last_use: Vec<BlockId>,
}

/// The condition that a statement tests.
pub fn tested(statement: &Statement) -> Option<Condition> {
    match *statement {
        Statement::Require(condition, _)
        | Statement::Compute { operation: Operation::Compare(condition), .. } => Some(condition),
        _ => None,
    }
}

impl<'a> Solver<'a> {
    pub fn new(id: ProcedureId, routine: &'a Routine) -> Self {
        let last_use = routine.values.iter().map(|definition| definition.block).collect();
        let mut solver = Self { routine, forms: Forms::new(routine), last_use, id };
        for (block, node) in routine.blocks.iter().enumerate() {
            for phi in &node.phis {
                let edges = routine.shape.blocks[block].predecessors.iter();
                edges.zip(&phi.inputs).for_each(|(&(from, _), &input)| solver.note_use(input, from));
            }
            let mut used: Vec<_> =
                node.end.guard(0).into_iter().flat_map(|Condition(a, _, b)| [a, b]).collect();
            for statement in &node.statements {
                used.extend(statement.clone().operands_mut().into_iter().map(|operand| *operand));
            }
            if let End::Return(results) = &node.end {
                used.extend(results.iter().chain(routine.shown.iter().map(|(_, operand)| operand)));
            }
            used.into_iter().for_each(|operand| solver.note_use(operand, block));
        }
        solver
    }

    /// An atom that a cycle uses and does not define is needed to the cycle's end.
    fn note_use(&mut self, operand: Operand, block: BlockId) {
        let shape = &self.routine.shape;
        for (atom, _) in self.forms.of(operand).terms {
            let defined = self.routine.definition(atom).block;
            let cycles =
                shape.cycles_around(block).filter(|&head| head > defined || !shape.blocks[head].is_natural);
            let last =
                cycles.filter_map(|head| shape.blocks[head].cycle_end).last().map_or(block, |end| end - 1);
            self.last_use[atom.index()] = self.last_use[atom.index()].max(last);
        }
    }

    /// The state at the start of each block that is reached; `None` if the budget runs out.
    pub fn solve(&self, first: State, effects: &[Module], budget: &mut Budget) -> Option<Vec<Option<State>>> {
        let routine = self.routine;
        let (mut states, mut words) = (vec![None; routine.blocks.len()], first.words());
        let mut pending = std::collections::BTreeSet::from([0]);
        states[0] = Some(first);
        while let Some(block) = pending.pop_first() {
            let mut state = states[block].clone()?;
            for statement in &routine.blocks[block].statements {
                let work = match statement {
                    Statement::Call { procedure, .. } => {
                        state.work() * effects[*procedure].generators().count()
                    }
                    Statement::Compute { to, .. } if self.forms.assigned[to.index()].is_some() => {
                        state.work()
                    }
                    _ => 1,
                };
                budget.spend(self.id, work)?;
                state = self.step(&state, statement, block, effects).unwrap_or(state);
            }
            for (which, &to) in
                routine.blocks[block].end.successors().iter().enumerate().filter(|_| state.is_reached())
            {
                let predecessors = &routine.shape.blocks[to].predecessors;
                let edge = predecessors.partition_point(|&edge| edge < (block, which));
                let inputs = routine.blocks[to]
                    .phis
                    .iter()
                    .filter_map(|phi| Some((phi.value, self.forms.of(*phi.inputs.get(edge)?))));
                let next = state.assign(inputs, &|atom| {
                    self.last_use[atom.index()] >= to && routine.is_available(atom, to)
                });
                budget.spend(self.id, next.work())?;
                words -= states[to].as_ref().map_or(0, State::words);
                let changed = match &mut states[to] {
                    Some(old) if predecessors.len() > 1 => old.join(&next),
                    place => {
                        *place = Some(next);
                        true
                    }
                };
                words += states[to].as_ref().map_or(0, State::words);
                (words <= MOST_WORDS).then_some(())?;
                pending.extend(changed.then_some(to));
            }
        }
        Some(states)
    }

    /// The state after a statement that changes it. A new atom has no row yet: no block starts with its own.
    pub fn step(
        &self,
        state: &State,
        statement: &Statement,
        block: BlockId,
        effects: &[Module],
    ) -> Option<State> {
        let live = |atom: Value| self.last_use[atom.index()] >= block;
        match statement {
            &Statement::Compute { to, .. } => {
                let form = self.forms.assigned[to.index()].clone()?;
                Some(state.assign([(to, form)].into_iter(), &live))
            }
            Statement::Call { procedure, arguments, results } => {
                Some(state.call(&effects[*procedure], &self.forms_of(arguments), passed(results), &live))
            }
            _ => None,
        }
    }

    pub fn forms_of(&self, operands: &[Operand]) -> Vec<Form> {
        passed(operands).iter().map(|&operand| self.forms.of(operand)).collect()
    }

    /// Shows `visit` the state before each statement, and with `None` that at the block's end.
    pub fn replay(
        &self,
        block: BlockId,
        start: &State,
        effects: &[Module],
        mut visit: impl FnMut(&State, Option<&Statement>),
    ) {
        let mut changed = None;
        for statement in &self.routine.blocks[block].statements {
            let state = changed.as_ref().unwrap_or(start);
            visit(state, Some(statement));
            changed = self.step(state, statement, block, effects).or(changed);
        }
        visit(changed.as_ref().unwrap_or(start), None);
    }
}
