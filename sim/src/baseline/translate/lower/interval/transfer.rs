//! Making intervals, and moving them to and from memory and the console.

use vpiac_isa::format::Precision;
use vpiac_isa::instruction::{FReg, HostOp, Int, Slot, UnitOp, VReg, XReg};
use vpiac_isa::literal::IntervalLiteral;

use super::Pair;
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::{Duty, Value};
use crate::baseline::translate::lower::coder::{Coder, IN_MAILBOX, double_in};
use crate::baseline::translate::lower::expression::Expression::{Copy, Sum};
use crate::baseline::translate::lower::expression::Relation::Less;
use crate::baseline::translate::lower::expression::Signed;

impl Coder<'_> {
    /// The bounds are rounded here, as a compiler would, so the instruction needs no mode.
    pub(super) fn ili(&mut self, Pair([lower, upper]): Pair, literal: &IntervalLiteral) {
        let (x, flags) = literal.enclose(Precision::Double);
        let [lo, hi] = [&x.lo, &x.hi].map(Binary64::from_rounded);
        let [negated_lo, hi] = [-lo, hi].map(|bound| self.constant(bound));
        self.emit_with(UnitOp::Literal { d: lower, value: negated_lo }, Some(Duty::Raise(flags)));
        self.emit(UnitOp::Literal { d: upper, value: hi });
    }

    /// Loads both bounds as memory has them.
    pub(in super::super) fn load_bounds(&mut self, [lo, hi]: [FReg; 2], from: Slot, duty: Option<Duty>) {
        self.emit_with(UnitOp::Load { d: lo, from: double_in(from, 0) }, duty);
        self.emit(UnitOp::Load { d: hi, from: double_in(from, 1) });
    }

    pub(in super::super) fn load(&mut self, Pair([lower, upper]): Pair, from: Slot, duty: Option<Duty>) {
        self.load_bounds([lower, upper], from, duty);
        self.emit(UnitOp::Neg { d: lower, a: lower });
    }

    fn store(&mut self, a: VReg, to: Slot, duty: Option<Duty>) {
        let x = self.bounds(a);
        let lo = self.evaluate(Copy(x.lo));
        self.emit_with(UnitOp::Store { a: lo.register, to: double_in(to, 0) }, duty);
        self.emit(UnitOp::Store { a: x.hi.register, to: double_in(to, 1) });
    }

    pub(super) fn ild(&mut self, out: Pair, from: Slot) {
        self.load(out, from, Some(Duty::Interval(from)));
    }

    pub(super) fn ist(&mut self, a: VReg, first: Slot) {
        self.store(a, first, Some(Duty::Slots { first, count: 2 }));
    }

    pub(super) fn iread(&mut self, d: VReg) {
        self.emit(UnitOp::IRead { d });
        self.nullary(d, |s, out| s.load(out, IN_MAILBOX, None));
    }

    pub(super) fn iprint(&mut self, a: VReg) {
        self.store(a, IN_MAILBOX, None);
        self.emit(UnitOp::IPrint { a });
    }

    /// The host negates the integer for the lower bound. That fails only for −2^63, which is a double.
    pub(super) fn ifromint(&mut self, Pair([lower, upper]): Pair, a: Int) {
        let d = self.integer_temporary();
        self.emit(HostOp::Sub { d, a: XReg::ZERO, b: a });
        self.emit(UnitOp::FromInt { d: lower, a: Int::Register(d) });
        self.emit(UnitOp::FromInt { d: upper, a });
        self.emit(HostOp::Ne { d, a: d, b: Int::Constant(i64::MIN) });
        self.choose(d.into(), |_| {}, |s| s.emit(UnitOp::Neg { d: lower, a: upper }));
    }

    pub(super) fn ipoint(&mut self, out: Pair, a: FReg) {
        let (a, infinity) = (self.source(Value::Number(a)), self.load_constant(Binary64::INFINITY));
        let magnitude = out.0[1];
        self.emit(UnitOp::Abs { d: magnitude, a });
        let finite = self.test(magnitude.into(), Less, infinity);
        self.assign(out, Copy(a.into()), Copy(a.into()));
        // ∞ − ∞ is the NaN of an empty bound, and raises the invalid flag.
        let invalid = Sum(infinity, -infinity);
        self.choose(finite, |_| {}, |s| s.assign(out, invalid, invalid));
    }

    pub(super) fn ibetween(&mut self, out: Pair, first: FReg, second: FReg) {
        let [a, b] = [first, second].map(|bound| Signed::from(self.source(Value::Number(bound))));
        let (rising, falling) = (self.test(a, Less, b), self.test(b, Less, a));
        self.choose(
            rising,
            |s| s.assign(out, Copy(a), Copy(b)),
            |s| {
                s.choose(
                    falling,
                    |s| s.assign(out, Copy(b), Copy(a)),
                    |s| {
                        // They are equal, or one is NaN and must be the one that `ipoint` sees.
                        let unordered = s.is_nan(b);
                        s.choose(!unordered, |s| s.ipoint(out, first), |s| s.ipoint(out, second));
                    },
                );
            },
        );
    }
}
