//! Real numbers, to as many bits as a table needs.

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::{IBig, Sign, UBig};

/// A binary floating-point number that carries its precision. Every operation is correctly rounded.
pub type Real = FBig<HalfEven, 2>;

/// An integer, as a number of `bits`.
pub fn real(n: impl Into<IBig>, bits: usize) -> Real {
    Real::from(n.into()).with_precision(bits).value()
}

/// The sign, the weight of the leading bit and the leading `bits` of a number; `None` for zero.
pub fn parts(x: &Real, bits: usize) -> Option<(bool, isize, UBig)> {
    let (sign, magnitude) = x.repr().significand().clone().into_parts();
    let length = x.repr().digits();
    let leading = (magnitude << bits) >> length;
    (length > 0).then(|| (sign == Sign::Negative, x.repr().exponent() + length as isize - 1, leading))
}
