//! Runs of tokens, and the ways to cut them.

use std::fmt;
use std::ops::Range;

use super::token::{self, Class, File};
use crate::diagnostic::{Checked, Fault, Span};
use crate::program::Limit;

/// How deep operators, brackets and braces may nest.
pub const DEEPEST: usize = 64;

/// Consecutive tokens of one file: a line, an operand, a single token, or none.
#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    pub file: &'a File,
    start: u32,
    end: u32,
}

impl<'a> Phrase<'a> {
    pub fn new(file: &'a File, tokens: Range<u32>) -> Self {
        Self { file, start: tokens.start, end: tokens.end }
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The first `count` tokens, or all if there are fewer.
    pub fn take(self, count: usize) -> Self {
        Self { end: self.end.min(self.start + count as u32), ..self }
    }

    /// What is left after [`take`](Self::take).
    pub fn skip(self, count: usize) -> Self {
        Self { start: self.take(count).end, ..self }
    }

    pub fn first(self) -> Self {
        self.take(1)
    }

    pub fn tokens(self) -> impl Iterator<Item = Self> {
        (0..self.len()).map(move |index| self.skip(index).first())
    }

    /// Whether it is one token, of this class.
    pub fn is(self, class: Class) -> bool {
        self.len() == 1 && self.file.tokens[self.start as usize].class == class
    }

    /// What follows `word`, if it starts with that token.
    pub fn after(self, word: &str) -> Option<Self> {
        (self.first().text() == word).then(|| self.skip(1))
    }

    /// What lies between its first and last tokens, if they are `opener` and `closer`.
    pub fn inside(self, opener: &str, closer: &str) -> Option<Self> {
        let rest = self.after(opener)?;
        let length = rest.len().checked_sub(1)?;
        rest.skip(length).after(closer).map(|_| rest.take(length))
    }

    /// The parts between the `separators` that lie in no brackets or parentheses. A part may be empty.
    pub fn split(self, separators: &[&str]) -> Checked<Vec<Self>> {
        let (mut parts, mut open, mut start) = (Vec::new(), Vec::new(), self.start);
        for token in self.tokens() {
            match token.text() {
                "[" | "(" if open.len() > DEEPEST => return Err(token.too_deep()),
                "[" => open.push((token, "]")),
                "(" => open.push((token, ")")),
                closer @ ("]" | ")") => match open.pop() {
                    Some((_, wanted)) if wanted == closer => {}
                    Some((_, wanted)) => return Err(token.instead_of(&format!("`{wanted}`"))),
                    None => return Err(token.fault(format!("this {token} closes nothing"))),
                },
                text if open.is_empty() && separators.contains(&text) => {
                    parts.push(Self { start, end: token.start, ..self });
                    start = token.end;
                }
                _ => {}
            }
        }
        if let Some((opener, _)) = open.pop() {
            return Err(opener.fault(format!("this {opener} is never closed")));
        }
        parts.push(Self { start, ..self });
        Ok(parts)
    }

    /// The token just after it, which may be the newline.
    pub fn next(self) -> Self {
        Self { start: self.end, end: self.end + 1, ..self }
    }

    pub fn text(self) -> &'a str {
        &self.file.source.text[self.span().bytes]
    }

    /// What a string or character token stands for.
    pub fn unquote(self) -> Checked<String> {
        token::unquote(self.text()).map_err(|escape| {
            Fault::new(self.span().part(escape), "this is not an escape")
                .help(r#"the escapes are \n \r \t \0 \\ \" \', \x00 to \x7f, and \u{...}"#)
        })
    }

    /// An empty phrase lies at the end of the token before it.
    pub fn span(self) -> Span {
        let tokens = &self.file.tokens;
        let end = self.end.checked_sub(1).map_or(0, |last| tokens[last as usize].bytes.end);
        let start = if self.is_empty() { end } else { tokens[self.start as usize].bytes.start };
        Span { file: self.file.index, bytes: start as usize..end as usize }
    }

    pub fn line(self) -> u32 {
        self.file.line_at(self.span().bytes.start)
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.span(), message)
    }

    pub fn too_deep(self) -> Fault {
        self.fault(format!("this nests more than {DEEPEST} deep"))
    }

    /// The fault of taking the program past a limit.
    pub fn passes(self, limit: Limit) -> Fault {
        self.first().fault(limit.to_string())
    }

    /// The fault of standing where something else should.
    pub fn instead_of(self, expected: &str) -> Fault {
        self.fault(format!("expected {expected}, found {self}"))
    }
}

/// The phrase as a message quotes it.
impl fmt::Display for Phrase<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 40;
        match self.text() {
            "" | "\n" => f.write_str("nothing"),
            text if text.chars().nth(LONGEST).is_some() => write!(f, "`{text:.LONGEST$}...`"),
            text => write!(f, "`{text}`"),
        }
    }
}
