//! The elementary functions of numbers (the paper's Section 4.3), correctly rounded.
//!
//! A routine takes the special and the exact cases from the headers and a few tests. For the rest it gives
//! [`settle`] a way to estimate the function at any *working accuracy* w. Errors are counted in units of
//! u = 2^-w, relative to the value unless said otherwise. Each operation of [`working`] commits less than 1 u,
//! and the comment on each formula adds them up to the first order. No total is above 32 u, and [`settle`]
//! allows for 64 u, which covers the higher orders.
//!
//! | Kernel | Serves |
//! | --- | --- |
//! | 2^z, in [`exponential`] | `exp exp2 exp10 expm1`; `sinh cosh tanh`; `pow` |
//! | ln x, in [`logarithm`] | `log log2 log10 log1p`; `asinh acosh atanh`; `pow` |
//! | sin r and cos r, in [`circular`], after [`reduction`] | `sin cos tan` |
//! | atan q, in [`inverse`] | `atan atan2 asin acos` |
//! | Repeated squaring, in [`power`] | `pown`, and every exact case of `pow`, `exp10` and `log10` |
//!
//! Each kernel ends in a [`polynomial`], whose coefficients come over the bus from a [`table`]. Every routine
//! here gives a temporary, and leaves its caller to write the register.

mod circular;
mod exponential;
mod hyperbolic;
mod inverse;
mod logarithm;
mod polynomial;
mod power;
mod reduction;
mod settle;
mod table;
mod working;

use std::cmp::Ordering;

use polynomial::Series;
use settle::Estimate;
use vpiac_isa::format::Flags;

use super::{Output, Sequencer, Value};
use crate::probe::Probe;
use crate::run::Step;

/// A function of one number. Its [`Output`] has no header.
pub(super) type Function<S> = fn(&mut S, Value, Output) -> Step<Value>;

/// A function at given operands, likewise.
pub(super) type Evaluation<'a, S> = &'a dyn Fn(&mut S, Output) -> Step<Value>;

/// Below two to this power, a function that starts as x is x plus its Maclaurin series, at every precision.
const TINY: i32 = -16;

impl Value {
    fn is_tiny(self) -> bool {
        self.is_normal() && self.exponent < TINY
    }

    /// The exact infinity at a pole.
    fn pole(negative: bool) -> Self {
        Self::infinity(negative).raising(Flags::DIVIDE_BY_ZERO)
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Makes a function's value the result.
    pub(super) fn evaluate(&mut self, out: Output, f: Evaluation<Self>) -> Step<Value> {
        let result = self.scoped(|s| f(s, out.temporary()))?;
        self.commit(result, out)
    }

    /// An odd function that starts as x, and keeps zeros, infinities and NaN. `estimate` is for the magnitudes
    /// that are not tiny.
    fn odd(
        &mut self,
        series: Series,
        x: Value,
        out: Output,
        estimate: fn(&mut Self, Value, u32) -> Step<Estimate>,
    ) -> Step<Value> {
        match x {
            _ if !x.is_normal() => Ok(x),
            _ if x.is_tiny() => self.settle(out, &|s, w| s.maclaurin(series, x, w)),
            _ => self.settle(out, &|s, w| Ok(estimate(s, x.abs(), w)?.negated_if(x.negative))),
        }
    }

    /// How |x| compares with 1, for x not NaN. Outside [1, 2) its header tells.
    pub(super) fn against_one(&mut self, x: Value) -> Step<Ordering> {
        if !x.is_normal() {
            return Ok(if x.is_zero() { Ordering::Less } else { Ordering::Greater });
        } else if x.exponent != 0 {
            return Ok(x.exponent.cmp(&0));
        }
        let one = self.one()?;
        let order = self.compare(x.abs(), one)?;
        self.release([one]);
        Ok(order)
    }
}
