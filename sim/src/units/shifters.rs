//! The two 128-bit shifters. Together they are a funnel, which takes any 128 adjacent bits out of 256.

use super::{join, seldom};
use crate::probe::{Event, Probe, Unit};

/// What comes out of the funnel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Funnelled {
    /// Both shifters' outputs together.
    pub window: u128,
    /// Whether a set bit has fallen out below it.
    pub lost: bool,
}

/// Shifter 0 moves `low` right by 0 to 128 places, and shifter 1 moves `high` left by the rest of 128. A shifter
/// that has no input gives zero.
#[inline(always)]
pub(crate) fn funnel(high: Option<u128>, low: Option<u128>, right: u32, probe: &mut impl Probe) -> Funnelled {
    // First by whole words, and then by bits.
    let [w0, w1, w2, w3] = {
        let (high, low) = (high.unwrap_or(0), low.unwrap_or(0));
        [low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64]
    };
    let (below, [w0, w1, w2]) = match right {
        128 => {
            seldom();
            (w0 | w1, [w2, w3, 0])
        }
        _ if right & 64 != 0 => (w0, [w1, w2, w3]),
        _ => (0, [w0, w1, w2]),
    };
    let shifted = |high, low| (join(high, low) >> (right % 64)) as u64;
    let window = join(shifted(w2, w1), shifted(w1, w0));

    let from_low = u128::MAX.unbounded_shr(right);
    if let Some(input) = low {
        probe.event(Event::Shift {
            unit: Unit::Shifter0,
            input,
            amount: -(right as i32),
            out: window & from_low,
        });
    }
    if let Some(input) = high {
        probe.event(Event::Shift {
            unit: Unit::Shifter1,
            input,
            amount: 128 - right as i32,
            out: window & !from_low,
        });
    }
    Funnelled { window, lost: below | shifted(w0, 0) != 0 }
}

/// Shifter 0's zero detector.
#[inline(always)]
pub(crate) fn leading_zeros(input: u128, probe: &mut impl Probe) -> u32 {
    let zeros = input.leading_zeros();
    probe.event(Event::Detect { input, zeros });
    zeros
}

/// Where a result's last place is in the shifters' output, and how many bits the quick test looks at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Masks {
    /// The last place is this many bits above the middle of the output: 0 to 63.
    pub pad: u32,
    /// Bits after the round bit: 1 to 63.
    pub guard: u32,
}

/// What the zero detector reports about the bits around a result's last place.
///
/// Each field tests for all zeros or all ones under a mask that the control word alone decides. So the
/// hardware tests the shifters' inputs while they shift; here the same bits are taken from their output.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tail {
    /// The last bit that is kept.
    pub odd: bool,
    /// The bit after it.
    pub round: bool,
    /// Whether any later bit is set, of those that entered the shifters.
    pub sticky: bool,
    /// Whether the guard bits are all alike.
    pub uniform: bool,
}

impl Tail {
    #[inline(always)]
    pub fn take(&mut self, Funnelled { window, lost }: Funnelled, Masks { pad, guard }: Masks) {
        // The 64 bits after the last place, and the rest.
        let (cut, rest) = ((window >> (pad % 64)) as u64, window as u64 & !(u64::MAX << pad));
        self.odd = (window >> 64) as u64 >> pad & 1 == 1;
        self.round = cut >> 63 == 1;
        self.sticky = (cut << 1 | rest != 0) | lost;
        self.uniform = matches!((cut << 1) as i64 >> (64 - guard), 0 | -1);
    }
}
