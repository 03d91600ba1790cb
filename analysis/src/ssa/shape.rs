//! The order of a procedure's blocks, their dominators and their cycles.
//!
//! The order is Bourdoncle's weak topological one: a cycle's blocks stand together behind its head, and only edges
//! to a head go backwards. Blocks that no path reaches are left out.

use std::ops::Range;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};
use rustc_hash::FxHashMap;

use super::dominators::dominators;
use crate::graph::{Block, BlockId};

/// Cycles that lie deeper than this are not told apart.
const DEEPEST: usize = 32;

/// A block, and which of its successors is meant.
pub type Edge = (BlockId, usize);

/// Where a block stands. Blocks are numbered in the order.
#[derive(Debug, Default)]
pub struct Position {
    /// Its number in the procedure.
    pub original: BlockId,
    pub predecessors: Vec<Edge>,
    /// The last block that every path to it passes. The entry has itself.
    pub dominator: BlockId,
    /// Its own number in a walk of the tree of dominators, and those of the blocks that it dominates.
    pub subtree: Range<usize>,
    /// The head of the innermost cycle around it, other than one that it is the head of.
    pub enclosing: Option<BlockId>,
    /// If it is a head: the block after its cycle.
    pub cycle_end: Option<BlockId>,
    /// Whether it is the head of a cycle that is entered nowhere else, which is a natural loop.
    pub is_natural: bool,
}

#[derive(Debug)]
pub struct Shape {
    pub blocks: Vec<Position>,
    /// By original number.
    pub renumbered: Vec<Option<BlockId>>,
}

type Graph = DiGraph<(), (), usize>;

/// The edges among some blocks, which are numbered as they are listed. A search takes the last successor first.
fn subgraph(all: &[Block], members: &[BlockId]) -> Graph {
    let numbers: FxHashMap<_, _> = members.iter().zip(0..).map(|(&block, number)| (block, number)).collect();
    let mut graph = Graph::with_capacity(members.len(), 2 * members.len());
    let nodes: Vec<_> = members.iter().map(|_| graph.add_node(())).collect();
    for (&block, &from) in members.iter().zip(&nodes) {
        let successors = all[block].end.successors().iter().rev();
        graph.extend_with_edges(successors.filter_map(|to| Some((from, nodes[*numbers.get(to)?]))));
    }
    graph
}

impl Shape {
    pub fn new(all: &[Block]) -> Self {
        let (graph, entry) = (subgraph(all, &(0..all.len()).collect::<Vec<_>>()), NodeIndex::new(0));
        let mut sorted: Vec<_> =
            DfsPostOrder::new(&graph, entry).iter(&graph).map(NodeIndex::index).collect();
        sorted.reverse();
        let mut shape = Self { blocks: Vec::new(), renumbered: vec![None; all.len()] };
        shape.arrange(all, &sorted, None, 0);

        let dominators = dominators(all);
        for block in 0..shape.blocks.len() {
            let original = shape.blocks[block].original;
            shape.blocks[block].dominator = shape.number(dominators[original]);
            for (which, &to) in all[original].end.successors().iter().enumerate() {
                let to = shape.number(to);
                shape.blocks[to].predecessors.push((block, which));
            }
        }
        shape.blocks.shrink_to_fit();
        shape.number_subtrees();
        for head in 0..shape.blocks.len() {
            let end = shape.blocks[head].cycle_end;
            shape.blocks[head].is_natural =
                end.is_some_and(|end| (head..end).all(|it| shape.dominates(head, it)));
        }
        shape
    }

    /// The new number of a block that is reached.
    pub fn number(&self, original: BlockId) -> BlockId {
        self.renumbered[original].expect("a path reaches it")
    }

    fn place(&mut self, original: BlockId, enclosing: Option<BlockId>) -> BlockId {
        self.renumbered[original] = Some(self.blocks.len());
        self.blocks.push(Position { original, enclosing, ..Position::default() });
        self.blocks.len() - 1
    }

    /// Places blocks that are listed in reverse postorder. That also sorts their components, by their first blocks.
    fn arrange(&mut self, all: &[Block], members: &[BlockId], enclosing: Option<BlockId>, depth: usize) {
        if depth == DEEPEST {
            for &block in members {
                self.place(block, enclosing);
            }
            return;
        }
        let mut components = kosaraju_scc(&subgraph(all, members));
        components.iter_mut().for_each(|component| component.sort_unstable());
        components.sort_unstable();
        for component in components {
            let blocks: Vec<_> = component.into_iter().map(|node| members[node.index()]).collect();
            let head = self.place(blocks[0], enclosing);
            if blocks.len() > 1 || all[blocks[0]].end.successors().contains(&blocks[0]) {
                self.arrange(all, &blocks[1..], Some(head), depth + 1);
                self.blocks[head].cycle_end = Some(self.blocks.len());
            }
        }
    }

    /// A block comes after its dominator, so sizes add up backwards and numbers are handed down forwards.
    fn number_subtrees(&mut self) {
        let mut sizes = vec![1; self.blocks.len()];
        (1..sizes.len()).rev().for_each(|block| sizes[self.blocks[block].dominator] += sizes[block]);
        let mut next = vec![0; sizes.len()];
        for (block, position) in self.blocks.iter_mut().enumerate() {
            let start = next[position.dominator];
            position.subtree = start..start + sizes[block];
            next[position.dominator] = position.subtree.end;
            next[block] = start + 1;
        }
    }

    /// Whether every path to `block` passes `dominator`, or they are the same.
    pub fn dominates(&self, dominator: BlockId, block: BlockId) -> bool {
        self.blocks[dominator].subtree.contains(&self.blocks[block].subtree.start)
    }

    /// The blocks of the natural loop that starts at a head.
    pub fn natural_loop(&self, head: BlockId) -> Option<Range<BlockId>> {
        self.blocks[head].cycle_end.filter(|_| self.blocks[head].is_natural).map(|end| head..end)
    }

    /// The heads of the cycles that a block is in, from the inside out.
    pub fn cycles_around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        let innermost = self.blocks[block].cycle_end.map(|_| block).or(self.blocks[block].enclosing);
        std::iter::successors(innermost, |&head| self.blocks[head].enclosing)
    }

    /// Whether an edge from later in the order leads to it.
    pub fn is_revisited(&self, block: BlockId) -> bool {
        self.blocks[block].predecessors.iter().any(|&(from, _)| from >= block)
    }

    /// By block: those at which its dominance ends. `None` if there are more than `most` in all.
    pub fn frontiers(&self, mut most: usize) -> Option<Vec<Vec<BlockId>>> {
        let mut frontiers = vec![Vec::new(); self.blocks.len()];
        for (join, position) in self.blocks.iter().enumerate() {
            for &(mut runner, _) in &position.predecessors {
                while runner != position.dominator && frontiers[runner].last() != Some(&join) {
                    most = most.checked_sub(1)?;
                    frontiers[runner].push(join);
                    runner = self.blocks[runner].dominator;
                }
            }
        }
        Some(frontiers)
    }
}
