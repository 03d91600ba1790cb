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

/// What the zero detector reports about the bits around a result's last place.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tail {
    /// The last bit that is kept.
    pub odd: bool,
    /// The bit after it.
    pub round: bool,
    /// Whether any later bit is set, of those that entered the shifters.
    pub sticky: bool,
    /// How many bits after the round bit are alike, up to [`Tail::LONGEST_RUN`].
    pub run: u32,
}

impl Tail {
    pub const LONGEST_RUN: u32 = 63;

    /// `window` has a result's last word in its high half, with `pad` bits too many; `lost` fell out below.
    #[inline(always)]
    pub fn of(window: u128, pad: u32, lost: u128) -> Self {
        let cut = window << (64 - pad);
        let guard = (cut >> 63) as u64;
        Self {
            odd: (window >> 64) as u64 >> pad & 1 == 1,
            round: cut >> 127 == 1,
            sticky: cut << 1 | lost != 0,
            run: (guard ^ (guard as i64 >> 63) as u64).leading_zeros().min(Self::LONGEST_RUN),
        }
    }
}
