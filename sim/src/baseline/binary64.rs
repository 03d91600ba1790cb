//! The fields of a double. Taking one apart is wiring, and its class comes from a few wide gates.

use std::ops::Neg;

use vpiac_isa::format::Number;

/// The bits of a number in IEEE 754's binary64 format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Binary64(pub u64);

impl Binary64 {
    pub const FRACTION_BITS: u32 = 52;
    pub const BIAS: i32 = 1023;

    pub const ZERO: Self = Self(0);
    pub const LARGEST: Self = Self(Self::INFINITY.0 - 1);
    pub const INFINITY: Self = Self(0x7ff << Self::FRACTION_BITS);
    pub const NAN: Self = Self(Self::INFINITY.0 | 1 << (Self::FRACTION_BITS - 1));

    /// For an exponent in the normal range.
    pub const fn power_of_two(exponent: i32) -> Self {
        Self(((exponent + Self::BIAS) as u64) << Self::FRACTION_BITS)
    }

    /// # Panics
    /// Unless `x` is a double.
    pub fn from_rounded(x: &Number) -> Self {
        Self(x.to_f64().expect("it was rounded to a double").to_bits())
    }

    pub const fn is_negative(self) -> bool {
        self.0 >> 63 == 1
    }

    pub const fn abs(self) -> Self {
        Self(self.0 << 1 >> 1)
    }

    pub const fn signed(self, negative: bool) -> Self {
        Self(self.abs().0 | (negative as u64) << 63)
    }

    pub const fn is_zero(self) -> bool {
        self.abs().0 == 0
    }

    pub const fn is_finite(self) -> bool {
        self.abs().0 < Self::INFINITY.0
    }

    pub const fn is_infinite(self) -> bool {
        self.abs().0 == Self::INFINITY.0
    }

    pub const fn is_nan(self) -> bool {
        self.abs().0 > Self::INFINITY.0
    }

    /// The weight of the [significand](Self::significand)'s bit 52; −1022 for subnormals and zeros too.
    pub const fn exponent(self) -> i32 {
        (self.abs().0 >> Self::FRACTION_BITS) as i32 + !self.hidden_bit() as i32 - Self::BIAS
    }

    /// The fraction, under its hidden bit.
    pub const fn significand(self) -> u64 {
        self.0 % (1 << Self::FRACTION_BITS) + ((self.hidden_bit() as u64) << Self::FRACTION_BITS)
    }

    const fn hidden_bit(self) -> bool {
        self.abs().0 >> Self::FRACTION_BITS != 0
    }
}

impl Neg for Binary64 {
    type Output = Self;

    fn neg(self) -> Self {
        self.signed(!self.is_negative())
    }
}

impl From<Binary64> for Number {
    fn from(x: Binary64) -> Self {
        f64::from_bits(x.0).into()
    }
}
