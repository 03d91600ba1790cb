//! The long accumulator: 64 segments of 128 bits, each flagged all zeros, all ones or neither.
//!
//! A flag overrides the segment's stored bits. So one cycle clears the whole accumulator, or passes a carry
//! through any number of segments (the paper's Figure 8). A machine may have fewer segments, or no flags.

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
    flags: SegmentFlags,
    /// The segments that exist and have flags. No other is ever flagged.
    flagged: u64,
}

impl LongAccumulator {
    /// All zeros, in an accumulator whose lowest `flagged` segments have flags.
    pub fn new(flagged: u32) -> Self {
        let flagged = !u64::MAX.unbounded_shl(flagged);
        Self {
            segments: [0; Segment::COUNT as usize],
            flags: SegmentFlags { zeros: flagged, ones: 0 },
            flagged,
        }
    }

    #[inline(always)]
    pub fn flags(&self) -> SegmentFlags {
        self.flags
    }

    /// The segments' own bits, for an observer.
    pub fn stored(&self) -> &[u128] {
        &self.segments
    }

    /// A port that is not enabled gives zero.
    #[inline(always)]
    pub fn read(&self, port: u8, at: Option<Segment>, probe: &mut impl Probe) -> u128 {
        let Some(at) = at else { return 0 };
        let flagged = |flags: u64| flags >> at.index() & 1 == 1;
        let data = match flagged(self.flags.zeros | self.flags.ones) {
            false => self.segments[at.index()],
            true => u128::from(flagged(self.flags.ones)).wrapping_neg(),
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
        if fill.is_none() && write.is_none() {
            return;
        }
        let SegmentFlags { mut zeros, mut ones } = self.flags;
        if let Some(fill) = fill {
            zeros = zeros & !fill.ones | fill.zeros & self.flagged;
            ones = ones & !fill.zeros | fill.ones & self.flagged;
        }
        if let Some((at, data)) = write {
            probe.event(Event::Write { unit: Unit::Accumulator, address: at.0, data });
            self.segments[at.index()] = data;
            let bit = 1 << at.index();
            (zeros, ones) = (zeros & !bit, ones & !bit);
            match ((data >> 64) as u64, data as u64) {
                (high, low) if high != low => {}
                (0, _) => zeros |= bit & self.flagged,
                (u64::MAX, _) => ones |= bit & self.flagged,
                _ => {}
            }
        }
        if self.flags != (SegmentFlags { zeros, ones }) {
            probe.event(Event::Flags { zeros, ones });
        }
        self.flags = SegmentFlags { zeros, ones };
    }
}
