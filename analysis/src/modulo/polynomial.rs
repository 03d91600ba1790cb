//! The values of a polynomial, as in section 4.2 of *Reducing Error*: the interval part by Horner's rule, and the
//! modulus part by shifting each residue to zero.

use super::{Congruence, Interval, ModuloInterval, gcd};
use crate::symbolic::{Polynomial, Symbol, Term};

/// The values that each symbol may have.
type Values<'a> = &'a dyn Fn(Symbol) -> ModuloInterval;

/// The highest degree at which residues are shifted. Past it each term is taken by itself.
const MOST_SHIFTED: usize = 4;
/// The most times that the range of a polynomial's one symbol is halved.
const MOST_HALVINGS: u32 = 128;

/// Horner's rule for terms in their order, without their first `depth` factors, which are the same.
fn horner(mut terms: &[Term], depth: usize, values: Values) -> Interval {
    let mut sum = Interval::point(0);
    while let Some(first) = terms.first() {
        let factor = first.monomial.factor(depth);
        let (group, rest) =
            terms.split_at(terms.partition_point(|term| term.monomial.factor(depth) == factor));
        sum = sum
            + factor.map_or(Interval::point(first.coefficient), |x| {
                // A power that all the terms have is taken at once, for an even one is never negative.
                let last = group[group.len() - 1].monomial;
                let power = (depth..).take_while(|&at| last.factor(at) == factor).count();
                values(x).interval.pow(power as u32) * horner(group, depth + power, values)
            });
        terms = rest;
    }
    sum
}

/// The finest congruence of a polynomial with whole coefficients. With x = r + mk it is one in k, of some degree d,
/// and differences show that whatever divides its changes up to k = d divides them all.
fn shifted(p: &Polynomial, values: Values) -> Option<Congruence> {
    let Some(x) = p.last_symbol().filter(|_| (2..=MOST_SHIFTED).contains(&p.degree())) else {
        let of = |term: &Term| {
            term.monomial
                .factors()
                .fold(Congruence::point(term.coefficient), |product, x| product * values(x).congruence)
        };
        return Some(p.terms().iter().map(of).fold(Congruence::point(0), |sum, term| sum + term));
    };
    let Congruence { modulus, residue } = values(x).congruence;
    let at = |k: usize| {
        p.substitute(x, &Polynomial::constant(modulus.checked_mul(k as i128)?.checked_add(residue)?)?)
    };
    let start = at(0)?;
    let change = |divisor, k| Some(gcd(divisor, shifted(&at(k)?.minus(&start)?, values)?.content()));
    Some(shifted(&start, values)?.modulo((1..=p.degree_in(x)).try_fold(0, change)?))
}

impl Polynomial {
    /// Bounds on its numerator. No symbol's set of values is empty.
    pub(crate) fn interval(&self, values: Values) -> Interval {
        horner(self.terms(), 0, values)
    }

    pub(crate) fn congruence(&self, values: Values) -> Congruence {
        shifted(&self.numerator(), values).unwrap_or(Congruence::ANY)
    }

    /// Those of its values that are integers.
    pub fn values(&self, values: Values) -> ModuloInterval {
        if self.symbols().any(|x| values(x).is_empty()) {
            return ModuloInterval::EMPTY;
        }
        ModuloInterval::of(self.interval(values), self.congruence(values)).exact_quotient(self.denominator())
    }

    /// The same for a polynomial in one symbol, with tighter bounds. The symbol's range is halved until the
    /// polynomial is monotonic in each part, and so is extreme at its ends.
    pub fn extremes(&self, x: Symbol, range: ModuloInterval) -> ModuloInterval {
        let plain = self.values(&|_| range);
        let rise = || {
            let next = Polynomial::symbol(x).offset(range.modulus())?;
            self.substitute(x, &next)?.minus(self)
        };
        let Some(rise) = rise().filter(|_| !range.is_empty()) else { return plain };
        let (mut parts, mut all, mut halvings) = (vec![range], ModuloInterval::EMPTY, 0);
        while let Some(part) = parts.pop() {
            let slope = rise.interval(&|_| part);
            let is_bounded = part.lo() > -super::INFINITY && part.hi() < super::INFINITY;
            if !is_bounded || halvings == MOST_HALVINGS {
                all = all.hull(self.values(&|_| part));
            } else if slope.lo >= 0 || slope.hi <= 0 || part.single().is_some() {
                let ends =
                    [part.lo(), part.hi()].map(|end| self.interval(&|_| ModuloInterval::constant(end)));
                all = all.hull(
                    ModuloInterval::of(ends[0].hull(ends[1]), Congruence::ANY)
                        .exact_quotient(self.denominator()),
                );
            } else {
                let middle = (part.lo() >> 1) + (part.hi() >> 1) + (part.lo() & part.hi() & 1);
                parts.extend([part.at_most(middle), part.at_least(middle + 1)]);
                halvings += 1;
            }
        }
        plain.meet(all)
    }
}
