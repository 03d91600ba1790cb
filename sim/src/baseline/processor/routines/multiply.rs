//! Multiplication. It uses each unit once, so one can issue in every cycle.
//!
//! | Cycle | `mul` |
//! | --- | --- |
//! | 0 | read |
//! | 1 | the multiplier reduces the partial products; the exponents are added |
//! | 2 | the multiplier's own adder gives all 106 bits |
//! | 3 | shifter 0 [normalises](super::round) |
//! | 4 | the adder rounds |
//! | 5 | write |
//!
//! The product is exact however many zeros lead it, so subnormal factors take no longer.

use super::Action::{FinishProduct, Normalise, Round, StartProduct, Write};
use super::round::Unrounded;
use super::{Flight, INVALID, Table, quietly};
use crate::baseline::binary64::Binary64;
use crate::baseline::processor::units::Multiplier;
use crate::probe::Probe;
use crate::units::exponent_adder;

pub(super) const MULTIPLY: Table =
    &[&[], &[StartProduct], &[FinishProduct], &[Normalise], &[Round], &[Write]];

impl Flight {
    pub(super) fn start_product(&mut self, multiplier: &mut Multiplier, probe: &mut impl Probe) {
        let [a, b] = self.operands;
        let negative = a.is_negative() != b.is_negative();
        if a.is_finite() && b.is_finite() {
            multiplier.start(a.significand(), b.significand(), probe);
            self.unrounded = Unrounded::new(negative, exponent_adder::add(a.exponent(), b.exponent(), probe));
        } else if a.is_nan() || b.is_nan() {
            self.special = Some(quietly(Binary64::NAN));
        } else if a.is_zero() || b.is_zero() {
            self.special = Some(INVALID);
        } else {
            self.special = Some(quietly(Binary64::INFINITY.signed(negative)));
        }
    }

    pub(super) fn finish_product(&mut self, multiplier: &mut Multiplier, probe: &mut impl Probe) {
        self.unrounded.bits = multiplier.finish(probe);
    }
}
