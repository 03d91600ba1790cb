//! Laying out digits that are already rounded.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

pub fn sign(negative: bool) -> &'static str {
    if negative { "-" } else { "" }
}

pub fn infinity(negative: bool) -> &'static str {
    if negative { "-inf" } else { "inf" }
}

/// ±`significand` × 10^`exponent`, without trailing zeros.
///
/// The notation is plain from 10^-5 to below 10^21, and beyond that while it needs no zeros for padding.
pub fn decimal(negative: bool, significand: &UBig, exponent: i64) -> String {
    let (sign, all) = (sign(negative), significand.to_string());
    let digits = all.trim_end_matches('0');
    let (count, before_point) = (digits.len() as i64, all.len() as i64 + exponent);
    let zeros = |count: i64| "0".repeat(count as usize);
    match before_point {
        _ if digits.is_empty() => format!("{sign}0"),
        -4..=0 => format!("{sign}0.{}{digits}", zeros(-before_point)),
        1.. if before_point <= count => format!("{sign}{}", with_point(digits, before_point as usize)),
        1..=21 => format!("{sign}{digits}{}", zeros(before_point - count)),
        _ => format!("{sign}{}e{}", with_point(digits, 1), before_point - 1),
    }
}

/// ±`significand` × 2^`exponent`, with a leading digit of 1 and without trailing zeros.
pub fn hex(negative: bool, significand: &UBig, exponent: i64) -> String {
    let sign = sign(negative);
    let Some(fraction_bits) = significand.bit_len().checked_sub(1) else { return format!("{sign}0x0p+0") };
    let digits = format!("{:x}", significand << (fraction_bits.next_multiple_of(4) - fraction_bits));
    format!("{sign}0x{}p{:+}", with_point(digits.trim_end_matches('0'), 1), exponent + fraction_bits as i64)
}

fn with_point(digits: &str, before_point: usize) -> String {
    match digits.split_at(before_point) {
        (whole, "") => whole.into(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    }
}
