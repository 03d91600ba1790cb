//! Functions of software intervals: each result holds the coprocessor's, which is the tightest, and little else.

use fastrand::Rng;
use vpiac_sim::baseline::Method;

use crate::arguments::{
    FUNCTIONS, POWERS, SMALLEST, U, argument, borders, near, partner, second_operand, word,
};
use crate::operands::shapes;
use crate::support::{assemble, baseline, coprocessor, for_each_case, repeats};

/// A bound moves by the error twice at worst, and by one more rounding.
fn check(name: &str, error: f64, cases: &[[f64; 4]]) {
    let second = if name == "pown" { "ld x3, [x1 + 2]" } else { "ild v1, double [x1 + 2]" };
    let code = format!(
        "ild v0, double [x1] \n {second} \n i{name} v0, v0{} \n iprint v0",
        second_operand(name, "v1")
    );
    let program = for_each_case(cases, &code);
    let (got, tight) =
        (baseline(&program, Method::DoubleIntervals, "").bounds(), coprocessor(&program, "").bounds());
    assert_eq!([got.len(), tight.len()], [cases.len(); 2]);
    let just_above = |bound: f64, tight: f64| {
        let excess = tight.abs() * ((2.0 * error + 2.0) * U) + 2.0 * SMALLEST;
        bound == tight || tight < bound && bound <= (tight + excess).next_up()
    };
    for ((case, [lo, hi]), [tight_lo, tight_hi]) in cases.iter().zip(got).zip(tight) {
        let right = match tight_lo.is_nan() {
            true => lo.is_nan() && hi.is_nan(),
            false => just_above(-lo, -tight_lo) && just_above(hi, tight_hi),
        };
        let n = case[2].to_bits() as i64;
        assert!(right, "i{name} of {case:?} ({n}): [{lo:e}, {hi:e}] for [{tight_lo:e}, {tight_hi:e}]");
    }
}

/// A point, a narrow interval, one of up to a period or so, or a wide one.
fn around(x: f64, other: f64, rng: &mut Rng) -> [f64; 2] {
    let y = [x, near(x, 50, rng), x + rng.f64() * 7.0, other][rng.usize(..4)];
    [x.min(y), x.max(y)]
}

#[test]
fn random_intervals_are_enclosed_closely() {
    let mut rng = Rng::with_seed(1);
    for (name, error) in FUNCTIONS {
        let case = |_| {
            let x = argument(name, &mut rng);
            let (y, other) = (partner(name, x, &mut rng), partner(name, x, &mut rng));
            let [a, b] = around(x, argument(name, &mut rng), &mut rng);
            let [c, d] = if name == "pown" { [y, y] } else { around(y, other, &mut rng) };
            [a, b, c, d]
        };
        check(name, error, &Vec::from_iter((0..repeats(100)).map(case)));
    }
}

/// Every interval between these points and their negatives, and the empty one.
fn spans(points: &[f64]) -> Vec<[f64; 2]> {
    let ends = || points.iter().flat_map(|&x| [x, -x]);
    let pairs = ends().flat_map(|a| ends().map(move |b| [a, b]));
    pairs.filter(|&[a, b]| a < b || a == b && a.is_finite()).chain([[f64::NAN; 2]]).collect()
}

#[test]
fn domains_poles_and_extrema_are_as_ieee_1788_says() {
    let inf = f64::INFINITY;
    let points = borders().filter(|x| x.is_finite()).map(|x| [x, x]);
    let unary =
        Vec::from_iter(spans(&[0.0, 0.5, 1.0, 2.0, 4.0, 5.0, inf]).into_iter().chain(shapes()).chain(points));
    let product = |xs: Vec<[f64; 2]>, ys: Vec<[f64; 2]>| {
        Vec::from_iter(xs.iter().flat_map(|&[a, b]| ys.iter().map(move |&[c, d]| [a, b, c, d])))
    };
    for (name, error) in FUNCTIONS {
        let cases = match name {
            "atan2" => product(spans(&[0.0, 0.5, 3.0, inf]), spans(&[0.0, 0.7, 2.0, inf])),
            "pow" => {
                let bases =
                    spans(&[0.0, 0.5, 1.0, 3.0, inf]).into_iter().filter(|x| x[0] != -0.5 && x[0] >= -1.0);
                product(bases.chain([[f64::NAN; 2]]).collect(), spans(&[0.0, 0.7, 2.0, inf]))
            }
            "pown" => product(shapes(), POWERS.map(|n| [word(n); 2]).into()),
            _ => product(unary.clone(), vec![[0.0; 2]]),
        };
        check(name, error, &cases);
        if matches!(name, "atan2" | "pow") {
            check(name, error, &product(shapes(), shapes()));
        }
    }
}

#[test]
fn results_stay_within_the_functions_range_and_small_powers_are_tight() {
    let bounds = |code: &str, x: &str| {
        let program = assemble(&format!("ili v0, {x} \n {code} \n iprint v1"));
        baseline(&program, Method::DoubleIntervals, "").bounds()[0]
    };
    assert_eq!(bounds("iexp v1, v0", "[-1e9, 0]")[0], 0.0);
    assert_eq!(bounds("iexpm1 v1, v0", "[-50, 0]"), [-1.0, 0.0]);
    assert_eq!(bounds("icos v1, v0", "1e-9")[1], 1.0);
    assert_eq!(bounds("itanh v1, v0", "[-30, 30]"), [-1.0, 1.0]);
    assert_eq!(bounds("icosh v1, v0", "[-1, 1]")[0], 1.0);
    assert_eq!(bounds("ilog v1, v0", "1"), [0.0, 0.0]);
    assert_eq!(bounds("iacos v1, v0", "[-2, 2]"), [0.0, std::f64::consts::PI.next_up()]);
    assert_eq!(bounds("ipown v1, v0, 2", "[-3, 2]"), [0.0, 9.0]);
    assert_eq!(bounds("ipown v1, v0, 3", "[-2, 3]"), [-8.0, 27.0]);
    assert_eq!(bounds("ipown v1, v0, 4", "[-3, -2]"), [16.0, 81.0]);
}
