//! The operand selector: four 128-bit words that hold values between cycles and route them to the adder.

use crate::probe::{Event, Probe};

#[derive(Clone, Default)]
pub(crate) struct Selector {
    /// The adder's first operand, straight from a memory.
    pub augend: u128,
    /// Its second operand, from the shifters.
    pub aligned: u128,
    /// The shifters' last high input, whose top bits belong in their next output.
    pub previous: u128,
    /// A finished column of a product, until the next one completes a segment with it.
    pub column: u64,
}

/// Reports a value on its way into one of the words.
#[inline(always)]
pub(crate) fn select<T: Copy + Into<u128>>(name: &'static str, data: T, probe: &mut impl Probe) -> T {
    probe.event(Event::Select { name, data: data.into() });
    data
}
