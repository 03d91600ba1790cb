//! Builds the statements that a core becomes.

use std::collections::HashMap;

use vpiac_isa::diagnostic::Checked;

use crate::span::Span;
use crate::syntax::{Binary, Declaration, Declarator, Expr, Kind, Loop, Name, Specifier, Statement, Unary};
use crate::types::{Integer, Numeric, Rank, Type};
use vpiac_analysis::graph::{Operator, Relation};

/// FPCore's types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Truth,
    Real(Rank),
}

impl Sort {
    pub const NUMBER: Self = Self::Real(Rank::Scalar);

    pub fn ty(self) -> Type {
        match self {
            Self::Truth => Type::BOOL,
            Self::Real(rank) => Numeric { complex: false, interval: true, long: true, rank }.into(),
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Truth => "a truth",
            Self::Real(rank) => ["a number", "an array of numbers", "an array of arrays"][rank.axes()],
        }
    }
}

/// An expression without effects, whose variables will not change before it is used.
#[derive(Clone, Debug)]
pub struct Typed {
    pub expr: Expr,
    pub sort: Sort,
}

impl Typed {
    /// A number from an integer or a literal, which is enclosed.
    pub fn number(expr: Expr) -> Self {
        let span = expr.span;
        Self { expr: Expr { kind: Kind::Construct(Sort::NUMBER.ty(), vec![expr]), span }, sort: Sort::NUMBER }
    }

    pub fn of(self, sort: Sort) -> Checked<Expr> {
        if self.sort == sort {
            return Ok(self.expr);
        }
        let error =
            self.expr.span.error(format!("expected {}, found {}", sort.describe(), self.sort.describe()));
        Err(error.help("comparisons give truths, `if` makes a number of one, and `ref` picks from an array"))
    }
}

pub fn integer(n: usize, span: Span) -> Expr {
    Expr { kind: Kind::Integer(n as i64, Integer::Int), span }
}

pub fn named(text: &str, span: Span) -> Expr {
    Expr { kind: Kind::Name(text.into()), span }
}

pub fn call(function: &str, operands: Vec<Expr>, span: Span) -> Expr {
    Expr { kind: Kind::Call(Name { text: function.into(), span }, operands), span }
}

pub fn not(truth: Expr) -> Expr {
    Expr { span: truth.span, kind: Kind::Unary(Unary::Not, Box::new(truth)) }
}

pub fn binary(binary: Binary, a: Expr, b: Expr, span: Span) -> Expr {
    Expr { kind: Kind::Binary(binary, Box::new(a), Box::new(b)), span }
}

pub fn index(whole: Expr, index: Expr) -> Expr {
    Expr { span: index.span, kind: Kind::Index(Box::new(whole), Box::new(index)) }
}

/// An array's size along an axis, as an integer.
pub fn size(array: &Typed, axis: usize) -> Expr {
    let name = if array.sort == Sort::Real(Rank::Vector) { "size" } else { ["rows", "cols"][axis] };
    call(name, vec![array.expr.clone()], array.expr.span)
}

pub fn parameter(name: Name, ty: Type) -> (Specifier, Declarator) {
    let specifier = Specifier { ty: Some(ty), constant: false, span: name.span };
    (specifier, Declarator { name, reference: false, lengths: Vec::new(), arguments: None, value: None })
}

#[derive(Default)]
pub struct Writer {
    /// Those of the innermost open block.
    pub statements: Vec<Statement>,
    /// How many variables have each name.
    namesakes: HashMap<String, usize>,
}

impl Writer {
    /// A name that no other variable has, and that hides nothing predeclared. An empty one is for a temporary.
    pub fn fresh(&mut self, wanted: &str, span: Span) -> Name {
        let is_taken = ["", "cin", "cout", "endl"].contains(&wanted) || wanted.starts_with("M_");
        let count =
            self.namesakes.entry(wanted.into()).and_modify(|count| *count += 1).or_insert(is_taken.into());
        Name { text: if *count == 0 { wanted.into() } else { format!("{wanted}({count})") }, span }
    }

    pub fn declare(&mut self, wanted: &str, ty: Type, value: Option<Expr>, span: Span) -> Expr {
        let (specifier, declarator) = parameter(self.fresh(wanted, span), ty);
        let variable = named(&declarator.name.text, span);
        let declarators = vec![Declarator { value, ..declarator }];
        self.statements.push(Statement::Declaration(Declaration { specifier, declarators }));
        variable
    }

    /// A new variable with this value.
    pub fn keep(&mut self, wanted: &str, Typed { expr, sort }: Typed) -> Typed {
        let span = expr.span;
        Typed { expr: self.declare(wanted, sort.ty(), Some(expr), span), sort }
    }

    /// The value in a form that costs nothing to use again.
    pub fn share(&mut self, value: Typed) -> Typed {
        if let Kind::Name(_) = value.expr.kind { value } else { self.keep("", value) }
    }

    pub fn assign(&mut self, place: &Expr, value: Expr) {
        let span = value.span;
        let kind = Kind::Assign(None, Box::new(Expr { span, ..place.clone() }), Box::new(value));
        self.statements.push(Statement::Expression(Expr { kind, span }));
    }

    pub fn assert_equal(&mut self, a: Expr, b: Expr, reason: &str, span: Span) {
        let (truth, reason) =
            (binary(Binary::Relation(Relation::Equal), a, b, span), Kind::Text(reason.into()));
        let both = binary(Binary::And, truth, Expr { kind: reason, span }, span);
        self.statements.push(Statement::Expression(call("assert", vec![both], span)));
    }

    /// `cin >> item`, or `cout << item`.
    pub fn transfer(&mut self, stream: &str, item: Expr) {
        let (span, arrows) =
            (item.span, if stream == "cin" { Operator::ShiftRight } else { Operator::ShiftLeft });
        self.statements.push(Statement::Expression(binary(
            Binary::Operator(arrows),
            named(stream, span),
            item,
            span,
        )));
    }

    pub fn branch(&mut self, condition: Expr, then: Vec<Statement>, otherwise: Vec<Statement>) {
        let [then, otherwise] = [then, otherwise].map(|statements| Box::new(Statement::Block(statements)));
        self.statements.push(Statement::If(condition, then, Some(otherwise)));
    }

    /// Without a counter and a count, only a `break` ends it.
    pub fn repeat(&mut self, counted: Option<(&Expr, &Expr)>, body: Vec<Statement>, span: Span) {
        let (mut condition, mut step) = (None, None);
        if let Some((counter, count)) = counted {
            self.assign(counter, integer(0, span));
            condition = Some(binary(Binary::Relation(Relation::Less), counter.clone(), count.clone(), span));
            let operand = Box::new(counter.clone());
            step = Some(Expr { kind: Kind::Step { operator: Operator::Add, postfix: false, operand }, span });
        }
        let body = Statement::Block(body);
        self.statements.push(Statement::Loop(Box::new(Loop {
            start: None,
            condition,
            step,
            body,
            tests_first: true,
            span,
        })));
    }
}
