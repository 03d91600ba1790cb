//! Numbers and intervals as text. Everything printed here reads back as a [literal](crate::literal).
//!
//! ```
//! use vpiac_isa::format::{Interval, Number, Rounding};
//! use vpiac_isa::print;
//!
//! let tenth = Number::from(0.1);
//! assert_eq!(print::hex(&tenth), "0x1.999999999999ap-4");
//! assert_eq!(print::decimal(&tenth, print::digits(53), Rounding::Nearest), "0.10000000000000001");
//! assert_eq!(print::decimal_interval(&Interval { lo: tenth.clone(), hi: tenth }, 3), "[0.1, 0.101]");
//! ```

pub(crate) mod notation;

use std::f64::consts::LOG10_2;

use crate::exact::{Exact, Power};
use crate::format::{Class, Interval, Number, Rounding};

/// Decimal digits enough for any number of `bits` bits to read back exactly: ⌈bits × log10 2⌉ + 1.
pub fn digits(bits: u32) -> u32 {
    (f64::from(bits) * LOG10_2).ceil() as u32 + 1
}

/// The exact value in hexadecimal: `-0x1.8p+2`, `0x0p+0`, `inf` or `nan`.
pub fn hex(number: &Number) -> String {
    spell(number, |value| {
        let last_place = i64::from(number.exponent()) + 1 - 64 * number.words().len() as i64;
        notation::hex(value.is_negative(), &value.fraction(Power::of_two(last_place)).0, last_place)
    })
}

/// The value rounded to `digits` significant digits (at least one), less trailing zeros: `97086`, `-0.25`,
/// `1.5e-30`, `inf` or `nan`.
pub fn decimal(number: &Number, digits: u32, mode: Rounding) -> String {
    spell(number, |value| {
        let leading = if value.is_zero() { 0 } else { value.floor_log(Power::of_ten) };
        // The expansion of a binary number ends, and asking for digits past its end costs nothing.
        let end = value.grain().map_or(i64::MIN, |grain| grain.twos.min(grain.fives));
        let last_place = end.max(leading + 1 - i64::from(digits.max(1)));
        let (significand, _) = value.quantise(Power::of_ten(last_place), mode);
        notation::decimal(value.is_negative(), &significand, last_place)
    })
}

fn spell(number: &Number, finite: impl Fn(Exact) -> String) -> String {
    match number.class() {
        Class::Zero | Class::Normal => finite(Exact::of(number)),
        Class::Infinite => notation::infinity(number.is_negative()).into(),
        Class::Nan => "nan".into(),
    }
}

/// `[lo, hi]` exactly, in hexadecimal, or `[empty]`. A zero bound has no sign.
pub fn hex_interval(interval: &Interval) -> String {
    spell_interval(interval, |bound, _| hex(bound))
}

/// `[lo, hi]` rounded outward to `digits` significant digits, or `[empty]`. A zero bound has no sign.
pub fn decimal_interval(interval: &Interval, digits: u32) -> String {
    spell_interval(interval, |bound, outward| decimal(bound, digits, outward))
}

fn spell_interval(interval: &Interval, spell: impl Fn(&Number, Rounding) -> String) -> String {
    if interval.is_empty() {
        return "[empty]".into();
    }
    let bound = |bound: &Number, outward| match bound.class() {
        Class::Zero => spell(&Number::zero(false), outward),
        _ => spell(bound, outward),
    };
    format!("[{}, {}]", bound(&interval.lo, Rounding::Down), bound(&interval.hi, Rounding::Up))
}

/// To how many decimal digits two numbers agree: ⌊−log10(|a − b| / max(|a|, |b|))⌋, and at least 0.
///
/// `None` if they are equal. NaN agrees with nothing, and an infinity only with itself.
pub fn agreeing_digits(a: &Number, b: &Number) -> Option<u32> {
    match (a.class(), b.class()) {
        (Class::Zero, Class::Zero) => return None,
        (Class::Infinite, Class::Infinite) if a.is_negative() == b.is_negative() => return None,
        (Class::Normal, Class::Normal) if a.is_negative() == b.is_negative() => {}
        _ => return Some(0),
    }
    let [a, b] = [a, b].map(|number| Exact::of(number).with_sign(false));
    let (larger, smaller) = if a.compare(&b).is_ge() { (a, b) } else { (b, a) };
    let gap = larger.sum(&smaller.with_sign(true), Power::ONE);
    (!gap.is_zero()).then(|| larger.over(&gap).floor_log(Power::of_ten) as u32)
}
