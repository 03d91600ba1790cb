//! Variables, and the ways in which they are stored.

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{FReg, VReg, XReg};

use crate::types::Type;

/// A variable of the source.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name; empty if the compiler has made it up.
    pub name: String,
    /// Its type, as the source spells it.
    pub ty: String,
    /// Its format; or that of each element, if it is an array.
    pub format: Format,
    /// Whether it is declared outside every function.
    pub is_global: bool,
    /// Whether it is a function's parameter.
    pub is_parameter: bool,
}

/// A scalar, a vector or a matrix. The last two are an address and their sizes, and their entries lie there by rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// The scalar, or each entry.
    pub entry: Entry,
    /// How many sizes it has: 0 to 2.
    pub axes: usize,
}

/// The type of a scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A `bool`.
    Truth,
    /// Any other integer.
    Integer,
    /// A number or an interval.
    Numeric {
        /// Whether it has a real part and an imaginary one.
        complex: bool,
        /// Whether each part is an interval.
        interval: bool,
        /// Whether it is of variable precision, and not double.
        long: bool,
    },
}

impl Format {
    /// Whether it takes several instructions to assign.
    pub fn has_parts(self) -> bool {
        self.axes > 0 || matches!(self.entry, Entry::Numeric { complex: true, .. })
    }

    /// Words of main memory that it takes, without a vector's or a matrix's entries.
    pub fn words(self) -> u64 {
        match self.entry {
            _ if self.axes > 0 => Type::DESCRIPTOR_WORDS as u64,
            Entry::Truth | Entry::Integer => 1,
            Entry::Numeric { complex, interval, long } => {
                let number = if long { Element::Long } else { Element::Double };
                number.words() << (u32::from(complex) + u32::from(interval))
            }
        }
    }
}

/// Where an integer, a number or an interval is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    /// An integer register.
    XReg(XReg),
    /// A number register.
    FReg(FReg),
    /// An interval register.
    VReg(VReg),
    /// So many words from the frame's base, which is `sp` as it was when the function was called. A number or an
    /// interval is in slots of this kind.
    Stack(i64, Element),
    /// An integer that the compiler knows.
    Constant(i64),
}

/// Where a variable is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Storage {
    /// A scalar's real and imaginary parts, if it has both; or a vector's or a matrix's address and sizes.
    Parts(Vec<Spot>),
    /// In main memory.
    Cells {
        /// What the address counts from: an integer, or else the frame's base.
        base: Option<Spot>,
        /// Words from there.
        offset: i64,
        /// An array's lengths, outermost first; none for any other variable.
        sizes: Vec<Spot>,
    },
}

/// Why a variable cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// No register or slot has its value: that has yet to be made, or will not be used.
    NotKept,
    /// The current statement may be halfway through changing it.
    Torn,
}
