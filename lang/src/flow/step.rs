//! One step of a block.

use vpiac_analysis::graph::Relation;

use super::{BlockId, Operand, Origin, Value};
use crate::span::Line;

#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    pub results: Vec<Value>,
    pub operands: Vec<Operand>,
    pub line: Line,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// One instruction, by its mnemonic. Two results are a complex pair.
    Instruction(String),
    /// Its result becomes its operand, rounded to the result's class.
    Copy,
    /// The program's own `precision(n)`.
    Precision,
    /// Traps if the relation holds between the first two operands. The message shows any others.
    Check(Relation, String),
    /// Its results are the routine's arguments. Those, and a call's or a return's, take each bank's first registers.
    Enter,
    Call(Callee),

    Jump(BlockId),
    /// To the first block if the relation holds, else to the second.
    Branch(Relation, [BlockId; 2]),
    Return,
    /// Follows an instruction that ends the run.
    Stop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Callee {
    /// By its label.
    Routine(String),
    /// A complex function: the built-in file, and its name there.
    Library(&'static str, &'static str),
}

impl Step {
    /// One without results or operands.
    pub fn new(action: Action, line: Line) -> Self {
        Self { action, results: Vec::new(), operands: Vec::new(), line, origin: Origin::default() }
    }

    /// The values that it reads.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.operands.iter().flat_map(Operand::values)
    }

    pub fn mnemonic(&self) -> Option<&str> {
        if let Action::Instruction(mnemonic) = &self.action { Some(mnemonic) } else { None }
    }

    pub fn successors(&self) -> &[BlockId] {
        match &self.action {
            Action::Jump(to) => std::slice::from_ref(to),
            Action::Branch(_, to) => to,
            _ => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [BlockId] {
        match &mut self.action {
            Action::Jump(to) => std::slice::from_mut(to),
            Action::Branch(_, to) => to,
            _ => &mut [],
        }
    }
}
