//! The spellings of literals, and of lists of them.

use dashu_int::UBig;
use proptest::prelude::*;
use vpiac_isa::literal::{self, Cause, IntervalLiteral, LiteralError, NumberLiteral};

use crate::support::{FINITE, interval, number, seeded};

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_literal_reads_back_from_its_display(a in FINITE, b in FINITE) {
        prop_assert_eq!(number(&number(&a).to_string()), number(&a));
        let ordered = format!("[{a}, {b}]").parse().unwrap_or_else(|_| interval(&format!("[{b}, {a}]")));
        prop_assert_eq!(interval(&ordered.to_string()), ordered);
    }

    #[test]
    fn an_error_points_into_the_text(text in r"[-+\[\]{}(), ?/.0-9xpeudé]{0,12}") {
        let errors = [
            text.parse::<NumberLiteral>().err(),
            text.parse::<IntervalLiteral>().err(),
            literal::split_vector(&text).err(),
        ];
        prop_assert!(errors.into_iter().flatten().all(|error| text.is_char_boundary(error.offset)));
    }
}

#[test]
fn spellings_of_one_number_are_equal() {
    for text in [".5", "+0.50", "5.e-1", "500E-3", "0x.8", "0X1P-1", "0x4.p-3", "1/2", "35/70", " 0.5\n"] {
        assert_eq!(number(text).to_string(), "0.5", "{text}");
    }
    let shown = ["-0", "-INFINITY", "+Inf", "NaN", "-14/6", "1e20000", "0x1p-900", "0x400", "1e9999999"];
    let shown = shown.map(|text| number(text).to_string());
    assert_eq!(shown, ["-0", "-inf", "inf", "nan", "-7/3", "1e20000", "0x1p-900", "1024", "0x1p+131072"]);
    assert_eq!(NumberLiteral::from(i64::MIN), number("-9223372036854775808"));
}

#[test]
fn intervals_have_the_bounds_that_the_standard_gives() {
    for (text, shown) in [
        ("[ 1/7 ,0x1p3 ]", "[1/7, 8]"),
        ("[-0, 0]", "[0]"),
        ("2.5", "[2.5]"),
        ("[4,]", "[4, inf]"),
        ("[ ,4]", "[-inf, 4]"),
        ("[ , ]", "[-inf, inf]"),
        ("[ENTIRE]", "[-inf, inf]"),
        ("[ ]", "[empty]"),
        ("[ eMpty ]", "[empty]"),
        ("7.25?3", "[7.22, 7.28]"),
        ("7.250?", "[7.2495, 7.2505]"),
        ("-7?U", "[-7, -6.5]"),
        ("-7?20d", "[-27, -7]"),
        ("7.25?3ue-2", "[0.0725, 0.0728]"),
        ("7??", "[-inf, inf]"),
        ("7??de3", "[-inf, 7000]"),
        ("0.0?0", "[0]"),
    ] {
        assert_eq!(interval(text).to_string(), shown, "{text}");
    }
}

#[test]
fn faults_are_named_and_placed() {
    for (text, cause, offset) in [
        ("", Cause::Expected("a number"), 0),
        ("-.", Cause::Expected("a number"), 1),
        ("0x", Cause::Expected("hexadecimal digits"), 2),
        ("1e+", Cause::Expected("the digits of an exponent"), 3),
        ("1.5/2", Cause::Unexpected('/'), 3),
        ("1/00", Cause::ZeroDenominator, 2),
        ("1_000", Cause::Unexpected('_'), 1),
        ("[1, 2", Cause::Expected("`]`"), 5),
        ("[1, 2]_com", Cause::Unexpected('_'), 6),
        ("[0.33333333333333333333334, 1/3]", Cause::Reversed, 0),
        ("[inf]", Cause::NotReal, 0),
        ("[,-inf]", Cause::NotReal, 0),
        (" nan", Cause::NotReal, 1),
        ("1e2?1", Cause::Expected("`?` straight after the digits"), 1),
        ("1?1ud", Cause::Unexpected('d'), 4),
    ] {
        assert_eq!(text.parse::<IntervalLiteral>(), Err(LiteralError { cause, offset }), "{text}");
    }
}

#[test]
fn midpoints_are_exact() {
    let midpoints =
        ["[1/3, 0.5]", "[-2, 2]", "[3,]", "[,-3]", "[,]", "[]"].map(|text| interval(text).midpoint());
    assert_eq!(midpoints, ["5/12", "0", "3", "-3", "0", "nan"].map(number));
}

#[test]
fn vectors_split_at_their_own_commas() {
    let entries = literal::split_vector(" { 1,[2, 3] , ([4,5], 6)} ").unwrap();
    assert_eq!(entries, ["1", "[2, 3]", "([4,5], 6)"]);
    assert_eq!(literal::split_pair(entries[2]), Ok(["[4,5]", "6"]));
    assert_eq!(literal::split_vector("{ }"), Ok(vec![]));
    let offsets = ["1, 2", "{1,, 2}", "{1,}", "{[1, 2}", "{1", "{1} 2"];
    assert_eq!(offsets.map(|text| literal::split_vector(text).unwrap_err().offset), [0, 3, 3, 6, 2, 4]);
}

#[test]
fn other_programs_spellings_have_their_values() {
    for (text, plain) in
        [("1.5D0", "1.5"), ("2d-3", "0.002"), ("+3.", "3"), ("−.5E−1", "-0.05"), ("−∞", "-INF")]
    {
        assert_eq!(text.parse::<NumberLiteral>().unwrap(), plain.parse().unwrap(), "{text}");
    }
    assert_eq!("1?2d".parse::<IntervalLiteral>().unwrap(), "[-1, 1]".parse().unwrap());
}

#[test]
fn an_impostor_is_named() {
    for (text, name) in [
        ("–1", "U+2013 EN DASH, which only looks like `-`"),
        ("1\u{200b}", "U+200B ZERO WIDTH SPACE"),
        ("[1， 2]", "U+FF0C FULLWIDTH COMMA, which only looks like `,`"),
        ("１", "U+FF11 FULLWIDTH DIGIT ONE, which only looks like `1`"),
        ("1\u{435}5", "U+0435 CYRILLIC SMALL LETTER IE, which only looks like `e`"),
        ("“1”", "U+201C LEFT DOUBLE QUOTATION MARK, which only looks like `\"`"),
        ("1\x1b", "U+001B, a control character"),
    ] {
        assert_eq!(
            text.parse::<IntervalLiteral>().unwrap_err().to_string(),
            format!("a literal cannot hold {name}")
        );
    }
}

#[test]
fn a_literal_is_taken_only_if_it_reads_back() {
    let longest = "0.".to_owned() + &"7".repeat(literal::LONGEST - 2);
    assert_eq!(longest.parse::<NumberLiteral>().unwrap().to_string(), longest);
    // In decimal, the second has a digit for each factor of two in its denominator.
    let twos = UBig::from(5_u8) << 160_000_usize;
    for text in [longest + "7", format!("{}/{twos}", &twos + 1_u8)] {
        assert_eq!(text.parse::<NumberLiteral>().map(drop).unwrap_err().cause, Cause::TooLong);
    }
}
