//! The logarithms.
//!
//! ```text
//! ln x = e ln 2 + ln m        m = j/128 + t,  |t| ≤ 1/256
//! ```
//!
//! m is in [1, 2) if x ≥ 1, and else in [1/2, 1), so the two terms never cancel. ln m is piece j at t, or else the
//! table's ln c + 2 atanh(t / (m + c)) for c = j/128.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::TINY;
use super::polynomial::{Series, pieces_serve};
use super::settle::Estimate;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};
use crate::tables::{Entry, LN_2, LOG_PIECES, LOG_VALUES, LOG2_E, LOG10_2, LOG10_E};

/// The piece about 1.
const AT_ONE: i32 = 1 << LOG_PIECES.bits;
/// The exponent of 10^882, the last power of ten that 32 words hold.
const LAST_POWER_OF_TEN: i32 = 2929;

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn log(&mut self, x: Value, out: Output) -> Step<Value> {
        match self.special_logarithm(x)? {
            Some(result) => Ok(result),
            None => self.settle(out, &|s, w| s.logarithm(x, w)),
        }
    }

    pub(in crate::sequencer) fn log2(&mut self, x: Value, out: Output) -> Step<Value> {
        match self.special_logarithm(x)? {
            Some(result) => Ok(result),
            None if self.against_one(Value { exponent: 0, ..x })?.is_eq() => {
                self.exponent_as_number(x.exponent, 0)
            }
            None => self.settle(out, &|s, w| Ok(Estimate::of(s.logarithm_times(x, LOG2_E, w)?, w))),
        }
    }

    pub(in crate::sequencer) fn log10(&mut self, x: Value, out: Output) -> Step<Value> {
        if let Some(result) = self.special_logarithm(x)? {
            return Ok(result);
        }
        match self.exact_log10(x)? {
            Some(k) => self.exponent_as_number(k, 0),
            None => self.settle(out, &|s, w| Ok(Estimate::of(s.logarithm_times(x, LOG10_E, w)?, w))),
        }
    }

    pub(in crate::sequencer) fn log1p(&mut self, x: Value, out: Output) -> Step<Value> {
        if !x.is_normal() && !x.is_below_zero() {
            return Ok(x);
        }
        match if x.negative { self.against_one(x)? } else { Less } {
            Greater => Ok(Value::INVALID),
            Equal => Ok(Value::pole(true)),
            Less if x.is_tiny() => self.settle(out, &|s, w| s.maclaurin(Series::LOG1P, x, w)),
            Less => self.settle(out, &|s, w| Ok(Estimate::of(s.logarithm_of_one_plus(x, w)?, w))),
        }
    }

    /// The result that all bases share, if there is one.
    fn special_logarithm(&mut self, x: Value) -> Step<Option<Value>> {
        Ok(match x {
            _ if x.is_below_zero() => Some(Value::INVALID),
            _ if x.is_zero() => Some(Value::pole(true)),
            _ if !x.is_normal() => Some(x),
            _ => self.against_one(x)?.is_eq().then_some(Value::ZERO),
        })
    }

    /// The k for which x = 10^k, if there is one. It lies less than log10 2 above x's exponent times that.
    fn exact_log10(&mut self, x: Value) -> Step<Option<i32>> {
        if !(3..=LAST_POWER_OF_TEN).contains(&x.exponent) || self.multiple(x, 0)?.is_none() {
            return Ok(None);
        }
        let exponent = self.exponent_as_number(x.exponent, 0)?;
        let estimate = self.times_entry(exponent, LOG10_2, 32)?;
        let (k, rest) = self.split(estimate, 0)?;
        self.release([exponent, estimate, rest]);
        if self.multiple(x, -k)?.is_none() {
            return Ok(None);
        }
        let power = self.scoped(|s| s.power_of_ten(k, Output::like(x)))?;
        Ok((power.flags.is_empty() && self.compare(power, x)?.is_eq()).then_some(k))
    }

    /// ln x times an entry, within 12 u.
    pub(super) fn logarithm_times(&mut self, x: Value, entry: Entry, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let estimate = s.logarithm(x, w)?;
            let logarithm = s.whole(estimate, w)?;
            s.times_entry(logarithm, entry, w)
        })
    }

    /// ln(1 + x), within 11 u. Unless x is tiny, the logarithm is above 2^(`TINY` − 1), so with as many more
    /// bits the error of 1 + x costs less than 1 u.
    pub(super) fn logarithm_of_one_plus(&mut self, x: Value, w: u32) -> Step<Value> {
        if x.is_tiny() {
            return self.sum_series(Series::LOG1P, x, w);
        }
        self.scoped(|s| {
            let y = s.plus_one(x, w + (1 - TINY) as u32)?;
            let estimate = s.logarithm(y, w)?;
            s.whole(estimate, w)
        })
    }

    /// The kernel, within 9 u. The quotient is within 2 u and its series within 4 u. That term is at most 0.51 of
    /// ln c, unless c is 1, so ln m is within (1 + 0.51 × 4) / 0.49 + 1 < 8 u. The last sum adds 1 u.
    fn logarithm(&mut self, x: Value, w: u32) -> Step<Estimate> {
        self.scoped(|s| {
            let below_one = i32::from(x.exponent < 0);
            let (e, m) = (s.exponent_as_number(x.exponent, below_one)?, Value { exponent: -below_one, ..x });
            let (j, t) = s.split(m, LOG_PIECES.bits)?;
            let of_m = if j == AT_ONE && e.is_zero() && t.is_tiny() {
                return s.maclaurin(Series::LOG1P, t, w);
            } else if j != AT_ONE && pieces_serve(w) {
                s.piece(LOG_PIECES, j, t, w)?
            } else {
                let twice = s.shifted(m, 1)?;
                let m_plus_c = s.plus(twice, -t, w)?;
                let quotient = s.over(t, m_plus_c, w)?;
                let half = s.sum_series(Series::ATANH, quotient, w)?;
                let (centre, offset) = (s.entry(LOG_VALUES.entry(j), w)?, s.shifted(half, 1)?);
                s.plus(centre, offset, w)?
            };
            let ln_2 = if e.is_zero() { Value::ZERO } else { s.entry(LN_2, w)? };
            Ok(Estimate::of(s.times_plus([e, ln_2, of_m], w)?, w))
        })
    }
}
