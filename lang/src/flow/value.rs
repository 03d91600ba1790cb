//! Values, and what they hold.

use crate::types::Numeric;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bank {
    Integer,
    Number,
    Interval,
}

/// What a value holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    pub bank: Bank,
    /// Whether it may be longer than a double.
    pub long: bool,
}

impl Class {
    pub const INTEGER: Self = Self { bank: Bank::Integer, long: false };

    /// That of one part of one entry.
    pub fn of(ty: Numeric) -> Self {
        Self { bank: if ty.interval { Bank::Interval } else { Bank::Number }, long: ty.long }
    }

    /// Words of main memory that it takes.
    pub fn words(self) -> i64 {
        Numeric { interval: self.bank == Bank::Interval, long: self.long, ..Numeric::DOUBLE }.entry_words()
    }

    /// Its form of `mov`, `ld`, `st` or `free`.
    pub fn mnemonic(self, name: &str) -> String {
        let is_rounded = name == "mov" && self.is_double();
        format!(
            "{}{name}{}",
            if self.bank == Bank::Interval { "i" } else { "" },
            if is_rounded { ".d" } else { "" }
        )
    }

    pub fn is_double(self) -> bool {
        self.bank != Bank::Integer && !self.long
    }
}

/// The value of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Constant(i64),
    Value(Value),
    /// A real part and an imaginary one.
    Pair(Value, Value),
}

impl From<Value> for Scalar {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<i64> for Scalar {
    fn from(constant: i64) -> Self {
        Self::Constant(constant)
    }
}

impl Scalar {
    pub fn of(parts: &[Value]) -> Self {
        if let [re, im] = *parts { Self::Pair(re, im) } else { Self::Value(parts[0]) }
    }

    pub(super) fn values_mut(&mut self) -> [Option<&mut Value>; 2] {
        match self {
            Self::Constant(_) => [None, None],
            Self::Value(value) => [Some(value), None],
            Self::Pair(re, im) => [Some(re), Some(im)],
        }
    }
}
