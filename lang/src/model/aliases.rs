//! Which reference parameters may stand for one variable, or for a global: Banning's pairs of aliases.

use std::collections::{BTreeSet, HashMap, HashSet};

use vpiac_isa::diagnostic::Checked;

use super::effects::{Access, Effects, Shared};
use crate::limits;
use crate::tree::{Home, Program, VariableId};

/// The most globals that a parameter is known to stand for. Past that it may stand for any.
const MOST_GLOBALS: usize = 64;

#[derive(Default)]
pub struct Aliases {
    /// By parameter: the other parameters of its function, and the globals, that it may share cells with.
    pub of: HashMap<VariableId, BTreeSet<VariableId>>,
    /// The parameters that may stand for any global.
    wild: HashSet<VariableId>,
    /// Those of them whose functions use more globals than are followed, so that not all their aliases are listed.
    pub unlisted: HashSet<VariableId>,
    /// The variables that may change under another name, or unseen. Their values and sizes are unknown.
    pub lost: HashSet<VariableId>,
}

impl Aliases {
    pub fn new(program: &Program, effects: &Effects) -> Checked<Self> {
        let mut aliases = Self { lost: effects.dropped.clone(), ..Self::default() };
        aliases.propagate(program, effects)?;
        for (function, effect) in program.functions.iter().zip(&effects.of) {
            for &parameter in &function.parameters {
                // One that is never named disturbs nothing, but its value still stands in the relations.
                let (is_named, access) =
                    (effect.access(parameter).is_some(), effect.access(parameter).unwrap_or_default());
                let others = aliases.of.entry(parameter).or_default();
                others.extend(effect.globals.keys().filter(|_| aliases.wild.contains(&parameter)));
                let unseen =
                    effect.shared.contains(&Shared::Others).then_some(Access { writes: true, changes: true });
                aliases.unlisted.extend(unseen.and(aliases.wild.get(&parameter)));
                for &other in &*others {
                    let Some(its) = effect.access(other).or(unseen) else { continue };
                    // To write an array of vectors may be to resize one.
                    let resizes = |(id, it): (VariableId, Access)| {
                        it.changes || it.writes && program.variables[id.0].ty.cell().aggregate().is_some()
                    };
                    let is_lost = |id: &VariableId| match &program.variables[id.0].ty {
                        ty if ty.is_array() => false,
                        ty if ty.aggregate().is_some() => {
                            resizes((parameter, access)) || resizes((other, its))
                        }
                        _ => access.writes || its.writes,
                    };
                    aliases
                        .lost
                        .extend([parameter].into_iter().chain(is_named.then_some(other)).filter(is_lost));
                }
            }
        }
        Ok(aliases)
    }

    fn propagate(&mut self, program: &Program, effects: &Effects) -> Checked<()> {
        let is_global = |id: &VariableId| program.variables[id.0].home == Home::Shared;
        let mut by_caller = vec![Vec::new(); program.functions.len()];
        effects.calls.iter().for_each(|call| by_caller[call.caller.0].push(call));
        let mut pending: BTreeSet<_> = (0..program.functions.len()).collect();
        let mut pairs = 0;
        while let Some(caller) = pending.pop_last() {
            pairs += by_caller[caller].iter().map(|call| call.loans.len().pow(2)).sum::<usize>();
            limits::REFERENCES.check(pairs, program.functions[caller].span)?;
            for (call, loan) in
                by_caller[caller].iter().flat_map(|call| call.loans.iter().map(move |it| (call, it)))
            {
                let siblings = call.loans.iter().filter(|other| other.parameter != loan.parameter);
                let shares = |a, b: VariableId| {
                    self.of.get(&a).is_some_and(|all| all.contains(&b))
                        || self.wild.contains(&a) && is_global(&b)
                };
                let siblings = siblings.filter(|it| {
                    it.root == loan.root || shares(it.root, loan.root) || shares(loan.root, it.root)
                });
                let globals = self
                    .of
                    .get(&loan.root)
                    .into_iter()
                    .flatten()
                    .chain([&loan.root])
                    .copied()
                    .filter(is_global);
                let new: Vec<_> = siblings.map(|other| other.parameter).chain(globals).collect();

                let (all, mut is_news) = (self.of.entry(loan.parameter).or_default(), false);
                let mut is_wild = self.wild.contains(&loan.root);
                for other in new {
                    if is_global(&other) && all.len() >= MOST_GLOBALS {
                        is_wild |= !all.contains(&other);
                    } else {
                        is_news |= all.insert(other);
                    }
                }
                is_news |= is_wild && self.wild.insert(loan.parameter);
                pending.extend(is_news.then_some(call.callee.0));
            }
        }
        Ok(())
    }
}
