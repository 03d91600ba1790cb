//! A range with symbolic bounds, and the operations of the paper's Table 3 that need no comparison.

use std::ops::{Index, IndexMut};

use super::{Polynomial, Symbol};
use crate::modulo::{INFINITY, ModuloInterval};

/// One end of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The lower, and then the upper.
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The other.
    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// `p` for the lower side, and its negative for the upper. An upper bound on p is minus a lower bound on −p, so
    /// this lets one routine serve both sides.
    pub fn orient(self, p: &Polynomial) -> Polynomial {
        if self == Self::Lower { p.clone() } else { p.negated() }
    }

    /// How far `p` is inside a bound on this side.
    pub fn slack(self, p: &Polynomial, bound: &Polynomial) -> Option<Polynomial> {
        if self == Self::Lower { p.minus(bound) } else { bound.minus(p) }
    }
}

/// \[max(a, b, ...) : min(c, d, ...)\], where an empty list is infinite. As in the paper, there is no `min` below and
/// no `max` above, so each bound holds by itself. Indexing by a side gives its list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Range([Vec<Polynomial>; 2]);

impl Range {
    /// From its lower and its upper bounds.
    pub fn new(
        lower: impl IntoIterator<Item = Polynomial>,
        upper: impl IntoIterator<Item = Polynomial>,
    ) -> Self {
        Self::default().with(lower, upper)
    }

    fn with(
        mut self,
        lower: impl IntoIterator<Item = Polynomial>,
        upper: impl IntoIterator<Item = Polynomial>,
    ) -> Self {
        let lower = lower.into_iter().map(|bound| (Side::Lower, bound));
        for (side, bound) in lower.chain(upper.into_iter().map(|bound| (Side::Upper, bound))) {
            self.add(side, bound);
        }
        self
    }

    /// With the bounds that a function gives for each side.
    pub fn from_sides(bounds: impl FnMut(Side) -> Vec<Polynomial>) -> Self {
        let [lower, upper] = Side::BOTH.map(bounds);
        Self::default().with(lower, upper)
    }

    /// \[p : p\].
    pub fn exactly(p: &Polynomial) -> Self {
        Self([vec![p.clone()], vec![p.clone()]])
    }

    /// A bound that stands on both sides.
    pub fn exact(&self) -> Option<&Polynomial> {
        self.0[0].iter().find(|bound| self.0[1].contains(bound))
    }

    /// The bounds of both sides.
    pub fn bounds(&self) -> impl Iterator<Item = &Polynomial> {
        self.0.iter().flatten()
    }

    /// Adds a bound, and says whether it is new. Of two that differ by a constant, the tighter stays.
    pub fn add(&mut self, side: Side, bound: Polynomial) -> bool {
        let like = self[side].iter_mut().find_map(|old| Some((bound.compare(old)?, old)));
        match like {
            Some((order, _)) if order.is_eq() || order.is_lt() == (side == Side::Lower) => return false,
            Some((_, old)) => *old = bound,
            None => {
                // Most sides have one bound, and there is a range for each value of a program.
                self[side].reserve_exact(1);
                self[side].push(bound);
            }
        }
        true
    }

    /// The intersection, rule 15.
    pub fn meet(self, other: &Self) -> Self {
        self.with(other.0[0].iter().cloned(), other.0[1].iter().cloned())
    }

    /// The widening, rule 16: a bound stays if it still `holds`, and otherwise becomes infinite. True if one went.
    pub fn widen(&mut self, mut holds: impl FnMut(Side, &Polynomial) -> bool) -> bool {
        let before = self.bounds().count();
        Side::BOTH.into_iter().for_each(|side| self[side].retain(|bound| holds(side, bound)));
        self.bounds().count() < before
    }

    /// The narrowing, rule 17: a side with fewer than `most` bounds takes those of `next`. True if it took one.
    pub fn narrow(&mut self, next: &Self, most: usize) -> bool {
        let before = self.clone();
        *self = before.clone().meet(next).truncated(most);
        *self != before
    }

    /// With only the first `most` bounds on each side.
    pub fn truncated(mut self, most: usize) -> Self {
        self.0.iter_mut().for_each(|bounds| bounds.truncate(most));
        self
    }

    /// Without its constant bounds.
    pub fn symbolic(mut self) -> Self {
        self.widen(|_, bound| bound.last_symbol().is_some());
        self
    }

    /// With those bounds that `f` has an image of.
    pub fn map(&self, f: impl Fn(&Polynomial) -> Option<Polynomial>) -> Self {
        Self::from_sides(|side| self[side].iter().filter_map(&f).collect())
    }

    /// The integers that can lie in it, if its symbols have these values.
    pub fn values(&self, values: &dyn Fn(Symbol) -> ModuloInterval) -> ModuloInterval {
        let least = |side: Side| {
            self[side].iter().map(|bound| side.orient(bound).least(values)).fold(-INFINITY, i128::max)
        };
        let between = ModuloInterval::between(least(Side::Lower), -least(Side::Upper));
        self.exact().map_or(between, |p| between.meet(p.values(values)))
    }
}

impl Polynomial {
    /// That it is not negative, as a bound on a power of x. It must have only that power, with a constant coefficient.
    pub(crate) fn solve(&self, x: Symbol) -> Option<(usize, Side, Self)> {
        let power = self.degree_in(x);
        (power > 0 && self.symbols().filter(|&y| y == x).count() == power).then_some(())?;
        let coefficient = self.coefficient(x, power)?.as_constant()?;
        let side = if coefficient > 0 { Side::Lower } else { Side::Upper };
        Some((power, side, self.coefficient(x, 0)?.scaled(-1, coefficient)?))
    }

    /// No integer below this is at least the polynomial.
    pub(crate) fn least(&self, values: &dyn Fn(Symbol) -> ModuloInterval) -> i128 {
        match (self.interval(values).lo, self.denominator()) {
            (lo, denominator) if denominator == 1 || lo == -INFINITY => lo,
            (lo, denominator) => -(-lo).div_euclid(denominator),
        }
    }
}

impl Index<Side> for Range {
    type Output = Vec<Polynomial>;

    fn index(&self, side: Side) -> &Vec<Polynomial> {
        &self.0[side as usize]
    }
}

impl IndexMut<Side> for Range {
    fn index_mut(&mut self, side: Side) -> &mut Vec<Polynomial> {
        &mut self.0[side as usize]
    }
}
