//! The multiplier: a reduction tree, then a carry look-ahead adder, a cycle each.
//!
//! The paper's tree takes 64 × 64 bits. A narrower one takes a digit of each factor, and sums the products of
//! all pairs of digits in 4 or 16 passes.

use crate::probe::{Event, Probe};

/// The multiplier with the latches before, inside and after it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Multiplier {
    pub x: u64,
    pub y: u64,
    /// Between the stages. The hardware holds two rows of bits here; this is their sum.
    pub reduced: u128,
    pub product: u128,
    /// The width of the tree.
    digit_bits: u32,
    /// A narrow one's copies of X and Y, which are loaded again while it works.
    factors: [u64; 2],
    passes_left: u32,
}

impl Multiplier {
    pub fn new(bits: u32) -> Self {
        Self { digit_bits: bits, ..Self::default() }
    }

    /// The first stage, on the operand latches.
    #[inline(always)]
    pub fn start(&mut self, probe: &mut impl Probe) {
        debug_assert!(self.digit_bits == u64::BITS);
        probe.event(Event::MultiplyStart { a: self.x, b: self.y });
        self.reduced = u128::from(self.x) * u128::from(self.y);
    }

    /// The same in a narrow tree, which makes its first pass.
    #[cold]
    pub fn start_passes(&mut self, probe: &mut impl Probe) {
        probe.event(Event::MultiplyStart { a: self.x, b: self.y });
        (self.factors, self.reduced) = ([self.x, self.y], 0);
        self.passes_left = (u64::BITS / self.digit_bits).pow(2);
        self.pass(probe);
    }

    /// Whether the first stage has more to do.
    pub fn needs_a_pass(&self) -> bool {
        self.passes_left > 0
    }

    /// Adds the product of the next pair of digits. The most significant pair is first.
    pub fn pass(&mut self, probe: &mut impl Probe) {
        let bits = self.digit_bits;
        let digits = u64::BITS / bits;
        self.passes_left -= 1;
        let places = [self.passes_left / digits * bits, self.passes_left % digits * bits];
        let [a, b] = [0, 1].map(|k| self.factors[k] >> places[k] & ((1 << bits) - 1));
        let place = places[0] + places[1];
        self.reduced += u128::from(a * b) << place;
        probe.event(Event::MultiplyPass { a, b, place, sum: self.reduced });
    }

    /// The second stage, on what the first has left.
    #[inline(always)]
    pub fn finish(&mut self, probe: &mut impl Probe) {
        debug_assert!(!self.needs_a_pass());
        probe.event(Event::MultiplyDone { out: self.reduced });
        self.product = self.reduced;
    }
}
