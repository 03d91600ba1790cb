//! A natural loop: what stays the same from turn to turn, and its ways out.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::graph::{BlockId, End, Operation, Value};
use crate::ranges::Solution;
use crate::ssa::{Edge, Routine};

/// How many operations deep a value inside a loop is found to be invariant.
const DEEPEST: u32 = 64;

pub struct Turns<'a> {
    pub solution: &'a Solution<'a>,
    pub routine: &'a Routine,
    pub blocks: Range<BlockId>,
    pub counter: Value,
    invariants: RefCell<FxHashMap<Value, bool>>,
}

impl<'a> Turns<'a> {
    pub fn new(solution: &'a Solution<'a>, head: BlockId) -> Option<Self> {
        let routine = solution.subject.routine;
        let (blocks, counter) = (routine.shape.natural_loop(head)?, routine.blocks[head].counter?);
        Some(Self { solution, routine, blocks, counter, invariants: RefCell::default() })
    }

    /// Whether it is the same in every turn: it comes from outside, or is computed only from such values.
    pub fn is_invariant(&self, value: Value) -> bool {
        self.is_invariant_at(value, 0)
    }

    fn is_invariant_at(&self, value: Value, depth: u32) -> bool {
        let definition = self.routine.definition(value);
        if !self.blocks.contains(&definition.block) {
            return true;
        } else if let Some(&known) = self.invariants.borrow().get(&value) {
            return known;
        }
        let operation =
            definition.operation.filter(|it| depth < DEEPEST && !matches!(it, Operation::Unknown(_)));
        let is_invariant = operation.is_some_and(|operation| {
            operation
                .operands()
                .into_iter()
                .filter_map(|it| it.value())
                .all(|it| self.is_invariant_at(it, depth + 1))
        });
        self.invariants.borrow_mut().insert(value, is_invariant);
        is_invariant
    }

    /// The edges by which a run may leave it. One that fails a check does not count, nor one that starts a trial.
    pub fn exits(&self) -> Vec<Edge> {
        let leaves = |&(block, which): &Edge| {
            let end = &self.routine.blocks[block].end;
            let is_real = |&&to: &&BlockId| match self.routine.blocks[to].end {
                End::Fail(_) => false,
                End::Exit => true,
                _ => end.guard(which).is_some(),
            };
            let to = end.successors().get(which).filter(is_real);
            to.is_some_and(|to| !self.blocks.contains(to)) && self.solution.edge(block, which).is_some()
        };
        self.blocks.clone().flat_map(|block| [(block, 0), (block, 1)]).filter(leaves).collect()
    }

    /// Whether each whole turn passes a block just once.
    pub fn passes_once(&self, block: BlockId) -> bool {
        let (shape, head) = (&self.routine.shape, self.blocks.start);
        let mut latches = shape.blocks[head].predecessors.iter().filter(|edge| edge.0 >= head);
        shape.cycles_around(block).next() == Some(head) && latches.all(|edge| shape.dominates(block, edge.0))
    }
}
