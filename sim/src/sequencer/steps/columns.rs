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
//! A *short product* keeps only the leading w + 1 columns. Each omitted column has at most 33 products below
//! 2^128, which comes to less than 2^-(64w + 55) of the whole.

use super::Frame;
use super::align::FirstTerm;
use crate::datapath::{
    Addition, ControlWord, ExponentSum, OperandA, OperandB, SegmentSource, WordSource, XSource, YSource,
};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::register_file::WordAddress;

/// The accuracy that keeps every column.
pub(crate) const EXACT: u32 = u32::MAX;

/// The leading columns of a × b.
#[derive(Clone, Copy, Debug)]
struct Columns {
    a: Value,
    b: Value,
    /// The lowest that is kept.
    first: usize,
    count: usize,
}

impl Columns {
    /// Enough columns for a relative error below 2^-`accuracy`, and never fewer than two.
    #[inline]
    fn new(a: Value, b: Value, accuracy: u32) -> Self {
        // The adder holds 32 full partial products. A factor's 33rd word is only ever a single bit.
        assert!(a.length().min(b.length()) <= 33);
        let all = a.length() + b.length() - 1;
        let count = all.min(accuracy.saturating_sub(55).div_ceil(64).max(1) as usize + 1);
        Self { a, b, first: all - count, count }
    }

    /// Words in the accumulator: the last column gives two, and a zero word below may fill out a segment.
    fn words(self) -> usize {
        (self.count + 1).next_multiple_of(2)
    }

    /// The product as a term. `exponent` is the sum of the factors'.
    fn term(self, exponent: i32) -> FirstTerm {
        FirstTerm {
            point: 64 * self.words() as i32 - 2,
            exponent,
            negative: self.a.negative != self.b.negative,
        }
    }
}

/// Where finished columns go.
#[derive(Clone, Copy, Debug)]
enum Sink {
    /// Into the cleared accumulator, from this segment up.
    Accumulator(i32),
    /// Into the register file, all but the last column's high word.
    Words(WordAddress),
}

impl<P: Probe> Sequencer<'_, P> {
    /// Forms a × b, for normal numbers, with a relative error below 2^-`accuracy`; and tells whether that took
    /// every column.
    pub(in crate::sequencer) fn product(&mut self, a: Value, b: Value, accuracy: u32) -> Step<(Frame, bool)> {
        let columns = Columns::new(a, b, accuracy);
        self.columns(columns, Sink::Accumulator(0))?;
        Ok((columns.term(self.status().exponent).frame(0), columns.first == 0))
    }

    /// Forms a × b + c, for normal numbers, with the product as in [`product`](Self::product) and the sum as
    /// in [`sum`](Self::sum).
    pub(in crate::sequencer) fn multiply_add(
        &mut self,
        [a, b, c]: [Value; 3],
        accuracy: u32,
        bits: u32,
    ) -> Step<Frame> {
        let columns = Columns::new(a, b, accuracy);
        let exponent = self.exponent_sum(a.exponent, b.exponent)?;
        let layout = self.arrange(columns.term(exponent), c, bits)?;
        self.columns(columns, Sink::Accumulator(layout.segment))?;
        self.add_second_term(c, layout)
    }

    /// The exact a × b as a temporary, leaving the accumulator alone. It is not normalised: its exponent is the
    /// weight of the bit below the top one.
    pub(in crate::sequencer) fn product_words(&mut self, a: Value, b: Value) -> Step<Value> {
        let product = self.reserve(a.length() + b.length(), &[a, b], None)?;
        let base = self.base(product);
        self.columns(Columns::new(a, b, EXACT), Sink::Words(base))?;
        let high = WordSource::SumHigh { pad: 0, leading: false };
        self.tick(ControlWord {
            word_write: Some((base.plus(product.length() - 1), high)),
            ..ControlWord::IDLE
        })?;
        Ok(Value { exponent: self.status().exponent, ..product }.signed(a.negative != b.negative))
    }

    /// The schedule above. The exponent adder sums the exponents in its first cycle.
    #[inline(always)]
    fn columns(&mut self, columns: Columns, sink: Sink) -> Step {
        const START: u32 = 1 << 1;
        const FINISH: u32 = 1 << 2;
        const ADD: u32 = 1 << 3;
        const STORE: u32 = 1 << 4;

        let Columns { a, b, first, count } = columns;
        self.admit(&[a, b])?;
        let (a_base, b_base) = (self.base(a), self.base(b));
        let read = |i, column| ControlWord {
            word_read: [Some(a_base.plus(i)), Some(b_base.plus(column - i))],
            x: Some(XSource::Word),
            y: Some(YSource::Word),
            ..ControlWord::IDLE
        };
        let lowest_row = |column: usize| column.saturating_sub(b.length() - 1);
        let highest_row = |column: usize| column.min(a.length() - 1);

        let (mut column, mut i) = (first, lowest_row(first));
        self.tick(ControlWord {
            exponent: Some(ExponentSum::Of(a.exponent, b.exponent)),
            fill: matches!(sink, Sink::Accumulator(_)).then_some(SegmentFlags::CLEAR),
            ..read(i, column)
        })?;

        // A bit for each stage: whether it holds a partial product, and whether that one ends its column.
        let (mut held, mut ends) = (1, u32::from(i == highest_row(column)));
        let mut augend = OperandA::Zero;
        let mut stored = 0;
        while stored < count {
            (column, i) = if ends & 1 == 1 { (column + 1, lowest_row(column + 1)) } else { (column, i + 1) };
            let reading = column < first + count;
            held = held << 1 | u32::from(reading);
            ends = ends << 1 | u32::from(reading && i == highest_row(column));

            let mut control = if reading { read(i, column) } else { ControlWord::IDLE };
            control.start = held & START != 0;
            control.finish = held & FINISH != 0;
            if held & ADD != 0 {
                control.add = Some(Addition { a: augend, b: OperandB::Product, invert: false, carry: false });
                augend = if ends & ADD != 0 { OperandA::Carries } else { OperandA::Sum };
            }
            if ends & STORE != 0 {
                match sink {
                    Sink::Words(base) => control.word_write = Some((base.plus(stored), WordSource::SumLow)),
                    Sink::Accumulator(bottom) => {
                        let word = stored + columns.words() - (count + 1);
                        let segment = Segment::new(bottom + word as i32 / 2);
                        if stored + 1 == count {
                            control.segment_write = Some((segment, SegmentSource::Sum));
                        } else if word % 2 == 1 {
                            control.segment_write =
                                Some((segment, SegmentSource::Columns { paired: stored > 0 }));
                        } else {
                            control.hold_column = true;
                        }
                    }
                }
                stored += 1;
            }
            self.tick(control)?;
        }
        Ok(())
    }
}
