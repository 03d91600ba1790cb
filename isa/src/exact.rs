//! Exact rationals: the common ground of binary and decimal, on which every conversion rounds once.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::format::{Flags, Number, Precision, Rounding};

/// A difference that the errors of two [rough logarithms](Exact::rough_log2) cannot explain.
const ROUGH_MARGIN: f64 = 4.0;

/// The scale 2^`twos` × 5^`fives`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Power {
    pub twos: i64,
    pub fives: i64,
}

impl Power {
    pub const ONE: Self = Self::of_two(0);

    pub const fn of_two(exponent: i64) -> Self {
        Self { twos: exponent, fives: 0 }
    }

    pub const fn of_ten(exponent: i64) -> Self {
        Self { twos: exponent, fives: exponent }
    }

    pub fn times(self, other: Self) -> Self {
        Self { twos: self.twos + other.twos, fives: self.fives + other.fives }
    }

    fn inverse(self) -> Self {
        Self { twos: -self.twos, fives: -self.fives }
    }

    fn log2(self) -> f64 {
        self.twos as f64 + self.fives as f64 * (LOG2_10 - 1.0)
    }

    /// The product of the factors whose exponents are positive.
    fn numerator(self) -> UBig {
        UBig::from(5_u8).pow(self.fives.max(0) as usize) << self.twos.max(0) as usize
    }
}

/// ±`numerator` / `denominator` × `scale`.
///
/// The two integers share no factor with each other or with ten, so a value has one representation (but
/// for the sign of zero), and 10^20000 takes no more room than 1. Adding, comparing and rounding multiply
/// the scale out: their cost grows with its exponents, which the caller must bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exact {
    negative: bool,
    numerator: UBig,
    denominator: UBig,
    scale: Power,
}

impl Exact {
    /// `denominator` must not be zero.
    pub fn ratio(negative: bool, mut numerator: UBig, mut denominator: UBig, scale: Power) -> Self {
        if numerator.is_zero() {
            return Self { negative, numerator, denominator: UBig::ONE, scale: Power::ONE };
        }
        let common = (&numerator).gcd(&denominator);
        let [above, below] = [&mut numerator, &mut denominator].map(|integer| {
            *integer /= &common;
            let [twos, fives] = [2_u8, 5].map(|prime| integer.remove(&prime.into()).unwrap_or(0) as i64);
            Power { twos, fives }
        });
        Self { negative, numerator, denominator, scale: scale.times(above).times(below.inverse()) }
    }

    pub fn scaled(integer: IBig, scale: Power) -> Self {
        Self::ratio(integer < IBig::ZERO, integer.unsigned_abs(), UBig::ONE, scale)
    }

    /// The value of a finite number.
    pub fn of(number: &Number) -> Self {
        let bytes: Vec<u8> = number.words().iter().flat_map(|word| word.to_le_bytes()).collect();
        let last_place = Power::of_two(i64::from(number.exponent()) + 1 - 8 * bytes.len() as i64);
        Self::ratio(number.is_negative(), UBig::from_le_bytes(&bytes), UBig::ONE, last_place)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn with_sign(self, negative: bool) -> Self {
        Self { negative, ..self }
    }

    /// The greatest power of which the value is a whole multiple, if there is one.
    pub fn grain(&self) -> Option<Power> {
        self.denominator.is_one().then_some(self.scale)
    }

    /// The magnitude in multiples of `unit`, as a fraction in lowest terms.
    pub fn fraction(&self, unit: Power) -> (UBig, UBig) {
        let scale = self.scale.times(unit.inverse());
        (&self.numerator * scale.numerator(), &self.denominator * scale.inverse().numerator())
    }

    /// The sum, times `factor`.
    pub fn sum(&self, other: &Self, factor: Power) -> Self {
        let (a, b, unit) = self.align(other);
        let sum = a + b;
        let denominator = &self.denominator * &other.denominator;
        Self::ratio(sum < IBig::ZERO, sum.unsigned_abs(), denominator, unit.times(factor))
    }

    /// The magnitude of the quotient. `other` must not be zero.
    pub fn over(&self, other: &Self) -> Self {
        let scale = self.scale.times(other.scale.inverse());
        Self::ratio(false, &self.numerator * &other.denominator, &self.denominator * &other.numerator, scale)
    }

    /// The order of the values, in which the zeros are equal.
    pub fn compare(&self, other: &Self) -> Ordering {
        let sign = |x: &Self| {
            if x.is_zero() {
                0
            } else if x.negative {
                -1
            } else {
                1
            }
        };
        let gap = self.rough_log2() - other.rough_log2();
        if sign(self) != sign(other) || self.is_zero() {
            sign(self).cmp(&sign(other))
        } else if gap.abs() > ROUGH_MARGIN {
            if (gap > 0.0) == self.negative { Ordering::Less } else { Ordering::Greater }
        } else {
            let (a, b, _) = self.align(other);
            a.cmp(&b)
        }
    }

    /// Both values as whole multiples of a unit over the product of their denominators, and that unit.
    fn align(&self, other: &Self) -> (IBig, IBig, Power) {
        let (s, t) = (self.scale, other.scale);
        let unit = Power { twos: s.twos.min(t.twos), fives: s.fives.min(t.fives) };
        let multiple = |of: &Self, beside: &Self| {
            let magnitude = IBig::from(of.fraction(unit).0 * &beside.denominator);
            if of.negative { -magnitude } else { magnitude }
        };
        (multiple(self, other), multiple(other, self), unit)
    }

    /// log2 of a nonzero magnitude, to within about 1, at no cost whatever the scale.
    pub fn rough_log2(&self) -> f64 {
        self.numerator.bit_len() as f64 - self.denominator.bit_len() as f64 + self.scale.log2()
    }

    /// The greatest `e` with `power(e)` at most the magnitude, which must not be zero.
    pub fn floor_log(&self, power: fn(i64) -> Power) -> i64 {
        // Start safely below; the length of the whole part then says how far.
        let below = ((self.rough_log2() - 2.0) / power(1).log2()).floor() as i64;
        let (numerator, denominator) = self.fraction(power(below));
        below + (numerator / denominator).ilog(&power(1).numerator()) as i64
    }

    /// The magnitude rounded to a whole number of `unit`s, and whether that changed it.
    pub fn quantise(&self, unit: Power, mode: Rounding) -> (UBig, bool) {
        let (numerator, denominator) = self.fraction(unit);
        let (halves, rest) = (numerator << 1_usize).div_rem(denominator);
        let (odd, round, sticky) = (halves.bit(1), halves.bit(0), !rest.is_zero());
        let increment = mode.increments(self.negative, odd, round, sticky);
        ((halves >> 1_usize) + u8::from(increment), round || sticky)
    }

    /// The correctly rounded number, at its shortest length.
    pub fn round(&self, precision: Precision, mode: Rounding) -> (Number, Flags) {
        if self.is_zero() {
            return (Number::zero(self.negative), Flags::empty());
        }
        // All magnitudes well outside the range round alike, so the scale need not be multiplied out.
        let (least, most) = (f64::from(precision.least_exponent()), f64::from(precision.max_exponent()));
        let near = self.rough_log2().clamp(least - ROUGH_MARGIN, most + ROUGH_MARGIN);
        if near == self.rough_log2() {
            return self.round_nonzero(precision, mode);
        }
        Self::scaled(IBig::ONE, Power::of_two(near as i64))
            .with_sign(self.negative)
            .round_nonzero(precision, mode)
    }

    fn round_nonzero(&self, precision: Precision, mode: Rounding) -> (Number, Flags) {
        let (bits, max_exponent) = (precision.bits() as usize, precision.max_exponent().into());
        // Below the normal range the grid is the multiples of the least number. For long numbers that
        // leaves 0 and the least number itself, and the tie between them goes to 0, which is even.
        let exponent = self.floor_log(Power::of_two);
        let tiny = exponent < precision.min_exponent().into();
        let last_place = if tiny { precision.least_exponent().into() } else { exponent + 1 - bits as i64 };
        let (significand, inexact) = self.quantise(Power::of_two(last_place), mode);

        let exponent = last_place + significand.bit_len() as i64 - 1;
        if exponent > max_exponent {
            let number = if mode.overflows_to_infinity(self.negative) {
                Number::infinity(self.negative)
            } else {
                pack(self.negative, max_exponent, UBig::ones(bits))
            };
            return (number, Flags::OVERFLOW | Flags::INEXACT);
        }
        let mut flags = Flags::empty();
        flags.set(Flags::INEXACT, inexact);
        flags.set(Flags::UNDERFLOW, inexact && tiny);
        (pack(self.negative, exponent, significand), flags)
    }
}

/// The shortest number with these significant bits, whose leading one has the weight 2^`exponent`.
fn pack(negative: bool, exponent: i64, significand: UBig) -> Number {
    let Some(zeros) = significand.trailing_zeros() else { return Number::zero(negative) };
    let bits = significand.bit_len() - zeros;
    let bytes = (significand >> zeros << (bits.next_multiple_of(64) - bits)).to_le_bytes();
    let words: Vec<u64> = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
    Number::normal(negative, exponent as i16, &words).expect("a rounded significand has 1 to 32 words")
}
