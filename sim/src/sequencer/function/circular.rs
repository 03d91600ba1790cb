//! The circular functions. After [reduction](super::reduction), |r| < 1, and sin r or cos r is a piece, or else
//! its Maclaurin series.

use vpiac_isa::format::Class::{Infinite, Normal, Zero};

use super::polynomial::{Series, pieces_serve};
use super::reduction::{Reduced, is_reduced};
use super::settle::Estimate;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};
use crate::tables::{COS_PIECES, SIN_PIECES};

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn sin(&mut self, x: Value, out: Output) -> Step<Value> {
        if x.class == Infinite {
            return Ok(Value::INVALID);
        }
        self.odd(Series::SIN, x, out, |s, a, w| s.sine_ahead(a, 0, w))
    }

    pub(in crate::sequencer) fn cos(&mut self, x: Value, out: Output) -> Step<Value> {
        match x.class {
            Normal => self.settle(out, &|s, w| s.sine_ahead(x, 1, w)),
            Zero => self.one(),
            Infinite => Ok(Value::INVALID),
            _ => Ok(x),
        }
    }

    /// A quotient of two values within 9 u each.
    pub(in crate::sequencer) fn tan(&mut self, x: Value, out: Output) -> Step<Value> {
        if x.class == Infinite {
            return Ok(Value::INVALID);
        }
        self.odd(Series::TAN, x, out, |s, a, w| {
            let Reduced { n, rest } = s.reduce(a, w)?;
            let mut value = |n| {
                let estimate = s.sine(n, rest, w)?;
                s.whole(estimate, w)
            };
            let (sine, cosine) = (value(n)?, value(n + 1)?);
            Ok(Estimate::of(s.over(sine, cosine, w)?, w))
        })
    }

    /// sin(x + `quarters` × π/2). The 3 u of a reduced argument add at most as much to a value, and 15 u to the
    /// tail of a cosine. They make it no head for a sine.
    fn sine_ahead(&mut self, x: Value, quarters: i32, w: u32) -> Step<Estimate> {
        let Reduced { n, rest } = self.reduce(x, w)?;
        let estimate = self.sine(n + quarters, rest, w)?;
        if is_reduced(x) || (n + quarters) & 1 == 1 {
            return Ok(estimate);
        }
        Ok(Estimate::of(self.whole(estimate, w)?, w))
    }

    /// The kernel: sin(r + n π/2), whose tail is within 5 u and whose whole is within 6 u.
    fn sine(&mut self, n: i32, r: Value, w: u32) -> Step<Estimate> {
        let is_cosine = n & 1 == 1;
        let (series, pieces) = if is_cosine { (Series::COS, COS_PIECES) } else { (Series::SIN, SIN_PIECES) };
        let estimate = self.scoped(|s| {
            if !pieces_serve(w) || r.exponent < -1 - pieces.bits {
                return s.maclaurin(series, r, w);
            }
            let (j, t) = s.split(r.abs(), pieces.bits)?;
            Ok(Estimate::of(s.piece(pieces, j, t, w)?, w).negated_if(r.negative && !is_cosine))
        })?;
        Ok(estimate.negated_if(n & 2 == 2))
    }
}
