//! What a unit does in a cycle.

use std::fmt;

use serde::Deserialize;

/// A unit of either processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    /// The header memory.
    Header,
    /// The significand memory.
    Significand,
    /// The IEEE processor's register file.
    Registers,
    /// The multiplier.
    Multiplier,
    /// The adder.
    Adder,
    /// The long accumulator.
    Accumulator,
    /// The shifter with zero detect.
    Shifter0,
    /// The plain shifter.
    Shifter1,
    /// The operand selector.
    Selector,
    /// The exponent adder.
    Exponent,
    /// The seed tables.
    Table,
    /// The bus between main memory and the arithmetic unit.
    Bus,
}

impl Unit {
    /// Every unit, in the order of their discriminants.
    pub const ALL: [Self; 12] = {
        use Unit::*;
        [
            Header,
            Significand,
            Registers,
            Multiplier,
            Adder,
            Accumulator,
            Shifter0,
            Shifter1,
            Selector,
            Exponent,
            Table,
            Bus,
        ]
    };

    /// Its name in reports and traces.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Header => "header",
            Self::Significand => "significand",
            Self::Registers => "registers",
            Self::Multiplier => "multiplier",
            Self::Adder => "adder",
            Self::Accumulator => "accumulator",
            Self::Shifter0 => "shifter0",
            Self::Shifter1 => "shifter1",
            Self::Selector => "selector",
            Self::Exponent => "exponent",
            Self::Table => "table",
            Self::Bus => "bus",
        }
    }
}

/// An operand or a sum of the 133-bit adder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wide {
    /// Bits 127 to 0.
    pub low: u128,
    /// Bits 132 to 128.
    pub high: u8,
}

impl From<u128> for Wide {
    #[inline(always)]
    fn from(low: u128) -> Self {
        Self { low, high: 0 }
    }
}

impl fmt::LowerHex for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.high, f.alternate()) {
            (0, _) => self.low.fmt(f),
            (high, true) => write!(f, "{high:#x}{:032x}", self.low),
            (high, false) => write!(f, "{high:x}{:032x}", self.low),
        }
    }
}

/// One use of one unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Event {
    /// A memory or table gives the `data` at `address`. For the bus, a word of main memory comes in.
    /// The coprocessor's memories have two ports. The IEEE register file takes whichever is free, and says 0.
    Read { unit: Unit, port: u8, address: u64, data: u128 },
    /// A memory takes `data` at `address`. For the bus, a word goes out to main memory.
    Write { unit: Unit, address: u64, data: u128 },
    /// The accumulator's flags change to these masks, with a bit for each segment.
    Flags { zeros: u64, ones: u64 },
    /// The multiplier's first stage takes `a` and `b`.
    MultiplyStart { a: u64, b: u64 },
    /// A narrow multiplier adds the product of digits `a` and `b`, `place` bits up, to the product so far,
    /// which becomes `sum`. The first pass is in the cycle of the start.
    MultiplyPass { a: u64, b: u64, place: u32, sum: u128 },
    /// Its last stage gives their product.
    MultiplyDone { out: u128 },
    /// The adder forms `a` + `b` + `carry`. In a subtraction `b` is already inverted.
    Add { a: Wide, b: Wide, carry: bool, out: Wide },
    /// A shifter moves `input` left by `amount`, or right if that is negative.
    Shift { unit: Unit, input: u128, amount: i32, out: u128 },
    /// The zero detector counts the leading `zeros` of `input`.
    Detect { input: u128, zeros: u32 },
    /// The selector latches `data` as the adder's operand of this `name`.
    Select { name: &'static str, data: u128 },
    /// The exponent adder forms `a` + `b`.
    Exponent { a: i32, b: i32, out: i32 },
}

impl Event {
    /// The unit that acts.
    #[inline(always)]
    pub const fn unit(&self) -> Unit {
        match *self {
            Self::Read { unit, .. } | Self::Write { unit, .. } | Self::Shift { unit, .. } => unit,
            Self::Flags { .. } => Unit::Accumulator,
            Self::MultiplyStart { .. } | Self::MultiplyPass { .. } | Self::MultiplyDone { .. } => {
                Unit::Multiplier
            }
            Self::Add { .. } => Unit::Adder,
            Self::Detect { .. } => Unit::Shifter0,
            Self::Select { .. } => Unit::Selector,
            Self::Exponent { .. } => Unit::Exponent,
        }
    }
}
