//! a × b + c with one rounding: the full product by columns into the accumulator, then c as in an addition.

use super::interval::{Bounds, Outward, corners};
use super::number::special_product;
use super::steps::EXACT;
use super::{Output, Sequencer, Value};
use crate::probe::Probe;
use crate::run::Step;

impl<P: Probe> Sequencer<'_, P> {
    /// 0 × ∞ is invalid even if c is NaN, which IEEE 754 leaves open.
    pub(super) fn fma(&mut self, [a, b, c]: [Value; 3], out: Output) -> Step<Value> {
        match special_product(a, b) {
            Some(product) if product.is_nan() => self.commit(product, out),
            Some(product) => self.add(product, c, out),
            None if c.is_zero() => self.mul(a, b, out),
            None if !c.is_normal() => self.commit(c, out),
            None => {
                let frame = self.multiply_add([a, b, c], EXACT, out.precision.bits())?;
                self.round(frame, out)
            }
        }
    }

    pub(super) fn ifma(&mut self, [x, y, z]: [Bounds; 3], out: Outward) -> Step {
        if [x, y, z].into_iter().any(Bounds::is_empty) {
            return self.imov(Bounds::EMPTY, out);
        }
        let [lower, upper] = corners(&x, &y);
        for (factors, c, out) in [(lower, z.lo, out.lo), (upper, z.hi, out.hi)] {
            let [a, b] = self.choose(factors)?;
            self.fma([a, b, c], out)?;
        }
        Ok(())
    }
}
