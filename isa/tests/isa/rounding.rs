//! Rounding literals, judged by Rust's own parser and by exact rationals.

use dashu_int::UBig;
use dashu_ratio::RBig;
use proptest::prelude::*;
use vpiac_isa::format::{Flags, Interval, Number, Precision, Rounding};
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::print;

use crate::support::{interval, long_numbers, number, power, rational, seeded, words};

const UNDERFLOW: Flags = Flags::UNDERFLOW.union(Flags::INEXACT);
const OVERFLOW: Flags = Flags::OVERFLOW.union(Flags::INEXACT);

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn doubles_are_those_that_rust_reads(digits in r"-?[0-9]\.([09]{0,40}|[0-9]{0,40})", exponent in -330..312) {
        let text = format!("{digits}e{exponent}");
        let (rounded, _) = number(&text).round(Precision::Double, Rounding::Nearest);
        prop_assert_eq!(rounded, Number::from(text.parse::<f64>().unwrap()));
    }

    #[test]
    fn long_numbers_are_the_neighbours_of_the_exact_value(
        digits in "[1-9]([09]{0,700}|[0-9]{0,700})",
        exponent in prop_oneof![-40..40, -9000..9000],
        length in 1..=32_usize,
    ) {
        let exact = power(10, exponent) * digits.parse::<UBig>().unwrap();
        let round = |sign, mode| number(&format!("{sign}{digits}e{exponent}")).round(words(length), mode);
        let [(nearest, flags), (down, _), (up, _), (zero, _)] = Rounding::ALL.map(|mode| round("", mode));
        let (lo, hi) = (rational(&down), rational(&up));

        prop_assert!(down.fits(words(length)) && lo <= exact && exact <= hi);
        let unit = power(2, down.exponent() + 1 - 64 * length as i32);
        prop_assert_eq!(&hi - &lo, if lo == exact { RBig::ZERO } else { unit.clone() });
        prop_assert_eq!(flags, if lo == exact { Flags::empty() } else { Flags::INEXACT });
        prop_assert_eq!(&zero, &down);
        prop_assert_eq!(rational(&round("-", Rounding::Down).0), -hi.clone());

        let (below, above) = (&exact - &lo, hi - &exact);
        let even = (lo / unit).numerator() % 2_u8 == 0;
        prop_assert_eq!(&nearest, if below < above || (below == above && even) { &down } else { &up });
        prop_assert_eq!(nearest.clone().shortest(), nearest);
    }

    #[test]
    fn a_number_is_its_own_literal(value in long_numbers()) {
        prop_assert_eq!(NumberLiteral::from(&value).exact(), Some(value.shortest()));
    }
}

#[track_caller]
fn check(text: &str, precision: Precision, mode: Rounding, want: &str, flags: Flags) {
    let (rounded, raised) = number(text).round(precision, mode);
    assert_eq!((print::hex(&rounded).as_str(), raised), (want, flags), "{text}");
}

#[test]
fn ties_go_to_even() {
    let nearest = |text, want| check(text, words(1), Rounding::Nearest, want, Flags::INEXACT);
    nearest("0x1.0000000000000001", "0x1p+0");
    nearest("0x1.00000000000000010000000001", "0x1.0000000000000002p+0");
    nearest("0x1.0000000000000003", "0x1.0000000000000004p+0");
    nearest("0x1.ffffffffffffffff", "0x1p+1");
}

#[test]
fn long_numbers_underflow_to_zero_or_the_least_number() {
    check("0x1p-32768", words(2), Rounding::Nearest, "0x1p-32768", Flags::empty());
    check("0x1.8p-32768", words(2), Rounding::Nearest, "0x1.8p-32768", Flags::empty());
    check("0x1p-32769", words(2), Rounding::Nearest, "0x0p+0", UNDERFLOW);
    check("0x1.000001p-32769", words(2), Rounding::Nearest, "0x1p-32768", UNDERFLOW);
    check("-0x1.fp-32769", words(2), Rounding::Up, "-0x0p+0", UNDERFLOW);
    check("-1e-20000", words(2), Rounding::Down, "-0x1p-32768", UNDERFLOW);
}

#[test]
fn doubles_underflow_gradually() {
    check("0x3p-1074", Precision::Double, Rounding::Up, "0x1.8p-1073", Flags::empty());
    check("0x3p-1075", Precision::Double, Rounding::Nearest, "0x1p-1073", UNDERFLOW);
    check("0x1.fffffffffffffffp-1023", Precision::Double, Rounding::Nearest, "0x1p-1022", UNDERFLOW);
}

#[test]
fn overflow_is_judged_after_rounding() {
    let (largest, above) = ("0x1.fffffffffffffffep+32767", "0x1.ffffffffffffffffp+32767");
    check(above, words(1), Rounding::Nearest, "inf", OVERFLOW);
    check(above, words(1), Rounding::Zero, largest, Flags::INEXACT);
    check("1e20000", words(1), Rounding::Down, largest, OVERFLOW);
    check("-1e309", Precision::Double, Rounding::Up, "-0x1.fffffffffffffp+1023", OVERFLOW);
    check("-inf", Precision::Double, Rounding::Zero, "-inf", Flags::empty());
}

#[test]
fn absurd_exponents_cost_nothing() {
    check("1e999999999999999999999", words(32), Rounding::Nearest, "inf", OVERFLOW);
    check("0x1p-999999999999999999999", words(32), Rounding::Up, "0x1p-32768", UNDERFLOW);
    check("-0e999999999999999999999", words(32), Rounding::Up, "-0x0p+0", Flags::empty());
    let wide = interval("[1e-99999999999, 0x1p99999999999]");
    let positive = Interval { lo: Number::zero(false), hi: Number::infinity(false) };
    assert_eq!(wide.enclose(words(1)), (positive, UNDERFLOW | OVERFLOW));
    assert_eq!(wide.midpoint().round(words(1), Rounding::Nearest).0, Number::infinity(false));
    assert_eq!(number(&format!("0.{}1e50001", "0".repeat(50_000))), 1.into());
}

#[test]
fn only_what_32_words_hold_is_exact() {
    let one_and = |zeros| number(&format!("0x1.{}2", "0".repeat(zeros))).exact();
    assert_eq!(one_and(511).map(|number| number.words().len()), Some(32));
    assert_eq!(one_and(512), None);
    assert_eq!(number("0.1").exact(), None);
    assert_eq!(number("0x1p32768").exact(), None);
    assert_eq!(number("3/8").exact(), Some(0.375.into()));
}
