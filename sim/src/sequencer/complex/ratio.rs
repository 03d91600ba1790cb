//! One part of a complex quotient, correctly rounded: N / D, where N = ac + bd and D = c² + d².
//!
//! N and D are exact sums, cut to temporaries whose exponents are wide, so neither cancellation nor range
//! costs anything. With T the precision and [`GUARD_BITS`]:
//!
//! | Step | Relative error below |
//! | --- | --- |
//! | 1. N and D | 2^-(T + 4) each |
//! | 2. Their quotient, by Newton's iteration | 2^-(T + 2) |
//! | 3. The quick test, on the three together | 2^-(T + 1), which is at most 2^-T of the leading bit |
//! | 4. Only if that is too near a boundary B to round: the sign of ac + bd − (Bc)c − (Bd)d | none |

use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::dot::{Products, points};
use crate::sequencer::{Output, Sequencer, Value};

const GUARD_BITS: u32 = 12;

/// The T above.
fn accuracy(out: Output) -> u32 {
    out.precision.bits() + GUARD_BITS
}

/// A divisor c + di that is finite and not zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    parts: [Value; 2],
    /// A temporary near c² + d², which its maker gives back.
    pub norm: Value,
}

impl<P: Probe> Sequencer<'_, P> {
    /// Prepares for quotients at the precision of `out`.
    pub(super) fn divisor(&mut self, [c, d]: [Value; 2], out: Output) -> Step<Divisor> {
        Ok(Divisor { parts: [c, d], norm: self.leading_part([[c, c], [d, d]], out)? })
    }

    /// Step 1.
    pub(super) fn leading_part(&mut self, terms: [[Value; 2]; 2], out: Output) -> Step<Value> {
        self.estimate_sum(Products::Held(&points(terms)), accuracy(out) + 4, out)
    }

    /// The sum of two products, over the divisor's norm. The factors may be zeros, infinities or NaN.
    pub(super) fn ratio(&mut self, terms: [[Value; 2]; 2], divisor: Divisor, out: Output) -> Step<Value> {
        let numerator = self.leading_part(terms, out)?;
        if !numerator.is_normal() {
            return self.commit(numerator, out);
        }
        let frame = self.near_quotient(numerator, divisor.norm, accuracy(out) + 1)?;
        self.release([numerator]);
        if let Some(result) = self.try_round(frame, accuracy(out), out)? {
            return Ok(result);
        }
        let (boundary, [c, d]) = (self.nearest_boundary(frame, out)?, divisor.parts);
        let (bc, bd) = (self.exact_product(boundary, c)?, self.exact_product(boundary, d)?);
        let side = self.sign_of_sum(Products::Held(&points([terms[0], terms[1], [-bc, c], [-bd, d]])))?;
        self.release([bc, bd]);
        self.round_beside(boundary, side, out)
    }
}
