//! IEEE 1788's comparisons of x = [a, b] and y = [c, d], with no branches. A comparison with an empty
//! interval's bound is false, and each formula is arranged to get the empty cases right from that.

use vpiac_isa::instruction::{HostOp, Int, UnitOp, VReg, XReg};

use super::Bounds;
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::Value;
use crate::baseline::translate::lower::coder::{Coder, Test};
use crate::baseline::translate::lower::expression::Relation::{self, AtMost, Equal, Less};
use crate::baseline::translate::lower::expression::Signed;

impl Coder<'_> {
    pub(super) fn iempty(&mut self, out: XReg, x: VReg) {
        let bound = self.source(Value::Upper(x));
        self.emit(UnitOp::Ne { d: out, a: bound, b: bound });
    }

    pub(super) fn ientire(&mut self, out: XReg, x: Bounds) {
        let unbounded = self.are_infinite([-x.lo, x.hi]);
        self.both(out, unbounded);
    }

    /// a = c and b = d, or both are empty.
    pub(super) fn iequal(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let tests = self.bound_by_bound(x, Equal, y);
        self.both_or_empty(out, tests, &[x, y]);
    }

    /// a ≤ c and b ≤ d, or both are empty.
    pub(super) fn iless(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let tests = self.bound_by_bound(x, AtMost, y);
        self.both_or_empty(out, tests, &[x, y]);
    }

    /// As `iless` with <, where an infinity counts as below itself.
    pub(super) fn istrictless(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let tests = self.bound_by_bound(x, Less, y);
        let tests = self.or_infinite(tests, [-x.lo, y.hi]);
        self.both_or_empty(out, tests, &[x, y]);
    }

    /// c ≤ a and b ≤ d, or x is empty.
    pub(super) fn isubset(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let tests = [self.test(y.lo, AtMost, x.lo), self.test(x.hi, AtMost, y.hi)];
        self.both_or_empty(out, tests, &[x]);
    }

    /// As `isubset` with <, where an infinity counts as below itself.
    pub(super) fn iinterior(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let tests = [self.test(y.lo, Less, x.lo), self.test(x.hi, Less, y.hi)];
        let tests = self.or_infinite(tests, [-y.lo, y.hi]);
        self.both_or_empty(out, tests, &[x]);
    }

    pub(super) fn idisjoint(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let meet = self.meet(x, y);
        self.deny(out, meet);
    }

    /// Not c < b.
    pub(super) fn iprecedes(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let overtakes = self.test(y.lo, Less, x.hi);
        self.deny(out, overtakes);
    }

    /// Not c ≤ b.
    pub(super) fn istrictprecedes(&mut self, out: XReg, x: Bounds, y: Bounds) {
        let reaches = self.test(y.lo, AtMost, x.hi);
        self.deny(out, reaches);
    }

    fn bound_by_bound(&mut self, x: Bounds, relation: Relation, y: Bounds) -> [Test; 2] {
        [self.test(x.lo, relation, y.lo), self.test(x.hi, relation, y.hi)]
    }

    /// Whether each is +∞.
    fn are_infinite(&mut self, bounds: [Signed; 2]) -> [Test; 2] {
        let infinity = self.load_constant(Binary64::INFINITY);
        bounds.map(|bound| self.test(bound, Equal, infinity))
    }

    fn or_infinite(&mut self, tests: [Test; 2], bounds: [Signed; 2]) -> [Test; 2] {
        let infinite = self.are_infinite(bounds);
        [0, 1].map(|k| self.either(tests[k].register, [tests[k], infinite[k]]))
    }

    /// out = whether both tests hold, or all of `operands` are empty.
    fn both_or_empty(&mut self, out: XReg, tests: [Test; 2], operands: &[Bounds]) {
        let empties: Vec<_> = operands.iter().map(|x| self.is_nan(x.hi)).collect();
        let hold = self.both(tests[0].register, tests);
        let empty = empties.into_iter().reduce(|all, next| self.both(all.register, [all, next]));
        self.either(out, [hold, empty.unwrap_or(hold)]);
    }

    fn deny(&mut self, out: XReg, test: Test) {
        self.emit(HostOp::Eq { d: out, a: test.register, b: Int::Constant(0) });
    }
}
