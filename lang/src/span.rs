//! Places in the one file that is being compiled.

use std::ops::Range;

use vpiac_isa::diagnostic::{self, Fault, Severity};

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

/// Where each line of a text starts.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let later = text.match_indices('\n').map(|(end, _)| end + 1).filter(|&start| start < text.len());
        Self { text, starts: [0].into_iter().chain(later).collect() }
    }

    /// The line on which a span starts.
    pub fn of(&self, span: Span) -> Line {
        self.starts.partition_point(|&start| start <= span.start) as Line
    }

    /// Where a span starts in its line, in characters from 1.
    pub fn column(&self, span: Span) -> usize {
        1 + self.text[self.starts[self.of(span) as usize - 1]..span.start].chars().count()
    }

    /// What a span covers, on one line, and with dots after the first `most` characters.
    pub fn quote(&self, span: Span, most: usize) -> String {
        let words = self.text[span.start..span.end].split_whitespace();
        let mut characters = words.flat_map(|word| [' '].into_iter().chain(word.chars())).skip(1);
        let text: String = characters.by_ref().take(most).collect();
        if characters.next().is_some() { text + "..." } else { text }
    }

    pub fn text(&self, line: Line) -> &'a str {
        let end = self.starts.get(line as usize).map_or(self.text.len(), |&next| next);
        self.text[self.starts[line as usize - 1]..end].trim()
    }
}
