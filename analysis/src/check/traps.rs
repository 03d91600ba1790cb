//! Which checks some run may fail.

use std::collections::HashSet;

use crate::graph::{Check, Condition, End, Operand, Operation, Operator, Relation, Statement, Type};
use crate::modulo::ModuloInterval;
use crate::ranges::{Exact, Point, Solution};
use crate::symbolic::{Dictionary, Polynomial, Side};

/// How many earlier results one is compared with.
const MOST_EARLIER: usize = 6;

pub fn doubts(solution: &Solution, doubts: &mut HashSet<Check>) {
    let routine = solution.subject.routine;
    for (statement, point) in solution.all_statements() {
        match *statement {
            Statement::Require(condition, check) if !point.proves(condition) => drop(doubts.insert(check)),
            Statement::Compute { to, operation: Operation::Binary(operator, a, b), site } => {
                let safe = safe_sides(&point, operator, [a, b], routine.definition(to).ty);
                doubts.extend(
                    Side::BOTH.into_iter().filter(|&side| !safe[side as usize]).map(|side| (site, side)),
                );
            }
            _ => {}
        }
    }
    for (block, node) in routine.blocks.iter().enumerate() {
        if let End::Fail(check) = node.end {
            doubts.extend(solution.end(block).map(|_| check));
        }
    }
}

/// Whether the result is never too low for its type, and never too high. For a shift it is the count that matters.
/// A divisor of zero is not among the checks.
fn safe_sides(point: &Point, operator: Operator, [a, b]: [Operand; 2], ty: Type) -> [bool; 2] {
    let proves = |operand, relation, n: i128| point.proves(Condition(operand, relation, n.into()));
    match operator {
        _ if operator.is_shift() => {
            [proves(b, Relation::AtLeast, 0), proves(b, Relation::Less, ty.bits.into())]
        }
        Operator::Add | Operator::Subtract | Operator::Multiply if ty.signed => {
            let exact = point.exact(operator, &point.operands(operator, a, b), ty);
            Side::BOTH.map(|side| fits(point, &exact, side, ty))
        }
        Operator::Divide | Operator::Remainder if ty.signed => {
            [true, proves(b, Relation::NotEqual, -1) || proves(a, Relation::Greater, ty.least())]
        }
        _ => [true; 2],
    }
}

/// By its values; or by lying within an earlier result that fitted, as i · m + j does within a size n · m.
fn fits(point: &Point, exact: &Exact, side: Side, ty: Type) -> bool {
    let limit = if side == Side::Lower { ty.least() } else { ty.greatest() };
    let is_inside = |values: ModuloInterval| {
        if side == Side::Lower { values.lo() >= limit } else { values.hi() <= limit }
    };
    let Some(p) = exact.polynomial.as_ref().filter(|_| !is_inside(exact.values)) else {
        return is_inside(exact.values);
    };
    let earlier =
        point.guards.fitted.iter().take(MOST_EARLIER).filter(|&&value| is_inside(point.values(value)));
    let mut bounds =
        Polynomial::constant(limit).into_iter().chain(earlier.map(|&value| point.polynomial(value.into())));
    bounds.any(|bound| point.comparer().is_bound(p, side, &bound))
        || p.degree() > 1 && is_inside(point.sharpest(p))
}
