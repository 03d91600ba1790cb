//! Printing, judged by Rust's own formatter and by exact rationals.

use dashu_int::ops::Abs;
use dashu_ratio::RBig;
use proptest::prelude::*;
use vpiac_isa::format::{Interval, Number, Rounding};
use vpiac_isa::print;

use crate::support::{long_numbers, number, power, rational, seeded, words};

/// The value of a printed decimal, and the weight of its leading digit, read without the crate's parser.
fn read(text: &str) -> (RBig, i32) {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = [whole, fraction].concat();
    let last_place = exponent.parse::<i32>().unwrap() - fraction.len() as i32;
    let significant = digits.trim_start_matches(['-', '0']).len() as i32;
    (digits.parse::<RBig>().unwrap() * power(10, last_place), last_place + significant - 1)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn doubles_have_the_digits_that_rust_prints(value in any::<f64>(), digits in 1..40_usize) {
        let ours = print::decimal(&value.into(), digits as u32, Rounding::Nearest);
        prop_assert_eq!(read(&ours).0, read(&format!("{value:.*e}", digits - 1)).0);
    }

    #[test]
    fn directed_digits_enclose_within_one_unit(value in long_numbers(), digits in 1..700) {
        let print = |mode| read(&print::decimal(&value, digits as u32, mode));
        let ((lo, _), (hi, _), (_, leading)) = (print(Rounding::Down), print(Rounding::Up), print(Rounding::Zero));
        let exact = rational(&value);
        prop_assert!(lo <= exact && exact <= hi);
        prop_assert_eq!(&hi - &lo, if lo == exact { RBig::ZERO } else { power(10, leading + 1 - digits) });
    }

    #[test]
    fn printed_numbers_read_back(value in long_numbers()) {
        let precision = words(value.words().len());
        let text = print::decimal(&value, print::digits(precision.bits()), Rounding::Nearest);
        prop_assert_eq!(number(&text).round(precision, Rounding::Nearest).0, value.clone().shortest());
        prop_assert_eq!(number(&print::hex(&value)).exact(), Some(value.shortest()));
    }

    #[test]
    fn agreement_is_the_floor_of_the_logarithm(a in long_numbers(), kept in 1..32_usize) {
        let cut = a.words().len().saturating_sub(kept);
        let b = Number::normal(a.is_negative(), a.exponent() as i16, &a.words()[cut..]).unwrap();
        let gap = ((rational(&a) - rational(&b)) / rational(&a)).abs();
        match print::agreeing_digits(&b, &a).map(|digits| digits as i32) {
            Some(digits) => prop_assert!(power(10, -digits - 1) < gap && gap <= power(10, -digits)),
            None => prop_assert_eq!(gap, RBig::ZERO),
        }
    }
}

#[test]
fn notation_is_plain_for_moderate_exponents() {
    let shown = |text, digits| {
        print::decimal(&number(text).round(words(4), Rounding::Nearest).0, digits, Rounding::Nearest)
    };
    let plain =
        ["97086", "-0.25", "0.00001", "100000000000000000000", "12345678901234567890123", "-0", "nan"];
    for text in plain.into_iter().chain(["1.5e-30", "1e-6", "1e21", "-1.25e9000", "-inf"]) {
        assert_eq!(shown(text, 30), text);
    }
    assert_eq!(shown("999.96", 4), "1000");
    assert_eq!(shown("0.25", 0), "0.2");
    assert_eq!(shown("0.25", u32::MAX), "0.25");
    assert_eq!([53, 64, 256, 2048].map(print::digits), [17, 21, 79, 618]);
}

#[test]
fn intervals_print_as_sets() {
    let interval = |lo: f64, hi: f64| Interval { lo: lo.into(), hi: hi.into() };
    assert_eq!(print::hex_interval(&interval(-6.0, -0.0)), "[-0x1.8p+2, 0x0p+0]");
    assert_eq!(print::decimal_interval(&interval(-1.01, 1.01), 2), "[-1.1, 1.1]");
    assert_eq!(print::decimal_interval(&Interval::ENTIRE, 2), "[-inf, inf]");
    assert_eq!(print::decimal_interval(&Interval::EMPTY, 2), "[empty]");
}

#[test]
fn agreement_of_special_values() {
    let agree = |a: f64, b: f64| print::agreeing_digits(&a.into(), &b.into());
    assert_eq!([agree(1000.0, 999.0), agree(1000.0, 998.5), agree(1.0, -1.0)], [Some(3), Some(2), Some(0)]);
    assert_eq!([agree(0.0, -0.0), agree(f64::INFINITY, f64::INFINITY), agree(2.0, 2.0)], [None; 3]);
    assert_eq!([agree(f64::NAN, f64::NAN), agree(f64::INFINITY, 1.0), agree(0.0, 1e-300)], [Some(0); 3]);
}
