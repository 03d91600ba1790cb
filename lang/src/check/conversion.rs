//! Conversions, and the rule of enclosure.

use vpiac_isa::diagnostic::{Checked, Fault};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};

use super::Checker;
use crate::builtin::Operation;
use crate::span::Span;
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Numeric, Rank, Type};
use vpiac_analysis::graph::Operator;

/// The type in which a value takes part in floating-point arithmetic. An integer counts as a double.
pub(super) fn numeric(expr: &Expr) -> Checked<Numeric> {
    match expr.ty {
        Type::Integer(_) => Ok(Numeric::DOUBLE),
        Type::Numeric(ty) => Ok(ty),
        _ => Err(not_a_value(expr)),
    }
}

pub(super) fn not_a_value(expr: &Expr) -> Fault {
    match expr.ty {
        Type::Void => expr.span.error("this has no value").help("make it a statement of its own"),
        _ => (expr.span.error(format!("the array `{}` is not a value", expr.ty)))
            .help("index it, or declare a `vector` or a `matrix`, which have arithmetic"),
    }
}

/// A conversion that changes only the type.
pub(super) fn cast(expr: Expr, to: impl Into<Type>) -> Expr {
    let (to, span) = (to.into(), expr.span);
    match (&expr.kind, &to) {
        _ if expr.ty == to => expr,
        (&Kind::Integer(n), &Type::Integer(to)) => Expr::integer(to.wrap(n), to, span),
        (Kind::Integer(n), Type::Numeric(Numeric { complex: false, .. })) => {
            Expr::new(Kind::Literal(n.to_string()), [], to, span)
        }
        _ => Expr::new(Kind::Convert, [expr], to, span),
    }
}

/// Gives a real value an imaginary part.
pub(super) fn complexify(expr: Expr) -> Expr {
    let ty = expr.ty.numeric().map_or(expr.ty.clone(), |ty| Numeric { complex: true, ..ty }.into());
    cast(expr, ty)
}

/// Why no value of one type may become one of another; `None` if it may.
pub(super) fn obstacle(from: &Type, to: &Type) -> Option<&'static str> {
    let (from, to) = match (from, to) {
        (Type::Void | Type::Array(..), _) | (_, Type::Void | Type::Array(..)) => {
            return Some("an array is used element by element, and `void` has no values");
        }
        _ => (from.numeric().unwrap_or_default(), to.numeric().unwrap_or_default()),
    };
    if from.rank > to.rank {
        Some("index it to pick an entry or a row")
    } else if from.rank < to.rank {
        Some("give the sizes in parentheses, as in `vector v(n)` or `matrix A(m, n)`, and then assign")
    } else if from.interval && !to.interval {
        Some("that would lose the enclosure; pick a number with `mid()`, `inf()` or `sup()`")
    } else if from.complex && !to.complex {
        Some("pick a part with `re()` or `im()`, or take `abs`")
    } else {
        None
    }
}

pub(super) fn check_convertible(expr: &Expr, to: &Type) -> Checked<()> {
    match obstacle(&expr.ty, to) {
        None => Ok(()),
        Some(_) if expr.ty == Type::Void => Err(not_a_value(expr)),
        Some(help) => Err(expr.span.error(format!("cannot convert `{}` to `{to}`", expr.ty)).help(help)),
    }
}

impl Checker<'_> {
    /// The value of an expression that goes to a place of type `to`.
    pub(super) fn convert(&mut self, expr: Expr, to: &Type) -> Checked<Expr> {
        check_convertible(&expr, to)?;
        let expr = match (to, &expr.kind) {
            // A bound that goes straight to a double is rounded there in its own direction, and not to nearest.
            (
                &Type::Numeric(Numeric { long: false, interval: false, .. }),
                Kind::Apply(Operation::Measure(_)),
            ) => {
                let measure = self.settle(expr)?;
                Expr { ty: Numeric { long: false, ..numeric(&measure)? }.into(), ..measure }
            }
            (&Type::Numeric(context), _) => self.raise(expr, context)?,
            (&Type::Integer(ty), Kind::Literal(text)) if ty != Integer::Bool => {
                let whole = text.parse::<f64>().ok().filter(|x| x.abs() < 2e18).map(|x| x as i64);
                whole.filter(|&n| ty.holds(n)).map(|n| Expr::integer(n, ty, expr.span)).unwrap_or(expr)
            }
            _ => self.settle(expr)?,
        };
        if matches!(to, Type::Integer(_)) {
            self.take_quotients(expr.span);
        }
        Ok(cast(expr, to.clone()))
    }

    /// The value of an expression that goes nowhere in particular.
    pub(super) fn settle(&mut self, expr: Expr) -> Checked<Expr> {
        match expr.ty {
            Type::Numeric(_) => self.raise(expr, Numeric::DOUBLE),
            _ => Ok(expr),
        }
    }

    /// Makes arithmetic be done in intervals if the context is an interval, and in variable precision if that is.
    /// It stops at integers, variables, calls and casts, whose values are taken as exact.
    pub(super) fn raise(&mut self, mut expr: Expr, context: Numeric) -> Checked<Expr> {
        let context = context.entry().part();
        let Type::Numeric(own) = expr.ty else {
            self.warn_of_quotients(expr.span);
            return Ok(cast(expr, context));
        };
        let (mut ty, is_place) = (own.join(context), expr.root().is_some());
        let operands = std::mem::take(&mut expr.operands);
        expr.operands = match expr.kind {
            Kind::Literal(_) if ty.interval && is_exact_number(&expr) => {
                let error = expr.span.error("an interval holds only real numbers, and this is not one");
                return Err(error.help("an unbounded interval is written `interval(0, INFINITY)`"));
            }
            Kind::Literal(_) | Kind::Constant(_) => operands,
            Kind::Apply(Operation::Measure(_)) => {
                ty.interval = false;
                self.raise_all(operands, Numeric { interval: true, ..ty })?
            }
            Kind::Apply(Operation::Between) => {
                let mut bound = |it| if is_exact_number(&it) { self.settle(it) } else { self.raise(it, ty) };
                let bounds = operands.into_iter().map(&mut bound).collect::<Checked<Vec<_>>>()?;
                if let Some(literal) = literal_between(&bounds) {
                    return Ok(Expr::new(Kind::Literal(literal), [], ty, expr.span));
                }
                bounds
            }
            // The second operand is an integer.
            Kind::Apply(Operation::Pown) | Kind::Index if !is_place => {
                let mut operands = operands.into_iter();
                let raised = self.raise_all(operands.next(), ty)?;
                if matches!(expr.kind, Kind::Index) {
                    ty.long = numeric(&raised[0])?.long;
                }
                raised.into_iter().chain(operands).collect()
            }
            Kind::Conditional => {
                let mut operands = operands.into_iter();
                let condition = operands.next();
                condition
                    .into_iter()
                    .chain(self.raise_all(operands, ty)?.into_iter().map(|it| cast(it, ty)))
                    .collect()
            }
            Kind::Sequence => {
                let mut operands = operands;
                let last = self.raise_all(operands.pop(), ty)?;
                operands.into_iter().chain(last.into_iter().map(|it| cast(it, ty))).collect()
            }
            Kind::Apply(_) | Kind::Product | Kind::Transpose => {
                let operands = self.raise_all(operands, ty)?.into_iter().enumerate();
                operands
                    .map(|(index, it)| if wants_complex(&expr.kind, ty, index) { complexify(it) } else { it })
                    .collect()
            }
            _ => {
                ty = own;
                operands
            }
        };
        expr.ty = ty.into();
        Ok(cast(expr, Numeric { interval: ty.interval | context.interval, ..ty }))
    }

    pub(super) fn raise_all(
        &mut self,
        all: impl IntoIterator<Item = Expr>,
        context: Numeric,
    ) -> Checked<Vec<Expr>> {
        all.into_iter().map(|expr| self.raise(expr, context)).collect()
    }

    /// The integer divisions inside a span whose purpose was still open.
    pub(super) fn take_quotients(&mut self, span: Span) -> Vec<Span> {
        let starts: Vec<_> = self.quotients.range(span.start..span.end).map(|(&start, _)| start).collect();
        starts.into_iter().filter_map(|start| self.quotients.remove(&start)).collect()
    }

    pub(super) fn warn_of_quotients(&mut self, span: Span) {
        for quotient in self.take_quotients(span) {
            let warning = quotient.warning("this division of integers drops its remainder, so `1/3` is 0");
            self.faults.add(warning.help("write `1.0/3` for a fraction, or `int(1/3)` if this is meant"));
        }
    }
}

/// Whether a real operand of this node must be given an imaginary part.
fn wants_complex(kind: &Kind, ty: Numeric, index: usize) -> bool {
    use Operation::*;
    match kind {
        Kind::Apply(Re | Im | Arg) => true,
        Kind::Apply(Compose) => false,
        // A real factor or divisor acts on each part, and a real term on one.
        Kind::Apply(Arithmetic(operator)) => ty.complex && *operator == Operator::Divide && index == 0,
        _ => ty.complex,
    }
}

/// Whether it is a number that needs no enclosing, and so may be an infinite bound.
fn is_exact_number(expr: &Expr) -> bool {
    let is_number = expr.ty.numeric().is_some_and(|ty| !ty.interval && ty.rank == Rank::Scalar);
    is_number
        && match &expr.kind {
            Kind::Literal(text) => matches!(text.trim_start_matches('-'), "inf" | "nan"),
            // A change of sign is exact for a double.
            Kind::Apply(Operation::Negate) => expr.ty == Type::DOUBLE && is_exact_number(&expr.operands[0]),
            Kind::Apply(Operation::Measure(_)) => true,
            Kind::Index => expr.root().is_some(),
            Kind::Apply(_) | Kind::Constant(_) | Kind::Conditional | Kind::Sequence | Kind::Product => false,
            _ => true,
        }
}

/// The interval between two literals, as one.
fn literal_between(bounds: &[Expr]) -> Option<String> {
    let [Kind::Literal(a), Kind::Literal(b)] = [&bounds[0].kind, &bounds[1].kind] else { return None };
    let ordered = |(lo, hi): &(&String, &String)| {
        let parsed = lo.parse::<NumberLiteral>().ok().zip(hi.parse().ok());
        parsed.is_some_and(|(lo, hi)| IntervalLiteral::new(lo, hi).is_ok())
    };
    [(a, b), (b, a)].into_iter().find(ordered).map(|(lo, hi)| format!("[{lo}, {hi}]"))
}
