//! `cdiv` against the exact quotient, and `cidiv` against the exact quotients of points in its operands.

use vpiac_isa::format::{Flags, Interval, Number, Precision, Rounding};

use crate::bench::{hex, run};
use crate::operands::{Draw, LONGEST, cases};
use crate::oracle::{Complex, Context, Rectangle, compare, is_finite, is_zero, negate, point};

fn has_quotient(x: &Complex, y: &Complex) -> bool {
    x.iter().chain(y).all(is_finite) && !y.iter().all(is_zero)
}

#[test]
fn each_part_of_a_quotient_is_correctly_rounded() {
    for mut draw in cases("cdiv", 900) {
        let (mut x, y) = draw.complex_pair();
        // Half the time the quotient is exact, or a tie, or all but that.
        if draw.rng.bool() {
            let quotient = [(); 2].map(|()| if draw.rng.bool() { draw.at(0) } else { draw.number() });
            x = Context(LONGEST, draw.rounding).cdot(&[(quotient, y.clone())]).map(|part| part.0);
        }
        if has_quotient(&x, &y) {
            let (ran, d) = draw.on_complex("cdiv", &x, &y);
            ran.has_complex(d, &draw.context().cdiv(&x, &y));
        }
    }
}

#[test]
fn zeros_infinities_and_nan_divide_as_documented() {
    let none = Flags::empty();
    for (operands, want, flags) in [
        ("1, 2, 1, 2", "1 0", none),
        ("1, -2, -0, 0", "-inf inf", Flags::DIVIDE_BY_ZERO),
        ("1, 0, 0, 0", "inf nan", Flags::DIVIDE_BY_ZERO | Flags::INVALID),
        ("1, -2, inf, 5", "0 -0", none),
        ("3, 1, -inf, -inf", "-0 0", none),
        ("inf, 1, 1, 2", "inf -inf", none),
        ("inf, 0, 2, 0", "inf nan", Flags::INVALID),
        ("inf, 1, inf, 1", "nan nan", Flags::INVALID),
        ("1, nan, 0, 0", "nan nan", none),
        ("1, 1, inf, nan", "nan nan", none),
    ] {
        let loads: Vec<_> = operands.split(',').enumerate().map(|(k, x)| format!("li f{k}, {x}\n")).collect();
        let ran =
            run(&(loads.concat() + "cdiv (f0, f1), (f0, f1), (f2, f3)\n print f0\n print \" \"\n print f1"));
        assert_eq!((ran.output.as_str(), ran.flags), (want, flags), "{operands}");
    }
}

fn holds(x: &Interval, point: &Number) -> bool {
    compare(&x.lo, point).is_le() && compare(point, &x.hi).is_le()
}

/// The points of a rectangle whose coordinates are among its bounds, their negatives, 0 and `more`. A part of
/// 1 / y has its extremes at such points: corners, or where an edge crosses an axis or a diagonal.
fn grid(z: &Rectangle, more: &[Number]) -> Vec<Complex> {
    let bounds = z.iter().flat_map(|part| [&part.lo, &part.hi]).chain(more).filter(|x| is_finite(x));
    let mut marks: Vec<_> =
        bounds.flat_map(|x| [x.clone(), negate(x)]).chain([Number::zero(false)]).collect();
    marks.sort_by(compare);
    marks.dedup_by(|a, b| compare(a, b).is_eq());
    let within = |k: usize| marks.iter().filter(move |x| holds(&z[k], x));
    within(0).flat_map(|re| within(1).map(|im| [re.clone(), im.clone()])).collect()
}

/// The least rectangle of the precision that holds these quotients.
fn hull(precision: Precision, quotients: &[(&Complex, &Complex)]) -> Rectangle {
    let [down, up] = [Rounding::Down, Rounding::Up]
        .map(|mode| Vec::from_iter(quotients.iter().map(|(x, y)| Context(precision, mode).cdiv(x, y))));
    [0, 1].map(|k| Interval {
        lo: down.iter().map(|it| it[k].0.clone()).min_by(compare).unwrap(),
        hi: up.iter().map(|it| it[k].0.clone()).max_by(compare).unwrap(),
    })
}

#[test]
fn a_quotient_of_rectangles_holds_those_of_their_points() {
    for mut draw in cases("cidiv", 300) {
        let (x, y) = draw.rectangle_pair();
        let (ran, d) = draw.on_rectangles("cidiv", &x, &y);
        if x.iter().chain(&y).any(Interval::is_empty) || y.iter().all(|it| is_zero(&it.lo) && is_zero(&it.hi))
        {
            ran.has_rectangle(d, &[Interval::EMPTY, Interval::EMPTY]);
            continue;
        }
        let more = [draw.normal(), draw.dense()];
        let (xs, mut ys) = (grid(&x, &more), grid(&y, &more));
        ys.retain(|y| !y.iter().all(is_zero));
        let samples = [(); 8].map(|()| (draw.rng.choice(&xs).unwrap(), draw.rng.choice(&ys).unwrap()));
        for (k, want) in d.into_iter().zip(hull(draw.precision, &samples)) {
            let got = ran.v[k].as_ref().unwrap();
            for end in [want.lo, want.hi] {
                assert!(holds(got, &end), "{}\nv{k} lacks {}", ran.source, hex(&end));
            }
        }
    }
}

fn bounded(draw: &mut Draw) -> Rectangle {
    let mut candidates = std::iter::repeat_with(|| draw.rectangle_pair().0);
    candidates.find(|z| z.iter().all(|part| is_finite(&part.lo) && is_finite(&part.hi))).unwrap()
}

#[test]
fn a_quotient_by_a_point_is_tightest() {
    for mut draw in cases("cidiv by a point", 150) {
        let (x, y) = (bounded(&mut draw), bounded(&mut draw).map(|part| part.lo));
        let corners =
            [&x[0].lo, &x[0].hi].map(|re| [&x[1].lo, &x[1].hi].map(|im| [re.clone(), im.clone()])).concat();
        if has_quotient(&corners[0], &y) {
            let (ran, d) = draw.on_rectangles("cidiv", &x, &y.each_ref().map(point));
            ran.has_rectangle(d, &hull(draw.precision, &Vec::from_iter(corners.iter().map(|x| (x, &y)))));
        }
    }
}

/// At any scale: the reciprocal of y alone may be far outside the format.
#[test]
fn a_power_of_two_over_a_rectangle_is_tightest() {
    for mut draw in cases("cidiv of a power", 200) {
        let (y, zero) = (bounded(&mut draw), Number::zero(false));
        let exponent = if draw.rng.bool() { 0 } else { y[0].lo.exponent().into() };
        let x = [draw.scaled(1u8.into(), exponent), zero.clone()];
        if !y.iter().all(|part| holds(part, &zero)) {
            let (ran, d) = draw.on_rectangles("cidiv", &x.each_ref().map(point), &y);
            ran.has_rectangle(
                d,
                &hull(draw.precision, &Vec::from_iter(grid(&y, &[]).iter().map(|y| (&x, y)))),
            );
        }
    }
}

#[test]
fn a_divisor_may_be_unbounded_or_touch_zero() {
    for (operands, want) in [
        ("1; 0; [1,]; [1,]", "[0, 0.5][-0.5, 0]"),
        ("1; 0; [1, 2]; [entire]", "[0, 1][-0.5, 0.5]"),
        ("1; 1; [0, 1]; [0, 1]", "[0, inf][-inf, inf]"),
        ("1; 0; [0, 1]; [-1, 1]", "[0, inf][-inf, inf]"),
        ("[1, 2]; 0; [0, 4]; 0", "[0.25, inf][0, 0]"),
        ("[3, 6]; 3; 0; [3, 6]", "[0.5, 1][-2, -0.5]"),
        ("0; 0; [-1, 1]; [-1, 1]", "[0, 0][0, 0]"),
        ("[2,]; 0; 1; 1", "[1, inf][-inf, -1]"),
        ("1; 1; 0; 0", "[empty][empty]"),
    ] {
        let loads: Vec<_> =
            operands.split(';').enumerate().map(|(k, x)| format!("ili v{k}, {x}\n")).collect();
        let ran = run(&(loads.concat() + "cidiv (v0, v1), (v0, v1), (v2, v3)\n iprint v0\n iprint v1"));
        assert_eq!(ran.output, want, "{operands}");
    }
}
