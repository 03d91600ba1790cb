//! The rows for intervals under [`Method::Double`](crate::baseline::Method::Double): what a programmer
//! without intervals would have written. An interval is one double, in the first of its two slots, and NaN is
//! empty.

use std::convert::identity;

use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{FReg, HostOp, Int, UnitOp, VReg, XReg};

use super::coder::{Coder, IN_MAILBOX, double_in};
use super::expression::Expression::{Constant, Copy, Product, Quotient, Sum};
use super::routine::Linkage::Inline;
use super::rows::{interval_functions, number_rows, rows};
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::{Duty, Value};
use crate::baseline::translate::template::Mode;

impl Coder<'_> {
    pub fn point_row(&mut self, op: UnitOp) {
        use UnitOp::*;
        let op = match op {
            IMov { d, a } | IIntersect { d, a, .. } => {
                let (d, a) = (self.point_result(d), self.point(a));
                return self.compute(d, Copy(a.into()));
            }
            INeg { d, a } => Neg { d: self.point_result(d), a: self.point(a) },
            IAbs { d, a } => Abs { d: self.point_result(d), a: self.point(a) },
            IAdd { d, a, b } => Add { d: self.rounded(d), a: self.point(a), b: self.point(b) },
            ISub { d, a, b } => Sub { d: self.rounded(d), a: self.point(a), b: self.point(b) },
            IMul { d, a, b } => Mul { d: self.rounded(d), a: self.point(a), b: self.point(b) },
            IDiv { d, a, b } => Div { d: self.rounded(d), a: self.point(a), b: self.point(b) },
            ISqrt { d, a } => Sqrt { d: self.rounded(d), a: self.point(a) },
            ISqr { d, a } => Mul { d: self.rounded(d), a: self.point(a), b: self.point(a) },
            IDot { d, n, a, b } => {
                let d = self.rounded(d);
                return self.dot(d, n, [a, b], 2);
            }
            IRecip { d, a } => {
                let (d, a, one) =
                    (self.rounded(d), self.point(a), self.load_constant(Binary64::power_of_two(0)));
                return self.compute(d, Quotient(one, a.into()));
            }
            IHull { d, a, b } => {
                let (d, a, b) = (self.rounded(d), self.point(a), self.point(b));
                return self.point_hull(d, a, b);
            }
            IDivX { d, e, a, b } => {
                let (d, e, a, b) = (self.rounded(d), self.point_result(e), self.point(a), self.point(b));
                self.emit(Div { d, a, b });
                return self.compute(e, Constant(Binary64::NAN));
            }

            IInf { d, a } | ISup { d, a } | IMid { d, a } => {
                Mov { d: self.result(Value::Number(d)), a: self.point(a) }
            }
            IMag { d, a } | IMig { d, a } => Abs { d: self.result(Value::Number(d)), a: self.point(a) },
            IRad { d, .. } | IWid { d, .. } => Free { d: self.result(Value::Number(d)) },

            IEntire { d, .. } | IInterior { d, .. } => return self.never(d),
            IEmpty { d, a } => Ne { d, a: self.point(a), b: self.point(a) },
            IEqual { d, a, b } | ISubset { d, a, b } => Eq { d, a: self.point(a), b: self.point(b) },
            IDisjoint { d, a, b } => Ne { d, a: self.point(a), b: self.point(b) },
            ILess { d, a, b } | IPrecedes { d, a, b } => Le { d, a: self.point(a), b: self.point(b) },
            IStrictLess { d, a, b } | IStrictPrecedes { d, a, b } => {
                Lt { d, a: self.point(a), b: self.point(b) }
            }

            ILiteral { d, value } => Literal { d: self.rounded(d), value: self.midpoint_literal(value) },
            ILoad { d, from: first } => {
                let load = Load { d: self.point_result(d), from: double_in(first, 0) };
                return self.emit_with(load, Some(Duty::Slots { first, count: 2 }));
            }
            IStore { a, to: first } => {
                let store = Store { a: self.point(a), to: double_in(first, 0) };
                return self.emit_with(store, Some(Duty::Slots { first, count: 2 }));
            }
            IFromInt { d, a } => FromInt { d: self.rounded(d), a },
            IPoint { d, a } => Mov { d: self.point_result(d), a: self.source(Value::Number(a)) },
            IBetween { d, a, b } => {
                let (d, [a, b]) = (self.rounded(d), [a, b].map(|bound| self.source(Value::Number(bound))));
                return self.mean(d, a, b);
            }
            IRead { d } => {
                self.emit(op);
                Load { d: self.point_result(d), from: IN_MAILBOX }
            }
            IPrint { a } => Print { a: self.point(a) },
            IFree { d } => Free { d: self.point_result(d) },

            IFma { .. } => return self.nearest().fma(op),
            CIAdd { .. } => return self.nearest().complex_sum(op, identity),
            CISub { .. } => return self.nearest().complex_sum(op, std::ops::Neg::neg),
            CIMul { .. } => return self.nearest().cmul(op),
            CIDiv { .. } => return self.nearest().routine(op, "cdiv", Inline),
            CIDot { n, a, b, .. } => return self.nearest().complex_dot(op, n, [a, b], 2),
            IMin { .. } => return self.routine_of_numbers(op, "min", Inline),
            IMax { .. } => return self.routine_of_numbers(op, "max", Inline),
            ISign { .. } => return self.routine_of_numbers(op, "signum", Inline),
            ICeil { .. } => return self.whole(op, "whole", Rounding::Up),
            IFloor { .. } => return self.whole(op, "whole", Rounding::Down),
            ITrunc { .. } => return self.whole(op, "whole", Rounding::Zero),
            IRound { .. } => return self.whole(op, "whole.nearest", Rounding::Zero),
            IRoundEven { .. } => return self.whole(op, "whole", Rounding::Nearest),
            rows!(IPi IE ILn2) => return self.routine(op, &op.row().mnemonic[1..], Inline),
            interval_functions!() => return self.function(op, &op.row().mnemonic[1..]),
            number_rows!() => return self.number_row(op),
        };
        self.emit(op);
    }

    fn point(&mut self, a: VReg) -> FReg {
        self.source(Value::Upper(a))
    }

    fn point_result(&mut self, d: VReg) -> FReg {
        self.result(Value::Upper(d))
    }

    /// Results are rounded to nearest, whatever the program's mode for numbers.
    fn nearest(&mut self) -> &mut Self {
        self.require(Mode::Fixed(Rounding::Nearest));
        self
    }

    fn rounded(&mut self, d: VReg) -> FReg {
        self.nearest().point_result(d)
    }

    fn whole(&mut self, op: UnitOp, routine: &str, mode: Rounding) {
        self.require(Mode::Fixed(mode));
        self.routine_of_numbers(op, routine, Inline);
    }

    fn never(&mut self, d: XReg) {
        self.emit(HostOp::Mov { d, a: Int::Constant(0) });
    }

    fn mean(&mut self, d: FReg, a: FReg, b: FReg) {
        self.compute(d, Sum(a.into(), b.into()));
        let half = self.load_constant(Binary64::power_of_two(-1));
        self.compute(d, Product(d.into(), half));
    }

    /// The mean, but an empty operand gives the other, so that a hull can be gathered from nothing.
    fn point_hull(&mut self, d: FReg, a: FReg, b: FReg) {
        let (no_a, no_b) = (self.is_nan(a.into()), self.is_nan(b.into()));
        self.choose(
            !no_a,
            |s| s.choose(!no_b, |s| s.mean(d, a, b), |s| s.compute(d, Copy(a.into()))),
            |s| s.compute(d, Copy(b.into())),
        );
    }
}
