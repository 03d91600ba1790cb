//! The processor's results, bit for bit.

use fastrand::Rng;
use vpiac_isa::format::{Number, Precision, Rounding};
use vpiac_sim::Printed;
use vpiac_sim::baseline::Method;

use crate::operands::{awkward, edge_pairs, hard_quotient, hard_roots, pair};
use crate::support::{assert_cases, baseline, coprocessor, for_each_case};

const LOAD: &str = "ld f0, double [x1] \n ld f1, double [x1 + 1] \n";

fn cases(seed: u64, random: usize) -> Vec<[f64; 2]> {
    let mut rng = Rng::with_seed(seed);
    let mut cases = edge_pairs();
    cases.extend(hard_roots());
    cases.extend((0..random).map(|k| if k % 8 == 0 { hard_quotient(&mut rng) } else { pair(&mut rng) }));
    cases
}

fn double(x: f64) -> Printed {
    Printed::Number(Number::from(x), Precision::Double)
}

fn check(instruction: &str, cases: &[[f64; 2]], expected: impl Fn(f64, f64) -> Printed) {
    let printed =
        baseline(&for_each_case(cases, &format!("{LOAD} {instruction}")), Method::Double, "").printed;
    assert_eq!(printed.len(), cases.len());
    for (&[a, b], got) in cases.iter().zip(printed) {
        assert_eq!(got, expected(a, b), "`{instruction}` of {a:e} and {b:e}");
    }
}

#[test]
fn rounding_to_nearest_agrees_with_the_host_computer() {
    let cases = cases(1, 3000);
    check("add f2, f0, f1 \n print f2", &cases, |a, b| double(a + b));
    check("sub f2, f0, f1 \n print f2", &cases, |a, b| double(a - b));
    check("mul f2, f0, f1 \n print f2", &cases, |a, b| double(a * b));
    check("div f2, f0, f1 \n print f2", &cases, |a, b| double(a / b));
    check("sqrt f2, f0 \n print f2", &cases, |a, _| double(a.sqrt()));
}

/// The iterations' error is greatest at the ends of the arguments that share a seed.
#[test]
fn the_worst_seeds_converge() {
    let mut rng = Rng::with_seed(2);
    let ends =
        (0..512).map(|index| f64::from_bits(1f64.to_bits() + (index << 44))).flat_map(|y| [y, y.next_down()]);
    let cases: Vec<_> = ends.map(|y| [y, 2.0 - rng.f64() / 1024.0]).collect();
    check("div f2, f1, f0 \n print f2", &cases, |y, x| double(x / y));
    check("sqrt f2, f0 \n print f2", &cases, |y, _| double(y.sqrt()));
}

#[test]
fn signs_and_comparisons_agree_with_the_host_computer() {
    let cases = cases(3, 300);
    check("neg f2, f0 \n print f2", &cases, |a, _| double(-a));
    check("abs f2, f0 \n print f2", &cases, |a, _| double(a.abs()));
    let relations = [f64::eq, f64::ne, f64::lt, f64::le, f64::gt, f64::ge];
    for (name, holds) in ["eq", "ne", "lt", "le", "gt", "ge"].into_iter().zip(relations) {
        check(&format!("{name} x2, f0, f1 \n print x2"), &cases, |a, b| {
            Printed::Integer(holds(&a, &b).into())
        });
    }
}

#[test]
fn conversions_agree_with_the_host_computer() {
    let mut rng = Rng::with_seed(4);
    let integers =
        (0..1000).map(|_| (rng.i64(..) >> rng.u32(..64)) << rng.u32(..12)).chain([0, -1, i64::MIN, i64::MAX]);
    let words: Vec<_> = integers.map(|n| [f64::from_bits(n as u64), 0.0]).collect();
    check(
        "ld x2, [x1] \n fromint f2, x2 \n print f2",
        &words,
        |word, _| double(word.to_bits() as i64 as f64),
    );

    let limit = 2f64.powi(63);
    let numbers = (0..1000).map(|_| awkward(&mut rng) * 2f64.powi(30)).filter(|x| x.abs() < limit);
    let numbers: Vec<_> = numbers.chain([-limit, limit.next_down(), -0.0, -0.9]).map(|x| [x, 0.0]).collect();
    check("toint x2, f0 \n print x2", &numbers, |x, _| Printed::Integer(x as i64));
}

#[test]
fn every_mode_and_flag_agrees_with_the_coprocessor() {
    let report = "print f2 \n flags x2 \n print x2";
    for mode in Rounding::ALL {
        let cases = cases(mode as u64, 400);
        for instruction in
            ["add f2, f0, f1", "mul f2, f0, f1", "div f2, f0, f1", "sqrt f2, f0", "fromint f2, x2"]
        {
            let program = for_each_case(
                &cases,
                &format!("round {mode} \n ld x2, [x1] \n {LOAD} {instruction} \n {report}"),
            );
            let (got, expected) = (baseline(&program, Method::Double, ""), coprocessor(&program, ""));
            assert_cases(&format!("`{instruction}` rounded {mode}"), &cases, &got.exact(), &expected.exact());
        }
    }
}
