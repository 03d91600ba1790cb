//! What a step reads: values, literals and places in memory.

use super::{Class, Scalar, Value};

/// What an address counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Absolute,
    /// An index into the module's data.
    Data(usize),
    /// A routine's stack holds, from `sp` up: the arguments of its calls,
    Outgoing,
    /// its arrays, and copies of the variables that it passes by reference,
    Frame,
    /// the values that are out of their registers, then `ra`,
    Spills,
    /// and its own arguments.
    Incoming,
}

impl Area {
    pub fn is_on_stack(self) -> bool {
        !matches!(self, Self::Absolute | Self::Data(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub area: Area,
    /// On the stack it includes `sp`, which takes its place if there is none.
    pub index: Option<Value>,
    pub offset: i64,
}

impl Address {
    pub const fn new(area: Area, offset: i64) -> Self {
        Self { area, index: None, offset }
    }

    pub fn held_in(value: Value) -> Self {
        Self { area: Area::Absolute, index: Some(value), offset: 0 }
    }

    /// An address that wraps is behind a check that fails.
    pub fn plus(self, words: i64) -> Self {
        Self { offset: self.offset.wrapping_add(words), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Scalar(Scalar),
    /// A literal, a label, or a register that values never get, as the assembler spells it.
    Spelt(String),
    /// The constant part of an address.
    Offset(Area, i64),
    /// A word, a slot or a vector.
    Memory(Box<Memory>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    pub address: Address,
    pub double: bool,
    pub stride: Scalar,
}

impl<T: Into<Scalar>> From<T> for Operand {
    fn from(scalar: T) -> Self {
        Self::Scalar(scalar.into())
    }
}

impl Operand {
    pub fn spelt(text: impl Into<String>) -> Self {
        Self::Spelt(text.into())
    }

    pub fn slot(address: Address, class: Class) -> Self {
        Self::Memory(Box::new(Memory { address, double: class.is_double(), stride: Scalar::Constant(1) }))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let values = match self {
            Self::Scalar(scalar) => scalar.values_mut(),
            Self::Memory(memory) => {
                let Memory { address, stride, .. } = &mut **memory;
                let [stride, _] = stride.values_mut();
                [address.index.as_mut(), stride]
            }
            Self::Spelt(_) | Self::Offset(..) => [None, None],
        };
        values.into_iter().flatten()
    }

    pub fn values(&self) -> impl Iterator<Item = Value> + use<> {
        let of = |mut scalar: Scalar| scalar.values_mut().map(|value| value.copied());
        let values = match *self {
            Self::Scalar(scalar) => of(scalar),
            Self::Memory(ref memory) => [memory.address.index, of(memory.stride)[0]],
            Self::Spelt(_) | Self::Offset(..) => [None, None],
        };
        values.into_iter().flatten()
    }
}
