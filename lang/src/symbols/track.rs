//! Which registers and slots hold each value, at each point of an allocated routine.
//!
//! This is a forward analysis of facts of the form "this holder has what the source would have in that value".
//! A fact stands at a point only if it does on every path. So a variable can be read after its last use, until its
//! register is taken; but not once the source has assigned it a value that the code never makes.
//!
//! Compiling only writes the changes down. They are solved when a routine is first asked about.

use std::sync::OnceLock;

use crate::allocate::Register;
use crate::flow::{Action, Area, Assignment, Block, Class, Operand, Routine, Scalar, Source, Step, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Register(Register),
    /// An offset in [`Area::Frame`] or [`Area::Spills`], and whether the slot is a double's.
    Slot {
        is_spill: bool,
        offset: i64,
        double: bool,
    },
    Constant(i64),
}

impl Holder {
    fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::Slot { is_spill: true, offset: a, .. }, Self::Slot { is_spill: true, offset: b, .. }) => {
                a == b
            }
            _ => self == other,
        }
    }
}

pub type Facts = Vec<(Value, Holder)>;

#[derive(Clone, Copy, Debug)]
enum Change {
    /// The source assigns a value, which is then nowhere.
    Lose(Value),
    Gain(Value, Holder),
    /// The source copies the second value to the first.
    Share(Value, Value),
    /// The code overwrites a holder, with a copy of another or with something new.
    Write(Holder, Option<Holder>),
    /// A call overwrites every register.
    Call,
}

#[derive(Clone, Debug, Default)]
pub struct Track {
    changes: Vec<Change>,
    /// By block: its first change, and its successors.
    blocks: Vec<(usize, Vec<usize>)>,
    /// By point, which stands before a step: its block, and how many changes precede it.
    points: Vec<(usize, usize)>,
    /// By block: the facts at its start.
    entries: OnceLock<Vec<Option<Facts>>>,
}

impl Track {
    /// Gives each step of the `blocks` its point. They are `routine` once allocated, and `placed` tells what each
    /// of their values is.
    pub fn new(
        routine: &Routine,
        blocks: &mut [Block],
        placed: impl Fn(Value) -> (Option<Value>, Register),
    ) -> Self {
        let mut track = Self::default();
        for (block, steps) in blocks.iter_mut().enumerate() {
            let successors = steps.last().map_or(&[][..], Step::successors).iter().map(|next| next.0);
            track.blocks.push((track.changes.len(), successors.collect()));
            let mut previous = None;
            for step in steps {
                // A statement that has had no instruction yet is seen as if it had done nothing.
                let (mark, skipped) = (step.origin.context.mark, std::mem::take(&mut step.origin.skipped));
                // But a call is also seen from inside its callee.
                let is_first = mark.is_some()
                    && std::mem::replace(&mut previous, mark) != mark
                    && !matches!(step.action, Action::Call(_));
                let own = skipped.iter().rev().take_while(|it| is_first && it.mark == mark).count();
                let (before, after) = skipped.split_at(skipped.len() - own);
                before.iter().for_each(|assignment| track.assign(assignment, routine, &placed));
                let seen = track.changes.len();
                after.iter().for_each(|assignment| track.assign(assignment, routine, &placed));
                track.step(step, routine, &placed);
                step.origin.point = track.points.len();
                track
                    .points
                    .push((block, if step.action == Action::Enter { track.changes.len() } else { seen }));
            }
        }
        track.changes.shrink_to_fit();
        track.points.shrink_to_fit();
        track
    }

    fn assign(
        &mut self,
        &Assignment { to, from, .. }: &Assignment,
        routine: &Routine,
        placed: impl Fn(Value) -> (Option<Value>, Register),
    ) {
        let class = routine.classes[to.0];
        let holder = match from {
            Source::Scalar(Scalar::Value(from)) if routine.classes[from.0].bank == class.bank => {
                return self.changes.push(Change::Share(to, from));
            }
            Source::Scalar(Scalar::Constant(n)) if class == Class::INTEGER => Some(Holder::Constant(n)),
            Source::Frame(offset) => {
                Some(Holder::Slot { is_spill: false, offset, double: class.is_double() })
            }
            Source::Placed(value) => Some(Holder::Register(placed(value).1)),
            Source::Scalar(_) | Source::Unknown => None,
        };
        self.changes.push(Change::Lose(to));
        self.changes.extend(holder.map(|holder| Change::Gain(to, holder)));
    }

    fn step(&mut self, step: &Step, routine: &Routine, placed: impl Fn(Value) -> (Option<Value>, Register)) {
        let register = |value| Holder::Register(placed(value).1);
        let holder = |operand: &Operand| match *operand {
            Operand::Scalar(Scalar::Value(value)) => Some(register(value)),
            Operand::Memory(ref it) if it.address.area == Area::Spills => {
                Some(Holder::Slot { is_spill: true, offset: it.address.offset, double: it.double })
            }
            _ => None,
        };
        if step.origin.is_inserted {
            let to = step
                .results
                .first()
                .map(|&result| register(result))
                .or_else(|| holder(step.operands.get(1)?));
            return self
                .changes
                .extend(to.map(|to| Change::Write(to, step.operands.first().and_then(holder))));
        } else if matches!(step.action, Action::Call(_)) {
            self.changes.push(Change::Call);
        }
        for &result in &step.results {
            self.changes.push(Change::Write(register(result), None));
            let Some(value) = placed(result).0.map(|value| step.origin.meant(value)) else { continue };
            self.changes.extend([Change::Lose(value), Change::Gain(value, register(result))]);
            if let Source::Scalar(Scalar::Constant(n)) = step.origin.copied
                && routine.classes[value.0] == Class::INTEGER
                && routine.names.contains_key(&value)
            {
                self.changes.push(Change::Gain(value, Holder::Constant(n)));
            }
        }
    }

    /// The facts that stand at a point.
    pub fn facts(&self, point: usize) -> Facts {
        let (block, end) = self.points[point];
        let entry = self.entries.get_or_init(|| self.solve())[block].clone();
        entry.map_or_else(Facts::new, |facts| apply(&self.changes[self.blocks[block].0..end], facts))
    }

    /// The greatest fixed point. A block's facts only shrink, so this ends.
    fn solve(&self) -> Vec<Option<Facts>> {
        let mut entries = vec![None; self.blocks.len()];
        entries[0] = Some(Facts::new());
        let mut pending = vec![0];
        while let Some(block) = pending.pop() {
            let (first, successors) = &self.blocks[block];
            let end = self.blocks.get(block + 1).map_or(self.changes.len(), |next| next.0);
            let exit = apply(&self.changes[*first..end], entries[block].clone().unwrap_or_default());
            for &next in successors {
                let before = entries[next].as_ref().map(Vec::len);
                let entry: &mut Facts = entries[next].get_or_insert_with(|| exit.clone());
                intersect(entry, &exit);
                if before != Some(entry.len()) && !pending.contains(&next) {
                    // A block is taken only once those that stand before it in the source have settled.
                    let rank = |block: usize| self.rank(block);
                    pending.insert(pending.partition_point(|&other| rank(other) > rank(next)), next);
                }
            }
        }
        entries
    }

    /// Orders blocks as the source does. One on an edge, which has a late number, goes with its successor.
    fn rank(&self, block: usize) -> (usize, bool) {
        match self.blocks[block].1[..] {
            [next] if next < block => (next, false),
            _ => (block, true),
        }
    }
}

pub fn intersect(facts: &mut Facts, others: &Facts) {
    let others: std::collections::HashSet<_> = others.iter().collect();
    facts.retain(|fact| others.contains(fact));
}

fn apply(changes: &[Change], mut facts: Facts) -> Facts {
    for &change in changes {
        match change {
            Change::Lose(value) => facts.retain(|fact| fact.0 != value),
            Change::Gain(value, holder) => facts.push((value, holder)),
            Change::Share(to, from) => {
                let gained: Facts =
                    facts.iter().filter(|fact| fact.0 == from).map(|fact| (to, fact.1)).collect();
                facts.retain(|fact| fact.0 != to);
                facts.extend(gained);
            }
            Change::Write(to, from) => {
                let gained: Facts =
                    facts.iter().filter(|fact| Some(fact.1) == from).map(|fact| (fact.0, to)).collect();
                facts.retain(|fact| !fact.1.overlaps(to));
                facts.extend(gained);
            }
            Change::Call => facts.retain(|fact| !matches!(fact.1, Holder::Register(_))),
        }
    }
    facts
}
