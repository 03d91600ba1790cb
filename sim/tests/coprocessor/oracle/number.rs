//! IEEE 754's operations. The special cases come from the host's own `f64`.

use dashu_int::UBig;
use dashu_int::ops::{DivRem, SquareRootRem, UnsignedAbs};
use vpiac_isa::format::{Class, Flags, Number, Precision, Rounding};

use super::{Dyadic, is_finite, is_nan, is_zero, negate};

pub type Rounded = (Number, Flags);

/// How a result is rounded.
#[derive(Clone, Copy, Debug)]
pub struct Context(pub Precision, pub Rounding);

/// A double of the same class and sign.
fn likeness(x: &Number) -> f64 {
    let magnitude = [0.0, 1.0, f64::INFINITY, f64::NAN][x.class() as usize];
    if x.is_negative() { -magnitude } else { magnitude }
}

/// A zero, an infinity or a NaN that the host has computed from `operands`.
pub(super) fn special(result: f64, operands: &[&Number]) -> Rounded {
    let mut flags = Flags::empty();
    flags.set(Flags::INVALID, result.is_nan() && !operands.iter().any(|x| is_nan(x)));
    flags.set(Flags::DIVIDE_BY_ZERO, result.is_infinite() && operands.iter().all(|x| is_finite(x)));
    (result.into(), flags)
}

pub(super) fn normal(x: &Number) -> bool {
    x.class() == Class::Normal
}

impl Context {
    /// Rounds a sum. If it is zero, its terms have cancelled.
    pub fn sum(self, sum: &Dyadic) -> Rounded {
        if sum.m.is_zero() {
            (Number::zero(self.1 == Rounding::Down), Flags::empty())
        } else {
            sum.round(self.0, self.1)
        }
    }

    pub fn mov(self, a: &Number) -> Rounded {
        if normal(a) { self.sum(&Dyadic::of(a)) } else { (a.clone(), Flags::empty()) }
    }

    pub fn add(self, a: &Number, b: &Number) -> Rounded {
        if !is_finite(a) || !is_finite(b) || is_zero(a) && a == b {
            return special(likeness(a) + likeness(b), &[a, b]);
        }
        self.sum(&Dyadic::of(a).plus(&Dyadic::of(b)))
    }

    pub fn sub(self, a: &Number, b: &Number) -> Rounded {
        self.add(a, &negate(b))
    }

    pub fn mul(self, a: &Number, b: &Number) -> Rounded {
        if !normal(a) || !normal(b) {
            return special(likeness(a) * likeness(b), &[a, b]);
        }
        self.sum(&Dyadic::of(a).times(&Dyadic::of(b)))
    }

    pub fn div(self, a: &Number, b: &Number) -> Rounded {
        if !normal(a) || !normal(b) {
            return special(likeness(a) / likeness(b), &[a, b]);
        }
        let (x, y) = (Dyadic::of(a), Dyadic::of(b));
        let (floor, rest) = (x.m.unsigned_abs() << 4200).div_rem(y.m.unsigned_abs());
        self.sum(&Dyadic::between(
            a.is_negative() != b.is_negative(),
            floor,
            rest.is_zero(),
            x.e - y.e - 4200,
        ))
    }

    pub fn sqrt(self, a: &Number) -> Rounded {
        if !normal(a) || a.is_negative() {
            return special(likeness(a).sqrt(), &[a]);
        }
        let x = Dyadic::of(a);
        let shift = 4200 + x.e.rem_euclid(2);
        let (floor, rest): (UBig, UBig) = (x.m.unsigned_abs() << shift as usize).sqrt_rem();
        self.sum(&Dyadic::between(false, floor, rest.is_zero(), (x.e - shift) / 2))
    }

    /// The sum of products, with zeros, infinities and NaN as if the terms were added in order.
    pub fn dot(self, terms: &[(Number, Number)]) -> Rounded {
        let like = || terms.iter().map(|(a, b)| likeness(a) * likeness(b));
        if terms.iter().any(|(a, b)| !is_finite(a) || !is_finite(b)) {
            let operands: Vec<_> = terms.iter().flat_map(|(a, b)| [a, b]).collect();
            return special(like().sum(), &operands);
        }
        if let Some(zero) =
            [0.0f64, -0.0].into_iter().find(|zero| like().all(|term| term.to_bits() == zero.to_bits()))
        {
            return special(zero, &[]);
        }
        self.sum(
            &terms
                .iter()
                .fold(Dyadic::integer(0), |sum, (a, b)| sum.plus(&Dyadic::of(a).times(&Dyadic::of(b)))),
        )
    }
}
