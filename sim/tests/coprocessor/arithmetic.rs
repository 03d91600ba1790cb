//! Every instruction on registers against the oracle. A result goes to a third register or over either
//! operand, and the operands that it does not overwrite must survive.

use vpiac_isa::format::{Flags, Interval, Number, Precision};

use crate::bench::{Ran, hex, ihex, run, unsigned_zero};
use crate::operands::{Draw, cases};
use crate::oracle::{self, Context, Outward, compare, is_finite, is_nan, negate, point, with_sign};

fn on_numbers(draw: &Draw, a: &Number, b: &Number, code: &str) -> Ran {
    draw.run(&format!("li f0, {}\nli f1, {}", hex(a), hex(b)), code)
}

fn on_intervals(draw: &Draw, x: &Interval, y: &Interval, code: &str) -> Ran {
    draw.run(&format!("ili v0, {}\nili v1, {}", ihex(x), ihex(y)), code)
}

fn check_numbers(op: &str, count: u64, oracle: fn(Context, &Number, &Number) -> oracle::Rounded) {
    let unary = matches!(op, "mov" | "neg" | "abs" | "sqrt");
    for mut draw in cases(op, count) {
        let ((a, b), d) = (draw.pair(op), draw.rng.usize(..3));
        let ran = on_numbers(&draw, &a, &b, &format!("{op} f{d}, f0{}", if unary { "" } else { ", f1" }));
        ran.has_rounded(d, &oracle(draw.context(), &a, &b));
        [a, b].iter().enumerate().filter(|(k, _)| *k != d).for_each(|(k, x)| ran.has_number(k, x));
    }
}

fn check_intervals(op: &str, count: u64) {
    let unary = matches!(op, "mov" | "neg" | "abs" | "sqr" | "sqrt" | "recip");
    for mut draw in cases(op, count) {
        let ((x, y), d) = (draw.interval_pair(op), draw.rng.usize(..3));
        let ran = on_intervals(&draw, &x, &y, &format!("i{op} v{d}, v0{}", if unary { "" } else { ", v1" }));
        ran.has_interval(d, &Outward(draw.precision).operation(op, &x, if unary { &x } else { &y }));
        assert!(!ran.flags.intersects(Flags::INVALID | Flags::DIVIDE_BY_ZERO), "{}", ran.source);
        [x, y].iter().enumerate().filter(|(k, _)| *k != d).for_each(|(k, x)| ran.has_interval(k, x));
    }
}

#[test]
fn moves() {
    check_numbers("mov", 600, |c, a, _| c.mov(a));
    check_numbers("neg", 200, |c, a, _| c.mov(&negate(a)));
    check_numbers("abs", 200, |c, a, _| c.mov(&with_sign(a, false)));
}

#[test]
fn sums() {
    check_numbers("add", 1500, Context::add);
    check_numbers("sub", 1500, Context::sub);
}

#[test]
fn products() {
    check_numbers("mul", 1500, Context::mul);
}

#[test]
fn quotients() {
    check_numbers("div", 1500, Context::div);
}

#[test]
fn roots() {
    check_numbers("sqrt", 1500, |c, a, _| c.sqrt(a));
}

#[test]
fn the_suffix_gives_doubles_at_any_precision() {
    for mut draw in cases("suffix", 100) {
        let (a, b) = draw.pair("div");
        let ran = on_numbers(&draw, &a, &b, "div.d f2, f0, f1");
        ran.has_rounded(2, &Context(Precision::Double, draw.rounding).div(&a, &b));
    }
}

#[test]
fn one_register_may_be_every_operand() {
    let ran = run(
        "prec 3\n li f0, 3\n mul f0, f0, f0\n add f0, f0, f0\n ili v0, [-1, 2]\n imul v0, v0, v0\n isub v0, v0, v0",
    );
    ran.has_number(0, &18.0.into());
    ran.has_interval(0, &Interval { lo: (-6.0).into(), hi: 6.0.into() });
}

#[test]
fn comparisons() {
    for mut draw in cases("comparisons", 500) {
        let (a, b) = draw.pair("sub");
        let code = ["eq", "ne", "lt", "le", "gt", "ge"]
            .iter()
            .zip(1..)
            .map(|(op, d)| format!("{op} x{d}, f0, f1\n"));
        let ran = on_numbers(&draw, &a, &b, &code.collect::<String>());
        let order = if is_nan(&a) || is_nan(&b) { f64::NAN } else { f64::from(compare(&a, &b) as i8) };
        let want = [order == 0.0, order != 0.0, order < 0.0, order <= 0.0, order > 0.0, order >= 0.0];
        assert_eq!(ran.x[1..7], want.map(i64::from), "{}", ran.source);
    }
}

#[test]
fn interval_sets() {
    ["mov", "neg", "abs", "hull", "intersect"].into_iter().for_each(|op| check_intervals(op, 300));
}

#[test]
fn interval_sums_and_products() {
    ["add", "sub", "mul", "sqr"].into_iter().for_each(|op| check_intervals(op, 600));
}

#[test]
fn interval_quotients_and_roots() {
    ["div", "recip", "sqrt"].into_iter().for_each(|op| check_intervals(op, 500));
}

#[test]
fn division_into_two_pieces() {
    for mut draw in cases("idivx", 600) {
        let (x, y) = draw.interval_pair("div");
        let (d, e) = draw.rng.choice([(0, 1), (1, 0), (2, 3), (0, 2), (2, 1)]).unwrap();
        let ran = on_intervals(&draw, &x, &y, &format!("idivx v{d}, v{e}, v0, v1"));
        let [first, second] = Outward(draw.precision).divx(&x, &y);
        ran.has_interval(d, &first);
        ran.has_interval(e, &second);
    }
}

#[test]
fn numbers_from_intervals() {
    for op in ["inf", "sup", "mid", "rad", "wid", "mag", "mig"] {
        for mut draw in cases(op, 300) {
            let (x, y) = draw.interval_pair("add");
            let ran = on_intervals(&draw, &x, &y, &format!("i{op} f0, v0"));
            let (got, want) = (ran.f[0].as_ref().unwrap(), Outward(draw.precision).numeric(op, &x));
            assert_eq!(hex(&unsigned_zero(got)), hex(&unsigned_zero(&want)), "{}", ran.source);
        }
    }
}

#[test]
fn intervals_from_numbers() {
    for mut draw in cases("ibetween", 400) {
        let (a, b) = draw.pair("sub");
        let ran = on_numbers(&draw, &a, &b, "ipoint v0, f0\n clrflags\n ibetween v1, f0, f1");
        let (x, y) = (point(&a), point(&b));
        let enclose = |op, y| Outward(draw.precision).operation(op, &x, y);
        ran.has_interval(0, &if is_finite(&a) { enclose("mov", &x) } else { Interval::EMPTY });
        let none = is_nan(&a) || is_nan(&b) || !is_finite(&a) && a == b;
        ran.has_interval(1, &if none { Interval::EMPTY } else { enclose("hull", &y) });
        assert_eq!(ran.flags.contains(Flags::INVALID), none, "{}", ran.source);
    }
}

#[test]
fn predicates() {
    let binary =
        ["equal", "subset", "interior", "disjoint", "less", "strictless", "precedes", "strictprecedes"];
    for mut draw in cases("predicates", 1000) {
        let (x, y) = draw.interval_pair("sub");
        let code: String = binary.iter().zip(3..).map(|(op, d)| format!("i{op} x{d}, v0, v1\n")).collect();
        let ran = on_intervals(&draw, &x, &y, &format!("iempty x1, v0\n ientire x2, v0\n{code}"));
        for (op, got) in ["empty", "entire"].iter().chain(&binary).zip(&ran.x[1..]) {
            assert_eq!(*got, i64::from(oracle::predicate(op, &x, &y)), "i{op} in\n{}", ran.source);
        }
    }
}
