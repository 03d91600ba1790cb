//! How large a program may be. Within these limits, one can be read and loaded in a gibibyte.

use std::cell::Cell;

use crate::wording::grouped;

/// A bound on one measure of a program's size, and the error of a program that is past it.
///
/// A release may raise one but never lower it, since every stored object file must stay readable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the program is too large: it has more than {} {what}", grouped(.most))]
pub struct Limit {
    /// The most that is allowed.
    pub most: usize,
    what: &'static str,
}

impl Limit {
    /// Instructions, values of data and names, together.
    pub const ITEMS: Self = Self { most: 1 << 21, what: "instructions, data values and names" };
    /// Labels, constants and names of registers.
    pub const NAMES: Self = Self { most: 1 << 19, what: "names" };
    /// Distinct numbers, intervals and strings that instructions name.
    pub const LITERALS: Self = Self { most: 1 << 18, what: "different literals in its instructions" };
    /// Lines of all the sources.
    pub const LINES: Self = Self { most: 1 << 22, what: "lines" };
    /// The first file, and one for each `.include`.
    pub const FILES: Self = Self { most: 1 << 12, what: "files, counting each `.include`" };
    /// Bytes of those files.
    pub const BYTES: Self = Self { most: 1 << 26, what: "bytes, counting each `.include`" };
    /// Names, numerals, strings, symbols and ends of lines in assembly.
    pub const TOKENS: Self = Self { most: 1 << 24, what: "tokens" };
    /// Bytes that the named numbers, intervals and strings of assembly would take, if each use were written out.
    pub const COPIES: Self = Self { most: 1 << 26, what: "bytes of constants, counting each use" };
}

/// How much of a limit has been taken.
pub(crate) struct Room {
    limit: Limit,
    taken: Cell<usize>,
}

impl Room {
    pub fn new(limit: Limit) -> Self {
        Self { limit, taken: Cell::new(0) }
    }

    pub fn is_exceeded(&self) -> bool {
        self.taken.get() > self.limit.most
    }

    pub fn take(&self, count: usize) -> Result<(), Limit> {
        self.taken.set(self.taken.get().saturating_add(count));
        if self.is_exceeded() { Err(self.limit) } else { Ok(()) }
    }
}
