//! The register file that a program is compiled for.

/// How much a machine's register file holds. A program that is compiled for a smaller one keeps more values on the
/// stack, and prints the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    headers: usize,
    words: usize,
}

impl Target {
    /// The paper's: 64 headers, and 256 significand words.
    pub const PAPER: Self = Self { headers: 64, words: 256 };

    /// `None` unless there are 16 to 64 headers and 8 to 256 words: one step may need four intervals at once.
    pub fn new(headers: usize, words: usize) -> Option<Self> {
        let fits = (16..=Self::PAPER.headers).contains(&headers) && (8..=Self::PAPER.words).contains(&words);
        fits.then_some(Self { headers, words })
    }

    /// Half of them are the numbers', and half the intervals'.
    pub(crate) fn headers(self) -> usize {
        self.headers
    }

    /// The significand words that numbers and intervals share.
    pub(crate) fn words(self) -> usize {
        self.words
    }

    /// The longest numbers of which it holds eight. No code can be sure of room for longer ones.
    pub(crate) fn longest(self) -> usize {
        self.words / 8
    }
}
