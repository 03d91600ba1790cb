//! Differences and sums of polynomials.

use super::{Polynomial, Symbol};

/// By power j: the coefficients of n, n², ... in 0^j + ... + (n − 1)^j, and their denominator.
const POWER_SUMS: [(&[i128], i128); 4] = [(&[1], 1), (&[-1, 1], 2), (&[1, -3, 2], 6), (&[0, 1, -2, 1], 4)];

impl Polynomial {
    /// The q for which f(x) − f(b) = (x − b) q, by synthetic division. At b = x + 1 it is the forward difference.
    pub fn divided_difference(&self, x: Symbol, b: &Self) -> Option<Self> {
        let degree = self.degree_in(x);
        let mut coefficient = if degree == 0 { Self::constant(0)? } else { self.coefficient(x, degree)? };
        let mut quotient = coefficient.clone();
        for power in (1..degree).rev() {
            coefficient = coefficient.times(b)?.plus(&self.coefficient(x, power)?)?;
            quotient = quotient.times(&Self::symbol(x))?.plus(&coefficient)?;
        }
        Some(quotient)
    }

    /// f(0) + ... + f(x − 1), if f is at most cubic in x.
    pub fn sum_below(&self, x: Symbol) -> Option<Self> {
        (0..=self.degree_in(x)).try_fold(Self::constant(0)?, |sum, power| {
            let &(coefficients, denominator) = POWER_SUMS.get(power)?;
            let step = |higher: Self, &coefficient| higher.offset(coefficient)?.times(&Self::symbol(x));
            let powers = coefficients.iter().rev().try_fold(Self::constant(0)?, step)?;
            sum.plus(&powers.times(&self.coefficient(x, power)?)?.scaled(1, denominator)?)
        })
    }
}
