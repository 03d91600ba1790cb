//! Whether a loop's turns are independent: no turn writes what another reads or writes.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::dependence::Access;
use super::turns::Turns;
use super::{Obstacle, Use};
use crate::graph::{Condition, Program, Reference, Statement, Value, VariableId};
use crate::ranges::Guards;
use crate::ssa::{Edge, Loop};
use crate::symbolic::Polynomial;

/// The most pairs of references that are tested in one loop, and how many more for each reference.
const MOST_PAIRS: [usize; 2] = [512, 8];

impl Turns<'_> {
    fn uses(&self, variable: VariableId) -> impl Iterator<Item = Use> {
        let statements = self.blocks.clone().flat_map(|block| &self.routine.blocks[block].statements);
        statements.filter_map(move |statement| match *statement {
            Statement::Load { from, site, .. } if from == variable => {
                Some(Use { variable, site, writes: false })
            }
            Statement::Store { to, site, .. } if to == variable => Some(Use { variable, site, writes: true }),
            _ => None,
        })
    }

    /// A variable that one turn writes, and that a later one may read or the loop may leave for others to read. The
    /// loop's own counters are not such: they are induction variables that its step changes or an exit tests.
    pub fn carried(&self, source: &Loop, exits: &[Edge]) -> Option<Obstacle> {
        let point = self.solution.point(&Guards::default());
        let tests = exits.iter().filter_map(|&(block, which)| self.routine.blocks[block].end.guard(which));
        let tested: Vec<_> =
            tests.flat_map(|Condition(a, _, b)| [a, b]).map(|it| point.polynomial(it)).collect();
        let is_harmless = |variable, phi: Value| {
            let is_own = source.stepped.contains(&variable) || tested.iter().any(|p| p.degree_in(phi) > 0);
            let is_plain = |same: &Polynomial| {
                same.degree_in(self.counter) <= usize::from(is_own)
                    && same.symbols().all(|x| x == self.counter || self.is_invariant(x))
            };
            point.known[phi.index()].fact.range.exact().is_some_and(is_plain)
                || point.known[phi.index()].fact.values.single().is_some()
        };
        let mut carried = self.routine.blocks[self.blocks.start].carried.iter();
        let &(variable, _) =
            carried.find(|&&(variable, phi)| phi.is_none_or(|phi| !is_harmless(variable, phi)))?;
        let Some(write) = self.uses(variable).find(|it| it.writes) else { return Some(Obstacle::Irregular) };
        Some(Obstacle::Conflict([write, self.uses(variable).find(|it| !it.writes).unwrap_or(write)]))
    }

    /// By variable: the references to its cells, other than repeats. What a turn declares is its own.
    fn accesses(&self) -> BTreeMap<VariableId, Vec<Access<'_>>> {
        let mut accesses = BTreeMap::<_, Vec<_>>::new();
        let mut own = FxHashSet::default();
        for block in self.blocks.clone() {
            let mut seen = FxHashSet::default();
            for (statement, point) in self.solution.statements(block) {
                if let Statement::Touch(reference @ Reference { variable, subscripts, writes, .. }) =
                    statement
                    && seen.insert((variable, subscripts, writes))
                {
                    accesses.entry(*variable).or_default().push(Access { reference, block, point });
                } else if let Statement::Declare(variable) = statement {
                    own.insert(variable);
                }
            }
        }
        accesses.retain(|variable, _| !own.contains(variable));
        accesses
    }

    /// Two references that may name one cell in different turns.
    pub fn conflict(&self, program: &Program) -> Option<Obstacle> {
        let accesses = self.accesses();
        let mut pairs = MOST_PAIRS[0] + MOST_PAIRS[1] * accesses.values().map(Vec::len).sum::<usize>();
        for (variable, all) in &accesses {
            let alias =
                program.overlaps.get(variable).into_iter().flatten().find_map(|it| accesses.get(it)?.first());
            for (index, write) in all.iter().enumerate().filter(|(_, access)| access.reference.writes) {
                let may_meet = |other: &&Access| {
                    pairs = pairs.saturating_sub(1);
                    let is_itself = std::ptr::eq(write, *other);
                    pairs == 0 || !self.are_apart(write, other) || !is_itself && !self.are_apart(other, write)
                };
                // A pair of writes is tested once.
                let reads = all[..index].iter().filter(|access| !access.reference.writes);
                if let Some(other) = reads.chain(&all[index..]).find(may_meet).or(alias) {
                    let used = |&Reference { variable, site, writes, .. }| Use { variable, site, writes };
                    return Some(Obstacle::Conflict([write.reference, other.reference].map(used)));
                }
            }
        }
        None
    }
}
