//! Exact rationals, with the infinities and NaN. A condition never rounds.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use vpiac_isa::format::{Class, Number};
use vpiac_isa::literal::NumberLiteral;

use crate::value::Style;

/// The digits of a result, unless others are asked for.
const DIGITS: u32 = 17;
/// No power may have more bits than this. The machine's range takes 2^15.
const MOST_BITS: usize = 1 << 18;

/// Equality is of representations; [`order`](Self::order) compares values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Real {
    Finite(RBig),
    Infinite { negative: bool },
    Nan,
}

impl From<i128> for Real {
    fn from(n: i128) -> Self {
        Self::Finite(n.into())
    }
}

impl From<&NumberLiteral> for Real {
    fn from(literal: &NumberLiteral) -> Self {
        match literal.fraction() {
            Some((numerator, denominator)) => Self::Finite(RBig::from_parts(numerator, denominator)),
            None if *literal == NumberLiteral::NAN => Self::Nan,
            None => Self::Infinite { negative: *literal == NumberLiteral::infinity(true) },
        }
    }
}

impl From<&Number> for Real {
    fn from(number: &Number) -> Self {
        match number.class() {
            Class::Nan => Self::Nan,
            Class::Infinite => Self::Infinite { negative: number.is_negative() },
            Class::Zero => 0.into(),
            Class::Normal => {
                let words = number.words();
                let significand = words.iter().rfold(IBig::ZERO, |high, &word| (high << 64) + word);
                let last_place = number.exponent() as isize + 1 - 64 * words.len() as isize;
                let (up, down) = (last_place.max(0).unsigned_abs(), last_place.min(0).unsigned_abs());
                let magnitude = RBig::from_parts(significand << up, UBig::ONE << down);
                Self::Finite(if number.is_negative() { -magnitude } else { magnitude })
            }
        }
    }
}

impl Real {
    /// `None` if either is NaN.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        let rank = |x: &Self| match *x {
            Self::Finite(_) => Some(0),
            Self::Infinite { negative } => Some(if negative { -1 } else { 1 }),
            Self::Nan => None,
        };
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Some(a.cmp(b)),
            _ => Some(rank(self)?.cmp(&rank(other)?)),
        }
    }

    fn sign(&self) -> Option<Ordering> {
        self.order(&0.into())
    }

    pub fn abs(self) -> Self {
        if self.sign() == Some(Ordering::Less) { -self } else { self }
    }

    /// NaN if either is.
    pub fn max(self, other: Self) -> Self {
        self.order(&other).map_or(Self::Nan, |order| if order.is_ge() { self } else { other })
    }

    pub fn min(self, other: Self) -> Self {
        -(-self).max(-other)
    }

    pub fn to_integer(&self) -> Option<i128> {
        let Self::Finite(x) = self else { return None };
        x.numerator().try_into().ok().filter(|_| x.denominator().is_one())
    }

    /// `None` if it is not finite, or the result would be too long.
    pub fn power(&self, exponent: i128) -> Option<Self> {
        let Self::Finite(x) = self else { return None };
        let (bits, count) = (
            x.numerator().bit_len().max(x.denominator().bit_len()),
            usize::try_from(exponent.unsigned_abs()).ok()?,
        );
        (bits.max(1).checked_mul(count)? <= MOST_BITS).then_some(())?;
        let power = Self::Finite(RBig::from_parts(x.numerator().pow(count), x.denominator().pow(count)));
        Some(if exponent < 0 { Self::from(1) / power } else { power })
    }

    /// Its exact text.
    pub fn spell(&self) -> String {
        let text = match self {
            Self::Finite(x) => x.to_string(),
            Self::Infinite { negative } => if *negative { "-inf" } else { "inf" }.into(),
            Self::Nan => "nan".into(),
        };
        text.parse::<NumberLiteral>().map_or(text, |literal| literal.to_string())
    }

    /// An integer in full, and anything else in decimal, with `about` before it if that has been rounded.
    pub fn render(&self, style: Style) -> String {
        let Self::Finite(x) = self else { return self.spell() };
        match self.to_integer() {
            Some(n) if style.is_hex => {
                return format!("{:#x}", i64::try_from(n).map_or(n, |word| (word as u64).into()));
            }
            Some(n) => return n.to_string(),
            None => {}
        }
        let digits = style.digits.unwrap_or(DIGITS).min(10_000) as usize;
        let ten = |exponent: isize| {
            RBig::from(UBig::from(10_u8).pow(exponent.max(0) as usize))
                / UBig::from(10_u8).pow(exponent.min(0).unsigned_abs())
        };
        let magnitude = RBig::from_parts(x.numerator().unsigned_abs().into(), x.denominator().clone());
        // The estimate is at most the true exponent, and at most two below it.
        let mut exponent = ((x.numerator().bit_len() as f64 - x.denominator().bit_len() as f64 - 2.0)
            * LOG10_2)
            .floor() as isize;
        while magnitude >= ten(exponent + 1) {
            exponent += 1;
        }
        let last_place = exponent + 1 - digits as isize;
        let scaled = magnitude / ten(last_place);
        let (text, about) =
            (scaled.round().to_string(), if scaled.denominator().is_one() { "" } else { "about " });
        let (exponent, text) = (last_place + text.len() as isize - 1, text.trim_end_matches('0'));
        let point = |at: usize| {
            format!("{text:0<at$}")[..at].to_owned()
                + if text.len() > at { "." } else { "" }
                + text.get(at..).unwrap_or("")
        };
        let sign = if self.sign() == Some(Ordering::Less) { "-" } else { "" };
        match exponent {
            -4..0 => format!("{about}{sign}0.{}{text}", "0".repeat(exponent.unsigned_abs() - 1)),
            0..17 => format!("{about}{sign}{}", point(exponent as usize + 1)),
            _ => format!("{about}{sign}{}e{exponent}", point(1)),
        }
    }
}

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Finite(x) => Self::Finite(-x),
            Self::Infinite { negative } => Self::Infinite { negative: !negative },
            Self::Nan => Self::Nan,
        }
    }
}

impl Add for Real {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a + b),
            (Self::Finite(_), other) | (other, Self::Finite(_)) => other,
            (a, b) => {
                if a == b {
                    a
                } else {
                    Self::Nan
                }
            }
        }
    }
}

impl Sub for Real {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Real {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self.sign().zip(other.sign()), self, other) {
            (_, Self::Finite(a), Self::Finite(b)) => Self::Finite(a * b),
            (Some((a, b)), ..) if a.is_ne() && b.is_ne() => Self::Infinite { negative: a != b },
            _ => Self::Nan,
        }
    }
}

/// Zero counts as positive.
impl Div for Real {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(match other {
            Self::Finite(x) if x.is_zero() => Self::Infinite { negative: false },
            Self::Finite(x) => Self::Finite(RBig::ONE / x),
            Self::Infinite { .. } => 0.into(),
            Self::Nan => Self::Nan,
        })
    }
}
