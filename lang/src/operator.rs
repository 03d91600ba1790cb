//! C's binary operators, as every phase knows them.

use crate::types::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl Operator {
    pub const ALL: [Self; 10] = {
        use Operator::*;
        [Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight]
    };

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"][self as usize]
    }

    pub fn mnemonic(self) -> &'static str {
        ["add", "sub", "mul", "div", "rem", "and", "or", "xor", "shl", "sar"][self as usize]
    }

    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight)
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor)
    }

    /// Its result in a type; `None` where the program traps. A left shift wraps, as in C++20.
    pub fn evaluate(self, ty: Integer, a: i64, b: i64) -> Option<i64> {
        let (a, b) = (i128::from(a), i128::from(b));
        let exact = match self {
            _ if self.is_shift() && !(0..ty.bits().into()).contains(&b) => return None,
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a.checked_div(b)?,
            Self::Remainder => a - b * i128::from(Self::Divide.evaluate(ty, a as i64, b as i64)?),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a << b,
            Self::ShiftRight => a >> b,
        };
        let wrapped = ty.wrap(exact as i64);
        (i128::from(wrapped) == exact || ty == Integer::Unsigned || self.is_shift()).then_some(wrapped)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub const ALL: [Self; 6] =
        [Self::Equal, Self::NotEqual, Self::Less, Self::AtMost, Self::Greater, Self::AtLeast];

    pub fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }

    pub fn mnemonic(self) -> &'static str {
        ["eq", "ne", "lt", "le", "gt", "ge"][self as usize]
    }

    pub fn holds(self, a: i64, b: i64) -> bool {
        [a == b, a != b, a < b, a <= b, a > b, a >= b][self as usize]
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::NotEqual)
    }

    /// What holds of two integers just when this does not.
    pub fn negated(self) -> Self {
        use Relation::*;
        [NotEqual, Equal, AtLeast, Greater, AtMost, Less][self as usize]
    }

    /// The same, with its operands exchanged.
    pub fn mirrored(self) -> Self {
        use Relation::*;
        [Equal, NotEqual, Greater, AtLeast, Less, AtMost][self as usize]
    }
}
