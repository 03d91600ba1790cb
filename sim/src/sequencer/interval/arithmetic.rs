//! The interval operations of the paper's Section 4.1, for x = [a, b] and y = [c, d].

use super::Sign::{M, N, P, Z};
use super::{Bounds, Outward, Sign};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};

/// The factors of one bound of a product.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Factors<'a> {
    These([&'a Value; 2]),
    /// Whichever pair has the product of greater magnitude. The two products have the same sign.
    GreaterOf([&'a Value; 2], [&'a Value; 2]),
}

/// The factors of the lower and of the upper bound of x × y, which are not empty. No pair is 0 × ∞.
///
/// | x \ y | P | M | N |
/// | --- | --- | --- | --- |
/// | P | ac, bd | bc, bd | bc, ad |
/// | M | ad, bd | min(ad, bc), max(ac, bd) | bc, ac |
/// | N | ad, bc | ad, ac | bd, ac |
#[inline(always)]
pub(crate) fn corners<'a>(x: &'a Bounds, y: &'a Bounds) -> [Factors<'a>; 2] {
    corners_by_sign(x, x.sign(), y)
}

/// The same for f(x) × y, where f is increasing and f(x) has this sign.
#[inline(always)]
pub(super) fn corners_by_sign<'a>(x: &'a Bounds, sign: Sign, y: &'a Bounds) -> [Factors<'a>; 2] {
    let (ac, ad, bc, bd) = ([&x.lo, &y.lo], [&x.lo, &y.hi], [&x.hi, &y.lo], [&x.hi, &y.hi]);
    let (lower, upper) = match (sign, y.sign()) {
        (Z, _) | (_, Z) => ([&Value::ZERO; 2], [&Value::ZERO; 2]),
        (P, P) => (ac, bd),
        (P, M) => (bc, bd),
        (P, N) => (bc, ad),
        (M, P) => (ad, bd),
        (M, M) => return [Factors::GreaterOf(ad, bc), Factors::GreaterOf(ac, bd)],
        (M, N) => (bc, ac),
        (N, P) => (ad, bc),
        (N, M) => (ad, ac),
        (N, N) => (bd, ac),
    };
    [Factors::These(lower), Factors::These(upper)]
}

impl<O: Probe> Sequencer<'_, O> {
    /// [a + c, b + d]. NaN bounds carry the empty set through, and ∞ − ∞ cannot arise.
    pub(in crate::sequencer) fn iadd(&mut self, x: Bounds, y: Bounds, out: Outward) -> Step {
        self.add_by_length(&x.lo, &y.lo, &out.lo)?;
        self.add_by_length(&x.hi, &y.hi, &out.hi).map(drop)
    }

    pub(in crate::sequencer) fn imul(&mut self, x: Bounds, y: Bounds, out: Outward) -> Step {
        if x.is_empty() || y.is_empty() {
            return self.imov(Bounds::EMPTY, out);
        }
        let [lower, upper] = corners(&x, &y);
        self.product_bound(lower, out.lo)?;
        self.product_bound(upper, out.hi)
    }

    #[inline(always)]
    fn product_bound(&mut self, factors: Factors, out: Output) -> Step {
        match factors {
            Factors::These([a, b]) => self.mul_by_length(a, b, &out).map(drop),
            Factors::GreaterOf(first, second) => self.greater_product(first, second, out),
        }
    }

    /// Rounding is monotonic, so the greater of the rounded products is the greater one rounded.
    fn greater_product(&mut self, [a, b]: [&Value; 2], [c, d]: [&Value; 2], out: Output) -> Step {
        let (first, second) = (self.mul(*a, *b, out.temporary())?, self.mul(*c, *d, out.temporary())?);
        self.commit_greater(first, second, out)
    }

    /// Of two temporaries that were rounded away from zero, makes the one of greater magnitude the result.
    pub(super) fn commit_greater(&mut self, first: Value, second: Value, out: Output) -> Step {
        // If they tie and one is exact, then that one was the greater before rounding.
        let order =
            self.compare(first.abs(), second.abs())?.then(second.flags.bits().cmp(&first.flags.bits()));
        let (greater, other) = if order.is_ge() { (first, second) } else { (second, first) };
        self.release([other]);
        self.commit(greater, out).map(drop)
    }

    pub(in crate::sequencer) fn isqr(&mut self, x: Bounds, out: Outward) -> Step {
        let Bounds { lo, hi } = self.magnitudes(x)?;
        self.mul(lo, lo, out.lo)?;
        self.mul(hi, hi, out.hi).map(drop)
    }

    pub(in crate::sequencer) fn isqrt(&mut self, x: Bounds, out: Outward) -> Step {
        if x.hi.is_below_zero() {
            return self.imov(Bounds::EMPTY, out);
        }
        self.sqrt(if x.lo.is_below_zero() { Value::ZERO } else { x.lo }, out.lo)?;
        self.sqrt(x.hi, out.hi).map(drop)
    }

    /// The hull of x / y over y's nonzero points. For y in N, it is −x / −y.
    ///
    /// | x | Z | P | M | N |
    /// | --- | --- | --- | --- | --- |
    /// | y in P | 0 | a/d, b/c | a/c, b/c | a/c, b/d |
    /// | y in M | 0 | entire | entire | entire |
    /// | y in Z | empty | empty | empty | empty |
    pub(in crate::sequencer) fn idiv(&mut self, x: Bounds, y: Bounds, out: Outward) -> Step {
        let (c, d) = (y.lo, y.hi);
        let (lower, upper) = match (x.sign(), y.sign()) {
            _ if x.is_empty() || y.is_empty() => return self.imov(Bounds::EMPTY, out),
            (_, Z) => return self.imov(Bounds::EMPTY, out),
            (Z, _) => return self.imov(Bounds::ZERO, out),
            (_, M) => return self.imov(Bounds::ENTIRE, out),
            (_, N) => return self.idiv(-x, -y, out),
            (P, P) => (d, c),
            (M, P) => (c, c),
            (N, P) => (c, d),
        };
        self.quotient_bound(x.lo, lower, out.lo)?;
        self.quotient_bound(x.hi, upper, out.hi)
    }

    /// x / y, where a zero y stands for the limit from above, and raises no flag.
    fn quotient_bound(&mut self, x: Value, y: Value, out: Output) -> Step {
        if y.is_zero() { self.commit(Value::infinity(x.negative), out) } else { self.div(x, y, out) }
            .map(drop)
    }

    pub(in crate::sequencer) fn irecip(&mut self, y: Bounds, out: Outward) -> Step {
        let one = self.one()?;
        self.idiv(Bounds::point(one), y, out)
    }

    /// Every q for which q × y meets x, in two pieces. They differ from `idiv` and the empty set in two cases:
    ///
    /// | | First | Second |
    /// | --- | --- | --- |
    /// | x and y both contain zero | entire | empty |
    /// | a > 0 and y in M; likewise −x and −y | [−∞, a/c] | [a/d, ∞] |
    pub(in crate::sequencer) fn idivx(
        &mut self,
        x: Bounds,
        y: Bounds,
        first: Outward,
        second: Outward,
    ) -> Step {
        let empty = x.is_empty() || y.is_empty();
        if !empty && x.contains_zero() && y.contains_zero() {
            self.imov(Bounds::ENTIRE, first)?;
        } else if !empty && y.sign() == M {
            let (x, y) = if x.sign() == N { (-x, -y) } else { (x, y) };
            self.commit(Bounds::ENTIRE.lo, first.lo)?;
            self.div(x.lo, y.lo, first.hi)?;
            self.div(x.lo, y.hi, second.lo)?;
            return self.commit(Bounds::ENTIRE.hi, second.hi).map(drop);
        } else {
            self.idiv(x, y, first)?;
        }
        self.imov(Bounds::EMPTY, second)
    }
}
