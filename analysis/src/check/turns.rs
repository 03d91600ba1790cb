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

/// By block: whether every run from it ends in a trap, or is no real run.
pub fn doomed(routine: &Routine) -> Vec<bool> {
    let mut doomed = vec![false; routine.blocks.len()];
    for (block, node) in routine.blocks.iter().enumerate().rev() {
        doomed[block] = !matches!(node.end, End::Return(_) | End::Exit)
            && node.end.successors().iter().all(|&to| doomed[to]);
    }
    doomed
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

    /// The edges by which a run may leave it, other than to a trap.
    pub fn exits(&self, doomed: &[bool]) -> Vec<Edge> {
        let leaves = |&(block, which): &Edge| {
            let to = self.routine.blocks[block].end.successors().get(which);
            to.is_some_and(|&to| !self.blocks.contains(&to) && !doomed[to])
                && self.solution.edge(block, which).is_some()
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
