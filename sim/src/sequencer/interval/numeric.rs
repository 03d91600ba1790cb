//! IEEE 1788's numeric functions of an interval. Each has its own direction of rounding.

use vpiac_isa::format::{Flags, Rounding};

use super::Bounds;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn iinf(&mut self, x: Bounds, out: Output) -> Step<Value> {
        let lo = if x.is_empty() { Value::infinity(false) } else { x.lo };
        self.mov(if lo.is_zero() { Value::zero(true) } else { lo }, out.rounded(Rounding::Down))
    }

    pub(in crate::sequencer) fn isup(&mut self, x: Bounds, out: Output) -> Step<Value> {
        let hi = if x.is_empty() { Value::infinity(true) } else { x.hi };
        self.mov(if hi.is_zero() { Value::ZERO } else { hi }, out.rounded(Rounding::Up))
    }

    pub(in crate::sequencer) fn imag(&mut self, x: Bounds, out: Output) -> Step<Value> {
        let magnitudes = self.magnitudes(x)?;
        self.mov(magnitudes.hi, out.rounded(Rounding::Up))
    }

    pub(in crate::sequencer) fn imig(&mut self, x: Bounds, out: Output) -> Step<Value> {
        let nearest = match (x.lo.is_below_zero(), x.hi.is_below_zero()) {
            (true, true) => x.hi,
            (true, false) => Value::ZERO,
            (false, _) => x.lo,
        };
        self.mov(nearest.abs(), out.rounded(Rounding::Down))
    }

    pub(in crate::sequencer) fn iwid(&mut self, x: Bounds, out: Output) -> Step<Value> {
        if x.lo.is_zero() && x.hi.is_zero() {
            return self.commit(Value::ZERO, out);
        }
        self.add(x.hi, -x.lo, out.rounded(Rounding::Up))
    }

    /// The halving comes before the one rounding, so that the sum cannot overflow.
    pub(in crate::sequencer) fn imid(&mut self, x: Bounds, out: Output) -> Step<Value> {
        let nearest = out.temporary().rounded(Rounding::Nearest);
        let mut mid = match (x.lo, x.hi) {
            _ if x.is_empty() => Value::NAN,
            (lo, hi) if lo.class == hi.class && !lo.is_normal() => Value::ZERO,
            (infinite, _) | (_, infinite) if infinite.is_infinite() => infinite,
            (lo, hi) => {
                let mut frame = match (lo.is_zero(), hi.is_zero()) {
                    (true, _) => self.place(hi)?,
                    (_, true) => self.place(lo)?,
                    _ => self.sum(lo, hi, out.precision.bits())?,
                };
                // The point moves up by one position, so the integer weighs half as much.
                frame.point += 1;
                self.round(frame, nearest)?
            }
        };
        if mid.is_infinite() {
            mid = self.largest(out)?.signed(mid.negative).raising(mid.flags - Flags::OVERFLOW);
        }
        self.commit(mid, out)
    }

    pub(in crate::sequencer) fn irad(&mut self, x: Bounds, out: Output) -> Step {
        if x.lo.is_infinite() || x.hi.is_infinite() {
            return self.commit(Value::infinity(false), out).map(drop);
        } else if !x.lo.is_normal() && !x.hi.is_normal() {
            return self.commit(x.hi.abs(), out).map(drop);
        }
        let up = out.temporary().rounded(Rounding::Up);
        let mid = self.imid(x, up)?;
        let mid = Value { flags: Flags::empty(), ..mid };
        let (below, above) = (self.add(mid, -x.lo, up)?, self.add(x.hi, -mid, up)?);
        self.release([mid]);
        // At a low precision the midpoint may lie outside x, which makes one distance negative.
        match (below.negative, above.negative) {
            (true, _) => self.commit(above, out).map(drop),
            (_, true) => self.commit(below, out).map(drop),
            _ => self.commit_greater(below, above, out),
        }
    }
}
