//! A loop's trips as an expression of C, in the variables that hold its atoms as the loop starts.

use super::trips::Count;
use crate::graph::{Operand, Operation, Operator, Program, Relation, Value};
use crate::modulo::ModuloInterval;
use crate::ranges::Point;
use crate::ssa::Loop;
use crate::symbolic::text::operand;
use crate::symbolic::{Dictionary, Polynomial};

/// The most operations inside one another that are no part of a polynomial.
const DEEPEST: u32 = 3;

pub struct Writer<'a> {
    pub program: &'a Program,
    pub source: &'a Loop,
    pub start: &'a Point<'a>,
    /// One for each way out.
    pub counts: &'a [Count],
}

impl Writer<'_> {
    /// The least of the counts.
    pub fn trips(&self) -> Option<String> {
        let texts: Vec<_> = self.counts.iter().map(|it| self.count(it)).collect::<Option<_>>()?;
        let number = |text: &String| text.parse::<i128>().ok();
        let (numbers, mut formulas): (Vec<_>, Vec<_>) =
            texts.into_iter().partition(|it| number(it).is_some());
        formulas.extend(numbers.into_iter().min_by_key(number));
        formulas.dedup();
        formulas.into_iter().reduce(|a, b| format!("min({a}, {b})"))
    }

    /// What is known of a value inside the loop holds only if it is computed, as it surely is for a sole way out.
    fn is_computed(&self, value: Value) -> bool {
        self.counts.len() == 1 || self.start.subject.routine.is_available(value, self.source.head)
    }

    fn values(&self, p: &Polynomial) -> ModuloInterval {
        let routine = self.start.subject.routine;
        p.values(&|x| {
            if self.is_computed(x) { self.start.values(x) } else { routine.definition(x).ty.values() }
        })
    }

    fn count(&self, &Count { ref dividend, ref divisor, least }: &Count) -> Option<String> {
        let is_available = |x| self.start.subject.routine.is_available(x, self.source.head);
        let steps = Some(self.values(divisor)).filter(|steps| self.counts.len() == 1 || steps.lo() > 0)?;
        let counts = self.values(dividend).quotient(steps.at_least(1));
        if !counts.is_empty() && counts.hi() <= least || counts.single().is_some() {
            return Some(counts.hi().max(least).to_string());
        }
        let text = |p| self.polynomial(p, 0);
        let quotient = match divisor.as_constant() {
            Some(n) => self.polynomial(&dividend.scaled(1, n)?.floor()?, 0)?,
            None => format!("{} / {}", operand(text(dividend)?), operand(text(divisor)?)),
        };
        let slack = dividend.minus(&divisor.scaled(least, 1)?).filter(|p| p.symbols().all(is_available));
        let is_enough = counts.lo() >= least
            || slack.is_some_and(|p| self.start.comparer().proves(&p, Relation::AtLeast));
        // Where the quotient is negative C rounds it up, but not to more than zero.
        Some(if is_enough { quotient } else { format!("max({least}, {quotient})") })
    }

    fn name(&self, value: Value) -> Option<String> {
        let &(variable, _) = self.source.names.iter().find(|&&(_, held)| held == value)?;
        Some(self.program.variables[variable.0].name.clone())
    }

    /// Each value that a variable holds, as a symbol and as a polynomial.
    fn held(&self) -> impl Iterator<Item = [Polynomial; 2]> {
        self.source
            .names
            .iter()
            .map(|&(_, held)| [Polynomial::symbol(held), self.start.polynomial(held.into())])
    }

    fn polynomial(&self, p: &Polynomial, depth: u32) -> Option<String> {
        let atom = |x| self.name(x).or_else(|| self.operation(x, depth));
        let factor = |x| atom(x).map(|text| if self.is_infix(x) { format!("({text})") } else { text });
        let text = |p: &Polynomial| p.as_symbol().map_or_else(|| p.text(&factor), atom);
        // An atom that no variable holds any more may have gone into one that does, as a whole or as a term.
        let as_whole = || {
            let [symbol, same] = self.held().find(|[_, same]| same.compare(p).is_some())?;
            text(&p.minus(&same)?.plus(&symbol)?)
        };
        let as_terms = || {
            text(&p.distinct_symbols().into_iter().fold(p.clone(), |p, x| self.recover(&p, x).unwrap_or(p)))
        };
        text(p).or_else(as_whole).or_else(as_terms)
    }

    /// `p` without an atom that has no name, if a variable is that atom or its negative plus something else.
    fn recover(&self, p: &Polynomial, x: Value) -> Option<Polynomial> {
        self.held().filter(|_| self.name(x).is_none()).find_map(|[symbol, same]| {
            let sign =
                same.coefficient(x, 1)?.as_constant().filter(|n| n.abs() == 1 && same.degree_in(x) == 1)?;
            p.substitute(x, &symbol.minus(&same.coefficient(x, 0)?)?.scaled(sign, 1)?)
        })
    }

    fn is_infix(&self, value: Value) -> bool {
        let operation = self.start.subject.routine.definition(value).operation;
        self.name(value).is_none() && matches!(operation, Some(Operation::Binary(..)))
    }

    /// An operation that has a value whenever the loop starts, and the same one in unbounded integers.
    fn operation(&self, value: Value, depth: u32) -> Option<String> {
        use Operator::*;
        let text = |it: Operand| {
            let named = it.value().and_then(|value| self.name(value));
            named.or_else(|| self.polynomial(&self.start.polynomial(it), depth + 1))
        };
        let definition = Some(self.start.subject.routine.definition(value)).filter(|_| depth < DEEPEST)?;
        match definition.operation? {
            Operation::Extreme(side, a, b) => {
                Some(format!("{}({}, {})", ["min", "max"][side as usize], text(a)?, text(b)?))
            }
            Operation::Binary(operator @ (Divide | Remainder | And | ShiftLeft | ShiftRight), a, b) => {
                let [x, y] = [a, b].map(|it| self.values(&self.start.polynomial(it)));
                let is_defined = match operator {
                    ShiftLeft | ShiftRight => y.lo() >= 0 && y.hi() < definition.ty.bits.into(),
                    _ => operator == And || !y.contains(0),
                };
                let wraps = operator == ShiftLeft
                    && !x.operate(operator, y, definition.ty).is_subset(definition.ty.values());
                ((is_defined || self.is_computed(value)) && !wraps).then_some(())?;
                Some(format!("{} {} {}", operand(text(a)?), operator.symbol(), operand(text(b)?)))
            }
            _ => None,
        }
    }
}
