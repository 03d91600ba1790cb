//! Modulo intervals as words in two's complement. A modulus of 2^k fixes the k lowest bits.

use super::{Congruence, Interval, ModuloInterval};
use crate::graph::{Operator, Type};

/// The bits of `n` up to its highest one that is not a copy of the sign.
fn length(n: i128) -> u32 {
    i128::BITS - (if n < 0 { !n } else { n }).leading_zeros()
}

impl ModuloInterval {
    /// How many of the lowest bits all members share.
    fn fixed_bits(self) -> u32 {
        self.modulus().trailing_zeros()
    }

    /// How many bits of a type are not the same in all members: those between the fixed low ones and the high ones
    /// that its bounds share. If the sign varies, so do all its copies.
    pub fn varying_bits(self, ty: Type) -> u32 {
        let highest = i128::BITS - (self.lo() ^ self.hi()).leading_zeros();
        if self.is_empty() { 0 } else { highest.min(ty.bits).saturating_sub(self.fixed_bits()) }
    }

    /// The bits that a register needs for it. They are the varying ones, with the sign's copies counted once.
    pub fn width(self, ty: Type) -> u32 {
        let signed = 1 + length(self.lo()).max(length(self.hi()));
        self.varying_bits(ty).min(signed.saturating_sub(self.fixed_bits()))
    }

    /// What [`Type::wrap`] adds to every member, if it adds the same to all.
    pub fn wrapping_offset(self, ty: Type) -> Option<i128> {
        let offset = |n: i128| ty.wrap(n).checked_sub(n).filter(|_| n.abs() != super::INFINITY);
        offset(self.lo()).filter(|&low| Some(low) == offset(self.hi()))
    }

    /// [`Type::wrap`] of each member.
    pub fn wrap(self, ty: Type) -> Self {
        match self.wrapping_offset(ty) {
            _ if self.is_empty() => self,
            Some(offset) => self + Self::constant(offset),
            None => Self::of(ty.values().interval, self.congruence.modulo(1 << ty.bits)),
        }
    }

    /// The exact results of an operator on members of a type, before they are wrapped or found to overflow.
    pub fn operate(self, operator: Operator, other: Self, ty: Type) -> Self {
        let other = if operator.is_shift() { other.at_least(0).at_most((ty.bits - 1).into()) } else { other };
        match operator {
            _ if self.is_empty() || other.is_empty() => Self::EMPTY,
            Operator::Add => self + other,
            Operator::Subtract => self - other,
            Operator::Multiply => self * other,
            Operator::Divide => self.quotient(other),
            Operator::Remainder => self.remainder(other),
            Operator::And => self.and(other),
            Operator::Or => self.not().and(other.not()).not(),
            Operator::Xor => self.xor(other),
            Operator::ShiftLeft => self * Self::new(1 << other.lo(), 1 << other.hi(), 1 << other.lo(), 0),
            Operator::ShiftRight => {
                let [near, far] = [other.lo(), other.hi()].map(|count| self.floor_quotient(1 << count));
                if other.single().is_some() {
                    near
                } else {
                    Self::of(near.hull(far).interval, Congruence::ANY)
                }
            }
        }
    }

    fn not(self) -> Self {
        Self::constant(-1) - self
    }

    /// The least range from −2^k to 2^k − 1 that holds both.
    fn word_of(self, other: Self) -> Interval {
        let bits = [self.lo(), self.hi(), other.lo(), other.hi()].map(length).into_iter().fold(0, u32::max);
        Interval::new(-1 << bits, (1 << bits) - 1)
    }

    fn and(self, other: Self) -> Self {
        // A low bit is known if it is known in both, or known to be 0 in one.
        let [a, b] = [self, other].map(|x| (1_i128 << x.fixed_bits().min(64)) - 1);
        let known = (a & b | a & !self.residue() | b & !other.residue()).trailing_ones();
        let low = Congruence::new(1 << known, self.residue() & other.residue());
        // Clearing bits lowers a number, unless the sign is among them.
        let bounds = match (self.lo() >= 0, other.lo() >= 0) {
            (true, true) => Interval::new(0, self.hi().min(other.hi())),
            (true, false) => Interval::new(0, self.hi()),
            (false, true) => Interval::new(0, other.hi()),
            (false, false) => Interval::new(self.word_of(other).lo, self.hi().max(other.hi())),
        };
        let masked = |x: Self, mask: Self| match mask.single() {
            Some(mask @ 1..) if mask & (mask + 1) == 0 => x.wrap(Type { bits: length(mask), signed: false }),
            _ => Self::ALL,
        };
        Self::of(bounds, low).meet(masked(self, other)).meet(masked(other, self))
    }

    fn xor(self, other: Self) -> Self {
        let known = self.fixed_bits().min(other.fixed_bits()).min(64);
        let word =
            Self::of(self.word_of(other), Congruence::new(1 << known, self.residue() ^ other.residue()));
        match (self.single(), other.single()) {
            (Some(a), Some(b)) => Self::constant(a ^ b),
            (Some(-1), _) => other.not(),
            (_, Some(-1)) => self.not(),
            _ if self.lo() >= 0 && other.lo() >= 0 => word.at_least(0),
            _ => word,
        }
    }
}
