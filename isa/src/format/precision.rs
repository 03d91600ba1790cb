//! What a result is rounded to, in which direction, and what rounding reports.

use std::fmt;
use std::str::FromStr;

/// A precision or rounding mode that does not exist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingError {
    /// Neither 1 to 32 nor `double`.
    #[error("`{0}` is not a precision: give 1 to 32 words, or `double`")]
    Precision(String),
    /// None of the four modes.
    #[error("`{0}` is not a rounding mode: give `nearest`, `down`, `up` or `zero`")]
    Rounding(String),
}

/// The length of a significand: 1 to 32 words of 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length(u8);

impl Length {
    /// One word.
    pub const MIN: Self = Self(1);
    /// Thirty-two words, the most that a header's five bits can say.
    pub const MAX: Self = Self(32);

    /// `None` outside 1 to 32.
    pub const fn new(words: usize) -> Option<Self> {
        if 1 <= words && words <= Self::MAX.get() { Some(Self(words as u8)) } else { None }
    }

    /// The number of words.
    pub const fn get(self) -> usize {
        self.0 as usize
    }

    /// The length that the low five bits of `field` encode.
    pub(super) const fn from_field(field: u32) -> Self {
        Self((field & 31) as u8 + 1)
    }
}

/// The format of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// IEEE 754's binary64, with its subnormals.
    Double,
    /// A long number, which has no subnormals.
    Words(Length),
}

impl Precision {
    /// A precision in words; `None` outside 1 to 32.
    pub const fn words(words: usize) -> Option<Self> {
        match Length::new(words) {
            Some(length) => Some(Self::Words(length)),
            None => None,
        }
    }

    /// Significant bits.
    pub const fn bits(self) -> u32 {
        match self {
            Self::Double => 53,
            Self::Words(length) => 64 * length.get() as u32,
        }
    }

    /// Words that a result takes in the register file.
    pub const fn length(self) -> Length {
        match self {
            Self::Double => Length::MIN,
            Self::Words(length) => length,
        }
    }

    /// The largest exponent of a finite number, for a significand in [1, 2).
    pub const fn max_exponent(self) -> i32 {
        match self {
            Self::Double => 1023,
            Self::Words(_) => i16::MAX as i32,
        }
    }

    /// The least exponent of a number that has all its [`bits`](Self::bits).
    pub const fn min_exponent(self) -> i32 {
        match self {
            Self::Double => -1022,
            Self::Words(_) => i16::MIN as i32,
        }
    }

    /// The exponent of the least positive number. Below 2^[`min_exponent`](Self::min_exponent), every
    /// number of the format is a multiple of that one.
    pub const fn least_exponent(self) -> i32 {
        match self {
            Self::Double => -1074,
            Self::Words(_) => self.min_exponent(),
        }
    }
}

impl Default for Precision {
    fn default() -> Self {
        Self::Words(Length(4))
    }
}

impl fmt::Display for Precision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Double => f.pad("double"),
            Self::Words(length) => length.get().fmt(f),
        }
    }
}

impl FromStr for Precision {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        if text.eq_ignore_ascii_case("double") {
            return Ok(Self::Double);
        }
        text.parse().ok().and_then(Self::words).ok_or_else(|| SettingError::Precision(text.into()))
    }
}

/// IEEE 754's rounding directions. A discriminant is the mode's number in an integer register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Rounding {
    /// To the nearest number, and to the even one from a tie (RN).
    #[default]
    Nearest = 0,
    /// Toward minus infinity (RD).
    Down = 1,
    /// Toward plus infinity (RU).
    Up = 2,
    /// Toward zero (RZ).
    Zero = 3,
}

impl Rounding {
    /// Every mode, in the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Nearest, Self::Down, Self::Up, Self::Zero];

    /// The mode's name in assembly and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Nearest => "nearest",
            Self::Down => "down",
            Self::Up => "up",
            Self::Zero => "zero",
        }
    }

    /// Whether a truncated magnitude gains one unit in its last place.
    ///
    /// `odd` is its last bit, `round` the first bit cut off, and `sticky` whether any later bit was set.
    pub const fn increments(self, negative: bool, odd: bool, round: bool, sticky: bool) -> bool {
        // The bits are random, so they are combined without branches.
        let is_outward = matches!(self, Self::Down) & negative | matches!(self, Self::Up) & !negative;
        if let Self::Nearest = self { round & (sticky | odd) } else { is_outward & (round | sticky) }
    }

    /// Whether an overflow gives an infinity, rather than the largest finite number.
    pub const fn overflows_to_infinity(self, negative: bool) -> bool {
        self.increments(negative, true, true, true)
    }
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Rounding {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let named = |mode: &Self| mode.name().eq_ignore_ascii_case(text);
        Self::ALL.into_iter().find(named).ok_or_else(|| SettingError::Rounding(text.into()))
    }
}

bitflags::bitflags! {
    /// IEEE 754's exceptions, as the `flags` instruction reads them.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u8 {
        /// A result was rounded.
        const INEXACT = 1;
        /// A result was rounded, and lay below the normal range before that.
        const UNDERFLOW = 2;
        /// A rounded result lay above the largest finite number.
        const OVERFLOW = 4;
        /// A finite nonzero number was divided by zero.
        const DIVIDE_BY_ZERO = 8;
        /// An operation had no value, and gave NaN or the empty interval.
        const INVALID = 16;
        /// Not one of IEEE 754's: a function's last try could not tell which of two neighbours was the rounded
        /// result, and gave the one on the safe side.
        const UNSETTLED = 32;
    }
}
