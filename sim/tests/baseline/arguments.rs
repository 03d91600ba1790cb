//! The elementary functions, their stated errors, and arguments that are hard for them.

use std::f64::consts::{FRAC_PI_2, LN_2};

use fastrand::Rng;

use crate::operands::awkward;

/// The bound on one rounding to nearest.
pub const U: f64 = f64::EPSILON / 2.0;
pub const SMALLEST: f64 = 5e-324;

/// Each function with the bound on its relative error, in [`U`], as `docs/comparison.md` states it.
pub const FUNCTIONS: [(&str, f64); 23] = [
    ("exp", 1.125),
    ("exp2", 1.125),
    ("exp10", 1.125),
    ("expm1", 2.125),
    ("log", 1.125),
    ("log2", 1.125),
    ("log10", 1.125),
    ("log1p", 1.25),
    ("sin", 2.375),
    ("cos", 2.375),
    ("tan", 5.125),
    ("asin", 4.75),
    ("acos", 5.875),
    ("atan", 1.25),
    ("atan2", 3.375),
    ("sinh", 4.25),
    ("cosh", 2.625),
    ("tanh", 4.25),
    ("asinh", 4.75),
    ("acosh", 4.25),
    ("atanh", 3.25),
    ("pow", 1.375),
    ("pown", 7.0),
];

/// What follows the first operand. `pown` finds its integer in `x3`.
pub fn second_operand(name: &str, register: &str) -> String {
    match name {
        "atan2" | "pow" => format!(", {register}"),
        "pown" => ", x3".into(),
        _ => String::new(),
    }
}

/// Where a routine changes its method, or its result leaves the range.
const BORDERS: &[f64] = &[
    0.0,
    SMALLEST,
    f64::MIN_POSITIVE,
    1e-160,
    U,
    0.00390625,
    0.015625,
    0.0625,
    0.5,
    0.785,
    1.0,
    FRAC_PI_2,
    2.0,
    20.0,
    40.0,
    64.0,
    308.25471555991675,
    323.6072453387798,
    708.3964185322641,
    709.782712893384,
    710.4758600739439,
    745.1332191019411,
    1024.0,
    1075.0,
    1100.0,
    1048576.0,
    268435456.0,
    9007199254740992.0,
    // The double that is nearest to a multiple of π/2.
    5.319372648326541e255,
    f64::MAX,
    f64::INFINITY,
];

pub fn borders() -> impl Iterator<Item = f64> {
    let beside = BORDERS.iter().flat_map(|x| [x.next_down().abs(), *x, x.next_up()]);
    beside.flat_map(|x| [x, -x])
}

pub const POWERS: [i64; 17] = [
    0,
    1,
    2,
    3,
    4,
    8,
    9,
    -1,
    -2,
    -3,
    1023,
    -1074,
    (1 << 53) + 1,
    -(1 << 61) - 1,
    i64::MAX,
    i64::MIN,
    1 << 40,
];

/// The bits of an integer, to lay among doubles.
pub fn word(n: i64) -> f64 {
    f64::from_bits(n as u64)
}

fn signed(x: f64, rng: &mut Rng) -> f64 {
    if rng.bool() { x } else { -x }
}

/// Up to 2^`most` doubles away from `x`.
pub fn near(x: f64, most: u32, rng: &mut Rng) -> f64 {
    let steps = rng.i64(..) >> (63 - rng.u32(0..=most));
    Some(f64::from_bits(x.to_bits().wrapping_add_signed(steps))).filter(|x| x.is_finite()).unwrap_or(1.0)
}

/// A finite argument, most often one at which `name` has a value.
pub fn argument(name: &str, rng: &mut Rng) -> f64 {
    let spread = |rng: &mut Rng, least, most| (1.0 + rng.f64()) * 2f64.powi(rng.i32(least..most));
    let x = match (rng.u8(..8), name) {
        (0, _) => awkward(rng).abs(),
        (1, _) => near(BORDERS[rng.usize(..BORDERS.len())], 50, rng),
        (2, "sin" | "cos" | "tan") => near(spread(rng, 0, 24).floor() * FRAC_PI_2, 36, rng),
        (3, "sin" | "cos" | "tan") => spread(rng, 0, 1023),
        (2, "exp" | "expm1" | "sinh") => near((spread(rng, 0, 12).floor() + 0.5) * LN_2 / 128.0, 30, rng),
        (2, _) => near(1.0, 50, rng),
        (_, "asin" | "acos" | "atanh") => rng.f64(),
        (_, "acosh") => 1.0 + spread(rng, -10, 10),
        (3 | 4, _) => spread(rng, -10, 10),
        _ => spread(rng, -5, 2),
    };
    let positive = matches!(name, "log" | "log2" | "log10" | "acosh" | "pow") && rng.u8(..8) > 0;
    if positive { x } else { signed(x, rng) }
}

/// A second operand to go with `x`. Half of the powers reach for the ends of the range.
pub fn partner(name: &str, x: f64, rng: &mut Rng) -> f64 {
    let far = signed(rng.f64().max(rng.f64()) * 760.0, rng) / x.abs().ln();
    match (name, rng.u8(..4)) {
        ("pown", 0 | 1) => word(far as i64 ^ rng.i64(0..2)),
        ("pown", _) => word(rng.i64(-9..12)),
        ("pow", 0 | 1) if far.is_finite() => far,
        ("pow", 2) => rng.i32(-9..10).into(),
        ("atan2", 0) => signed(near(x, 52, rng), rng),
        _ => argument("atan", rng),
    }
}
