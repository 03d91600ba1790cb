//! Software intervals against the coprocessor's at precision `double`.

use fastrand::Rng;
use vpiac_sim::baseline::Method;

use crate::operands::{edge_pairs, interval, shapes};
use crate::support::{assemble, assert_cases, baseline, coprocessor, for_each_case};

const LOAD: &str = "ild v0, double [x1] \n ild v1, double [x1 + 2] \n";

/// The flags that must match: software may also round a product or a distance that it then discards.
const ALL_FLAGS: u8 = 31;
const INVALID_AND_DIVISION: u8 = 24;

fn unary_cases() -> Vec<[f64; 4]> {
    let mut rng = Rng::with_seed(1);
    shapes()
        .into_iter()
        .chain((0..150).map(|_| interval(&mut rng)))
        .map(|[lo, hi]| [lo, hi, 0.0, 0.0])
        .collect()
}

fn binary_cases() -> Vec<[f64; 4]> {
    let mut rng = Rng::with_seed(2);
    let grid = shapes().into_iter().flat_map(|x| shapes().into_iter().map(move |y| [x, y]));
    let random = (0..60).map(|_| [interval(&mut rng), interval(&mut rng)]);
    grid.chain(random).map(|[[a, b], [c, d]]| [a, b, c, d]).collect()
}

fn check<const N: usize>(cases: &[[f64; N]], load: &str, code: &str, flags: u8) {
    let program =
        for_each_case(cases, &format!("{load} {code} \n flags x2 \n and x2, x2, {flags} \n print x2"));
    let (got, expected) = (baseline(&program, Method::DoubleIntervals, ""), coprocessor(&program, ""));
    assert_cases(code, cases, &got.exact(), &expected.exact());
}

#[test]
fn unary_operations_agree() {
    let cases = unary_cases();
    for name in ["imov", "ineg", "iabs", "isqr", "isqrt", "irecip"] {
        for d in ["v2", "v0"] {
            check(&cases, LOAD, &format!("{name} {d}, v0 \n iprint {d}"), ALL_FLAGS);
        }
    }
}

#[test]
fn binary_operations_agree_wherever_the_result_goes() {
    let (unary, binary) = (unary_cases(), binary_cases());
    for name in ["iadd", "isub", "imul", "idiv", "ihull", "iintersect", "imin", "imax"] {
        let flags = if name == "imul" { INVALID_AND_DIVISION } else { ALL_FLAGS };
        for d in ["v2", "v0", "v1"] {
            check(&binary, LOAD, &format!("{name} {d}, v0, v1 \n iprint {d}"), flags);
        }
        for d in ["v2", "v0"] {
            check(&unary, LOAD, &format!("{name} {d}, v0, v0 \n iprint {d}"), flags);
        }
    }
}

#[test]
fn signs_whole_numbers_and_constants_agree() {
    let beside = |x: f64| [[x.next_down(), 0.0], [x, x], [x, x.next_up()]].map(|[a, b]| [a.min(b), a.max(b)]);
    let ties = [0.5, 1.0, 1.5, 2.5, 4503599627370495.5, 4503599627370497.0].into_iter().flat_map(|x| [x, -x]);
    let cases = Vec::from_iter(ties.flat_map(beside).map(|[a, b]| [a, b, 0.0, 0.0]).chain(unary_cases()));
    // The sum shows that each leaves the mode as the translator believes.
    let after = "iprint v0 \n iadd v0, v0, v1 \n iprint v0";
    for name in ["isign", "iceil", "ifloor", "itrunc", "iround", "iroundeven"] {
        check(&cases, LOAD, &format!("ili v1, 0.1 \n {name} v0, v0 \n {after}"), INVALID_AND_DIVISION);
    }
    check(
        &[[0.0]],
        "",
        "ipi v0 \n iprint v0 \n ie v0 \n iprint v0 \n iln2 v0 \n iprint v0",
        INVALID_AND_DIVISION,
    );
}

#[test]
fn both_pieces_of_a_division_agree() {
    let cases = binary_cases();
    for (d, e) in [("v2", "v3"), ("v0", "v1"), ("v1", "v0"), ("v2", "v2")] {
        check(&cases, LOAD, &format!("idivx {d}, {e}, v0, v1 \n iprint {d} \n iprint {e}"), ALL_FLAGS);
    }
}

#[test]
fn numeric_functions_agree() {
    let cases = unary_cases();
    for name in ["iinf", "isup", "imid", "irad", "iwid", "imag", "imig"] {
        let flags = if matches!(name, "imid" | "irad") { INVALID_AND_DIVISION } else { ALL_FLAGS };
        check(&cases, LOAD, &format!("round down \n {name} f0, v0 \n print f0"), flags);
    }
}

#[test]
fn predicates_agree() {
    let binary = [
        "iequal",
        "isubset",
        "iinterior",
        "idisjoint",
        "iless",
        "istrictless",
        "iprecedes",
        "istrictprecedes",
    ];
    let tests = binary.map(|name| format!("{name} x3, v0, v1 \n print x3 \n")).concat();
    check(&binary_cases(), LOAD, &tests, ALL_FLAGS);
    check(&unary_cases(), LOAD, "iempty x3, v0 \n print x3 \n ientire x3, v0 \n print x3", ALL_FLAGS);
}

#[test]
fn conversions_agree() {
    let (cases, load) = (edge_pairs(), "ld f0, double [x1] \n ld f1, double [x1 + 1] \n ld x3, [x1] \n");
    for instruction in ["ipoint v0, f0", "ibetween v0, f0, f1", "ibetween v0, f0, f0", "ifromint v0, x3"] {
        check(&cases, load, &format!("{instruction} \n iprint v0"), ALL_FLAGS);
    }
}

#[test]
fn literals_data_and_input_agree() {
    let program = assemble(
        "long: .interval [0.1, 1/3], [empty]
        short: .dinterval [-1e400, 1e-400]
            ili v0, [-0.1, 1/3] \n iprint v0 \n flags x1 \n print x1
            ild v1, [long] \n iprint v1
            ld f0, [long + NUMBER] \n print f0
            ild v1, [long + INTERVAL] \n iprint v1
            ild v1, double [short] \n iprint v1
            ist v0, [sp - INTERVAL] \n ld f0, [sp - INTERVAL] \n print f0
            ist v0, double [short] \n ld x1, [short + 1] \n print x1
            ifree v0 \n iprint v0
      more: iread v2 \n iprint v2 \n more x1 \n bnez x1, more",
    );
    let input = "3.56?1 [entire] [] 0.1 [1,]";
    assert_eq!(
        baseline(&program, Method::DoubleIntervals, input).exact(),
        coprocessor(&program, input).exact()
    );
}
