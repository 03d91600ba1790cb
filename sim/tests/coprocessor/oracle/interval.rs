//! IEEE 1788's operations, from their definitions: all four corners, and no table of signs.

use std::cmp::Ordering;

use vpiac_isa::format::Rounding::{Down, Nearest, Up};
use vpiac_isa::format::{Interval, Number, Precision};

use super::{Context, Dyadic, Rounded, compare, is_finite, is_nan, is_zero, negate, with_sign};

type Pair = (Number, Number);

const ZERO: Number = Number::zero(false);

pub(super) fn least(values: impl IntoIterator<Item = Number>) -> Number {
    values.into_iter().min_by(compare).unwrap()
}

pub(super) fn greatest(values: impl IntoIterator<Item = Number>) -> Number {
    values.into_iter().max_by(compare).unwrap()
}

pub fn point(x: &Number) -> Interval {
    Interval { lo: x.clone(), hi: x.clone() }
}

pub fn mirror(x: &Interval) -> Interval {
    Interval { lo: negate(&x.hi), hi: negate(&x.lo) }
}

fn corners(x: &Interval, y: &Interval) -> Vec<Pair> {
    [&x.lo, &x.hi].into_iter().flat_map(|a| [&y.lo, &y.hi].map(|b| (a.clone(), b.clone()))).collect()
}

pub(super) fn holds_zero(x: &Interval) -> bool {
    compare(&x.lo, &ZERO).is_le() && compare(&x.hi, &ZERO).is_ge()
}

fn absolute(x: &Interval) -> Interval {
    let ends = || [&x.lo, &x.hi].map(|end| with_sign(end, false));
    Interval { lo: if holds_zero(x) { ZERO } else { least(ends()) }, hi: greatest(ends()) }
}

/// Orders the exact products of two pairs, where 0 × ∞ is 0.
fn compare_products(p: &Pair, q: &Pair) -> Ordering {
    let key = |(a, b): &Pair| match () {
        () if is_zero(a) || is_zero(b) => (0, Dyadic::integer(0)),
        () if is_finite(a) && is_finite(b) => (0, Dyadic::of(a).times(&Dyadic::of(b))),
        () => (if a.is_negative() == b.is_negative() { 1 } else { -1 }, Dyadic::integer(0)),
    };
    let (p, q) = (key(p), key(q));
    p.0.cmp(&q.0).then(p.1.compare(&q.1))
}

/// The precision of a result.
#[derive(Clone, Copy, Debug)]
pub struct Outward(pub Precision);

impl Outward {
    /// The hull of a function's values at some points, leaving out those that are NaN.
    pub(super) fn hull<T>(self, points: &[T], f: impl Fn(Context, &T) -> Rounded) -> Interval {
        let values = |mode| -> Vec<_> {
            points.iter().map(|p| f(Context(self.0, mode), p).0).filter(|x| !is_nan(x)).collect()
        };
        Interval { lo: least(values(Down)), hi: greatest(values(Up)) }
    }

    pub(super) fn enclose(self, ends: &[Number]) -> Interval {
        self.hull(ends, Context::mov)
    }

    pub fn dot(self, terms: &[(Interval, Interval)]) -> Interval {
        if terms.iter().any(|(x, y)| x.is_empty() || y.is_empty()) {
            return Interval::EMPTY;
        }
        let bound = |mode, pick: fn(Vec<Pair>) -> Option<Pair>| {
            let pairs = terms.iter().map(|(x, y)| pick(corners(x, y)).unwrap());
            Context(self.0, mode)
                .dot(&pairs.filter(|(a, b)| !is_zero(a) && !is_zero(b)).collect::<Vec<_>>())
                .0
        };
        Interval {
            lo: bound(Down, |all| all.into_iter().min_by(compare_products)),
            hi: bound(Up, |all| all.into_iter().max_by(compare_products)),
        }
    }

    /// The quotients over y's negative points, and over its positive points.
    fn quotients(self, x: &Interval, y: &Interval) -> Vec<Interval> {
        let negative = Interval { lo: y.lo.clone(), hi: with_sign(&least([y.hi.clone(), ZERO]), true) };
        let positive = Interval { lo: with_sign(&greatest([y.lo.clone(), ZERO]), false), hi: y.hi.clone() };
        let parts = [(compare(&y.lo, &ZERO).is_lt(), negative), (compare(&y.hi, &ZERO).is_gt(), positive)];
        let parts = parts.into_iter().filter(|(exists, _)| *exists);
        parts.map(|(_, part)| self.hull(&corners(x, &part), |c, (a, b)| c.div(a, b))).collect()
    }

    /// The instruction `i` + `name`, for the ones that give one interval. A unary one ignores `y`.
    pub fn operation(self, name: &str, x: &Interval, y: &Interval) -> Interval {
        let (one, ends) = (point(&1.0.into()), |x: &Interval| [x.lo.clone(), x.hi.clone()]);
        match name {
            "hull" if x.is_empty() != y.is_empty() => self.enclose(&[ends(x), ends(y)].concat()),
            _ if x.is_empty() || y.is_empty() => Interval::EMPTY,
            "mov" => self.enclose(&ends(x)),
            "neg" => self.enclose(&ends(&mirror(x))),
            "abs" => self.enclose(&ends(&absolute(x))),
            "add" => self.dot(&[(x.clone(), one.clone()), (y.clone(), one)]),
            "sub" => self.operation("add", x, &mirror(y)),
            "mul" => self.dot(&[(x.clone(), y.clone())]),
            "sqr" => self.hull(&ends(&absolute(x)), |c, a| c.mul(a, a)),
            "sqrt" if compare(&x.hi, &ZERO).is_lt() => Interval::EMPTY,
            "sqrt" => self.hull(&[greatest([x.lo.clone(), ZERO]), x.hi.clone()], Context::sqrt),
            "div" if is_zero(&y.lo) && is_zero(&y.hi) => Interval::EMPTY,
            "div" => self.enclose(&self.quotients(x, y).iter().flat_map(ends).collect::<Vec<_>>()),
            "recip" => self.operation("div", &one, x),
            "hull" => self.enclose(&[ends(x), ends(y)].concat()),
            "intersect" => {
                let (lo, hi) = (greatest([x.lo.clone(), y.lo.clone()]), least([x.hi.clone(), y.hi.clone()]));
                if compare(&lo, &hi).is_gt() { Interval::EMPTY } else { self.enclose(&[lo, hi]) }
            }
            _ => panic!("no oracle for i{name}"),
        }
    }

    pub fn divx(self, x: &Interval, y: &Interval) -> [Interval; 2] {
        let mut pieces = match () {
            () if x.is_empty() || y.is_empty() => vec![],
            () if holds_zero(x) && holds_zero(y) => vec![Interval::ENTIRE],
            () => self.quotients(x, y),
        };
        pieces.sort_by(|p, q| compare(&p.lo, &q.lo));
        [0, 1].map(|k| pieces.get(k).cloned().unwrap_or(Interval::EMPTY))
    }

    /// The instruction `i` + `name`, for the ones that give a number.
    pub fn numeric(self, name: &str, x: &Interval) -> Number {
        let [down, up, nearest] = [Down, Up, Nearest].map(|mode| Context(self.0, mode));
        let bounded = is_finite(&x.lo) && is_finite(&x.hi);
        match name {
            "inf" | "sup" if x.is_empty() => Number::infinity(name == "sup"),
            _ if x.is_empty() => Number::NAN,
            "inf" => down.mov(&x.lo).0,
            "sup" => up.mov(&x.hi).0,
            "mag" => up.mov(&absolute(x).hi).0,
            "mig" => down.mov(&absolute(x).lo).0,
            "wid" => up.sub(&x.hi, &x.lo).0,
            "mid" if *x == Interval::ENTIRE => ZERO,
            "mid" => {
                let half = Number::from(0.5);
                let mid = nearest.dot(&[(x.lo.clone(), half.clone()), (x.hi.clone(), half)]).0;
                let largest = down.sum(&Dyadic { m: 1.into(), e: 40_000 }).0;
                if is_finite(&mid) { mid } else { with_sign(&largest, mid.is_negative()) }
            }
            "rad" if !bounded => Number::infinity(false),
            "rad" => {
                let mid = self.numeric("mid", x);
                greatest([up.sub(&mid, &x.lo).0, up.sub(&x.hi, &mid).0])
            }
            _ => panic!("no oracle for i{name}"),
        }
    }
}

/// The predicate `i` + `name`, as in the standard's tables.
pub fn predicate(name: &str, x: &Interval, y: &Interval) -> bool {
    let le = |a, b| compare(a, b).is_le();
    let lt = |a, b| compare(a, b).is_lt() || !is_finite(a) && a == b;
    match (name, x.is_empty(), y.is_empty()) {
        ("empty", empty, _) => empty,
        ("entire", ..) => *x == Interval::ENTIRE,
        ("equal", false, false) => compare(&x.lo, &y.lo).is_eq() && compare(&x.hi, &y.hi).is_eq(),
        ("subset", false, false) => le(&y.lo, &x.lo) && le(&x.hi, &y.hi),
        ("interior", false, false) => lt(&y.lo, &x.lo) && lt(&x.hi, &y.hi),
        ("less", false, false) => le(&x.lo, &y.lo) && le(&x.hi, &y.hi),
        ("strictless", false, false) => lt(&x.lo, &y.lo) && lt(&x.hi, &y.hi),
        ("precedes", false, false) => le(&x.hi, &y.lo),
        ("strictprecedes", false, false) => !le(&y.lo, &x.hi),
        ("disjoint", false, false) => !le(&y.lo, &x.hi) || !le(&x.lo, &y.hi),
        ("equal" | "less" | "strictless", x_empty, y_empty) => x_empty && y_empty,
        ("subset" | "interior", x_empty, _) => x_empty,
        ("precedes" | "strictprecedes" | "disjoint", ..) => true,
        _ => panic!("no oracle for i{name}"),
    }
}
