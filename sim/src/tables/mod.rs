//! The constants and coefficients of the coprocessor's functions. They lie in main memory, read-only and past
//! any address that a program can form, and the sequencer fetches them over the bus.

#[rustfmt::skip]
mod layout;

use std::ops::Range;

pub(crate) use layout::*;

static WORDS: &[u8] = include_bytes!("words.bin");

/// The word at this offset from the start of the tables.
pub(crate) fn word(offset: usize) -> u64 {
    u64::from_le_bytes(WORDS.as_chunks().0[offset])
}

/// A number: a header, whose length field means nothing, then its leading `words` words, least significant first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub offset: u64,
    pub words: usize,
}

/// Entries of one length, side by side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Table {
    first: Entry,
    least: i32,
    end: i32,
}

impl Table {
    const fn new(first: Entry, indices: Range<i32>) -> Self {
        Self { first, least: indices.start, end: indices.end }
    }

    pub fn entry(self, index: i32) -> Entry {
        assert!((self.least..self.end).contains(&index), "the tables are long enough for the last try");
        let stride = 1 + self.first.words as u64;
        Entry { offset: self.first.offset + (index - self.least) as u64 * stride, ..self.first }
    }
}

/// A Chebyshev polynomial for each piece of a function's range. Piece j is for the points within 2^-(`bits` + 1)
/// of j / 2^`bits`. Its coefficient of the k-th power of that distance is entry j × `terms` + k.
///
/// The piece about a zero of the function is empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pieces {
    pub bits: i32,
    pub terms: i32,
    pub coefficients: Table,
}
