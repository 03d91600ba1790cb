//! Complex arithmetic and `fma`, against the real instructions that they stand for.

use fastrand::Rng;
use vpiac_sim::baseline::Method;

use crate::arguments::{SMALLEST, U};
use crate::operands::{awkward, interval, shapes};
use crate::support::{assert_cases, baseline, coprocessor, for_each_case, repeats};

/// Code for numbers, and its twin for intervals, on the first doubles or intervals of a case.
struct Kind {
    method: Method,
    intervals: bool,
}

const NUMBERS: Kind = Kind { method: Method::Double, intervals: false };
const POINTS: Kind = Kind { method: Method::Double, intervals: true };
const INTERVALS: Kind = Kind { method: Method::DoubleIntervals, intervals: true };

impl Kind {
    /// In `code`, `R` starts a register's name, `I` is the `i` of intervals, and `W` the words in a real entry.
    fn run<const N: usize>(&self, cases: &[[f64; N]], code: &str) -> Vec<String> {
        let load: String = (0..4).map(|k| format!("Ild R{k}, double [x1 + {k} * W] \n")).collect();
        let [register, prefix, words] = if self.intervals { ["v", "i", "2"] } else { ["f", "", "1"] };
        let code = format!("round up \n {load} {code}")
            .replace('R', register)
            .replace('I', prefix)
            .replace('W', words);
        baseline(&for_each_case(cases, &code), self.method, "").exact()
    }
}

/// Moderate intervals, and one in four of any shape.
fn rectangles<const N: usize>(seed: u64, count: usize) -> Vec<[f64; N]> {
    let (mut rng, shapes) = (Rng::with_seed(seed), shapes());
    let mut part = |_| match rng.u8(..8) {
        0 => shapes[rng.usize(..shapes.len())],
        1 => interval(&mut rng),
        _ => {
            let lo = rng.f64() * 4.0 - 2.0;
            [lo, lo + rng.f64().powi(8)]
        }
    };
    (0..count).map(|_| Vec::from_iter((0..N / 2).flat_map(&mut part)).try_into().unwrap()).collect()
}

/// Leaves (R0 + i R1)(R2 + i R3) in R4 and R5.
const PRODUCT: &str = "Imul R4, R0, R2 \n Imul R6, R1, R3 \n Isub R4, R4, R6
    Imul R5, R0, R3 \n Imul R6, R1, R2 \n Iadd R5, R5, R6";

#[test]
fn sums_and_products_round_each_step_wherever_the_result_goes() {
    let cases = rectangles::<8>(1, repeats(100));
    // Adding a product by zero changes a part only if the other is empty.
    let spread = "ifree v7 \n imul v6, v5, v7 \n iadd v4, v4, v6 \n imul v6, v4, v7 \n iadd v5, v5, v6";
    for kind in [NUMBERS, POINTS, INTERVALS] {
        let spread = if kind.method == Method::DoubleIntervals { spread } else { "" };
        let sum = |name| format!("I{name} R4, R0, R2 \n I{name} R5, R1, R3 \n {spread}");
        for (name, steps) in [("add", sum("add")), ("sub", sum("sub")), ("mul", PRODUCT.into())] {
            let expected = kind.run(&cases, &format!("{steps} \n Iprint R4 \n Iprint R5"));
            for (re, im) in [(4, 5), (0, 1), (1, 0), (3, 2), (2, 4)] {
                let code =
                    format!("cI{name} (R{re}, R{im}), (R0, R1), (R2, R3) \n Iprint R{re} \n Iprint R{im}");
                assert_cases(&code, &cases, &kind.run(&cases, &code), &expected);
            }
            let code = format!("cI{name} (R0, R0), (R0, R1), (R2, R3) \n Iprint R0");
            assert_cases(
                &code,
                &cases,
                &kind.run(&cases, &code),
                &kind.run(&cases, &(steps + "\n Iprint R5")),
            );
        }
        let expected = kind.run(&cases, "Imul R4, R0, R1 \n Iadd R4, R4, R2 \n Iprint R4");
        for d in 0..4 {
            let code = format!("Ifma R{d}, R0, R1, R2 \n Iprint R{d}");
            assert_cases(&code, &cases, &kind.run(&cases, &code), &expected);
        }
    }
}

#[test]
fn dot_products_add_their_terms_in_index_order() {
    let cases = rectangles::<24>(2, repeats(30));
    for kind in [NUMBERS, POINTS, INTERVALS] {
        let add = match kind.method {
            Method::Double => format!("{PRODUCT} \n Iadd R8, R8, R4 \n Iadd R9, R9, R5"),
            _ => "ifma v8, v0, v2, v8 \n imul v4, v1, v3 \n isub v8, v8, v4
                ifma v9, v0, v3, v9 \n ifma v9, v1, v2, v9"
                .into(),
        };
        let term = |k| {
            let load = |(r, at)| format!("Ild R{r}, double [x1 + {at} * W] \n");
            String::from_iter((0..).zip([4 * k, 4 * k + 1, 10 - 2 * k, 11 - 2 * k]).map(load)) + &add + "\n"
        };
        for n in 0..=3 {
            let terms = String::from_iter((0..n).map(term));
            let expected =
                kind.run(&cases, &format!("Ifree R8 \n Ifree R9 \n {terms} Iprint R8 \n Iprint R9"));
            let code = format!(
                "mov x2, -1 \n cIdot (R1, R0), {n}, double [x1, 2], double [x1 + 10 * W, x2] \n Iprint R1 \n Iprint R0"
            );
            assert_cases(&code, &cases, &kind.run(&cases, &code), &expected);
        }
    }
}

/// The quotient of (f0, f1) by (f2, f3), to `f4` and `f5`. The coprocessor's long numbers have the range for it.
const QUOTIENT: &str = "prec 2 \n mul f6, f2, f2 \n mul f7, f3, f3 \n add f6, f6, f7
    mul f4, f0, f2 \n mul f7, f1, f3 \n add f4, f4, f7 \n div f4, f4, f6
    mul f5, f1, f2 \n mul f7, f0, f3 \n sub f5, f5, f7 \n div f5, f5, f6 \n prec double";

fn load_numbers(offsets: [usize; 4]) -> String {
    (0..4).map(|k| format!("ld f{k}, double [x1 + {}] \n", offsets[k])).collect()
}

/// Operands of any size, whose parts are of like size half of the time.
fn quotients(seed: u64) -> Vec<[f64; 4]> {
    let mut rng = Rng::with_seed(seed);
    let operand = |rng: &mut Rng| {
        let x = Some(awkward(rng)).filter(|&x| x != 0.0).unwrap_or(f64::MAX);
        let y = if rng.bool() { x * (2.0 * rng.f64() - 1.0) } else { awkward(rng) };
        if rng.bool() { [x, y] } else { [y, x] }
    };
    let mut case = |_| {
        let [a, b] = operand(&mut rng);
        let [c, d] = if rng.u8(..4) == 0 { [b * 0.75, a] } else { operand(&mut rng) };
        [a, b, c, d]
    };
    (0..repeats(400)).map(&mut case).collect()
}

fn nearest_quotients(cases: &[[f64; 4]]) -> Vec<f64> {
    let code = load_numbers([0, 1, 2, 3]) + QUOTIENT + "\n mov f4, f4 \n mov f5, f5 \n print f4 \n print f5";
    coprocessor(&for_each_case(cases, &code), "").doubles()
}

#[test]
fn quotients_are_accurate_at_any_scale() {
    let cases = quotients(3);
    let code = load_numbers([0, 1, 2, 3]) + "cdiv (f3, f0), (f0, f1), (f2, f3) \n print f3 \n print f0";
    let got = baseline(&for_each_case(&cases, &code), Method::Double, "").doubles();
    for ((case, got), exact) in cases.iter().zip(got.chunks(2)).zip(nearest_quotients(&cases).chunks(2)) {
        let tolerance = 8.0 * U * exact[0].abs().max(exact[1].abs()) + 8.0 * SMALLEST;
        let close = |k: usize| tolerance.is_infinite() || (got[k] - exact[k]).abs() <= tolerance;
        assert!(close(0) && close(1), "cdiv of {case:?}: {got:?}, not {exact:?}");
    }
}

const DIVIDE: &str = "ild v0, double [x1] \n ild v1, double [x1 + 2] \n ild v2, double [x1 + 4]
    ild v3, double [x1 + 6] \n cidiv (v3, v0), (v0, v1), (v2, v3) \n iprint v3 \n iprint v0";

#[test]
fn quotients_of_points_are_narrow_at_any_scale() {
    let cases = quotients(4);
    let points = Vec::from_iter(cases.iter().map(|case| std::array::from_fn::<_, 8, _>(|k| case[k / 2])));
    let got = baseline(&for_each_case(&points, DIVIDE), Method::DoubleIntervals, "").bounds();
    for ((case, got), exact) in cases.iter().zip(got.chunks(2)).zip(nearest_quotients(&cases).chunks(2)) {
        let tolerance = 32.0 * U * exact[0].abs().max(exact[1].abs()) + 32.0 * SMALLEST;
        for (&[lo, hi], &exact) in got.iter().zip(exact) {
            let narrow = tolerance.is_infinite() || hi - lo <= tolerance || exact.abs() == f64::MAX;
            assert!(lo <= exact && exact <= hi && narrow, "cidiv of {case:?}: {got:?} for {exact:e}");
        }
    }
}

#[test]
fn quotients_of_rectangles_hold_those_of_their_corners() {
    let cases = rectangles::<8>(5, repeats(150));
    let got = baseline(&for_each_case(&cases, DIVIDE), Method::DoubleIntervals, "").bounds();
    for corner in 0..16 {
        let corners =
            Vec::from_iter(cases.iter().map(|case| {
                [0, 1, 2, 3].map(|k| case[2 * k + (corner >> k & 1)].clamp(-f64::MAX, f64::MAX))
            }));
        for ((case, got), exact) in cases.iter().zip(got.chunks(2)).zip(nearest_quotients(&corners).chunks(2))
        {
            let empty = case.iter().any(|x| x.is_nan()) || case[4..] == [0.0; 4];
            for (&[lo, hi], &exact) in got.iter().zip(exact) {
                let holds = exact.is_nan() && lo <= hi || lo <= exact && exact <= hi;
                assert!(if empty { lo.is_nan() && hi.is_nan() } else { holds }, "cidiv of {case:?}: {got:?}");
            }
        }
    }
}

#[test]
fn a_quotient_is_unbounded_only_near_zero() {
    let divide = |case| baseline(&for_each_case(&[case], DIVIDE), Method::DoubleIntervals, "").bounds();
    let inf = f64::INFINITY;
    assert!(
        divide([1.0, 2.0, 3.0, 4.0, 1e-200, 1.0, -inf, inf]).as_flattened().iter().all(|x| x.abs() < 1e201)
    );
    assert_eq!(divide([1.0, 2.0, 3.0, 4.0, -1.0, 1.0, 0.0, 1.0]), [[-inf, inf]; 2]);
    assert_eq!(divide([0.0, 0.0, 0.0, 0.0, -1.0, 1.0, 0.0, 1.0]), [[0.0, 0.0]; 2]);
    assert_eq!(divide([1.0, 2.0, 3.0, 4.0, 2.0, 4.0, 0.0, 0.0]), [[0.25, 1.0], [0.75, 2.0]]);
}
