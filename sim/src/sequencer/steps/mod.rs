//! The word-serial steps that every routine is built from.
//!
//! Words go from the register file into the long accumulator by [`align`] and [`columns`], and come back
//! through [`round`]. In between, the accumulator holds an integer in two's complement, and a [`Frame`] says
//! what it stands for. A *position* is the number of one of the accumulator's bits.

mod accumulate;
mod align;
mod backlog;
mod columns;
mod compare;
mod justify;
mod product;
mod round;
mod scan;
mod split;
mod truncate;
mod unflagged;

pub(super) use accumulate::Term;
pub(super) use backlog::Backlog;
pub(super) use scan::{Format, Leading};

use super::Sequencer;
use crate::clock::Pace;
use crate::host::Ended;
use crate::probe::Probe;
use crate::run::{Fault, Step};
use crate::units::long_accumulator::Segment;

/// The accuracy of what has no error. Any other is a number of bits.
pub(super) const EXACT: u32 = u32::MAX;

/// Adjacent segments that hold one integer. The top segment holds nothing but its sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    /// A bit for each segment.
    segments: u64,
}

impl Window {
    /// All of the paper's accumulator.
    const WHOLE: Self = Self { segments: !0 };

    /// Its lower half and its upper.
    pub fn halves(self) -> [Self; 2] {
        let lower = self.segments & self.segments >> (self.segments.count_ones() / 2);
        [lower, self.segments ^ lower].map(|segments| Self { segments })
    }

    /// The position of its lowest bit.
    #[inline]
    pub fn bottom(self) -> i32 {
        Segment::BITS * self.segments.trailing_zeros() as i32
    }

    /// The position of the lowest bit of its sign segment.
    #[inline]
    pub fn sign(self) -> i32 {
        Segment::BITS * self.segments.ilog2() as i32
    }

    /// The segment of an index that is not above the window, unless it is below. Then it reads as zero.
    #[inline(always)]
    fn unless_below(self, index: i32) -> Option<Segment> {
        debug_assert!(Segment::BITS * index <= self.sign());
        (index >= self.segments.trailing_zeros() as i32).then(|| Segment::new(index))
    }

    /// The segment of this index, if the window has it. Others read as zero.
    #[inline(always)]
    fn segment(self, index: i32) -> Option<Segment> {
        (self.segments.unbounded_shr(index as u32) & 1 == 1).then(|| Segment::new(index))
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// All the segments that the machine has.
    pub(super) fn whole_window(&self) -> Window {
        Window { segments: segments_below(self.parameters.accumulator_segments as i32) }
    }

    #[inline(always)]
    fn segment_count(&self, pace: Pace) -> i32 {
        if pace == Pace::Any { self.parameters.accumulator_segments as i32 } else { Segment::COUNT }
    }

    /// A window for an integer of so many bits. Every routine is laid out to fit the paper's accumulator, where
    /// the flags make a long window cost no more than a short one.
    #[inline(always)]
    fn window_for(&self, pace: Pace, bits: i32) -> Step<Window> {
        let segments = segments_for(bits);
        debug_assert!(segments <= Segment::COUNT);
        match (self.segment_count(pace), self.has_flags(pace)) {
            (Segment::COUNT, true) => Ok(Window::WHOLE),
            (available, _) if segments <= available => Ok(Window { segments: segments_below(segments) }),
            _ => Err(self.accumulator_short()),
        }
    }

    #[cold]
    pub(super) fn accumulator_short(&self) -> Ended {
        self.trap(Fault::AccumulatorShort(self.parameters.accumulator_segments))
    }
}

/// The length of a window for an integer of so many bits.
#[inline(always)]
fn segments_for(bits: i32) -> i32 {
    ((bits + Segment::BITS - 1) >> 7) + 1
}

/// The segments below this index, a bit for each.
#[inline(always)]
pub(super) fn segments_below(index: i32) -> u64 {
    !u64::MAX.unbounded_shl(index.max(0) as u32)
}

/// The number that a window stands for: its integer, scaled so that position `point` weighs 2^`exponent`,
/// and negated if `negative`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub window: Window,
    pub point: i32,
    pub exponent: i32,
    pub negative: bool,
    /// Its top, if the zero detector saw that in the cycle of the last write.
    pub top: Option<Top>,
}

/// Where an integer V that is not zero begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Top {
    /// Whether V is negative.
    inverted: bool,
    /// The position of the top bit of V, or of ~V.
    bit: i32,
}
