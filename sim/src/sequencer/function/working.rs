//! Arithmetic on finite temporaries at a working accuracy w. Each result differs from the exact operation on
//! its operands by less than u = 2^-w of itself, and may share an operand's words.

use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// a + b. Neither is cut first, so cancellation adds no error.
    pub(in crate::sequencer) fn plus(&mut self, a: Value, b: Value, w: u32) -> Step<Value> {
        if a.is_zero() || b.is_zero() {
            return Ok(if a.is_zero() { b } else { a });
        }
        let frame = self.sum(a, b, w + 1)?;
        self.normalise(frame, w + 1)
    }

    /// x + 2^`exponent`.
    pub(super) fn plus_power(&mut self, x: Value, exponent: i32, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let power = s.power_of_two(exponent)?;
            s.plus(x, power, w)
        })
    }

    /// x + 1.
    pub(super) fn plus_one(&mut self, x: Value, w: u32) -> Step<Value> {
        self.plus_power(x, 0, w)
    }

    /// a × b. Cutting a, b, the columns and the result costs u/4 each.
    pub(super) fn times(&mut self, a: Value, b: Value, w: u32) -> Step<Value> {
        if a.is_zero() || b.is_zero() {
            return Ok(Value::ZERO);
        }
        self.scaled(a, b.truncated(w + 2), w + 2)
    }

    /// a × b + c, with no more error than [`times`](Self::times) and then [`plus`](Self::plus).
    pub(super) fn times_plus(&mut self, [a, b, c]: [Value; 3], w: u32) -> Step<Value> {
        if a.is_zero() || b.is_zero() {
            return Ok(c);
        } else if c.is_zero() {
            return self.times(a, b, w);
        }
        let frame = self.multiply_add([a.truncated(w + 2), b.truncated(w + 2), c], w + 2, w + 1)?;
        self.normalise(frame, w + 1)
    }

    /// x / y, for y not zero.
    pub(super) fn over(&mut self, x: Value, y: Value, w: u32) -> Step<Value> {
        if x.is_zero() {
            return Ok(Value::ZERO);
        }
        let frame = self.near_quotient(x, y, w)?;
        self.normalise(frame, w + 1)
    }

    /// √x, for x not negative.
    pub(super) fn radical(&mut self, x: Value, w: u32) -> Step<Value> {
        if x.is_zero() {
            return Ok(Value::ZERO);
        }
        let frame = self.near_root(x, w)?;
        self.normalise(frame, w + 1)
    }
}
