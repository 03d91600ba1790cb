//! What the accumulator's flags spare the sequencer. Without them it writes and tests a segment in each cycle.
//!
//! It does not visit all 64. It knows which segments it has written since it last cleared them, and every other
//! holds zero. A sum of two numbers also has a window that is no longer than it needs.
//!
//! | With flags | Without |
//! | --- | --- |
//! | Clear, beside other work | Zeros into each written segment that is not about to be overwritten |
//! | Pass a carry | It ripples, in [`accumulate`](super::accumulate) |
//! | Find the sign and the leading segment | Zero detect, from the top down |
//! | Find the sticky bit of the low segments | Zero detect, until one is not zero |

use super::{Window, segments_below};
use crate::clock::Pace;
use crate::datapath::{ControlWord, Low, SegmentSource, Shifters};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::Sequencer;
use crate::units::long_accumulator::{Segment, SegmentFlags};

/// The members of a set of segments, lowest first.
fn indices(segments: u64) -> impl DoubleEndedIterator<Item = i32> {
    (0..Segment::COUNT).filter(move |index| segments >> index & 1 == 1)
}

impl<P: Probe> Sequencer<'_, P> {
    /// Makes some segments all zeros and others all ones: one cycle, with flags.
    pub(in crate::sequencer) fn fill(&mut self, fill: SegmentFlags) -> Step {
        match self.parameters.accumulator_flags {
            true => self.tick(ControlWord { fill: Some(fill), ..ControlWord::IDLE }),
            false => self.fill_by_writing(fill),
        }
    }

    /// Stands in for clearing the flags, in a step that writes `count` segments from `first` up.
    #[inline(always)]
    pub(super) fn wipe_around(&mut self, pace: Pace, first: i32, count: usize) -> Step {
        if self.has_flags(pace) {
            return Ok(());
        }
        self.fill_by_writing(SegmentFlags { zeros: !(segments_below(count as i32) << first), ones: 0 })
    }

    #[cold]
    fn fill_by_writing(&mut self, SegmentFlags { zeros, ones }: SegmentFlags) -> Step {
        for index in indices(zeros & self.written | ones) {
            let source = SegmentSource::Uniform { ones: ones >> index & 1 == 1 };
            self.tick(ControlWord {
                segment_write: Some((Segment::new(index), source)),
                ..ControlWord::IDLE
            })?;
        }
        self.written &= !zeros;
        Ok(())
    }

    /// The segments that may be other than zero.
    pub(in crate::sequencer) fn occupied(&self) -> u64 {
        if self.parameters.accumulator_flags { !self.status().flags.zeros } else { self.written }
    }

    /// Whether any of these segments is other than zero.
    #[cold]
    pub(super) fn any_set(&mut self, segments: u64) -> Step<bool> {
        for index in indices(segments).rev() {
            if self.top_bit(index, false)? >= Segment::BITS * index {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a window's integer is negative, and the position of its top bit that differs from its sign.
    #[cold]
    pub(super) fn search_top_bit(&mut self, window: Window) -> Step<(bool, Option<i32>)> {
        let sign = 1 << (window.sign() / Segment::BITS);
        let negative = self.any_set(sign & self.written)?;
        for index in indices(window.segments & !sign & if negative { !0 } else { self.written }).rev() {
            let bit = self.top_bit(index, negative)?;
            if bit >= Segment::BITS * index {
                return Ok((negative, Some(bit)));
            }
        }
        Ok((negative, None))
    }

    /// The position of a segment's top one, or of its top zero below `ones`: one cycle. If it has none, that is
    /// just below it.
    #[inline(always)]
    pub(super) fn top_bit(&mut self, index: i32, ones: bool) -> Step<i32> {
        self.tick(ControlWord {
            segment_read: [Some(Segment::new(index)), None],
            shifters: Some(Shifters::Detect { input: Low::Segment, ones }),
            ..ControlWord::IDLE
        })?;
        Ok(Segment::BITS * (index + 1) - 1 - self.status().leading as i32)
    }
}
