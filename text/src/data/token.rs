//! A value as a program is given it.

use std::fmt;
use std::sync::Arc;

/// One value of a program's input, not yet parsed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Its text, with a point for a decimal comma.
    pub text: String,
    /// Where it stands, for a message.
    pub place: Place,
    /// Whether it is a size of the matrix that follows. A program that asks for an entry passes over it.
    pub is_size: bool,
}

impl Token {
    /// A value.
    pub fn new(text: impl Into<String>, place: Place) -> Self {
        Self { text: text.into(), place, is_size: false }
    }
}

/// A line of an input. It displays as "line 3 of data.csv".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// What the input is called.
    pub name: Arc<str>,
    /// Counted from 1.
    pub line: u64,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} of {}", self.line, self.name)
    }
}

/// A value, the end of the input, or why it cannot be read.
pub type Reading = Result<Option<Token>, String>;
