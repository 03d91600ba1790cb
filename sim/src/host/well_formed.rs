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
        let proper = match element {
            Element::Double => {
                let [lo, hi] = [at, upper].map(|bound| f64::from_bits(self.read(bound)));
                lo.is_nan() && hi.is_nan() || lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY
            }
            Element::Long => in_order(self.long_number(at)?, self.long_number(upper)?),
        };
        if proper { Ok(()) } else { Err(Fault::NotAnInterval(at.get())) }
    }

    fn long_number(&self, at: MemoryAddress) -> Result<(Header, &[u64]), Fault> {
        let header = Header::from_bits(self.read(at) as u32);
        let words = &self.from(at.plus(1))[..header.length.get()];
        let (proper, normalised) = match header.class {
            Class::Normal => (Header { index: 0, ..header }, words[words.len() - 1] >> 63 == 1),
            class => (Header::special(class, header.negative), true),
        };
        if normalised && u64::from(proper.to_bits()) == self.read(at) {
            return Ok((header, words));
        }
        Err(Fault::NotANumber(at.get()))
    }
}

fn in_order((lo, lo_words): (Header, &[u64]), (hi, hi_words): (Header, &[u64])) -> bool {
    match (lo.class, hi.class) {
        (Class::Nan, _) | (_, Class::Nan) => lo.class == hi.class,
        (Class::Infinite, Class::Infinite) => lo.negative && !hi.negative,
        (Class::Zero, Class::Zero) => true,
        (Class::Infinite, _) | (Class::Normal, Class::Zero) => lo.negative,
        (_, Class::Infinite) | (Class::Zero, Class::Normal) => !hi.negative,
        _ if lo.negative != hi.negative => lo.negative,
        _ => {
            let from_top = |words: &[u64], k: usize| words.iter().rev().nth(k).copied().unwrap_or(0);
            let words = (0..lo_words.len().max(hi_words.len()))
                .map(|k| from_top(lo_words, k).cmp(&from_top(hi_words, k)));
            let magnitudes =
                [lo.exponent.cmp(&hi.exponent)].into_iter().chain(words).find(|order| order.is_ne());
            magnitudes != Some(if lo.negative { Ordering::Less } else { Ordering::Greater })
        }
    }
}
