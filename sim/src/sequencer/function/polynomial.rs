//! Horner's rule, on a Chebyshev piece or on a Maclaurin series. Each step works only to the bits that can reach
//! the result, so the steps grow from one word to the full length.

use super::settle::Estimate;
use crate::datapath::ExponentSum;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::value::words_for;
use crate::sequencer::{Sequencer, Value};
use crate::tables::{
    ARCSINE, Entry, INVERSE_FACTORIALS, PIECE_ACCURACY, Pieces, RECIPROCALS, TANGENT, Table,
};

/// The coefficient c_k is entry `first` + k × `step`.
#[derive(Clone, Copy, Debug)]
struct Coefficients {
    table: Table,
    first: i32,
    step: i32,
}

impl Coefficients {
    fn entry(self, k: i32) -> Entry {
        self.table.entry(self.first + k * self.step)
    }
}

/// A function of the form lead × (1 + z (c₀ + c₁ z + c₂ z² + …)), where the lead is x or 1, and z is ±x or ±x².
/// Wherever we use one, each term in the inner sum is at most a quarter of the one before.
#[derive(Clone, Copy, Debug)]
pub(super) struct Series {
    coefficients: Coefficients,
    starts_at_one: bool,
    squared: bool,
    alternating: bool,
}

impl Series {
    pub const EXPM1: Self = Self { squared: false, ..Self::odd(INVERSE_FACTORIALS, 2, 1) };
    pub const LOG1P: Self = Self { squared: false, ..Self::odd(RECIPROCALS, 2, 1).twin() };
    pub const SINH: Self = Self::odd(INVERSE_FACTORIALS, 3, 2);
    pub const SIN: Self = Self::SINH.twin();
    pub const COS: Self = Self { starts_at_one: true, ..Self::odd(INVERSE_FACTORIALS, 2, 2).twin() };
    pub const TAN: Self = Self::odd(TANGENT, 1, 1);
    pub const TANH: Self = Self::TAN.twin();
    pub const ASIN: Self = Self::odd(ARCSINE, 1, 1);
    pub const ASINH: Self = Self::ASIN.twin();
    pub const ATANH: Self = Self::odd(RECIPROCALS, 3, 2);
    pub const ATAN: Self = Self::ATANH.twin();

    const fn odd(table: Table, first: i32, step: i32) -> Self {
        let coefficients = Coefficients { table, first, step };
        Self { coefficients, starts_at_one: false, squared: true, alternating: false }
    }

    /// The same series in −z.
    const fn twin(self) -> Self {
        Self { alternating: true, ..self }
    }
}

/// Whether the Chebyshev pieces are accurate enough. They are for the first try on doubles.
pub(super) fn pieces_serve(w: u32) -> bool {
    w <= PIECE_ACCURACY
}

impl<P: Probe> Sequencer<'_, P> {
    /// A function at the distance t from the centre of piece j, within 2 u: one for the polynomial, and one for
    /// Horner's rule.
    pub(super) fn piece(&mut self, pieces: Pieces, j: i32, t: Value, w: u32) -> Step<Value> {
        let coefficients = Coefficients { table: pieces.coefficients, first: j * pieces.terms, step: 1 };
        self.horner(coefficients, Some(pieces.terms), t, w)
    }

    /// A series as its lead and the rest, which is within 5 u: one each for z, Horner's rule and two products,
    /// and 2/3 for the error of z in the inner sum. An error in x reaches the rest less than five times over.
    pub(super) fn maclaurin(&mut self, series: Series, x: Value, w: u32) -> Step<Estimate> {
        self.scoped(|s| {
            let z = if series.squared { s.times(x, x, w)? } else { x };
            let z = if series.alternating { -z } else { z };
            let sum = s.horner(series.coefficients, None, z, w)?;
            let rest = s.times(z, sum, w)?;
            Ok(match series.starts_at_one {
                true => Estimate::new(s.one()?, rest, w),
                false => Estimate::new(x, s.times(x, rest, w)?, w),
            })
        })
    }

    /// The value of a series. It is within 2 u if the rest is at most a fifth of it, and else within 6 u.
    pub(super) fn sum_series(&mut self, series: Series, x: Value, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let estimate = s.maclaurin(series, x, w)?;
            s.whole(estimate, w)
        })
    }

    /// c₀ + z (c₁ + z (c₂ + …)), with an error below u |c₀| / 4. A series has no set number of `terms`, and is
    /// cut at the first that is below 2^goal.
    ///
    /// | Cycles | Bus | Exponent adder |
    /// | --- | --- | --- |
    /// | 2 | c₀'s header | scale, with \|z\| < 2^scale; then goal |
    /// | 1 for each k, upward | c_k's header | floor = goal − k × scale |
    /// | 2 for each k, downward | c_k's header | floor again; then the step's accuracy |
    /// | and then | c_k's leading words | the step itself: z h + c_k |
    ///
    /// What happens in step k is later multiplied by z^k, so 2^floor there is less than 2^goal in the result. Both
    /// addends are below 2^(floor + accuracy), so cutting c_k, the product and the sum cost 1 + 1 + 2 times
    /// 2^goal. Fewer than 255 steps and the remainder of a series come to less than 2^(goal + 10).
    fn horner(&mut self, c: Coefficients, terms: Option<i32>, z: Value, w: u32) -> Step<Value> {
        let (first, scale) = self.header_and_sum(c.entry(0), z.exponent, 1)?;
        let mut floor = self.exponent_sum(first.exponent, -(w as i32) - 12)?;
        let mut last = 0;
        while !z.is_zero() && terms != Some(last + 1) {
            let (header, next) = self.header_and_sum(c.entry(last + 1), floor, -scale)?;
            if terms.is_none() && header.exponent < next {
                break;
            }
            (last, floor) = (last + 1, next);
        }
        debug_assert!(last < 254);

        let (mut h, mut accuracy) = (Value::ZERO, 0);
        for k in (0..=last).rev() {
            let header;
            (header, floor) = self.header_and_sum(c.entry(k), floor, if k < last { scale } else { 0 })?;
            accuracy = 1 + self.exponent_sum(header.exponent, -floor)?.max(accuracy);
            let next = self.scoped(|s| {
                let c_k = s.entry_words(c.entry(k), header, 0..words_for(accuracy as u32))?;
                s.times_plus([z, h, c_k], accuracy as u32)
            })?;
            self.release([std::mem::replace(&mut h, next)]);
        }
        Ok(h)
    }

    /// An entry's header, and a + b on the exponent adder in the same cycle.
    fn header_and_sum(&mut self, entry: Entry, a: i32, b: i32) -> Step<(Value, i32)> {
        Ok((self.entry_header(entry, Some(ExponentSum::Of(a, b)))?, self.status().exponent))
    }
}
