//! The width of one interval. It may be anything from 2^−34815 to 2^32769, so it is held as a logarithm.

use std::f64::consts::LOG10_2;

use vpiac_isa::format::{Class, Interval, Number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    Empty,
    Point,
    /// log₁₀ of hi − lo, and of that over the larger of |lo| and |hi|. Both are within 10^−9.
    Finite {
        absolute: f64,
        relative: f64,
    },
    Unbounded,
}

impl Width {
    pub fn of(interval: &Interval) -> Self {
        let Interval { lo, hi } = interval;
        if interval.is_empty() {
            return Self::Empty;
        } else if lo.class() == Class::Infinite || hi.class() == Class::Infinite {
            return Self::Unbounded;
        } else if lo.order(hi).is_some_and(|order| order.is_eq()) {
            return Self::Point;
        }
        let (low, high) = (log2(lo), log2(hi));
        let magnitude = low.max(high);
        // The smaller magnitude over the larger.
        let ratio = (low.min(high) - magnitude).exp2();
        let width = match (lo.is_negative(), hi.is_negative()) {
            (true, false) => magnitude + (1.0 + ratio).log2(),
            _ if ratio <= 0.5 => magnitude + (1.0 - ratio).log2(),
            (true, true) => log2_of_gap(lo, hi),
            (false, _) => log2_of_gap(hi, lo),
        };
        Self::Finite { absolute: width * LOG10_2, relative: (width - magnitude) * LOG10_2 }
    }
}

/// log₂ |x|, which is −∞ for zero.
fn log2(x: &Number) -> f64 {
    x.words().last().map_or(f64::NEG_INFINITY, |&top| (top as f64).log2() + f64::from(x.exponent() - 63))
}

/// log₂ (|larger| − |smaller|), for normal numbers so near that any of their leading words may cancel.
///
/// Words are subtracted from the top until the difference has 60 bits. Those that are left change it by less than
/// 2^−57 of itself.
fn log2_of_gap(larger: &Number, smaller: &Number) -> f64 {
    let word = |x: &Number, k| i128::from(x.words().iter().rev().nth(k).copied().unwrap_or(0));
    let shift = larger.exponent() - smaller.exponent();
    let (mut gap, mut last_place) = (0_i128, smaller.exponent() + 1);
    for k in 0..larger.words().len().max(smaller.words().len()) {
        gap = (gap << 64) + (word(larger, k) << shift) - word(smaller, k);
        last_place -= 64;
        if gap >> 60 != 0 {
            break;
        }
    }
    (gap as f64).log2() + f64::from(last_place)
}
