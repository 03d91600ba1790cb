//! Where an instruction's operands are in main memory. Both machines trap alike if they are not all there.

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{Address, Int, Slot, Vector};

use super::{Host, MemoryAddress, Stream};
use crate::run::Fault;

/// From this [reserved](XReg::reserved) register on, a base points into the spill area.
pub(crate) const SPILL_BASES: usize = 16;
/// Counted from such a base, where the program's own memory appears.
pub(crate) const PROGRAM_WINDOW: i64 = 1 << 32;

/// The operands of a dot product, all of whose entries exist.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Terms {
    pub count: u64,
    pub vectors: [Stream; 2],
}

impl Terms {
    pub fn are_doubles(&self) -> bool {
        self.vectors.iter().all(|vector| vector.element == Element::Double)
    }
}

impl Host<'_> {
    /// The first of `words` words at `address`. The sum is wide, so it cannot wrap into memory.
    #[inline]
    pub fn locate(&self, address: Address, words: u64) -> Result<MemoryAddress, Fault> {
        self.memory.check(i128::from(self.register(address.base)) + i128::from(address.offset), words)
    }

    /// The word at `address`, which in derived code may be one of the spill area, or of the mailbox below it.
    #[inline]
    pub fn word(&self, address: Address) -> Result<MemoryAddress, Fault> {
        if address.base < self.spill_bases {
            return self.locate(address, 1);
        }
        let offset = self.register(address.base).wrapping_add(address.offset);
        let origin =
            if offset < PROGRAM_WINDOW { self.memory.spill_area().get() as i64 } else { -PROGRAM_WINDOW };
        self.memory.any_word(origin.wrapping_add(offset))
    }

    /// The first of `count` adjacent slots.
    #[inline]
    pub fn slots(&self, first: Slot, count: u64) -> Result<MemoryAddress, Fault> {
        self.locate(first.address, count * first.element.words())
    }

    /// The first `n` entries of two vectors. An entry has `slots` slots: one for a number and two for an interval,
    /// or twice that if it is complex.
    pub fn terms(&self, n: Int, [a, b]: [Vector; 2], slots: u64) -> Result<Terms, Fault> {
        let n = self.int(n);
        let count = n.try_into().or(Err(Fault::Terms(n)))?;
        Ok(Terms { count, vectors: [self.stream(a, count, slots)?, self.stream(b, count, slots)?] })
    }

    fn stream(&self, vector: Vector, count: u64, slots: u64) -> Result<Stream, Fault> {
        let (element, words) = (vector.first.element, slots * vector.first.element.words());
        let Some(last) = count.checked_sub(1) else {
            return Ok(Stream { element, first: self.memory.mailbox(), step: 0 });
        };
        let first = self.slots(vector.first, slots)?;
        let step = i128::from(self.int(vector.stride)) * i128::from(words);
        self.memory.check(step.saturating_mul(last.into()).saturating_add(first.get().into()), words)?;
        Ok(Stream { element, first, step: step as i64 })
    }
}
