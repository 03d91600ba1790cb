//! Faults in a program, as the phases of a translator pass them up and collect them.

use std::ops::Range;

use super::Diagnostics;
use crate::nearest_name;

/// The result of a step that may find a fault.
pub type Checked<T> = Result<T, Fault>;

/// Some bytes of a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// An index into the program's sources.
    pub file: usize,
    /// They start and end between characters.
    pub bytes: Range<usize>,
}

impl Span {
    /// Those of its bytes that `within` counts from its start.
    pub fn part(self, within: Range<usize>) -> Self {
        Self { bytes: self.bytes.start + within.start..self.bytes.start + within.end, ..self }
    }
}

/// How much a fault matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program has no meaning.
    Error,
    /// It may not mean what its author thinks.
    Warning,
    /// Its author should know how it was read.
    Note,
}

/// Something to be said of a place in a program.
#[derive(Clone, Debug)]
pub struct Fault {
    /// `None` for an [echo](Self::ECHO).
    pub span: Option<Span>,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What might put it right.
    pub help: Vec<String>,
    /// Nothing is wrong with the phrase but its kind, so another form of the instruction may take it.
    pub(crate) misfit: bool,
}

impl Fault {
    /// The consequence of a fault that is reported elsewhere.
    pub const ECHO: Self = Self {
        span: None,
        severity: Severity::Error,
        message: String::new(),
        help: Vec::new(),
        misfit: false,
    };

    /// An error.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), message: message.into(), ..Self::ECHO }
    }

    /// The same, mattering more or less.
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// The same, with one more hint.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Offers the candidate that is nearest to `word`, if any is near.
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest_name(word, candidates) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }
}

/// The faults found so far, without echoes. Each list stops growing at one more than will be shown.
#[derive(Debug, Default)]
pub struct Faults {
    pub(super) errors: Vec<Fault>,
    pub(super) remarks: Vec<Fault>,
}

impl Faults {
    /// Notes a fault.
    pub fn add(&mut self, fault: Fault) {
        let list = if fault.severity == Severity::Error { &mut self.errors } else { &mut self.remarks };
        if fault.span.is_some() && list.len() <= Diagnostics::LIMIT {
            list.push(fault);
        }
    }

    /// The value, or else `None` with the fault noted.
    pub fn check<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether there are more errors than will be shown, so that looking further is wasted.
    pub fn overflowed(&self) -> bool {
        self.errors.len() > Diagnostics::LIMIT
    }
}
