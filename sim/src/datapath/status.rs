//! All that the sequencer may know of the data. Each field holds until its unit next works.

use super::{Datapath, FRACTION};
use crate::units::long_accumulator::SegmentFlags;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Status {
    /// The bits of two headers, from the header memory's ports; the first also from the bus.
    pub headers: [u32; 2],
    /// The exponent adder's sum.
    pub exponent: i32,
    /// Bit 128 of the adder's sum.
    pub carry: bool,
    /// Bit 64: the carry out of a low word, if both operands had zeros above it.
    pub half_carry: bool,
    /// Whether the sum's low 128 bits are zero.
    pub zero: bool,
    /// The zero detector's count.
    pub leading: u32,
    /// The bits of its [`Tail`](crate::units::shifters::Tail).
    pub odd: bool,
    pub round: bool,
    pub sticky: bool,
    pub uniform: bool,
    /// Bits 79 to 64 of the selector's `aligned`: a table index or an integer part.
    pub field: u16,
    pub flags: SegmentFlags,
    pub packed: Packed,
}

/// The sign and exponent fields of a word on the bus, and a zero test of the rest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Packed {
    top: u16,
    pub fraction_is_zero: bool,
}

impl Packed {
    pub const BIAS: i32 = 1023;
    /// The biased exponent of infinities and NaN.
    pub const NOT_FINITE: i32 = 0x7ff;

    #[inline(always)]
    pub(super) fn of(word: u64) -> Self {
        Self { top: (word >> 52) as u16, fraction_is_zero: word & FRACTION == 0 }
    }

    #[inline(always)]
    pub fn negative(self) -> bool {
        self.top >> 11 == 1
    }

    #[inline(always)]
    pub fn biased_exponent(self) -> i32 {
        i32::from(self.top) & Self::NOT_FINITE
    }
}

impl Datapath {
    /// Whether a narrow multiplier has passes to make before its product can finish.
    pub fn is_multiplying(&self) -> bool {
        self.multiplier.needs_a_pass()
    }

    #[inline(always)]
    pub fn status(&self) -> Status {
        Status {
            headers: self.headers,
            exponent: self.exponent,
            carry: self.sum.high & 1 == 1,
            half_carry: self.sum.low >> 64 & 1 == 1,
            zero: self.sum.low == 0,
            leading: self.leading,
            odd: self.tail.odd,
            round: self.tail.round,
            sticky: self.tail.sticky,
            uniform: self.tail.uniform,
            field: (self.selector.aligned >> 64) as u16,
            flags: self.accumulator.flags(),
            packed: self.packed,
        }
    }
}
