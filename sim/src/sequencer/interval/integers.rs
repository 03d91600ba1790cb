//! IEEE 1788's integer functions. None decreases, so each is taken at the bounds.

use super::{Bounds, Outward};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};

/// Which integer a number goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Toward {
    Ceiling,
    Floor,
    Zero,
    NearestAway,
    NearestEven,
}

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn isign(&mut self, x: Bounds, out: Outward) -> Step {
        let sign = |s: &mut Self, x: Value, _| {
            Ok(if x.is_zero() || x.is_nan() { x } else { s.one()?.signed(x.negative) })
        };
        self.between(sign, x.lo, x.hi, out)
    }

    pub(in crate::sequencer) fn iinteger(&mut self, toward: Toward, x: Bounds, out: Outward) -> Step {
        self.enclose(out, &|s, out| s.integer_near(toward, x.lo, out), &|s, out| {
            s.integer_near(toward, x.hi, out)
        })
    }

    /// The nearest integer is x less its fraction, exactly. The one wanted is that, or the next on the fraction's
    /// side. Only an integer with more bits than the precision is inexact.
    fn integer_near(&mut self, toward: Toward, x: Value, out: Output) -> Step<Value> {
        let (n, fraction) = if x.is_normal() { self.split(x, 0)? } else { (0, Value::ZERO) };
        if fraction.is_zero() {
            return self.mov(x, out);
        }
        let next = match toward {
            Toward::Ceiling => !fraction.negative,
            Toward::Floor => fraction.negative,
            Toward::Zero => fraction.negative != x.negative,
            Toward::NearestAway => false,
            Toward::NearestEven => fraction.exponent == -1 && n & 1 == 1,
        };
        let nearest = self.plus(x, -fraction, x.width() as u32 - 2)?;
        let step = if next { self.one()?.signed(fraction.negative) } else { Value::ZERO };
        self.add(nearest, step, out)
    }
}
