//! The formats of numbers: in registers, in main memory, and as plain values.

mod header;
mod number;
mod precision;

pub use header::{Class, Header};
pub use number::{Interval, Number};
pub use precision::{Flags, Length, Precision, Rounding, SettingError};

/// How a number lies in main memory. An interval is two of them, the lower bound first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element {
    /// A [`Header`] word, then the significand, least significant word first. The slot has room for any
    /// length, so no address depends on the precision; only the words in use cross the bus.
    Long,
    /// One word in IEEE 754's binary64 format.
    Double,
}

impl Element {
    /// Words of main memory that one number takes.
    pub const fn words(self) -> u64 {
        match self {
            Self::Long => 1 + Length::MAX.get() as u64,
            Self::Double => 1,
        }
    }
}
