//! Bringing a number, or a sum of two, into the accumulator.

use super::accumulate::word_pair;
use super::{Frame, Window};
use crate::datapath::{ControlWord, SegmentSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};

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
        Frame { window, point: Segment::BITS * segment + point, exponent, negative }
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

impl<P: Probe> Sequencer<'_, P> {
    /// Clears the accumulator and copies `x` into it: a cycle for every two words.
    pub(in crate::sequencer) fn place(&mut self, x: Value) -> Step<Frame> {
        let window = self.window_for(x.width())?;
        self.place_at(x, 0)?;
        Ok(FirstTerm::of(x).frame(0, window))
    }

    #[inline(always)]
    fn place_at(&mut self, x: Value, segment: i32) -> Step {
        self.admit(&[x])?;
        self.wipe_around(segment, x.length().div_ceil(2))?;
        let base = self.base(x);
        for k in 0..x.length().div_ceil(2) {
            self.tick(ControlWord {
                word_read: word_pair(base, x.length(), k),
                fill: (k == 0).then_some(SegmentFlags::CLEAR),
                segment_write: Some((Segment::new(segment + k as i32), SegmentSource::Words)),
                ..ControlWord::IDLE
            })?;
        }
        Ok(())
    }

    /// Forms a + b, for normal numbers, such that rounding it to `bits` or fewer is right.
    pub(in crate::sequencer) fn sum(&mut self, a: Value, b: Value, bits: u32) -> Step<Frame> {
        // Placing is quicker than adding, so the longer one is placed.
        let (a, b) = if a.length() >= b.length() { (a, b) } else { (b, a) };
        let layout = self.arrange(FirstTerm::of(a), b, bits)?;
        self.place_at(a, layout.segment)?;
        self.add_second_term(b, layout)
    }

    #[inline(always)]
    pub(super) fn add_second_term(&mut self, x: Value, layout: Layout) -> Step<Frame> {
        self.accumulate(x, layout.frame.window, layout.position, x.negative != layout.frame.negative)?;
        Ok(layout.frame)
    }

    /// Lays out a sum from the difference of the exponents: one cycle.
    ///
    /// Terms may be further apart than the accumulator is long. But once the smaller lies wholly below both
    /// the larger and the round bit of a result of `bits`, only its sign and its being there can matter. So it
    /// goes no further down than that, which changes the sum by less than 2^-`bits` of itself.
    #[inline(always)]
    pub(super) fn arrange(&mut self, first: FirstTerm, second: Value, bits: u32) -> Step<Layout> {
        let gap = self.exponent_sum(second.exponent, -first.exponent)?;
        let reach = |width: i32| width.max(bits as i32 + 2) + 3;
        let second_point = first.point + gap.clamp(-reach(first.point + 1), reach(second.width()));
        let second_bottom = second_point + 1 - second.width();
        let segment = ((-second_bottom).max(0) + Segment::BITS - 1) / Segment::BITS;
        let larger = if gap > 0 {
            FirstTerm { point: second_point, exponent: second.exponent, ..first }
        } else {
            first
        };
        // The larger term has at most two bits from its point up, and the sum one more.
        let window = self.window_for(Segment::BITS * segment + larger.point + 3)?;
        Ok(Layout {
            segment,
            position: Segment::BITS * segment + second_bottom,
            frame: larger.frame(segment, window),
        })
    }
}
