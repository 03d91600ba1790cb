//! The types of operators and of entrywise functions.

use vpiac_isa::diagnostic::Checked;

use super::Checker;
use super::conversion::{cast, complexify, numeric};
use crate::builtin::{Operation, Predicate};
use crate::span::Span;
use crate::syntax::Unary;
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Numeric, Rank, Type};
use vpiac_analysis::graph::{Operator, Relation};

/// The least type that holds all the operands, which are scalars or of one rank.
pub(super) fn common(operands: &[Expr], span: Span) -> Checked<Numeric> {
    operands.iter().try_fold(Numeric::DOUBLE, |all, operand| {
        let ty = numeric(operand)?;
        if ty.rank != all.rank && ty.rank.min(all.rank) != Rank::Scalar {
            let error = span.error("a vector and a matrix cannot be combined entry by entry");
            return Err(error.help("`A[i]` is a row, and `A * v` is their product"));
        }
        Ok(all.join(ty))
    })
}

/// An operation on numbers or intervals, entry by entry.
pub(super) fn apply(operation: Operation, operands: Vec<Expr>, span: Span) -> Checked<Expr> {
    let mut ty = common(&operands, span)?;
    ty.complex &= !operation.gives_real();
    match operation {
        Operation::Measure(_) => ty.interval = false,
        Operation::Hull | Operation::Intersect => ty.interval = true,
        _ => {}
    }
    Ok(Expr::new(Kind::Apply(operation), operands, ty, span))
}

pub(super) fn product(a: Expr, b: Expr, span: Span) -> Checked<Expr> {
    let (left, right) = (numeric(&a)?, numeric(&b)?);
    let rank = Rank::ALL[left.rank.axes() + right.rank.axes() - 2];
    Ok(Expr::new(Kind::Product, [a, b], Numeric { rank, ..left.join(right) }, span))
}

pub(super) fn not(expr: Expr, span: Span) -> Expr {
    match expr.constant() {
        Some(truth) => Expr::integer(1 - truth, Integer::Bool, span),
        None => Expr::new(Kind::Not, [expr], Type::BOOL, span),
    }
}

/// The type that C's usual conversions give two values, if both are integers.
pub(super) fn balanced(a: &Expr, b: &Expr) -> Option<Integer> {
    Some(a.ty.integer()?.max(b.ty.integer()?).promoted())
}

/// The value of an integer constant, or of a literal such as `2.0`, if `int` holds it.
pub(super) fn whole(expr: &Expr) -> Option<i32> {
    let Kind::Literal(text) = &expr.kind else { return expr.constant()?.try_into().ok() };
    let (whole, fraction) = text.split_once('.')?;
    whole.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, unary: Unary, operand: Expr, span: Span) -> Checked<Expr> {
        let constant = |n| Expr::integer(n, Integer::Int, span);
        match (unary, &operand.ty, &operand.kind) {
            (Unary::Not, ..) => Ok(not(self.truth(operand)?, span)),
            (Unary::Plus, &Type::Integer(ty), _) => Ok(cast(operand, ty.promoted())),
            (Unary::Plus, ..) => numeric(&operand).map(|_| operand),
            (Unary::Complement, Type::Numeric(_), _) => Err(span
                .error(format!("`~` needs an integer, and not `{}`", operand.ty))
                .help("a conjugate is `conj(z)`, and a transpose `transpose(A)`")),
            (Unary::Complement, ..) => self.binary(Operator::Xor, operand, constant(-1), span),
            (Unary::Minus, Type::Integer(_), _) => {
                self.binary(Operator::Subtract, constant(0), operand, span)
            }
            (Unary::Minus, &Type::DOUBLE, Kind::Literal(text)) => {
                let negated = text.strip_prefix('-').map_or_else(|| format!("-{text}"), String::from);
                Ok(Expr::new(Kind::Literal(negated), [], Type::DOUBLE, span))
            }
            (Unary::Minus, ..) => apply(Operation::Negate, vec![operand], span),
        }
    }

    /// The truth of a condition.
    pub(super) fn truth(&mut self, expr: Expr) -> Checked<Expr> {
        let ty = numeric(&expr)?;
        if ty.interval || ty.complex || ty.rank != Rank::Scalar {
            let error = expr.span.error(format!("`{}` is neither true nor false", expr.ty));
            return Err(error.help("compare it with something, or use a predicate such as `subset`"));
        }
        self.convert(expr, &Type::BOOL)
    }

    pub(super) fn binary(&mut self, operator: Operator, a: Expr, b: Expr, span: Span) -> Checked<Expr> {
        if let (Type::Integer(ty), Type::Integer(_), true) = (&a.ty, &b.ty, operator.is_shift()) {
            let ty = ty.promoted();
            return Ok(self.arithmetic(operator, [cast(a, ty), b], ty, span));
        }
        if let Some(ty) = balanced(&a, &b) {
            return Ok(self.arithmetic(operator, [cast(a, ty), cast(b, ty)], ty, span));
        }
        if let (Operator::Divide, Some(n @ (..=-1 | 1..)), Some(d @ 1..)) = (operator, whole(&a), whole(&b)) {
            self.warn_of_quotients(span);
            // Both are exact at every precision, so the fraction is rounded just as their quotient would be.
            return Ok(Expr::new(Kind::Literal(format!("{n}/{d}")), [], Type::DOUBLE, span));
        }
        let help = match (operator, numeric(&a)?.rank, numeric(&b)?.rank) {
            (Operator::Multiply, Rank::Vector | Rank::Matrix, Rank::Vector | Rank::Matrix) => {
                return product(a, b, span);
            }
            (Operator::Add | Operator::Subtract | Operator::Multiply, ..)
            | (Operator::Divide, _, Rank::Scalar) => {
                return apply(Operation::Arithmetic(operator), vec![a, b], span);
            }
            (Operator::Divide, ..) => "a divisor is a scalar",
            (Operator::Xor, ..) => "a power is `pow(x, n)`",
            (Operator::And, ..) => "the common part of two intervals is `intersect(X, Y)`",
            (Operator::Or, ..) => "the least interval around two is `hull(X, Y)`",
            _ => "it takes only integers",
        };
        Err(span
            .error(format!("there is no `{}` of `{}` and `{}`", operator.symbol(), a.ty, b.ty))
            .help(help))
    }

    /// Constants are folded, unless the operation traps.
    fn arithmetic(&mut self, operator: Operator, operands: [Expr; 2], ty: Integer, span: Span) -> Expr {
        let constants = operands[0].constant().zip(operands[1].constant());
        let fold = |operator: Operator| constants.and_then(|(a, b)| ty.evaluate(operator, a, b));
        if operator == Operator::Divide && fold(Operator::Remainder) != Some(0) {
            self.quotients.insert(span.start, span);
        }
        match fold(operator) {
            Some(n) => Expr::integer(n, ty, span),
            None => Expr::new(Kind::Arithmetic(operator), operands, ty, span),
        }
    }

    pub(super) fn compare(&mut self, relation: Relation, a: Expr, b: Expr, span: Span) -> Checked<Expr> {
        if let Some(ty) = balanced(&a, &b) {
            self.take_quotients(span);
            let operands = [cast(a, ty), cast(b, ty)];
            return Ok(match operands[0].constant().zip(operands[1].constant()) {
                Some((a, b)) => Expr::integer(relation.holds(a, b).into(), Integer::Bool, span),
                None => Expr::new(Kind::Compare(relation), operands, Type::BOOL, span),
            });
        }
        let operands = [a, b];
        let ty = common(&operands, span)?;
        if relation.is_order() && (ty.complex || ty.rank != Rank::Scalar) {
            let error = span.error(format!("values of type `{ty}` have no order"));
            return Err(error.help("compare their entries, their parts or their magnitudes"));
        }
        match relation {
            Relation::NotEqual => {
                Ok(not(self.test(Predicate::Relation(Relation::Equal), operands.into(), span)?, span))
            }
            _ => self.test(Predicate::Relation(relation), operands.into(), span),
        }
    }

    pub(super) fn test(&mut self, predicate: Predicate, operands: Vec<Expr>, span: Span) -> Checked<Expr> {
        let mut ty = common(&operands, span)?;
        ty.interval |= !matches!(predicate, Predicate::Relation(_));
        let operands = self.raise_all(operands, ty)?.into_iter();
        let operands: Vec<_> = operands.map(|it| if ty.complex { complexify(it) } else { it }).collect();
        Ok(Expr::new(Kind::Test(predicate), operands, Type::BOOL, span))
    }
}
