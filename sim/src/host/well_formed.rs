//! Whether a slot holds what a load takes it for.
//!
//! A program can fill memory with any words. The hardware would load them and compute nonsense; the
//! simulator traps instead. These checks belong to neither machine: they take no cycles and give no values.

use std::cmp::Ordering;

use vpiac_isa::format::{Class, Element, Header, Number};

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
        let (order, lo_is_finite, empty) = match element {
            Element::Double => {
                let [lo, hi] = [at, upper].map(|bound| f64::from_bits(self.read(bound)));
                (lo.partial_cmp(&hi), lo.is_finite(), lo.is_nan() && hi.is_nan())
            }
            Element::Long => {
                let (lo, hi) = (self.long_number(at)?, self.long_number(upper)?);
                (lo.order(&hi), lo.class() != Class::Infinite, [lo.class(), hi.class()] == [Class::Nan; 2])
            }
        };
        let proper = empty || order == Some(Ordering::Less) || order == Some(Ordering::Equal) && lo_is_finite;
        if proper { Ok(()) } else { Err(Fault::NotAnInterval(at.get())) }
    }

    #[inline]
    fn long_number(&self, at: MemoryAddress) -> Result<Number, Fault> {
        let word = self.read(at);
        let x = Number::from_parts(Header::from_bits(word as u32), self.from(at.plus(1)));
        x.filter(|x| u64::from(x.header().to_bits()) == word).ok_or(Fault::NotANumber(at.get()))
    }
}
