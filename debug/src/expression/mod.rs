//! Expressions: C's, on exact values. They compare and measure what the machine holds, and never stand in for its
//! arithmetic.

mod evaluate;
mod function;
mod parse;
mod real;

pub use function::FUNCTIONS;
pub use real::Real;
use vpiac_sim::Fault;

use crate::value::Value;

#[derive(Clone, Debug)]
pub struct Expression {
    /// As it was typed.
    pub text: String,
    root: Node,
}

#[derive(Clone, Debug)]
enum Node {
    Literal(Value),
    Name(String),
    /// What follows a `$`.
    MachineName(String),
    /// An operator by its spelling, with `[]` for an index; or a function.
    Apply(&'static str, Vec<Node>),
}

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// The machine does not hold it just now, for this reason.
    Absent(&'static str),
    /// This name means nothing here.
    OutOfScope(String),
    Wrong(String),
}

pub type Evaluated<T = Value> = Result<T, Unknown>;

impl From<Fault> for Unknown {
    fn from(fault: Fault) -> Self {
        Self::Wrong(fault.to_string())
    }
}

impl Unknown {
    pub const UNFINISHED: Self = Self::Absent("the instruction in flight does not finish");
}

impl std::fmt::Display for Unknown {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Absent(reason) => write!(f, "<not available: {reason}>"),
            Self::OutOfScope(name) => write!(f, "`{name}` is not in scope here"),
            Self::Wrong(cause) => f.write_str(cause),
        }
    }
}

impl Expression {
    /// Its value, if it is just a literal.
    pub fn literal(&self) -> Option<&Value> {
        if let Node::Literal(value) = &self.root { Some(value) } else { None }
    }

    /// Its names, and after a `$` those of the machine.
    pub fn names(&self) -> (Vec<&str>, Vec<&str>) {
        let (mut names, mut pending) = ((Vec::new(), Vec::new()), vec![&self.root]);
        while let Some(node) = pending.pop() {
            match node {
                Node::Literal(_) => {}
                Node::Name(name) => names.0.push(name.as_str()),
                Node::MachineName(name) => names.1.push(name.as_str()),
                Node::Apply(_, operands) => pending.extend(operands.iter().rev()),
            }
        }
        names
    }
}
