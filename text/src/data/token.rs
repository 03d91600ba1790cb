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
    /// What it is to a program.
    pub role: Role,
}

/// A program that asks for an entry of a matrix passes over the two sizes before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Anything but such a size.
    Value,
    /// The count of rows or of columns.
    Size,
    /// The count of columns of a square matrix or a column vector, which a program may leave after reading the rows'.
    ImpliedSize,
}

impl Token {
    /// A value.
    pub fn new(text: impl Into<String>, place: Place) -> Self {
        Self { text: text.into(), place, role: Role::Value }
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
