//! How near a long number can lie to a multiple of π/2, and so how many bits argument reduction can lose.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};
use vpiac_isa::format::{Length, Precision};

use crate::real::{Real, parts, real};

/// Exponents that are examined together. A wider band is quicker, and weakens the bound by its width.
const BAND: usize = 128;
const LONGEST: Precision = Precision::Words(Length::MAX);
/// Every long number of a band is an integer of this many bits, times the band's power of two.
const MULTIPLIER_BITS: usize = LONGEST.bits() as usize + BAND;
/// The bits kept of that power's multiple of 2/π.
const FRACTION_BITS: usize = 2 * MULTIPLIER_BITS + 128;

/// A number c such that x × 2/π is further than 2^-c from every integer, for every long x ≥ 1.
///
/// It is the nearest approach of the fraction of 2^e × 2/π, over every band.
pub fn cancellation() -> usize {
    let bits = LONGEST.max_exponent() as usize + FRACTION_BITS;
    let (_, _, digits) = parts(&(real(2, 64) / Real::pi(bits + 64)), bits).expect("2/π is not zero");
    let least = 1 - LONGEST.bits() as isize;
    let lost = |e: isize| {
        let one = UBig::ONE << FRACTION_BITS;
        let alpha = (&digits >> (LONGEST.max_exponent() as isize - e) as usize) % &one;
        let distance = nearest_approach(alpha, one, MULTIPLIER_BITS);
        // Cutting α moves m α by less than half of this distance.
        assert!(distance.bit_len() > MULTIPLIER_BITS + 2);
        FRACTION_BITS + 2 - distance.bit_len()
    };
    (least..=LONGEST.max_exponent() as isize + least).step_by(BAND).map(lost).max().expect("there are bands")
}

/// The least distance of m α from a multiple of `one`, over all positive integers m of at most `bits`.
///
/// It comes at the last such denominator of the continued fraction of α / `one`, and is Euclid's remainder there.
pub fn nearest_approach(alpha: UBig, one: UBig, bits: usize) -> UBig {
    let (mut remainders, mut denominators) = ((one, alpha), (UBig::ZERO, UBig::ONE));
    while denominators.1.bit_len() <= bits {
        let (quotient, remainder) = (&remainders.0).div_rem(&remainders.1);
        denominators = (denominators.1.clone(), denominators.0 + quotient * denominators.1);
        remainders = (remainders.1, remainder);
    }
    remainders.0
}
