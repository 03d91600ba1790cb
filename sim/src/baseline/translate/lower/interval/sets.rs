//! The hull and the intersection. Each starts from one operand, and takes those bounds of the other that win.

use super::{Bounds, Pair};
use crate::baseline::translate::lower::coder::{Coder, Test};
use crate::baseline::translate::lower::expression::Expression::Copy;
use crate::baseline::translate::lower::expression::Relation::AtMost;

/// Both operations commute, so the operand that the result overwrites can be the one that it starts from.
fn overwritten_first(out: Pair, x: Bounds, y: Bounds) -> [Bounds; 2] {
    if out.bounds().hi == y.hi { [y, x] } else { [x, y] }
}

impl Coder<'_> {
    /// If x is empty, no comparison keeps its bounds.
    pub(super) fn ihull(&mut self, out: Pair, x: Bounds, y: Bounds) {
        let [x, y] = overwritten_first(out, x, y);
        let y_is_empty = self.is_nan(y.hi);
        let keep = [self.test(x.lo, AtMost, y.lo), self.test(y.hi, AtMost, x.hi)];
        self.imov(out, x);
        self.when(!y_is_empty, |s| s.replace_unless(keep, out, y));
    }

    pub(super) fn iintersect(&mut self, out: Pair, x: Bounds, y: Bounds) {
        let [x, y] = overwritten_first(out, x, y);
        let meet = self.meet(x, y);
        let common = |s: &mut Self| {
            let keep = [s.test(y.lo, AtMost, x.lo), s.test(x.hi, AtMost, y.hi)];
            s.imov(out, x);
            s.replace_unless(keep, out, y);
        };
        self.choose(meet, common, |s| s.empty(out));
    }

    /// Whether they share a point.
    pub(super) fn meet(&mut self, x: Bounds, y: Bounds) -> Test {
        let tests = [self.test(y.lo, AtMost, x.hi), self.test(x.lo, AtMost, y.hi)];
        self.both(tests[0].register, tests)
    }

    fn replace_unless(&mut self, keep: [Test; 2], Pair([lower, upper]): Pair, y: Bounds) {
        self.when(!keep[0], |s| s.compute(lower, Copy(-y.lo)));
        self.when(!keep[1], |s| s.compute(upper, Copy(y.hi)));
    }
}
