//! Products, short or exact, by [`columns`](super::columns).
//!
//! A *short product* keeps only the leading w + 1 columns. Each omitted column has at most 32 products below
//! 2^128, which comes to less than 2^-(64w + 56) of the whole; we claim one bit less.

use std::ops::Range;

use super::accumulate::from_sum;
use super::columns::{Columns, Sink};
use super::{EXACT, Frame};
use crate::clock::Pace;
use crate::datapath::{ControlWord, ExponentSum, Low, Shifters, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// Forms a × b, for normal numbers, with a relative error below 2^-`accuracy`; and tells whether that took
    /// every column.
    pub(in crate::sequencer) fn product(&mut self, a: Value, b: Value, accuracy: u32) -> Step<(Frame, bool)> {
        self.product_at(Pace::Any, a, b, self.accuracy_of_product(accuracy))
    }

    #[inline(always)]
    pub(in crate::sequencer) fn product_at(
        &mut self,
        pace: Pace,
        a: Value,
        b: Value,
        accuracy: u32,
    ) -> Step<(Frame, bool)> {
        let columns = Columns::new(a, b, accuracy);
        if pace == Pace::Any && !columns.fit_the_adder() {
            return Ok((self.tall_product(a, b, accuracy)?, accuracy == EXACT));
        }
        let window = self.window_for(pace, 64 * columns.words() as i32)?;
        let pipeline = self.begin_columns(pace, columns, true)?;
        self.sum_columns(pace, pipeline, None, |_| Ok((Sink::Accumulator(0), ())))?;
        let last = columns.last_segment(0);
        self.tick_at(
            pace,
            ControlWord {
                shifters: Some(Shifters::Detect { input: Low::Sum, ones: false }),
                ..from_sum(Some(last))
            },
        )?;
        let frame = columns.term(self.status().exponent).frame(0, window);
        // The last column is the product of two words whose top bits are set, so it leads.
        Ok((Frame { top: Some(self.top_in(last, false)), ..frame }, columns.first == 0))
    }

    /// Forms a × b + c, for normal numbers, with the product as in [`product`](Self::product) and the sum as
    /// in [`sum`](Self::sum).
    pub(in crate::sequencer) fn multiply_add(
        &mut self,
        [a, b, c]: [Value; 3],
        accuracy: u32,
        bits: u32,
    ) -> Step<Frame> {
        let columns = Columns::new(a, b, self.accuracy_of_product(accuracy));
        if !columns.fit_the_adder() {
            return self.tall_multiply_add([a, b, c], accuracy, bits);
        }
        let pipeline = self.begin_columns(Pace::Any, columns, true)?;
        let product = columns.term(self.status().exponent);
        let layout = self.sum_columns(
            Pace::Any,
            pipeline,
            Some(ExponentSum::Of(c.exponent, -product.exponent)),
            |s| {
                s.arrange(Pace::Any, product, c, bits, 0)
                    .map(|layout| (Sink::Accumulator(layout.segment), layout))
            },
        )?;
        self.add_second_term(Pace::Any, c, layout, Some(columns.last_segment(layout.segment)))
    }

    /// A machine without the short product takes every column, whatever is `wanted`.
    #[inline(always)]
    fn accuracy_of_product(&self, wanted: u32) -> u32 {
        if self.parameters.short_product { wanted } else { EXACT }
    }

    /// A product of factors that both have more than 32 words, in two sweeps: the first 32 words of `a` times
    /// `b`, plus the rest of `a` times `b`.
    #[cold]
    fn tall_product(&mut self, a: Value, b: Value, accuracy: u32) -> Step<Frame> {
        let high = Value { length: Columns::TALLEST as u32, ..a };
        // One more than the weight of its top bit, to make up for the exponent that `product_words` gives.
        let exponent = self.exponent_sum(a.exponent, 1 - high.width())?;
        let low =
            Value { exponent, ..self.reserve(a.length() - high.length(), &[a], None)? }.signed(a.negative);
        self.move_words(self.base(a), self.base(low), low.length())?;
        let rest = self.product_words(low, b)?;
        let frame = self.multiply_add([high, b, rest], accuracy, 0)?;
        self.release([low, rest]);
        Ok(frame)
    }

    #[cold]
    fn tall_multiply_add(&mut self, [a, b, c]: [Value; 3], accuracy: u32, bits: u32) -> Step<Frame> {
        let frame = self.tall_product(a, b, accuracy)?;
        let product =
            self.normalise(frame, accuracy.saturating_add(1).min((a.width() + b.width() - 1) as u32))?;
        let frame = self.sum(product, c, bits)?;
        self.release([product]);
        Ok(frame)
    }

    /// The exact a × b as a temporary, leaving the accumulator alone. It is not normalised: its exponent is the
    /// weight of the bit below the top one. One factor must have at most 32 words.
    pub(in crate::sequencer) fn product_words(&mut self, a: Value, b: Value) -> Step<Value> {
        self.column_words(a, b, 0..a.length() + b.length() - 1)
    }

    /// The sum of some adjacent columns of a × b, in one more word than their number. Its exponent is that of
    /// [`product_words`](Self::product_words).
    pub(in crate::sequencer) fn column_words(
        &mut self,
        a: Value,
        b: Value,
        columns: Range<usize>,
    ) -> Step<Value> {
        let product = self.reserve(columns.len() + 1, &[a, b], None)?;
        let base = self.base(product);
        let pipeline = self.begin_columns(Pace::Any, Columns::within(a, b, columns), false)?;
        self.sum_columns(Pace::Any, pipeline, None, |_| Ok((Sink::Words(base), ())))?;
        let write =
            |word, source| ControlWord { word_write: Some((base.plus(word), source)), ..ControlWord::IDLE };
        self.tick(write(product.length() - 2, WordSource::SumLow { leading: false }))?;
        self.tick(write(product.length() - 1, WordSource::SumHigh { pad: 0, leading: false }))?;
        Ok(Value { exponent: self.status().exponent, ..product }.signed(a.negative != b.negative))
    }
}
