//! Polynomials with rational coefficients. One that would be too large is `None`, so no expression blows up.

use std::cmp::{Ordering, Reverse};
use std::rc::Rc;

use super::monomial::{Monomial, Symbol};
use crate::modulo::gcd;

const MOST_TERMS: usize = 64;
/// No coefficient or denominator reaches this.
const TOO_LARGE: u128 = 1 << 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub monomial: Monomial,
    pub coefficient: i128,
}

/// Terms over a positive denominator, in lowest terms and in descending order. So equal ones are the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    terms: Rc<[Term]>,
    denominator: i128,
}

impl Polynomial {
    fn new(mut terms: Vec<Term>, denominator: i128) -> Option<Self> {
        terms.sort_by_key(|term| Reverse(term.monomial));
        let mut overflows = false;
        terms.dedup_by(|later, kept| {
            let is_like = later.monomial == kept.monomial;
            if is_like {
                let (sum, wrapped) = kept.coefficient.overflowing_add(later.coefficient);
                (kept.coefficient, overflows) = (sum, overflows | wrapped);
            }
            is_like
        });
        terms.retain(|term| term.coefficient != 0);
        let mut numbers = terms.iter().map(|term| term.coefficient).chain([denominator]);
        if overflows || terms.len() > MOST_TERMS || numbers.any(|n| n.unsigned_abs() >= TOO_LARGE) {
            return None;
        }
        let common = terms.iter().fold(denominator.abs(), |common, term| gcd(common, term.coefficient))
            * denominator.signum();
        if common == 1 {
            return Some(Self { terms: terms.into(), denominator });
        }
        terms.iter_mut().for_each(|term| term.coefficient /= common);
        Some(Self { terms: terms.into(), denominator: denominator / common })
    }

    /// An integer.
    pub fn constant(n: i128) -> Option<Self> {
        Self::new(vec![Term { monomial: Monomial::default(), coefficient: n }], 1)
    }

    /// A symbol alone.
    pub fn symbol(x: Symbol) -> Self {
        Self { terms: Rc::new([Term { monomial: Monomial::of(x), coefficient: 1 }]), denominator: 1 }
    }

    /// A constant, plus symbols with these coefficients.
    pub(crate) fn linear(constant: i128, terms: impl Iterator<Item = (i128, Symbol)>) -> Option<Self> {
        let terms = terms.map(|(coefficient, x)| Term { monomial: Monomial::of(x), coefficient });
        Self::new(terms.chain([Term { monomial: Monomial::default(), coefficient: constant }]).collect(), 1)
    }

    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The least positive integer whose product with it has whole coefficients.
    pub fn denominator(&self) -> i128 {
        self.denominator
    }

    /// That product, which has its sign.
    pub fn numerator(&self) -> Self {
        Self { terms: self.terms.clone(), denominator: 1 }
    }

    /// The numerator's terms that have symbols, and its constant.
    pub(crate) fn split(&self) -> (&[Term], i128) {
        match self.terms.split_last() {
            Some((last, others)) if last.monomial.factor(0).is_none() => (others, last.coefficient),
            _ => (&self.terms, 0),
        }
    }

    /// Its value, if it is an integer.
    pub fn as_constant(&self) -> Option<i128> {
        (self.last_symbol().is_none() && self.denominator == 1).then(|| self.split().1)
    }

    /// The symbol that it is, if it is one.
    pub fn as_symbol(&self) -> Option<Symbol> {
        let &[Term { monomial, coefficient: 1 }] = &*self.terms else { return None };
        monomial.factor(0).filter(|_| monomial.factor(1).is_none() && self.denominator == 1)
    }

    /// Its symbols, each as often as it stands as a factor.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.terms.iter().flat_map(|term| term.monomial.factors())
    }

    /// Each of them once, the last first.
    pub fn distinct_symbols(&self) -> Vec<Symbol> {
        let mut all: Vec<_> = self.symbols().collect();
        all.sort_unstable_by(|a, b| b.cmp(a));
        all.dedup();
        all
    }

    /// The one with the highest number.
    pub fn last_symbol(&self) -> Option<Symbol> {
        self.terms.first()?.monomial.factor(0)
    }

    /// The most factors that a term has.
    pub fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.monomial.factors().count()).max().unwrap_or(0)
    }

    /// The highest power of a symbol.
    pub fn degree_in(&self, x: Symbol) -> usize {
        self.terms.iter().map(|term| term.monomial.power_of(x)).max().unwrap_or(0)
    }

    /// How it compares with another, if they differ by a constant.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let ((a, m), (b, n)) = (self.split(), other.split());
        let order = |m: i128, n: i128| match self.denominator == other.denominator {
            true => Some(m.cmp(&n)),
            false => Some(m.checked_mul(other.denominator)?.cmp(&n.checked_mul(self.denominator)?)),
        };
        let same = |(a, b): (&Term, &Term)| {
            a.monomial == b.monomial && order(a.coefficient, b.coefficient) == Some(Ordering::Equal)
        };
        if a.len() == b.len() && a.iter().zip(b).all(same) { order(m, n) } else { None }
    }

    /// Adds its terms, each times a factor, to a list.
    fn scale_into(&self, factor: i128, terms: &mut Vec<Term>) -> Option<()> {
        for &term in &*self.terms {
            terms.push(Term { coefficient: term.coefficient.checked_mul(factor)?, ..term });
        }
        Some(())
    }

    /// It times a fraction.
    pub fn scaled(&self, numerator: i128, denominator: i128) -> Option<Self> {
        let mut terms = Vec::with_capacity(self.terms.len());
        self.scale_into(numerator, &mut terms)?;
        Self::new(terms, self.denominator.checked_mul(denominator).filter(|&product| product != 0)?)
    }

    /// Its negative.
    pub fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&term| Term { coefficient: -term.coefficient, ..term });
        Self { terms: terms.collect(), denominator: self.denominator }
    }

    fn combine(&self, sign: i128, other: &Self) -> Option<Self> {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        self.scale_into(other.denominator, &mut terms)?;
        other.scale_into(sign * self.denominator, &mut terms)?;
        Self::new(terms, self.denominator.checked_mul(other.denominator)?)
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Option<Self> {
        self.combine(1, other)
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Option<Self> {
        self.combine(-1, other)
    }

    /// It plus an integer.
    pub fn offset(&self, n: i128) -> Option<Self> {
        let constant = Term { monomial: Monomial::default(), coefficient: n.checked_mul(self.denominator)? };
        Self::new([&self.terms[..], &[constant]].concat(), self.denominator)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let count = Some(self.terms.len() * other.terms.len()).filter(|&count| count <= 4 * MOST_TERMS)?;
        let mut terms = Vec::with_capacity(count);
        for (a, b) in self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))) {
            let monomial = a.monomial.times(b.monomial)?;
            terms.push(Term { monomial, coefficient: a.coefficient.checked_mul(b.coefficient)? });
        }
        Self::new(terms, self.denominator.checked_mul(other.denominator)?)
    }

    /// The terms that have just this power of a symbol, without it.
    pub fn coefficient(&self, x: Symbol, power: usize) -> Option<Self> {
        let without = |term: &Term| Term { monomial: term.monomial.without(x), ..*term };
        let terms = self.terms.iter().filter(|term| term.monomial.power_of(x) == power);
        Self::new(terms.map(without).collect(), self.denominator)
    }

    /// With a polynomial in the place of a symbol, by Horner's rule.
    pub fn substitute(&self, x: Symbol, by: &Self) -> Option<Self> {
        let degree = self.degree_in(x);
        if degree == 1 {
            return self.substitute_linearly(x, by);
        }
        let step = |higher: Self, power| higher.times(by)?.plus(&self.coefficient(x, power)?);
        (0..degree).rev().try_fold(self.coefficient(x, degree)?, step)
    }

    /// The usual case, in one pass.
    fn substitute_linearly(&self, x: Symbol, by: &Self) -> Option<Self> {
        let mut terms = Vec::with_capacity(self.terms.len() + by.terms.len());
        for term in &*self.terms {
            let rest = term.monomial.without(x);
            if rest == term.monomial {
                terms.push(Term { coefficient: term.coefficient.checked_mul(by.denominator)?, ..*term });
                continue;
            }
            for other in &*by.terms {
                terms.push(Term {
                    monomial: rest.times(other.monomial)?,
                    coefficient: term.coefficient.checked_mul(other.coefficient)?,
                });
            }
        }
        Self::new(terms, self.denominator.checked_mul(by.denominator)?)
    }

    /// With a polynomial in the place of every symbol at once.
    pub fn compose(&self, by: impl Fn(Symbol) -> Option<Self>) -> Option<Self> {
        let sum = self.terms.iter().try_fold(Self::constant(0)?, |sum, term| {
            let mut factors = term.monomial.factors();
            sum.plus(
                &factors.try_fold(Self::constant(term.coefficient)?, |product, x| product.times(&by(x)?))?,
            )
        });
        sum?.scaled(1, self.denominator)
    }

    /// Each of its terms, as a polynomial.
    pub fn summands(&self) -> impl Iterator<Item = Option<Self>> {
        self.terms.iter().map(|&term| Self::new(vec![term], self.denominator))
    }

    /// It rounded down, as a polynomial that is exact or is itself to be rounded down. What divides the denominator
    /// and all terms but the constant is taken out, since ⌊(gP + c) / gd⌋ = ⌊(P + ⌊c/g⌋) / d⌋.
    pub fn floor(&self) -> Option<Self> {
        let (terms, constant) = self.split();
        let common = terms.iter().map(|term| term.coefficient).fold(self.denominator, gcd);
        self.numerator().offset(-constant.rem_euclid(common))?.scaled(1, self.denominator)
    }

    /// The least polynomial with whole coefficients that is negative at just the same integers.
    pub fn primitive(&self) -> Option<Self> {
        match self.split().0.iter().map(|term| term.coefficient).fold(0, gcd) {
            0 | 1 => Some(self.numerator()),
            common => self.numerator().scaled(1, common)?.floor(),
        }
    }
}
