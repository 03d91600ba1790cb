//! The transfer function of a computation.

use super::join::{Input, union};
use super::point::{Fact, Known, Point};
use crate::graph::{Condition, Operand, Operation, Operator, Relation, Type, Value};
use crate::modulo::ModuloInterval;
use crate::symbolic::{Dictionary, Polynomial, Range, Side};

/// A result in the integers, before it is fitted to its type.
pub struct Exact {
    pub values: ModuloInterval,
    pub polynomial: Option<Polynomial>,
}

/// The values and the polynomial of each operand of an operator.
pub type Operands = [(ModuloInterval, Polynomial); 2];

impl Point<'_> {
    /// What is known of a value, if its operation does not trap.
    pub fn compute(&self, value: Value, operation: Operation) -> Known {
        match operation {
            Operation::Unknown(values) => Known::atom(value, values),
            Operation::Compare(condition) => {
                let [lo, hi] = [self.proves(condition), !self.proves(condition.negated())];
                Known::atom(value, ModuloInterval::between(lo.into(), hi.into()))
            }
            Operation::Convert(a) => {
                self.wrapped(value, Exact { values: self.values_of(a), polynomial: Some(self.polynomial(a)) })
            }
            Operation::Extreme(side, a, b) => self.extreme(value, side, [a, b]),
            Operation::Binary(operator, a, b) => self.binary(value, operator, &self.operands(operator, a, b)),
        }
    }

    fn binary(&self, value: Value, operator: Operator, operands: &Operands) -> Known {
        let ty = self.subject.routine.definition(value).ty;
        match self.exact(operator, operands, ty) {
            Exact { values, polynomial: None } if !operator.wraps(ty) || values.is_subset(ty.values()) => {
                let range = bounds(operator, operands).unwrap_or_default().symbolic();
                Known::atom(value, Fact { values, range })
            }
            Exact { values, polynomial: Some(polynomial) } if !operator.wraps(ty) => {
                Known { polynomial, fact: values.into() }
            }
            exact => self.wrapped(value, exact),
        }
    }

    /// Where no polynomial can follow the operator much depends on their signs, so those are sought by every means.
    pub fn operands(&self, operator: Operator, a: Operand, b: Operand) -> Operands {
        let is_polynomial = matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply);
        let of = |operand| match self.values_of(operand) {
            values if is_polynomial || values.lo() > 0 => values,
            _ => self.sharpest_of(operand),
        };
        [a, b].map(|operand| (of(operand), self.polynomial(operand)))
    }

    /// It keeps its polynomial if wrapping moves all its values alike.
    fn wrapped(&self, value: Value, Exact { mut values, polynomial }: Exact) -> Known {
        let ty = self.subject.routine.definition(value).ty;
        if let Some(p) = polynomial.as_ref().filter(|_| values.wrapping_offset(ty).is_none()) {
            values = values.meet(self.sharpest(p));
        }
        let polynomial = polynomial.zip(values.wrapping_offset(ty)).and_then(|(p, offset)| p.offset(offset));
        Known {
            polynomial: polynomial.unwrap_or_else(|| Polynomial::symbol(value)),
            fact: values.wrap(ty).into(),
        }
    }

    pub fn exact(&self, operator: Operator, operands: &Operands, ty: Type) -> Exact {
        let &[(x, ref p), (y, ref q)] = operands;
        let power = || y.single().filter(|count| (0..64).contains(count)).map(|count| 1 << count);
        let polynomial = match operator {
            Operator::Add => p.plus(q),
            Operator::Subtract => p.minus(q),
            Operator::Multiply => p.times(q),
            Operator::ShiftLeft => power().and_then(|n| p.scaled(n, 1)),
            Operator::Divide => {
                y.single().and_then(|n| p.scaled(1, n).filter(|_| x.congruence().content() % n == 0))
            }
            Operator::ShiftRight => {
                power().and_then(|n| p.scaled(1, n).filter(|_| x.congruence().content() % n == 0))
            }
            Operator::Remainder => {
                y.single().zip(x.quotient(y).single()).and_then(|(n, times)| p.offset(-n * times))
            }
            Operator::Xor if y.single() == Some(-1) => q.minus(p),
            Operator::And | Operator::Or | Operator::Xor => None,
        };
        let values = x.operate(operator, y, ty);
        Exact { values: polynomial.as_ref().map_or(values, |p| values.meet(self.evaluate(p))), polynomial }
    }

    /// The lower of two is at most each, and at least what both are. The upper is the reverse.
    fn extreme(&self, value: Value, side: Side, [a, b]: [Operand; 2]) -> Known {
        let wins = if side == Side::Lower { Relation::AtMost } else { Relation::AtLeast };
        let input = |(winner, loser)| {
            let mut point = self.clone();
            point.assume(Condition(winner, wins, loser))?;
            Some(Input::new(point, winner))
        };
        let inputs: Vec<_> = [(a, b), (b, a)].into_iter().filter_map(input).collect();
        let mut known = union(value, self, &inputs, Some(&|x| x < value));
        for operand in [a, b].into_iter().filter(|_| known.polynomial.as_symbol() == Some(value)) {
            known.fact.range.add(side.opposite(), self.polynomial(operand));
        }
        known.fact.range = known.fact.range.symbolic();
        known
    }

    /// Adds what its type, the affine analysis and its bounds say of a new value. `None` if then it has no values.
    pub fn sharpen(&self, value: Value, mut known: Known) -> Option<Known> {
        let Fact { values, range } = &mut known.fact;
        let affine =
            ModuloInterval::of(values.interval(), self.subject.affine.congruence(value.into(), 0.into()));
        *values = values
            .meet(self.subject.routine.definition(value).ty.values())
            .meet(affine)
            .meet(range.values(&|x| self.values(x)));
        (!values.is_empty()).then_some(known)
    }
}

/// The symbolic bounds of a result that is no polynomial.
fn bounds(operator: Operator, operands: &Operands) -> Option<Range> {
    let &[(x, ref p), (y, ref q)] = operands;
    // The dividend over n, less what rounding may drop in each direction.
    let quotient = |n: i128, [down, up]: [bool; 2]| {
        let dividend = if n < 0 { p.negated() } else { p.clone() };
        let bound = |sign: i128, rounds: bool| {
            dividend.offset(if rounds { sign * (n.abs() - 1) } else { 0 })?.scaled(1, n.abs())
        };
        let [down, up] = if n < 0 { [up, down] } else { [down, up] };
        Some(Range::new(bound(-1, down), bound(1, up)))
    };
    let if_natural = |values: ModuloInterval, p: &Polynomial| Some(p.clone()).filter(|_| values.lo() >= 0);
    Some(match (operator, y.single()) {
        (Operator::Divide, Some(n @ (..=-1 | 1..))) => quotient(n, [x.hi() > 0, x.lo() < 0])?,
        (Operator::ShiftRight, Some(count @ 0..64)) => quotient(1 << count, [true, false])?,
        (Operator::Divide | Operator::ShiftRight, _) => Range::new([], if_natural(x, p)),
        (Operator::Remainder, _) if y.lo() >= 0 => {
            let lower = q.negated().offset(1).filter(|_| x.lo() < 0);
            Range::new(lower, q.offset(-1).into_iter().chain(if_natural(x, p)))
        }
        (Operator::And, _) => Range::new([], if_natural(x, p).into_iter().chain(if_natural(y, q))),
        _ => return None,
    })
}
