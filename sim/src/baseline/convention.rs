//! What derived code and the IEEE processor agree on, beyond the instruction table.
//!
//! The processor has the host's rows, and the rows for numbers on `f0` to `f15` and `double` slots, less
//! `dot`. It has no interval registers, but keeps two rows as host services, whose operand means nothing:
//! `iread` lays the input's next interval in the mailbox, and `iprint` prints the two doubles there.

use vpiac_isa::format::Flags;
use vpiac_isa::instruction::{FReg, Int, Slot, VReg, Vector, XReg};

use crate::host::SPILL_BASES;

/// The size of the register file.
pub(super) const REGISTERS: usize = 16;
/// In a comparison this name is not a register, but a wired +0. That makes it a test of sign.
pub(super) const WIRED_ZERO: FReg = FReg::new(31).unwrap();

/// The base of the host's mailbox, which no program can address.
pub(super) const MAILBOX: XReg = XReg::reserved(0);
/// The number of the original program's rounding mode, while derived code uses others.
pub(super) const PROGRAM_MODE: XReg = XReg::reserved(1);
/// The [reserved](XReg::reserved) registers that hold nothing from one original instruction to the next.
pub(super) const TEMPORARIES: std::ops::Range<usize> = 2..SPILL_BASES;
/// The base of a word for each [`Value`], which no program can address either. It holds 0.
pub(super) const SPILLS: XReg = XReg::reserved(SPILL_BASES);
/// Where the [library](super::library)'s data start, after those words.
pub(super) const LIBRARY_DATA: usize = Value::COUNT;

/// The register that the library calls `x1`, and so on. As a base, each counts from [`SPILLS`].
pub(super) fn library_integer(index: usize) -> XReg {
    XReg::reserved(SPILL_BASES + index)
}

/// A double that lasts from one original instruction to the next. Each starts as +0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    /// A number register.
    Number(FReg),
    /// Minus an interval's lower bound. Rounding it up rounds the bound down, so one mode serves both.
    NegatedLower(VReg),
    /// An interval's upper bound, or the one double that stands for the interval.
    Upper(VReg),
}

impl Value {
    pub const COUNT: usize = FReg::COUNT + 2 * VReg::COUNT;

    /// Its word after [`SPILLS`].
    pub fn index(self) -> usize {
        match self {
            Self::Number(register) => register.index(),
            Self::NegatedLower(register) => FReg::COUNT + 2 * register.index(),
            Self::Upper(register) => FReg::COUNT + 2 * register.index() + 1,
        }
    }
}

/// Where the values are when the host reaches an instruction. It is for observers; the processor never looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Whereabouts {
    /// What each register holds. The other values are in memory.
    pub registers: [Option<Value>; REGISTERS],
    /// A bit for each value that an original instruction is part of the way through writing.
    pub unsettled: u64,
}

/// What an instruction of the unit does as it issues, on behalf of the original one. The coprocessor pays no
/// cycles for these, so neither does the IEEE processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Duty {
    /// Traps unless `count` slots from `first` on lie in memory.
    Slots { first: Slot, count: u64 },
    /// Traps unless this slot and the next hold an interval.
    Interval(Slot),
    /// Traps unless `n` is not negative, and `n` entries of both vectors lie in memory. An entry is `slots`
    /// slots.
    Terms { n: Int, vectors: [Vector; 2], slots: u64 },
    /// Raises the flags of a literal that was rounded in translation.
    Raise(Flags),
}
