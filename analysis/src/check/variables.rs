//! The values that each variable is given.

use rustc_hash::FxHashMap;

use crate::graph::{Cause, Program, Statement};
use crate::modulo::ModuloInterval;
use crate::ranges::Solution;

pub fn values(program: &Program, solutions: &[Solution]) -> Vec<ModuloInterval> {
    let mut assigned = vec![ModuloInterval::EMPTY; program.variables.len()];
    let mut received = assigned.clone();
    for (statement, point) in solutions.iter().flat_map(Solution::all_statements) {
        if let &Statement::Store { to, from, cause: cause @ (Cause::Assigned | Cause::Received), .. } =
            statement
        {
            let all = &mut if cause == Cause::Assigned { &mut assigned } else { &mut received }[to.0];
            *all = all.hull(point.sharpest_of(from));
        }
    }
    let mut lenders = FxHashMap::<_, Vec<_>>::default();
    program.loans.iter().for_each(|&[lender, parameter]| lenders.entry(parameter).or_default().push(lender));
    // A callee's variables mostly have the lower numbers, so this order passes each set on once.
    let mut pending: std::collections::BTreeSet<_> = lenders.keys().copied().collect();
    while let Some(parameter) = pending.pop_first() {
        for &lender in lenders.get(&parameter).into_iter().flatten() {
            let all = assigned[lender.0].hull(assigned[parameter.0]);
            pending.extend((std::mem::replace(&mut assigned[lender.0], all) != all).then_some(lender));
        }
    }
    assigned.into_iter().zip(received).map(|(assigned, received)| assigned.hull(received)).collect()
}
