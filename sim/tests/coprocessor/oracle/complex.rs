//! Complex arithmetic, from its formulas. A value is its real part and its imaginary part.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use vpiac_isa::format::{Interval, Number};

use super::{Context, Dyadic, Outward, Rounded, mirror, negate};

pub type Complex = [Number; 2];
pub type Rectangle = [Interval; 2];

/// The real terms of each part of a sum of complex products.
fn real_terms<T: Clone>(terms: &[([T; 2], [T; 2])], minus: fn(&T) -> T) -> [Vec<(T, T)>; 2] {
    let (mut re, mut im) = (Vec::new(), Vec::new());
    for ([a, b], [c, d]) in terms.iter().cloned() {
        re.extend([(a.clone(), c.clone()), (minus(&b), d.clone())]);
        im.extend([(a, d), (b, c)]);
    }
    [re, im]
}

impl Context {
    pub fn cdot(self, terms: &[(Complex, Complex)]) -> [Rounded; 2] {
        real_terms(terms, negate).map(|terms| self.dot(&terms))
    }

    /// The quotient of finite numbers, by one that is not zero.
    pub fn cdiv(self, x: &Complex, [c, d]: &Complex) -> [Rounded; 2] {
        let product = |a, b| Dyadic::of(a).times(&Dyadic::of(b));
        let norm = product(c, c).plus(&product(d, d));
        real_terms(&[(x.clone(), [c.clone(), negate(d)])], negate).map(|terms| {
            let sum = terms
                .iter()
                .map(|(a, b)| Dyadic::of(a).times(&Dyadic::of(b)))
                .reduce(|s, t| s.plus(&t))
                .unwrap();
            if sum.m.is_zero() {
                return self.dot(&terms);
            }
            let (negative, divisor) = (sum.m < 0.into(), (&norm.m).unsigned_abs());
            let magnitude = sum.m.unsigned_abs();
            let shift = (2100 + divisor.bit_len()).saturating_sub(magnitude.bit_len());
            let (floor, rest) = (magnitude << shift).div_rem(divisor);
            self.sum(&Dyadic::between(negative, floor, rest.is_zero(), sum.e - norm.e - shift as i64))
        })
    }
}

impl Outward {
    pub fn cdot(self, terms: &[(Rectangle, Rectangle)]) -> Rectangle {
        real_terms(terms, mirror).map(|terms| self.dot(&terms))
    }
}
