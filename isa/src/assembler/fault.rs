//! Faults in a program, as the phases pass them up and collect them.

use std::ops::Range;

use super::Diagnostics;
use crate::nearest_name;

pub type Checked<T> = Result<T, Fault>;

/// Bytes of the file with this index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub file: usize,
    pub bytes: Range<usize>,
}

impl Span {
    /// Those of its bytes that `within` counts from its start.
    pub fn part(self, within: Range<usize>) -> Self {
        Self { bytes: self.bytes.start + within.start..self.bytes.start + within.end, ..self }
    }
}

#[derive(Debug)]
pub struct Fault {
    /// `None` for an [echo](Self::ECHO).
    pub span: Option<Span>,
    pub message: String,
    pub help: Vec<String>,
    /// Nothing is wrong with the phrase but its kind, so another form of the instruction may take it.
    pub misfit: bool,
}

impl Fault {
    /// The consequence of a fault that is reported elsewhere.
    pub const ECHO: Self = Self { span: None, message: String::new(), help: Vec::new(), misfit: false };

    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), message: message.into(), ..Self::ECHO }
    }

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

/// The faults found so far, without echoes.
#[derive(Default)]
pub struct Faults(pub Vec<Fault>);

impl Faults {
    pub fn add(&mut self, fault: Fault) {
        if fault.span.is_some() && !self.overflowed() {
            self.0.push(fault);
        }
    }

    /// The value, or else `None` with the fault noted.
    pub fn check<T>(&mut self, result: Checked<T>) -> Option<T> {
        result.map_err(|fault| self.add(fault)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether there are more than will be shown, so that looking further is wasted.
    pub fn overflowed(&self) -> bool {
        self.0.len() > Diagnostics::LIMIT
    }
}
