//! The exact value of a number literal.

use std::fmt;
use std::ops::Neg;

use dashu_int::{IBig, UBig};

use crate::exact::{Exact, Power};
use crate::format::{Class, Flags, Length, Number, Precision, Rounding};
use crate::print::notation;

/// A rational number, a signed zero, an infinity or NaN: `0.1`, `-1e42`, `0x1.8p+3`, `1/3`, `-0`, `inf`.
///
/// Equality is of values, whatever their spelling, except that NaN equals NaN and the zeros differ.
///
/// A magnitude beyond 2^±131072, about 10^±39457, is held as that power. It lies so far outside every
/// format that no rounding can tell, and it bounds the work that a short text can ask for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NumberLiteral(pub(super) Value);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Finite(Exact),
    Infinite { negative: bool },
    Nan,
}

const HORIZON: i64 = 1 << 17;

impl NumberLiteral {
    /// The one NaN.
    pub const NAN: Self = Self(Value::Nan);

    /// Plus or minus infinity.
    pub const fn infinity(negative: bool) -> Self {
        Self(Value::Infinite { negative })
    }

    pub(super) fn finite(value: Exact) -> Self {
        let rough = value.rough_log2() as i64;
        let near_horizon = (rough.abs() - HORIZON).abs() < 4;
        let exponent = if near_horizon { value.floor_log(Power::of_two) } else { rough };
        if (-HORIZON..HORIZON).contains(&exponent) {
            return Self(Value::Finite(value));
        }
        let horizon = Exact::scaled(IBig::ONE, Power::of_two(HORIZON * exponent.signum()));
        Self(Value::Finite(horizon.with_sign(value.is_negative())))
    }

    /// The correctly rounded number, at its shortest length, and the exceptions that rounding raised.
    ///
    /// Doubles have subnormals. Long numbers have none: below the least one a value goes to it or to zero,
    /// and under [`Rounding::Nearest`] exactly half of it goes to zero.
    pub fn round(&self, precision: Precision, mode: Rounding) -> (Number, Flags) {
        match &self.0 {
            Value::Finite(value) => value.round(precision, mode),
            Value::Infinite { negative } => (Number::infinity(*negative), Flags::empty()),
            Value::Nan => (Number::NAN, Flags::empty()),
        }
    }

    /// The value at its shortest length, if 32 words hold it exactly.
    pub fn exact(&self) -> Option<Number> {
        let (number, flags) = self.round(Precision::Words(Length::MAX), Rounding::Zero);
        flags.is_empty().then_some(number)
    }

    /// Whether its magnitude is 2^±131072, which also stands for all beyond.
    pub fn is_at_horizon(&self) -> bool {
        self.fraction().is_some_and(|(numerator, denominator)| {
            let (numerator, shift) = (numerator.into_parts().1, HORIZON as usize);
            numerator == &denominator << shift || denominator == numerator << shift
        })
    }

    /// The numerator and the denominator, in lowest terms, if it is finite.
    pub fn fraction(&self) -> Option<(IBig, UBig)> {
        let Value::Finite(value) = &self.0 else { return None };
        let (magnitude, denominator) = value.fraction(Power::ONE);
        Some((if value.is_negative() { -IBig::from(magnitude) } else { magnitude.into() }, denominator))
    }
}

impl Neg for NumberLiteral {
    type Output = Self;

    fn neg(self) -> Self {
        match self.0 {
            Value::Finite(value) => Self(Value::Finite(value.clone().with_sign(!value.is_negative()))),
            Value::Infinite { negative } => Self::infinity(!negative),
            Value::Nan => self,
        }
    }
}

impl From<&Number> for NumberLiteral {
    fn from(number: &Number) -> Self {
        match number.class() {
            Class::Zero | Class::Normal => Self::finite(Exact::of(number)),
            Class::Infinite => Self::infinity(number.is_negative()),
            Class::Nan => Self::NAN,
        }
    }
}

impl From<i64> for NumberLiteral {
    fn from(integer: i64) -> Self {
        Self::finite(Exact::scaled(integer.into(), Power::ONE))
    }
}

/// An exact spelling: decimal, or hexadecimal if that is shorter, or a fraction if neither ends.
impl fmt::Display for NumberLiteral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Value::Finite(value) => f.pad(&spell(value)),
            Value::Infinite { negative } => f.pad(notation::infinity(*negative)),
            Value::Nan => f.pad("nan"),
        }
    }
}

impl fmt::Debug for NumberLiteral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn spell(value: &Exact) -> String {
    let negative = value.is_negative();
    let Some(Power { twos, fives }) = value.grain() else {
        let (numerator, denominator) = value.fraction(Power::ONE);
        return format!("{}{numerator}/{denominator}", notation::sign(negative));
    };
    let tens = twos.min(fives);
    let decimal = notation::decimal(negative, &value.fraction(Power::of_ten(tens)).0, tens);
    let hex = (fives >= 0).then(|| notation::hex(negative, &value.fraction(Power::of_two(twos)).0, twos));
    hex.filter(|hex| hex.len() < decimal.len()).unwrap_or(decimal)
}
