//! The modulus part of a modulo interval.

use std::ops::{Add, Mul, Neg};

use num_integer::Integer;

use super::interval::LARGEST;

/// The greatest common divisor, with the usual cases first.
pub fn gcd(a: i128, b: i128) -> i128 {
    match (a.abs(), b.abs()) {
        (1, _) | (_, 1) => 1,
        (0, n) | (n, 0) => n,
        (a, b) if a | b < 1 << 63 => (a as u64).gcd(&(b as u64)).into(),
        (a, b) => a.gcd(&b),
    }
}

/// The integers `residue + k * modulus`. With a modulus of 0 there is one; otherwise the residue is below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Congruence {
    pub modulus: i128,
    pub residue: i128,
}

impl Congruence {
    pub const ANY: Self = Self { modulus: 1, residue: 0 };

    /// Numbers so large that their sums might overflow give [`ANY`](Self::ANY).
    pub fn new(modulus: i128, residue: i128) -> Self {
        let fits = |n: i128| n.unsigned_abs() < LARGEST.unsigned_abs();
        match modulus {
            0 if fits(residue) => Self { modulus, residue },
            2.. | ..=-2 if fits(modulus) => {
                Self { modulus: modulus.abs(), residue: residue.rem_euclid(modulus) }
            }
            _ => Self::ANY,
        }
    }

    pub fn point(n: i128) -> Self {
        Self::new(0, n)
    }

    pub fn contains(self, n: i128) -> bool {
        Self::new(self.modulus, n).residue == self.residue
    }

    /// The greatest number that divides every member.
    pub fn content(self) -> i128 {
        gcd(self.modulus, self.residue)
    }

    /// What it says modulo `n`.
    pub fn modulo(self, n: i128) -> Self {
        Self::new(gcd(self.modulus, n), self.residue)
    }

    pub fn hull(self, other: Self) -> Self {
        self.modulo(gcd(other.modulus, self.residue - other.residue))
    }

    /// By the Chinese remainder theorem; `None` if they have no common member. Where that overflows, the finer one.
    pub fn meet(self, other: Self) -> Option<Self> {
        let (divisor, gap) = (gcd(self.modulus, other.modulus), other.residue - self.residue);
        if !Self::new(divisor, 0).contains(gap) {
            return None;
        } else if divisor == other.modulus {
            return Some(self);
        } else if divisor == self.modulus {
            return Some(other);
        }
        let (m, n) = (self.modulus / divisor, other.modulus / divisor);
        let common = || {
            let steps = m.extended_gcd(&n).x.checked_mul(gap / divisor % n)? % n;
            let modulus = self.modulus.checked_mul(n).filter(|&modulus| modulus < LARGEST)?;
            Some(Self::new(modulus, self.residue + self.modulus * steps))
        };
        common().or(Some(if m > n { self } else { other }))
    }

    /// The product of Definition 2, whose modulus is gcd(m, n).
    pub fn plain_product(self, other: Self) -> Self {
        let (a, b) = (self.modulo(other.modulus), other.modulo(self.modulus));
        a.residue.checked_mul(b.residue).map_or(Self::ANY, |residue| Self::new(a.modulus, residue))
    }
}

impl Add for Congruence {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(gcd(self.modulus, other.modulus), self.residue + other.residue)
    }
}

impl Neg for Congruence {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(self.modulus, -self.residue)
    }
}

/// Definition 6: (mu + r)(nv + s) = mn uv + ms u + nr v + rs, so the modulus is gcd(mn, ms, nr).
impl Mul for Congruence {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = |a: i128, b| a.checked_mul(b).filter(|n| n.unsigned_abs() < LARGEST.unsigned_abs());
        let reduced = || {
            let modulus = gcd(product(self.modulus, other.content())?, product(other.modulus, self.residue)?);
            Some(Self::new(modulus, product(self.residue, other.residue)?))
        };
        reduced().unwrap_or_else(|| self.plain_product(other))
    }
}
