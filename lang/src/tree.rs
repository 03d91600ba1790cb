//! A checked program: every name is resolved, every expression has a type, and every conversion is written out.

use crate::builtin::{Constant, Operation, Predicate};
use crate::span::Span;
use crate::types::{Integer, Type};
use vpiac_analysis::graph::{Operator, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub usize);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LabelId(pub usize);

/// The local variables in scope at a point, named by the one that was declared last.
pub type Scope = Option<VariableId>;

#[derive(Debug, Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// The scope that each label stands in.
    pub labels: Vec<Scope>,
    /// The declarations of the globals, which run before `main`.
    pub globals: Vec<Statement>,
    /// Whether it calls `precision` anywhere.
    pub sets_precision: bool,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub home: Home,
    pub constant: bool,
    /// The scope that its declaration stands in.
    pub outer: Scope,
    /// The last variable to be declared in its scope, or else itself. Numbers follow the order of declarations.
    pub last_inner: VariableId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Local,
    /// A parameter that stands for the caller's variable or array.
    Reference,
    /// A global that only `main` names, so that it can be treated as a local of `main`.
    Global,
    /// A global that another function names.
    Shared,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub result: Type,
    pub parameters: Vec<VariableId>,
    /// Its statements and its closing brace; `None` if it has only a prototype.
    pub body: Option<(Vec<Statement>, Span)>,
    /// Its name.
    pub span: Span,
}

impl Function {
    pub fn is_main(&self) -> bool {
        self.name == "main"
    }
}

/// `break`, `continue` and `switch` have become jumps.
#[derive(Debug)]
pub enum Statement {
    Expression(Expr),
    /// Without a value the variable is zero. `lengths` are those of an array that its type lacks.
    Declare {
        variable: VariableId,
        lengths: Vec<Expr>,
        value: Option<Expr>,
        span: Span,
    },
    Block(Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Loop {
        condition: Expr,
        step: Option<Expr>,
        body: Vec<Statement>,
        tests_first: bool,
        /// Its keyword.
        span: Span,
    },
    /// With its place, if the program gives it a name.
    Label(LabelId, Option<Span>),
    Goto(LabelId, Span),
    Return(Option<Expr>, Span),
}

impl Statement {
    /// Shows `visit` every expression inside it.
    pub fn each_expression(&self, visit: &mut impl FnMut(&Expr)) {
        let (exprs, blocks): (Vec<_>, Vec<_>) = match self {
            Self::Expression(expr) => (vec![expr], Vec::new()),
            Self::Declare { lengths, value, .. } => (lengths.iter().chain(value).collect(), Vec::new()),
            Self::Block(body) => (Vec::new(), vec![body]),
            Self::If(condition, then, otherwise) => (vec![condition], vec![then, otherwise]),
            Self::Loop { condition, step, body, .. } => {
                (step.iter().chain([condition]).collect(), vec![body])
            }
            Self::Return(value, _) => (value.iter().collect(), Vec::new()),
            Self::Label(..) | Self::Goto(..) => return,
        };
        exprs.into_iter().for_each(|expr| expr.each(visit));
        blocks.into_iter().flatten().for_each(|statement| statement.each_expression(visit));
    }
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub operands: Vec<Expr>,
    pub ty: Type,
    pub span: Span,
    /// Whether it may change a variable, or do input or output.
    pub effects: bool,
}

/// Each comment lists the operands.
#[derive(Debug)]
pub enum Kind {
    Integer(i64),
    /// A real number or interval as the assembler spells it, to be rounded to the type.
    Literal(String),
    Constant(&'static Constant),
    Variable(VariableId),
    /// An array, a vector or a matrix; the index.
    Index,
    /// A value of another type, and of the same rank.
    Convert,

    /// Two integers of its own type; but a shift's count has any.
    Arithmetic(Operator),
    /// Two integers of one type.
    Compare(Relation),
    Not,
    And,
    Or,
    /// The condition, and two values.
    Conditional,
    /// Expressions to evaluate in order. The last gives the value.
    Sequence,

    /// Operands that are scalars or have its shape, taken entry by entry. They need not have its precision.
    Apply(Operation),
    /// Likewise, with one truth for all the entries.
    Test(Predicate),
    /// Two vectors or matrices.
    Product,
    Transpose,
    /// A vector or a matrix, whose size along this axis is wanted.
    Size(usize),
    /// A size for each axis; and a value for every entry, unless they are zero.
    Filled,
    /// The cells of an array, a vector or a matrix of these sizes. Each operand has a position; the rest are zero.
    List {
        sizes: Vec<i64>,
        positions: Vec<i64>,
    },

    /// A place; a value of its type, or of its entries' type.
    Assign,
    /// The new value of the place that a [`Current`](Self::Current) inside it names.
    Update {
        yields_old: bool,
    },
    /// A place, which is found only once for its [`Update`](Self::Update).
    Current,
    /// Two places of one type.
    Swap,
    /// The arguments.
    Call(FunctionId),

    /// A place.
    Read,
    /// Whether there is more input.
    More,
    Print,
    Text(String),
    Precision,
    Exit,
    /// A truth. The message is that of its trap.
    Assert(String),
}

impl Expr {
    pub fn new(kind: Kind, operands: impl Into<Vec<Self>>, ty: impl Into<Type>, span: Span) -> Self {
        use Kind::*;
        let operands = operands.into();
        let own = matches!(
            kind,
            Assign | Update { .. } | Swap | Call(_) | Read | Print | Text(_) | Precision | Exit
        );
        // An update finds its place after its other operand, whatever the place does.
        let effects = own || !matches!(kind, Current) && operands.iter().any(|operand| operand.effects);
        Self { kind, operands, ty: ty.into(), span, effects }
    }

    pub fn integer(n: i64, ty: Integer, span: Span) -> Self {
        Self::new(Kind::Integer(n), [], ty, span)
    }

    pub fn constant(&self) -> Option<i64> {
        if let Kind::Integer(n) = self.kind { Some(n) } else { None }
    }

    /// Whether it works on vectors or matrices entry by entry, and so shares one loop with such operands.
    pub fn is_entrywise(&self) -> bool {
        self.ty.aggregate().is_some() && matches!(self.kind, Kind::Apply(_) | Kind::Convert)
    }

    /// Whether this index of a `whole` is evaluated before that is found, since it may move a vector's entries.
    pub fn precedes(&self, whole: &Self) -> bool {
        self.effects && !whole.effects && !whole.ty.is_array()
    }

    /// Whether it is an operation on integers that is checked for overflow, or for the count of a shift.
    pub fn may_overflow(&self) -> bool {
        use Operator::*;
        match self.kind {
            Kind::Arithmetic(ShiftLeft | ShiftRight) => true,
            Kind::Arithmetic(Add | Subtract | Multiply | Divide | Remainder)
            | Kind::Apply(Operation::Abs) => {
                matches!(self.ty, Type::INT | Type::LONG)
            }
            _ => false,
        }
    }

    /// Shows `visit` itself, and every expression inside it.
    pub fn each(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.operands.iter().for_each(|operand| operand.each(visit));
    }

    /// The variable that it is, or is an element of.
    pub fn root(&self) -> Option<VariableId> {
        match self.kind {
            Kind::Variable(variable) => Some(variable),
            Kind::Index => self.operands[0].root(),
            _ => None,
        }
    }
}

/// Evaluates operands, those with effects first, and gives the results in the operands' order. `evaluate` gets
/// each one's index, and whether one with effects is still to come.
pub fn in_order<'e, T>(
    operands: impl IntoIterator<Item = &'e Expr>,
    mut evaluate: impl FnMut(usize, &'e Expr, bool) -> T,
) -> Vec<T> {
    let mut order: Vec<_> = operands.into_iter().enumerate().collect();
    order.sort_by_key(|(_, operand)| !operand.effects);
    let effects_follow = |turn: usize| order.get(turn + 1).is_some_and(|(_, next)| next.effects);
    let turns = order.iter().enumerate();
    let mut results: Vec<_> =
        turns.map(|(turn, &(index, it))| (index, evaluate(index, it, effects_follow(turn)))).collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

impl Program {
    /// Whether a local variable is among those of a scope.
    pub fn is_in_scope(&self, id: VariableId, scope: Scope) -> bool {
        scope.is_some_and(|last| (id..=self.variables[id.0].last_inner).contains(&last))
    }

    /// The variables of a scope that are not in the `other`, the last declared first.
    pub fn beyond(&self, scope: Scope, other: Scope) -> impl Iterator<Item = VariableId> {
        let all = std::iter::successors(scope, |id| self.variables[id.0].outer);
        all.take_while(move |&id| !self.is_in_scope(id, other))
    }
}
