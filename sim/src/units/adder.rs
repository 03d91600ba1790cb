//! The 133-bit adder: wide enough for a column of 32 partial products and the carries into it.

use crate::probe::{Event, Probe, Wide};

/// `a` + `b` + `carry`. No routine lets the sum outgrow the adder.
#[inline(always)]
pub(crate) fn add(a: Wide, b: u128, carry: bool, probe: &mut impl Probe) -> Wide {
    let (partial, first) = a.low.overflowing_add(b);
    let (low, second) = partial.overflowing_add(carry.into());
    let out = Wide { low, high: a.high + u8::from(first | second) };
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
