//! The two cycles that end every rounded operation.
//!
//! | Cycle | Unit | Work |
//! | --- | --- | --- |
//! | 0 | shifter 0 | moves the leading one to the top, or as near as the least exponent allows |
//! | 1 | adder | (exponent ‖ fraction) + (the shift's correction ‖ 0) + the rounding increment |
//!
//! Because the exponent stands above the fraction in that sum, a carry out of the fraction reaches it with no
//! second shift: the largest subnormal rounds up to the least normal number, and the largest number to ∞.

use vpiac_isa::format::Flags;

use super::Flight;
use crate::baseline::binary64::Binary64;
use crate::baseline::processor::units::{self, ONES, WIDTH};
use crate::probe::{Probe, Unit};

/// Bits below the last place of a normalised result.
const CUT: u32 = WIDTH - 1 - Binary64::FRACTION_BITS;

/// ±`bits` × 2^(`exponent` − [`POINT`](units::POINT)).
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Unrounded {
    pub negative: bool,
    pub exponent: i32,
    pub bits: u128,
    /// `bits` is the two's complement of a magnitude that needs no rounding. Inverting it is wiring, and the
    /// rounding increment is free to add the one.
    pub complemented: bool,
    /// How far left normalising has moved `bits`.
    shift: i32,
}

impl Unrounded {
    pub fn new(negative: bool, exponent: i32) -> Self {
        Self { negative, exponent, ..Self::default() }
    }

    fn inverted_if_complemented(&self) -> u128 {
        if self.complemented { self.bits ^ ONES } else { self.bits }
    }
}

impl Flight {
    /// The top bit is one place above the point, so a shift by s leaves the biased exponent e + 1 − s. That
    /// must be at least 1, which limits s to e. A marker in the zero detector's input sets such a limit.
    pub(super) fn normalise(&mut self, probe: &mut impl Probe) {
        let x = &mut self.unrounded;
        x.shift = units::leading_zeros(x.inverted_if_complemented(), probe).min(x.exponent + Binary64::BIAS);
        x.bits = units::shift(Unit::Shifter0, x.bits, x.shift, probe).sticky();
    }

    pub(super) fn round(&mut self, probe: &mut impl Probe) -> Flags {
        let x = self.unrounded;
        let bits = x.inverted_if_complemented();
        let (normal, fraction) = (bits >> (WIDTH - 1) == 1, (bits >> CUT) % (1 << Binary64::FRACTION_BITS));
        let (round, sticky) = (bits >> (CUT - 1) & 1 == 1, bits.trailing_zeros() < CUT - 1);
        let increment =
            x.complemented || self.rounding.increments(x.negative, fraction & 1 == 1, round, sticky);

        let field =
            |exponent: i32| if normal { (exponent as u128) << Binary64::FRACTION_BITS & ONES } else { 0 };
        let packed = field(x.exponent + Binary64::BIAS) | fraction;
        let sum = units::add(packed, field(1 - x.shift), increment, probe).bits;

        let (magnitude, flags) = if sum >= Binary64::INFINITY.0.into() {
            let infinite = self.rounding.overflows_to_infinity(x.negative);
            (if infinite { Binary64::INFINITY } else { Binary64::LARGEST }, Flags::OVERFLOW | Flags::INEXACT)
        } else if x.complemented || !(round || sticky) {
            (Binary64(sum as u64), Flags::empty())
        } else {
            (Binary64(sum as u64), if normal { Flags::INEXACT } else { Flags::INEXACT | Flags::UNDERFLOW })
        };
        self.result = Some(magnitude.signed(x.negative).0);
        flags
    }
}
