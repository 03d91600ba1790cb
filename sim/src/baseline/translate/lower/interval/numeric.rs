//! IEEE 1788's numeric functions of x = [a, b]. Their result is a number register, so it is never an operand.

use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{FReg, UnitOp};

use super::{Bounds, INFINITY, ZERO};
use crate::baseline::binary64::Binary64;
use crate::baseline::translate::lower::coder::Coder;
use crate::baseline::translate::lower::expression::Expression::{self, Constant, Copy, Product, Sum};
use crate::baseline::translate::lower::expression::Relation::{AtMost, Equal, Less};
use crate::baseline::translate::lower::expression::Signed;
use crate::baseline::translate::template::Mode;

impl Coder<'_> {
    pub(super) fn iinf(&mut self, d: FReg, x: Bounds) {
        self.bound(d, x.lo, -ZERO, INFINITY);
    }

    pub(super) fn isup(&mut self, d: FReg, x: Bounds) {
        self.bound(d, x.hi, ZERO, -INFINITY);
    }

    fn bound(&mut self, d: FReg, bound: Signed, if_zero: Expression, if_empty: Expression) {
        let (zero, empty) = (self.test_sign(bound, Equal), self.is_nan(bound));
        self.choose(
            !zero,
            |s| s.choose(!empty, |s| s.compute(d, Copy(bound)), |s| s.compute(d, if_empty)),
            |s| s.compute(d, if_zero),
        );
    }

    /// max(−a, b).
    pub(super) fn imag(&mut self, d: FReg, x: Bounds) {
        self.greater(d, x.lo.register, x.hi.register);
        self.clear_sign(d);
    }

    pub(super) fn imig(&mut self, d: FReg, x: Bounds) {
        let reaches_down = self.is_negative(x.lo);
        self.emit(UnitOp::Abs { d, a: x.lo.register });
        self.choose(
            !reaches_down,
            |_| {},
            |s| {
                let below = s.is_negative(x.hi);
                s.choose(below, |s| s.compute(d, Copy(-x.hi)), |s| s.compute(d, ZERO));
            },
        );
    }

    pub(super) fn iwid(&mut self, d: FReg, x: Bounds) {
        self.compute(d, Sum(x.hi, -x.lo));
        self.clear_sign(d);
    }

    /// (a + b) / 2 is rounded once: halving is exact unless the sum is tiny, and then the sum was exact.
    pub(super) fn imid(&mut self, d: FReg, x: Bounds) {
        self.require(Mode::Fixed(Rounding::Nearest));
        let limit = self.load_constant(Binary64::power_of_two(1023));
        let moderate = [self.test(-x.lo, Less, limit), self.test(x.hi, Less, limit)];
        let ends_at_zero = self.test_sign(x.hi, Equal);
        let moderate = self.both(moderate[0].register, moderate);
        let half = limit;
        self.compute(half.register, Constant(Binary64::power_of_two(-1)));
        let halve_sum = |s: &mut Self| {
            // With +0 for a zero b, the midpoint of [−0, −0] is +0.
            let from_zero = |s: &mut Self| {
                s.compute(d, ZERO);
                s.compute(d, Sum(d.into(), x.lo));
            };
            s.choose(!ends_at_zero, |s| s.compute(d, Sum(x.hi, x.lo)), from_zero);
            s.compute(d, Product(d.into(), half));
        };
        self.choose(moderate, halve_sum, |s| s.extreme_midpoint(d, x, half));
    }

    /// For an x that is empty, unbounded, or so large that a + b might overflow. Halving a bound is then
    /// exact, or else the other bound is too large for that to show.
    fn extreme_midpoint(&mut self, d: FReg, x: Bounds, half: Signed) {
        self.compute(d, INFINITY);
        let [no_lower, no_upper] = [-x.lo, x.hi].map(|bound| self.test(d.into(), AtMost, bound));
        let sum_of_halves = |s: &mut Self| {
            s.compute(d, Product(x.hi, half));
            s.compute(half.register, Product(-x.lo, half));
            s.compute(d, Sum(d.into(), -half));
        };
        let largest = Constant(Binary64::LARGEST);
        self.choose(
            !no_lower,
            |s| s.choose(!no_upper, sum_of_halves, |s| s.compute(d, largest)),
            |s| s.choose(!no_upper, |s| s.compute(d, -largest), |s| s.compute(d, ZERO)),
        );
    }

    /// max(m − a, b − m) for the midpoint m, which is finite unless x is empty.
    pub(super) fn irad(&mut self, d: FReg, x: Bounds) {
        self.scope(|s| s.imid(d, x));
        self.switch(Rounding::Up);
        let below = self.evaluate(Sum(d.into(), -x.lo));
        self.compute(d, Sum(x.hi, -Signed::from(d)));
        self.greater(d, d, below.register);
        self.clear_sign(d);
    }

    /// A length or a magnitude can come out as −0, and is +0.
    fn clear_sign(&mut self, d: FReg) {
        self.emit(UnitOp::Abs { d, a: d });
    }
}
