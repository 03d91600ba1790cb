//! The elementary functions and the rest of the interval group, against the oracle.

use std::fmt::Write;

use dashu_int::UBig;
use vpiac_isa::format::{Flags, Interval, Number, Precision, Rounding};
use vpiac_sim::single::Request;

use crate::bench::{MACHINE, Ran, hex, ihex, run};
use crate::operands::{Draw, LONGEST, cases, words};
use crate::oracle::{
    Context, Dyadic, INVERSES, Outward, Rounded, build, compare, is_finite, point, with_sign,
};

impl Draw {
    /// A multiple of a small power of two, such as 3/8.
    fn simple(&mut self) -> Number {
        build(self.rng.bool(), UBig::from(self.rng.u8(..40)), -self.rng.i64(0..6))
    }

    /// An argument that is often near a place where some function changes its method, or its nature.
    fn argument(&mut self) -> Number {
        let exponent = self.rng.i64(-20..12);
        let landmark = match self.rng.u8(0..8) {
            0 | 1 => return self.number(),
            2 | 3 => return self.at(exponent),
            4 => build(self.rng.bool(), UBig::ONE, exponent.min(0)),
            5 => self.simple(),
            6 => f64::from(
                self.rng.choice([710, -745, 1024, -1075, 22713, -22714, 32768, -32769, 9864]).unwrap(),
            )
            .into(),
            _ => {
                let wide = Context(LONGEST, Rounding::Nearest);
                let quarter = wide.atan2(&1.0.into(), &0.0.into()).0;
                let turns = wide.mul(&quarter, &f64::from(self.rng.i32(..) >> self.rng.u8(0..31)).into()).0;
                if self.rng.bool() { turns } else { self.context().mov(&turns).0 }
            }
        };
        self.near(&landmark)
    }

    /// An argument at which a function is within a few bits, or a few hundred, of a rounding boundary. These
    /// are the ones that a false error bound gets wrong.
    fn hard_argument(&mut self, inverse: &str) -> Number {
        let bits = (self.precision.bits() as usize + 1).min(2048);
        let (significand, exponent) =
            (self.random_bits(bits) | UBig::ONE << (bits - 1), self.rng.i64(-18..4));
        let exponent = if self.rng.bool() { exponent } else { exponent % 2 };
        let boundary = self.scaled(significand, exponent);
        let x = Context(words((bits / 64 + 6).min(32)), Rounding::Nearest).function(inverse, &boundary).0;
        if !is_finite(&x) {
            return boundary;
        }
        let beyond = if self.rng.bool() { self.rng.i64(4..30) } else { self.rng.i64(30..300) };
        let nudge =
            Dyadic { m: self.rng.i8(..).into(), e: i64::from(x.exponent()) - bits as i64 - beyond - 7 };
        Context(LONGEST, Rounding::Nearest).sum(&Dyadic::of(&x).plus(&nudge)).0
    }

    fn span(&mut self, end: fn(&mut Self) -> Number) -> Interval {
        let (a, b) = (end(self), end(self));
        match is_finite(&a) && is_finite(&b) && self.rng.bool() {
            true if compare(&a, &b).is_le() => Interval { lo: a, hi: b },
            true => Interval { lo: b, hi: a },
            false => self.interval_from(a),
        }
    }

    fn integer_power(&mut self) -> i64 {
        if self.rng.bool() { self.rng.i64(-9..=9) } else { self.rng.i64(..) >> self.rng.u8(0..60) }
    }
}

fn check_number(draw: &mut Draw, code: &str, [a, b]: [&Number; 2], want: &Rounded) {
    let d = draw.rng.usize(..3);
    let ran =
        draw.run(&format!("li f0, {}\nli f1, {}", hex(a), hex(b)), &code.replace("fd", &format!("f{d}")));
    ran.has_rounded(d, want);
    [a, b].iter().enumerate().filter(|(k, _)| *k != d).for_each(|(k, x)| ran.has_number(k, x));
}

fn check_interval(draw: &mut Draw, code: &str, [x, y]: [&Interval; 2], want: &Interval) {
    let d = draw.rng.usize(..3);
    let ran =
        draw.run(&format!("ili v0, {}\nili v1, {}", ihex(x), ihex(y)), &code.replace("vd", &format!("v{d}")));
    ran.has_interval(d, want);
    assert!(
        !ran.flags.intersects(Flags::INVALID | Flags::DIVIDE_BY_ZERO | Flags::UNSETTLED),
        "{}",
        ran.source
    );
    [x, y].iter().enumerate().filter(|(k, _)| *k != d).for_each(|(k, x)| ran.has_interval(k, x));
}

#[test]
fn functions_of_numbers() {
    for name in INVERSES.concat() {
        for mut draw in cases(name, 60) {
            let x = draw.argument();
            let want = draw.context().function(name, &x);
            check_number(&mut draw, &format!("{name} fd, f0"), [&x, &x], &want);
        }
    }
}

#[test]
fn results_hard_by_a_boundary() {
    for (name, inverse) in INVERSES.into_iter().flat_map(|[f, g]| [(f, g), (g, f)]) {
        for mut draw in cases(inverse, 60) {
            let x = draw.hard_argument(inverse);
            let want = draw.context().function(name, &x);
            check_number(&mut draw, &format!("{name} fd, f0"), [&x, &x], &want);
        }
    }
}

#[test]
fn functions_of_intervals() {
    for name in INVERSES.concat() {
        for mut draw in cases(name, 30) {
            let x = draw.span(Draw::argument);
            let want = Outward(draw.precision).function(name, &x);
            check_interval(&mut draw, &format!("i{name} vd, v0"), [&x, &x], &want);
        }
    }
}

#[test]
fn angles() {
    for mut draw in cases("atan2", 300) {
        // The quotient is often a boundary or next to one, and so is its arctangent if it is tiny.
        let (y, x) = draw.pair("div");
        let want = draw.context().atan2(&y, &x);
        check_number(&mut draw, "atan2 fd, f0, f1", [&y, &x], &want);
    }
    for mut draw in cases("iatan2", 150) {
        let end = if draw.rng.bool() { Draw::simple } else { Draw::number };
        let (y, x) = (draw.span(end), draw.span(end));
        let want = Outward(draw.precision).atan2(&y, &x);
        check_interval(&mut draw, "iatan2 vd, v0, v1", [&y, &x], &want);
    }
}

#[test]
fn powers() {
    for mut draw in cases("pow", 300) {
        let (x, y, n) = (draw.argument(), draw.argument(), draw.integer_power());
        let x = with_sign(&x, x.is_negative() && draw.rng.bool());
        let wants = [draw.context().pow(&x, &y), draw.context().pown(&x, n)];
        check_number(&mut draw, "pow fd, f0, f1", [&x, &y], &wants[0]);
        check_number(&mut draw, &format!("pown fd, f0, {n}"), [&x, &y], &wants[1]);
    }
}

#[test]
fn powers_of_intervals() {
    for mut draw in cases("ipow", 150) {
        let end = if draw.rng.bool() { Draw::simple } else { Draw::number };
        let (x, y, n) = (draw.span(end), draw.span(end), draw.integer_power());
        let wants = [Outward(draw.precision).pow(&x, &y), Outward(draw.precision).pown(&x, n)];
        check_interval(&mut draw, "ipow vd, v0, v1", [&x, &y], &wants[0]);
        check_interval(&mut draw, &format!("ipown vd, v0, {n}"), [&x, &y], &wants[1]);
    }
}

/// x = root^(2^depth) and y = n / 2^depth, so x^y = root^n, which big integers give exactly.
#[test]
fn exact_powers_are_exact_and_ties_are_ties() {
    for mut draw in cases("exact", 200) {
        let (root, shift) = (UBig::from(draw.rng.u8(..) >> draw.rng.u8(0..8) | 1), draw.rng.i64(-9..9));
        let (depth, n) = (draw.rng.usize(0..7), draw.rng.usize(1..90));
        let (x, y) =
            (build(false, root.pow(1 << depth), shift << depth), build(false, n.into(), -(depth as i64)));
        let want = draw.context().sum(&Dyadic { m: root.pow(n).into(), e: shift * n as i64 });
        check_number(&mut draw, "pow fd, f0, f1", [&x, &y], &want);

        let k = draw.rng.usize(..883) >> draw.rng.u8(0..6);
        let (ten, k) = (build(false, UBig::from(10u8).pow(k), 0), Number::from(k as f64));
        let want = draw.context().mov(&ten);
        check_number(&mut draw, "exp10 fd, f0", [&k, &ten], &want);
        check_number(&mut draw, "log10 fd, f1", [&k, &ten], &(k.clone(), Flags::empty()));
    }
}

#[test]
fn the_integer_functions_and_extremes() {
    for name in ["min", "max", "sign", "ceil", "floor", "trunc", "round", "roundeven"] {
        for mut draw in cases(name, 150) {
            let end = draw.rng.choice([Draw::simple, Draw::argument, Draw::number]).unwrap();
            let (x, y) = (draw.span(end), draw.span(end));
            let (y, second) = if matches!(name, "min" | "max") { (&y, ", v1") } else { (&x, "") };
            let want = Outward(draw.precision).steps(name, &x, y);
            check_interval(&mut draw, &format!("i{name} vd, v0{second}"), [&x, y], &want);
        }
    }
}

#[test]
fn constants_are_tight() {
    for precision in (1..=32).map(words).chain([Precision::Double]) {
        let ran = run(&format!("prec {precision}\n ipi v0\n ie v1\n iln2 v2"));
        for (k, (name, x)) in [("acos", -1.0), ("exp", 1.0), ("log", 2.0)].into_iter().enumerate() {
            ran.has_interval(k, &Outward(precision).function(name, &point(&x.into())));
        }
    }
}

/// The double nearest a multiple of π/2 (Kahan and McDonald), and the largest numbers of both formats.
#[test]
fn reduction_holds_at_the_extremes() {
    let largest = |precision| Context(precision, Rounding::Zero).sum(&Dyadic { m: 1.into(), e: 40_000 }).0;
    let nearest = build(false, 6381956970095103u64.into(), 797);
    for x in [nearest, largest(Precision::Double), largest(words(1)), largest(LONGEST)] {
        for (name, precision) in [("cos", Precision::Double), ("tan", words(2)), ("sin", LONGEST)] {
            let ran = run(&format!("li f0, {}\n prec {precision}\n {name} f0, f0", hex(&x)));
            ran.has_rounded(0, &Context(precision, Rounding::Nearest).function(name, &x));
        }
    }
}

/// (4 + 8ε)^(3/2) = 8 + 24ε + 12ε² − …, which for ε = 2^-2047 is too near a boundary for 40 words.
#[test]
fn an_unsettled_result_is_flagged_and_safe() {
    let (x, y) = (build(false, (UBig::ONE << 2046) + 1u8, -2044), Number::from(1.5));
    let ran = run(&format!("ili v0, {}\n ili v1, 1.5\n ipow v2, v0, v1", hex(&x)));
    let (got, want) = (ran.v[2].clone().unwrap(), Outward(LONGEST).pow(&point(&x), &point(&y)));
    let unit = Dyadic { m: (-1).into(), e: 3 - 2047 };
    assert_eq!(ran.flags, Flags::INEXACT | Flags::UNSETTLED);
    assert_eq!(got.hi.shortest(), want.hi);
    assert!(Dyadic::of(&got.lo).compare(&Dyadic::of(&want.lo).plus(&unit)).is_eq());
}

/// Every header has words, and all 256 are taken, so each temporary costs a spill.
#[test]
fn functions_work_in_a_full_register_file() {
    let mut crowd = String::from("ili v0, [1/7, 1/3]\n ili v1, [1e9999, 1e9999]\n prec 2\n");
    (2..16).for_each(|k| writeln!(crowd, "ili v{k}, 1/{}", 2 * k + 1).unwrap());
    (0..32).for_each(|k| writeln!(crowd, "prec {}\n li f{k}, 1/{}", 2 + u8::from(k < 8), 2 * k + 3).unwrap());
    let lines = INVERSES.concat().into_iter().map(|name| format!("i{name} v0, v0"));
    let more = ["itan v0, v1", "ipow v0, v0, v0", "iatan2 v0, v0, v1", "ipown v0, v0, -7"].map(String::from);
    let before = run(&crowd);
    for line in lines.chain(more) {
        let alone = run(&format!("ili v0, [1/7, 1/3]\n ili v1, [1e9999, 1e9999]\n {line}"));
        let Ran { f, v, .. } = run(&format!("{crowd} prec 32\n {line}"));
        assert!(v[0] == alone.v[0] && v[1..] == before.v[1..] && f == before.f, "{line}");
    }
}

#[test]
fn typical_arguments_keep_to_the_budget() {
    for (precision, products) in [(Precision::Double, None), (words(4), Some(60)), (LONGEST, Some(150))] {
        let mut draw = Draw { precision, ..cases("budget", 1).next().unwrap() };
        let mut median = |op: &str, arity| {
            let mut cycles = [(); 9].map(|()| {
                let arguments = Vec::from_iter((0..arity).map(|_| {
                    let (bits, exponent) =
                        (draw.random_bits(precision.bits() as usize), draw.rng.i64(-3..=3));
                    hex(&with_sign(&draw.scaled(bits, exponent), false))
                }));
                Request::new(op, precision, Rounding::Nearest, &arguments)
                    .unwrap()
                    .run(&MACHINE, ())
                    .unwrap()
                    .cycles
            });
            cycles.sort();
            cycles[4].0
        };
        let budget = products.map_or(400, |products| products * median("mul", 2));
        for op in ["exp", "log", "sin", "atan"] {
            assert!(median(op, 1) <= budget, "{op} at {precision}");
        }
    }
}
