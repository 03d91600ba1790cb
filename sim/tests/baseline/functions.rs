//! Functions of numbers, against the coprocessor's at twice the precision.

use fastrand::Rng;
use vpiac_isa::format::Flags;
use vpiac_sim::baseline::Method;

use crate::arguments::{FUNCTIONS, POWERS, SMALLEST, U, argument, borders, partner, second_operand, word};
use crate::operands::edge_pairs;
use crate::support::{assemble, baseline, coprocessor, for_each_case, repeats};

const LOAD: &str = "ld f0, double [x1] \n ld f1, double [x1 + 1] \n ld x3, [x1 + 1] \n";

/// Holds each result to its bound, or to the coprocessor's own where that is not finite or is zero.
fn check(name: &str, bound: f64, cases: &[[f64; 2]]) {
    let operands = format!("f0{}", second_operand(name, "f1"));
    let serious = (Flags::INVALID | Flags::DIVIDE_BY_ZERO | Flags::OVERFLOW).bits();
    let code = format!(
        "{LOAD} clrflags \n {name}.d f2, {operands} \n print.d f2 \n flags x2 \n and x2, x2, {serious}
         fromint.d f3, x2 \n print.d f3 \n"
    );
    let residual =
        format!("prec 2 \n {name} f3, {operands} \n sub f3, f3, f2 \n div.d f3, f3, f2 \n print.d f3");
    let got = baseline(&for_each_case(cases, &code), Method::DoubleIntervals, "").doubles();
    let expected = coprocessor(&for_each_case(cases, &(code + &residual)), "").doubles();
    assert_eq!([got.len() / 2, expected.len() / 3], [cases.len(); 2]);
    let mut worst = 0.0f64;
    for ((case, got), expected) in cases.iter().zip(got.chunks(2)).zip(expected.chunks(3)) {
        let (y, nearest, residual) = (got[0], expected[0], expected[2]);
        let error = ((y - nearest) / nearest - residual).abs() / U;
        let right = match nearest {
            _ if nearest.is_nan() => y.is_nan(),
            _ if y.is_sign_negative() != nearest.is_sign_negative() => false,
            _ if y == nearest => true,
            _ if nearest.is_infinite() || y.is_infinite() => {
                y.abs().min(nearest.abs()) >= f64::MAX * (1.0 - bound * U)
            }
            0.0 => y.abs() == SMALLEST && matches!(name, "exp" | "exp2" | "exp10" | "pow" | "pown"),
            _ => error <= bound || error * (nearest.abs() / SMALLEST) * U < 1.0 && !nearest.is_normal(),
        };
        let second = case[1].to_bits() as i64;
        let flags_agree = got[1] == expected[1] || y.is_infinite() != nearest.is_infinite();
        assert!(right && flags_agree, "{name} of {case:?} ({second}): {got:?}, not {expected:?}");
        worst = if nearest.is_normal() && y.is_finite() { worst.max(error) } else { worst };
    }
    println!("{name}: {worst:.2} u at worst, in {} cases", cases.len());
}

#[test]
fn errors_are_within_their_bounds() {
    let mut rng = Rng::with_seed(1);
    for (name, bound) in FUNCTIONS {
        let case = |_| {
            let x = argument(name, &mut rng);
            [x, partner(name, x, &mut rng)]
        };
        check(name, bound, &Vec::from_iter((0..repeats(150)).map(case)));
    }
}

#[test]
fn special_values_and_the_borders_between_methods_are_right() {
    let bases = [0.0, SMALLEST, 0.5, 1f64.next_down(), 1.0, 1f64.next_up(), 3.0, f64::INFINITY, f64::NAN];
    let bases = || bases.into_iter().flat_map(|x| [x, -x]);
    for (name, bound) in FUNCTIONS {
        let cases: Vec<_> = match name {
            "atan2" | "pow" => {
                let exponents = [2.0, -2.0, 0.5, 9007199254740991.0, 1e19, -1e22];
                bases().flat_map(|x| exponents.map(|y| [x, y])).chain(edge_pairs()).collect()
            }
            "pown" => bases().flat_map(|x| POWERS.map(|n| [x, word(n)])).collect(),
            _ => borders().map(|x| [x, 0.0]).collect(),
        };
        check(name, bound, &cases);
    }
}

fn results(lines: &[&str]) -> String {
    let each = |line: &&str| {
        let [name, x, rest @ ..] = &Vec::from_iter(line.split(' '))[..] else {
            panic!("{line} has no operand")
        };
        let y = rest.first().unwrap_or(&"0");
        let second = if *name == "pown" { format!(", {y}") } else { second_operand(name, "f1") };
        format!("li f0, {x} \n li f1, {y} \n {name} f1, f0{second} \n print f1 \n")
    };
    baseline(&assemble(&String::from_iter(lines.iter().map(each))), Method::Double, "").text()
}

#[test]
fn values_that_are_doubles_come_out_exactly() {
    assert_eq!(
        results(&["exp 0", "exp2 3", "exp2 -2", "exp10 2", "exp10 15"]),
        "1 8 0.25 100 1000000000000000"
    );
    assert_eq!(results(&["log 1", "log2 8", "log2 0x1p-1074", "log10 1000", "log10 1e22"]), "0 3 -1074 3 22");
    assert_eq!(
        results(&["pow 2 3", "pow 2.25 1.5", "pow -3 5", "pow 1e22 0.5"]),
        "8 3.375 -243 100000000000"
    );
    assert_eq!(results(&["pown 3 33", "pown -2 -3", "pown 1.5 2"]), "5559060566555523 -0.125 2.25");
    assert_eq!(results(&["cos 0", "cosh 0", "acos 1", "acosh 1"]), "1 1 0 0");
}

#[test]
fn overflow_and_underflow_are_flagged() {
    let flags = |code: &str| baseline(&assemble(code), Method::Double, "").flags - Flags::INEXACT;
    for x in ["709.9", "800", "1e300"] {
        assert_eq!(flags(&format!("li f0, {x} \n exp f0, f0")), Flags::OVERFLOW, "{x}");
        assert_eq!(flags(&format!("li f0, -{x} \n exp f0, f0")), Flags::UNDERFLOW, "{x}");
    }
    assert!(
        flags("li f0, -inf \n exp f1, f0 \n li f0, 1e300 \n li f1, 1e-300 \n atan2 f0, f0, f1").is_empty()
    );
}

#[test]
fn a_directed_mode_changes_no_function_and_still_governs_what_follows() {
    let run = |mode: &str| {
        let code = format!(
            "li f0, 2 \n li f1, 3 \n round {mode} \n sin f2, f0 \n div f3, f0, f1 \n print f2 \n print f3
             getround x1 \n print x1"
        );
        baseline(&assemble(&code), Method::Double, "").text()
    };
    assert_eq!(run("down"), "0.90929742682568171 0.66666666666666663 1");
    assert_eq!(run("up"), "0.90929742682568171 0.66666666666666674 2");
}
