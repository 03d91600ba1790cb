//! Addition and comparison. A subtraction is an addition whose second operand had its sign inverted.
//!
//! | Cycle | `add` | `lt` and the like |
//! | --- | --- | --- |
//! | 0 | read | read |
//! | 1 | the exponents are subtracted; shifter 1 aligns | the adder subtracts the magnitudes |
//! | 2 | the adder adds or subtracts | |
//! | 3 | shifter 0 [normalises](super::round) | |
//! | 4 | the adder rounds | |
//! | 5 | write | |
//!
//! The one adder serves each addition twice, so at best two of them issue in four cycles. A comparison
//! with the wired zero leaves it free.

use std::cmp::Ordering;

use vpiac_isa::format::Rounding;

use super::Action::{Add, Align, Compare, Normalise, Round, TestSign, Write};
use super::round::Unrounded;
use super::{Flight, INVALID, Table, quietly};
use crate::baseline::binary64::Binary64;
use crate::baseline::processor::units::{self, POINT};
use crate::probe::{Probe, Unit};
use crate::units::exponent_adder;

pub(super) const ADD: Table = &[&[], &[Align], &[Add], &[Normalise], &[Round], &[Write]];
pub(super) const COMPARE: Table = &[&[], &[Compare]];
pub(super) const TEST_SIGN: Table = &[&[], &[TestSign]];

impl Flight {
    pub(super) fn align(&mut self, probe: &mut impl Probe) {
        let [a, b] = self.operands;
        self.special = match (a.is_finite(), b.is_finite()) {
            (true, true) => None,
            _ if a.is_nan() || b.is_nan() => Some(quietly(Binary64::NAN)),
            _ if a == -b => Some(INVALID),
            (false, _) => Some(quietly(a)),
            (_, false) => Some(quietly(b)),
        };
        if self.special.is_some() {
            return;
        }
        let gap = exponent_adder::add(a.exponent(), -b.exponent(), probe);
        let [upper, lower] = if gap < 0 { [b, a] } else { [a, b] };
        let widened = |x: Binary64| u128::from(x.significand()) << (POINT - Binary64::FRACTION_BITS);
        self.addends =
            [widened(upper), units::shift(Unit::Shifter1, widened(lower), -gap.abs(), probe).sticky()];
        self.unrounded = Unrounded::new(upper.is_negative(), upper.exponent());
    }

    pub(super) fn add(&mut self, probe: &mut impl Probe) {
        let ([a, b], [upper, lower]) = (self.operands, self.addends);
        if a.is_negative() == b.is_negative() {
            self.unrounded.bits = units::add(upper, lower, false, probe).bits;
            return;
        }
        let difference = units::subtract(upper, lower, probe);
        self.unrounded.bits = difference.bits;
        if difference.bits == 0 {
            self.unrounded.negative = self.rounding == Rounding::Down;
        } else if !difference.carry {
            // The exponents were equal, so the difference is exact.
            self.unrounded.negative ^= true;
            self.unrounded.complemented = true;
        }
    }

    /// Without their signs, doubles are in the order of their bits.
    pub(super) fn compare(&mut self, probe: &mut impl Probe) {
        let [a, b] = self.operands;
        let difference = units::subtract(a.abs().0.into(), b.abs().0.into(), probe);
        self.decide(match difference.carry {
            false => Ordering::Less,
            true if difference.bits == 0 => Ordering::Equal,
            true => Ordering::Greater,
        });
    }

    /// One operand is zero, so the classes give the order of the magnitudes.
    pub(super) fn test_sign(&mut self) {
        let [a, b] = self.operands;
        self.decide(b.is_zero().cmp(&a.is_zero()));
    }

    fn decide(&mut self, magnitudes: Ordering) {
        let [a, b] = self.operands;
        let order = match (a.is_negative(), b.is_negative()) {
            _ if a.is_nan() || b.is_nan() => None,
            _ if a.is_zero() && b.is_zero() => Some(Ordering::Equal),
            (false, false) => Some(magnitudes),
            (false, true) => Some(Ordering::Greater),
            (true, false) => Some(Ordering::Less),
            (true, true) => Some(magnitudes.reverse()),
        };
        self.result = Some((self.relation)(order).into());
    }
}
