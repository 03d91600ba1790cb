//! Functions against each other, with no oracle: identities, and inclusion.

use vpiac_isa::format::{Interval, Precision};

use crate::bench::{hex, ihex};
use crate::operands::cases;
use crate::oracle::{INVERSES, compare, is_finite, is_zero};

/// Code that leaves both sides of an identity in `v2` and `v3`, for x in `v0` and y in `v1`, both in (1/4, 1).
const IDENTITIES: [&str; 9] = [
    "isin v2, v0\n icos v3, v0\n isqr v2, v2\n isqr v3, v3\n iadd v2, v2, v3\n ili v3, 1",
    "isin v2, v0\n icos v3, v0\n idiv v2, v2, v3\n itan v3, v0",
    "iexp v2, v0\n iexp v3, v1\n imul v2, v2, v3\n iadd v3, v0, v1\n iexp v3, v3",
    "isinh v2, v0\n icosh v3, v0\n iadd v2, v2, v3\n iexp v3, v0",
    "iasin v2, v0\n iacos v3, v0\n iadd v2, v2, v3\n iadd v2, v2, v2\n ipi v3",
    "iatan2 v2, v0, v1\n idiv v3, v0, v1\n iatan v3, v3",
    "ipow v2, v0, v1\n ilog v2, v2\n ilog v3, v0\n imul v3, v3, v1",
    "ilog2 v2, v0\n iln2 v3\n imul v2, v2, v3\n ilog v3, v0",
    "ipown v2, v0, -3\n irecip v2, v2\n isqr v3, v0\n imul v3, v3, v0",
];

/// Both sides enclose one number, so they meet; and their hull is narrow, or meeting would prove nothing.
#[test]
fn identities_hold() {
    let round_trips = INVERSES.map(|[f, g]| format!("i{f} v2, v0\n i{g} v2, v2\n imov v3, v0"));
    for code in round_trips.iter().map(String::as_str).chain(IDENTITIES) {
        for mut draw in cases(code, 6) {
            let [x, y] = [(); 2].map(|()| 0.25 + 0.7 * draw.rng.f64());
            let tail = "idisjoint x1, v2, v3\n ihull v0, v2, v3\n ifree v1\n iwid f0, v0";
            let ran = draw.run(&format!("ili v0, {x}\n ili v1, {y}"), &format!("{code}\n {tail}"));
            let width = ran.f[0].clone().unwrap();
            let narrow =
                is_zero(&width) || is_finite(&width) && width.exponent() < 8 - draw.precision.bits() as i32;
            assert!(ran.x[1] == 0 && narrow, "{}\nis {} wide", ran.source, hex(&width));
        }
    }
}

/// A wider operand and a lower precision both give a superset.
#[test]
fn functions_preserve_inclusion() {
    let unary = INVERSES.concat().into_iter().map(|name| format!("i{name} vd, va"));
    let binary =
        ["ipow vd, va, va", "iatan2 vd, va, va", "ipown vd, va, -2", "ipown vd, va, 5"].map(String::from);
    for code in unary.chain(binary) {
        for mut draw in cases(&code, 12) {
            let mut points = [(); 4].map(|()| {
                let exponent = draw.rng.i64(-3..3);
                draw.at(exponent)
            });
            points.sort_by(compare);
            let [a, b, c, d] = points;
            let (inner, outer) = (Interval { lo: b, hi: c }, Interval { lo: a, hi: d });
            let on = |d: &str, a: &str| code.replace("vd", d).replace("va", a);
            let (fine, coarse, wide) = (on("v2", "v0"), on("v3", "v0"), on("v4", "v1"));
            let ran = draw.run(
                &format!("ili v0, {}\n ili v1, {}", ihex(&inner), ihex(&outer)),
                &format!(
                    "{fine}\n prec {}\n {coarse}\n {wide}\n isubset x1, v2, v3\n isubset x2, v3, v4",
                    Precision::Double
                ),
            );
            assert_eq!(ran.x[1..3], [1, 1], "{}", ran.source);
        }
    }
}
