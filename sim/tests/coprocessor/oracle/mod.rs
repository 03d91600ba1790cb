//! What each instruction should give, worked out slowly on big integers. It shares no code with the product.

mod complex;
mod function;
mod interval;
mod number;
mod range;

use std::cmp::Ordering;

pub use complex::*;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
pub use function::INVERSES;
pub use interval::*;
pub use number::*;
use vpiac_isa::format::{Class, Flags, Number, Precision, Rounding};

/// `m` × 2^`e`.
#[derive(Clone, Debug)]
pub struct Dyadic {
    pub m: IBig,
    pub e: i64,
}

impl Dyadic {
    pub fn integer(n: i64) -> Self {
        Self { m: n.into(), e: 0 }
    }

    /// The value of a finite number.
    pub fn of(x: &Number) -> Self {
        assert!(is_finite(x));
        let m = IBig::from(UBig::from_le_bytes(
            &x.words().iter().flat_map(|w| w.to_le_bytes()).collect::<Vec<_>>(),
        ));
        let e = if m.is_zero() { 0 } else { i64::from(x.exponent()) + 1 - 64 * x.words().len() as i64 };
        Self { m: if x.is_negative() { -m } else { m }, e }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let e = self.e.min(other.e);
        Self { m: (&self.m << (self.e - e) as usize) + (&other.m << (other.e - e) as usize), e }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { m: &self.m * &other.m, e: self.e + other.e }
    }

    pub fn negated(&self) -> Self {
        Self { m: -&self.m, e: self.e }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        self.plus(&other.negated()).m.cmp(&IBig::ZERO)
    }

    /// Stands for a magnitude between `floor` and `floor` + 1, times 2^`e`. If `floor` has more bits than any
    /// precision and two, then a half rounds as any other fraction would.
    fn between(negative: bool, floor: UBig, exact: bool, e: i64) -> Self {
        assert!(floor.bit_len() > 2050);
        let m = IBig::from(floor * 2u8 + u8::from(!exact));
        Self { m: if negative { -m } else { m }, e: e - 1 }
    }

    /// Rounds a value that is not zero, as IEEE 754 defines it.
    pub fn round(&self, precision: Precision, mode: Rounding) -> (Number, Flags) {
        let (bits, min, max, least) = match precision {
            Precision::Double => (53, -1022, 1023, -1074),
            Precision::Words(n) => (64 * n.get() as i64, -32768, 32767, -32768),
        };
        let (negative, magnitude) = (self.m < IBig::ZERO, (&self.m).unsigned_abs());
        let top = self.e + magnitude.bit_len() as i64 - 1;
        let ulp = if top < min { least } else { top + 1 - bits };
        let cut = (ulp - self.e).max(0) as usize;
        let below = &magnitude >> cut;
        let twice_the_rest = (magnitude - (&below << cut)) * 2u8;
        let inexact = !twice_the_rest.is_zero();
        let away = match mode {
            Rounding::Nearest => {
                twice_the_rest.cmp(&(UBig::ONE << cut)).then(below.bit(0).cmp(&false)).is_gt()
            }
            Rounding::Down => negative,
            Rounding::Up => !negative,
            Rounding::Zero => false,
        };
        let (kept, e) = (below + u8::from(inexact && away), self.e + cut as i64);

        let mut flags = Flags::empty();
        flags.set(Flags::INEXACT, inexact);
        flags.set(Flags::UNDERFLOW, inexact && top < min);
        if e + kept.bit_len() as i64 - 1 <= max {
            return (build(negative, kept, e), flags);
        }
        let largest = build(negative, (UBig::ONE << bits as usize) - 1u8, max + 1 - bits);
        let infinite = mode == Rounding::Nearest || away;
        (if infinite { Number::infinity(negative) } else { largest }, Flags::INEXACT | Flags::OVERFLOW)
    }
}

/// ±`m` × 2^`e` at its shortest length. It must fit a long number.
pub fn build(negative: bool, m: UBig, e: i64) -> Number {
    let Some(zeros) = m.trailing_zeros() else { return Number::zero(negative) };
    let exponent = e + m.bit_len() as i64 - 1;
    let odd = m >> zeros;
    let aligned = &odd << (odd.bit_len().wrapping_neg() % 64);
    let words: Vec<_> =
        aligned.to_le_bytes().chunks(8).map(|b| u64::from_le_bytes(b.try_into().unwrap())).collect();
    Number::normal(negative, exponent.try_into().unwrap(), &words).unwrap()
}

pub fn is_finite(x: &Number) -> bool {
    matches!(x.class(), Class::Zero | Class::Normal)
}

pub fn is_zero(x: &Number) -> bool {
    x.class() == Class::Zero
}

pub fn is_nan(x: &Number) -> bool {
    x.class() == Class::Nan
}

pub fn with_sign(x: &Number, negative: bool) -> Number {
    let mut header = x.header();
    header.negative = negative;
    Number::from_parts(header, x.words()).unwrap()
}

pub fn negate(x: &Number) -> Number {
    with_sign(x, !x.is_negative())
}

/// Orders numbers that are not NaN.
pub fn compare(a: &Number, b: &Number) -> Ordering {
    let end = |x: &Number| if is_finite(x) { 0 } else { 1 - 2 * i8::from(x.is_negative()) };
    if is_finite(a) && is_finite(b) { Dyadic::of(a).compare(&Dyadic::of(b)) } else { end(a).cmp(&end(b)) }
}
