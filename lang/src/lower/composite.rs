//! Operations on scalars that the machine has no instruction for, and that need branches.

use super::Lowerer;
use super::place::Place;
use crate::builtin::Operation;
use crate::flow::{Class, Scalar};
use crate::types::{Numeric, Type};
use vpiac_analysis::graph::{Operator, Relation};

impl Lowerer<'_> {
    /// A place for a result, with its first value.
    fn accumulator(&mut self, ty: &Type, first: Scalar) -> (Place, Scalar) {
        let place = Place::Registers(self.values(ty));
        let value = self.write(&place, ty, first);
        (place, value)
    }

    /// If a truth holds, changes a result.
    fn revise(
        &mut self,
        truth: Scalar,
        place: &Place,
        ty: impl Into<Type>,
        value: impl FnOnce(&mut Self) -> Scalar,
    ) {
        self.when(truth, Relation::NotEqual, 0, |lowerer| {
            let value = value(lowerer);
            lowerer.write(place, &ty.into(), value);
        });
    }

    /// `min` or `max` of two integers or numbers.
    pub(super) fn extreme(&mut self, operation: Operation, ty: &Type, operands: &[Scalar]) -> Scalar {
        let (a, b, beyond) =
            (operands[0], operands[1], if matches!(operation, Operation::Min { .. }) { "lt" } else { "gt" });
        let (place, result) = self.accumulator(ty, a);
        let mut second_wins = self.code.host(beyond, b, a);
        if let Operation::Min { skips_nan: true } | Operation::Max { skips_nan: true } = operation {
            let is_nan = self.ask("ne", &[a, a]);
            second_wins = self.code.host("or", second_wins, is_nan);
        }
        self.revise(second_wins, &place, ty.clone(), |_| b);
        result
    }

    /// −1 or 1; or a zero or a NaN itself.
    pub(super) fn sign(&mut self, ty: Numeric, x: Scalar) -> Scalar {
        let ((place, result), zero) = (self.accumulator(&ty.into(), x), self.zero(ty));
        for (relation, sign) in [("lt", "-1"), ("gt", "1")] {
            let holds = self.ask(relation, &[x, zero.into()]);
            self.revise(holds, &place, ty, |lowerer| lowerer.literal(ty, sign));
        }
        result
    }

    /// Rounds a number to an integer, by way of the interval around it. Where that gives two integers, the one
    /// nearer zero is right, unless the rounding is away from zero. The result has x's sign even if it is zero.
    pub(super) fn round(&mut self, mnemonic: &str, ty: Numeric, x: Scalar) -> Scalar {
        let ((place, result), enclosing) =
            (self.accumulator(&ty.into(), x), Numeric { interval: true, ..ty });
        let point = self.operate(enclosing, "point", [x]);
        let is_not_finite = self.ask("iempty", &[point]);
        self.when(is_not_finite, Relation::Equal, 0, |lowerer| {
            let (whole, zero) = (lowerer.instruction(enclosing, mnemonic, [point.into()]), lowerer.zero(ty));
            for (relation, away) in [("lt", "ifloor"), ("gt", "iceil")] {
                let holds = lowerer.ask(relation, &[x, zero.into()]);
                lowerer.revise(holds, &place, ty, |lowerer| {
                    let magnitude = lowerer.instruction(
                        ty,
                        if mnemonic == away { "imag" } else { "imig" },
                        [whole.into()],
                    );
                    if relation == "lt" { lowerer.operate(ty, "neg", [magnitude]) } else { magnitude }
                });
            }
        });
        result
    }

    /// `ipow` leaves out negative bases and 0⁰, as IEEE 1788 does. C's `pow` has them at integer exponents, and an
    /// enclosure of a program's `pow` must too.
    pub(super) fn interval_power(&mut self, ty: Numeric, x: Scalar, y: Scalar) -> Scalar {
        let positive_part = self.operate(ty, "pow", [x, y]);
        let ((place, result), end) = (self.accumulator(&ty.into(), positive_part), self.code.block());
        let zero = self.zero(ty).into();
        let is_positive = self.ask("istrictprecedes", &[zero, x]);
        self.code.leave_if(is_positive, Relation::NotEqual, 0, end);
        let (has_integers, [above, below]) = self.integers_in(ty, y);
        self.code.leave_if(has_integers, Relation::Equal, 0, end);

        let (integers, mirrored) =
            (self.operate(ty, "intersect", [above, below]), self.operate(ty, "neg", [x]));
        let (magnitudes, half) = (self.operate(ty, "pow", [mirrored, integers]), self.literal(ty, "0.5"));
        let halves = self.operate(ty, "mul", [integers, half]);
        let (has_even, _) = self.integers_in(ty, halves);
        self.revise(has_even, &place, ty, |lowerer| lowerer.operate(ty, "hull", [result, magnitudes]));
        let shifted = self.operate(ty, "add", [halves, half]);
        let (has_odd, _) = self.integers_in(ty, shifted);
        self.revise(has_odd, &place, ty, |lowerer| {
            let negated = lowerer.operate(ty, "neg", [magnitudes]);
            lowerer.operate(ty, "hull", [result, negated])
        });
        self.admit_zero_to_the_zero(ty, &place, [x, y]);
        self.code.begin(end);
        result
    }

    pub(super) fn rectangle_power(&mut self, ty: Numeric, z: Scalar, w: Scalar) -> Scalar {
        let elsewhere = self.library("pow", ty, &[z, w]);
        let (place, result) = self.accumulator(&ty.into(), elsewhere);
        self.admit_zero_to_the_zero(ty, &place, [z, w]);
        result
    }

    /// Adds 1 to a power if its base and its exponent both hold zero.
    fn admit_zero_to_the_zero(&mut self, ty: Numeric, power: &Place, operands: [Scalar; 2]) {
        let (zero, end) = (self.zero(ty).into(), self.code.block());
        for part in operands.map(|operand| self.code.parts(operand)).concat() {
            let has_zero = self.ask("isubset", &[zero, part.into()]);
            self.code.leave_if(has_zero, Relation::Equal, 0, end);
        }
        for (part, value) in self.load(power, &ty.into()).into_iter().zip(["1", "0"]) {
            let value = self.literal(ty.part(), value);
            let wider = self.operate(ty.part(), "hull", [part.into(), value]);
            self.code.set(part, wider);
        }
        self.code.begin(end);
    }

    /// Whether an interval holds an integer; and its ceilings and floors, whose common part those integers span.
    fn integers_in(&mut self, ty: Numeric, x: Scalar) -> (Scalar, [Scalar; 2]) {
        let rounded = ["ceil", "floor"].map(|name| self.operate(ty, name, [x]));
        let has_none = self.ask("idisjoint", &rounded);
        (self.code.host("eq", has_none, 0), rounded)
    }

    /// By repeated squaring, so that no branch cut is met and small powers of integers are exact.
    pub(super) fn complex_power(&mut self, ty: Numeric, z: Scalar, n: Scalar) -> Scalar {
        let one = |lowerer: &mut Self| {
            let real = lowerer.literal(ty.part(), "1");
            lowerer.convert(&ty.part().into(), &ty.into(), real)
        };
        let first = one(self);
        let ((product_place, product), (square_place, square)) =
            (self.accumulator(&ty.into(), first), self.accumulator(&ty.into(), z));
        let (bits, top) = (self.code.copy(Class::INTEGER, n), self.code.block());
        self.when(n, Relation::Less, 0, |lowerer| {
            let magnitude = lowerer.code.wrapping(Operator::Subtract, 0, n);
            lowerer.code.set(bits, magnitude);
        });
        self.code.begin(top);
        let (is_odd, rest) = (self.code.host("and", bits, 1), self.code.host("shr", bits, 1));
        self.revise(is_odd, &product_place, ty, |lowerer| lowerer.operate(ty, "mul", [product, square]));
        self.code.set(bits, rest);
        self.revise(bits.into(), &square_place, ty, |lowerer| lowerer.operate(ty, "mul", [square, square]));
        self.code.leave_if(bits, Relation::NotEqual, 0, top);
        let is_negative = self.code.host("lt", n, 0);
        self.revise(is_negative, &product_place, ty, |lowerer| {
            let dividend = one(lowerer);
            lowerer.operate(ty, "div", [dividend, product])
        });
        product
    }
}
