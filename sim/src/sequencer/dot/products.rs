//! Where the terms of an exact sum come from: vectors in main memory, or values in the register file.

use vpiac_isa::format::Element;
use vpiac_isa::instruction::Pair;

use crate::host::{MemoryAddress, Terms};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::interval::Bounds;
use crate::sequencer::{Sequencer, Value};

/// A part of a complex product, which is a sum of two real ones: (a + bi)(c + di) = (ac − bd) + (ad + bc)i.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Re,
    Im,
}

/// A real product within a complex one: which part of each operand, 0 for the real, and whether it is negated.
type Pick = ([usize; 2], bool);

impl Part {
    fn picks(self) -> [Pick; 2] {
        match self {
            Self::Re => [([0, 0], false), ([1, 1], true)],
            Self::Im => [([0, 1], false), ([1, 0], false)],
        }
    }

    /// The factors of its two terms in x × y.
    pub fn of<T: Copy + std::ops::Neg<Output = T>>(self, x: Pair<T>, y: Pair<T>) -> [[T; 2]; 2] {
        let (x, y) = ([x.re, x.im], [y.re, y.im]);
        self.picks().map(|([i, j], negated)| [if negated { -x[i] } else { x[i] }, y[j]])
    }
}

/// The terms of a sum, each a pair of factors. A pass may ask for them again.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Products<'a> {
    /// The entries of two real vectors; or, two for each entry, the terms of one part of complex ones.
    Streamed(&'a Terms, Option<Part>),
    /// Factors that have descriptors already. In a sum of numbers they are points.
    Held(&'a [[Bounds; 2]]),
}

/// Terms of numbers, for [`Products::Held`].
pub(crate) fn points<const N: usize>(terms: [[Value; 2]; N]) -> [[Bounds; 2]; N] {
    terms.map(|factors| factors.map(Bounds::point))
}

impl Products<'_> {
    pub(super) fn count(self) -> u64 {
        match self {
            Self::Streamed(terms, part) => terms.count << u32::from(part.is_some()),
            Self::Held(terms) => terms.len() as u64,
        }
    }

    pub(super) fn are_doubles(self) -> bool {
        matches!(self, Self::Streamed(terms, _) if terms.are_doubles())
    }

    /// Whether a term's factors are temporaries of the pass, which it gives back.
    pub(super) fn are_fetched(self) -> bool {
        matches!(self, Self::Streamed(..))
    }
}

/// Where the factors of term `k` start, if each has so many `slots`; and whether the term is negated.
#[inline(always)]
fn locate(terms: &Terms, part: Option<Part>, k: u64, slots: u64) -> ([(MemoryAddress, Element); 2], bool) {
    let (entry, (parts, negated)) = match part {
        None => (k, ([0, 0], false)),
        Some(part) => (k / 2, part.picks()[k as usize % 2]),
    };
    let factor = |side: usize| {
        let vector = terms.vectors[side];
        (vector.entry(entry).plus(parts[side] as u64 * slots * vector.element.words()), vector.element)
    };
    ([factor(0), factor(1)], negated)
}

impl<P: Probe> Sequencer<'_, P> {
    /// The factors of term `k` of a sum of numbers.
    #[inline(always)]
    pub(super) fn number_factors(&mut self, products: Products, k: u64) -> Step<[Value; 2]> {
        match products {
            Products::Held(terms) => Ok(terms[k as usize].map(|point| point.lo)),
            Products::Streamed(terms, part) => {
                let ([a, b], negated) = locate(terms, part, k, 1);
                let x = self.fetch_number(a)?;
                Ok([if negated { -x } else { x }, self.fetch_number(b)?])
            }
        }
    }

    /// The factors of term `k` of a sum of intervals.
    #[inline(always)]
    pub(super) fn interval_factors(&mut self, products: Products, k: u64) -> Step<[Bounds; 2]> {
        match products {
            Products::Held(terms) => Ok(terms[k as usize]),
            Products::Streamed(terms, part) => {
                let ([a, b], negated) = locate(terms, part, k, 2);
                let x = self.fetch_interval(a)?;
                Ok([if negated { -x } else { x }, self.fetch_interval(b)?])
            }
        }
    }

    fn fetch_number(&mut self, (at, element): (MemoryAddress, Element)) -> Step<Value> {
        self.clock.host.memory.holds_number(at, element).map_err(|fault| self.trap(fault))?;
        self.fetch(at, element)
    }

    fn fetch_interval(&mut self, (at, element): (MemoryAddress, Element)) -> Step<Bounds> {
        self.clock.host.memory.holds_interval(at, element).map_err(|fault| self.trap(fault))?;
        let lo = self.fetch(at, element)?;
        Ok(Bounds { lo, hi: self.fetch(at.plus(element.words()), element)? })
    }
}
