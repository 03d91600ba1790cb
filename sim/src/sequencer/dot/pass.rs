//! One pass over the terms of a dot product.
//!
//! A term whose factors have one word each never leaves the product latch: it joins the [backlog], which goes on
//! beside the next terms' cycles. For doubles that is three cycles a term:
//!
//! | Cycle | Term k | Term k − 1 | Term k − 2 |
//! | --- | --- | --- | --- |
//! | 0 | the first factor crosses the bus | multiplier | first addition |
//! | 1 | the second factor | multiplier | second addition |
//! | 2 | both are read into X and Y; the exponents are added | aligned | third addition, if there is a carry |
//!
//! A longer product goes into the register file, and is added from there.
//!
//! [backlog]: crate::sequencer::steps::Backlog

use std::cmp::Ordering;

use super::{Products, Side, Sum};
use crate::datapath::{ControlWord, ExponentSum};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::interval::{Bounds, Factors, corners};
use crate::sequencer::number::special_product;
use crate::sequencer::steps::Term;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// Adds to each sum the terms that its window holds. With two sums, it gives up at the first that one of
    /// them cannot hold.
    pub(super) fn pass(&mut self, products: Products, sums: &mut [Sum]) -> Step {
        sums.iter_mut().for_each(Sum::begin_pass);
        for k in 0..products.count() {
            if let [sum @ Sum { side: Side::Number, .. }] = sums {
                let factors = self.number_factors(products, k)?;
                self.add_term(sum, factors)?;
                if products.are_fetched() {
                    self.release(factors);
                }
            } else {
                let [x, y] = self.interval_factors(products, k)?;
                self.add_interval_term(sums, x, y)?;
                if products.are_fetched() {
                    self.release([x.lo, x.hi, y.lo, y.hi]);
                }
                if sums.len() > 1 && !sums.iter().all(Sum::is_complete) {
                    break;
                }
            }
        }
        sums.iter_mut().for_each(Sum::end_pass);
        self.drain()
    }

    fn add_interval_term(&mut self, sums: &mut [Sum], x: Bounds, y: Bounds) -> Step {
        let empty = x.is_empty() || y.is_empty();
        let [lower, upper] = if empty { [Factors::These([&Value::NAN; 2]); 2] } else { corners(&x, &y) };
        for sum in sums {
            let factors = if sum.side == Side::Lower { lower } else { upper };
            if let Factors::GreaterOf(..) = factors {
                self.drain()?;
            }
            let factors = self.choose(factors)?;
            self.add_term(sum, factors)?;
        }
        Ok(())
    }

    /// Settles which factors give a bound, by their exact products if need be. It leaves the accumulator alone.
    #[inline]
    pub(in crate::sequencer) fn choose(&mut self, factors: Factors) -> Step<[Value; 2]> {
        let values = |[a, b]: [&Value; 2]| [*a, *b];
        let (first, second) = match factors {
            Factors::These(factors) => return Ok(values(factors)),
            Factors::GreaterOf(first, second) => (values(first), values(second)),
        };
        let is_infinite = |pair: [Value; 2]| pair.into_iter().any(Value::is_infinite);
        let is_first =
            is_infinite(first) || !is_infinite(second) && self.compare_products(first, second)?.is_ge();
        Ok(if is_first { first } else { second })
    }

    /// Orders the magnitudes of two exact products of normal numbers.
    pub(in crate::sequencer) fn compare_products(
        &mut self,
        [a, b]: [Value; 2],
        [c, d]: [Value; 2],
    ) -> Step<Ordering> {
        let (first, second) = (self.exact_product(a, b)?, self.exact_product(c, d)?);
        let order = self.compare(first.abs(), second.abs())?;
        self.release([first, second]);
        Ok(order)
    }

    /// a × b in all its words, as a temporary.
    pub(in crate::sequencer) fn exact_product(&mut self, a: Value, b: Value) -> Step<Value> {
        if let Some(product) = special_product(a, b) {
            return Ok(product);
        }
        let product = self.product_words(a, b)?;
        self.justify(product, 1)
    }

    fn add_term(&mut self, sum: &mut Sum, [a, b]: [Value; 2]) -> Step {
        if let Some(term) = special_product(a, b) {
            sum.add_special(term);
            return Ok(());
        }
        let (width, subtract) = (a.width() + b.width(), a.negative != b.negative);
        let in_latch = width == 128;

        // The product's exponent, less the frame's.
        let mut gap =
            ControlWord { exponent: Some(ExponentSum::Of(a.exponent, b.exponent)), ..ControlWord::IDLE };
        if sum.frame.exponent != 0 {
            self.tick_beside(gap)?;
            gap.exponent = Some(ExponentSum::Of(self.status().exponent, -sum.frame.exponent));
        }
        if in_latch { self.load_factors([a, b], gap) } else { self.tick_beside(gap) }?;
        let Some(position) = sum.admit(self.status().exponent, width) else { return Ok(()) };

        let window = sum.frame.window;
        if in_latch {
            self.backlog.push(Term { window, position, subtract });
            return Ok(());
        }
        self.drain()?;
        let product = self.product_words(a, b)?;
        self.accumulate(product, window, position, subtract)?;
        self.release([product]);
        Ok(())
    }
}
