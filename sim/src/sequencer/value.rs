//! Descriptors: what the sequencer knows about an operand, a temporary or a result.

use vpiac_isa::format::{Class, Flags, Precision, Rounding};

use super::storage::Run;
use crate::units::register_file::HeaderAddress;

/// A number in the register file. Unlike a header it may be longer than 32 words, have a wide exponent, or
/// stand for just the leading words of another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub class: Class,
    pub negative: bool,
    /// The weight of the significand's top bit.
    pub exponent: i32,
    /// A normal number's significand is the leading `length` words of this run.
    pub run: Run,
    pub length: u32,
    /// What computing it has raised. They reach the sticky flags only if it becomes a result.
    pub flags: Flags,
}

impl Value {
    pub const NAN: Self = Self::special(Class::Nan, false);
    pub const ZERO: Self = Self::zero(false);
    /// The result of an operation that has none.
    pub const INVALID: Self = Self::NAN.raising(Flags::INVALID);

    pub const fn special(class: Class, negative: bool) -> Self {
        let negative = negative && !matches!(class, Class::Nan);
        Self { class, negative, exponent: 0, run: Run::NONE, length: 0, flags: Flags::empty() }
    }

    pub const fn zero(negative: bool) -> Self {
        Self::special(Class::Zero, negative)
    }

    pub const fn infinity(negative: bool) -> Self {
        Self::special(Class::Infinite, negative)
    }

    #[inline]
    pub const fn normal(negative: bool, exponent: i32, run: Run, length: usize) -> Self {
        Self { class: Class::Normal, negative, exponent, run, length: length as u32, flags: Flags::empty() }
    }

    /// Words in the significand.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.length as usize
    }

    /// Bits in the significand.
    #[inline(always)]
    pub fn width(self) -> i32 {
        64 * self.length as i32
    }

    /// The leading words that keep its relative error below 2^-`bits`.
    pub fn truncated(self, bits: u32) -> Self {
        Self { length: self.length().min(words_for(bits)) as u32, ..self }
    }

    pub const fn raising(self, flags: Flags) -> Self {
        Self { flags: self.flags.union(flags), ..self }
    }

    pub fn signed(self, negative: bool) -> Self {
        Self { negative: negative && !self.is_nan(), ..self }
    }

    pub fn abs(self) -> Self {
        self.signed(false)
    }

    pub fn is_nan(self) -> bool {
        self.class == Class::Nan
    }

    pub fn is_zero(self) -> bool {
        self.class == Class::Zero
    }

    pub fn is_infinite(self) -> bool {
        self.class == Class::Infinite
    }

    pub fn is_normal(self) -> bool {
        self.class == Class::Normal
    }

    pub fn is_below_zero(self) -> bool {
        self.negative && !self.is_zero()
    }

    pub fn is_above_zero(self) -> bool {
        !self.negative && !self.is_zero() && !self.is_nan()
    }
}

impl std::ops::Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        self.signed(!self.negative)
    }
}

/// The words to which a significand can be cut with a relative error below 2^-`bits`.
pub(crate) fn words_for(bits: u32) -> usize {
    (bits as usize + 1).div_ceil(64)
}

/// How a result is rounded, and where it goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Output {
    pub precision: Precision,
    pub rounding: Rounding,
    /// The register's header; `None` leaves the result as a temporary.
    pub header: Option<HeaderAddress>,
}

impl Output {
    /// A temporary as long as `x`, which is an operand.
    pub fn like(x: Value) -> Self {
        let precision = Precision::words(x.length()).expect("an operand has 1 to 32 words");
        Self { precision, rounding: Rounding::Zero, header: None }
    }

    pub fn temporary(self) -> Self {
        Self { header: None, ..self }
    }

    pub fn rounded(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// The sign of an exact sum of zero, unless all its terms are zeros of one sign (IEEE 754, 6.3).
    pub fn cancelled(self) -> Value {
        Value::zero(self.rounding == Rounding::Down)
    }
}
