//! The routines for intervals. The headers' signs choose the bounds, and the routines for numbers do the rest:
//! the lower bound first, rounded down, then the upper, rounded up.

mod arithmetic;
mod functions;
mod integers;
mod numeric;
mod periodic;
mod planar;
mod predicates;

pub(super) use arithmetic::{Factors, corners};
pub(super) use functions::Domain;
pub(super) use integers::Toward;
use vpiac_isa::format::{Flags, Precision, Rounding};
use vpiac_isa::instruction::VReg;

use super::{Output, Sequencer, Value};
use crate::probe::Probe;
use crate::run::Step;
use crate::units::register_file::HeaderAddress;

/// The descriptors of an interval's bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub lo: Value,
    pub hi: Value,
}

/// Where an interval that is not empty lies, named as in the tables of sign cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sign {
    /// [0, 0].
    Z,
    /// Otherwise, no point is negative.
    P,
    /// Otherwise, no point is positive.
    N,
    /// Mixed: zero is inside.
    M,
}

impl Sign {
    fn of(has_negatives: bool, has_positives: bool) -> Self {
        match (has_negatives, has_positives) {
            (false, false) => Self::Z,
            (false, true) => Self::P,
            (true, false) => Self::N,
            (true, true) => Self::M,
        }
    }
}

impl Bounds {
    pub const EMPTY: Self = Self::point(Value::NAN);
    pub const ZERO: Self = Self::point(Value::ZERO);
    pub const ENTIRE: Self = Self { lo: Value::infinity(true), hi: Value::infinity(false) };
    /// The result of a conversion that has none.
    const INVALID: Self = Self::point(Value::NAN.raising(Flags::INVALID));

    pub const fn point(x: Value) -> Self {
        Self { lo: x, hi: x }
    }

    pub fn is_empty(self) -> bool {
        self.lo.is_nan()
    }

    fn sign(self) -> Sign {
        Sign::of(self.lo.is_below_zero(), self.hi.is_above_zero())
    }

    fn contains_zero(self) -> bool {
        !self.lo.is_above_zero() && !self.hi.is_below_zero()
    }
}

impl std::ops::Neg for Bounds {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

/// Where an interval result goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outward {
    pub lo: Output,
    pub hi: Output,
}

impl Outward {
    #[inline]
    pub fn new(register: VReg, precision: Precision) -> Self {
        let [lo, hi] = HeaderAddress::of_bounds(register);
        Self {
            lo: Output { precision, rounding: Rounding::Down, header: Some(lo) },
            hi: Output { precision, rounding: Rounding::Up, header: Some(hi) },
        }
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Reads an interval's two headers: one cycle.
    #[inline(never)]
    pub(super) fn bounds(&mut self, register: VReg) -> Step<Bounds> {
        let [lo, hi] = self.operands(HeaderAddress::of_bounds(register))?;
        Ok(Bounds { lo, hi })
    }

    pub(super) fn imov(&mut self, x: Bounds, out: Outward) -> Step {
        self.mov(x.lo, out.lo)?;
        self.mov(x.hi, out.hi).map(drop)
    }

    /// The magnitudes of x's points. It takes a comparison only if zero is inside x.
    pub(super) fn magnitudes(&mut self, x: Bounds) -> Step<Bounds> {
        Ok(match x.sign() {
            Sign::M => Bounds { lo: Value::ZERO, hi: self.max(-x.lo, x.hi)? },
            Sign::N => Bounds { lo: x.hi.abs(), hi: -x.lo },
            Sign::P | Sign::Z => Bounds { lo: x.lo.abs(), hi: x.hi.abs() },
        })
    }

    pub(super) fn iabs(&mut self, x: Bounds, out: Outward) -> Step {
        let magnitudes = self.magnitudes(x)?;
        self.imov(magnitudes, out)
    }

    pub(super) fn ihull(&mut self, x: Bounds, y: Bounds, out: Outward) -> Step {
        let hull = match (x.is_empty(), y.is_empty()) {
            (true, _) => y,
            (_, true) => x,
            _ => Bounds { lo: self.min(x.lo, y.lo)?, hi: self.max(x.hi, y.hi)? },
        };
        self.imov(hull, out)
    }

    /// `imin` or `imax`, as `choose` is [`min`](Self::min) or [`max`](Self::max).
    pub(super) fn ichoose(
        &mut self,
        choose: fn(&mut Self, Value, Value) -> Step<Value>,
        x: Bounds,
        y: Bounds,
        out: Outward,
    ) -> Step {
        if x.is_empty() || y.is_empty() {
            return self.imov(Bounds::EMPTY, out);
        }
        let chosen = Bounds { lo: choose(self, x.lo, y.lo)?, hi: choose(self, x.hi, y.hi)? };
        self.imov(chosen, out)
    }

    pub(super) fn iintersect(&mut self, x: Bounds, y: Bounds, out: Outward) -> Step {
        if x.is_empty() || y.is_empty() {
            return self.imov(Bounds::EMPTY, out);
        }
        let common = Bounds { lo: self.max(x.lo, y.lo)?, hi: self.min(x.hi, y.hi)? };
        let meet = self.compare(common.lo, common.hi)?.is_le();
        self.imov(if meet { common } else { Bounds::EMPTY }, out)
    }

    pub(super) fn ipoint(&mut self, x: Value, out: Outward) -> Step {
        self.imov(if x.is_nan() || x.is_infinite() { Bounds::INVALID } else { Bounds::point(x) }, out)
    }

    pub(super) fn ibetween(&mut self, a: Value, b: Value, out: Outward) -> Step {
        if a.is_nan() || b.is_nan() {
            return self.imov(Bounds::INVALID, out);
        }
        match self.compare(a, b)? {
            std::cmp::Ordering::Less => self.imov(Bounds { lo: a, hi: b }, out),
            std::cmp::Ordering::Equal => self.ipoint(a, out),
            std::cmp::Ordering::Greater => self.imov(Bounds { lo: b, hi: a }, out),
        }
    }
}
