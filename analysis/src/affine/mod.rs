//! Affine relations modulo 2^w, from Müller-Olm and Seidl, *Analysis of Modular Arithmetic*. The numbers of lemmas,
//! theorems and constraints are theirs.
//!
//! As in the paper a branch may go either way. Then the analysis finds every affine relation of a program whose
//! assignments are affine or unknown, provided that no point needs more than 24 values, no call passes more than 12
//! either way, and the work stays within a budget that is linear in the program's size.

mod facts;
mod form;
mod module;
mod ring;
mod simplify;
mod solver;
mod state;
mod system;

pub(crate) use facts::Facts;
pub(crate) use form::Forms;
pub use module::Module;
pub use ring::Ring;
pub(crate) use simplify::solved_for_last;
use solver::{Budget, MOST_PASSED, Solver};
use state::State;
pub use system::{Solutions, solve};

use crate::calls::CallGraph;
use crate::graph::{Program, Value};
use crate::ssa::{self, Routine};

/// By procedure: the relations at its return. Each is a constant, and a coefficient for each variable that is shown
/// and has a value there. It is `None` if the budget ran out, or the procedure never returns.
pub fn relations(program: &Program, ring: Ring) -> Vec<Option<Module>> {
    let routines = ssa::routines(&mut program.clone());
    let facts = analyze(&routines, &CallGraph::new(&routines), ring);
    facts.into_iter().map(|facts| Some(facts.exit?.dual())).collect()
}

/// Matrices with so many rows below the constant's, of which nothing is known.
fn anything(ring: Ring, rows: usize, columns: usize) -> Module {
    let length = (rows.min(MOST_PASSED) + 1) * columns;
    let unit = |at| (0..length).map(|index| u64::from(index == at)).collect();
    Module::new(ring, length, (0..length).step_by(columns).map(unit))
}

fn parameters(routine: &Routine) -> Vec<Value> {
    (0..routine.parameters.min(MOST_PASSED)).map(Value::new).collect()
}

pub(crate) fn analyze(routines: &[Routine], calls: &CallGraph, ring: Ring) -> Vec<Facts> {
    let solvers: Vec<_> = routines.iter().enumerate().map(|(id, routine)| Solver::new(id, routine)).collect();
    let (effects, mut budget) = (effects(&solvers, calls, ring), Budget::new(&solvers));
    let any_arguments = |id: usize| anything(ring, routines[id].parameters, 1);
    let nothing = |id| Module::new(ring, any_arguments(id).length(), []);
    // The constraints R: a procedure starts from the states of all its calls.
    let mut entries: Vec<_> = (0..routines.len()).map(nothing).collect();
    let mut facts: Vec<_> = routines.iter().map(|_| Facts::default()).collect();
    for group in &calls.groups {
        let is_called = group.iter().any(|&id| !entries[id].is_zero());
        group.iter().filter(|_| !is_called).for_each(|&id| entries[id] = any_arguments(id));
        let mut pending: std::collections::BTreeSet<_> = group.iter().copied().collect();
        while let Some(id) = pending.pop_first() {
            let first = State::new(parameters(&routines[id]), entries[id].clone());
            let mut call = |callee: usize, arguments: Module| {
                let changed = entries[callee].extend(arguments.generators().map(<[u64]>::to_vec));
                pending.extend((changed && calls.are_mutual(id, callee)).then_some(callee));
            };
            facts[id] = match solvers[id].solve(first, &effects, &mut budget) {
                Some(states) => Facts::new(&solvers[id], &states, &effects, call),
                None => {
                    calls.callees[id].iter().for_each(|&callee| call(callee, any_arguments(callee)));
                    Facts::default()
                }
            };
        }
    }
    facts
}

/// The constraints S: by procedure, the module of the matrices from its arguments to its results.
fn effects(solvers: &[Solver], calls: &CallGraph, ring: Ring) -> Vec<Module> {
    let unknown =
        |solver: &Solver| anything(ring, solver.routine.results, parameters(solver.routine).len() + 1);
    let mut effects: Vec<_> = solvers.iter().map(|it| Module::new(ring, unknown(it).length(), [])).collect();
    let mut budget = Budget::new(solvers);
    for group in calls.groups.iter().rev() {
        let mut pending: std::collections::BTreeSet<_> = group.iter().copied().collect();
        while let Some(id) = pending.pop_first() {
            let solver = &solvers[id];
            let Some((exit, results)) = solver.routine.exit().filter(|_| !calls.callers[id].is_empty())
            else {
                continue;
            };
            let mut effect = unknown(solver);
            if let Some(states) =
                solver.solve(State::identity(ring, parameters(solver.routine)), &effects, &mut budget)
            {
                let Some(start) = &states[exit] else { continue };
                solver.replay(exit, start, &effects, |state, statement| {
                    if statement.is_none() {
                        effect = state.image(&solver.forms_of(results));
                    }
                });
            }
            if effects[id].extend(effect.generators().map(<[u64]>::to_vec)) {
                pending.extend(calls.callers[id].iter().filter(|&&caller| calls.are_mutual(id, caller)));
            }
        }
    }
    effects
}
