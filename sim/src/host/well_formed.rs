//! Whether a slot holds what a load takes it for.
//!
//! A program can fill memory with any words. The hardware would load them and compute nonsense; the
//! simulator traps instead. These checks belong to neither machine: they take no cycles and give no values.

use std::cmp::Ordering;

use vpiac_isa::format::{Class, Element, Header};

use super::{Memory, MemoryAddress};
use crate::run::Fault;

impl Memory {
    /// Every double is a number. A long number needs a proper header and a normalised significand.
    #[inline]
    pub fn holds_number(&self, at: MemoryAddress, element: Element) -> Result<(), Fault> {
        if element == Element::Long {
            self.long_number(at)?;
        }
        Ok(())
    }

    /// An interval is two NaNs, or bounds in order with a real number between them.
    #[inline]
    pub fn holds_interval(&self, at: MemoryAddress, element: Element) -> Result<(), Fault> {
        let upper = at.plus(element.words());
        if element == Element::Double {
            return self.holds_double_bounds(at, upper);
        }
        let ((lo, lo_words), (hi, hi_words)) = (self.long_number(at)?, self.long_number(upper)?);
        let empty = lo.class == Class::Nan && hi.class == Class::Nan;
        proper_bounds(at, lo.order(lo_words, hi, hi_words), lo.class != Class::Infinite, empty)
    }

    /// As [`holds_interval`](Self::holds_interval), for two doubles that need not be adjacent.
    #[inline]
    pub fn holds_double_bounds(&self, lower: MemoryAddress, upper: MemoryAddress) -> Result<(), Fault> {
        let [lo, hi] = [lower, upper].map(|bound| f64::from_bits(self.read(bound)));
        proper_bounds(lower, lo.partial_cmp(&hi), lo.is_finite(), lo.is_nan() && hi.is_nan())
    }

    #[inline(always)]
    fn long_number(&self, at: MemoryAddress) -> Result<(Header, &[u64]), Fault> {
        let (&stored, rest) = self.from(at).split_first().expect("the slot exists");
        let header = Header::from_bits(stored as u32);
        let words = &rest[..header.length.get()];
        let is_number = match header.class {
            Class::Normal => {
                stored >> u32::BITS == 0 && header.index == 0 && words[words.len() - 1] >> 63 == 1
            }
            class => stored == u64::from(Header::special(class, header.negative).to_bits()),
        };
        if is_number { Ok((header, words)) } else { Err(Fault::NotANumber(at.get())) }
    }
}

#[inline]
fn proper_bounds(
    at: MemoryAddress,
    order: Option<Ordering>,
    lo_is_finite: bool,
    empty: bool,
) -> Result<(), Fault> {
    let proper = empty || order == Some(Ordering::Less) || order == Some(Ordering::Equal) && lo_is_finite;
    if proper { Ok(()) } else { Err(Fault::NotAnInterval(at.get())) }
}
