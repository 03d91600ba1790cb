//! Expressions, going up: each gets the least type that holds its operands.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::conversion::{cast, not_a_value, numeric};
use super::operator::balanced;
use super::{Checker, Meaning};
use crate::span::Span;
use crate::syntax::{self, Binary};
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Numeric, Rank, Type};
use vpiac_analysis::graph::Operator;

impl Checker<'_> {
    /// The caller must [settle](Self::settle), [raise](Self::raise) or [convert](Self::convert) the result.
    pub(super) fn expression(&mut self, expr: &syntax::Expr) -> Checked<Expr> {
        use syntax::Kind as Written;
        let span = expr.span;
        if let Some(transfer) = self.transfer(expr, true) {
            return transfer;
        }
        match &expr.kind {
            &Written::Integer(n, ty) => Ok(Expr::integer(n, ty, span)),
            &Written::Character(character) => {
                Ok(Expr::integer(u32::from(character).into(), Integer::Int, span))
            }
            Written::Number(text) => Ok(Expr::new(Kind::Literal(text.clone()), [], Type::DOUBLE, span)),
            Written::Name(name) => self.name(name, span),
            Written::Text(_) => {
                Err(span.error("a string can only be printed").help("write `cout << \"...\"`"))
            }
            Written::List(_) => Err(span.error("this list has no type").help("name one: `vector{1, 2, 3}`")),
            Written::Unary(unary, operand) => {
                self.expression(operand).and_then(|it| self.unary(*unary, it, span))
            }
            Written::Binary(binary, a, b) => self.infix(*binary, a, b, span),
            Written::Assign(None, place, value) => {
                self.place(place).and_then(|place| self.assign(place, value, span))
            }
            Written::Assign(Some(operator), place, value) => {
                let (place, value) = (self.place(place), self.expression(value));
                let (place, value) = self.both(place, value)?;
                self.update(*operator, place, value, false, span)
            }
            Written::Step { operator, postfix, operand } => self.step(*operator, operand, *postfix, span),
            Written::Conditional(operands) => self.conditional(operands, span),
            Written::Call(name, arguments) => self.call(name, arguments, span),
            Written::Member(name, operands) => self.member(name, operands, span),
            Written::Index(whole, index) => self.index(whole, index, span),
            Written::Construct(ty, arguments) => self.construct(ty, arguments, span),
        }
    }

    /// An expression whose value is not used.
    pub(super) fn effect(&mut self, expr: &syntax::Expr) -> Checked<Expr> {
        match &expr.kind {
            syntax::Kind::Binary(Binary::Comma, a, b) => {
                Ok(Expr::new(Kind::Sequence, [self.effect(a)?, self.effect(b)?], Type::Void, expr.span))
            }
            _ => self
                .transfer(expr, false)
                .unwrap_or_else(|| self.expression(expr).and_then(|it| self.settle(it))),
        }
    }

    pub(super) fn condition(&mut self, expr: &syntax::Expr) -> Checked<Expr> {
        match expr.kind {
            // As in `assert(n > 0 && "why")`.
            syntax::Kind::Text(_) => Ok(Expr::integer(1, Integer::Bool, expr.span)),
            _ => self.expression(expr).and_then(|expr| self.truth(expr)),
        }
    }

    /// An expression that must be an integer. `what` names its purpose.
    pub(super) fn integer(&mut self, expr: &syntax::Expr, what: &str) -> Checked<Expr> {
        let expr = self.expression(expr)?;
        self.require_integer(expr, what)
    }

    pub(super) fn require_integer(&mut self, expr: Expr, what: &str) -> Checked<Expr> {
        self.take_quotients(expr.span);
        match expr.ty {
            Type::Integer(_) => Ok(expr),
            _ => Err((expr.span.error(format!("{what} is an integer, and this is `{}`", expr.ty)))
                .help("`int(x)` drops a number's fraction")),
        }
    }

    /// Two results, with the errors of both reported.
    pub(super) fn both<A, B>(&mut self, a: Checked<A>, b: Checked<B>) -> Checked<(A, B)> {
        self.faults.check(a).zip(self.faults.check(b)).ok_or(Fault::ECHO)
    }

    fn infix(&mut self, binary: Binary, a: &syntax::Expr, b: &syntax::Expr, span: Span) -> Checked<Expr> {
        match binary {
            Binary::Operator(operator) if !operator.is_shift() => self.refuse_stream(a, operator.symbol())?,
            Binary::Relation(relation) => self.refuse_stream(a, relation.symbol())?,
            _ => {}
        }
        let (a, b) = match binary {
            Binary::And | Binary::Or => (self.condition(a), self.condition(b)),
            Binary::Comma => (self.effect(a), self.expression(b)),
            _ => (self.expression(a), self.expression(b)),
        };
        let (a, b) = self.both(a, b)?;
        match binary {
            Binary::Operator(operator) => self.binary(operator, a, b, span),
            Binary::Relation(relation) => self.compare(relation, a, b, span),
            Binary::Comma if b.ty.is_array() => Err(not_a_value(&b)),
            Binary::Comma => {
                let ty = b.ty.clone();
                Ok(Expr::new(Kind::Sequence, [a, b], ty, span))
            }
            Binary::And | Binary::Or => Ok(match a.constant() {
                Some(truth) if (truth != 0) == (binary == Binary::Or) => a,
                Some(_) => b,
                None => Expr::new(
                    if binary == Binary::Or { Kind::Or } else { Kind::And },
                    [a, b],
                    Type::BOOL,
                    span,
                ),
            }),
        }
    }

    fn conditional(&mut self, [condition, yes, no]: &[syntax::Expr; 3], span: Span) -> Checked<Expr> {
        let (condition, yes, no) = (self.condition(condition)?, self.expression(yes)?, self.expression(no)?);
        let ([yes, no], ty) = match (yes.ty.clone(), no.ty.clone()) {
            (ty @ (Type::Void | Type::BOOL), other) if ty == other => ([yes, no], ty),
            _ => match balanced(&yes, &no) {
                Some(ty) => ([cast(yes, ty), cast(no, ty)], ty.into()),
                None => {
                    let (a, b) = (numeric(&yes)?, numeric(&no)?);
                    if a.rank != b.rank {
                        let error =
                            span.error(format!("one branch is `{}` and the other `{}`", yes.ty, no.ty));
                        return Err(error.help("both are scalars, both vectors or both matrices"));
                    }
                    ([yes, no], a.join(b).into())
                }
            },
        };
        Ok(match (condition.constant(), yes.constant().zip(no.constant())) {
            (Some(truth), Some(_)) => Expr { span, ..if truth != 0 { yes } else { no } },
            _ => Expr::new(Kind::Conditional, [condition, yes, no], ty, span),
        })
    }

    fn index(&mut self, whole: &syntax::Expr, index: &syntax::Expr, span: Span) -> Checked<Expr> {
        let (whole, index) = (self.expression(whole), self.integer(index, "an index"));
        let (whole, index) = self.both(whole, index)?;
        let ty = match whole.ty {
            Type::Array(ref element, _) => (**element).clone(),
            Type::Numeric(ty) if ty.rank != Rank::Scalar => {
                Numeric { rank: Rank::ALL[ty.rank.axes() - 1], ..ty }.into()
            }
            _ => {
                let error = whole.span.error(format!("`{}` cannot be indexed", whole.ty));
                return Err(error.help("arrays, vectors and matrices can"));
            }
        };
        Ok(Expr::new(Kind::Index, [whole, cast(index, Integer::Long)], ty, span))
    }

    /// Something that can be changed.
    pub(super) fn place(&mut self, expr: &syntax::Expr) -> Checked<Expr> {
        let place = match &expr.kind {
            syntax::Kind::Name(name) => match self.names.get(name) {
                Some(&Meaning::Variable(id)) => self.variable(id, expr.span),
                _ => self.expression(expr)?,
            },
            _ => self.expression(expr)?,
        };
        self.check_changeable(&place)?;
        if place.ty.is_array() { Err(not_a_value(&place)) } else { Ok(place) }
    }

    pub(super) fn check_changeable(&self, place: &Expr) -> Checked<()> {
        match place.root().map(|root| &self.program.variables[root.0]) {
            None => {
                Err(place.span.error("this cannot be changed").help("a variable can, or an element of one"))
            }
            Some(variable) if variable.constant => {
                let error = place.span.error(format!("`{}` is a constant", variable.name));
                Err(error.help("drop `const` from its declaration"))
            }
            Some(_) => Ok(()),
        }
    }

    /// A scalar that is assigned to a vector or a matrix goes to every entry.
    pub(super) fn assign(&mut self, place: Expr, value: &syntax::Expr, span: Span) -> Checked<Expr> {
        let ty = place.ty.clone();
        let value = match &value.kind {
            syntax::Kind::List(_) => self.value(value, &ty)?,
            _ => {
                let value = self.expression(value)?;
                let wanted = if value.ty.aggregate().is_none() { ty.cell() } else { ty.clone() };
                self.convert(value, &wanted)?
            }
        };
        Ok(Expr::new(Kind::Assign, [place, value], ty, span))
    }

    fn step(
        &mut self,
        operator: Operator,
        operand: &syntax::Expr,
        postfix: bool,
        span: Span,
    ) -> Checked<Expr> {
        let place = self.place(operand)?;
        if place.ty == Type::BOOL || place.ty.aggregate().is_some() {
            let error = span.error(format!("`{}` cannot be counted up or down", place.ty));
            return Err(error.help("assign to it instead"));
        }
        self.update(operator, place, Expr::integer(1, Integer::Int, span), postfix, span)
    }

    fn update(
        &mut self,
        operator: Operator,
        place: Expr,
        by: Expr,
        yields_old: bool,
        span: Span,
    ) -> Checked<Expr> {
        let (ty, place_span) = (place.ty.clone(), place.span);
        let value =
            self.binary(operator, Expr::new(Kind::Current, [place], ty.clone(), place_span), by, span)?;
        Ok(Expr::new(Kind::Update { yields_old }, [self.convert(value, &ty)?], ty, span))
    }
}
