//! The 133-bit adder: wide enough for a column of 32 partial products and the carries into it.

use super::join;
use crate::probe::{Event, Probe, Wide};

/// `a` + `b` + `carry`. No routine lets the sum outgrow the adder.
#[inline(always)]
pub(crate) fn add(a: Wide, b: u128, carry: bool, probe: &mut impl Probe) -> Wide {
    let word = |a: u64, b: u64, carry: bool| {
        let (partial, first) = a.overflowing_add(b);
        let (sum, second) = partial.overflowing_add(carry.into());
        (sum, first | second)
    };
    let (low, half_carry) = word(a.low as u64, b as u64, carry);
    let (high, carry_out) = word((a.low >> 64) as u64, (b >> 64) as u64, half_carry);
    let out = Wide { low: join(high, low), high: a.high + u8::from(carry_out) };
    debug_assert!(out.high < 32);
    probe.event(Event::Add { a, b: b.into(), carry, out });
    out
}

impl Wide {
    /// What a finished column carries into the next: all but its low word, wired down by one word.
    #[inline(always)]
    pub(crate) fn carries(self) -> Self {
        (u128::from(self.high) << 64 | self.low >> 64).into()
    }
}
