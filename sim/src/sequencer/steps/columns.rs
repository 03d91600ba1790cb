//! Multiplying by columns, least significant first (the paper's Figure 7).
//!
//! Column c is the sum of the partial products a_i × b_j with i + j = c, and of the carries from the column
//! before. One partial product starts in every cycle, so s of them take s + 4 cycles:
//!
//! | Cycle | Partial product k |
//! | --- | --- |
//! | k | its two words are read into X and Y |
//! | k + 1, k + 2 | multiplier |
//! | k + 3 | the adder adds it to its column |
//! | k + 4 | if it ends the column, the sum's low word is stored |
//!
//! The exponent adder is free to find the product's place meanwhile. The last cycle is left to the caller, who has
//! more to do in it.

use std::ops::Range;

use super::align::FirstTerm;
use crate::clock::Pace;
use crate::datapath::{
    Addition, ControlWord, ExponentSum, OperandA, OperandB, SegmentSource, WordSource, XSource, YSource,
};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::register_file::WordAddress;

/// The leading columns of a × b.
#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    a: Value,
    b: Value,
    /// The lowest that is kept.
    pub first: usize,
    count: usize,
}

impl Columns {
    /// The most partial products that the adder can hold.
    pub const TALLEST: usize = 32;

    /// Enough columns for a relative error below 2^-`accuracy`, by the bound on [short products](super::product).
    #[inline]
    pub fn new(a: Value, b: Value, accuracy: u32) -> Self {
        let all = a.length() + b.length() - 1;
        let count = all.min(accuracy.saturating_sub(55).div_ceil(64).max(1) as usize + 1);
        Self { a, b, first: all - count, count }
    }

    /// The columns in a range. Those above it only add multiples of the first word that they would reach.
    pub fn within(a: Value, b: Value, range: Range<usize>) -> Self {
        Self { a, b, first: range.start, count: range.len() }
    }

    /// Whether the adder can hold each of the leading columns.
    #[inline(always)]
    pub fn fit_the_adder(self) -> bool {
        self.count <= Self::TALLEST || self.a.length().min(self.b.length()) <= Self::TALLEST
    }

    /// Words in the accumulator: the last column gives two, and a zero word below may fill out a segment.
    pub fn words(self) -> usize {
        (self.count + 1).next_multiple_of(2)
    }

    /// The segment for the last column, if the first is in `bottom`.
    #[inline(always)]
    pub fn last_segment(self, bottom: i32) -> Segment {
        Segment::new(bottom + (self.count / 2) as i32)
    }

    /// The product as a term. `exponent` is the sum of the factors'.
    pub fn term(self, exponent: i32) -> FirstTerm {
        FirstTerm {
            point: 64 * self.words() as i32 - 2,
            exponent,
            negative: self.a.negative != self.b.negative,
        }
    }
}

/// Where finished columns go.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sink {
    /// Into the cleared accumulator, from this segment up.
    Accumulator(i32),
    /// Into the register file.
    Words(WordAddress),
}

// The stages of the schedule, a bit for each.
const READ: u32 = 1;
const START: u32 = 1 << 1;
const FINISH: u32 = 1 << 2;
const ADD: u32 = 1 << 3;
const STORE: u32 = 1 << 4;
/// The [`ADD`] of the first partial product, which has no sum before it.
const BEGIN: u32 = 1 << 5;
const FULL: u32 = READ | START | FINISH | ADD;

/// The sequencer's counters for a product under way.
pub(super) struct Pipeline {
    columns: Columns,
    /// The addresses of the factors' lowest words.
    bases: [usize; 2],
    /// The column of the next partial product, and how many of that column's are left.
    column: usize,
    left: usize,
    /// The addresses of its two words.
    words: [usize; 2],
    /// The stages whose partial product ends its column.
    ends: u32,
    /// The sink's next word.
    stored: usize,
}

impl Pipeline {
    #[inline(always)]
    fn new(columns: Columns, bases: [WordAddress; 2]) -> Self {
        let bases = bases.map(WordAddress::index);
        let mut pipeline = Self { columns, bases, column: 0, left: 0, words: bases, ends: 0, stored: 0 };
        pipeline.begin_column(columns.first);
        pipeline
    }

    #[inline(always)]
    fn begin_column(&mut self, column: usize) {
        let j = column.min(self.columns.b.length() - 1);
        let i = column - j;
        self.column = column;
        self.words = [self.bases[0] + i, self.bases[1] + j];
        self.left = (j + 1).min(self.columns.a.length() - i);
    }

    /// Whether a partial product has yet to be read.
    #[inline(always)]
    fn has_more(&self) -> bool {
        self.column < self.columns.first + self.columns.count
    }

    /// The control of the reads and the multiplier for the next cycle, in which these stages are busy.
    #[inline(always)]
    fn advance(&mut self, stages: u32) -> ControlWord {
        let mut control =
            ControlWord { start: stages & START != 0, finish: stages & FINISH != 0, ..ControlWord::IDLE };
        self.ends <<= 1;
        if stages & READ != 0 {
            let [i, j] = self.words;
            control.word_read = [Some(WordAddress(i as u8)), Some(WordAddress(j as u8))];
            (control.x, control.y) = (Some(XSource::Word), Some(YSource::Word));
            (self.words, self.left) = ([i + 1, j.wrapping_sub(1)], self.left - 1);
            if self.left == 0 {
                self.ends |= READ;
                self.begin_column(self.column + 1);
            }
        }
        control
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Cycle 0, in which the exponent adder sums the exponents, and the accumulator's flags may be cleared.
    #[inline(always)]
    pub(super) fn begin_columns(&mut self, pace: Pace, columns: Columns, clear: bool) -> Step<Pipeline> {
        let Columns { a, b, .. } = columns;
        debug_assert!(columns.fit_the_adder());
        self.admit_at(pace, &[a, b])?;
        let mut pipeline = Pipeline::new(columns, [self.base(a), self.base(b)]);
        self.tick_at(
            pace,
            ControlWord {
                exponent: Some(ExponentSum::Of(a.exponent, b.exponent)),
                fill: clear.then_some(SegmentFlags::CLEAR),
                ..pipeline.advance(READ)
            },
        )?;
        Ok(pipeline)
    }

    /// Cycles 1 to s + 2, which leave the last column in the adder. The first has `exponent` beside it, and after
    /// that `sink` is asked where the columns go.
    #[inline(always)]
    pub(super) fn sum_columns<T>(
        &mut self,
        pace: Pace,
        mut pipeline: Pipeline,
        exponent: Option<ExponentSum>,
        sink: impl FnOnce(&Self) -> Step<(Sink, T)>,
    ) -> Step<T> {
        let is_single = !pipeline.has_more();
        match is_single {
            true => self.tick_at(pace, ControlWord { exponent, ..pipeline.advance(START) })?,
            false => self.tick_at(pace, ControlWord { exponent, ..pipeline.advance(READ | START) })?,
        }
        let (sink, answer) = sink(self)?;
        if let Sink::Accumulator(_) = sink {
            pipeline.stored = pipeline.columns.words() - (pipeline.columns.count + 1);
        }
        // One call for each pattern of busy stages lets the compiler leave out the idle ones.
        macro_rules! cycles {
            (if more: $($stages:expr),*) => {{ $(if pipeline.has_more() { cycles!($stages) })* }};
            ($($stages:expr),*) => {{ $(self.cycle_of_columns(pace, &mut pipeline, sink, $stages)?;)* }};
        }
        if is_single {
            cycles!(FINISH, BEGIN);
        } else if !pipeline.has_more() {
            cycles!(START | FINISH, FINISH | BEGIN, ADD);
        } else {
            cycles!(READ | START | FINISH);
            if !pipeline.has_more() {
                cycles!(START | FINISH | BEGIN);
            } else {
                cycles!(READ | START | FINISH | BEGIN);
                if pace != Pace::Any {
                    // The length is a constant then. Written out, these cycles of four words have constant controls.
                    cycles!(if more: FULL, FULL, FULL, FULL, FULL, FULL, FULL, FULL, FULL);
                }
                while pipeline.has_more() {
                    cycles!(FULL);
                    while pipeline.ends.is_multiple_of(STORE) && pipeline.left > 1 {
                        // Deep inside a column, no stage has the end of one.
                        pipeline.ends = 0;
                        cycles!(FULL);
                    }
                }
                cycles!(START | FINISH | ADD);
            }
            cycles!(FINISH | ADD, ADD);
        }
        if let Sink::Accumulator(bottom) = sink {
            self.wipe_around(pace, bottom, pipeline.columns.words() / 2)?;
        }
        Ok(answer)
    }

    #[inline(always)]
    fn cycle_of_columns(&mut self, pace: Pace, pipeline: &mut Pipeline, sink: Sink, stages: u32) -> Step {
        let control = pipeline.advance(stages);
        let add = |a| Some(Addition { a, b: OperandB::Product, invert: false, carry: false });
        if stages & ADD == 0 {
            return self.tick_at(
                pace,
                ControlWord { add: add(OperandA::Zero).filter(|_| stages & BEGIN != 0), ..control },
            );
        } else if pipeline.ends & STORE == 0 {
            return self.tick_at(pace, ControlWord { add: add(OperandA::Sum), ..control });
        }
        // The sum is a finished column. Its low word is stored, and the rest begins the next column.
        let control = ControlWord { add: add(OperandA::Carries), ..control };
        let word = pipeline.stored;
        pipeline.stored += 1;
        match sink {
            Sink::Words(base) => {
                let word_write = Some((base.plus(word), WordSource::SumLow { leading: false }));
                self.tick_at(pace, ControlWord { word_write, ..control })
            }
            Sink::Accumulator(_) if word.is_multiple_of(2) => {
                self.tick_at(pace, ControlWord { hold_column: true, ..control })
            }
            Sink::Accumulator(bottom) => {
                let columns = SegmentSource::Columns { paired: word > 1 || pipeline.columns.count % 2 == 1 };
                let segment_write = Some((Segment::new(bottom + (word / 2) as i32), columns));
                self.tick_at(pace, ControlWord { segment_write, ..control })
            }
        }
    }
}
