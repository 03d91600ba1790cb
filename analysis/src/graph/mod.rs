//! The flow graph that a front end makes of a program's integers.
//!
//! A [`Value`] is computed in one place, which every path to its uses passes. A [`Variable`] is stored and loaded
//! freely. Each procedure has a copy of its own of every variable, so a global reaches a callee as an argument and
//! comes back as a result. What the front end cannot follow, such as an array's cell, is [`Operation::Unknown`].

mod builder;
mod operator;

use std::collections::{BTreeSet, HashMap};

pub use builder::Builder;
pub use operator::{Operator, Relation, Type};

use crate::modulo::ModuloInterval;
use crate::symbolic::Side;
/// An integer that never changes once it is computed. Polynomials have these as their symbols.
pub use crate::symbolic::Symbol as Value;

/// An index into [`Program::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub usize);

/// An index into [`Procedure::blocks`].
pub type BlockId = usize;

/// An index into [`Program::procedures`].
pub type ProcedureId = usize;

/// A place in the source, as the front end numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site(pub usize);

/// One way for a site to trap: by a value that is too low, or too high.
pub type Check = (Site, Side);

/// A procedure that no other calls may start with any arguments.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub procedures: Vec<Procedure>,
    /// By variable: the others whose cells may be its own.
    pub overlaps: HashMap<VariableId, BTreeSet<VariableId>>,
    /// Each variable that is passed by reference, with its parameter. What is assigned to the second is assigned to it.
    pub loans: BTreeSet<[VariableId; 2]>,
}

/// Anything that a program names.
#[derive(Clone, Debug)]
pub struct Variable {
    /// What formulas call it.
    pub name: String,
    /// `None` if it is no integer. Then only the places that read and write it matter.
    pub ty: Option<Type>,
}

/// It starts at block 0, to which no edge leads. At most one block returns.
#[derive(Clone, Debug, Default)]
pub struct Procedure {
    /// How many of the first values are its parameters.
    pub parameters: usize,
    /// By value.
    pub types: Vec<Type>,
    #[allow(missing_docs)]
    pub blocks: Vec<Block>,
    /// Those of the source.
    pub loops: Vec<Loop>,
    /// The variables whose relations at the return are wanted.
    pub shown: Vec<VariableId>,
}

/// A loop of the source.
#[derive(Clone, Debug, Default)]
pub struct Loop {
    /// Where each turn comes back to.
    pub head: BlockId,
    /// Where a turn starts, once any test before it is passed.
    pub body: BlockId,
    /// A block that is reached if the first test fails; `None` if no test comes first.
    pub skipped: Option<BlockId>,
    /// Whether a jump from outside leads into its body.
    pub has_side_entry: bool,
    /// The variables that its own step changes.
    pub stepped: Vec<VariableId>,
    /// The variables that a formula for its trips may name, the best first.
    pub names: Vec<VariableId>,
}

/// Statements that run in a row.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub end: End,
}

/// An input of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Operand {
    Constant(i128),
    Value(Value),
}

/// A comparison of two integers as they are, whatever their types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition(pub Operand, pub Relation, pub Operand);

/// How a value is computed, in its own type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Any of these.
    Unknown(ModuloInterval),
    /// As [`Operator::evaluate`].
    Binary(Operator, Operand, Operand),
    /// As [`Type::wrap`].
    Convert(Operand),
    /// 1 or 0.
    Compare(Condition),
    /// The lower or the upper of the two.
    Extreme(Side, Operand, Operand),
}

/// Why a variable gets a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The program says so.
    Assigned,
    /// It was declared without one. This is among its values only if it may be read.
    Unset,
    /// It is a parameter, and this is its argument.
    Received,
    /// The value was given to it in another procedure.
    Relayed,
}

/// A use of some cells of an array, or of anything else that is not loaded and stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Reference {
    pub variable: VariableId,
    /// Those of the leading axes. It may use every cell that has them.
    pub subscripts: Vec<Operand>,
    pub writes: bool,
    pub site: Site,
}

/// One step.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Statement {
    Compute {
        to: Value,
        operation: Operation,
        site: Site,
    },
    /// A variable that nothing was stored in is zero.
    Load {
        to: Value,
        from: VariableId,
        site: Site,
    },
    Store {
        to: VariableId,
        from: Operand,
        cause: Cause,
        site: Site,
    },
    /// Traps unless the condition holds.
    Require(Condition, Check),
    Call {
        procedure: ProcedureId,
        arguments: Vec<Operand>,
        results: Vec<Value>,
    },
    Touch(Reference),
    /// The variable has new cells from here on.
    Declare(VariableId),
}

/// Where control goes from a block.
#[derive(Clone, Debug, Default)]
pub enum End {
    #[allow(missing_docs)]
    Jump(BlockId),
    /// To the first block if the condition holds. Without one, to either; the first is then an [`Exit`](Self::Exit), or
    /// starts a trial that is abandoned.
    Branch(Option<Condition>, [BlockId; 2]),
    /// With the results.
    Return(Vec<Operand>),
    /// The program ends well.
    Exit,
    /// It ends in the trap of this check.
    Fail(Check),
    /// The path is of no more interest: it traps, or was only a trial.
    #[default]
    Abandon,
}

impl Operand {
    /// Unless it is a constant.
    pub fn value(self) -> Option<Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<i128> for Operand {
    fn from(n: i128) -> Self {
        Self::Constant(n)
    }
}

impl Condition {
    /// The one that holds just when this does not.
    pub fn negated(self) -> Self {
        Self(self.0, self.1.negated(), self.2)
    }
}

impl Operation {
    pub(crate) fn operands_mut(&mut self) -> Vec<&mut Operand> {
        match self {
            Self::Unknown(_) => Vec::new(),
            Self::Convert(a) => vec![a],
            Self::Binary(_, a, b) | Self::Compare(Condition(a, _, b)) | Self::Extreme(_, a, b) => vec![a, b],
        }
    }

    pub(crate) fn operands(mut self) -> Vec<Operand> {
        self.operands_mut().into_iter().map(|operand| *operand).collect()
    }
}

impl Statement {
    pub(crate) fn operands_mut(&mut self) -> Vec<&mut Operand> {
        match self {
            Self::Compute { operation, .. } => operation.operands_mut(),
            Self::Store { from, .. } => vec![from],
            Self::Require(Condition(a, _, b), _) => vec![a, b],
            Self::Call { arguments: all, .. } | Self::Touch(Reference { subscripts: all, .. }) => {
                all.iter_mut().collect()
            }
            Self::Load { .. } | Self::Declare(_) => Vec::new(),
        }
    }
}

impl End {
    /// The blocks that it may go to.
    pub fn successors(&self) -> &[BlockId] {
        match self {
            Self::Jump(to) => std::slice::from_ref(to),
            Self::Branch(_, to) => to,
            _ => &[],
        }
    }

    /// What holds on the way to one of them.
    pub(crate) fn guard(&self, successor: usize) -> Option<Condition> {
        let &Self::Branch(condition, _) = self else { return None };
        condition.map(|condition| if successor == 0 { condition } else { condition.negated() })
    }
}
