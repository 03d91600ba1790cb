//! `fma` and `ifma` against the oracle's dot product of two terms.

use vpiac_isa::format::{Flags, Number};

use crate::bench::{hex, ihex};
use crate::operands::{Draw, LONGEST, cases};
use crate::oracle::{Context, Outward, is_nan, negate, point};

/// The addend is anything, or cancels the product, or is far from it on either side.
fn operands(draw: &mut Draw) -> [Number; 3] {
    let (a, b) = draw.pair("mul");
    let precision = if draw.rng.bool() { LONGEST } else { draw.precision };
    let product = Context(precision, draw.rounding).mul(&a, &b).0;
    let c = match draw.rng.u8(0..4) {
        0 => draw.number(),
        1 => negate(&product),
        2 => draw.near(&negate(&product)),
        _ => {
            let gap =
                draw.rng.choice([1, 2, 3]).unwrap() * i64::from(precision.bits()) + draw.rng.i64(-6..=6);
            let gap = if draw.rng.bool() { gap } else { -gap };
            draw.at(i64::from(product.exponent()) + gap)
        }
    };
    [a, b, c]
}

#[test]
fn of_numbers() {
    for mut draw in cases("fma", 1500) {
        let ([a, b, c], d) = (operands(&mut draw), draw.rng.usize(..4));
        let setup = format!("li f0, {}\n li f1, {}\n li f2, {}", hex(&a), hex(&b), hex(&c));
        let mut ran = draw.run(&setup, &format!("fma f{d}, f0, f1, f2"));
        if is_nan(&c) {
            ran.flags -= Flags::INVALID;
        }
        ran.has_rounded(d, &draw.context().dot(&[(a.clone(), b.clone()), (c.clone(), 1.0.into())]));
        [a, b, c].iter().enumerate().filter(|(k, _)| *k != d).for_each(|(k, x)| ran.has_number(k, x));
    }
}

#[test]
fn of_intervals() {
    for mut draw in cases("ifma", 800) {
        let ([x, y, z], d) = (operands(&mut draw).map(|it| draw.interval_from(it)), draw.rng.usize(..4));
        let setup = format!("ili v0, {}\n ili v1, {}\n ili v2, {}", ihex(&x), ihex(&y), ihex(&z));
        let ran = draw.run(&setup, &format!("ifma v{d}, v0, v1, v2"));
        let terms = [(x.clone(), y.clone()), (z.clone(), point(&1.0.into()))];
        ran.has_interval(d, &Outward(draw.precision).dot(&terms));
        assert!(!ran.flags.contains(Flags::INVALID), "{}", ran.source);
        [x, y, z].iter().enumerate().filter(|(k, _)| *k != d).for_each(|(k, x)| ran.has_interval(k, x));
    }
}
