//! Complex division: x / y = x ȳ / |y|², for y = c + di.

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::Pair;

use super::{Complex, Rectangle, is_empty, parts};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::interval::{Bounds, Outward, corners};
use crate::sequencer::{Output, Sequencer, Value};

fn conjugate<T: std::ops::Neg<Output = T>>(y: Pair<T>) -> Pair<T> {
    Pair { re: y.re, im: -y.im }
}

fn is_zero(x: Bounds) -> bool {
    x.lo.is_zero() && x.hi.is_zero()
}

impl<P: Probe> Sequencer<'_, P> {
    /// | Case, in this order | Each part |
    /// | --- | --- |
    /// | a NaN among the four | NaN |
    /// | y is zero | that part of x, divided by c |
    /// | y is infinite | that part of x ȳ, divided by ∞; an infinite part of y counts as ±1, a finite one as ±0 |
    /// | otherwise | that part of x ȳ, divided by c² + d² |
    pub(in crate::sequencer) fn cdiv(&mut self, x: Complex, y: Complex, out: Pair<Output>) -> Step {
        if [x.re, x.im, y.re, y.im].into_iter().any(Value::is_nan) {
            self.commit(Value::NAN, out.re)?;
            self.commit(Value::NAN, out.im)?;
        } else if y.re.is_zero() && y.im.is_zero() {
            self.div(x.re, y.re, out.re)?;
            self.div(x.im, y.re, out.im)?;
        } else if y.re.is_infinite() || y.im.is_infinite() {
            let one = self.one()?;
            let direction = y.map(|it| if it.is_infinite() { one } else { Value::ZERO }.signed(it.negative));
            for (part, out) in parts(out) {
                let numerator = self.leading_part(part.of(x, conjugate(direction)), out)?;
                let is_finite = numerator.is_zero() || numerator.is_normal();
                self.commit(if is_finite { Value::zero(numerator.negative) } else { Value::INVALID }, out)?;
            }
        } else {
            let divisor = self.divisor([y.re, y.im], out.re)?;
            for (part, out) in parts(out) {
                self.ratio(part.of(x, conjugate(y)), divisor, out)?;
            }
        }
        Ok(())
    }

    /// | y | Method | The result |
    /// | --- | --- | --- |
    /// | on an axis | two real divisions | tightest |
    /// | one point | each bound is a part of a quotient of points, at a corner of x | tightest |
    /// | otherwise | x times the least rectangle that holds 1 / y | tightest, but for rounding, if x is on an axis |
    pub(in crate::sequencer) fn cidiv(&mut self, x: Rectangle, y: Rectangle, out: Pair<Outward>) -> Step {
        if is_empty(x) || is_empty(y) {
            self.commit_empty(out)
        } else if is_zero(y.im) {
            self.idiv(x.re, y.re, out.re)?;
            self.idiv(x.im, y.re, out.im)
        } else if is_zero(y.re) {
            self.idiv(x.im, y.im, out.re)?;
            self.idiv(-x.re, y.im, out.im)
        } else if self.compare(y.re.lo, y.re.hi)?.is_eq() && self.compare(y.im.lo, y.im.hi)?.is_eq() {
            self.divide_by_point(x, y, out)
        } else {
            let precision = out.re.lo.precision;
            let finer = Precision::words(precision.length().get() + 1).unwrap_or(precision);
            let reciprocal = Pair {
                re: self.reciprocal_range(y.re, y.im, finer)?,
                im: self.reciprocal_range(-y.im, y.re, finer)?,
            };
            self.cimul(x, reciprocal, out)
        }
    }

    fn divide_by_point(&mut self, x: Rectangle, y: Rectangle, out: Pair<Outward>) -> Step {
        let divisor = self.divisor([y.re.lo, y.im.lo], out.re.lo)?;
        for (part, out) in parts(out) {
            let terms = part.of(x, conjugate(y));
            let [first, second] = terms.each_ref().map(|[x, y]| corners(x, y));
            for (bound, out) in [out.lo, out.hi].into_iter().enumerate() {
                let terms = [self.choose(first[bound])?, self.choose(second[bound])?];
                self.ratio(terms, divisor, out)?;
            }
        }
        Ok(())
    }

    /// The range of c / (c² + d²) away from the origin, as temporaries. Neither interval is [0, 0].
    fn reciprocal_range(&mut self, c: Bounds, d: Bounds, precision: Precision) -> Step<Bounds> {
        let d = self.magnitudes(d)?;
        let out = Output { precision, rounding: Rounding::Up, header: None };
        Ok(Bounds { lo: -self.reciprocal_supremum(-c, d, out)?, hi: self.reciprocal_supremum(c, d, out)? })
    }

    /// The supremum of c / (c² + d²), for d ≥ 0. Its magnitude falls with d. It rises with |c| up to |c| = d and
    /// then falls, and is the same at two values of |c| whose product is d².
    ///
    /// | c | Reached at |
    /// | --- | --- |
    /// | has positive points | the least d, and the c nearest to it |
    /// | has none | the greatest d; and c's lower bound if the product of its bounds exceeds d², else its upper |
    fn reciprocal_supremum(&mut self, c: Bounds, d: Bounds, out: Output) -> Step<Value> {
        if c.hi.is_above_zero() {
            let at_least = self.max(d.lo, c.lo)?;
            let nearest = self.min(at_least, c.hi)?;
            if nearest.is_zero() {
                return Ok(Value::infinity(false));
            }
            self.reciprocal_part(nearest, d.lo, out)
        } else if c.hi.is_zero() || c.lo.is_infinite() || d.hi.is_infinite() {
            Ok(Value::ZERO)
        } else {
            let far = self.compare_products([c.lo, c.hi], [d.hi, d.hi])?.is_gt();
            self.reciprocal_part(if far { c.lo } else { c.hi }, d.hi, out)
        }
    }

    /// c / (c² + d²) as a temporary of any exponent, for a normal c and a finite d. It is rounded at a scale
    /// where it lies between 1/8 and 2, and scaled back.
    fn reciprocal_part(&mut self, c: Value, d: Value, out: Output) -> Step<Value> {
        let d_is_greater = d.is_normal() && self.exponent_sum(d.exponent, -c.exponent)? > 0;
        let greater = if d_is_greater { d.exponent } else { c.exponent };
        let square = self.exponent_sum(greater, greater)?;
        let scale = self.exponent_sum(square, -c.exponent)?;
        let (factor, divisor) = (self.power_of_two(scale)?, self.divisor([c, d], out)?);
        let scaled = self.ratio([[c, factor], [Value::ZERO; 2]], divisor, out)?;
        self.release([factor, divisor.norm]);
        // The product that follows may be exact, and hide this rounding.
        self.flags |= scaled.flags;
        Ok(Value { exponent: self.exponent_sum(scaled.exponent, -scale)?, ..scaled })
    }
}
