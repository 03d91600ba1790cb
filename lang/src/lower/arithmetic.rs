//! Operations on scalars that are a few instructions in a row.

use super::Lowerer;
use crate::builtin::{Constant, Operation};
use crate::flow::{Action, Class, Operand, Scalar, Value};
use crate::model::Check;
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Numeric, Type};
use vpiac_analysis::graph::{Operator, Relation};

const NO_POINT: &str = "an infinite number or a NaN cannot become an interval; \
                        an infinite bound takes no arithmetic, as in `interval(0, r)`";
const NO_BOUND: &str = "no interval has these bounds: one is NaN or empty, or both are the same infinity";

/// The type of an entry of one of the paper's types.
pub(super) fn format(ty: &Type) -> Numeric {
    ty.numeric().expect("the checker has converted integers").entry()
}

impl Lowerer<'_> {
    /// An instruction whose result is rounded to `ty`.
    pub(super) fn instruction(
        &mut self,
        ty: Numeric,
        mnemonic: &str,
        operands: impl Into<Vec<Operand>>,
    ) -> Scalar {
        let (results, suffix) = (self.values(&ty.into()), if ty.long { "" } else { ".d" });
        self.code.step(Action::Instruction(format!("{mnemonic}{suffix}")), &results, operands);
        Scalar::of(&results)
    }

    /// The same, with the type's prefix: `mul` is also `imul`, `cmul` and `cimul`.
    pub(super) fn operate(
        &mut self,
        ty: Numeric,
        name: &str,
        operands: impl IntoIterator<Item: Into<Operand>>,
    ) -> Scalar {
        self.instruction(
            ty,
            &format!("{}{name}", ty.prefix()),
            operands.into_iter().map(Into::into).collect::<Vec<_>>(),
        )
    }

    /// A real zero.
    pub(super) fn zero(&mut self, ty: Numeric) -> Value {
        self.code.compute(Class::of(ty), Class::of(ty).mnemonic("free"), [])
    }

    pub(super) fn literal(&mut self, ty: Numeric, text: &str) -> Scalar {
        self.operate(ty, "li", [Operand::spelt(text)])
    }

    pub(super) fn constant(&mut self, constant: &Constant, ty: Numeric) -> Scalar {
        match ty {
            Numeric { interval: true, .. } => self.instruction(ty, constant.enclosure, []),
            Numeric { long: false, .. } => self.literal(ty, &constant.double.to_string()),
            _ => {
                let argument = self.literal(ty, &constant.function.1.to_string());
                self.operate(ty, constant.function.0, [argument])
            }
        }
    }

    /// What `f` makes of the operands' real parts, and of their imaginary parts if they have them.
    fn by_parts(
        &mut self,
        operands: &[Scalar],
        mut f: impl FnMut(&mut Self, Vec<Scalar>) -> Scalar,
    ) -> Scalar {
        let parts: Vec<_> = operands.iter().map(|&operand| self.code.parts(operand)).collect();
        let count = parts.iter().map(Vec::len).max().unwrap_or_default();
        let mut results = Vec::new();
        for part in 0..count {
            // A real operand serves for both parts.
            let result = f(self, parts.iter().map(|parts| parts[part.min(parts.len() - 1)].into()).collect());
            results.extend(self.code.parts(result));
        }
        Scalar::of(&results)
    }

    fn pair(&mut self, re: Scalar, im: impl Into<Scalar>) -> Scalar {
        Scalar::Pair(self.code.parts(re)[0], self.code.parts(im.into())[0])
    }

    /// One entry of a conversion or an operation, from the entries of its operands.
    pub(super) fn apply(&mut self, expr: &Expr, operands: &[Scalar]) -> Scalar {
        self.at(expr.span);
        let safe = self.needless.sides(Check::Arithmetic, expr);
        match (&expr.kind, expr.ty.integer()) {
            (&Kind::Arithmetic(operator), Some(ty)) => {
                self.integer_arithmetic(operator, ty, [operands[0], operands[1]], safe)
            }
            (Kind::Apply(Operation::Abs), Some(ty)) => self.integer_abs(ty, operands[0], safe),
            (&Kind::Apply(operation), Some(_)) => self.extreme(operation, &expr.ty, operands),
            (&Kind::Apply(operation), None) => self.operation(operation, expr, operands),
            _ => self.convert(&expr.operands[0].ty.cell(), &expr.ty.cell(), operands[0]),
        }
    }

    pub(super) fn convert(&mut self, from: &Type, to: &Type, value: Scalar) -> Scalar {
        let real = match (from, to) {
            (&Type::Integer(from), &Type::Integer(to)) => return self.convert_integer(from, to, value),
            (_, Type::Integer(Integer::Bool)) => {
                let zero = self.zero(Numeric::DOUBLE);
                return self.ask("ne", &[value, zero.into()]);
            }
            (_, &Type::Integer(to)) => {
                let whole = self.ask("toint", &[value]);
                self.check_range(to, whole, "");
                return whole;
            }
            (Type::Integer(_), _) => self.operate(format(to).part(), "fromint", [value]),
            _ => {
                self.by_parts(&[value], |lowerer, part| match format(from).interval == format(to).interval {
                    true => lowerer.duplicate(&format(to).part().into(), part[0]),
                    false => {
                        let point = lowerer.operate(format(to).part(), "point", part);
                        lowerer.inhabited(point, NO_POINT)
                    }
                })
            }
        };
        if !format(to).complex || matches!(real, Scalar::Pair(..)) {
            return real;
        }
        let im = self.zero(format(to));
        self.pair(real, im)
    }

    fn operation(&mut self, operation: Operation, expr: &Expr, operands: &[Scalar]) -> Scalar {
        use Operation::*;
        let (ty, first, all) = (format(&expr.ty), operands[0], operands.iter().copied());
        let on_each_part = |lowerer: &mut Self, name| {
            lowerer.by_parts(operands, |it, parts| it.operate(ty.part(), name, parts))
        };
        match (operation, first) {
            (Arithmetic(operator), _) => self.arithmetic(operator, ty, first, operands[1]),
            (Replace, _) => operands[1],
            (Negate, _) => on_each_part(self, "neg"),
            (Hull, _) => on_each_part(self, "hull"),
            (Intersect, _) => on_each_part(self, "intersect"),
            (Compose, _) => {
                let pair = self.pair(first, operands[1]);
                self.duplicate(&ty.into(), pair)
            }
            (Between, _) => {
                self.between(ty, [0, 1].map(|index| (operands[index], format(&expr.operands[index].ty))))
            }
            (Measure(mnemonic @ ("imag" | "imig")), Scalar::Pair(..)) => {
                let magnitudes = self.library("abs", format(&expr.operands[0].ty).part(), operands);
                self.instruction(ty, mnemonic, [magnitudes.into()])
            }
            (Measure(mnemonic), _) => {
                self.by_parts(operands, |it, part| it.instruction(ty.part(), mnemonic, [part[0].into()]))
            }

            (Re, Scalar::Pair(re, _)) => re.into(),
            (Im, Scalar::Pair(_, im)) => im.into(),
            (Conjugate, Scalar::Pair(re, im)) => {
                let negated = self.operate(ty.part(), "neg", [im]);
                self.pair(re.into(), negated)
            }
            (Re | Im | Conjugate, _) => first,
            (Arg, _) => self.library("arg", ty, operands),
            (Abs, Scalar::Pair(..)) => self.library("abs", ty, operands),
            (Elementary(name), Scalar::Pair(..)) => self.library(name, ty, operands),
            (Pow, Scalar::Pair(..)) if ty.interval => self.rectangle_power(ty, first, operands[1]),
            (Pow, Scalar::Pair(..)) => self.library("pow", ty, operands),
            (Pown, Scalar::Pair(..)) => self.complex_power(ty, first, operands[1]),

            (Abs, _) => self.operate(ty, "abs", all),
            (Elementary(name), _) => self.operate(ty, name, all),
            (Square, Scalar::Value(_)) if ty.interval => self.operate(ty, "sqr", all),
            (Square, _) => self.operate(ty, "mul", [first, first]),
            (Pown, _) => self.operate(ty, "pown", all),
            (Pow, _) if ty.interval => self.interval_power(ty, first, operands[1]),
            (Pow, _) => self.operate(ty, "pow", all),
            (Min { .. }, _) if ty.interval => self.operate(ty, "min", all),
            (Max { .. }, _) if ty.interval => self.operate(ty, "max", all),
            (Sign, _) if ty.interval => self.operate(ty, "sign", all),
            (Round(mnemonic), _) if ty.interval => self.instruction(ty, mnemonic, [first.into()]),
            (Min { .. } | Max { .. }, _) => self.extreme(operation, &ty.into(), operands),
            (Sign, _) => self.sign(ty, first),
            (Round(mnemonic), _) => self.round(mnemonic, ty, first),
        }
    }

    /// A real operand beside a complex one is not given an imaginary zero, which would cost cycles and make NaN of ∞ × 0.
    pub(super) fn arithmetic(&mut self, operator: Operator, ty: Numeric, a: Scalar, b: Scalar) -> Scalar {
        let (name, real) = (operator.mnemonic(), ty.part());
        let (re, im) = match (operator, a, b) {
            (_, Scalar::Pair(..), Scalar::Pair(..)) | (_, Scalar::Value(_), Scalar::Value(_)) => {
                return self.operate(ty, name, [a, b]);
            }
            (Operator::Add | Operator::Subtract, Scalar::Pair(re, im), _) => {
                (self.operate(real, name, [re.into(), b]), im.into())
            }
            (Operator::Add, _, Scalar::Pair(re, im)) => (self.operate(real, name, [a, re.into()]), im.into()),
            (Operator::Subtract, _, Scalar::Pair(re, im)) => {
                (self.operate(real, name, [a, re.into()]), self.operate(real, "neg", [im]))
            }
            _ => return self.by_parts(&[a, b], |lowerer, parts| lowerer.operate(real, name, parts)),
        };
        self.pair(re, im)
    }

    /// Traps if an interval is empty, for it would go on to be a subset of everything. Only an empty one lies
    /// below itself. Unlike `iempty`, that test lets a NaN through in `compare`'s row of plain doubles.
    fn inhabited(&mut self, interval: Scalar, message: &str) -> Scalar {
        let is_empty = self.ask("istrictprecedes", &[interval, interval]);
        self.code.trap_if(is_empty, Relation::NotEqual, 0, message, &[]);
        interval
    }

    /// A bound that is a number may be infinite, so it is never made a point.
    fn between(&mut self, ty: Numeric, [a, b]: [(Scalar, Numeric); 2]) -> Scalar {
        match [a, b].map(|(value, ty)| (value, ty.interval)) {
            [(a, false), (b, false)] => {
                let span = self.operate(ty, "between", [a, b]);
                self.inhabited(span, NO_BOUND)
            }
            [(a, true), (b, true)] => {
                let bounds = [a, b].map(|bound| self.inhabited(bound, NO_BOUND));
                self.operate(ty, "hull", bounds)
            }
            [(interval, true), (number, false)] | [(number, false), (interval, true)] => {
                let inside = self.instruction(Numeric { interval: false, ..ty }, "imid", [interval.into()]);
                let reach = self.operate(ty, "between", [inside, number]);
                let reach = self.inhabited(reach, NO_BOUND);
                self.operate(ty, "hull", [interval, reach])
            }
        }
    }
}
