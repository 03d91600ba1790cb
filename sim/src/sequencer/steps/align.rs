//! Bringing a number, or a sum of two, into the accumulator.

use super::accumulate::word_pair;
use super::{Frame, Window, segments_for};
use crate::clock::Pace;
use crate::datapath::{ControlWord, ExponentSum, SegmentSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::register_file::WordAddress;

/// A term that will start at the bottom of a segment: its bit number `point` weighs 2^`exponent`, and it is
/// below 2^(`exponent` + 2).
#[derive(Clone, Copy, Debug)]
pub(super) struct FirstTerm {
    pub point: i32,
    pub exponent: i32,
    pub negative: bool,
}

impl FirstTerm {
    fn of(x: Value) -> Self {
        Self { point: x.width() - 1, exponent: x.exponent, negative: x.negative }
    }

    /// Its frame, when it lies alone from `segment` up.
    pub fn frame(self, segment: i32, window: Window) -> Frame {
        let Self { point, exponent, negative } = self;
        Frame { window, point: Segment::BITS * segment + point, exponent, negative, top: None }
    }
}

/// Where the two terms of a sum go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    /// The first term's lowest segment.
    pub segment: i32,
    /// The second term's lowest bit.
    pub position: i32,
    pub frame: Frame,
}

/// The first term of a sum starts here before the exponents are compared, which leaves room for a second term that
/// reaches up to 128 bits lower. If that is too little, its first cycle is repeated.
const USUAL_SEGMENT: i32 = 1;

/// The control that copies words 2k and 2k + 1 of a significand into the accumulator, from `segment` up.
#[inline(always)]
fn copy_pair(base: WordAddress, length: usize, k: usize, segment: i32) -> ControlWord {
    ControlWord {
        word_read: word_pair(base, length, k),
        segment_write: Some((Segment::new(segment + k as i32), SegmentSource::Words)),
        ..ControlWord::IDLE
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Clears the accumulator and copies `x` into it: a cycle for every two words.
    pub(in crate::sequencer) fn place(&mut self, x: Value) -> Step<Frame> {
        let window = self.window_for(Pace::Any, x.width())?;
        self.admit(&[x])?;
        self.begin_placing(Pace::Any, x, 0, None)?;
        self.finish_placing(Pace::Any, x, 0)?;
        Ok(FirstTerm::of(x).frame(0, window))
    }

    #[inline(always)]
    fn begin_placing(&mut self, pace: Pace, x: Value, segment: i32, exponent: Option<ExponentSum>) -> Step {
        let fill = Some(SegmentFlags::CLEAR);
        self.tick_at(pace, ControlWord { fill, exponent, ..copy_pair(self.base(x), x.length(), 0, segment) })
    }

    #[inline(always)]
    fn finish_placing(&mut self, pace: Pace, x: Value, segment: i32) -> Step {
        let (base, pairs) = (self.base(x), x.length().div_ceil(2));
        for k in 1..pairs {
            self.tick_at(pace, copy_pair(base, x.length(), k, segment))?;
        }
        self.wipe_around(pace, segment, pairs)
    }

    /// Forms a + b, for normal numbers, such that rounding it to `bits` or fewer is right.
    pub(in crate::sequencer) fn sum(&mut self, a: Value, b: Value, bits: u32) -> Step<Frame> {
        self.sum_at(Pace::Any, a, b, bits)
    }

    #[inline(always)]
    pub(in crate::sequencer) fn sum_at(&mut self, pace: Pace, a: Value, b: Value, bits: u32) -> Step<Frame> {
        // Placing is quicker than adding, so the longer one is placed.
        let (a, b) = if a.length() >= b.length() { (a, b) } else { (b, a) };
        self.admit_at(pace, &[a])?;
        self.begin_placing(pace, a, USUAL_SEGMENT, Some(ExponentSum::Of(b.exponent, -a.exponent)))?;
        let layout = self.arrange(pace, FirstTerm::of(a), b, bits, USUAL_SEGMENT)?;
        if layout.segment != USUAL_SEGMENT {
            self.begin_placing(pace, a, layout.segment, None)?;
        }
        self.finish_placing(pace, a, layout.segment)?;
        self.add_second_term(pace, b, layout, None)
    }

    /// Lays out a sum, once the exponent adder has the second term's exponent less the first's. The first goes to
    /// the `preferred` segment if the sum fits that way.
    ///
    /// Terms may be further apart than the accumulator is long. But once the smaller lies wholly below both
    /// the larger and the round bit of a result of `bits`, only its sign and its being there can matter. So it
    /// goes no further down than that, which changes the sum by less than 2^-`bits` of itself.
    #[inline(always)]
    pub(super) fn arrange(
        &self,
        pace: Pace,
        first: FirstTerm,
        second: Value,
        bits: u32,
        preferred: i32,
    ) -> Step<Layout> {
        let gap = self.status().exponent;
        let reach = |width: i32| width.max(bits as i32 + 2) + 3;
        let (second_point, larger) = if gap > 0 {
            let point = first.point + gap.min(reach(second.width()));
            (point, FirstTerm { point, exponent: second.exponent, ..first })
        } else {
            (first.point + gap.max(-reach(first.point + 1)), first)
        };
        let second_bottom = second_point + 1 - second.width();
        // The larger term has at most two bits from its point up, and the sum one more.
        let length = |segment| Segment::BITS * segment + larger.point + 3;
        let fits = Segment::BITS * preferred + second_bottom >= 0
            && segments_for(length(preferred)) <= self.segment_count(pace);
        let segment = if fits { preferred } else { -(second_bottom >> 7).min(0) };
        Ok(Layout {
            segment,
            position: Segment::BITS * segment + second_bottom,
            frame: larger.frame(segment, self.window_for(pace, length(segment))?),
        })
    }
}
