//! The library's complex functions. Numbers are held to `num-complex` and to C99's table of special values, and
//! rectangles to the values at their points. The two kinds of routine share no code, so each checks the other.

use num_complex::Complex64;
use vpiac_isa::format::{Flags, Interval, Number, Precision, Rounding};

use crate::bench::{MEMORY_WORDS, Ran, hex, ihex, run};
use crate::operands::{Draw, LONGEST, cases, words};
use crate::oracle::{Complex, Context, Dyadic, Outward, Rectangle, compare, is_finite, is_zero, point};

type Reference = fn(Complex64, Complex64) -> Complex64;

const FUNCTIONS: [(&str, Reference); 13] = [
    ("abs", |z, _| z.norm().into()),
    ("arg", |z, _| z.arg().into()),
    ("conj", |z, _| z.conj()),
    ("sqrt", |z, _| z.sqrt()),
    ("exp", |z, _| z.exp()),
    ("log", |z, _| z.ln()),
    ("pow", Complex64::powc),
    ("sin", |z, _| z.sin()),
    ("cos", |z, _| z.cos()),
    ("tan", |z, _| z.tan()),
    ("sinh", |z, _| z.sinh()),
    ("cosh", |z, _| z.cosh()),
    ("tanh", |z, _| z.tanh()),
];

/// Calls a routine, and holds it to the calling convention. `w` is loaded only for `pow`.
fn call(library: &str, name: &str, precision: Precision, rounding: Rounding, parts: &[String]) -> Ran {
    let load = if library == "complex" { "li f" } else { "ili v" };
    let parts = parts.iter().take(if name == "pow" { 4 } else { 2 });
    let loads: String = parts.enumerate().map(|(k, part)| format!("{load}{k}, {part}\n")).collect();
    let settings = format!("prec {precision}\n round {rounding}");
    let ran = run(&format!(
        ".include \"std:{library}\"\n{loads}{settings}\n call {library}.{name}\n getprec x1\n getround x2"
    ));
    let setting = if precision == Precision::Double { 0 } else { precision.length().get() as i64 };
    assert_eq!((ran.x[1], ran.x[2], ran.x[30]), (setting, rounding as i64, MEMORY_WORDS), "{}", ran.source);
    let (numbers, intervals) = if library == "complex" { (2, 0) } else { (0, 2) };
    let bounds = ran.v[intervals..].iter().flatten().flat_map(|x| [&x.lo, &x.hi]);
    assert!(ran.f[numbers..].iter().flatten().chain(bounds).all(is_zero), "{}", ran.source);
    assert!(ran.x[5..30].iter().all(|&x| x == 0), "{}", ran.source);
    ran
}

fn of_number(name: &str, precision: Precision, rounding: Rounding, z: &[Number]) -> Complex {
    let ran = call("complex", name, precision, rounding, &Vec::from_iter(z.iter().map(hex)));
    [0, 1].map(|k| ran.f[k].clone().unwrap())
}

fn of_rectangle(name: &str, precision: Precision, z: &[Interval]) -> Rectangle {
    let ran = call("cinterval", name, precision, Rounding::Nearest, &Vec::from_iter(z.iter().map(ihex)));
    assert!(!ran.flags.intersects(Flags::INVALID | Flags::DIVIDE_BY_ZERO), "{}", ran.source);
    [0, 1].map(|k| ran.v[k].clone().unwrap())
}

/// The greatest distance from a part of `z` to a bound of `around`, in units in the last place of the greater
/// part. It is 0 if that part overflows.
fn units(z: &Complex, around: &Rectangle, precision: Precision) -> f64 {
    let bounds = || around.iter().flat_map(|part| [&part.lo, &part.hi]);
    let top =
        bounds().filter(|x| !is_zero(x)).map(|x| if is_finite(x) { x.exponent() } else { i32::MAX }).max();
    let top = top.unwrap_or(precision.least_exponent());
    if top >= precision.max_exponent() + i32::from(precision == Precision::Double) {
        return 0.0;
    }
    let unit = if top < precision.min_exponent() {
        precision.least_exponent()
    } else {
        top + 1 - precision.bits() as i32
    };
    let distance = |(k, bound): (usize, &Number)| {
        if !is_finite(&z[k / 2]) {
            return f64::INFINITY;
        }
        let gap = Dyadic::of(&z[k / 2]).plus(&Dyadic::of(bound).negated());
        let gap =
            Context(Precision::Double, Rounding::Nearest).sum(&Dyadic { e: gap.e - i64::from(unit), ..gap });
        gap.0.to_f64().unwrap().abs()
    };
    bounds().enumerate().map(distance).fold(0.0, f64::max)
}

#[test]
fn doubles_agree_with_another_library() {
    for mut draw in cases("num-complex", 8) {
        let parts = [(); 4].map(|()| 6.0 * draw.rng.f64() - 3.0);
        let numbers = parts.map(Number::from);
        for (name, reference) in FUNCTIONS {
            let want = reference(Complex64::new(parts[0], parts[1]), Complex64::new(parts[2], parts[3]));
            let [re, im] = of_number(name, Precision::Double, Rounding::Nearest, &numbers);
            let [x, y] = of_rectangle(name, Precision::Double, &numbers.each_ref().map(point));
            for (re, im) in [(re, im), (x.lo, y.lo), (x.hi, y.hi)] {
                let got = Complex64::new(re.to_f64().unwrap(), im.to_f64().unwrap());
                assert!((got - want).norm() <= 1e-12 * want.norm(), "{name} {parts:?}: {got}, not {want}");
            }
        }
    }
}

/// A finite number of the precision: near 1, near a multiple of π/2, where e^x overflows, or anywhere.
fn coordinate(draw: &mut Draw) -> Number {
    let sign = if draw.rng.bool() { 1.0 } else { -1.0 };
    let x = match draw.rng.u8(0..10) {
        0 => Number::zero(draw.rng.bool()),
        1 => draw.near(&sign.into()),
        2 => (std::f64::consts::FRAC_PI_2 * f64::from(draw.rng.i8(-4..=4))).into(),
        3 => (sign * (709.0 + 2.0 * draw.rng.f64())).into(),
        4 | 5 => draw.normal(),
        _ => {
            let exponent = draw.rng.i64(-3..3);
            draw.at(exponent)
        }
    };
    Context(draw.precision, Rounding::Zero).mov(&x).0
}

/// Cases at double, 1 and 2 words, each with a precision fine enough to judge it by.
fn short_cases(name: &str, count: u64) -> impl Iterator<Item = (Draw, Precision)> {
    cases(name, count).map(|mut draw| {
        draw.precision = draw.rng.choice([Precision::Double, Precision::Double, words(1), words(2)]).unwrap();
        (draw, words(4))
    })
}

#[test]
fn numbers_are_within_a_few_units_and_points_give_narrow_rectangles() {
    for (name, _) in FUNCTIONS {
        let mut worst = [0.0f64; 3];
        for (mut draw, fine) in short_cases(name, 10) {
            let z = [coordinate(&mut draw), coordinate(&mut draw), draw.at(1), draw.at(-1)];
            // A rectangle has no −0, so on the cut it is on the upper side.
            let z = z.map(|x| {
                if is_zero(&x) {
                    Number::zero(false)
                } else {
                    Context(draw.precision, Rounding::Zero).mov(&x).0
                }
            });
            let points = z.each_ref().map(point);
            let (truth, enclosure) =
                (of_rectangle(name, fine, &points), of_rectangle(name, draw.precision, &points));
            // Long numbers judge each other only well inside their common range.
            let is_inside = |x: &Number| is_zero(x) || is_finite(x) && x.exponent().unsigned_abs() < 32_000;
            if !truth.iter().all(|part| is_inside(&part.lo) && is_inside(&part.hi)) {
                continue;
            }
            let error = units(&of_number(name, draw.precision, draw.rounding, &z), &truth, draw.precision);
            let k = usize::from(draw.rounding != Rounding::Nearest);
            worst[k] = worst[k].max(error);
            let shown = z.each_ref().map(hex);
            assert!(
                error <= [6.0, 12.0][k],
                "{name} {shown:?} at {} {}: {error} units",
                draw.precision,
                draw.rounding
            );
            if enclosure.iter().all(|part| is_finite(&part.lo) && is_finite(&part.hi)) {
                let excess = units(&truth.each_ref().map(|part| part.lo.clone()), &enclosure, draw.precision);
                worst[2] = worst[2].max(excess);
                assert!(excess <= 24.0, "{name} {shown:?} at {}: {excess} units too wide", draw.precision);
            }
        }
        println!("{name}: {worst:.1?} units to nearest, in other modes, and for a point's rectangle");
    }
}

#[test]
fn a_rectangle_holds_the_values_at_its_points() {
    for (name, _) in FUNCTIONS {
        for (mut draw, fine) in short_cases(name, 6) {
            // Each side lies between two of its three marks, or has no end there.
            let sides = [(); 4].map(|()| {
                let mut marks = [coordinate(&mut draw), coordinate(&mut draw), coordinate(&mut draw)];
                marks.sort_by(compare);
                let [lo, hi] = [(0, true), (2, false)].map(|(k, negative)| match draw.rng.u8(0..8) {
                    0 => Number::infinity(negative),
                    1 | 2 => marks[1].clone(),
                    _ => marks[k].clone(),
                });
                let inside = |x: &Number| compare(&lo, x).is_le() && compare(x, &hi).is_le();
                let marks: Vec<_> = marks.into_iter().chain([Number::zero(false)]).filter(inside).collect();
                (Interval { lo, hi }, marks)
            });
            let z = sides.each_ref().map(|side| side.0.clone());
            let got = of_rectangle(name, draw.precision, &z);
            for _ in 0..4 {
                let sample = sides.each_ref().map(|side| point(draw.rng.choice(&side.1).unwrap()));
                let value = of_rectangle(name, fine, &sample);
                let misses =
                    |k: usize| Outward(LONGEST).operation("intersect", &got[k], &value[k]).is_empty();
                let [z, sample] = [&z, &sample].map(|parts| parts.each_ref().map(ihex));
                assert!(value[0].is_empty() || !misses(0) && !misses(1), "{name} {z:?} at {sample:?}");
            }
        }
    }
}

/// Runs the lines of a table, each `name arguments = result`, at double and to four digits.
fn check_table(library: &str, table: &str) {
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (name, rest) = line.split_once(' ').unwrap();
        let (arguments, want) = rest.split_once(" = ").unwrap();
        let parts: Vec<_> = arguments.split(';').map(String::from).collect();
        let ran = call(library, name, Precision::Double, Rounding::Nearest, &parts);
        let got = [0, 1].map(|k| match library {
            "complex" => vpiac_isa::print::decimal(ran.f[k].as_ref().unwrap(), 4, Rounding::Nearest),
            _ => vpiac_isa::print::decimal_interval(ran.v[k].as_ref().unwrap(), 4),
        });
        assert_eq!(got.join("; "), want, "{line}");
    }
}

#[test]
fn cuts_zeros_and_infinities_of_numbers() {
    check_table(
        "complex",
        "abs 3e300; -4e300 = 5e300; 0
         abs nan; -inf = inf; 0
         abs 0; nan = nan; 0
         arg -0; -0 = -3.142; 0
         conj 1; 0 = 1; -0
         sqrt -4; 0 = 0; 2
         sqrt -4; -0 = 0; -2
         sqrt -0; -0 = 0; -0
         sqrt 4; -0 = 2; -0
         sqrt nan; -inf = inf; -inf
         sqrt -inf; -1 = 0; -inf
         sqrt inf; nan = inf; nan
         sqrt 1.7e308; 1.7e308 = 1.433e154; 5.934e153
         sqrt 0; 0x1p-1074 = 1.572e-162; 1.572e-162
         log -1; 0 = 0; 3.142
         log -1; -0 = 0; -3.142
         log -0; 0 = -inf; 3.142
         log -inf; inf = inf; 2.356
         log nan; inf = inf; nan
         log 1; 1e-20 = 5e-41; 1e-20
         exp inf; -0 = inf; -0
         exp -inf; 2 = -0; 0
         exp -inf; inf = 0; 0
         exp inf; nan = inf; nan
         exp -1e5; inf = nan; nan
         exp 710; 0.8 = 1.556e308; 1.603e308
         sinh -0; 0 = -0; 0
         sinh -inf; 0 = -inf; 0
         sinh 0; inf = 0; nan
         cosh -0; 0 = 1; -0
         cosh -inf; 0 = inf; -0
         cosh 0; inf = nan; 0
         cos 0; 0 = 1; -0
         sin -0; -0 = -0; -0
         tanh -1000; 2 = -1; -0
         tan 1; inf = 0; 1
         pow 0; 0; 0; 0 = 1; 0
         pow 0; 0; 2; 1 = 0; 0
         pow -8; -0; 1/3; 0 = 1; -1.732",
    );
}

#[test]
fn cuts_poles_and_ends_of_rectangles() {
    check_table(
        "cinterval",
        "abs [-3, 3e300]; [4, 4e300] = [4, 5.001e300]; [0, 0]
         abs [entire]; [2,] = [2, inf]; [0, 0]
         arg -1; [-1, 0] = [-3.142, 3.142]; [0, 0]
         arg 0; 0 = [empty]; [0, 0]
         sqrt [-9, -4]; 0 = [0, 0]; [2, 3]
         sqrt -3; [0, 4] = [0, 1]; [1.732, 2]
         sqrt -3; [-4, 0] = [0, 1]; [-2, 1.733]
         sqrt -3; [-4, -4] = [1, 1]; [-2, -2]
         sqrt [, 4]; 0 = [0, 2]; [0, inf]
         sqrt [entire]; [entire] = [0, inf]; [-inf, inf]
         log [0, 1]; 0 = [-inf, 0]; [0, 0]
         log 0; 0 = [empty]; [empty]
         log [, -1]; [0, 1] = [0, inf]; [2.356, 3.142]
         exp [, 0]; [entire] = [-1, 1]; [-1, 1]
         tan [1, 2]; 0 = [-inf, inf]; [0, 0]
         tanh [entire]; 0 = [-1, 1]; [0, 0]
         tanh [9,]; [entire] = [0.9999, 1.001]; [-6.092e-8, 6.092e-8]
         pow 0; 0; [-1, 1]; 5 = [0, 0]; [0, 0]
         pow 0; 0; [-1, 0]; 5 = [empty]; [empty]
         pow [0, 1]; 0; 2; 0 = [0, 1]; [0, 0]",
    );
    let one = || point(&1.0.into());
    for (name, _) in FUNCTIONS {
        for k in 0..if name == "pow" { 4 } else { 2 } {
            let mut z = [one(), one(), one(), one()];
            z[k] = Interval::EMPTY;
            let [re, im] = of_rectangle(name, words(1), &z);
            assert!(re.is_empty() && (im.is_empty() || matches!(name, "abs" | "arg")), "{name}, part {k}");
        }
    }
}

/// Every operand and every temporary fills its words, so this is also the most that a routine asks of the file.
#[test]
fn every_routine_works_at_32_words() {
    let z = [-0.7, -1.3, 0.9, 1.1].map(|x| Context(LONGEST, Rounding::Up).div(&x.into(), &0.99.into()).0);
    let wide = z
        .each_ref()
        .map(|x| Interval { lo: x.clone(), hi: Context(LONGEST, Rounding::Up).add(x, &1.7.into()).0 });
    for (name, _) in FUNCTIONS {
        let value = of_number(name, LONGEST, Rounding::Nearest, &z);
        let error = units(&value, &of_rectangle(name, LONGEST, &z.each_ref().map(point)), LONGEST);
        assert!(error < 64.0, "{name}: {error} units");
        for (part, range) in value.iter().zip(of_rectangle(name, LONGEST, &wide)) {
            let part = Context(words(31), Rounding::Nearest).mov(part).0;
            let range = Outward(words(30)).operation("mov", &range, &range);
            assert!(compare(&range.lo, &part).is_le() && compare(&part, &range.hi).is_le(), "{name}");
        }
    }
}
