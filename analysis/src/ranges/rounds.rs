//! The solver across routines.

use super::boundary::{Entry, Exit};
use super::{Solution, Subject};
use crate::calls::CallGraph;
use crate::graph::{Operand, ProcedureId, Statement};
use crate::modulo::ModuloInterval;

/// The rounds after the first two go on while the work is below this, plus so much for each statement.
const EFFORT: [usize; 2] = [1 << 13, 2];
const MOST_ROUNDS: usize = 12;
/// How often a recursive group is widened before nothing is assumed of it.
const MOST_WIDENINGS: usize = 8;
/// The terms that all the solutions may have together, at about 48 bytes each.
const MOST_TERMS: usize = 1 << 22;

struct Solver<'a> {
    subjects: &'a [Subject<'a>],
    calls: &'a CallGraph,
    /// These are all by procedure.
    solutions: Vec<Option<Solution<'a>>>,
    /// Each call of it: the caller, the block and the statement.
    sites: Vec<Vec<(ProcedureId, usize, usize)>>,
    /// What the calls from outside its group gave it, when it was last solved.
    given: Vec<Option<Entry>>,
    exits: Vec<Option<Exit>>,
    /// Whether a caller has been solved since then, and whether a callee's exit has changed.
    is_stale: Vec<[bool; 2]>,
    work: usize,
    /// Those of the solutions.
    terms: usize,
}

/// Parameters depend on callers, and results on callees. So rounds go down the call graph and up it by turns. The
/// first assumes nothing of results, so each round's facts are true, and the next can only sharpen them.
pub fn solve<'a>(subjects: &'a [Subject<'a>], calls: &'a CallGraph) -> Vec<Solution<'a>> {
    let mut sites = vec![Vec::new(); subjects.len()];
    for (caller, subject) in subjects.iter().enumerate() {
        for (block, node) in subject.routine.blocks.iter().enumerate() {
            for (index, statement) in node.statements.iter().enumerate() {
                if let &Statement::Call { procedure, .. } = statement {
                    sites[procedure].push((caller, block, index));
                }
            }
        }
    }
    let mut solver = Solver {
        subjects,
        calls,
        solutions: subjects.iter().map(|_| None).collect(),
        sites,
        given: vec![None; subjects.len()],
        exits: subjects.iter().map(any_exit).collect(),
        is_stale: vec![[true; 2]; subjects.len()],
        work: 0,
        terms: 0,
    };
    let effort = EFFORT[0] + EFFORT[1] * subjects.iter().map(|subject| subject.routine.size()).sum::<usize>();
    for round in 0..MOST_ROUNDS {
        if round < 2 || solver.work < effort {
            let groups = calls.groups.iter();
            if round % 2 == 0 {
                groups.for_each(|group| solver.update(group))
            } else {
                groups.rev().for_each(|group| solver.update(group))
            }
        }
    }
    solver.solutions.into_iter().flatten().collect()
}

fn any_exit(Subject { routine, .. }: &Subject) -> Option<Exit> {
    let any = |result: &Operand| match *result {
        Operand::Constant(n) => ModuloInterval::constant(n).into(),
        Operand::Value(value) => routine.definition(value).ty.values().into(),
    };
    Some(Exit(routine.exit()?.1.iter().map(any).collect()))
}

impl Solver<'_> {
    /// Weakens an entry to admit a procedure's calls from inside its group, or those from outside.
    fn admit(&self, mut entry: Option<Entry>, id: ProcedureId, from_inside: bool) -> Option<Entry> {
        for &(caller, block, index) in
            self.sites[id].iter().filter(|site| self.calls.are_mutual(site.0, id) == from_inside)
        {
            let reached =
                self.solutions[caller].as_ref().and_then(|solution| solution.statement(block, index));
            if let Some((Statement::Call { arguments, .. }, point)) = reached {
                Entry::admit(&mut entry, &point, arguments);
            }
        }
        entry
    }

    fn solve(&mut self, id: ProcedureId, entry: &Entry) -> Option<Exit> {
        self.work += self.subjects[id].routine.size();
        self.forget(id);
        let solution =
            Solution::new(self.subjects[id], entry, &self.exits, MOST_TERMS.saturating_sub(self.terms));
        self.terms += solution.terms;
        Exit::new(self.solutions[id].insert(solution))
    }

    fn forget(&mut self, id: ProcedureId) {
        self.terms -= self.solutions[id].take().map_or(0, |old| old.terms);
    }

    /// Solves a group again, if what it depends on has changed.
    fn update(&mut self, group: &[ProcedureId]) {
        let mut has_news = false;
        for &id in group {
            let [by_callers, by_callees] = std::mem::take(&mut self.is_stale[id]);
            if by_callers {
                let given = self.admit(None, id, false);
                has_news |= std::mem::replace(&mut self.given[id], given) != self.given[id];
            }
            has_news |= by_callees;
        }
        if !has_news {
            return;
        }
        let before: Vec<_> = group.iter().map(|&id| self.exits[id].clone()).collect();
        let exits = match *group {
            [id] if !self.calls.is_recursive(id) => {
                let entry = self.given[id].clone().unwrap_or_else(|| Entry::any(self.subjects[id].routine));
                vec![self.solve(id, &entry)]
            }
            _ => self.recursive(group),
        };
        for ((&id, exit), before) in group.iter().zip(exits).zip(before) {
            let outside = |other: &&usize| !self.calls.are_mutual(id, **other);
            self.calls.callees[id].iter().filter(outside).for_each(|&callee| self.is_stale[callee][0] = true);
            self.calls.callers[id]
                .iter()
                .filter(outside)
                .for_each(|&caller| self.is_stale[caller][1] |= exit != before);
            self.exits[id] = exit;
        }
    }

    /// Starts from the calls that come from outside, and from no returns. Entries and exits are widened until the
    /// group's own calls and returns bear them out. One that nothing calls is solved for any arguments.
    fn recursive(&mut self, group: &[ProcedureId]) -> Vec<Option<Exit>> {
        let (subjects, is_called) = (self.subjects, group.iter().any(|&id| self.given[id].is_some()));
        let any = |id: ProcedureId| Entry::any(subjects[id].routine);
        let mut entries: Vec<_> =
            group.iter().map(|&id| if is_called { self.given[id].clone() } else { Some(any(id)) }).collect();
        for &id in group {
            self.forget(id);
            self.exits[id] = None;
        }
        let mut exits = vec![None; group.len()];
        for turn in 0.. {
            let mut changed = false;
            for (index, &id) in group.iter().enumerate() {
                if turn == MOST_WIDENINGS {
                    (entries[index], self.exits[id]) = (Some(any(id)), any_exit(&subjects[id]));
                    changed = true;
                    continue;
                }
                self.widen_entry(&mut entries[index], id);
                if let Some(entry) = &entries[index] {
                    exits[index] = self.solve(id, entry);
                    changed |= widen_exit(&mut self.exits[id], &exits[index], any_exit(&subjects[id]));
                }
            }
            for (entry, &id) in entries.iter_mut().zip(group) {
                changed |= self.widen_entry(entry, id);
            }
            if !changed {
                break;
            }
        }
        for (index, &id) in group.iter().enumerate().filter(|&(index, _)| entries[index].is_none()) {
            exits[index] = self.solve(id, &any(id));
        }
        exits
    }

    /// Makes it admit the calls from inside its group, and says whether that changed it.
    fn widen_entry(&self, entry: &mut Option<Entry>, id: ProcedureId) -> bool {
        let mut next = self.admit(entry.clone(), id, true);
        if let Some((old, next)) = entry.as_ref().zip(next.as_mut()) {
            let all =
                next.values.iter_mut().zip(&old.values).zip(Entry::any(self.subjects[id].routine).values);
            all.for_each(|((new, &old), limit)| *new = widen(old, *new, limit));
        }
        std::mem::replace(entry, next) != *entry
    }
}

/// A bound that moves stops first at a small number, where recursions tend to end.
fn widen(old: ModuloInterval, new: ModuloInterval, limit: ModuloInterval) -> ModuloInterval {
    old.widen(new, &[-1, 0, 1]).meet(limit)
}

/// Likewise for an exit. Within a group only the results' values are used.
fn widen_exit(exit: &mut Option<Exit>, next: &Option<Exit>, weakest: Option<Exit>) -> bool {
    let Some((Exit(next), Exit(limits))) = next.as_ref().zip(weakest) else { return false };
    let old = |index: usize| exit.as_ref().map_or(ModuloInterval::EMPTY, |Exit(old)| old[index].values);
    let widened = next
        .iter()
        .zip(limits)
        .enumerate()
        .map(|(index, (new, limit))| widen(old(index), new.values, limit.values).into());
    exit.replace(Exit(widened.collect())) != *exit
}
