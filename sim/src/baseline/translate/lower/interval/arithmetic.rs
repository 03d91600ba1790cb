//! Arithmetic on x = [a, b] and y = [c, d]. No path computes 0 × ∞, ∞ − ∞ or ∞ / ∞, or divides by zero.

use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::UnitOp;

use super::signs::Position::{self, Above, Across, Below, FromZero, Null, ToZero};
use super::signs::Probed;
use super::signs::Sign::{M, N, P, Z};
use super::{Bounds, INFINITY, Pair, ZERO};
use crate::baseline::binary64::Binary64;
use crate::baseline::translate::lower::coder::Coder;
use crate::baseline::translate::lower::expression::Expression::{self, Copy, Product, Quotient, Sum};
use crate::baseline::translate::lower::expression::{Relation, Signed};

impl Coder<'_> {
    /// [a + c, b + d]. NaN bounds carry the empty set through.
    pub(in super::super) fn iadd(&mut self, out: Pair, x: Bounds, y: Bounds) {
        self.assign(out, Sum(x.lo, y.lo), Sum(x.hi, y.hi));
    }

    /// | x \ y | P | M | N | Z |
    /// | --- | --- | --- | --- | --- |
    /// | P | ac, bd | bc, bd | bc, ad | y |
    /// | M | ad, bd | min(ad, bc), max(ac, bd) | bc, ac | y |
    /// | N | ad, bc | ad, ac | bd, ac | y |
    /// | Z | x | x | x | the empty one, if any |
    pub(in super::super) fn imul(&mut self, out: Pair, x: Bounds, y: Bounds) {
        let (ac, ad, bc, bd) =
            (Product(x.lo, y.lo), Product(x.lo, y.hi), Product(x.hi, y.lo), Product(x.hi, y.hi));
        let (probed_x, probed_y) = (self.probe(x), self.probe(y));
        self.by_sign(probed_x, |s, x_sign| {
            if x_sign == Z {
                let y_is_empty = s.is_nan(y.hi);
                return s.choose(!y_is_empty, |s| s.imov(out, x), |s| s.empty(out));
            }
            s.by_sign(probed_y, |s, y_sign| match (x_sign, y_sign) {
                (Z, _) | (_, Z) => s.imov(out, y),
                (P, P) => s.assign(out, ac, bd),
                (P, M) => s.assign(out, bc, bd),
                (P, N) => s.assign(out, bc, ad),
                (M, P) => s.assign(out, ad, bd),
                (M, M) => s.mixed_product(out, [-ad, -bc], [ac, bd]),
                (M, N) => s.assign(out, bc, ac),
                (N, P) => s.assign(out, ad, bc),
                (N, M) => s.assign(out, ad, ac),
                (N, N) => s.assign(out, bd, ac),
            });
        });
    }

    /// Each register of the result takes the greater of two products.
    fn mixed_product(&mut self, Pair(out): Pair, lower: [Expression; 2], upper: [Expression; 2]) {
        let [first, second] = lower.map(|product| self.evaluate(product).register);
        self.compute_both(out, upper);
        self.greater(out[1], out[0], out[1]);
        self.greater(out[0], first, second);
    }

    /// Applies an increasing function, which keeps 0 and NaN, to the magnitudes of x's points.
    pub(super) fn with_magnitudes(&mut self, out: Pair, x: Bounds, function: impl Fn(Signed) -> Expression) {
        let probed = self.probe(x);
        self.by_sign(probed, |s, sign| match sign {
            Z => s.imov(out, x),
            P => s.assign(out, function(x.lo), function(x.hi)),
            N => s.assign(out, function(-x.hi), function(-x.lo)),
            M => {
                let greatest = out.0[1];
                s.greater(greatest, x.lo.register, x.hi.register);
                s.assign(out, ZERO, function(greatest.into()));
            }
        });
    }

    pub(super) fn isqrt(&mut self, out: Pair, x: Bounds) {
        let Pair([lower, upper]) = out;
        let upper_root = UnitOp::Sqrt { d: upper, a: x.hi.register };
        let in_domain = self.test_sign(-x.lo, Relation::AtMost);
        let both_roots = |s: &mut Self| {
            s.compute(lower, Copy(x.lo));
            s.switch(Rounding::Down);
            s.emit(UnitOp::Sqrt { d: lower, a: lower });
            s.switch(Rounding::Up);
            s.emit(upper_root);
            s.emit(UnitOp::Neg { d: lower, a: lower });
        };
        self.choose(in_domain, both_roots, |s| {
            let meets_domain = s.test_sign(-x.hi, Relation::AtMost);
            let from_zero = |s: &mut Self| {
                s.emit(upper_root);
                s.compute(lower, -ZERO);
            };
            s.choose(meets_domain, from_zero, |s| s.empty(out));
        });
    }

    pub(super) fn idiv(&mut self, out: Pair, x: Bounds, y: Bounds) {
        let (probed_x, probed_y) = (self.probe(x), self.probe(y));
        self.by_position(probed_y, |s, position| s.quotient(out, probed_x, (y, position)));
    }

    /// The hull of x / y over y's nonzero points.
    ///
    /// | y \ x | P | M | N | Z |
    /// | --- | --- | --- | --- | --- |
    /// | above zero | a/d, b/c | a/c, b/c | a/c, b/d | x |
    /// | below zero | b/d, a/c | b/d, a/d | b/c, a/d | x |
    /// | from zero | a/d, ∞ | entire | −∞, b/d | x |
    /// | to zero | −∞, a/c | entire | b/c, ∞ | x |
    /// | across zero | entire | entire | entire | x |
    /// | zero or empty | empty | empty | empty | empty |
    fn quotient(&mut self, out: Pair, probed: Probed, (y, position): (Bounds, Position)) {
        let x = probed.bounds;
        let (ac, ad, bc, bd) =
            (Quotient(x.lo, y.lo), Quotient(x.lo, y.hi), Quotient(x.hi, y.lo), Quotient(x.hi, y.hi));
        if position == Null {
            return self.empty(out);
        }
        self.by_sign(probed, |s, sign| match (position, sign) {
            (_, Z) => s.imov(out, x),
            (Above, P) => s.assign(out, ad, bc),
            (Above, M) => s.assign(out, ac, bc),
            (Above, N) => s.assign(out, ac, bd),
            (Below, P) => s.assign(out, bd, ac),
            (Below, M) => s.assign(out, bd, ad),
            (Below, N) => s.assign(out, bc, ad),
            (FromZero, P) => s.assign(out, ad, INFINITY),
            (FromZero, N) => s.assign(out, -INFINITY, bd),
            (ToZero, P) => s.assign(out, -INFINITY, ac),
            (ToZero, N) => s.assign(out, bc, INFINITY),
            (FromZero | ToZero, M) | (Across | Null, _) => s.entire(out),
        });
    }

    pub(super) fn irecip(&mut self, out: Pair, y: Bounds) {
        let probed = self.probe(y);
        // With −1 in the register, neither bound needs a negation.
        let one = -self.load_constant(-Binary64::power_of_two(0));
        self.by_position(probed, |s, position| match position {
            Above | Below => s.assign(out, Quotient(one, y.hi), Quotient(one, y.lo)),
            FromZero => s.assign(out, Quotient(one, y.hi), INFINITY),
            ToZero => s.assign(out, -INFINITY, Quotient(one, y.lo)),
            Across => s.entire(out),
            Null => s.empty(out),
        });
    }

    /// Every q for which q × y meets x. The pieces differ from `idiv` and the empty set in two cases:
    ///
    /// | | First | Second |
    /// | --- | --- | --- |
    /// | x and y both contain zero | entire | empty |
    /// | a > 0 and y is across zero; likewise −x and −y | [−∞, a/c] | [a/d, ∞] |
    pub(super) fn idivx(&mut self, [first, second]: [Pair; 2], x: Bounds, y: Bounds) {
        let (probed_x, probed_y) = (self.probe(x), self.probe(y));
        self.by_position(probed_y, |s, y_position| {
            if matches!(y_position, Above | Below) {
                s.quotient(first, probed_x, (y, y_position));
                return s.empty(second);
            }
            let x_is_positive = |s: &mut Self| s.pieces([first, second], x, (y, y_position));
            s.choose(probed_x.above, x_is_positive, |s| {
                let below = s.is_negative(x.hi);
                let x_is_negative = |s: &mut Self| s.pieces([first, second], -x, (-y, -y_position));
                s.choose(below, x_is_negative, |s| {
                    let empties = [s.is_nan(x.hi), s.is_nan(y.hi)];
                    let either = s.either(empties[0].register, empties);
                    s.choose(!either, |s| s.entire(first), |s| s.empty(first));
                    s.empty(second);
                });
            });
        });
    }

    /// For a > 0, and y that contains zero or is empty.
    fn pieces(&mut self, [first, second]: [Pair; 2], x: Bounds, (y, position): (Bounds, Position)) {
        let (ac, ad) = (Quotient(x.lo, y.lo), Quotient(x.lo, y.hi));
        match position {
            Across => {
                let inner = self.temporary_pair();
                self.assign(inner, ad, ac);
                self.assign(first, -INFINITY, Copy(inner.bounds().hi));
                return self.assign(second, Copy(inner.bounds().lo), INFINITY);
            }
            FromZero => self.assign(first, ad, INFINITY),
            ToZero => self.assign(first, -INFINITY, ac),
            _ => self.empty(first),
        }
        self.empty(second);
    }
}
