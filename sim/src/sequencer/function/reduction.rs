//! Argument reduction for the circular functions, after Payne and Hanek: x × 2/π = n + f, with |f| ≤ 1/2.
//!
//! Only n modulo 8 matters. So the leading words of 2/π, whose products with x are multiples of 8, are never
//! fetched, and the work does not grow with the exponent.

use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::storage::{Holding, RunSet};
use crate::sequencer::{Sequencer, Value};
use crate::tables::{CANCELLATION, PI, TWO_OVER_PI};

/// The leading zeros of f that the first pass allows for.
const USUAL_CANCELLATION: u32 = 24;

/// n quarter turns, and a rest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reduced {
    pub n: i32,
    pub rest: Value,
}

impl Holding for Reduced {
    fn runs(&self) -> RunSet {
        self.rest.runs()
    }
}

/// Whether the kernels take x as it is: its magnitude is below 1.
pub(super) fn is_reduced(x: Value) -> bool {
    x.is_zero() || x.exponent < 0
}

impl<P: Probe> Sequencer<'_, P> {
    /// x = n π/2 + r, with r within 3 u.
    pub(super) fn reduce(&mut self, x: Value, w: u32) -> Step<Reduced> {
        if is_reduced(x) {
            return Ok(Reduced { n: 0, rest: x });
        }
        self.scoped(|s| {
            let Reduced { n, rest } = s.quarter_turns(x, w)?;
            let twice = s.times_entry(rest, PI, w)?;
            Ok(Reduced { n, rest: s.shifted(twice, -1)? })
        })
    }

    /// ⌊x / (π/2)⌋ modulo 8, for a finite x.
    pub(in crate::sequencer) fn quadrant(&mut self, x: Value) -> Step<i32> {
        if is_reduced(x) {
            return Ok(-i32::from(x.is_below_zero()));
        }
        let Reduced { n, rest } = self.quarter_turns(x, 2)?;
        self.release([rest]);
        Ok(n - i32::from(rest.negative))
    }

    /// n and f, with f within 1 u. Next to a multiple of π/2 that takes another pass, which allows for as many
    /// leading zeros as x has bits, and then perhaps one for the most that any number has.
    fn quarter_turns(&mut self, x: Value, w: u32) -> Step<Reduced> {
        for zeros in [USUAL_CANCELLATION, USUAL_CANCELLATION + x.width() as u32] {
            let turns = self.turns_to(x, w + zeros + 1)?;
            if turns.rest.is_normal() && turns.rest.exponent >= -(zeros as i32) {
                return Ok(turns);
            }
            self.release([turns.rest]);
        }
        self.turns_to(x, w + CANCELLATION)
    }

    /// n and f, with an absolute error below 2^-`places`. The words of 2/π after the window and the columns
    /// before the first cost half of that each; a column is below 2^133.
    fn turns_to(&mut self, x: Value, places: u32) -> Step<Reduced> {
        let places = places as i32;
        let words = |bits: i32| bits.max(0) as usize / 64;
        self.scoped(|s| {
            // The weight of x's last bit, and then of the product's.
            let last = s.exponent_sum(x.exponent, 1 - x.width())?;
            let window = words(last - 3)..words(s.exponent_sum(x.exponent, places + 2)? + 63);
            let last = s.exponent_sum(last, -64 * window.end as i32)?;
            let header = s.entry_header(TWO_OVER_PI, None)?;
            let factor = s.entry_words(TWO_OVER_PI, header, window)?;

            let all = x.length() + factor.length() - 1;
            let columns = words(-last - places - 71)..all.min(words(3 - last + 63));
            let exponent = s.exponent_sum(last, 64 * columns.end as i32 + 63)?;
            let product = s.column_words(x, factor, columns)?;
            s.release([factor]);
            let (n, rest) = s.split(Value { exponent, ..product }, 0)?;
            Ok(Reduced { n, rest })
        })
    }
}
