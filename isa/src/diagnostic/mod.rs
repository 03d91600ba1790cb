//! Faults in source files, for the assembler and the compiler alike, and how the user sees them.

mod fault;

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

pub use fault::{Checked, Fault, Faults, Severity, Span};

use crate::Impostor;
use crate::program::Source;
use crate::wording::excerpt;

/// The most characters in a line of a message or a hint, which may quote a name of any length.
const LONGEST_MESSAGE: usize = 400;
/// The most bytes of a line that are shown before a fault, and the most from its start on.
const REACH: usize = 1000;

/// One fault in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The file's name.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// Counted in characters, from 1.
    pub column: u32,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What might put it right.
    pub help: Vec<String>,
    line_text: String,
    marked: Range<usize>,
}

impl Diagnostic {
    fn new(Fault { span, severity, message, mut help, .. }: Fault, sources: &[Source]) -> Option<Self> {
        let Span { file, bytes } = span?;
        let Source { name, text } = &sources[file];
        let before = &text[..bytes.start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let line_text = text[line_start..].lines().next().unwrap_or_default();
        let within = |byte: usize| line_text.len().min(byte - line_start);
        let marked = within(bytes.start)..within(bytes.end);
        let line = before.matches('\n').count() as u32 + 1;
        let column = line_text[..marked.start].chars().count() as u32 + 1;

        // A hint may offer a name that differs from the marked one only by an impostor.
        let impostor = Impostor::first_in(&line_text[marked.clone()])
            .or_else(|| help.iter().find_map(|hint| Impostor::first_in(hint)))
            .map(|impostor| impostor.to_string());
        if let Some(impostor) = impostor.filter(|it| severity == Severity::Error && !message.contains(it)) {
            help.insert(0, format!("mind the character {impostor}"));
        }
        let shorten =
            |text: &String| Vec::from_iter(text.lines().map(|it| excerpt(it, LONGEST_MESSAGE))).join("\n");
        let (message, help) = (shorten(&message), help.iter().map(shorten).collect());
        let (line_text, marked) = near(line_text, marked);
        Some(Self { file: name.clone(), line, column, severity, message, help, line_text, marked })
    }

    fn group(&self) -> Group<'_> {
        let snippet = Snippet::source(&self.line_text)
            .line_start(self.line as usize)
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        let help = self.help.iter().map(|help| Level::HELP.message(help));
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = level.primary_title(&self.message);
        match self.line_text[..self.marked.start].chars().count() as u32 + 1 == self.column {
            true => title.element(snippet.path(&self.file)),
            // The renderer would count the column in what is left of the line.
            false => {
                let origin =
                    Origin::path(&self.file).line(self.line as usize).char_column(self.column as usize);
                title.element(origin).element(snippet)
            }
        }
        .elements(help)
    }
}

/// The part of a line that is within [`REACH`] of some bytes, and where they lie in that.
fn near(line: &str, marked: Range<usize>) -> (String, Range<usize>) {
    let boundary = |byte: usize| (0..=byte).rfind(|&it| line.is_char_boundary(it)).unwrap_or_default();
    let start = boundary(marked.start.saturating_sub(REACH));
    let end = boundary(line.len().min(marked.start + REACH));
    (line[start..end].into(), marked.start - start..marked.end.min(end) - start)
}

/// What a translator has to say of a program. It displays as plain text, with an excerpt for each fault.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    entries: Vec<Diagnostic>,
    /// What there were too many of.
    cut: Option<&'static str>,
}

impl Diagnostics {
    /// The most errors that one run reports, and the most warnings.
    pub const LIMIT: usize = 20;

    /// Finds the faults' places in the sources that their spans index.
    pub fn new(Faults { errors, remarks }: Faults, sources: &[Source]) -> Self {
        let lists = [(errors, "errors"), (remarks, "warnings")];
        let cut = lists.iter().find(|(list, _)| list.len() > Self::LIMIT).map(|&(_, what)| what);
        let place = |fault: &Fault| fault.span.as_ref().map(|span| (span.file, span.bytes.start));
        let mut faults = Vec::new();
        for (mut list, _) in lists {
            list.sort_by_key(place);
            faults.extend(list.into_iter().take(Self::LIMIT));
        }
        faults.sort_by_key(place);
        Self {
            entries: faults.into_iter().filter_map(|fault| Diagnostic::new(fault, sources)).collect(),
            cut,
        }
    }

    /// The faults, in the order of files and lines.
    pub fn entries(&self) -> &[Diagnostic] {
        &self.entries
    }

    /// The text of `Display`, with a terminal's colour codes.
    pub fn coloured(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let mut parts: Vec<_> = self.entries.iter().map(|entry| renderer.render(&[entry.group()])).collect();
        parts.extend(self.cut.map(|what| format!("stopped after {} {what}", Self::LIMIT)));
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
