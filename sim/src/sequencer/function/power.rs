//! Powers.
//!
//! An integer power is enclosed by repeated squaring, once with every product rounded down and once up. If nothing
//! was rounded, the power is exact. Otherwise it lies strictly between the two, which settles even a power such as
//! (3/2 + ε)³, whose last terms are beyond any try.
//!
//! Any other x^y is 2^(y log2 x). It can be a rounding boundary only if it is an integer power of an exact root.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use vpiac_isa::format::{Flags, Rounding};

use super::exponential::FAR;
use super::settle::Rounded;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::steps::{EXACT, Format, Frame};
use crate::sequencer::value::words_for;
use crate::sequencer::{Output, Sequencer, Value};
use crate::tables::LOG2_E;

/// No number but 1 is a perfect square more than this many times over.
const DEEPEST_ROOT: i32 = 15;

impl<P: Probe> Sequencer<'_, P> {
    /// With IEEE 754's special cases.
    pub(in crate::sequencer) fn pow(&mut self, x: Value, y: Value, out: Output) -> Step<Value> {
        let size = if x.is_nan() { None } else { Some(self.against_one(x)?) };
        let Some(size) = size.filter(|_| !y.is_nan() && !y.is_zero()) else {
            return if y.is_zero() || size == Some(Equal) && !x.negative {
                self.one()
            } else {
                Ok(Value::NAN)
            };
        };
        let integer = if x.negative && y.is_normal() { self.multiple(y, 0)? } else { Some(0) };
        let negative = integer.is_some_and(|n| n & 1 == 1);
        match size {
            _ if integer.is_none() && x.is_normal() => Ok(Value::INVALID),
            Equal => Ok(self.one()?.signed(negative)),
            Less if x.is_zero() && y.negative && y.is_normal() => Ok(Value::pole(negative)),
            _ if x.is_normal() && y.is_normal() => self.normal_power(x, y, negative, out),
            _ if size.is_gt() == y.negative => Ok(Value::zero(negative)),
            _ => Ok(Value::infinity(negative)),
        }
    }

    /// y log2 x is within 13 u of both 1 and itself, which adds less than 14 u to the kernel's 5 u.
    fn normal_power(&mut self, x: Value, y: Value, negative: bool, out: Output) -> Step<Value> {
        if y.exponent == -1 && self.multiple(y, 1)? == Some(1) {
            return self.sqrt(x, out);
        } else if let Some((root, n)) = self.as_integer_power(x, y)? {
            return self.pown(root, n.into(), out);
        }
        // |log2 x| is at most one more than the magnitude of x's exponent e, and so at most twice e's top bit.
        let e = self.exponent_as_number(x.exponent, 0)?;
        let scale = if e.is_zero() { 0 } else { self.exponent_sum(e.exponent, 1)? };
        let integer_bits = self.integer_bits(y.exponent, scale)?;
        self.settle(out, &|s, w| {
            let logarithm = s.logarithm_times(x.abs(), LOG2_E, w + integer_bits)?;
            let z = s.times(y, logarithm, w + integer_bits)?;
            Ok(s.two_to(z, w)?.negated_if(negative))
        })
    }

    /// A root of x and an integer n for which x^y = root^n, if there are such with |n| < 2^16. A greater n gives
    /// too many bits for a boundary, or a power of two that is far out of range.
    fn as_integer_power(&mut self, x: Value, y: Value) -> Step<Option<(Value, i32)>> {
        if y.exponent >= FAR || self.multiple(y, DEEPEST_ROOT)?.is_none() {
            return Ok(None);
        }
        let mut root = x;
        for depth in 0..self.exponent_sum(FAR, -y.exponent)? {
            if let Some(n) = self.multiple(y, depth)? {
                return Ok(Some((root, n)));
            }
            let next = self.sqrt(root, Output::like(x))?;
            if depth > 0 {
                self.release([root]);
            }
            root = next;
            if !root.flags.is_empty() {
                break;
            }
        }
        Ok(None)
    }

    pub(in crate::sequencer) fn pown(&mut self, x: Value, n: i64, out: Output) -> Step<Value> {
        let negative = x.negative && n & 1 == 1;
        match n {
            0 => self.one(),
            2 => self.mul(x, x, out),
            _ if x.is_normal() => self.integer_power(x.abs(), n, negative, out),
            _ if x.is_nan() => Ok(x),
            ..0 if x.is_zero() => Ok(Value::pole(negative)),
            ..0 => Ok(Value::zero(negative)),
            _ => Ok(x.signed(negative)),
        }
    }

    /// ±x^n for a positive x. The power magnifies each rounding up to |n| times, so it has as many more bits as n.
    fn integer_power(&mut self, x: Value, n: i64, negative: bool, out: Output) -> Step<Value> {
        self.retry(out, &|s, w| {
            let format = Format { bits: 64 * words_for(w + n.unsigned_abs().ilog2()) as u32 };
            let (base, side) = if n < 0 { s.near_reciprocal(x, format)? } else { (x, Equal) };
            let mut end = |rounding, inward: Ordering| {
                let base = match side.is_eq() && base.length() <= format.words() {
                    true => base,
                    false => {
                        let frame = s.beside(base, side, format.bits)?;
                        s.extract(frame, format, rounding)?
                    }
                };
                let power = s.squarings(base, n.unsigned_abs(), format, rounding)?;
                let exact = power.flags.is_empty();
                let frame = s.beside(power, if exact { Equal } else { inward }, format.bits)?;
                s.round(Frame { negative: frame.negative != negative, ..frame }, out).map(|end| (end, exact))
            };
            Ok(match end(Rounding::Down, Greater)? {
                (power, true) => Rounded::Result(power),
                (lower, false) => Rounded::Ends([lower, end(Rounding::Up, Less)?.0]),
            })
        })
    }

    /// The number of a format that is next to 1 / x, and the side of it that 1 / x is on.
    fn near_reciprocal(&mut self, x: Value, format: Format) -> Step<(Value, Ordering)> {
        let one = self.one()?;
        let frame = self.near_quotient(one, x, format.bits + 2)?;
        let near = Value { flags: Flags::empty(), ..self.extract(frame, format, Rounding::Nearest)? };
        let remainder = self.multiply_add([-x, near, one], EXACT, 0)?;
        Ok((near, self.sign(remainder)?))
    }

    /// base^n, with each product rounded, and flagged inexact if the base or any of them was. It stops at a power
    /// that is far out of range, since the later ones are further still.
    fn squarings(&mut self, base: Value, n: u64, format: Format, rounding: Rounding) -> Step<Value> {
        let mut power = base;
        for bit in (0..n.ilog2()).rev() {
            if power.exponent.abs() >= 1 << FAR {
                break;
            }
            for factor in [Some(power), (n >> bit & 1 == 1).then_some(base)].into_iter().flatten() {
                let (frame, _) = self.product(power, factor, EXACT)?;
                let bits = format.bits.min((power.width() + factor.width()) as u32);
                if power.run != base.run {
                    self.release([power]);
                }
                power = self.extract(frame, Format { bits }, rounding)?.raising(power.flags);
            }
        }
        Ok(power)
    }
}
