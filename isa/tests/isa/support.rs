//! What the tests share: seeded random cases, and exact rationals to judge by.

use dashu_int::UBig;
use dashu_ratio::RBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vpiac_isa::format::{Number, Precision};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1788), failure_persistence: None, ..Default::default() }
}

pub fn number(text: &str) -> NumberLiteral {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn interval(text: &str) -> IntervalLiteral {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn words(count: usize) -> Precision {
    Precision::words(count).unwrap()
}

pub fn power(base: u8, exponent: i32) -> RBig {
    let magnitude = RBig::from(UBig::from(base).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 { RBig::ONE / magnitude } else { magnitude }
}

/// The value of a finite number.
pub fn rational(number: &Number) -> RBig {
    let significand = number.words().iter().rfold(UBig::ZERO, |high, &word| (high << 64) + word);
    let magnitude = power(2, number.exponent() + 1 - 64 * number.words().len() as i32) * significand;
    if number.is_negative() { -magnitude } else { magnitude }
}

/// Normal numbers of any length, rich in the words that make carries run.
pub fn long_numbers() -> impl Strategy<Value = Number> {
    let word = prop_oneof![Just(0), Just(u64::MAX), any::<u64>()];
    let exponent = prop_oneof![4 => -80_i16..80, 1 => any::<i16>()];
    (any::<bool>(), exponent, prop::collection::vec(word, 1..=32)).prop_map(
        |(negative, exponent, mut words)| {
            *words.last_mut().unwrap() |= 1 << 63;
            Number::normal(negative, exponent, &words).unwrap()
        },
    )
}

/// Every spelling of a finite number.
pub const FINITE: &str = concat!(
    r"[-+]?([0-9]{1,25}(\.[0-9]{0,25})?([eE][-+]?[0-9]{1,3})?",
    r"|0x[0-9a-f]{1,20}\.[0-9A-F]{0,20}p-?[0-9]{1,4}",
    r"|[0-9]{1,9}/[1-9][0-9]{0,9})",
);
