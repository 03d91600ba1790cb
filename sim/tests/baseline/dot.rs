//! Dot products: in index order for numbers, and an enclosure for intervals.

use fastrand::Rng;
use vpiac_isa::format::Number;
use vpiac_isa::print;
use vpiac_sim::baseline::Method;

use crate::operands::shapes;
use crate::support::{assemble, baseline, coprocessor, doubles};

#[test]
fn terms_are_rounded_and_added_in_index_order() {
    let mut rng = Rng::with_seed(1);
    let values: Vec<_> = (0..200).map(|_| (rng.f64() - 0.5) * 2f64.powi(rng.i32(-20..20))).collect();
    let (mut source, mut expected) = (doubles(&values), Vec::new());
    for n in 0..28 {
        let (s, t) = (rng.i64(-3..=3), rng.i64(-3..=3));
        let entry = |first: i64, stride: i64, k: i64| values[(first + stride * k) as usize];
        let sum = (0..n).fold(0.0, |sum, k| sum + entry(90, s, k) * entry(100, t, k));
        source += &format!("mov x1, {n} \n mov x2, {s} \n mov x3, 99 \n");
        for (count, stride) in [(n.to_string(), "x2".into()), ("x1".into(), s.to_string())] {
            source += &format!("dot f0, {count}, double [90, {stride}], double [x3 + 1, {t}] \n print f0 \n");
            expected.push(print::hex(&Number::from(sum)));
        }
    }
    assert_eq!(baseline(&assemble(&source), Method::Double, "").exact(), expected);
}

#[test]
fn long_slots_keep_their_addresses() {
    let program = assemble(
        "a: .number 1, 2, 3
         b: .double 10, 100, 1000
         c: .interval [0, 2], [1, 3], [2, 4]
            dot f0, 3, [a], double [b + 2, -1] \n print f0
            idot v0, 2, [c, 2], [c + INTERVAL, 0] \n iprint v0",
    );
    assert_eq!(baseline(&program, Method::Double, "").text(), "1230 8");
    assert_eq!(baseline(&program, Method::DoubleIntervals, "").text(), "1230 [2, 18]");
}

#[test]
fn an_interval_dot_product_is_rounded_term_by_term_and_encloses_the_exact_one() {
    let mut rng = Rng::with_seed(2);
    let shapes = shapes();
    let mut entry = |k: usize| {
        let [a, b] = [rng.f64() - 0.3, rng.f64() - 0.3];
        if k.is_multiple_of(5) { shapes[k / 5 % shapes.len()] } else { [a.min(b), a.max(b)] }
    };
    let entries: Vec<_> = (0..250).map(&mut entry).collect();
    let cases = |body: &str| {
        let data = doubles(entries.as_flattened());
        assemble(&format!(
            "{data} next: rem x2, x1, 5 \n {body} \n iprint v0 \n add x1, x1, 2 \n blt x1, 360, next"
        ))
    };
    let whole = cases("idot v0, x2, double [x1], double [x1 + 102, 2]");
    let by_terms = cases(
        "ifree v0 \n mov x3, x1 \n mov x4, x1 \n jmp test
         term: ild v1, double [x3] \n ild v2, double [x4 + 102] \n imul v1, v1, v2 \n iadd v0, v0, v1
               add x3, x3, 2 \n add x4, x4, 4 \n sub x2, x2, 1
         test: bnez x2, term",
    );
    let got = baseline(&whole, Method::DoubleIntervals, "");
    assert_eq!(got.exact(), coprocessor(&by_terms, "").exact());
    for ([lo, hi], [tight_lo, tight_hi]) in got.bounds().into_iter().zip(coprocessor(&whole, "").bounds()) {
        assert!(lo <= tight_lo && tight_hi <= hi || lo.is_nan() && tight_lo.is_nan());
    }
}
