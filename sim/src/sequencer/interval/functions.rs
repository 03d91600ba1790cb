//! Functions of one interval that are monotonic, or so in its magnitudes. As IEEE 1788 says, points outside the
//! domain are left out, and a bound at a pole is the limit there.

use vpiac_isa::format::Flags;

use super::Sign::{M, N, Z};
use super::{Bounds, Outward};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::function::{Evaluation, Function};
use crate::sequencer::{Sequencer, Value};
use crate::tables::Entry;

/// The points at which a function is defined. An end is −1, 0 or 1, if there is one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Domain {
    ends: [Option<i8>; 2],
    closed: bool,
}

impl Domain {
    pub const ALL: Self = Self { ends: [None, None], closed: true };
    pub const POSITIVE: Self = Self { ends: [Some(0), None], closed: false };
    pub const ABOVE_MINUS_ONE: Self = Self { ends: [Some(-1), None], closed: false };
    pub const FROM_ONE: Self = Self { ends: [Some(1), None], closed: true };
    pub const UNIT: Self = Self { ends: [Some(-1), Some(1)], closed: true };
    pub const OPEN_UNIT: Self = Self { closed: false, ..Self::UNIT };
}

impl<P: Probe> Sequencer<'_, P> {
    /// Makes the result of two values of functions. A pole raises no flag here.
    pub(super) fn enclose(&mut self, out: Outward, lower: Evaluation<Self>, upper: Evaluation<Self>) -> Step {
        for (f, out) in [(lower, out.lo), (upper, out.hi)] {
            self.evaluate(out, &|s, out| {
                f(s, out).map(|x| Value { flags: x.flags - Flags::DIVIDE_BY_ZERO, ..x })
            })?;
        }
        Ok(())
    }

    /// [f(`lower`), f(`upper`)], which is empty if they are NaN.
    pub(super) fn between(&mut self, f: Function<Self>, lower: Value, upper: Value, out: Outward) -> Step {
        self.enclose(out, &|s, out| f(s, lower, out), &|s, out| f(s, upper, out))
    }

    pub(in crate::sequencer) fn iconstant(&mut self, entry: Entry, out: Outward) -> Step {
        let constant: Evaluation<Self> = &|s, out| s.constant(entry, out);
        self.enclose(out, constant, constant)
    }

    pub(in crate::sequencer) fn iincreasing(
        &mut self,
        f: Function<Self>,
        domain: Domain,
        x: Bounds,
        out: Outward,
    ) -> Step {
        let x = self.restrict(x, domain)?;
        self.between(f, x.lo, x.hi, out)
    }

    pub(in crate::sequencer) fn iacos(&mut self, x: Bounds, out: Outward) -> Step {
        let x = self.restrict(x, Domain::UNIT)?;
        self.between(Self::acos, x.hi, x.lo, out)
    }

    pub(in crate::sequencer) fn icosh(&mut self, x: Bounds, out: Outward) -> Step {
        let x = self.magnitudes(x)?;
        self.between(Self::cosh, x.lo, x.hi, out)
    }

    /// x^n increases with x if n > 0, and decreases on each side of zero if n < 0; for an even n, with |x|.
    pub(in crate::sequencer) fn ipown(&mut self, x: Bounds, n: i64, out: Outward) -> Step {
        let x = if n & 1 == 0 { self.magnitudes(x)? } else { x };
        let (lower, upper) = match x.sign() {
            _ if x.is_empty() => return self.imov(Bounds::EMPTY, out),
            _ if n >= 0 => (x.lo, x.hi),
            Z => return self.imov(Bounds::EMPTY, out),
            M => return self.imov(Bounds::ENTIRE, out),
            sign => (x.hi.signed(sign == N), x.lo.signed(sign == N)),
        };
        self.enclose(out, &|s, out| s.pown(lower, n, out), &|s, out| s.pown(upper, n, out))
    }

    /// The closure of the points of x that are in a domain.
    fn restrict(&mut self, mut x: Bounds, Domain { ends: [lower, upper], closed }: Domain) -> Step<Bounds> {
        // The upper end is the lower end of −x.
        for end in [lower, upper.map(|end| -end)] {
            if let Some(end) = end.filter(|_| !x.is_empty()) {
                let end = if end == 0 { Value::ZERO } else { self.one()?.signed(end < 0) };
                match self.compare(x.hi, end)? {
                    order if order.is_gt() || order.is_eq() && closed => x.lo = self.max(x.lo, end)?,
                    _ => x = Bounds::EMPTY,
                }
            }
            x = -x;
        }
        Ok(x)
    }
}
