//! What a program is compiled for.

/// How much a machine's register file holds, and which checks are wanted. A program that is compiled for a smaller
/// file keeps more values on the stack. It prints the same for every target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Target {
    headers: usize,
    words: usize,
    pub(crate) keeps_checks: bool,
}

impl Target {
    /// The paper's: 64 headers, and 256 significand words.
    pub const PAPER: Self = Self { headers: 64, words: 256, keeps_checks: false };

    /// `None` unless there are 16 to 64 headers and 8 to 256 words: one step may need four intervals at once.
    pub fn new(headers: usize, words: usize) -> Option<Self> {
        let fits = (16..=Self::PAPER.headers).contains(&headers) && (8..=Self::PAPER.words).contains(&words);
        fits.then_some(Self { headers, words, ..Self::PAPER })
    }

    /// Whether the checks of bounds and overflow stay in the code even where they are proved needless.
    pub fn keeping_checks(self, keeps_checks: bool) -> Self {
        Self { keeps_checks, ..self }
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
