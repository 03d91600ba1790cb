//! Faults as the user sees them.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::fault::{Fault, Faults};
use super::token::File;

/// One fault in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The file's name.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// Counted in characters, from 1.
    pub column: u32,
    /// What is wrong.
    pub message: String,
    /// What might put it right.
    pub help: Vec<String>,
    line_text: String,
    marked: Range<usize>,
}

impl Diagnostic {
    fn new(Fault { span, message, help, .. }: Fault, files: &[Rc<File>]) -> Option<Self> {
        let span = span?;
        let file = &files[span.file];
        let (line, line_start) = file.line_at(span.bytes.start);
        let line_text = file.source.text[line_start..].lines().next().unwrap_or_default().to_owned();
        let marked = span.bytes.start - line_start..line_text.len().min(span.bytes.end - line_start);
        let column = line_text[..marked.start].chars().count() as u32 + 1;
        Some(Self { file: file.source.name.clone(), line, column, message, help, line_text, marked })
    }

    fn group(&self) -> Group<'_> {
        let excerpt = Snippet::source(&self.line_text)
            .path(&self.file)
            .line_start(self.line as usize)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        let help = self.help.iter().map(|help| Level::HELP.message(help));
        Level::ERROR.primary_title(&self.message).element(excerpt).elements(help)
    }
}

/// Why a program does not assemble. It displays as plain text, with an excerpt of the source for each fault.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostics {
    entries: Vec<Diagnostic>,
    more: bool,
}

impl Diagnostics {
    /// The most faults that one run reports.
    pub const LIMIT: usize = 20;

    pub(super) fn new(mut faults: Faults, files: &[Rc<File>]) -> Self {
        let more = faults.overflowed();
        faults.0.sort_by_key(|fault| fault.span.as_ref().map(|span| (span.file, span.bytes.start)));
        let entries = faults.0.into_iter().filter_map(|fault| Diagnostic::new(fault, files));
        Self { entries: entries.take(Self::LIMIT).collect(), more }
    }

    /// At least one fault, in the order of files and lines.
    pub fn entries(&self) -> &[Diagnostic] {
        &self.entries
    }

    /// The text of `Display`, with a terminal's colour codes.
    pub fn coloured(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let mut parts: Vec<_> = self.entries.iter().map(|entry| renderer.render(&[entry.group()])).collect();
        parts.extend(self.more.then(|| format!("stopped after {} errors", Self::LIMIT)));
        parts.join("\n\n")
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the excerpts.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostics {}
