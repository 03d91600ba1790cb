//! The long accumulator: 64 segments of 128 bits, each flagged all zeros, all ones or neither.
//!
//! A flag overrides the segment's stored bits. So one cycle clears the whole accumulator, or passes a carry
//! through any number of segments (the paper's Figure 8). A machine may have fewer segments, or no flags.

use super::seldom;
use crate::probe::{Event, Probe, Unit};

/// One of the 64 segments. Segment 0 is the least significant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Segment(pub u64);

impl Segment {
    pub const COUNT: i32 = 64;
    pub const BITS: i32 = 128;

    #[inline(always)]
    pub fn new(index: i32) -> Self {
        debug_assert!((0..Self::COUNT).contains(&index));
        Self(index as u64)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize % Self::COUNT as usize
    }
}

/// Two disjoint sets of segments, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SegmentFlags {
    pub zeros: u64,
    pub ones: u64,
}

impl SegmentFlags {
    /// Every segment is zero.
    pub const CLEAR: Self = Self { zeros: !0, ones: 0 };
}

#[derive(Clone)]
pub(crate) struct LongAccumulator {
    segments: [u128; Segment::COUNT as usize],
    /// The segments whose stored bits count, a bit for each. Any other is all copies of its bit in `filling`.
    mixed: u64,
    filling: u64,
    /// The segments that have no flags, or do not exist. They are always mixed.
    unflagged: u64,
}

impl LongAccumulator {
    /// All zeros, in an accumulator whose lowest `flagged` segments have flags.
    pub fn new(flagged: u32) -> Self {
        let unflagged = u64::MAX.unbounded_shl(flagged);
        Self { segments: [0; Segment::COUNT as usize], mixed: unflagged, filling: 0, unflagged }
    }

    #[inline(always)]
    pub fn flags(&self) -> SegmentFlags {
        SegmentFlags { zeros: !self.mixed & !self.filling, ones: !self.mixed & self.filling }
    }

    /// The segments' own bits, for an observer.
    pub fn stored(&self) -> &[u128] {
        &self.segments
    }

    /// A port that is not enabled gives zero.
    #[inline(always)]
    pub fn read(&self, port: u8, at: Option<Segment>, probe: &mut impl Probe) -> u128 {
        let Some(at) = at else { return 0 };
        let data = match self.mixed >> at.index() & 1 {
            1 => self.segments[at.index()],
            _ => u128::from(self.filling >> at.index() & 1).wrapping_neg(),
        };
        probe.event(Event::Read { unit: Unit::Accumulator, port, address: at.0, data });
        data
    }

    /// Sets the flags in `fill`, then writes one segment and flags it by what it holds.
    #[inline(always)]
    pub fn update(
        &mut self,
        fill: Option<SegmentFlags>,
        write: Option<(Segment, u128)>,
        probe: &mut impl Probe,
    ) {
        let before = self.flags();
        if let Some(SegmentFlags { zeros, ones }) = fill {
            self.mixed = self.mixed & !(zeros | ones) | self.unflagged;
            self.filling = self.filling & !zeros | ones;
        }
        if let Some((at, data)) = write {
            probe.event(Event::Write { unit: Unit::Accumulator, address: at.0, data });
            self.segments[at.index()] = data;
            let (bit, high, low) = (1 << at.index(), (data >> 64) as u64, data as u64);
            self.mixed |= bit;
            if high == low {
                seldom();
                if matches!(low, 0 | u64::MAX) {
                    self.mixed ^= bit & !self.unflagged;
                    self.filling = self.filling & !bit | low & bit;
                }
            }
        }
        let after @ SegmentFlags { zeros, ones } = self.flags();
        if after != before {
            probe.event(Event::Flags { zeros, ones });
        }
    }
}
