//! The ranges of functions over intervals: the hull of their values at every point where one could be extreme.

use vpiac_isa::format::{Interval, Number, Rounding};

use super::function::quadrant;
use super::interval::{greatest, holds_zero, least};
use super::{Context, Dyadic, Outward, Rounded, compare, is_finite, is_nan, is_zero, with_sign};

/// The ends of x, those of −1 and 1 that it holds, and zero as approached from each side that x has.
fn landmarks(x: &Interval) -> Vec<Number> {
    let holds = |point: &Number| compare(&x.lo, point).is_le() && compare(point, &x.hi).is_le();
    let mut points = vec![x.lo.clone(), x.hi.clone(), 1.0.into(), (-1.0).into()];
    points.retain(|point| holds(point) && !is_zero(point));
    if holds_zero(x) {
        let sides = [(true, !is_zero(&x.lo)), (false, !is_zero(&x.hi) || is_zero(&x.lo))];
        points.extend(sides.into_iter().filter(|side| side.1).map(|side| Number::zero(side.0)));
    }
    points
}

fn grid(first: &[Number], second: &[Number]) -> Vec<(Number, Number)> {
    first.iter().flat_map(|a| second.iter().map(|b| (a.clone(), b.clone()))).collect()
}

impl Outward {
    /// Empty if no point has a value but at a pole.
    fn range<T>(self, points: &[T], f: impl Fn(Context, &T) -> Rounded) -> Interval {
        let inward = |point| f(Context(self.0, Rounding::Zero), point).0;
        let values = Vec::from_iter(points.iter().map(inward).filter(|value| !is_nan(value)));
        match values.iter().all(|value| !is_finite(value) && *value == values[0]) {
            true => Interval::EMPTY,
            false => self.hull(points, f),
        }
    }

    pub fn function(self, name: &str, x: &Interval) -> Interval {
        if x.is_empty() {
            return Interval::EMPTY;
        }
        let at_points = || self.range(&landmarks(x), |context, point| context.function(name, point));
        let Some(crest) = ["cos", "sin", "tan"].iter().position(|&periodic| periodic == name) else {
            return at_points();
        };
        // Whether x holds a multiple of π/2 that is k modulo 4.
        let holds = |k: usize| {
            !is_finite(&x.lo)
                || !is_finite(&x.hi)
                || (quadrant(&Dyadic::of(&x.lo)) - k) >> 2 != (quadrant(&Dyadic::of(&x.hi)) - k) >> 2
        };
        match (name, holds(crest), holds(crest + 2)) {
            ("tan", ..) if holds(1) || holds(3) => Interval::ENTIRE,
            ("tan", ..) => at_points(),
            (_, true, true) => Interval { lo: (-1.0).into(), hi: 1.0.into() },
            (_, true, false) => Interval { hi: 1.0.into(), ..at_points() },
            (_, false, true) => Interval { lo: (-1.0).into(), ..at_points() },
            (_, false, false) => at_points(),
        }
    }

    pub fn pown(self, x: &Interval, n: i64) -> Interval {
        if x.is_empty() {
            Interval::EMPTY
        } else {
            self.range(&landmarks(x), |context, x| context.pown(x, n))
        }
    }

    pub fn pow(self, x: &Interval, y: &Interval) -> Interval {
        if x.is_empty() || y.is_empty() {
            return Interval::EMPTY;
        }
        let bases = landmarks(x).into_iter().filter(|a| is_zero(a) || !a.is_negative());
        let mut points =
            grid(&Vec::from_iter(bases.map(|a| with_sign(&a, false))), &[y.lo.clone(), y.hi.clone()]);
        // 0^y for y ≤ 0 counts only as a limit.
        points.retain(|(_, b)| !is_zero(&x.hi) || compare(b, &0.0.into()).is_gt());
        self.range(&points, |context, (a, b)| context.pow(a, b))
    }

    pub fn atan2(self, y: &Interval, x: &Interval) -> Interval {
        if x.is_empty() || y.is_empty() {
            return Interval::EMPTY;
        }
        let mut heights = landmarks(y);
        heights.extend(holds_zero(y).then_some(Number::zero(false)));
        let mut points = grid(&heights, &landmarks(x));
        points.retain(|(b, a)| !is_zero(a) || !is_zero(b));
        self.range(&points, |context, (b, a)| context.atan2(b, a))
    }

    /// The instruction `i` + `name`, for those that take a step function at the bounds. A unary one ignores `y`.
    pub fn steps(self, name: &str, x: &Interval, y: &Interval) -> Interval {
        let at = |a: &Number, b: &Number| match name {
            "min" => least([a.clone(), b.clone()]),
            "max" => greatest([a.clone(), b.clone()]),
            "sign" => f64::from(compare(a, &0.0.into()) as i8).into(),
            _ if !is_finite(a) => a.clone(),
            _ => {
                let value = Dyadic::of(a);
                let floor = value.floor();
                let fraction = value.plus(&Dyadic { m: -&floor, e: 0 });
                let half = fraction.compare(&Dyadic { m: 1.into(), e: -1 });
                let up = match name {
                    _ if fraction.m.is_zero() => false,
                    "floor" | "ceil" => name == "ceil",
                    "trunc" => a.is_negative(),
                    "round" if half.is_eq() => !a.is_negative(),
                    _ => half.is_gt() || half.is_eq() && &floor % 2 != 0,
                };
                let (sign, magnitude) = (floor + u8::from(up)).into_parts();
                super::build(sign == dashu_int::Sign::Negative, magnitude, 0)
            }
        };
        if x.is_empty() || y.is_empty() {
            Interval::EMPTY
        } else {
            self.enclose(&[at(&x.lo, &y.lo), at(&x.hi, &y.hi)])
        }
    }
}
