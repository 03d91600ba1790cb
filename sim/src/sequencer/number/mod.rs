//! The routines for numbers: IEEE 754's special cases from the headers, then a few steps.
//!
//! | Routine | Steps, after the cycle that reads the headers | Cycles at n words |
//! | --- | --- | --- |
//! | `mov` | copy; or place, round | n + 1, if it need not round |
//! | `add` | place, accumulate, round | about 2n + 6 |
//! | `mul` | short product, quick test, round; if the test fails, full product, round | n(n + 3)/2 + n + 6 |

mod newton;
mod quotient;
mod seed;
mod usual;

use vpiac_isa::format::Class::{Infinite, Nan, Normal, Zero};
use vpiac_isa::format::{Flags, Precision};

use super::steps::EXACT;
use super::{Output, Sequencer, Value};
use crate::datapath::{ControlWord, WordSource};
use crate::probe::Probe;
use crate::run::Step;

/// The product of two numbers, if either is not normal.
pub(super) fn special_product(a: Value, b: Value) -> Option<Value> {
    let negative = a.negative != b.negative;
    match (a.class, b.class) {
        (Normal, Normal) => None,
        (Nan, _) | (_, Nan) => Some(Value::NAN),
        (Zero, Infinite) | (Infinite, Zero) => Some(Value::INVALID),
        (Infinite, _) | (_, Infinite) => Some(Value::infinity(negative)),
        (Zero, _) | (_, Zero) => Some(Value::zero(negative)),
    }
}

/// That of the leading n + 1 columns of a product, for a result of n words. Relative to the leading bit, the error may
/// be twice what it is relative to the product, so rounding counts on one bit less.
#[inline(always)]
fn short_accuracy(out: Output) -> u32 {
    64 * out.precision.length().get() as u32 + 55
}

impl<P: Probe> Sequencer<'_, P> {
    /// Rounds `x` to the precision. A number that is no longer than that keeps its length.
    pub(super) fn mov(&mut self, x: Value, out: Output) -> Step<Value> {
        match out.precision {
            _ if !x.is_normal() => self.commit(x, out),
            Precision::Words(length) if x.length() <= length.get() => self.copy(x, out),
            _ => {
                let frame = self.place(x)?;
                self.round(frame, out)
            }
        }
    }

    fn copy(&mut self, x: Value, out: Output) -> Step<Value> {
        let copy =
            Value { exponent: x.exponent, ..self.reserve(x.length(), &[x], out.header)? }.signed(x.negative);
        let (from, to) = (self.base(x), self.base(copy));
        for k in 0..x.length() {
            let header_write = out.header.filter(|_| k + 1 == x.length()).map(|at| (at, self.bind(copy, at)));
            self.tick(ControlWord {
                word_read: [Some(from.plus(k)), None],
                word_write: Some((to.plus(k), WordSource::Word)),
                header_write,
                ..ControlWord::IDLE
            })?;
        }
        Ok(copy)
    }

    #[inline(always)]
    pub(super) fn add(&mut self, a: Value, b: Value, out: Output) -> Step<Value> {
        self.add_by_length(&a, &b, &out)
    }

    #[inline(never)]
    fn any_add(&mut self, &a: &Value, &b: &Value, &out: &Output) -> Step<Value> {
        let opposed = a.negative != b.negative;
        match (a.class, b.class) {
            (Normal, Normal) => {
                let frame = self.sum(a, b, out.precision.bits())?;
                self.round(frame, out)
            }
            (Nan, _) | (_, Nan) => self.commit(Value::NAN, out),
            (Infinite, Infinite) if opposed => self.commit(Value::INVALID, out),
            (Zero, Zero) if opposed => self.commit(out.cancelled(), out),
            (Infinite, _) | (_, Zero) => self.mov(a, out),
            (_, Infinite) | (Zero, _) => self.mov(b, out),
        }
    }

    #[inline(always)]
    pub(super) fn mul(&mut self, a: Value, b: Value, out: Output) -> Step<Value> {
        self.mul_by_length(&a, &b, &out)
    }

    #[inline(never)]
    fn any_mul(&mut self, &a: &Value, &b: &Value, &out: &Output) -> Step<Value> {
        if let Some(product) = special_product(a, b) {
            return self.commit(product, out);
        }
        let accuracy = short_accuracy(out);
        let (frame, is_exact) = self.product(a, b, accuracy)?;
        match self.try_round(frame, if is_exact { EXACT } else { accuracy - 1 }, out)? {
            Some(product) => Ok(product),
            None => self.round_full_product(a, b, out),
        }
    }

    #[cold]
    fn round_full_product(&mut self, a: Value, b: Value, out: Output) -> Step<Value> {
        let (frame, _) = self.product(a, b, EXACT)?;
        self.round(frame, out)
    }

    pub(super) fn div(&mut self, x: Value, y: Value, out: Output) -> Step<Value> {
        let negative = x.negative != y.negative;
        let quotient = match (x.class, y.class) {
            (Normal, Normal) => return self.quotient(x, y, out),
            (Nan, _) | (_, Nan) => Value::NAN,
            (Zero, Zero) | (Infinite, Infinite) => Value::INVALID,
            (Normal, Zero) => Value::infinity(negative).raising(Flags::DIVIDE_BY_ZERO),
            (Infinite, _) => Value::infinity(negative),
            (Zero, _) | (_, Infinite) => Value::zero(negative),
        };
        self.commit(quotient, out)
    }

    pub(super) fn sqrt(&mut self, x: Value, out: Output) -> Step<Value> {
        match x.class {
            _ if x.is_below_zero() => self.commit(Value::INVALID, out),
            Normal => self.root(x, out),
            _ => self.commit(x, out),
        }
    }
}
