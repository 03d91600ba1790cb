//! A program as it was written: names are not yet looked up, and expressions have no types.

mod literal;
mod parse;
mod token;

pub use parse::parse;

use crate::span::Span;
use crate::types::{Integer, Type};
use vpiac_analysis::graph::{Operator, Relation};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Item {
    Variables(Declaration),
    Function(Function),
    /// The names in something that did not parse. Nothing more is said about them.
    Broken(Vec<Name>),
}

#[derive(Clone, Debug)]
pub struct Function {
    pub result: Specifier,
    pub name: Name,
    pub parameters: Vec<(Specifier, Declarator)>,
    /// Its statements and its closing brace; `None` in a prototype.
    pub body: Option<(Vec<Statement>, Span)>,
}

/// What stands before the names of a declaration.
#[derive(Clone, Debug)]
pub struct Specifier {
    /// `None` for `auto`.
    pub ty: Option<Type>,
    pub constant: bool,
    pub span: Span,
}

/// `&name[lengths](arguments) = value`, all but the name optional.
#[derive(Clone, Debug)]
pub struct Declarator {
    /// Empty for a parameter that has none.
    pub name: Name,
    pub reference: bool,
    pub lengths: Vec<Option<Expr>>,
    pub arguments: Option<Vec<Expr>>,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub specifier: Specifier,
    pub declarators: Vec<Declarator>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Declaration(Declaration),
    Expression(Expr),
    Block(Vec<Statement>),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    Loop(Box<Loop>),
    Switch(Expr, Box<Statement>),
    Labelled(Label, Box<Statement>),
    Break(Span),
    Continue(Span),
    Goto(Name),
    Return(Option<Expr>, Span),
    /// As [`Item::Broken`].
    Broken(Vec<Name>),
}

impl Statement {
    pub const EMPTY: Self = Self::Block(Vec::new());
}

/// `for`, `while` or `do`.
#[derive(Clone, Debug)]
pub struct Loop {
    pub start: Option<Statement>,
    pub condition: Option<Expr>,
    pub step: Option<Expr>,
    pub body: Statement,
    /// False for `do`.
    pub tests_first: bool,
    /// Its keyword.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Label {
    Named(Name),
    Case(Expr),
    Default(Span),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Integer(i64, Integer),
    /// A floating-point literal, spelt as the assembler reads it.
    Number(String),
    Character(char),
    Text(String),
    Name(String),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// `=`, or `+=` and the like.
    Assign(Option<Operator>, Box<Expr>, Box<Expr>),
    /// `++` or `--`.
    Step {
        operator: Operator,
        postfix: bool,
        operand: Box<Expr>,
    },
    Conditional(Box<[Expr; 3]>),
    Call(Name, Vec<Expr>),
    /// `x.name(...)`, with x as the first operand.
    Member(Name, Vec<Expr>),
    Index(Box<Expr>, Box<Expr>),
    /// `T(a, b)`, or a cast in any spelling.
    Construct(Type, Vec<Expr>),
    /// `{a, b}`.
    List(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Operator(Operator),
    Relation(Relation),
    And,
    Or,
    Comma,
}
