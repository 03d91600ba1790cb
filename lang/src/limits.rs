//! How large a program may be. Within these limits it is compiled or analyzed in 1 GiB of address space, and in time
//! that is in proportion to its size. `docs/limits.md` lists them.

use vpiac_isa::diagnostic::{Checked, Fault};
use vpiac_isa::wording::grouped;

use crate::span::Span;

/// The most that a program may have of something.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    /// What stands before the number in the message, and after it.
    words: [&'static str; 2],
    help: &'static str,
}

const REPEATS: &str = "use loops and functions for what repeats, and read long data with `cin`";

/// Of the text, and of its tokens once macros are replaced.
pub const BYTES: Limit =
    Limit::new("the program has", 1 << 24, "bytes, with its macros written out", REPEATS);
/// The name of a macro counts, and so does each token that it stands for.
pub const TOKENS: Limit =
    Limit::new("the program has", 1_000_000, "tokens, with its macros written out", REPEATS);
pub const NAME: Limit = Limit::new("this name has", 255, "characters", "shorten it");
pub const NUMBER: Limit =
    Limit::new("this number has", 10_000, "characters", "the highest precision holds 617 digits");
/// Of statements and expressions together.
pub const DEPTH: Limit = Limit::new(
    "the program nests",
    4000,
    "deep here",
    "each operator of a chain counts; split it into several statements",
);
pub const DIMENSIONS: Limit = Limit::new("this array has", 32, "dimensions", "join some of them");
pub const PARAMETERS: Limit = Limit::new("this function has", 1000, "parameters", "pass them in an array");
pub const OVERLOADS: Limit = Limit::new("this name belongs to", 256, "functions", "rename some");
/// Each jump counts all those that it passes, for it sets them to zero.
pub const SKIPPED: Limit = Limit::new(
    "the program's jumps skip",
    100_000,
    "declarations in all",
    "declare the variables earlier, or put braces around their scopes",
);

/// Numbers, symbols, strings and lists.
pub const TERMS: Limit = Limit::new("the file has", 500_000, "terms", "split it");
/// A list may become several levels of the syntax tree.
pub const LISTS: Limit =
    Limit::new("lists nest", DEPTH.most / 4, "deep here", "name some parts in one `let*`");
/// The same, where a call holds its core and each range of a loop holds those after it.
pub const LEVELS: Limit =
    Limit::new("calls, loops and lists nest", LISTS.most, "deep here", "name some parts in one `let*`");
/// The terms that are translated and the comparisons that they imply; a long number counts as several.
pub const OPERATIONS: Limit =
    Limit::new("the core comes to", 250_000, "operations", "use a loop for what repeats");

/// The steps of the flow graph, before registers are allocated and after. The end of each block is among them.
pub const STEPS: Limit = Limit::new("the program comes to", 600_000, "instructions", REPEATS);
pub const ASSEMBLY: Limit = Limit::new("the program comes to", 1 << 26, "bytes of assembly", REPEATS);
/// The size of the analysis's graph. A larger program is still compiled, with all its checks.
pub const ANALYSIS: Limit = Limit::new("the program comes to", 1_000_000, "steps of the analysis", REPEATS);
/// Those that are tested for being aliases. A larger program is likewise compiled.
pub const REFERENCES: Limit =
    Limit::new("the program's calls pass", 2_000_000, "pairs of references", "pass fewer at a time");

impl Limit {
    const fn new(before: &'static str, most: usize, after: &'static str, help: &'static str) -> Self {
        Self { most, words: [before, after], help }
    }

    /// That a program has so many by the time that it reaches a place.
    pub fn check(self, count: usize, span: Span) -> Checked<()> {
        if count <= self.most { Ok(()) } else { Err(self.error(span)) }
    }

    /// That of a token's length.
    pub fn check_characters(self, token: &str, span: Span) -> Checked<()> {
        self.check(token.chars().take(self.most + 1).count(), span)
    }

    /// It marks only the start of the place, which may be huge.
    pub fn error(self, span: Span) -> Fault {
        let ([before, after], most) = (self.words, grouped(self.most));
        Span::from(span.start..span.start).error(format!("{before} more than {most} {after}")).help(self.help)
    }
}
