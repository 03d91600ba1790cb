//! Guesses at a loop's invariants, from the program's own tests. After `while (low < high)` one is that low ≤ high.

use rustc_hash::FxHashMap;

use crate::affine::Forms;
use crate::graph::{BlockId, Condition, Relation, Value, VariableId};
use crate::ssa::Routine;
use crate::symbolic::{Polynomial, Side};

/// The most tests that are tried for one phi.
const MOST_TRIED: usize = 3;

/// By variable, in order: each linear test of it against something else. Each is its block, and a difference that
/// stands in a relation to zero.
#[derive(Debug, Default)]
pub struct Tests(FxHashMap<VariableId, Vec<(BlockId, Polynomial, Relation)>>);

impl Tests {
    pub fn new(routine: &Routine) -> Self {
        let (forms, mut tests) = (Forms::new(routine), Self::default());
        for (block, node) in routine.blocks.iter().enumerate() {
            let Some(Condition(a, relation, b)) = node.end.guard(0) else { continue };
            let form = forms.of(a).minus(forms.of(b));
            let Some(difference) = form.polynomial().filter(|_| form.terms.len() > 1) else { continue };
            for variable in form.terms.iter().filter_map(|&(atom, _)| routine.definition(atom).variable) {
                tests.0.entry(variable).or_default().push((block, difference.clone(), relation));
            }
        }
        tests
    }

    /// Those of the variable that holds a value.
    pub fn of(&self, routine: &Routine, value: Value) -> &[(BlockId, Polynomial, Relation)] {
        routine
            .definition(value)
            .variable
            .and_then(|variable| self.0.get(&variable))
            .map_or(&[], Vec::as_slice)
    }

    /// Bounds on a phi, in terms of earlier values. They say that a test holds there, or fails by only one. The tests
    /// are the first from the start of its loop on.
    pub fn guesses(&self, routine: &Routine, phi: Value) -> Vec<(Side, Polynomial)> {
        let block = routine.definition(phi).block;
        let start = routine.shape.cycles_around(block).next().unwrap_or(block);
        let variable = |value| routine.definition(value).variable;
        let tests = self.of(routine, phi);
        let here = |x| {
            let phis = &routine.blocks[block].phis;
            let same =
                phis.binary_search_by_key(&variable(x), |it| variable(it.value)).map(|at| phis[at].value);
            let same = same.ok().filter(|&same| same <= phi && variable(x).is_some());
            let is_old = routine.is_available(x, block);
            let current = same.filter(|_| !is_old || routine.definition(x).block >= start);
            current.or(is_old.then_some(x)).map(Polynomial::symbol)
        };
        let mut guesses = Vec::new();
        for (_, difference, relation) in
            tests[tests.partition_point(|test| test.0 < start)..].iter().take(MOST_TRIED)
        {
            let Some(d) = difference.compose(here) else { continue };
            let margins: &[_] = match relation {
                Relation::Greater => &[(Side::Lower, 1), (Side::Lower, 0)],
                Relation::AtLeast => &[(Side::Lower, 0), (Side::Lower, -1)],
                Relation::Less => &[(Side::Upper, 1), (Side::Upper, 0)],
                Relation::AtMost => &[(Side::Upper, 0), (Side::Upper, -1)],
                Relation::Equal | Relation::NotEqual => &[(Side::Lower, 0), (Side::Upper, 0)],
            };
            let solved =
                margins.iter().filter_map(|&(side, margin)| side.orient(&d).offset(-margin)?.solve(phi));
            guesses.extend(solved.map(|(_, side, bound)| (side, bound)));
        }
        guesses
    }
}
