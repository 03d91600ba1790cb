//! The latches of a division or a square root, and the wiring that lines their contents up.

use crate::baseline::binary64::Binary64;
use crate::baseline::processor::units::{self, Multiplier, ONES, POINT, WIDTH};
use crate::machine::Parameters;
use crate::probe::{Probe, Unit};
use crate::units::seed_table::{Seed, SeedTable};

// Each of these is the number of fraction bits in a fixed-point format.
/// x, y, r, t and q, which are below 2.
const FACTOR: u32 = Binary64::FRACTION_BITS;
/// A root's r after the first iteration, so that its square is a factor exactly.
const SHORT: u32 = FACTOR / 2;
/// d and c, whose last place is g.
const GRID: u32 = 54;
/// e, which must hold d² exactly. Being small, it fits the adder even so.
const REMAINDER: u32 = 2 * GRID;
/// e as a factor. It is below 2^-27, so these are its leading 53 bits.
const RESIDUAL: u32 = Multiplier::WIDTH + 27;

/// β, in a full-width number. It lies below x's last place, so adding it to x is wiring.
const BIAS: u128 = 1 << (POINT - GRID - 1);

/// A factor, by its name in the [schedules](super).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::baseline::processor) enum Latch {
    X,
    Y,
    R,
    T,
    Q,
    E,
    D,
}

/// Where a product p goes. Whatever does not fit is cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::baseline::processor) enum Product {
    /// Into r, t or q.
    Into(Latch),
    /// t = 2 − p, by inverting its bits.
    TwoMinus,
    /// t = (3 − p) / 2, where p is a product of m. Adding 1 to 2 − p changes only its top bit.
    HalfOfThreeMinus,
    /// r = p, to [`SHORT`] fraction bits.
    ShortEstimate,
    /// q = p, where p is a product of m.
    FirstRoot,
    /// d = p, halved for a root.
    Correction,
    /// All of it waits for the adder. It has this many fraction bits more than a full-width number.
    Exact(u32),
}

#[derive(Clone, Debug, Default)]
pub(in crate::baseline::processor) struct Iteration {
    root: bool,
    /// 1 if m is 2y. The multiplier takes y, and the product is wired one place up.
    doubling: u32,
    /// The places that normalising moved x and y, which are not 0 only for subnormals.
    pub x_shift: i32,
    pub y_shift: i32,
    /// By [`Latch`].
    factors: [u64; 7],
    /// The last exact product, and its fraction bits.
    product: (u128, u32),
    /// e, with [`REMAINDER`] fraction bits.
    remainder: u128,
    candidate: u128,
    predecessor: u128,
}

/// A significand in [1, 2), and how far it was moved to get there.
fn normalised(x: Binary64, probe: &mut impl Probe) -> (u64, i32) {
    let at_top = u128::from(x.significand()) << (WIDTH - Multiplier::WIDTH);
    let zeros = units::leading_zeros(at_top, probe);
    ((units::shift(Unit::Shifter0, at_top, zeros, probe).bits >> (WIDTH - Multiplier::WIDTH)) as u64, zeros)
}

impl Iteration {
    pub fn factor(&self, latch: Latch) -> u64 {
        self.factors[latch as usize]
    }

    fn set(&mut self, latch: Latch, bits: impl Into<u128>) {
        self.factors[latch as usize] = bits.into() as u64;
    }

    pub fn take_dividend(&mut self, x: Binary64, probe: &mut impl Probe) {
        (self.factors[Latch::X as usize], self.x_shift) = normalised(x, probe);
    }

    pub fn take_divisor(&mut self, y: Binary64, probe: &mut impl Probe) {
        (self.factors[Latch::Y as usize], self.y_shift) = normalised(y, probe);
        (self.root, self.doubling) = (false, 0);
        self.look_up(Seed::Reciprocal, probe);
    }

    pub fn take_radicand(&mut self, y: Binary64, probe: &mut impl Probe) {
        (self.factors[Latch::Y as usize], self.y_shift) = normalised(y, probe);
        let odd = (y.exponent() ^ self.y_shift) & 1 == 1;
        (self.root, self.doubling) = (true, odd.into());
        self.set(Latch::X, self.factor(Latch::Y));
        self.look_up(Seed::ReciprocalRoot { odd }, probe);
    }

    fn look_up(&mut self, seed: Seed, probe: &mut impl Probe) {
        let table = SeedTable::new(Parameters::PAPER.seed_bits);
        let fraction = table.read(seed, self.factor(Latch::Y) << (u64::BITS - Multiplier::WIDTH), probe);
        self.set(Latch::R, fraction >> (u64::BITS - FACTOR));
    }

    pub fn take(&mut self, product: Product, p: u128) {
        let with_doubling = p >> (FACTOR - self.doubling);
        let two_minus = !with_doubling % (2 << FACTOR);
        match product {
            Product::Into(latch) => self.set(latch, p >> FACTOR),
            Product::TwoMinus => self.set(Latch::T, two_minus),
            Product::HalfOfThreeMinus => self.set(Latch::T, ((1 << FACTOR) + two_minus) >> 1),
            Product::ShortEstimate => self.set(Latch::R, p >> (POINT - SHORT) << (FACTOR - SHORT)),
            Product::FirstRoot => self.set(Latch::Q, with_doubling),
            Product::Correction => self.set(Latch::D, p >> (RESIDUAL + FACTOR + u32::from(self.root) - GRID)),
            Product::Exact(more) => self.product = (p, POINT + more),
        }
    }

    pub fn residual(&mut self, probe: &mut impl Probe) {
        let x = u128::from(self.factor(Latch::X)) << (POINT - FACTOR + self.doubling);
        let e = units::subtract(x | BIAS, self.product.0, probe).bits;
        self.set(Latch::E, e >> (POINT - RESIDUAL));
        self.remainder = e << (REMAINDER - POINT);
    }

    pub fn unbias(&mut self, probe: &mut impl Probe) {
        self.remainder = units::subtract(self.remainder, BIAS << (REMAINDER - POINT), probe).bits;
    }

    pub fn candidate(&mut self, probe: &mut impl Probe) {
        let q = u128::from(self.factor(Latch::Q)) << (GRID - FACTOR);
        self.candidate = units::add(q, self.factor(Latch::D).into(), false, probe).bits;
    }

    pub fn predecessor(&mut self, probe: &mut impl Probe) {
        self.predecessor = units::add(self.candidate, ONES, false, probe).bits;
    }

    /// The remainder is in two's complement.
    pub fn deduct(&mut self, probe: &mut impl Probe) {
        let (product, fraction_bits) = self.product;
        self.remainder = units::subtract(self.remainder, product << (REMAINDER - fraction_bits), probe).bits;
    }

    /// A full-width number that rounds as the exact result does.
    pub fn correct(&mut self, probe: &mut impl Probe) -> u128 {
        self.deduct(probe);
        let too_high = self.remainder >> (WIDTH - 1) == 1;
        let floor = if too_high { self.predecessor } else { self.candidate };
        floor << (POINT - GRID) | u128::from(self.remainder != 0)
    }
}
