//! Modulo intervals, from Soyama, Nakanishi, Kako and Fukuda, *Reducing Error on Modulo Interval Arithmetic* and
//! *An Algorithm of Modulo Interval Arithmetic and Its Applications*. The numbers of definitions are theirs.
//!
//! Every operation gives a set that holds all its exact results.
//!
//! ```
//! use vpiac_analysis::modulo::ModuloInterval;
//!
//! let (i, n) = (ModuloInterval::new(4, 1000, 4, 0), ModuloInterval::constant);
//! let gap = n(3) * i - (n(2) * i - n(1));
//! assert_eq!(gap.to_string(), "[-1987, 2993] 4(1)");
//! assert!(!gap.contains(0));
//! ```

mod arithmetic;
mod bits;
mod congruence;
mod expansion;
mod interval;
mod polynomial;

use std::fmt;

pub(crate) use congruence::{Congruence, gcd};
pub use interval::INFINITY;
pub(crate) use interval::Interval;

use crate::graph::Relation;

/// The integers from a to b that are r modulo m, in normal form: a finite bound is a member, and 0 ≤ r < m. But a
/// single integer has modulus 0, and is its own residue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuloInterval {
    interval: Interval,
    congruence: Congruence,
}

impl ModuloInterval {
    /// No integer.
    pub const EMPTY: Self =
        Self { interval: Interval { lo: INFINITY, hi: -INFINITY }, congruence: Congruence::ANY };
    /// Every integer.
    pub const ALL: Self =
        Self { interval: Interval { lo: -INFINITY, hi: INFINITY }, congruence: Congruence::ANY };

    /// The papers' \[a, b\] m(r). A bound may be ±[`INFINITY`], and becomes so beyond 2^126.
    pub fn new(lo: i128, hi: i128, modulus: i128, residue: i128) -> Self {
        Self::of(Interval::new(lo, hi), Congruence::new(modulus, residue))
    }

    /// With modulus 1.
    pub fn between(lo: i128, hi: i128) -> Self {
        Self::new(lo, hi, 1, 0)
    }

    /// One integer.
    pub fn constant(n: i128) -> Self {
        Self::between(n, n)
    }

    pub(crate) fn of(interval: Interval, congruence @ Congruence { modulus, residue }: Congruence) -> Self {
        let interval = match modulus {
            _ if interval.lo > interval.hi => interval,
            0 => interval.meet(Interval::point(residue)),
            1 => interval,
            _ => interval.map(
                |lo| lo + (residue - lo).rem_euclid(modulus),
                |hi| hi - (hi - residue).rem_euclid(modulus),
            ),
        };
        match interval.lo.cmp(&interval.hi) {
            std::cmp::Ordering::Less => Self { interval, congruence },
            std::cmp::Ordering::Equal => Self { interval, congruence: Congruence::point(interval.lo) },
            std::cmp::Ordering::Greater => Self::EMPTY,
        }
    }

    /// Its least member.
    pub fn lo(self) -> i128 {
        self.interval.lo
    }

    /// Its greatest member.
    pub fn hi(self) -> i128 {
        self.interval.hi
    }

    /// The gap from each member to the next.
    pub fn modulus(self) -> i128 {
        self.congruence.modulus
    }

    /// What every member is, modulo that.
    pub fn residue(self) -> i128 {
        self.congruence.residue
    }

    pub(crate) fn interval(self) -> Interval {
        self.interval
    }

    pub(crate) fn congruence(self) -> Congruence {
        self.congruence
    }

    /// Whether it has no member.
    pub fn is_empty(self) -> bool {
        self.lo() > self.hi()
    }

    /// Its member, if it has just one.
    pub fn single(self) -> Option<i128> {
        (self.lo() == self.hi()).then_some(self.lo())
    }

    /// Its members, if it has at most `most`.
    pub fn members(self, most: i128) -> Option<impl Iterator<Item = i128>> {
        let step = self.modulus().max(1);
        let last = match self {
            _ if self.is_empty() => -1,
            _ if self.lo() == -INFINITY || self.hi() == INFINITY => return None,
            _ => self.hi().checked_sub(self.lo())? / step,
        };
        (last < most).then(|| (0..=last).map(move |k| self.lo() + k * step))
    }

    /// Whether `n` is a member.
    pub fn contains(self, n: i128) -> bool {
        (self.lo()..=self.hi()).contains(&n) && self.congruence.contains(n)
    }

    /// Whether all its members are the other's.
    pub fn is_subset(self, other: Self) -> bool {
        self.hull(other) == other
    }

    /// The least modulo interval that holds the union.
    pub fn hull(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::of(self.interval.hull(other.interval), self.congruence.hull(other.congruence)),
        }
    }

    /// The intersection.
    pub fn meet(self, other: Self) -> Self {
        let common = self.congruence.meet(other.congruence);
        common.map_or(Self::EMPTY, |common| Self::of(self.interval.meet(other.interval), common))
    }

    /// Its members from `lo` on.
    pub fn at_least(self, lo: i128) -> Self {
        Self::of(self.interval.meet(Interval::new(lo, INFINITY)), self.congruence)
    }

    /// Its members up to `hi`.
    pub fn at_most(self, hi: i128) -> Self {
        Self::of(self.interval.meet(Interval::new(-INFINITY, hi)), self.congruence)
    }

    /// The least modulo interval that holds those of its members which stand in a relation to zero.
    pub fn satisfying(self, relation: Relation) -> Self {
        match relation {
            Relation::Equal => self.meet(Self::constant(0)),
            Relation::NotEqual => self.without(0),
            Relation::Less => self.at_most(-1),
            Relation::AtMost => self.at_most(0),
            Relation::Greater => self.at_least(1),
            Relation::AtLeast => self.at_least(0),
        }
    }

    /// The hull, in which a bound that has moved goes on to the next of the sorted `thresholds`, or to infinity.
    /// A modulus can only become a divisor of itself, so a chain of widenings ends.
    pub fn widen(self, next: Self, thresholds: &[i128]) -> Self {
        let hull = self.hull(next);
        if self.is_empty() {
            return hull;
        }
        let below = thresholds[..thresholds.partition_point(|&it| it <= hull.lo())].last();
        let above = thresholds.get(thresholds.partition_point(|&it| it < hull.hi()));
        let lo = if hull.lo() < self.lo() { *below.unwrap_or(&-INFINITY) } else { self.lo() };
        let hi = if hull.hi() > self.hi() { *above.unwrap_or(&INFINITY) } else { self.hi() };
        Self::of(Interval::new(lo, hi), hull.congruence)
    }
}

/// The hull of them all.
impl FromIterator<Self> for ModuloInterval {
    fn from_iter<I: IntoIterator<Item = Self>>(pieces: I) -> Self {
        pieces.into_iter().fold(Self::EMPTY, Self::hull)
    }
}

impl fmt::Display for ModuloInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = |n: i128| {
            if n.abs() == INFINITY { format!("{}inf", &"-"[..usize::from(n < 0)]) } else { n.to_string() }
        };
        match self.is_empty() {
            true => f.write_str("[]"),
            false => write!(
                f,
                "[{}, {}] {}({})",
                bound(self.lo()),
                bound(self.hi()),
                self.modulus(),
                self.residue()
            ),
        }
    }
}
