//! Products, short or exact, by [`columns`](super::columns).
//!
//! A *short product* keeps only the leading w + 1 columns. Each omitted column has at most 33 products below
//! 2^128, which comes to less than 2^-(64w + 55) of the whole.

use super::columns::{Columns, Sink};
use super::{EXACT, Frame};
use crate::datapath::{ControlWord, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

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
}
