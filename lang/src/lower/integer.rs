//! C's integers on the host's 64-bit registers. A register holds a value that is in its type's range.

use super::Lowerer;
use crate::flow::{Class, Scalar};
use crate::model::Safe;
use crate::types::{Integer, Type};
use vpiac_analysis::graph::{Operator, Relation};

impl Lowerer<'_> {
    /// The host itself traps on division by zero.
    pub(super) fn integer_arithmetic(
        &mut self,
        operator: Operator,
        ty: Integer,
        [a, b]: [Scalar; 2],
        safe: Safe,
    ) -> Scalar {
        use Operator::*;
        let (least, greatest) = ty.range();
        let message = format!("{{}} {} {{}} overflows `{}`", operator.symbol(), Type::from(ty));
        let trap_if = |lowerer: &mut Self, x: Scalar, relation, y: Scalar| {
            lowerer.code.trap_if(x, relation, y, &message, &[a, b])
        };
        let known = |scalar| if let Scalar::Constant(n) = scalar { Some(n) } else { None };
        match (operator, known(a), known(b)) {
            (And | Or | Xor, ..) => return self.code.wrapping(operator, a, b),
            (ShiftLeft | ShiftRight, ..) => {
                let message = format!("a shift by {{}} bits is outside 0 to {}", ty.bits() - 1);
                if !safe.below {
                    self.code.trap_if(b, Relation::Less, 0, &message, &[b]);
                }
                if !safe.above {
                    self.code.trap_if(b, Relation::AtLeast, ty.bits(), &message, &[b]);
                }
            }
            _ if ty == Integer::Unsigned || safe.both() => {}
            // The values of the other operand that do not overflow are a range, whose ends are constants.
            (Add | Subtract | Multiply, _, Some(_)) | (Add | Subtract | Multiply, Some(_), _) => {
                let (other, n, first) =
                    known(b).map_or((b, known(a).unwrap_or_default(), true), |n| (a, n, false));
                let [low, high] = safe_range(operator, ty, n, first);
                let falls = operator == Subtract && first || operator == Multiply && n < 0;
                let (low_is_safe, high_is_safe) =
                    if falls { (safe.above, safe.below) } else { (safe.below, safe.above) };
                if low > least.into() && !low_is_safe {
                    trap_if(self, other, Relation::Less, (low as i64).into());
                }
                if high < greatest.into() && !high_is_safe {
                    trap_if(self, other, Relation::Greater, (high as i64).into());
                }
            }
            (Add | Subtract | Multiply, ..) => {
                let result = self.code.wrapping(operator, a, b);
                let (x, y) = match operator {
                    _ if ty == Integer::Int => {
                        if !safe.below {
                            trap_if(self, result, Relation::Less, least.into());
                        }
                        if !safe.above {
                            trap_if(self, result, Relation::Greater, greatest.into());
                        }
                        return result;
                    }
                    // The result lies below a just when b would move it down.
                    Add => (self.code.host("lt", result, a), self.code.host("lt", b, 0)),
                    Subtract => (self.code.host("lt", result, a), self.code.host("gt", b, 0)),
                    _ => (self.signed_high_word(a, b), self.code.host("sar", result, 63)),
                };
                trap_if(self, x, Relation::NotEqual, y);
                return result;
            }
            // Only the least value over −1 overflows.
            (Divide | Remainder, dividend, divisor) => {
                if dividend.is_none_or(|n| n == least) && divisor.is_none_or(|n| n == -1) {
                    let (x, y) = (self.code.wrapping(Xor, a, least), self.code.wrapping(Xor, b, -1));
                    let differences = self.code.wrapping(Or, x, y);
                    trap_if(self, differences, Relation::Equal, 0.into());
                }
            }
        }
        let result = self.code.wrapping(operator, a, b);
        let may_leave_range =
            operator == ShiftLeft || ty == Integer::Unsigned && matches!(operator, Add | Subtract | Multiply);
        if may_leave_range { self.convert_integer(Integer::Long, ty, result) } else { result }
    }

    /// The high word of a signed product: the unsigned one, less each factor whose partner is negative.
    fn signed_high_word(&mut self, a: Scalar, b: Scalar) -> Scalar {
        let unsigned = self.code.host("mulhu", a, b);
        [(a, b), (b, a)].into_iter().fold(unsigned, |high, (factor, partner)| {
            let sign = self.code.host("sar", partner, 63);
            let excess = self.code.host("and", sign, factor);
            self.code.host("sub", high, excess)
        })
    }

    pub(super) fn convert_integer(&mut self, from: Integer, to: Integer, value: Scalar) -> Scalar {
        match to {
            _ if to.holds(from.range().0) && to.holds(from.range().1) => value,
            Integer::Bool => self.code.host("ne", value, 0),
            Integer::Unsigned => self.code.wrapping(Operator::And, value, to.range().1),
            _ => {
                let high = self.code.wrapping(Operator::ShiftLeft, value, 32);
                self.code.wrapping(Operator::ShiftRight, high, 32)
            }
        }
    }

    /// Traps unless a type holds an integer that came from elsewhere.
    pub(super) fn check_range(&mut self, ty: Integer, value: Scalar, what: &str) {
        if ty != Integer::Long {
            let message = format!("{what}{{}} does not fit `{}`", Type::from(ty));
            self.code.trap_if(value, Relation::Less, ty.range().0, &message, &[value]);
            self.code.trap_if(value, Relation::Greater, ty.range().1, &message, &[value]);
        }
    }

    pub(super) fn integer_abs(&mut self, ty: Integer, value: Scalar, safe: Safe) -> Scalar {
        let result = self.code.copy(Class::INTEGER, value);
        self.when(value, Relation::Less, 0, |lowerer| {
            let negated = lowerer.integer_arithmetic(Operator::Subtract, ty, [0.into(), value], safe);
            lowerer.code.set(result, negated);
        });
        result.into()
    }
}

/// The least and the greatest x for which `x op n` is in the type's range; or `n op x`, if n is `first`.
fn safe_range(operator: Operator, ty: Integer, n: i64, first: bool) -> [i128; 2] {
    let (least, greatest, n) = (i128::from(ty.range().0), i128::from(ty.range().1), i128::from(n));
    match operator {
        Operator::Add => [least - n, greatest - n],
        Operator::Subtract if first => [n - greatest, n - least],
        Operator::Subtract => [least + n, greatest + n],
        // Division toward zero rounds each end inward.
        _ if n > 0 => [least / n, greatest / n],
        _ if n < 0 => [greatest / n, least / n],
        _ => [least, greatest],
    }
}
