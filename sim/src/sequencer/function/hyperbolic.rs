//! The hyperbolic functions and their inverses, by formulas in which every term is positive, for a = |x|.
//!
//! | Function | Formula | Error in u |
//! | --- | --- | --- |
//! | sinh a | (E + E / (E + 1)) / 2, with E = e^a − 1 within 6 u | 6 + 7 + 1 + 1 = 15 |
//! | cosh a | 1 + E² / (E + 1) / 2 | 13 + 7 + 1 = 21 |
//! | tanh a | E / (E + 2), with E = e^2a − 1; from a = 1 on, 1 − 2 / (E + 2) | 6 + 7 + 1 = 14 |
//! | asinh a | log1p(a + a² / (1 + √(1 + a²))) | 6 + 11 = 17 |
//! | acosh a | log1p(d + √(d (d + 2))), with d = a − 1 | 4 + 11 = 15 |
//! | atanh a | log1p(2a / (1 − a)) / 2 | 2 + 11 = 13 |
//!
//! log1p does not magnify the error of a positive argument.

use std::cmp::Ordering::{Equal, Greater, Less};

use vpiac_isa::format::Class::{Infinite, Normal, Zero};

use super::polynomial::Series;
use super::settle::Estimate;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn sinh(&mut self, x: Value, out: Output) -> Step<Value> {
        self.odd(Series::SINH, x, out, |s, a, w| {
            let e = s.growth(a, w)?;
            let power = s.plus_one(e, w)?;
            let decay = s.over(e, power, w)?;
            let twice = s.plus(e, decay, w)?;
            Ok(Estimate::of(s.shifted(twice, -1)?, w))
        })
    }

    pub(in crate::sequencer) fn cosh(&mut self, x: Value, out: Output) -> Step<Value> {
        match x.class {
            Normal => self.settle(out, &|s, w| {
                let e = s.growth(x.abs(), w)?;
                let (square, power) = (s.times(e, e, w)?, s.plus_one(e, w)?);
                let twice = s.over(square, power, w)?;
                Ok(Estimate::new(s.one()?, s.shifted(twice, -1)?, w))
            }),
            Zero => self.one(),
            _ => Ok(x.abs()),
        }
    }

    pub(in crate::sequencer) fn tanh(&mut self, x: Value, out: Output) -> Step<Value> {
        if x.class == Infinite {
            return Ok(self.one()?.signed(x.negative));
        }
        self.odd(Series::TANH, x, out, |s, a, w| {
            let twice = s.shifted(a, 1)?;
            let e = s.growth(twice, w)?;
            let divisor = s.plus_power(e, 1, w)?;
            if a.exponent < 0 {
                return Ok(Estimate::of(s.over(e, divisor, w)?, w));
            }
            let two = s.power_of_two(1)?;
            Ok(Estimate::new(s.one()?, -s.over(two, divisor, w)?, w))
        })
    }

    pub(in crate::sequencer) fn asinh(&mut self, x: Value, out: Output) -> Step<Value> {
        self.odd(Series::ASINH, x, out, |s, a, w| {
            let excess = s.scoped(|s| {
                let square = s.times(a, a, w)?;
                let radicand = s.plus_one(square, w)?;
                let root = s.radical(radicand, w)?;
                let divisor = s.plus_one(root, w)?;
                let quotient = s.over(square, divisor, w)?;
                s.plus(a, quotient, w)
            })?;
            Ok(Estimate::of(s.logarithm_of_one_plus(excess, w)?, w))
        })
    }

    pub(in crate::sequencer) fn acosh(&mut self, x: Value, out: Output) -> Step<Value> {
        if x.is_nan() {
            return Ok(x);
        }
        match if x.negative { Less } else { self.against_one(x)? } {
            Less => Ok(Value::INVALID),
            Equal => Ok(Value::ZERO),
            Greater if x.is_infinite() => Ok(x),
            Greater => self.settle(out, &|s, w| {
                let excess = s.scoped(|s| {
                    let d = -s.plus_one(-x, w)?;
                    let d_plus_two = s.plus_one(x, w)?;
                    let radicand = s.times(d, d_plus_two, w)?;
                    let root = s.radical(radicand, w)?;
                    s.plus(d, root, w)
                })?;
                Ok(Estimate::of(s.logarithm_of_one_plus(excess, w)?, w))
            }),
        }
    }

    pub(in crate::sequencer) fn atanh(&mut self, x: Value, out: Output) -> Step<Value> {
        match if x.is_nan() { Less } else { self.against_one(x)? } {
            Greater => Ok(Value::INVALID),
            Equal => Ok(Value::pole(x.negative)),
            Less => self.odd(Series::ATANH, x, out, |s, a, w| {
                let (twice, complement) = (s.shifted(a, 1)?, s.plus_one(-a, w)?);
                let excess = s.over(twice, complement, w)?;
                let logarithm = s.logarithm_of_one_plus(excess, w)?;
                Ok(Estimate::of(s.shifted(logarithm, -1)?, w))
            }),
        }
    }

    /// e^a − 1, within 6 u.
    fn growth(&mut self, a: Value, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let estimate = s.exponential_less_one(a, w)?;
            s.whole(estimate, w)
        })
    }
}
