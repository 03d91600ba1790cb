//! The kinds of operand, each a type of its own.

use crate::format::{Element, Rounding};

/// Defines a register type that holds only numbers below `$count`.
macro_rules! register {
    ($(#[$doc:meta])* $name:ident, $prefix:literal, $count:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u8);

        impl $name {
            /// How many of them a program can name.
            pub const COUNT: usize = $count;

            /// The register of this number, if there is one.
            pub const fn new(index: usize) -> Option<Self> {
                if index < Self::COUNT { Some(Self(index as u8)) } else { None }
            }

            /// Every register that a program can name, in order.
            pub fn all() -> impl Iterator<Item = Self> {
                (0..$count).map(Self)
            }

            /// The register's number.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, concat!($prefix, "{}"), self.0)
            }
        }
    };
}

register! {
    /// One of the host's 64-bit integer registers, `x0` to `x31`.
    XReg, "x", 32
}
register! {
    /// A number register, `f0` to `f31`: one header.
    FReg, "f", 32
}
register! {
    /// An interval register, `v0` to `v15`: two consecutive headers, after those of the numbers.
    VReg, "v", 16
}

impl XReg {
    /// `zero`: reads as 0, and ignores writes.
    pub const ZERO: Self = Self(0);
    /// `sp`: starts just past the end of main memory, for a stack that grows down.
    pub const SP: Self = Self(30);
    /// `ra`: where `call` leaves the place that `ret` goes to. It starts at −1, which is no place.
    pub const RA: Self = Self(31);
    /// The host's registers, with the [`reserved`](Self::reserved) ones.
    pub const PHYSICAL: usize = 64;

    /// One of 32 further registers that no program can name, for code derived from a program.
    ///
    /// # Panics
    /// If `index` is 32 or more.
    pub const fn reserved(index: usize) -> Self {
        assert!(index < Self::PHYSICAL - Self::COUNT);
        Self((Self::COUNT + index) as u8)
    }
}

/// The parts of a complex value, `(re, im)`. As an operand it is two registers, which need not be adjacent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair<R> {
    /// The real part.
    pub re: R,
    /// The imaginary part.
    pub im: R,
}

impl<R> Pair<R> {
    /// Applies a function to each part.
    pub fn map<T>(self, mut f: impl FnMut(R) -> T) -> Pair<T> {
        Pair { re: f(self.re), im: f(self.im) }
    }
}

/// A complex number in registers.
pub type FPair = Pair<FReg>;
/// A rectangular complex interval in registers.
pub type VPair = Pair<VReg>;

impl<R: std::fmt::Display> std::fmt::Display for Pair<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "({}, {})", self.re, self.im)
    }
}

/// An integer from a register, or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Int {
    /// The register's value.
    Register(XReg),
    /// A constant.
    Constant(i64),
}

/// A word of main memory, `[base + offset]`. Addresses count 64-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// [`XReg::ZERO`] for a constant address.
    pub base: XReg,
    /// Words to add to the base.
    pub offset: i64,
}

/// A number or an interval in main memory: `[address]`, or `double [address]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    /// Its first word.
    pub address: Address,
    /// The format of the number, or of each bound.
    pub element: Element,
}

/// Evenly spaced slots: `[address]` or `[address, stride]`, after `double` for doubles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vector {
    /// The first entry.
    pub first: Slot,
    /// Numbers or intervals from one entry to the next; 1 if not written. It may be zero or negative.
    pub stride: Int,
}

/// Where a branch goes: an index into a program's code. One past the end ends the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Target(pub u32);

/// An index into a program's number literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NumberId(pub u32);

/// An index into a program's interval literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IntervalId(pub u32);

/// An index into a program's strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextId(pub u32);

/// The word `double`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Double;

/// Defines [`Kind`] and [`Operand`] with one variant for each operand type.
macro_rules! operands {
    ($($name:ident),*) => {
        /// The type of an operand, as a row of the instruction table gives it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $(#[doc = concat!("See [`", stringify!($name), "`].")] $name),*
        }

        /// An operand of any type, for code that treats all instructions alike.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operand {
            $(#[doc = concat!("See [`", stringify!($name), "`].")] $name($name)),*
        }
    };
}

operands!(
    XReg, FReg, VReg, FPair, VPair, Int, Address, Slot, Vector, Target, NumberId, IntervalId, TextId,
    Rounding, Double
);

impl Operand {
    /// The integer registers that this operand names.
    pub fn integer_registers(self) -> impl Iterator<Item = XReg> {
        let of = |int| if let Int::Register(register) = int { Some(register) } else { None };
        let named = match self {
            Self::XReg(register) => [Some(register), None],
            Self::Int(int) => [of(int), None],
            Self::Address(address) | Self::Slot(Slot { address, .. }) => [Some(address.base), None],
            Self::Vector(Vector { first, stride }) => [Some(first.address.base), of(stride)],
            _ => [None, None],
        };
        named.into_iter().flatten()
    }
}
