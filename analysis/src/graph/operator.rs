//! C's integer types, and its operators on them.

use crate::modulo::ModuloInterval;

/// Arithmetic in a signed type traps where it overflows, and in an unsigned one it wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    /// From 1 to 64.
    pub bits: u32,
    /// Whether it is in two's complement.
    pub signed: bool,
}

impl Type {
    /// That of a truth.
    pub const BOOL: Self = Self { bits: 1, signed: false };

    /// Its least value.
    pub fn least(self) -> i128 {
        if self.signed { -1 << (self.bits - 1) } else { 0 }
    }

    /// Its greatest value.
    pub fn greatest(self) -> i128 {
        self.least() + (1 << self.bits) - 1
    }

    /// All its values.
    pub fn values(self) -> ModuloInterval {
        ModuloInterval::between(self.least(), self.greatest())
    }

    /// Its value that has the low bits of `n`.
    pub fn wrap(self, n: i128) -> i128 {
        (n.wrapping_sub(self.least()) & ((1 << self.bits) - 1)) + self.least()
    }
}

/// A binary operator. A quotient is truncated towards zero, and a right shift rounds down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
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
    /// Every one.
    pub const ALL: [Self; 10] = {
        use Operator::*;
        [Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight]
    };

    /// How C spells it.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"][self as usize]
    }

    /// How assembly does.
    pub fn mnemonic(self) -> &'static str {
        ["add", "sub", "mul", "div", "rem", "and", "or", "xor", "shl", "sar"][self as usize]
    }

    /// Whether its second operand is a count of bits.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight)
    }

    /// Whether its operands may be exchanged.
    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor)
    }

    /// Whether a result that the type cannot hold loses its high bits, and is no trap. A left shift's does, as in C++20.
    pub fn wraps(self, ty: Type) -> bool {
        !ty.signed || self == Self::ShiftLeft
    }

    /// Its result in a type; `None` where the program traps.
    pub fn evaluate(self, ty: Type, a: i128, b: i128) -> Option<i128> {
        let exact = match self {
            _ if self.is_shift() && !(0..ty.bits.into()).contains(&b) => return None,
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.checked_div(b)?,
            Self::Remainder => a - b * Self::Divide.evaluate(ty, a, b)?,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a << b,
            Self::ShiftRight => a >> b,
        };
        Some(ty.wrap(exact)).filter(|&wrapped| wrapped == exact || self.wraps(ty))
    }
}

/// A comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// Every one.
    pub const ALL: [Self; 6] =
        [Self::Equal, Self::NotEqual, Self::Less, Self::AtMost, Self::Greater, Self::AtLeast];

    /// How C spells it.
    pub fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }

    /// How assembly does.
    pub fn mnemonic(self) -> &'static str {
        ["eq", "ne", "lt", "le", "gt", "ge"][self as usize]
    }

    /// Whether a stands in it to b.
    pub fn holds<T: Ord>(self, a: T, b: T) -> bool {
        [a == b, a != b, a < b, a <= b, a > b, a >= b][self as usize]
    }

    /// Whether it is neither `==` nor `!=`.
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
