//! The inverse circular functions. Each is the angle of a point, and so comes from atan q for q in [0, 1]:
//!
//! ```text
//! q = j/128 + t        |t| ≤ 1/256
//! ```
//!
//! atan q is piece j at t, or else the table's atan c + atan(t / (1 + q c)) for c = j/128.

use vpiac_isa::format::Rounding;

use super::TINY;
use super::polynomial::{Series, pieces_serve};
use super::settle::Estimate;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::steps::{EXACT, Format};
use crate::sequencer::{Output, Sequencer, Value};
use crate::tables::{ATAN_PIECES, ATAN_VALUES, PI};

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn atan(&mut self, x: Value, out: Output) -> Step<Value> {
        if x.is_infinite() {
            return self.atan2(x, Value::ZERO, out);
        }
        self.odd(Series::ATAN, x, out, |s, a, w| {
            if a.exponent < 0 {
                return Ok(Estimate::of(s.arctangent(a, w)?, w));
            }
            let one = s.one()?;
            s.angle(a, one, w)
        })
    }

    pub(in crate::sequencer) fn asin(&mut self, x: Value, out: Output) -> Step<Value> {
        if !x.is_nan() && self.against_one(x)?.is_gt() {
            return Ok(Value::INVALID);
        }
        self.odd(Series::ASIN, x, out, |s, a, w| {
            let other = s.other_side(a, w)?;
            s.angle(a, other, w)
        })
    }

    pub(in crate::sequencer) fn acos(&mut self, x: Value, out: Output) -> Step<Value> {
        if x.is_nan() {
            return Ok(x);
        }
        match self.against_one(x)? {
            order if order.is_gt() => Ok(Value::INVALID),
            order if order.is_eq() && !x.negative => Ok(Value::ZERO),
            _ => self.settle(out, &|s, w| {
                let other = s.other_side(x, w)?;
                s.angle(other, x, w)
            }),
        }
    }

    /// With IEEE 754's results for zeros and infinities: each such point has the angle of one whose coordinates
    /// are 0 or ±1.
    pub(in crate::sequencer) fn atan2(&mut self, y: Value, x: Value, out: Output) -> Step<Value> {
        let negative = y.negative;
        let level = y.is_zero() || x.is_infinite() && !y.is_infinite();
        let (y, x) = match (y, x) {
            _ if y.is_nan() || x.is_nan() => return Ok(Value::NAN),
            _ if level && !x.negative => return Ok(Value::zero(negative)),
            _ if level => (Value::ZERO, -self.one()?),
            _ if x.is_infinite() => (self.one()?, self.one()?.signed(x.negative)),
            _ if y.is_infinite() || x.is_zero() => (self.one()?, Value::ZERO),
            _ => (y.abs(), x),
        };
        let slight = x.is_above_zero() && self.exponent_sum(y.exponent, -x.exponent)? < TINY;
        let estimate = if slight { Self::slight_angle } else { Self::angle };
        self.settle(out, &|s, w| Ok(estimate(s, y, x, w)?.negated_if(negative)))
    }

    /// √((1 − x)(1 + x)), within 3 u.
    fn other_side(&mut self, x: Value, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let (less, more) = (s.plus_one(-x, w)?, s.plus_one(x, w)?);
            let square = s.times(less, more, w)?;
            s.radical(square, w)
        })
    }

    /// The angle of a point with y ≥ 0, within 13 u, and an error in y / x is not magnified. The arctangent of the
    /// quotient is within 10 u, and at most half of the π/2 or π that it is taken from or added to.
    fn angle(&mut self, y: Value, x: Value, w: u32) -> Step<Estimate> {
        let steep = self.compare(y, x.abs())?.is_gt();
        let q = if steep { self.over(x.abs(), y, w)? } else { self.over(y, x.abs(), w)? };
        let theta = self.arctangent(q, w)?;
        if !steep && !x.negative {
            return Ok(Estimate::of(theta, w));
        }
        let pi = self.entry(PI, w)?;
        let axis = if steep { self.shifted(pi, -1)? } else { pi };
        Ok(Estimate::of(self.plus(axis, theta.signed(!(steep && x.negative)), w)?, w))
    }

    /// The same for a tiny y / x, which may be a rounding boundary or lie very near one. The head is the quotient
    /// rounded to a little less than its accuracy, which finds that boundary. The tail is the exact remainder over
    /// x, within 2 u, plus the series' tail, within 10 u. They may cancel, so the greater sets the error.
    fn slight_angle(&mut self, y: Value, x: Value, w: u32) -> Step<Estimate> {
        let q = self.over(y, x, w)?;
        let frame = self.place(q)?;
        let head = self.extract(frame, Format { bits: w - 8 }, Rounding::Nearest)?;
        let frame = self.multiply_add([-head, x, y], EXACT, 0)?;
        let remainder = self.normalise(frame, w)?;
        let (rest, series) = (self.over(remainder, x, w)?, self.maclaurin(Series::ATAN, q, w)?.tail);
        let greater = if rest.is_normal() && rest.exponent > series.exponent { rest } else { series };
        Ok(Estimate { tail: self.plus(rest, series, w)?, ..Estimate::new(head, greater, w) })
    }

    /// The kernel, within 9 u. The quotient is within 3 u and its series within 5 u. That term is at most 0.51 of
    /// atan c, so their sum is within (1 + 0.51 × 5) / 0.49 + 1 < 9 u.
    fn arctangent(&mut self, q: Value, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let (j, t) = s.split(q, ATAN_PIECES.bits)?;
            if j == 0 {
                return s.sum_series(Series::ATAN, q, w);
            } else if pieces_serve(w) {
                return s.piece(ATAN_PIECES, j, t, w);
            }
            // c has 8 bits, so this difference is exact.
            let (c, one) = (s.plus(q, -t, 8)?, s.one()?);
            let divisor = s.times_plus([q, c, one], w)?;
            let quotient = s.over(t, divisor, w)?;
            let (offset, centre) =
                (s.sum_series(Series::ATAN, quotient, w)?, s.entry(ATAN_VALUES.entry(j), w)?);
            s.plus(centre, offset, w)
        })
    }
}
