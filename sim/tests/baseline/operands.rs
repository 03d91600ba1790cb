//! Doubles and intervals that are hard to get right.

use fastrand::Rng;

const EDGES: [f64; 10] = [
    0.0,
    5e-324,
    f64::MIN_POSITIVE.next_down(),
    f64::MIN_POSITIVE,
    0.1,
    1.0,
    3.0,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

/// Every pair of edge cases, with both signs.
pub fn edge_pairs() -> Vec<[f64; 2]> {
    let edges = || EDGES.into_iter().flat_map(|x| [x, -x]);
    edges().flat_map(|a| edges().map(move |b| [a, b])).collect()
}

/// Runs of ones and zeros make carries and ties.
fn fraction(rng: &mut Rng) -> u64 {
    let run = (u64::MAX >> rng.u32(..64)) << rng.u32(..53);
    let bits = match rng.u8(..5) {
        0 => run,
        1 => !run,
        2 => rng.u64(..) << rng.u32(24..53),
        _ => rng.u64(..),
    };
    bits % (1 << 52)
}

/// A finite double. Exponents gather where sums, products and quotients leave the normal range.
pub fn awkward(rng: &mut Rng) -> f64 {
    let exponent = match rng.u8(..8) {
        0 => 0,
        1 => rng.u64(1..60),
        2 => rng.u64(2040..2047),
        3 => rng.u64(480..540),
        4 => rng.u64(1530..1540),
        _ => rng.u64(990..1060),
    };
    f64::from_bits(u64::from(rng.bool()) << 63 | exponent << 52 | fraction(rng))
}

/// `x`, or a neighbour.
fn nudged(x: f64, rng: &mut Rng) -> f64 {
    [x.next_down(), x, x.next_up()][rng.usize(..3)]
}

/// Operands that are independent, or cancel, or whose quotient or root is exact or nearly so.
pub fn pair(rng: &mut Rng) -> [f64; 2] {
    let (a, b) = (awkward(rng), awkward(rng));
    match rng.u8(..8) {
        0 => [a, f64::from_bits(a.to_bits() ^ rng.u64(..) >> rng.u32(11..64)).copysign(b)],
        1 => [nudged(a * b, rng), b],
        2 => [nudged(a * a, rng), b],
        3 => [a, nudged((a.next_up() - a) / 2.0, rng).copysign(b)],
        _ => [a, b],
    }
}

/// x and y whose quotient lies within 2^-105 of a midpoint between doubles: 2^53 x − m y = ±1 for an odd m.
pub fn hard_quotient(rng: &mut Rng) -> [f64; 2] {
    loop {
        let y = rng.u64(1 << 52..1 << 53) | 1;
        let inverse =
            (0..6).fold(y, |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(y.wrapping_mul(inverse))));
        let side: i128 = if rng.bool() { 1 } else { -1 };
        let midpoint = (-side * i128::from(inverse)).rem_euclid(1 << 53) + (1 << 53);
        let x = (midpoint * i128::from(y) + side) >> 53;
        if x < 1 << 53 {
            return [x as f64, y as f64];
        }
    }
}

/// Numbers whose roots lie very near a double or a midpoint: those just beside 1 and 4, where
/// √(1 + kε) = 1 + kε/2 − k²ε²/8 + ….
pub fn hard_roots() -> impl Iterator<Item = [f64; 2]> {
    let beside = |x: f64| (-40..40).map(move |k| [f64::from_bits(x.to_bits().wrapping_add_signed(k)), 1.0]);
    beside(1.0).chain(beside(4.0))
}

/// One interval of each shape that a table of sign cases tells apart, with inexact products.
pub fn shapes() -> Vec<[f64; 2]> {
    let (inf, max) = (f64::INFINITY, f64::MAX);
    let one_sided = [[0.1, 0.7], [0.7, 0.7], [0.0, 0.3], [-0.0, inf], [0.7, inf], [-0.3, 1.1], [-0.1, inf]];
    let extreme = [[5e-324, 1e-323], [max / 1.5, max], [0.0, 0.0]];
    let both_signs = one_sided.into_iter().chain(extreme).flat_map(|[lo, hi]| [[lo, hi], [-hi, -lo]]);
    both_signs.chain([[0.0, -0.0], [-max, max], [-inf, inf], [f64::NAN; 2]]).collect()
}

pub fn interval(rng: &mut Rng) -> [f64; 2] {
    let (a, b) = (awkward(rng), awkward(rng));
    let b = if rng.bool() { b } else { nudged(a, rng) };
    [a.min(b), a.max(b)]
}
