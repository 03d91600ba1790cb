//! The rows for intervals under [`Method::DoubleIntervals`](crate::baseline::Method::DoubleIntervals): IEEE
//! 1788's tightest intervals of doubles, in software.
//!
//! Registers hold [a, b] as −a and b. Since RD(x) = −RU(−x), the mode can stay `up` for both bounds, and
//! their instructions issue back to back. Only a square root needs `down`. Memory holds a and b, as it does
//! for the coprocessor.

mod arithmetic;
mod numeric;
mod predicates;
mod sets;
mod signs;
mod transfer;

use std::ops::Neg;

use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{FReg, UnitOp, VReg};

use super::coder::Coder;
use super::expression::{Expression, Signed};
use super::routine::Linkage::{Called, Inline};
use super::rows::{interval_functions, number_rows, rows};
use super::scalar::SQUARE;
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::Value;
use crate::baseline::translate::template::Mode;

/// An interval operand. If it is empty, both are NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub lo: Signed,
    pub hi: Signed,
}

impl Neg for Bounds {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

/// The registers of a result: minus its lower bound, and its upper bound. They may be an operand's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair(pub [FReg; 2]);

impl Pair {
    pub fn bounds(self) -> Bounds {
        Bounds { lo: -Signed::from(self.0[0]), hi: self.0[1].into() }
    }
}

const ZERO: Expression = Expression::Constant(Binary64::ZERO);
const NAN: Expression = Expression::Constant(Binary64::NAN);
const INFINITY: Expression = Expression::Constant(Binary64::INFINITY);

impl Coder<'_> {
    pub(super) fn interval_row(&mut self, op: UnitOp) {
        use UnitOp::*;
        if matches!(
            op,
            rows!(IAdd ISub IWid IDot IFromInt IMul ISqr ISqrt IDiv IDivX IRecip IFma CIAdd CISub CIMul CIDiv CIDot)
        ) {
            self.require(Mode::Fixed(Rounding::Up));
        }
        let name = op.row().mnemonic;
        match op {
            IMov { d, a } => self.unary(d, a, Self::imov),
            INeg { d, a } => self.unary(d, a, |s, d, a| s.imov(d, -a)),
            IAbs { d, a } => self.unary(d, a, |s, d, a| s.with_magnitudes(d, a, Expression::Copy)),
            IAdd { d, a, b } => self.binary(d, a, b, Self::iadd),
            ISub { d, a, b } => self.binary(d, a, b, |s, d, a, b| s.iadd(d, a, -b)),
            IMul { d, a, b } => self.binary(d, a, b, Self::imul),
            IDiv { d, a, b } => self.binary(d, a, b, Self::idiv),
            ISqrt { d, a } => self.unary(d, a, Self::isqrt),
            IDot { d, n, a, b } => self.nullary(d, |s, d| s.interval_dot(d, n, [a, b])),
            ISqr { d, a } => {
                self.unary(d, a, |s, d, a| s.with_magnitudes(d, a, |x| Expression::Product(x, x)))
            }
            IRecip { d, a } => self.unary(d, a, Self::irecip),
            IHull { d, a, b } => self.binary(d, a, b, Self::ihull),
            IIntersect { d, a, b } => self.binary(d, a, b, Self::iintersect),
            IDivX { d, e, a, b } => {
                self.nullary(e, |s, e| s.binary(d, a, b, |s, d, a, b| s.idivx([d, e], a, b)))
            }

            IInf { d, a } => self.numeric(d, a, Self::iinf),
            ISup { d, a } => self.numeric(d, a, Self::isup),
            IMid { d, a } => self.numeric(d, a, Self::imid),
            IRad { d, a } => self.numeric(d, a, Self::irad),
            IWid { d, a } => self.numeric(d, a, Self::iwid),
            IMag { d, a } => self.numeric(d, a, Self::imag),
            IMig { d, a } => self.numeric(d, a, Self::imig),

            IEmpty { d, a } => self.iempty(d, a),
            IEntire { d, a } => self.predicate(a, a, |s, a, _| s.ientire(d, a)),
            IEqual { d, a, b } => self.predicate(a, b, |s, a, b| s.iequal(d, a, b)),
            ISubset { d, a, b } => self.predicate(a, b, |s, a, b| s.isubset(d, a, b)),
            IInterior { d, a, b } => self.predicate(a, b, |s, a, b| s.iinterior(d, a, b)),
            IDisjoint { d, a, b } => self.predicate(a, b, |s, a, b| s.idisjoint(d, a, b)),
            ILess { d, a, b } => self.predicate(a, b, |s, a, b| s.iless(d, a, b)),
            IStrictLess { d, a, b } => self.predicate(a, b, |s, a, b| s.istrictless(d, a, b)),
            IPrecedes { d, a, b } => self.predicate(a, b, |s, a, b| s.iprecedes(d, a, b)),
            IStrictPrecedes { d, a, b } => self.predicate(a, b, |s, a, b| s.istrictprecedes(d, a, b)),

            ILiteral { d, value } => {
                self.nullary(d, |s, d| s.ili(d, &s.original.intervals[value.0 as usize]))
            }
            ILoad { d, from } => self.nullary(d, |s, d| s.ild(d, from)),
            IStore { a, to } => self.ist(a, to),
            IFromInt { d, a } => self.nullary(d, |s, d| s.ifromint(d, a)),
            IPoint { d, a } => self.nullary(d, |s, d| s.ipoint(d, a)),
            IBetween { d, a, b } => self.nullary(d, |s, d| s.ibetween(d, a, b)),
            IRead { d } => self.iread(d),
            IPrint { a } => self.iprint(a),
            IFree { d } => self.nullary(d, |s, d| s.assign(d, ZERO, ZERO)),

            IFma { d, a, b, c } => self.binary(d, a, b, |s, d, a, b| {
                let (product, c) = (s.temporary_pair(), s.bounds(c));
                s.imul(product, a, b);
                s.iadd(d, product.bounds(), c);
            }),
            CIDot { n, a, b, .. } => self.complex_interval_dot(op, n, [a, b]),
            rows!(IMin IMax ISign IPi IE ILn2 CIAdd CISub CIMul CIDiv) => self.routine(op, name, Inline),
            ICeil { .. } => self.routine_from(Rounding::Up, op, name, Inline),
            IFloor { .. } => self.routine_from(Rounding::Down, op, name, Inline),
            ITrunc { .. } => self.routine_from(Rounding::Zero, op, "iwhole", Inline),
            IRound { .. } => self.routine_from(Rounding::Zero, op, name, Inline),
            IRoundEven { .. } => self.routine_from(Rounding::Nearest, op, "iwhole", Inline),
            IPown { d, a, b: SQUARE } => self.interval_row(ISqr { d, a }),
            interval_functions!() => self.routine_from(Rounding::Nearest, op, name, Called),
            number_rows!() => self.number_row(op),
        }
    }

    fn bounds(&mut self, a: VReg) -> Bounds {
        self.registers(a, Self::source).bounds()
    }

    pub(super) fn pair(&mut self, d: VReg) -> Pair {
        self.registers(d, Self::result)
    }

    fn registers(&mut self, v: VReg, name: fn(&mut Self, Value) -> FReg) -> Pair {
        let values = [Value::NegatedLower(v), Value::Upper(v)];
        self.library_pair(v).unwrap_or_else(|| Pair(values.map(|value| name(self, value))))
    }

    pub(super) fn temporary_pair(&mut self) -> Pair {
        Pair([self.temporary(), self.temporary()])
    }

    fn nullary(&mut self, d: VReg, code: impl FnOnce(&mut Self, Pair)) {
        let d = self.pair(d);
        code(self, d);
    }

    fn unary(&mut self, d: VReg, a: VReg, code: impl FnOnce(&mut Self, Pair, Bounds)) {
        let (d, a) = (self.pair(d), self.bounds(a));
        code(self, d, a);
    }

    fn binary(&mut self, d: VReg, a: VReg, b: VReg, code: impl FnOnce(&mut Self, Pair, Bounds, Bounds)) {
        let (d, a, b) = (self.pair(d), self.bounds(a), self.bounds(b));
        code(self, d, a, b);
    }

    fn numeric(&mut self, d: FReg, a: VReg, code: impl FnOnce(&mut Self, FReg, Bounds)) {
        let (d, a) = (self.result(Value::Number(d)), self.bounds(a));
        code(self, d, a);
    }

    fn predicate(&mut self, a: VReg, b: VReg, code: impl FnOnce(&mut Self, Bounds, Bounds)) {
        let (a, b) = (self.bounds(a), self.bounds(b));
        code(self, a, b);
    }

    /// d = [`lo`, `hi`], rounded outward if the mode is `up`.
    fn assign(&mut self, d: Pair, lo: Expression, hi: Expression) {
        self.compute_both(d.0, [-lo, hi]);
    }

    fn imov(&mut self, d: Pair, x: Bounds) {
        self.assign(d, Expression::Copy(x.lo), Expression::Copy(x.hi));
    }

    fn empty(&mut self, d: Pair) {
        self.assign(d, NAN, NAN);
    }

    fn entire(&mut self, d: Pair) {
        self.assign(d, -INFINITY, INFINITY);
    }
}
