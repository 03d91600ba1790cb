//! Numbers and intervals as plain values, on their way into or out of a machine. They do no arithmetic.

use std::cmp::Ordering;

use arrayvec::ArrayVec;

use super::{Class, Header, Length, Precision};

/// A long number or a double. Equality is of representations: NaN equals NaN, and the zeros differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    negative: bool,
    class: Class,
    exponent: i16,
    words: ArrayVec<u64, { Length::MAX.get() }>,
}

impl Number {
    /// The one NaN.
    pub const NAN: Self = Self::special(Class::Nan, false);

    const fn special(class: Class, negative: bool) -> Self {
        Self { negative, class, exponent: i16::MIN, words: ArrayVec::new_const() }
    }

    /// Plus or minus zero.
    pub const fn zero(negative: bool) -> Self {
        Self::special(Class::Zero, negative)
    }

    /// Plus or minus infinity.
    pub const fn infinity(negative: bool) -> Self {
        Self::special(Class::Infinite, negative)
    }

    /// ±`words` × 2^`exponent`, with the significand in [1, 2) and its least significant word first.
    ///
    /// `None` unless there are 1 to 32 words and the top bit is set.
    #[inline]
    pub fn normal(negative: bool, exponent: i16, words: &[u64]) -> Option<Self> {
        let words = ArrayVec::try_from(words).ok()?;
        (words.last()? >> 63 == 1).then_some(Self { negative, class: Class::Normal, exponent, words })
    }

    /// The number that a header and the words from its significand's first stand for.
    ///
    /// `None` if words are missing or the significand is not normalised.
    #[inline]
    pub fn from_parts(header: Header, words: &[u64]) -> Option<Self> {
        match header.class {
            Class::Normal => {
                Self::normal(header.negative, header.exponent, words.get(..header.length.get())?)
            }
            Class::Nan => Some(Self::NAN),
            class => Some(Self::special(class, header.negative)),
        }
    }

    /// The header, as it stands in main memory.
    #[inline]
    pub fn header(&self) -> Header {
        let length = Length::new(self.words.len()).unwrap_or(Length::MIN);
        Header { exponent: self.exponent, negative: self.negative, class: self.class, length, index: 0 }
    }

    /// The sign bit.
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Zero, normal, infinite or NaN.
    pub fn class(&self) -> Class {
        self.class
    }

    /// The weight of a normal number's leading bit.
    pub fn exponent(&self) -> i32 {
        self.exponent.into()
    }

    /// The significand, least significant word first; empty unless the number is normal.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The same value at its shortest length.
    pub fn shortest(mut self) -> Self {
        let zeros = self.words.iter().take_while(|&&word| word == 0).count();
        self.words.drain(..zeros);
        self
    }

    /// How its value compares with another's; `None` if either is NaN. The zeros are equal.
    #[inline]
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        self.header().order(&self.words, other.header(), &other.words)
    }

    /// Whether `precision` holds this value exactly.
    pub fn fits(&self, precision: Precision) -> bool {
        let Some(low) = self.words.iter().position(|&word| word != 0) else { return true };
        let bits = 64 * (self.words.len() - low) as u32 - self.words[low].trailing_zeros();
        let exponent = self.exponent();
        let on_grid =
            exponent >= precision.min_exponent() || exponent + 1 - bits as i32 >= precision.least_exponent();
        bits <= precision.bits() && exponent <= precision.max_exponent() && on_grid
    }

    /// The same value as a double, if it is one.
    pub fn to_f64(&self) -> Option<f64> {
        let magnitude = match self.class {
            Class::Zero => 0,
            Class::Infinite => f64::INFINITY.to_bits(),
            Class::Nan => f64::NAN.to_bits(),
            Class::Normal if self.fits(Precision::Double) => {
                // The leading bit lands in the exponent field and adds one to it, unless it is shifted down.
                let above_subnormals = self.exponent() - Precision::Double.min_exponent();
                let significand = self.words.last()? >> (11 - above_subnormals.min(0));
                ((above_subnormals.max(0) as u64) << 52) + significand
            }
            Class::Normal => return None,
        };
        Some(f64::from_bits(u64::from(self.negative) << 63 | magnitude))
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        let negative = value.is_sign_negative();
        if value.is_nan() {
            return Self::NAN;
        } else if value.is_infinite() {
            return Self::infinity(negative);
        } else if value == 0.0 {
            return Self::zero(negative);
        }
        let biased = (value.to_bits() >> 52 & 0x7ff) as i16;
        let word = u64::from(biased > 0) << 63 | value.to_bits() << 12 >> 1;
        let exponent = biased.max(1) - 1023 - word.leading_zeros() as i16;
        let words = ArrayVec::from_iter([word << word.leading_zeros()]);
        Self { negative, class: Class::Normal, exponent, words }
    }
}

/// A closed set of reals, as in IEEE 1788's set-based flavour. The empty interval is two NaNs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The lower bound.
    pub lo: Number,
    /// The upper bound.
    pub hi: Number,
}

impl Interval {
    /// No reals.
    pub const EMPTY: Self = Self { lo: Number::NAN, hi: Number::NAN };
    /// All reals.
    pub const ENTIRE: Self = Self { lo: Number::infinity(true), hi: Number::infinity(false) };

    /// Whether this is the empty set.
    pub fn is_empty(&self) -> bool {
        self.lo.class() == Class::Nan
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_pass_through_unchanged() {
        let edges = [0.0, 1.0, 0.1, 5e-324, 1.5e-323, f64::MIN_POSITIVE, 2.2e-308, f64::MAX, f64::INFINITY];
        for value in edges.into_iter().flat_map(|value| [value, -value]) {
            assert_eq!(Number::from(value).to_f64().map(f64::to_bits), Some(value.to_bits()));
        }
        assert_eq!(Number::from(-3.0), Number::normal(true, 1, &[3 << 62]).unwrap());
    }

    #[test]
    fn numbers_are_ordered_as_doubles_are() {
        let magnitudes = [0.0, 5e-324, 1.0, 1.5, 2.0, f64::INFINITY, f64::NAN];
        let values = || magnitudes.into_iter().flat_map(|value| [value, -value]);
        for (a, b) in values().flat_map(|a| values().map(move |b| (a, b))) {
            assert_eq!(Number::from(a).order(&Number::from(b)), a.partial_cmp(&b), "{a} and {b}");
        }
        let one_and = |low| Number::normal(false, 0, &[low, 1 << 63]).unwrap();
        assert_eq!(
            [0, 1].map(|low| one_and(low).order(&1.0.into())),
            [Ordering::Equal, Ordering::Greater].map(Some)
        );
    }

    #[test]
    fn other_values_are_not_doubles() {
        let to_f64 = |exponent, word| Number::normal(false, exponent, &[0, word]).unwrap().to_f64();
        assert_eq!(to_f64(0, 1 << 63 | 1 << 11), Some(1.0 + f64::EPSILON));
        assert_eq!(to_f64(0, 1 << 63 | 1 << 10), None);
        assert_eq!(to_f64(1024, 1 << 63), None);
        assert_eq!(to_f64(-1074, 3 << 62), None);
    }
}
