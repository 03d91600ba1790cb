//! Main memory, addressed in 64-bit words.

use vpiac_isa::format::{Element, Header, Interval, Number, Precision, Rounding};
use vpiac_isa::program::{Datum, Program};

use crate::run::{Fault, LoadError};
use crate::tables;

/// The address of a word that exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MemoryAddress(u64);

impl MemoryAddress {
    pub fn get(self) -> u64 {
        self.0
    }

    /// A later word of the same slot or area.
    pub fn plus(self, words: u64) -> Self {
        Self(self.0 + words)
    }
}

/// Evenly spaced slots that all exist.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stream {
    pub element: Element,
    pub(super) first: MemoryAddress,
    /// Words from one entry to the next.
    pub(super) step: i64,
}

impl Stream {
    #[inline]
    pub fn entry(self, k: u64) -> MemoryAddress {
        MemoryAddress(self.first.0.wrapping_add_signed(self.step.wrapping_mul(k as i64)))
    }
}

/// The program's words, and after them three areas that no program can address: a mailbox through which the
/// host and the arithmetic unit pass one value, room for the unit's spills, and the read-only [`tables`].
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    words: Vec<u64>,
    size: u64,
}

impl Memory {
    pub(super) const MAILBOX_WORDS: u64 = 2 * Element::Long.words();
    pub const SPILL_WORDS: u64 = 1 << 14;

    /// Memory of `size` words that holds the program's data, rounded to `precision`.
    pub fn new(size: u64, program: &Program, precision: Precision) -> Result<Self, LoadError> {
        let needed = program.data_words();
        if needed > size {
            return Err(LoadError::Memory { needed, available: size });
        }
        let mut memory = Self { words: Self::zeros(size)?, size };
        let precision_of = |element| if element == Element::Double { Precision::Double } else { precision };
        let mut at = MemoryAddress(0);
        for datum in &program.data {
            match *datum {
                Datum::Integer(n) => memory.write(at, n as u64),
                Datum::Number(element, ref x) => {
                    memory.put(at, element, &x.round(precision_of(element), Rounding::Nearest).0);
                }
                Datum::Interval(element, ref x) => {
                    memory.put_interval(at, element, &x.enclose(precision_of(element)).0);
                }
                Datum::Zeros(_) => {}
            }
            at = at.plus(datum.words());
        }
        Ok(memory)
    }

    /// The system gives a page of them only when it is written.
    fn zeros(size: u64) -> Result<Vec<u64>, LoadError> {
        let words = size + Self::MAILBOX_WORDS + Self::SPILL_WORDS;
        bytemuck::try_zeroed_vec(words as usize).map_err(|()| LoadError::OutOfMemory(size))
    }

    /// A copy of the words that `program` has just been loaded into. It leaves the pages of zeros untouched.
    pub fn copy(&self, program: &Program) -> Result<Vec<u64>, LoadError> {
        let (mut copy, mut at) = (Self::zeros(self.size)?, 0);
        for datum in &program.data {
            let words = at..at + datum.words() as usize;
            at = words.end;
            if !matches!(datum, Datum::Zeros(_)) {
                copy[words.clone()].copy_from_slice(&self.words[words]);
            }
        }
        Ok(copy)
    }

    /// The address of a run of `words` in the program's part of memory.
    #[inline]
    pub fn check(&self, address: i128, words: u64) -> Result<MemoryAddress, Fault> {
        if 0 <= address && address <= i128::from(self.size) - i128::from(words) {
            return Ok(MemoryAddress(address as u64));
        }
        let first_outside = if address < 0 { address } else { address.max(self.size.into()) };
        Err(Fault::Address { address: first_outside, words: self.size })
    }

    /// The address of a word that can be written, in the program's part of memory or after it.
    #[inline]
    pub fn any_word(&self, address: i64) -> Result<MemoryAddress, Fault> {
        let words = self.words.len() as u64;
        match (address as u64) < words {
            true => Ok(MemoryAddress(address as u64)),
            false => Err(Fault::Address { address: address.into(), words }),
        }
    }

    pub fn mailbox(&self) -> MemoryAddress {
        MemoryAddress(self.size)
    }

    pub fn spill_area(&self) -> MemoryAddress {
        self.mailbox().plus(Self::MAILBOX_WORDS)
    }

    pub fn tables(&self) -> MemoryAddress {
        MemoryAddress(self.words.len() as u64)
    }

    #[inline]
    pub fn read(&self, at: MemoryAddress) -> u64 {
        match self.words.get(at.0 as usize) {
            Some(&word) => word,
            None => tables::word(at.0 as usize - self.words.len()),
        }
    }

    /// The words from `at` on.
    #[inline]
    pub(super) fn from(&self, at: MemoryAddress) -> &[u64] {
        &self.words[at.0 as usize..]
    }

    #[inline]
    pub fn write(&mut self, at: MemoryAddress, word: u64) {
        self.words[at.0 as usize] = word;
    }

    /// Every word that can be written, for an observer that puts them back as they were.
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Lays a number in a slot. For a double's slot it must be a double.
    pub fn put(&mut self, at: MemoryAddress, element: Element, x: &Number) {
        match element {
            Element::Double => self.write(at, x.to_f64().expect("it was rounded to a double").to_bits()),
            Element::Long => {
                self.write(at, x.header().to_bits().into());
                self.words[at.0 as usize + 1..][..x.words().len()].copy_from_slice(x.words());
            }
        }
    }

    /// Lays an interval in two slots.
    pub fn put_interval(&mut self, at: MemoryAddress, element: Element, x: &Interval) {
        self.put(at, element, &x.lo);
        self.put(at.plus(element.words()), element, &x.hi);
    }

    /// The long number that the arithmetic unit has stored in a slot.
    pub fn get(&self, at: MemoryAddress) -> Number {
        let header = Header::from_bits(self.read(at) as u32);
        Number::from_parts(header, self.from(at.plus(1))).expect("the unit stores whole numbers")
    }
}
