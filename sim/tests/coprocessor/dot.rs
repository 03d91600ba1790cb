//! Dot products against the oracle: of doubles and of long numbers, near together and at any distance.

use dashu_int::UBig;
use vpiac_isa::format::{Flags, Interval, Number, Precision, Rounding};

use crate::bench::{hex, ihex, run};
use crate::operands::{Draw, cases};
use crate::oracle::{Context, Outward, is_nan, negate, point};

type Terms = Vec<(Number, Number)>;

/// Terms that cancel in pairs around a tie, so that far smaller ones decide the result.
pub fn terms(draw: &mut Draw) -> Terms {
    let spread = draw.rng.choice([40, 300, 3000, 16_000, 32_767]).unwrap();
    let factor = |draw: &mut Draw| {
        let exponent = draw.rng.i64(-spread..=spread);
        match draw.rng.u8(0..60) {
            0..3 => draw.number(),
            _ if draw.precision == Precision::Double && spread > 300 => draw.normal(),
            _ => draw.at(exponent),
        }
    };
    let mut terms: Terms = (0..draw.rng.usize(..6)).map(|_| (factor(draw), factor(draw))).collect();
    let cancelled: Terms =
        terms.iter().filter(|_| draw.rng.u8(0..4) > 0).map(|(a, b)| (negate(a), b.clone())).collect();
    terms.extend(cancelled);
    if draw.rng.bool() {
        let top = draw.rng.i64(-spread..=spread).clamp(-900, 32_000);
        let half_ulp = draw.scaled(UBig::ONE, top - i64::from(draw.precision.bits()));
        terms.extend([(draw.at(top), 1.0.into()), (half_ulp, 1.0.into())]);
    }
    draw.rng.shuffle(&mut terms);
    terms
}

/// The same terms as doubles.
pub fn as_doubles(terms: Terms) -> Terms {
    let double = |x| Context(Precision::Double, Rounding::Zero).mov(&x).0;
    terms.into_iter().map(|(a, b)| (double(a), double(b))).collect()
}

/// Lays the entries out interleaved, the second vector backwards, and gives the data and the operands.
fn vectors(entries: Vec<(String, String)>, directive: &str, element: &str) -> (String, String) {
    let line = |(a, b): (&(String, String), &(String, String))| {
        format!("{directive} {}\n last: {directive} {}\n", a.0, b.1)
    };
    let lines: String = entries.iter().zip(entries.iter().rev()).map(line).collect();
    let data = format!("first: {}", lines.replacen("last:", "", entries.len().saturating_sub(1)));
    let data = if entries.is_empty() { "first: last: .space 1".into() } else { data };
    (data, format!("{}, {element} [first, 2], {element} [last, -2]", entries.len()))
}

#[test]
fn of_numbers() {
    for mut draw in cases("dot", 1200) {
        let packed = draw.rng.u8(0..3) == 0;
        let terms = if packed { as_doubles(terms(&mut draw)) } else { terms(&mut draw) };
        let entries = terms.iter().map(|(a, b)| (hex(a), hex(b))).collect();
        let (data, operands) =
            if packed { vectors(entries, ".double", "double") } else { vectors(entries, ".number", "") };
        let mut ran = draw.run(&data, &format!("dot f0, {operands}"));
        // IEEE 754 leaves open whether 0 × ∞ is invalid beside a NaN.
        if terms.iter().any(|(a, b)| is_nan(a) || is_nan(b)) {
            ran.flags -= Flags::INVALID;
        }
        ran.has_rounded(0, &draw.context().dot(&terms));
    }
}

/// Terms of one word overlap in the pipeline. These fall in a few adjacent segments, and often cancel, so each
/// meets the writes and the carries of the one before.
#[test]
fn of_terms_that_follow_each_others_carries() {
    for mut draw in cases("hazards", 400) {
        let mut terms = Terms::new();
        for _ in 0..draw.rng.usize(2..40) {
            let exponent = 64 * draw.rng.i64(-5..5) + draw.rng.choice([0, 0, 1, -1, -2, 30]).unwrap();
            let random = draw.rng.u64(1..1 << 53);
            let significand = draw.rng.choice([1, (1 << 53) - 1, random]).unwrap();
            let fresh =
                (draw.scaled(significand.into(), exponent), draw.rng.choice([1.0, 1.75]).unwrap().into());
            let undoing = draw.rng.choice(&terms).map(|(a, b)| (negate(a), b.clone()));
            terms.push(undoing.filter(|_| draw.rng.bool()).unwrap_or(fresh));
        }
        let entries = terms.iter().map(|(a, b)| (hex(a), hex(b))).collect();
        let (directive, element) = if draw.rng.bool() { (".double", "double") } else { (".number", "") };
        let (data, operands) = vectors(entries, directive, element);
        draw.run(&data, &format!("dot f0, {operands}")).has_rounded(0, &draw.context().dot(&terms));
    }
}

#[test]
fn of_intervals() {
    for mut draw in cases("idot", 800) {
        let (packed, points) = (draw.rng.u8(0..3) == 0, draw.rng.bool());
        let widen = |draw: &mut Draw, x: Number| {
            let x = if points && crate::oracle::is_finite(&x) { point(&x) } else { draw.interval_from(x) };
            if packed { Outward(Precision::Double).operation("mov", &x, &x) } else { x }
        };
        let terms = if packed { as_doubles(terms(&mut draw)) } else { terms(&mut draw) };
        let terms: Vec<_> =
            terms.into_iter().map(|(a, b)| (widen(&mut draw, a), widen(&mut draw, b))).collect();
        let entries = terms.iter().map(|(x, y)| (ihex(x), ihex(y))).collect();
        let (data, operands) =
            if packed { vectors(entries, ".dinterval", "double") } else { vectors(entries, ".interval", "") };
        draw.run(&data, &format!("idot v0, {operands}"))
            .has_interval(0, &Outward(draw.precision).dot(&terms));
    }
}

#[test]
fn the_papers_example_is_97086_only_if_its_input_is_exact() {
    let (a, b) = ("-1e18, 2246, 1e27, 1e25, 22, 1e5", "1e38, 33, 1e29, -1e22, 1044, 1e42");
    let dot = |directive, element| {
        let code = format!("dot f0, 6, {element} [a], {element} [b]\n print f0");
        run(&format!("a: {directive} {a}\n b: {directive} {b}\n prec 4\n {code}")).output
    };
    assert_eq!(dot(".number", ""), "97086");
    assert_eq!(dot(".double", "double"), "-4986903463611159515592888099703460103362");
}

#[test]
fn the_widest_sum_of_doubles_is_exact() {
    let data = "a: .double 0x1p1023, 0x1p-1074, -0x1p1023\n b: .double 0x1p1023, 0x1p-1074, 0x1p1023";
    let ran = run(&format!("{data}\n prec 1\n dot f0, 3, double [a], double [b]"));
    ran.has_number(0, &Number::normal(false, -2148, &[1 << 63]).unwrap());
}

#[test]
fn the_vectors_may_differ_in_format_and_stand_still() {
    let ran =
        run("a: .dinterval [1, 2], [3, 4], [-5, 6]\n b: .interval [10, 20]\n idot v0, 3, double [a], [b, 0]");
    ran.has_interval(0, &Interval { lo: (-60.0).into(), hi: 240.0.into() });
}
