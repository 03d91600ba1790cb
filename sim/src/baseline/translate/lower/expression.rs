//! Arithmetic and comparisons on registers whose signs are tracked in translation. A negation is free until
//! an instruction cannot absorb it; then it is one `neg`.

use std::ops::Neg;

use vpiac_isa::instruction::{FReg, HostOp, Int, UnitOp, XReg};

use super::coder::{Coder, Test};
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::WIRED_ZERO;

/// The number in a register, or minus that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signed {
    pub register: FReg,
    negated: bool,
}

impl From<FReg> for Signed {
    fn from(register: FReg) -> Self {
        Self { register, negated: false }
    }
}

impl Neg for Signed {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

/// An exact value, which one instruction computes and rounds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Expression {
    Constant(Binary64),
    Copy(Signed),
    Sum(Signed, Signed),
    Product(Signed, Signed),
    Quotient(Signed, Signed),
}

impl Neg for Expression {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Constant(x) if x.is_nan() => self,
            Self::Constant(x) => Self::Constant(-x),
            Self::Copy(a) => Self::Copy(-a),
            Self::Sum(a, b) => Self::Sum(-a, -b),
            Self::Product(a, b) => Self::Product(-a, b),
            Self::Quotient(a, b) => Self::Quotient(-a, b),
        }
    }
}

impl Expression {
    fn operands(&mut self) -> impl Iterator<Item = &mut Signed> {
        let operands = match self {
            Self::Constant(_) => [None, None],
            Self::Copy(a) => [Some(a), None],
            Self::Sum(a, b) | Self::Product(a, b) | Self::Quotient(a, b) => [Some(a), Some(b)],
        };
        operands.into_iter().flatten()
    }

    fn reads(mut self, register: FReg) -> bool {
        self.operands().any(|operand| operand.register == register)
    }
}

/// A comparison. Each is false if either side is NaN.
#[derive(Clone, Copy, Debug)]
pub(super) enum Relation {
    Equal,
    Less,
    AtMost,
}

impl Coder<'_> {
    /// A temporary that holds a constant.
    pub fn load_constant(&mut self, x: Binary64) -> Signed {
        self.evaluate(Expression::Constant(x))
    }

    /// A temporary that holds an expression's value.
    pub fn evaluate(&mut self, expression: Expression) -> Signed {
        let d = self.temporary();
        self.compute(d, expression);
        d.into()
    }

    /// The same number, from a temporary that holds it with the other sign.
    fn flipped(&mut self, a: Signed) -> Signed {
        let d = self.temporary();
        self.emit(UnitOp::Neg { d, a: a.register });
        Signed { register: d, negated: !a.negated }
    }

    /// The same value, in a form that one instruction computes.
    fn absorbed(&mut self, expression: Expression) -> Expression {
        use Expression::{Product, Quotient, Sum};
        match expression {
            Sum(a, b) if a.negated && b.negated => Sum(self.flipped(a), b),
            Product(a, b) if a.negated != b.negated => Product(self.flipped(a), b),
            Quotient(a, b) if a.negated != b.negated => Quotient(self.flipped(a), b),
            direct => direct,
        }
    }

    pub fn compute(&mut self, d: FReg, expression: Expression) {
        self.scope(|s| {
            let op = match s.absorbed(expression) {
                Expression::Constant(Binary64::ZERO) => UnitOp::Free { d },
                Expression::Constant(x) => UnitOp::Literal { d, value: s.constant(x) },
                Expression::Copy(a) if a == d.into() => return,
                Expression::Copy(a) if a.negated => UnitOp::Neg { d, a: a.register },
                Expression::Copy(a) => UnitOp::Mov { d, a: a.register },
                Expression::Sum(a, b) | Expression::Sum(b, a) if b.negated => {
                    UnitOp::Sub { d, a: a.register, b: b.register }
                }
                Expression::Sum(a, b) => UnitOp::Add { d, a: a.register, b: b.register },
                Expression::Product(a, b) => UnitOp::Mul { d, a: a.register, b: b.register },
                Expression::Quotient(a, b) => UnitOp::Div { d, a: a.register, b: b.register },
            };
            s.emit(op);
        });
    }

    /// Computes two values from the registers as they stand, in instructions that issue back to back.
    pub fn compute_both(&mut self, [d, e]: [FReg; 2], expressions: [Expression; 2]) {
        self.scope(|s| {
            let [first, mut second] = expressions.map(|expression| s.absorbed(expression));
            if second.reads(d) && !first.reads(e) {
                s.compute(e, second);
                return s.compute(d, first);
            }
            if second.reads(d) {
                let saved = s.evaluate(Expression::Copy(d.into())).register;
                second.operands().filter(|it| it.register == d).for_each(|it| it.register = saved);
            }
            s.compute(d, first);
            s.compute(e, second);
        });
    }

    /// d = the greater of two registers, either of which may be d. Both are NaN, or neither is.
    pub fn greater(&mut self, d: FReg, a: FReg, b: FReg) {
        let (kept, other) = if d == b { (b, a) } else { (a, b) };
        self.scope(|s| {
            let beaten = s.test(kept.into(), Relation::Less, other.into());
            s.compute(d, Expression::Copy(kept.into()));
            s.when(beaten, |s| s.compute(d, Expression::Copy(other.into())));
        });
    }

    /// Starts a comparison. Its answer takes two cycles, so it pays to start another before branching on it.
    pub fn test(&mut self, a: Signed, relation: Relation, b: Signed) -> Test {
        let d = self.integer_temporary();
        self.scope(|s| {
            let a = if a.negated == b.negated { a } else { s.flipped(a) };
            let (a, b) = if b.negated { (b.register, a.register) } else { (a.register, b.register) };
            s.emit(match relation {
                Relation::Equal => UnitOp::Eq { d, a, b },
                Relation::Less => UnitOp::Lt { d, a, b },
                Relation::AtMost => UnitOp::Le { d, a, b },
            });
        });
        d.into()
    }

    /// Compares `a` with zero.
    pub fn test_sign(&mut self, a: Signed, relation: Relation) -> Test {
        self.test(a, relation, Signed { register: WIRED_ZERO, ..a })
    }

    pub fn is_negative(&mut self, a: Signed) -> Test {
        self.test_sign(a, Relation::Less)
    }

    pub fn is_positive(&mut self, a: Signed) -> Test {
        self.is_negative(-a)
    }

    pub fn is_nan(&mut self, a: Signed) -> Test {
        let d = self.integer_temporary();
        self.emit(UnitOp::Ne { d, a: a.register, b: a.register });
        d.into()
    }

    /// d = whether both hold. Neither may be a negation.
    pub fn both(&mut self, d: XReg, [a, b]: [Test; 2]) -> Test {
        self.emit(HostOp::And { d, a: a.register, b: Int::Register(b.register) });
        d.into()
    }

    /// d = whether either holds. Neither may be a negation.
    pub fn either(&mut self, d: XReg, [a, b]: [Test; 2]) -> Test {
        self.emit(HostOp::Or { d, a: a.register, b: Int::Register(b.register) });
        d.into()
    }
}
