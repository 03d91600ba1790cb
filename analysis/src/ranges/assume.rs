//! The transfer function of a test that has been passed. Each method gives `None` if no run can pass it.

use super::point::{Fact, Point};
use crate::graph::{Condition, Operand, Operation, Operator, Relation, Value};
use crate::modulo::{INFINITY, ModuloInterval};
use crate::symbolic::{Dictionary, Polynomial, Range, Side};

/// The most symbolic bounds that tests add to one side of a value. The latest are kept.
const MOST_LEARNT: usize = 3;
/// How many steps from a test its consequences are followed.
const DEEPEST: u32 = 3;

impl Point<'_> {
    pub fn assume(&mut self, condition: Condition) -> Option<()> {
        if self.proves(condition.negated()) {
            return None;
        }
        self.assume_at(condition, 0)
    }

    fn assume_at(&mut self, Condition(a, relation, b): Condition, depth: u32) -> Option<()> {
        let (gap, d) = (self.gap(a, b), self.difference(a, b));
        let relation = match (relation, &d) {
            (Relation::NotEqual, Some(d)) if self.comparer().proves(d, Relation::AtLeast) => {
                Relation::Greater
            }
            (Relation::NotEqual, Some(d)) if self.comparer().proves(d, Relation::AtMost) => Relation::Less,
            _ => relation,
        };
        let (gap, [x, y]) = (gap.satisfying(relation), [a, b].map(|it| self.values_of(it)));
        let apart = |own: ModuloInterval, other: ModuloInterval| match other.single() {
            Some(n) if relation == Relation::NotEqual => own.without(n),
            _ => own,
        };
        self.restrict(a, (y + gap).meet(apart(x, y)), depth)?;
        self.restrict(b, (x - gap).meet(apart(y, x)), depth)?;
        let Some(d) = d else { return Some(()) };
        let nonnegative = match relation {
            Relation::Equal => [Some(d.negated()), Some(d)],
            Relation::NotEqual => [None, None],
            Relation::Less => [d.negated().offset(-1), None],
            Relation::AtMost => [Some(d.negated()), None],
            Relation::Greater => [d.offset(-1), None],
            Relation::AtLeast => [Some(d), None],
        };
        nonnegative.into_iter().flatten().try_for_each(|p| self.assume_nonnegative(&p, depth))
    }

    /// That an operand has only these values; and so what the operands of its own operation have.
    fn restrict(&mut self, operand: Operand, values: ModuloInterval, depth: u32) -> Option<()> {
        let Operand::Value(value) = operand else {
            return Some(()).filter(|()| !values.meet(self.values_of(operand)).is_empty());
        };
        if !self.narrow(value, values)? || depth == DEEPEST {
            return Some(());
        }
        let values = self.values(value);
        let class = |modulus: i128| {
            ModuloInterval::of(ModuloInterval::ALL.interval(), values.congruence().modulo(modulus))
        };
        match self.subject.routine.definition(value).operation {
            Some(Operation::Compare(condition)) => match values.single() {
                Some(truth) => {
                    self.assume_at(if truth == 0 { condition.negated() } else { condition }, depth + 1)
                }
                None => Some(()),
            },
            Some(Operation::Binary(Operator::Remainder, a, Operand::Constant(n))) => {
                self.restrict(a, class(n), depth + 1)
            }
            Some(Operation::Binary(Operator::And, a, Operand::Constant(mask))) => {
                self.restrict(a, class(1 << mask.trailing_ones().min(64)), depth + 1)
            }
            _ => match self.polynomial(operand).as_symbol() {
                Some(same) => self.restrict(same.into(), values, depth + 1),
                None => Some(()),
            },
        }
    }

    fn learnt(&self, value: Value) -> Fact {
        self.guards.learnt.get(&value).cloned().unwrap_or_else(|| self.values(value).into())
    }

    /// Says whether that is news.
    fn narrow(&mut self, value: Value, values: ModuloInterval) -> Option<bool> {
        let old = self.values(value);
        let values = Some(old.meet(values)).filter(|new| !new.is_empty())?;
        if values != old {
            self.guards.learn(value, Fact { values, ..self.learnt(value) });
        }
        Some(values != old)
    }

    /// That p ≥ 0. It becomes a bound on the last atom that it can be solved for, so that the range dependence graph
    /// has few cycles. That atom lies between the bound and each opposite one, which says more of earlier atoms.
    pub fn assume_nonnegative(&mut self, p: &Polynomial, depth: u32) -> Option<()> {
        let Some(p) = p.primitive().and_then(|p| self.tightened(&p)) else { return Some(()) };
        let (atoms, mut solved) = (p.distinct_symbols(), None);
        if p.as_constant().is_some_and(|n| n < 0) {
            return None;
        } else if depth > 0 && p.least(&|x| self.values(x)) >= 0 {
            return Some(());
        }
        for &x in &atoms {
            let Some((power, side, bound)) = p.solve(x) else { continue };
            let least = side.orient(&bound).least(&|y| self.values(y));
            let values = match (power, side) {
                (1, Side::Lower) => ModuloInterval::between(least, INFINITY),
                (1, Side::Upper) => ModuloInterval::between(-INFINITY, -least),
                (2, Side::Upper) if least > -INFINITY => {
                    let root = (-least).checked_isqrt()?;
                    ModuloInterval::between(-root, root)
                }
                _ => continue,
            };
            self.narrow(x, values)?;
            if power == 1 && solved.is_none() && (depth == 0 || x == atoms[0]) {
                solved = Some((x, side, bound));
            }
        }
        let Some((x, side, bound)) = solved else { return Some(()) };
        let mut range = self.range(x);
        // A test that a definition implies still has consequences, for those of definitions are not drawn.
        let is_new = range.add(side, bound.clone());
        if !is_new && depth > 0 {
            return Some(());
        } else if is_new && bound.last_symbol().is_some() {
            let mut fact = self.learnt(x);
            let mut latest = Range::default();
            latest.add(side, bound.clone());
            fact.range = latest.meet(&fact.range).truncated(MOST_LEARNT);
            self.guards.learn(x, fact);
        }
        let between = range[side.opposite()].iter().filter_map(|opposite| side.slack(opposite, &bound));
        between.filter(|_| depth < DEEPEST).try_for_each(|p| self.assume_nonnegative(&p, depth + 1))
    }

    /// If p is r modulo m and not negative, it is at least r.
    fn tightened(&self, p: &Polynomial) -> Option<Polynomial> {
        let congruence = p.congruence(&|x| self.values(x));
        if congruence.modulus > 1 { p.offset(-congruence.residue) } else { Some(p.clone()) }
    }

    /// That p is zero modulo 2^bits. It is an equation if p has only one such value.
    pub fn assume_congruent(&mut self, p: &Polynomial, bits: u32) -> Option<()> {
        let values = self.evaluate(p).meet(ModuloInterval::new(-INFINITY, INFINITY, 1 << bits, 0));
        match values.single().and_then(|n| p.offset(-n)) {
            Some(zero) => [zero.negated(), zero].iter().try_for_each(|p| self.assume_nonnegative(p, 0)),
            None => Some(()).filter(|()| !values.is_empty()),
        }
    }
}
