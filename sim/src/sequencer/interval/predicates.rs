//! IEEE 1788's comparisons of intervals. The empty cases come from the headers; the rest compare bounds, and
//! stop at the first that decides.

use super::Bounds;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    fn at_most(&mut self, a: Value, b: Value) -> Step<bool> {
        Ok(self.compare(a, b)?.is_le())
    }

    /// a < b, where an infinity counts as below itself: no interval holds it.
    fn below(&mut self, a: Value, b: Value) -> Step<bool> {
        let order = self.compare(a, b)?;
        Ok(order.is_lt() || order.is_eq() && a.is_infinite())
    }

    pub(in crate::sequencer) fn iequal(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        if x.is_empty() || y.is_empty() {
            return Ok(x.is_empty() && y.is_empty());
        }
        Ok(self.compare(x.lo, y.lo)?.is_eq() && self.compare(x.hi, y.hi)?.is_eq())
    }

    pub(in crate::sequencer) fn isubset(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        Ok(x.is_empty() || !y.is_empty() && self.at_most(y.lo, x.lo)? && self.at_most(x.hi, y.hi)?)
    }

    pub(in crate::sequencer) fn iinterior(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        Ok(x.is_empty() || !y.is_empty() && self.below(y.lo, x.lo)? && self.below(x.hi, y.hi)?)
    }

    pub(in crate::sequencer) fn idisjoint(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        Ok(self.istrictprecedes(x, y)? || self.istrictprecedes(y, x)?)
    }

    pub(in crate::sequencer) fn iless(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        if x.is_empty() || y.is_empty() {
            return Ok(x.is_empty() && y.is_empty());
        }
        Ok(self.at_most(x.lo, y.lo)? && self.at_most(x.hi, y.hi)?)
    }

    pub(in crate::sequencer) fn istrictless(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        if x.is_empty() || y.is_empty() {
            return Ok(x.is_empty() && y.is_empty());
        }
        Ok(self.below(x.lo, y.lo)? && self.below(x.hi, y.hi)?)
    }

    pub(in crate::sequencer) fn iprecedes(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        Ok(x.is_empty() || y.is_empty() || self.at_most(x.hi, y.lo)?)
    }

    pub(in crate::sequencer) fn istrictprecedes(&mut self, x: Bounds, y: Bounds) -> Step<bool> {
        Ok(x.is_empty() || y.is_empty() || self.below(x.hi, y.lo)?)
    }
}
