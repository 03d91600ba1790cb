//! Sums, products, powers and C's division, each as one modulo interval.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Congruence, INFINITY, Interval, ModuloInterval};

/// The most pieces that a quotient is worked out in.
const MOST_PIECES: i128 = 16;

impl ModuloInterval {
    fn combine(
        self,
        other: Self,
        intervals: impl Fn(Interval, Interval) -> Interval,
        congruences: impl Fn(Congruence, Congruence) -> Congruence,
    ) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self::of(intervals(self.interval, other.interval), congruences(self.congruence, other.congruence))
    }

    /// The product of Definition 2. The operator `*` is that of Definition 6, which is never larger.
    pub fn plain_product(self, other: Self) -> Self {
        self.combine(other, Interval::mul, Congruence::plain_product)
    }

    /// Each member to a power. By the binomial theorem (r + mk)^e − r^e is a polynomial in k, so its values at
    /// k = 1 to e have the divisors of all. Where they overflow, repeated products serve.
    pub fn pow(self, exponent: u32) -> Self {
        let power = |x: Congruence| {
            let at = |k: u32| x.modulus.checked_mul(k.into())?.checked_add(x.residue)?.checked_pow(exponent);
            (1..=exponent)
                .try_fold(Congruence::point(at(0)?), |all, k| Some(all.hull(Congruence::point(at(k)?))))
        };
        let repeated = |x| (0..exponent).fold(Congruence::point(1), |product, _| product * x);
        self.combine(self, |x, _| x.pow(exponent), |x, _| power(x).unwrap_or_else(|| repeated(x)))
    }

    /// Each member over a positive integer, rounded down.
    pub fn floor_quotient(self, divisor: i128) -> Self {
        let down = |n: i128| n.div_euclid(divisor);
        match self.floor_quotients(divisor, MOST_PIECES) {
            Some(pieces) => pieces.into_iter().collect(),
            None => Self::of(self.interval.map(down, down), Congruence::ANY),
        }
    }

    /// What `f` makes of the magnitudes of the negative members, negated, with what it makes of the others.
    fn oddly(self, f: impl Fn(Self) -> Self) -> Self {
        let of = |part: Self| if part.is_empty() { part } else { f(part) };
        of(self.at_least(0)).hull(-of(-self.at_most(-1)))
    }

    /// C's `/`, which rounds towards zero. A divisor of zero gives nothing.
    pub fn quotient(self, divisor: Self) -> Self {
        let of_magnitudes = |a: Self, b: Self| match b.single() {
            _ if b.is_empty() => b,
            Some(b) => a.floor_quotient(b),
            None => {
                Self::between(a.lo() / b.hi(), if a.hi() == INFINITY { INFINITY } else { a.hi() / b.lo() })
            }
        };
        self.oddly(|a| divisor.oddly(|b| of_magnitudes(a, b.at_least(1))))
    }

    /// C's `%`, which has the dividend's sign. It is a − qb, and so agrees with a modulo what divides every b.
    pub fn remainder(self, divisor: Self) -> Self {
        let b = divisor.at_least(1).hull(-divisor.at_most(-1));
        self.oddly(|a| {
            let below = Self::of(Interval::new(0, b.hi() - 1), a.congruence.modulo(b.congruence.content()));
            let multiples = a.quotient(b);
            below.at_most(a.hi()).meet(if multiples.single().is_some() {
                a - multiples * b
            } else {
                Self::ALL
            })
        })
    }

    /// The members that a positive integer divides, each over it.
    pub(crate) fn exact_quotient(self, divisor: i128) -> Self {
        match divisor {
            1 => self,
            _ => self.meet(Self::new(-INFINITY, INFINITY, divisor, 0)).floor_quotient(divisor),
        }
    }
}

/// Definitions 2 and 3. It is exact if the moduli are the same, or one operand is a constant.
impl Add for ModuloInterval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, Interval::add, Congruence::add)
    }
}

impl Neg for ModuloInterval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { interval: -self.interval, congruence: -self.congruence }
    }
}

impl Sub for ModuloInterval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// Definition 6, the product that reduces error.
impl Mul for ModuloInterval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.combine(other, Interval::mul, Congruence::mul)
    }
}
