//! The exponent adder. It has guard bits above the header's 16, so an exponent out of range is seen.

use crate::probe::{Event, Probe};

#[inline(always)]
pub(crate) fn add(a: i32, b: i32, probe: &mut impl Probe) -> i32 {
    let out = a + b;
    probe.event(Event::Exponent { a, b, out });
    out
}
