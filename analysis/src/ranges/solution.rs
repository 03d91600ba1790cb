//! What the solver finds of one routine, as the checkers see it.

use std::ops::Range;

use super::Guards;
use super::join::Arrival;
use super::point::{Known, Point, Subject};
use crate::graph::{BlockId, Statement};

#[derive(Debug)]
pub struct Solution<'a> {
    pub subject: Subject<'a>,
    pub(super) known: Vec<Known>,
    /// By block: the guards before each statement that is reached, and then those at its end.
    pub(super) inside: Vec<Vec<Guards>>,
    /// By block and successor, if a run may go that way.
    pub(super) edges: Vec<[Option<Guards>; 2]>,
    /// The memory that its polynomials and guards take, counted in terms.
    pub(super) terms: usize,
}

impl<'a> Solution<'a> {
    pub fn point(&self, guards: &Guards) -> Point<'_> {
        Point { subject: self.subject, known: &self.known, guards: guards.clone() }
    }

    /// A statement and the point before it, if a run may reach that.
    pub fn statement(&self, block: BlockId, index: usize) -> Option<(&'a Statement, Point<'_>)> {
        Some((
            self.subject.routine.blocks[block].statements.get(index)?,
            self.point(self.inside[block].get(index)?),
        ))
    }

    /// All those of a block.
    pub fn statements(&self, block: BlockId) -> impl Iterator<Item = (&'a Statement, Point<'_>)> {
        (0..).map_while(move |index| self.statement(block, index))
    }

    /// Those of every block.
    pub fn all_statements(&self) -> impl Iterator<Item = (&'a Statement, Point<'_>)> {
        (0..self.inside.len()).flat_map(|block| self.statements(block))
    }

    /// The point at a block's end, if a run may reach it.
    pub fn end(&self, block: BlockId) -> Option<Point<'_>> {
        self.inside[block]
            .get(self.subject.routine.blocks[block].statements.len())
            .map(|guards| self.point(guards))
    }

    /// The point on the way to a block's successor, if a run may take it.
    pub fn edge(&self, block: BlockId, which: usize) -> Option<Point<'_>> {
        self.edges[block][which].as_ref().map(|guards| self.point(guards))
    }

    /// The edges to a block from these blocks that a run may take.
    pub fn arrivals(&self, block: BlockId, from: Range<BlockId>) -> Vec<Arrival<'_>> {
        let edges = self.subject.routine.shape.blocks[block].predecessors.iter().enumerate();
        let taken = edges.filter(|(_, edge)| from.contains(&edge.0));
        taken.filter_map(|(index, &(from, which))| Some((index, self.edge(from, which)?))).collect()
    }
}
