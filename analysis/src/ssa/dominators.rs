//! Immediate dominators, from Lengauer and Tarjan, *A Fast Algorithm for Finding Dominators in a Flowgraph*, in its
//! simple form. The iterative method takes quadratic time where many paths meet, as after a long `switch`.
//!
//! Inside, blocks are known by the order in which a depth-first search meets them.

use crate::graph::{Block, BlockId};

/// The part of the search's tree that has been worked through, with its paths compressed.
struct Forest {
    semidominators: Vec<usize>,
    ancestors: Vec<Option<usize>>,
    /// That with the least semidominator, from each up to just below its ancestor.
    least: Vec<usize>,
}

impl Forest {
    /// That with the least semidominator, from a block up to just below its root.
    fn evaluate(&mut self, block: usize) -> usize {
        let path: Vec<_> = std::iter::successors(Some(block), |&it| self.ancestors[it]).collect();
        for pair in path[..path.len() - 1].windows(2).rev() {
            let (below, above) = (pair[0], pair[1]);
            if self.semidominators[self.least[above]] < self.semidominators[self.least[below]] {
                self.least[below] = self.least[above];
            }
            self.ancestors[below] = self.ancestors[above];
        }
        self.least[block]
    }
}

/// By block: the last that every path to it passes. The entry has itself, and so does a block that no path reaches.
pub fn dominators(all: &[Block]) -> Vec<BlockId> {
    let (mut numbers, mut blocks, mut parents) = (vec![None; all.len()], Vec::new(), Vec::new());
    let (mut predecessors, mut pending) = (vec![Vec::new(); all.len()], vec![(0, 0)]);
    while let Some((block, from)) = pending.pop() {
        let number = *numbers[block].get_or_insert(blocks.len());
        predecessors[number].push(from);
        if number == blocks.len() {
            pending.extend(all[block].end.successors().iter().map(|&next| (next, number)));
            blocks.push(block);
            parents.push(from);
        }
    }
    let own = Vec::from_iter(0..blocks.len());
    let mut forest =
        Forest { semidominators: own.clone(), ancestors: vec![None; own.len()], least: own.clone() };
    let (mut buckets, mut found) = (vec![Vec::new(); own.len()], own);
    for (block, &parent) in parents.iter().enumerate().skip(1).rev() {
        for &from in &predecessors[block] {
            let least = forest.evaluate(from);
            forest.semidominators[block] = forest.semidominators[block].min(forest.semidominators[least]);
        }
        buckets[forest.semidominators[block]].push(block);
        forest.ancestors[block] = Some(parent);
        for waiting in std::mem::take(&mut buckets[parent]) {
            let least = forest.evaluate(waiting);
            found[waiting] = if forest.semidominators[least] < parent { least } else { parent };
        }
    }
    let mut dominators = Vec::from_iter(0..all.len());
    for block in 1..blocks.len() {
        if found[block] != forest.semidominators[block] {
            found[block] = found[found[block]];
        }
        dominators[blocks[block]] = blocks[found[block]];
    }
    dominators
}

#[cfg(test)]
mod tests {
    use petgraph::algo::dominators::simple_fast;
    use petgraph::graph::{DiGraph, NodeIndex};

    use crate::graph::{Block, End};

    #[test]
    fn agree_with_the_iterative_method_on_random_graphs() {
        for mut rng in (0..2000).map(fastrand::Rng::with_seed) {
            let count = rng.usize(1..40);
            let mut graph = DiGraph::<(), (), usize>::default();
            let block = |from| {
                let to = [(from + rng.usize(1..3)) % count, rng.usize(..count)];
                let end = if rng.bool() { End::Jump(to[0]) } else { End::Branch(None, to) };
                graph.extend_with_edges(end.successors().iter().map(|&to| (from, to)));
                Block { statements: Vec::new(), end }
            };
            let found = super::dominators(&Vec::from_iter((0..count).map(block)));
            let expected = simple_fast(&graph, NodeIndex::new(0));
            let of =
                |block| expected.immediate_dominator(NodeIndex::new(block)).map_or(block, NodeIndex::index);
            assert_eq!(found, Vec::from_iter((0..count).map(of)));
        }
    }
}
