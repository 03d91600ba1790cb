//! Places in the one file that is being compiled.

use std::ops::Range;

use vpiac_isa::diagnostic::{self, Fault, Severity};

use crate::wording::shortened;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From its start to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start.min(last.start), end: self.end.max(last.end) }
    }

    pub fn error(self, message: impl Into<String>) -> Fault {
        Fault::new(diagnostic::Span { file: 0, bytes: self.start..self.end }, message)
    }

    pub fn warning(self, message: impl Into<String>) -> Fault {
        self.error(message).with_severity(Severity::Warning)
    }
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

/// A line of the source, counted from 1.
pub type Line = u32;

/// Where each line of a text starts. No question takes longer for a line's being long.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
    /// How many characters start before each [`STRIDE`] of bytes.
    characters: Vec<usize>,
}

const STRIDE: usize = 256;
/// How far a quotation looks for something other than white space.
const FARTHEST: usize = 1000;

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl<'a> Lines<'a> {
    /// The text is within [its limit](crate::limits::BYTES).
    pub fn new(text: &'a str) -> Self {
        let later = text.match_indices('\n').map(|(end, _)| end + 1).filter(|&start| start < text.len());
        let starts = [0].into_iter().chain(later).map(|start| start as u32).collect();
        let mut before = vec![0];
        for stride in text.as_bytes().chunks(STRIDE) {
            before.push(before[before.len() - 1] + characters(stride));
        }
        Self { text, starts, characters: before }
    }

    /// The line on which a span starts.
    pub fn of(&self, span: Span) -> Line {
        self.starts.partition_point(|&start| start as usize <= span.start) as Line
    }

    /// The empty span at which a line starts.
    pub fn start(&self, line: Line) -> Span {
        let start = self.starts[line as usize - 1] as usize;
        Span { start, end: start }
    }

    /// Where a span starts in its line, in characters from 1.
    pub fn column(&self, span: Span) -> usize {
        let before = |Span { start, .. }| {
            self.characters[start / STRIDE] + characters(&self.text.as_bytes()[start - start % STRIDE..start])
        };
        1 + before(span) - before(self.start(self.of(span)))
    }

    /// What a span covers, on one line, and with dots after the first `most` characters.
    pub fn quote(&self, span: Span, most: usize) -> String {
        let (near, is_whole) = self.near(span.start, span.end);
        let words = near.split_whitespace().chain((!is_whole).then_some("..."));
        shortened(words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1), most)
    }

    /// The start of a line, without the white space around it.
    pub fn text(&self, line: Line) -> &'a str {
        let end = self.starts.get(line as usize).map_or(self.text.len(), |&next| next as usize);
        self.near(self.start(line).start, end).0.trim()
    }

    /// The start of some text, and whether that is all of it.
    fn near(&self, start: usize, end: usize) -> (&'a str, bool) {
        let cut = (start + FARTHEST..end).find(|&at| self.text.is_char_boundary(at));
        (&self.text[start..cut.unwrap_or(end)], cut.is_none())
    }
}
