//! The elementary functions. `dashu-float` cuts each value after more bits than the result has, and says whether
//! that was exact. The special cases come from the host's own `f64`.

use std::sync::LazyLock;

use dashu_float::round::Rounded as Approximation;
use dashu_float::round::mode::Zero;
use dashu_float::{Context as Cut, FBig, FpResult, Repr};
use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign};
use vpiac_isa::format::{Class, Number};

use super::number::{normal, special};
use super::{Context, Dyadic, Rounded, compare, is_finite, is_zero, with_sign};

/// The functions of one number, each beside its inverse.
pub const INVERSES: [[&str; 2]; 10] = [
    ["exp", "log"],
    ["exp2", "log2"],
    ["exp10", "log10"],
    ["expm1", "log1p"],
    ["sin", "asin"],
    ["cos", "acos"],
    ["tan", "atan"],
    ["sinh", "asinh"],
    ["cosh", "acosh"],
    ["tanh", "atanh"],
];

/// A term this many places below another can change its rounding only by its sign. Operands that are further out
/// are moved in, since they would take `dashu-float` minutes.
const NEGLIGIBLE: i64 = 4400;

fn repr(x: &Dyadic) -> Repr<2> {
    Repr::new(x.m.clone(), x.e as isize)
}

/// π/2 and 2/π, to more places than any exponent and any cancellation take.
static QUARTER_TURN: LazyLock<[Dyadic; 2]> = LazyLock::new(|| {
    let quarter = FBig::<Zero, 2>::pi(42_000) >> 1;
    [quarter.clone(), 1u8 / quarter].map(Dyadic::from)
});

/// ⌊x / (π/2)⌋.
pub(super) fn quadrant(x: &Dyadic) -> IBig {
    x.times(&QUARTER_TURN[1]).floor()
}

/// The sine, cosine or tangent of x. `dashu-float` gives zero next to a multiple of π/2, so it gets what is left
/// after the nearest.
fn circular(name: &str, x: &Dyadic, cut: Cut<Zero>) -> FpResult<FBig<Zero, 2>> {
    let n = (quadrant(&x.shifted(1)) + 1u8) >> 1;
    let r = x.plus(&QUARTER_TURN[0].times(&Dyadic { m: -&n, e: 0 }));
    let r = FBig::<Zero, 2>::from_parts(r.m, r.e as isize).with_precision(5000).value();
    let n: u8 = (n + u8::from(name == "cos")) & 3u8;
    let value = match (name, n % 2) {
        ("tan", 0) => return cut.tan(r.repr(), None),
        ("tan", _) => return cut.div(&Repr::neg_one(), r.tan().repr()),
        (_, 0) => cut.sin(r.repr(), None),
        _ => cut.cos(r.repr(), None),
    };
    negated_if(n >= 2, value)
}

fn negated_if(negate: bool, value: FpResult<FBig<Zero, 2>>) -> FpResult<FBig<Zero, 2>> {
    value.map(|value| value.map(|x| if negate { -x } else { x }))
}

impl From<FBig<Zero, 2>> for Dyadic {
    fn from(x: FBig<Zero, 2>) -> Self {
        let (m, e) = x.into_repr().into_parts();
        Self { m, e: e as i64 }
    }
}

impl Dyadic {
    pub(super) fn floor(&self) -> IBig {
        if self.e < 0 { &self.m >> self.e.unsigned_abs() as usize } else { &self.m << self.e as usize }
    }

    /// The weight of its leading bit.
    fn top(&self) -> i64 {
        self.e + self.m.clone().into_parts().1.bit_len() as i64 - 1
    }

    fn shifted(&self, places: i64) -> Self {
        Self { m: self.m.clone(), e: self.e + places }
    }

    /// The same bits, leading no higher than 2^`top`.
    fn at_most(&self, top: i64) -> Self {
        self.shifted((top - self.top()).min(0))
    }
}

/// A double that is on the same side of −1, 0 and 1 as x, and is an odd or an even integer if x is.
fn likeness(x: &Number) -> f64 {
    let magnitude = match x.class() {
        Class::Normal => {
            let value = Dyadic::of(x);
            let lowest = value.e + value.m.trailing_zeros().unwrap() as i64;
            match compare(&with_sign(x, false), &1.0.into()) {
                order if order.is_le() => [0.5, 1.0][usize::from(order.is_eq())],
                _ => [1.5, 3.0, 2.0][(lowest.signum() + 1) as usize],
            }
        }
        class => [0.0, 1.0, f64::INFINITY, f64::NAN][class as usize],
    };
    if x.is_negative() { -magnitude } else { magnitude }
}

fn on_host(name: &str, x: f64) -> f64 {
    match name {
        "exp" | "exp2" | "exp10" => x.exp(),
        "expm1" => x.exp_m1(),
        "log" | "log2" | "log10" => x.ln(),
        "log1p" => x.ln_1p(),
        "sin" => x.sin(),
        "cos" => x.cos(),
        "tan" => x.tan(),
        "asin" => x.asin(),
        "acos" => x.acos(),
        "atan" => x.atan(),
        "sinh" => x.sinh(),
        "cosh" => x.cosh(),
        "tanh" => x.tanh(),
        "asinh" => x.asinh(),
        "acosh" => x.acosh(),
        "atanh" => x.atanh(),
        _ => panic!("no oracle for {name}"),
    }
}

impl Context {
    fn cut(self) -> Cut<Zero> {
        Cut::new(self.0.bits() as usize + 2)
    }

    /// Rounds a value that has been [cut](Self::cut), times 2^`scale`. A half stands for whatever was cut off.
    fn finish(self, value: FpResult<FBig<Zero, 2>>, scale: i64) -> Rounded {
        let value = value.unwrap();
        let (exact, value) = (value.error_ref().is_none(), value.value());
        let cut = Dyadic::from(value).shifted(scale);
        let half =
            Dyadic { m: cut.m.signum() * u8::from(!exact), e: cut.top() - i64::from(self.0.bits()) - 2 };
        cut.plus(&half).round(self.0, self.1)
    }

    pub fn function(self, name: &str, x: &Number) -> Rounded {
        let like = on_host(name, likeness(x));
        if name == "atan" && x.class() == Class::Infinite {
            return self.atan2(x, &0.0.into());
        } else if like == 0.0 || !like.is_finite() || !normal(x) && like.abs() == 1.0 {
            return special(like, &[x]);
        }

        let (mut x, mut scale) = (Dyadic::of(x), 0);
        let lift = -NEGLIGIBLE - x.top();
        if !x.m.is_zero() && lift > 0 && !matches!(name, "log" | "log2" | "log10") {
            x = x.shifted(lift);
            scale = if on_host(name, 0.0) == 0.0 { -lift } else { 0 };
        }
        let x = repr(&match name {
            "sin" | "cos" | "tan" => return self.finish(circular(name, &x, self.cut()), scale),
            // e^−4096 is negligible beside 1, and 2^131072 is far out of range.
            "tanh" => x.at_most(12),
            "expm1" if like < 0.0 => x.at_most(12),
            "exp" | "exp2" | "exp10" | "expm1" | "sinh" | "cosh" => x.at_most(17),
            _ => x,
        });
        let (cut, base) = (self.cut(), |n: u8| Repr::new(n.into(), 0));
        let value = match name {
            "exp" => cut.exp(&x, None),
            "exp2" => cut.powf(&base(2), &x, None),
            "exp10" => cut.powf(&base(10), &x, None),
            "expm1" => cut.exp_m1(&x, None),
            "log" => cut.ln(&x, None),
            "log2" => cut.log2(&x, None),
            "log10" => cut.log10(&x, None),
            "log1p" => cut.ln_1p(&x, None),
            "asin" => cut.asin(&x, None),
            "acos" => cut.acos(&x, None),
            "atan" => cut.atan(&x, None),
            "sinh" => cut.sinh(&x, None),
            "cosh" => cut.cosh(&x, None),
            "tanh" => cut.tanh(&x, None),
            "asinh" => cut.asinh(&x, None),
            "acosh" => cut.acosh(&x, None),
            _ => cut.atanh(&x, None),
        };
        self.finish(value, scale)
    }

    pub fn atan2(self, y: &Number, x: &Number) -> Rounded {
        let like = likeness(y).atan2(likeness(x));
        if like == 0.0 || like.is_nan() {
            return special(like, &[y, x]);
        } else if !normal(y) || !normal(x) {
            // The angle is a whole number of eighths of a turn.
            let eighths = Repr::new(((like / std::f64::consts::FRAC_PI_4).round() as i8).into(), -1);
            return self.finish(self.cut().mul(&repr(&QUARTER_TURN[0]), &eighths), 0);
        }
        let (y, x) = (Dyadic::of(y), Dyadic::of(x));
        let lift = (x.top() - y.top() - NEGLIGIBLE).max(0);
        let value = self.cut().atan2(&repr(&y.shifted(lift)), &repr(&x), None);
        self.finish(value, if x.m.sign() == Sign::Positive { -lift } else { 0 })
    }

    pub fn pow(self, x: &Number, y: &Number) -> Rounded {
        let like = likeness(x).powf(likeness(y));
        if !normal(x) || !normal(y) || like.is_nan() || like.abs() == 1.0 {
            let (result, flags) = special(like, &[x, y]);
            return (result, if is_finite(y) || !is_zero(x) { flags } else { Default::default() });
        }
        let (a, y) = (repr(&Dyadic::of(&with_sign(x, false))), Dyadic::of(y));
        let size = Dyadic::from(Cut::<Zero>::new(8).ln(&a, None).unwrap().value()).times(&y).top();
        let (mut a, mut y) = (a, y.shifted(size.clamp(-NEGLIGIBLE, 17) - size));
        // `dashu-float` never ends on an exact power, unless the exponent is an integer.
        while let (false, Approximation::Exact(root)) =
            (repr(&y).is_int(), Cut::<Zero>::new(2048).sqrt(&a).unwrap())
        {
            (a, y) = (root.into_repr(), y.shifted(1));
        }
        // Nor can it take a huge power of a number next to 1.
        let value = if y.top() < 64 {
            self.cut().powf(&a, &repr(&y), None)
        } else {
            let logarithm = Dyadic::from(Cut::<Zero>::new(7000).ln(&a, None).unwrap().value());
            self.cut().exp(&repr(&logarithm.times(&y)), None)
        };
        self.finish(negated_if(like < 0.0, value), 0)
    }

    pub fn pown(self, x: &Number, n: i64) -> Rounded {
        let (sign, magnitude) = IBig::from(n).into_parts();
        self.pow(x, &super::build(sign == Sign::Negative, magnitude, 0))
    }
}
