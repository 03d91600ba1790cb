//! The two ways of section 2.2 to replace a symbol with its range. Each gives lower bounds on a polynomial.

use super::{Comparer, Polynomial, Range, Side, Symbol};

/// A constant bound of this size is most likely a type's, and is left to the arithmetic of intervals.
const LARGE: i128 = (1 << 31) - (1 << 10);

impl Comparer<'_> {
    /// The range, with the symbol's least and greatest values.
    pub(super) fn with_constants(&self, x: Symbol, range: &Range) -> Range {
        let values = self.dictionary.values(x);
        let [lo, hi] =
            [values.lo(), values.hi()].map(|n| Polynomial::constant(n).filter(|_| n.abs() < LARGE));
        range.clone().meet(&Range::new(lo, hi))
    }

    /// The monotonicity method: f(b) for each bound b on x such that f falls from x to b.
    ///
    /// The paper tests the sign of f(x + 1) − f(x) over the range of x. That says nothing of the way to a bound
    /// which is not the tightest, or not an integer. So we test the q of f(x) − f(b) = (x − b) q.
    pub fn by_monotonicity(&self, f: &Polynomial, x: Symbol, range: &Range) -> Vec<Polynomial> {
        let mut bounds = Vec::new();
        for side in Side::BOTH {
            let mut last: Option<(Polynomial, bool)> = None;
            for bound in &range[side] {
                let Some(slope) = f.divided_difference(x, bound) else { continue };
                let known = last.take().filter(|(other, _)| *other == slope);
                let falls = known.map_or_else(|| self.has_sign(&slope, side), |(_, falls)| falls);
                bounds.extend(falls.then(|| f.substitute(x, bound)).flatten());
                last = Some((slope, falls));
            }
        }
        bounds
    }

    /// The range substitution method, rules 3 to 6: each term takes the bound that makes it least. So the terms
    /// may take different ones, and the result is looser.
    pub fn by_substitution(&self, f: &Polynomial, x: Symbol, range: &Range) -> Option<Polynomial> {
        f.summands().try_fold(Polynomial::constant(0)?, |sum, term| {
            let term = term?;
            let power = term.degree_in(x);
            if power == 0 {
                return sum.plus(&term);
            }
            // Where x may have either sign, an even power is least at zero.
            let turns = || {
                power % 2 == 0 && term.coefficient(x, power).is_some_and(|it| self.has_sign(&it, Side::Lower))
            };
            match self.by_monotonicity(&term, x, range).first() {
                Some(bound) => sum.plus(bound),
                None => turns().then_some(sum),
            }
        })
    }

    /// By the first method that works. A symbol that equals a linear polynomial needs neither.
    pub(super) fn replace(&self, f: &Polynomial, x: Symbol, range: &Range) -> Vec<Polynomial> {
        let exact = range.exact();
        let mut bounds: Vec<_> = exact.and_then(|p| f.substitute(x, p)).into_iter().collect();
        if exact.is_none_or(|p| p.degree() > 1) {
            bounds.extend(self.by_monotonicity(f, x, range));
        }
        if bounds.is_empty() && f.symbols().filter(|&y| y == x).count() > 1 {
            bounds.extend(self.by_substitution(f, x, range));
        }
        bounds
    }
}
