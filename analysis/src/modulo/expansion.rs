//! Operations whose result is a union of modulo intervals. Each gives `None` if that would have more than `most`.

use super::{Congruence, ModuloInterval, gcd};

impl ModuloInterval {
    /// The same set, as those of its residue classes modulo `factor` times its modulus that have members.
    pub fn expand(self, factor: i128, most: i128) -> Option<Vec<Self>> {
        if let Some(members) = self.members(factor.min(most)) {
            return Some(members.map(Self::constant).collect());
        }
        let modulus = self.modulus().checked_mul(factor).filter(|_| factor <= most)?;
        let first = if self.lo() == -super::INFINITY { self.residue() } else { self.lo() % modulus };
        let class = |k| Some(Congruence::new(modulus, first.checked_add(k * self.modulus())?));
        (0..factor).map(|k| Some(Self::of(self.interval, class(k)?))).collect()
    }

    /// The same set, in pieces that are single integers or have moduli that `n` divides.
    fn expand_for(self, n: i128, most: i128) -> Option<Vec<Self>> {
        self.expand(if n == 0 { 1 } else { n / gcd(self.modulus(), n) }, most)
    }

    /// Definition 5, the sum that reduces error. This operand is expanded to the least common multiple of the
    /// moduli. By Theorem 1 the sum is exact if the other is at least that wide.
    pub fn sums(self, other: Self, most: i128) -> Option<Vec<Self>> {
        Some(self.expand_for(other.modulus(), most)?.into_iter().map(|piece| piece + other).collect())
    }

    /// Definition 4: each member over a positive integer, rounded down. It is exact.
    pub fn floor_quotients(self, divisor: i128, most: i128) -> Option<Vec<Self>> {
        let down = |n: i128| n.div_euclid(divisor);
        let quotient = |piece: Self| {
            let modulus = if piece.modulus() % divisor == 0 { piece.modulus() / divisor } else { 1 };
            Self::of(piece.interval.map(down, down), Congruence::new(modulus, down(piece.residue())))
        };
        Some(self.expand_for(divisor, most)?.into_iter().map(quotient).collect())
    }

    /// The members that are not the other's: those on either side of the common part, and the other classes within it.
    pub fn difference(self, other: Self, most: i128) -> Option<Vec<Self>> {
        let common = self.meet(other);
        let mut pieces = vec![self];
        if !common.is_empty() {
            pieces = self.at_least(common.lo()).at_most(common.hi()).expand_for(common.modulus(), most)?;
            pieces.retain(|piece| !piece.is_subset(other));
            pieces.extend((self.lo() < common.lo()).then(|| self.at_most(common.lo() - 1)));
            pieces.extend((self.hi() > common.hi()).then(|| self.at_least(common.hi() + 1)));
        }
        pieces.retain(|piece| !piece.is_empty());
        Some(pieces)
    }

    /// The least modulo interval that holds its members but `n`.
    pub fn without(self, n: i128) -> Self {
        self.difference(Self::constant(n), 1).map_or(self, Self::from_iter)
    }
}
