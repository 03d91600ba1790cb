//! A procedure in static single assignment form, which Blume and Eigenmann name as their next step.
//!
//! Loads are replaced by the values that were stored. So a fact about a value is never undone by an assignment, and
//! none is kept for a variable in a place that does not name it.

mod dominators;
mod reaching;
mod rename;
mod shape;

pub use rename::routines;
use rustc_hash::FxHashMap;
pub use shape::{Edge, Shape};

use crate::graph::{BlockId, End, Operand, Operation, ProcedureId, Statement, Type, Value, VariableId};

/// Blocks are in the [`Shape`]'s order, and values in that of their definitions.
#[derive(Debug)]
pub struct Routine {
    pub parameters: usize,
    pub results: usize,
    pub values: Vec<Definition>,
    pub blocks: Vec<Node>,
    pub shape: Shape,
    /// By loop of the source, if a path reaches it.
    pub loops: Vec<Option<Loop>>,
    /// The variables whose relations are wanted, and that have a value at the return.
    pub shown: Vec<(VariableId, Operand)>,
    /// By variable: the constants that it is compared with, in order. Widening stops at them.
    pub thresholds: FxHashMap<VariableId, Vec<i128>>,
    /// Whether some variable had too many joins to follow, so that its loads are unknown.
    pub is_partial: bool,
}

#[derive(Debug)]
pub struct Definition {
    pub ty: Type,
    pub block: BlockId,
    /// Unless it is a parameter, a phi or a call's result.
    pub operation: Option<Operation>,
    /// The first variable to hold it.
    pub variable: Option<VariableId>,
}

#[derive(Debug, Default)]
pub struct Node {
    /// At the head of a natural loop: how many turns have ended. It is the first of the phis, and has no inputs.
    pub counter: Option<Value>,
    /// In the order of their variables.
    pub phis: Vec<Phi>,
    /// The variables that meet here, and that a load may then see. Each has its phi if it is an integer.
    pub carried: Vec<(VariableId, Option<Value>)>,
    /// A load has no result, and a store only a cause that counts among its variable's values.
    pub statements: Vec<Statement>,
    pub end: End,
}

/// A value that depends on the edge that led to its block.
#[derive(Debug)]
pub struct Phi {
    pub value: Value,
    /// By predecessor.
    pub inputs: Vec<Operand>,
    /// False if it serves only the relations at the return.
    pub is_read: bool,
}

/// As in the [graph](crate::graph::Loop).
#[derive(Debug)]
pub struct Loop {
    pub head: BlockId,
    pub body: Option<BlockId>,
    pub skipped: Option<BlockId>,
    pub stepped: Vec<VariableId>,
    /// The variables that may be named, with their values as it starts.
    pub names: Vec<(VariableId, Value)>,
}

/// A counter's type. No run has the time to overflow it.
const COUNTER: Type = Type { bits: 100, signed: false };

impl Node {
    /// Itself, its phis and its statements.
    pub fn size(&self) -> usize {
        1 + self.phis.len() + self.statements.len()
    }
}

impl Routine {
    pub fn definition(&self, value: Value) -> &Definition {
        &self.values[value.index()]
    }

    /// The procedure that each call calls.
    pub fn callees(&self) -> impl Iterator<Item = ProcedureId> {
        self.blocks.iter().flat_map(|node| &node.statements).filter_map(|statement| match statement {
            &Statement::Call { procedure, .. } => Some(procedure),
            _ => None,
        })
    }

    /// The block that returns, and the results.
    pub fn exit(&self) -> Option<(BlockId, &[Operand])> {
        self.blocks.iter().enumerate().find_map(|(block, node)| match &node.end {
            End::Return(results) => Some((block, &results[..])),
            _ => None,
        })
    }

    /// Its blocks, phis and statements.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(Node::size).sum()
    }

    /// Whether a value is defined on every path to a block, before it.
    pub fn is_available(&self, value: Value, block: BlockId) -> bool {
        let own = self.definition(value).block;
        own != block && self.shape.dominates(own, block)
    }
}
