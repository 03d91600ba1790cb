//! Functions of two intervals. Their bounds are at corners of the box, which the signs pick.

use super::Sign::Z;
use super::arithmetic::corners_by_sign;
use super::{Bounds, Factors, Outward, Sign};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};

/// The corner (y, x) with the greatest angle, in a box that the negative x axis does not cut from below.
///
/// | | Corner |
/// | --- | --- |
/// | Some y > 0 and some x < 0, so no y < 0 | lowest y, lowest x |
/// | Some y > 0 and no x < 0 | highest y, lowest x |
/// | No y > 0, and some x > 0 | highest y, highest x |
/// | No y > 0 and no x > 0 | lowest y, highest x |
fn greatest_angle(y: Bounds, x: Bounds) -> (Value, Value) {
    match y.hi.is_above_zero() {
        true if x.lo.is_below_zero() => (y.lo.abs(), x.lo),
        true => (y.hi, x.lo),
        false if x.hi.is_above_zero() => (y.hi, x.hi),
        false => (y.lo, x.hi),
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// x^y = e^(y ln x), so its corners are those of a product, with x placed against 1.
    pub(in crate::sequencer) fn ipow(&mut self, x: Bounds, y: Bounds, out: Outward) -> Step {
        if x.is_empty() || y.is_empty() || x.hi.is_below_zero() {
            return self.imov(Bounds::EMPTY, out);
        } else if x.hi.is_zero() {
            return self.imov(if y.hi.is_above_zero() { Bounds::ZERO } else { Bounds::EMPTY }, out);
        }
        let x = Bounds { lo: if x.lo.is_above_zero() { x.lo } else { Value::ZERO }, hi: x.hi };
        let sign = Sign::of(self.against_one(x.lo)?.is_lt(), self.against_one(x.hi)?.is_gt());
        let [lower, upper] = corners_by_sign(&x, sign, &y);
        self.enclose(out, &|s, out| s.power_bound(lower, Self::min, out), &|s, out| {
            s.power_bound(upper, Self::max, out)
        })
    }

    fn power_bound(
        &mut self,
        corner: Factors,
        choose: fn(&mut Self, Value, Value) -> Step<Value>,
        out: Output,
    ) -> Step<Value> {
        match corner {
            Factors::These([&x, &y]) => self.pow(x, y, out),
            Factors::GreaterOf([&a, &b], [&c, &d]) => {
                let (first, second) = (self.scoped(|s| s.pow(a, b, out))?, self.pow(c, d, out)?);
                choose(self, first, second)
            }
        }
    }

    /// Angles are in (−π, π], so a point on the negative x axis has π, and those just below it come near −π.
    pub(in crate::sequencer) fn iatan2(&mut self, y: Bounds, x: Bounds, out: Outward) -> Step {
        let axis = |negative| (Value::ZERO, Value::infinity(negative));
        let (lower, upper) = if y.is_empty() || x.is_empty() || (y.sign(), x.sign()) == (Z, Z) {
            return self.imov(Bounds::EMPTY, out);
        } else if y.sign() == Z {
            (axis(!x.hi.is_above_zero()), axis(x.lo.is_below_zero()))
        } else if x.lo.is_below_zero() && y.lo.is_below_zero() && !y.hi.is_below_zero() {
            ((-Value::ZERO, x.lo), (Value::ZERO, x.lo))
        } else {
            let (mirrored, abscissa) = greatest_angle(-y, x);
            ((-mirrored, abscissa), greatest_angle(y, x))
        };
        self.enclose(out, &|s, out| s.atan2(lower.0, lower.1, out), &|s, out| s.atan2(upper.0, upper.1, out))
    }
}
