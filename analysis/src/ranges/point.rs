//! The domain: what is known of each value at a point. It is a modulo interval, a symbolic range and a polynomial,
//! each of which sharpens the others.

use super::Guards;
use crate::affine;
use crate::graph::{Condition, Operand, Value};
use crate::modulo::ModuloInterval;
use crate::ssa::Routine;
use crate::symbolic::{Comparer, Dictionary, Polynomial, Range, Symbol};

/// The most values that an atom may have for each to be tried in turn.
const MOST_CASES: i128 = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub values: ModuloInterval,
    pub range: Range,
}

impl From<ModuloInterval> for Fact {
    fn from(values: ModuloInterval) -> Self {
        Self { values, range: Range::default() }
    }
}

impl Fact {
    /// Those of its bounds.
    pub fn terms(&self) -> usize {
        self.range.bounds().map(|bound| bound.terms().len() + 1).sum()
    }
}

/// What a value's definition says of it. It holds wherever the value can be used.
#[derive(Clone, Debug)]
pub struct Known {
    /// What it equals. If that is its own symbol, it is an atom.
    pub polynomial: Polynomial,
    pub fact: Fact,
}

impl Known {
    pub fn atom(value: Value, fact: impl Into<Fact>) -> Self {
        Self { polynomial: Polynomial::symbol(value), fact: fact.into() }
    }

    /// How many more terms it has than an atom without bounds.
    pub fn terms(&self) -> usize {
        self.polynomial.terms().len().saturating_sub(1) + self.fact.terms()
    }
}

/// What does not change while a routine is solved.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    pub routine: &'a Routine,
    pub affine: &'a affine::Facts,
    pub tests: &'a super::Tests,
}

/// A place in a routine, as a range dictionary.
#[derive(Clone, Debug)]
pub struct Point<'a> {
    pub subject: Subject<'a>,
    /// By value.
    pub known: &'a [Known],
    pub guards: Guards,
}

impl Dictionary for Point<'_> {
    fn values(&self, x: Symbol) -> ModuloInterval {
        self.guards.learnt.get(&x).unwrap_or(&self.known[x.index()].fact).values
    }

    fn range(&self, x: Symbol) -> Range {
        let Known { polynomial, fact } = &self.known[x.index()];
        let own =
            if polynomial.as_symbol() == Some(x) { fact.range.clone() } else { Range::exactly(polynomial) };
        match self.guards.learnt.get(&x) {
            Some(learnt) => own.meet(&learnt.range),
            None => own,
        }
    }
}

impl Point<'_> {
    pub fn comparer(&self) -> Comparer<'_> {
        Comparer::new(self)
    }

    pub fn polynomial(&self, operand: Operand) -> Polynomial {
        match operand {
            Operand::Constant(n) => Polynomial::constant(n).expect("a constant has at most 64 bits"),
            Operand::Value(value) => self.known[value.index()].polynomial.clone(),
        }
    }

    /// a − b.
    pub fn difference(&self, a: Operand, b: Operand) -> Option<Polynomial> {
        self.polynomial(a).minus(&self.polynomial(b))
    }

    /// The values of a polynomial, from those of its atoms alone.
    pub fn evaluate(&self, p: &Polynomial) -> ModuloInterval {
        p.values(&|x| self.values(x))
    }

    pub fn values_of(&self, operand: Operand) -> ModuloInterval {
        match operand {
            Operand::Constant(n) => ModuloInterval::constant(n),
            Operand::Value(value) => match &self.known[value.index()].polynomial {
                p if p.as_symbol() == Some(value) => self.values(value),
                p if p.degree() > 1 => {
                    let values = self.values(value);
                    values
                        .at_least(p.least(&|x| self.values(x)))
                        .at_most(-p.negated().least(&|x| self.values(x)))
                }
                p => self.values(value).meet(self.evaluate(p)),
            },
        }
    }

    /// The same, by every means.
    pub fn sharpest_of(&self, operand: Operand) -> ModuloInterval {
        self.values_of(operand).meet(self.sharpest(&self.polynomial(operand)))
    }

    /// The values of a polynomial that is an integer, by every means.
    pub fn sharpest(&self, p: &Polynomial) -> ModuloInterval {
        match p.distinct_symbols()[..] {
            [x] if p.degree() > 1 => p.extremes(x, self.values(x)),
            [] | [_] => self.evaluate(p),
            ref atoms => {
                let by_cases = atoms.iter().find_map(|&x| self.by_cases(p, x)).unwrap_or(ModuloInterval::ALL);
                self.evaluate(p).meet(self.comparer().values(p)).meet(by_cases)
            }
        }
    }

    /// If x equals a product, as the multiples of a step do, it has a modulus for each value of the step. So where
    /// `p` has that step too, each of its few values is taken in turn.
    fn by_cases(&self, p: &Polynomial, x: Symbol) -> Option<ModuloInterval> {
        let product = self.known[x.index()].fact.range.exact().filter(|same| same.degree() > 1)?;
        let step = product.symbols().find(|&y| p.degree_in(y) > 0)?;
        let case = |n| {
            let given = |y| if y == step { ModuloInterval::constant(n) } else { self.values(y) };
            let own = self.values(x).meet(product.values(&given));
            p.values(&|y| if y == x { own } else { given(y) })
        };
        Some(self.values(step).members(MOST_CASES)?.map(case).collect())
    }

    /// The values of a − b.
    pub fn gap(&self, a: Operand, b: Operand) -> ModuloInterval {
        let gap = self.values_of(a) - self.values_of(b);
        gap.meet(ModuloInterval::of(gap.interval(), self.subject.affine.congruence(a, b)))
    }

    pub fn proves(&self, Condition(a, relation, b): Condition) -> bool {
        self.gap(a, b).satisfying(relation.negated()).is_empty()
            || self.difference(a, b).is_some_and(|d| self.comparer().proves(&d, relation))
    }
}
