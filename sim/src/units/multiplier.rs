//! The 64 × 64-bit multiplier: a reduction tree, then a carry look-ahead adder, a cycle each.

use crate::probe::{Event, Probe};

/// The multiplier with the latches before, inside and after it.
#[derive(Default)]
pub(crate) struct Multiplier {
    pub x: u64,
    pub y: u64,
    /// Between the stages. The hardware holds two rows of bits here; this is their sum.
    reduced: u128,
    pub product: u128,
}

impl Multiplier {
    /// The first stage, on the operand latches.
    #[inline(always)]
    pub fn start(&mut self, probe: &mut impl Probe) {
        probe.event(Event::MultiplyStart { a: self.x, b: self.y });
        self.reduced = u128::from(self.x) * u128::from(self.y);
    }

    /// The second stage, on what the first left in the cycle before.
    #[inline(always)]
    pub fn finish(&mut self, probe: &mut impl Probe) {
        probe.event(Event::MultiplyDone { out: self.reduced });
        self.product = self.reduced;
    }
}
