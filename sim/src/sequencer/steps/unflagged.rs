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

use super::{Frame, Leading, segments_below};
use crate::datapath::{ControlWord, SegmentSource, ShifterInput, Shifters};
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

    /// Comes before a cycle that clears the flags, in a step that will write `count` segments from `first` up.
    #[inline(always)]
    pub(super) fn wipe_around(&mut self, first: i32, count: usize) -> Step {
        if self.parameters.accumulator_flags {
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
    #[inline(always)]
    pub(in crate::sequencer) fn occupied(&self) -> u64 {
        if self.parameters.accumulator_flags { !self.status().flags.zeros } else { self.written }
    }

    /// Whether any of these [occupied](Self::occupied) segments is other than zero.
    #[cold]
    pub(super) fn any_set(&mut self, segments: u64) -> Step<bool> {
        for index in indices(segments).rev() {
            if self.detect(index, false)? < Segment::BITS {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// [`leading`](Self::leading), without flags.
    #[cold]
    pub(super) fn search_leading(&mut self, frame: Frame) -> Step<Option<Leading>> {
        let sign = 1 << (frame.window.sign() / Segment::BITS);
        let inverted = self.any_set(sign & self.written)?;
        for index in indices(frame.window.segments & !sign & if inverted { !0 } else { self.written }).rev() {
            let alike = self.detect(index, inverted)?;
            if alike < Segment::BITS {
                return Ok(Some(Leading::within(frame, inverted, index, alike)));
            }
        }
        Ok(Leading::of_uniform(frame, inverted))
    }

    /// How many zeros, or ones, a segment begins with: one cycle.
    #[inline(always)]
    pub(super) fn detect(&mut self, index: i32, ones: bool) -> Step<i32> {
        self.tick(ControlWord {
            segment_read: [Some(Segment::new(index)), None],
            shifters: Some(Shifters::Detect { input: ShifterInput::Segment0, ones }),
            ..ControlWord::IDLE
        })?;
        Ok(self.status().leading as i32)
    }
}
