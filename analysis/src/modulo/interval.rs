//! The interval part of a modulo interval.

use std::ops::{Add, Mul, Neg};

/// The upper bound of an interval that has none. Its negative is the lower bound of one that has none.
pub const INFINITY: i128 = i128::MAX;

/// No finite bound is larger. It is the greatest product of two `long`s.
pub const LARGEST: i128 = 1 << 126;

/// The integers from `lo` to `hi`. Arithmetic takes only intervals that have some.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub lo: i128,
    pub hi: i128,
}

impl Interval {
    /// Bounds beyond [`LARGEST`] move outward, so one that saturated is safe.
    pub fn new(lo: i128, hi: i128) -> Self {
        Self {
            lo: if lo < -LARGEST { -INFINITY } else { lo.min(LARGEST) },
            hi: if hi > LARGEST { INFINITY } else { hi.max(-LARGEST) },
        }
    }

    pub fn point(n: i128) -> Self {
        Self::new(n, n)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    pub fn meet(self, other: Self) -> Self {
        Self { lo: self.lo.max(other.lo), hi: self.hi.min(other.hi) }
    }

    /// The images of its finite bounds under two functions that never decrease.
    pub fn map(self, lower: impl Fn(i128) -> i128, upper: impl Fn(i128) -> i128) -> Self {
        Self::new(
            if self.lo == -INFINITY { self.lo } else { lower(self.lo) },
            if self.hi == INFINITY { self.hi } else { upper(self.hi) },
        )
    }

    pub fn pow(self, exponent: u32) -> Self {
        if exponent == 1 {
            return self;
        }
        let [lo, hi] = [self.lo, self.hi].map(|bound| bound.saturating_pow(exponent));
        let turns = exponent > 0 && exponent.is_multiple_of(2) && self.lo < 0 && self.hi > 0;
        Self::new(if turns { 0 } else { lo.min(hi) }, lo.max(hi))
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = |a: i128, b: i128, end| if a == end || b == end { end } else { a.saturating_add(b) };
        Self::new(sum(self.lo, other.lo, -INFINITY), sum(self.hi, other.hi, INFINITY))
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (other.lo, other.hi) {
            (1, 1) => self,
            (-1, -1) => -self,
            _ => {
                let all =
                    [(self.lo, other.lo), (self.lo, other.hi), (self.hi, other.lo), (self.hi, other.hi)]
                        .map(|(a, b)| a.saturating_mul(b));
                Self::new(
                    all.into_iter().fold(INFINITY, i128::min),
                    all.into_iter().fold(-INFINITY, i128::max),
                )
            }
        }
    }
}
