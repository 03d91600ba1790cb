//! What the other analyses and the report take from a solution.

use rustc_hash::FxHashMap;

use super::form::Form;
use super::solver::{Solver, tested};
use super::state::State;
use super::{Module, solved_for_last};
use crate::graph::{Condition, End, Operand, Statement, Value};
use crate::modulo::Congruence;
use crate::symbolic::Polynomial;

/// A relation is of use to symbolic ranges only if its numbers are so small that it cannot wrap.
const SMALL: i128 = 1 << 24;

/// Each holds in every run.
#[derive(Debug, Default)]
pub struct Facts {
    /// Of values, and of the differences between operands that are tested for equality.
    pub congruences: FxHashMap<[Operand; 2], Congruence>,
    /// By the last value that it names: a polynomial that is zero modulo 2^bits, from where that value is defined.
    pub relations: FxHashMap<Value, (Polynomial, u32)>,
    /// The states of the variables that are shown, each behind a 1. `None` if nothing is known.
    pub exit: Option<Module>,
}

impl Facts {
    /// What is known of a − b.
    pub fn congruence(&self, a: Operand, b: Operand) -> Congruence {
        self.congruences.get(&[a, b]).copied().unwrap_or(Congruence::ANY)
    }

    /// Gathers them from the state at each block's start, and shows `call` each call's procedure and arguments.
    pub(super) fn new(
        solver: &Solver,
        states: &[Option<State>],
        effects: &[Module],
        mut call: impl FnMut(usize, Module),
    ) -> Self {
        let mut facts = Self::default();
        for (block, (node, start)) in solver.routine.blocks.iter().zip(states).enumerate() {
            let Some(start) = start else { continue };
            let parameters = (0..solver.routine.parameters).map(Value::new).filter(|_| block == 0);
            let mut new: Vec<_> = parameters.chain(node.phis.iter().map(|phi| phi.value)).collect();
            solver.replay(block, start, effects, |state, statement| {
                if !state.is_reached() {
                    return;
                }
                facts.note_values(solver, state, std::mem::take(&mut new));
                let condition = statement.map_or(node.end.guard(0), tested);
                if let Some(Condition(a, _, b)) = condition.filter(|condition| !condition.1.is_order()) {
                    facts.note_difference(solver, state, [a, b]);
                }
                match statement {
                    Some(&Statement::Compute { to, .. }) => new.push(to),
                    Some(Statement::Call { procedure, arguments, results }) => {
                        call(*procedure, state.image(&solver.forms_of(arguments)));
                        new.extend(results);
                    }
                    None if matches!(node.end, End::Return(_)) => {
                        let shown = solver.routine.shown.iter().map(|&(_, operand)| solver.forms.of(operand));
                        facts.exit = Some(state.image(&shown.collect::<Vec<_>>()));
                    }
                    _ => {}
                }
            });
        }
        facts.congruences.retain(|_, congruence| *congruence != Congruence::ANY);
        facts.congruences.shrink_to_fit();
        facts
    }

    /// Two operands may be compared in several places.
    fn note_difference(&mut self, solver: &Solver, state: &State, [a, b]: [Operand; 2]) {
        let found = state.congruence(&solver.forms.of(a).minus(solver.forms.of(b)));
        self.congruences.entry([a, b]).and_modify(|old| *old = old.hull(found)).or_insert(found);
    }

    fn note_values(&mut self, solver: &Solver, state: &State, mut new: Vec<Value>) {
        new.iter().for_each(|&value| self.note_difference(solver, state, [value.into(), 0.into()]));
        new.retain(|&value| {
            solver.routine.definition(value).operation.is_none() && state.atoms().contains(&value)
        });
        if new.is_empty() || state.atoms().len() < 2 {
            return;
        }
        let mut atoms = state.atoms().to_vec();
        atoms.sort_unstable();
        let states = state.image(&atoms.iter().map(|&atom| Form::atom(atom)).collect::<Vec<_>>());
        for (ring, coefficients) in
            solved_for_last(&states.dual(), |last| last > 1 && new.contains(&atoms[last - 1]))
        {
            let last = coefficients.len() - 1;
            if coefficients[1..last].iter().any(|&it| it != 0)
                && coefficients[1..].iter().all(|it| it.abs() < SMALL)
            {
                let terms = coefficients[1..].iter().copied().zip(atoms.iter().copied());
                let relation = Polynomial::linear(coefficients[0], terms).map(|p| (p, ring.bits()));
                self.relations.extend(relation.map(|relation| (atoms[last - 1], relation)));
            }
        }
    }
}
