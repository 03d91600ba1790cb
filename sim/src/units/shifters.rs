//! The two 128-bit shifters. Together they are a funnel, which takes any 128 adjacent bits out of 256.

use crate::probe::{Event, Probe, Unit};

/// Shifter 0, by 0 to 128 places.
#[inline(always)]
pub(crate) fn right(input: u128, places: u32, probe: &mut impl Probe) -> u128 {
    let out = input.unbounded_shr(places);
    probe.event(Event::Shift { unit: Unit::Shifter0, input, amount: -(places as i32), out });
    out
}

/// Shifter 1, by 0 to 128 places.
#[inline(always)]
pub(crate) fn left(input: u128, places: u32, probe: &mut impl Probe) -> u128 {
    let out = input.unbounded_shl(places);
    probe.event(Event::Shift { unit: Unit::Shifter1, input, amount: places as i32, out });
    out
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
    /// `window` is the shifters' output, and `lost` what fell out below it.
    #[inline(always)]
    pub fn of(window: u128, lost: u128, Masks { pad, guard }: Masks) -> Self {
        // The 64 bits after the last place, and the rest.
        let (cut, rest) = ((window >> (pad % 64)) as u64, window as u64 & !(u64::MAX << pad));
        Self {
            odd: (window >> 64) as u64 >> pad & 1 == 1,
            round: cut >> 63 == 1,
            sticky: cut << 1 | rest != 0 || lost != 0,
            uniform: matches!((cut << 1) as i64 >> (64 - guard), 0 | -1),
        }
    }
}
