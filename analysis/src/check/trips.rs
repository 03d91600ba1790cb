//! How many turns a loop takes.

use super::turns::Turns;
use crate::graph::{BlockId, Condition, Operand, Operation, Operator, Program, Relation, Value};
use crate::ranges::Point;
use crate::ssa::{Edge, Loop};
use crate::symbolic::text::operand;
use crate::symbolic::{Dictionary, Polynomial, Side, Symbol};

/// The most operations in a formula that are no part of a polynomial.
const DEEPEST: u32 = 3;

/// The turns that one way out allows: the greater of `least` and ⌊dividend / divisor⌋. The divisor is positive.
pub struct Count {
    dividend: Polynomial,
    divisor: Polynomial,
    least: i128,
}

impl Turns<'_> {
    /// The loop goes on at this exit while d − s·k ≥ 0 in turn k, so it passes ⌊d/s⌋ + 1 times if s is positive.
    /// If the test comes after the start of the `body`, the turn in which it fails counts too.
    pub fn count(&self, (block, which): Edge, body: BlockId, start: &Point) -> Option<Count> {
        let Condition(a, relation, b) = self.routine.blocks[block].end.guard(which)?.negated();
        let (point, shape) =
            (self.solution.end(block).filter(|_| self.passes_once(block))?, &self.routine.shape);
        let least = match shape.dominates(body, block) {
            true => 1,
            false => shape.dominates(block, body).then_some(0)?,
        };
        let gap = point
            .comparer()
            .unfold(&point.difference(a, b)?, &|x| x != self.counter && !self.is_invariant(x))?;
        let is_linear = gap.degree_in(self.counter) == 1
            && gap.symbols().all(|x| x == self.counter || self.is_invariant(x));
        let (first, rise) =
            (gap.coefficient(self.counter, 0).filter(|_| is_linear)?, gap.coefficient(self.counter, 1)?);
        let proves = |p: &Polynomial, relation| {
            let is_available = p.symbols().all(|x| self.routine.is_available(x, self.blocks.start));
            is_available && start.comparer().proves(p, relation) || point.comparer().proves(p, relation)
        };
        let relation = match (relation, rise.as_constant()) {
            // It must land on its end, and not step over it.
            (Relation::NotEqual, Some(step)) if point.evaluate(&first).congruence().content() % step == 0 => {
                let relation = if step < 0 { Relation::Greater } else { Relation::Less };
                Some(relation).filter(|it| proves(&first, it.mirrored().negated()))?
            }
            _ => Some(relation).filter(|it| it.is_order())?,
        };
        let side =
            if matches!(relation, Relation::Greater | Relation::AtLeast) { Side::Lower } else { Side::Upper };
        let margin = side
            .orient(&first)
            .offset(-i128::from(matches!(relation, Relation::Greater | Relation::Less)))?;
        let divisor = Some(side.orient(&rise).negated())
            .filter(|step| step.denominator() == 1 && proves(step, Relation::Greater))?;
        Some(Count { dividend: margin.plus(&divisor.scaled(1 + least, 1)?)?, divisor, least })
    }
}

/// Writes polynomials in the variables that hold their atoms as a loop starts.
pub struct Writer<'a> {
    pub program: &'a Program,
    pub source: &'a Loop,
    pub start: &'a Point<'a>,
}

impl Writer<'_> {
    /// The least of the counts, in C.
    pub fn trips(&self, counts: &[Count]) -> Option<String> {
        let texts =
            counts.iter().map(|count| self.count(count, counts.len() == 1)).collect::<Option<Vec<_>>>()?;
        let (numbers, mut formulas): (Vec<_>, Vec<_>) =
            texts.into_iter().partition(|text| text.parse::<i128>().is_ok());
        formulas.extend(numbers.into_iter().min_by_key(|text| text.parse::<i128>().ok()));
        formulas.dedup();
        formulas.into_iter().reduce(|a, b| format!("min({a}, {b})"))
    }

    /// What is known of a value inside the loop holds only if it is computed, as it is for a `sole` exit.
    fn count(&self, Count { dividend, divisor, least }: &Count, sole: bool) -> Option<String> {
        let routine = self.start.subject.routine;
        let is_available = |x| routine.is_available(x, self.source.head);
        let values = |x| {
            if sole || is_available(x) { self.start.values(x) } else { routine.definition(x).ty.values() }
        };
        let [a, b] = [dividend, divisor].map(|p| p.values(&values));
        let counts = a.quotient(b.at_least(1));
        if !counts.is_empty() && counts.hi() <= *least || counts.single().is_some() {
            return Some(counts.hi().max(*least).to_string());
        }
        // Where the quotient is negative C rounds it up, but not to more than zero.
        let quotient = match divisor.as_constant() {
            Some(n) => self.polynomial(&dividend.scaled(1, n)?.floor()?, 0)?,
            None => format!(
                "{} / {}",
                operand(self.polynomial(dividend, 0)?),
                operand(self.polynomial(divisor, 0)?)
            ),
        };
        let slack = divisor.scaled(*least, 1).and_then(|least| dividend.minus(&least));
        let is_enough = counts.lo() >= *least
            || slack.is_some_and(|p| {
                p.symbols().all(is_available) && self.start.comparer().proves(&p, Relation::AtLeast)
            });
        Some(if is_enough { quotient } else { format!("max({least}, {quotient})") })
    }

    fn name(&self, value: Value) -> Option<String> {
        let &(variable, _) = self.source.names.iter().find(|&&(_, held)| held == value)?;
        Some(self.program.variables[variable.0].name.clone())
    }

    /// An atom that no variable holds any more may still follow from one that was computed from it.
    fn polynomial(&self, p: &Polynomial, depth: u32) -> Option<String> {
        let recover = |p: Polynomial, x: Symbol| {
            let solved = |&(_, held): &(_, Value)| {
                let same = self.start.polynomial(held.into());
                let factor = same
                    .coefficient(x, 1)?
                    .as_constant()
                    .filter(|n| n.abs() == 1 && same.degree_in(x) == 1)?;
                p.substitute(x, &Polynomial::symbol(held).minus(&same.coefficient(x, 0)?)?.scaled(factor, 1)?)
            };
            self.source.names.iter().filter(|_| self.name(x).is_none()).find_map(solved).unwrap_or(p)
        };
        let whole = self.source.names.iter().find(|&&(_, held)| {
            self.start.polynomial(held.into()).compare(p).is_some() && p.last_symbol().is_some()
        });
        let by_whole = || {
            let held = whole?.1;
            p.minus(&self.start.polynomial(held.into()))?.plus(&Polynomial::symbol(held))
        };
        let text = |p: &Polynomial| p.text(&|x| self.name(x).or_else(|| self.operation(x, depth)));
        text(p)
            .or_else(|| text(&by_whole()?))
            .or_else(|| text(&p.distinct_symbols().into_iter().fold(p.clone(), recover)))
    }

    fn operation(&self, value: Value, depth: u32) -> Option<String> {
        let text = |it: Operand| {
            let named = it.value().and_then(|value| self.name(value));
            named.or_else(|| self.polynomial(&self.start.polynomial(it), depth + 1))
        };
        let definition = Some(self.start.subject.routine.definition(value)).filter(|_| depth < DEEPEST)?;
        match definition.operation? {
            Operation::Extreme(side, a, b) => {
                Some(format!("{}({}, {})", ["min", "max"][side as usize], text(a)?, text(b)?))
            }
            Operation::Binary(
                operator @ (Operator::Divide | Operator::Remainder | Operator::ShiftRight | Operator::And),
                a,
                b,
            ) => Some(format!("({} {} {})", operand(text(a)?), operator.symbol(), operand(text(b)?))),
            Operation::Binary(Operator::ShiftLeft, a, b)
                if self
                    .start
                    .values_of(a)
                    .operate(Operator::ShiftLeft, self.start.values_of(b), definition.ty)
                    .is_subset(definition.ty.values()) =>
            {
                Some(format!("({} << {})", operand(text(a)?), operand(text(b)?)))
            }
            _ => None,
        }
    }
}
