//! One pass over the vectors of a dot product.
//!
//! A term whose factors have one word each never leaves the product latch, and its addition goes on beside
//! the next term's cycles. For doubles that is five cycles a term:
//!
//! | Cycle | This term | The term before |
//! | --- | --- | --- |
//! | 0 | the first factor crosses the bus | its product's low piece is aligned |
//! | 1 | the second factor | first addition |
//! | 2 | both are read; the exponents are added | second addition |
//! | 3 | multiplier; the exponent becomes a position | third addition, if there is a carry |
//! | 4 | multiplier | the last write |
//!
//! A longer product goes into the register file, and is added from there.

use vpiac_isa::format::Element;

use super::{Side, Sum};
use crate::datapath::{ControlWord, ExponentSum, XSource, YSource};
use crate::host::{MemoryAddress, Terms};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::interval::{Bounds, Factors, corners};
use crate::sequencer::number::special_product;
use crate::sequencer::steps::Accumulation;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// Adds to each sum the terms that its window holds. With two sums, it gives up at the first that one of
    /// them cannot hold.
    pub(super) fn pass(&mut self, terms: &Terms, sums: &mut [Sum]) -> Step {
        let mut pending = Accumulation::done();
        let [a, b] = terms.vectors;
        sums.iter_mut().for_each(Sum::begin_pass);
        for k in 0..terms.count {
            if let [sum @ Sum { side: Side::Number, .. }] = sums {
                let x = self.fetch_number(a.entry(k), a.element, &mut pending)?;
                let y = self.fetch_number(b.entry(k), b.element, &mut pending)?;
                self.add_term(sum, [x, y], &mut pending)?;
                self.release([x, y]);
            } else {
                let x = self.fetch_interval(a.entry(k), a.element, &mut pending)?;
                let y = self.fetch_interval(b.entry(k), b.element, &mut pending)?;
                self.add_interval_term(sums, x, y, &mut pending)?;
                self.release([x.lo, x.hi, y.lo, y.hi]);
                if sums.len() > 1 && !sums.iter().all(Sum::is_complete) {
                    break;
                }
            }
        }
        sums.iter_mut().for_each(Sum::end_pass);
        self.drain(&mut pending)
    }

    fn fetch_number(
        &mut self,
        at: MemoryAddress,
        element: Element,
        pending: &mut Accumulation,
    ) -> Step<Value> {
        self.clock.host.memory.holds_number(at, element).map_err(|fault| self.trap(fault))?;
        self.fetch(at, element, pending)
    }

    fn fetch_interval(
        &mut self,
        at: MemoryAddress,
        element: Element,
        pending: &mut Accumulation,
    ) -> Step<Bounds> {
        self.clock.host.memory.holds_interval(at, element).map_err(|fault| self.trap(fault))?;
        let lo = self.fetch(at, element, pending)?;
        Ok(Bounds { lo, hi: self.fetch(at.plus(element.words()), element, pending)? })
    }

    fn add_interval_term(
        &mut self,
        sums: &mut [Sum],
        x: Bounds,
        y: Bounds,
        pending: &mut Accumulation,
    ) -> Step {
        let empty = x.is_empty() || y.is_empty();
        let [lower, upper] = if empty { [Factors::These([Value::NAN; 2]); 2] } else { corners(x, y) };
        for sum in sums {
            let factors = match if sum.side == Side::Lower { lower } else { upper } {
                Factors::These(factors) => factors,
                Factors::GreaterOf(first, second) => {
                    self.drain(pending)?;
                    self.greater_product(first, second)?
                }
            };
            self.add_term(sum, factors, pending)?;
        }
        Ok(())
    }

    /// The pair of nonzero factors whose exact product has the greater magnitude.
    fn greater_product(&mut self, first: [Value; 2], second: [Value; 2]) -> Step<[Value; 2]> {
        if let Some(infinite) = [first, second].into_iter().find(|pair| pair.iter().any(|x| x.is_infinite()))
        {
            return Ok(infinite);
        }
        let mut magnitude = |[a, b]: [Value; 2]| {
            let product = self.product_words(a, b)?;
            self.justify(product.abs(), 1)
        };
        let products = [magnitude(first)?, magnitude(second)?];
        let order = self.compare(products[0], products[1])?;
        self.release(products);
        Ok(if order.is_ge() { first } else { second })
    }

    fn add_term(&mut self, sum: &mut Sum, [a, b]: [Value; 2], pending: &mut Accumulation) -> Step {
        if let Some(term) = special_product(a, b) {
            sum.add_special(term);
            return Ok(());
        }
        let (width, negative) = (a.width() + b.width(), a.negative != b.negative);
        let in_latch = width == 128;

        let mut control =
            ControlWord { exponent: Some(ExponentSum::Of(a.exponent, b.exponent)), ..ControlWord::IDLE };
        if in_latch {
            self.admit(&[a, b])?;
            control.word_read = [Some(self.base(a)), Some(self.base(b))];
            (control.x, control.y) = (Some(XSource::Word), Some(YSource::Word));
        }
        self.tick_beside(pending, control)?;
        let exponent = self.status().exponent;
        sum.anchor(exponent, width);
        let gap = Some(ExponentSum::Of(exponent, -sum.frame.exponent));
        self.tick_beside(pending, ControlWord { start: in_latch, exponent: gap, ..ControlWord::IDLE })?;
        let position = sum.admit(self.status().exponent, width);
        if in_latch {
            self.tick_beside(pending, ControlWord { finish: true, ..ControlWord::IDLE })?;
        }

        let Some(position) = position else { return Ok(()) };
        self.drain(pending)?;
        if in_latch {
            *pending = Accumulation::of_product(sum.frame.window, position, negative);
            return Ok(());
        }
        let product = self.product_words(a, b)?;
        self.accumulate(product, sum.frame.window, position, negative)?;
        self.release([product]);
        Ok(())
    }
}
