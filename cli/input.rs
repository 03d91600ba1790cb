//! A program's input.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::Path;

use vpiac_isa::literal::{Cause, PairCheck, next_token};
use vpiac_sim::Token;

use crate::encoding;
use crate::failure::Failure;

/// A value, the end of the input, or why it cannot be read.
pub type Reading = Result<Option<Token>, String>;

const STANDARD: &str = "standard input";

/// Standard input, while the debugger reads it.
struct Taken;

impl io::Read for Taken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("it holds the debugger's commands; give the program `--input FILE`"))
    }
}

/// Values from a file or a stream. It is read a line at a time, and only when the program asks.
pub struct Input {
    name: String,
    reader: Box<dyn BufRead>,
    /// Whether the reader has been looked at, which waits until the program first reads.
    opened: bool,
    /// What stands in for a reader that has nothing.
    fallback: &'static str,
    /// Lines that have been read, of which so many bytes have been taken.
    text: String,
    taken: usize,
    /// The line that the next byte is on.
    line: usize,
    pairs: PairCheck,
    /// If the input may be rewound, what it has given, and how much of that the current run has had.
    history: Option<(Vec<Reading>, usize)>,
}

impl Input {
    fn new(name: String, reader: impl BufRead + 'static) -> Self {
        Self {
            name,
            reader: Box::new(reader),
            opened: false,
            fallback: "",
            text: String::new(),
            taken: 0,
            line: 1,
            pairs: PairCheck::default(),
            history: None,
        }
    }

    pub fn standard() -> Self {
        Self::new(STANDARD.into(), BufReader::new(io::stdin()))
    }

    /// Standard input; but an example's own `text`, if it has some and nothing is piped in.
    pub fn for_example(text: &'static str) -> Self {
        match io::stdin().is_terminal() && !text.is_empty() {
            true => Self::new("the example's input".into(), text.as_bytes()),
            false => Self { fallback: text, ..Self::standard() },
        }
    }

    pub fn file(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::standard());
        }
        let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
        let file = file.map_err(|error| Failure::file(path.display(), error))?;
        Ok(Self::new(path.display().to_string(), BufReader::new(file)))
    }

    /// The same, but leaving standard input to the debugger. An example then has its own, and any other program none.
    pub fn without_standard(self) -> Self {
        match self.name == STANDARD {
            true if self.fallback.is_empty() => Self::new(self.name, BufReader::new(Taken)),
            true => Self::new("the example's input".into(), self.fallback.as_bytes()),
            false => self,
        }
    }

    /// The same, but with `reader` in place of standard input.
    pub fn through(self, reader: impl io::Read + 'static) -> Self {
        if self.name == STANDARD { Self::new(self.name, BufReader::new(reader)) } else { self }
    }

    /// Starts a run that reads from the beginning. Call it before the first run too.
    pub fn rewind(&mut self) {
        self.history.get_or_insert_default().1 = 0;
    }

    /// The next value. `before_waiting` is called whenever more text has to be read.
    pub fn next(&mut self, before_waiting: impl FnMut()) -> Reading {
        let Some((mut given, had)) = self.history.take() else { return self.scan(before_waiting) };
        if had == given.len() {
            given.push(self.scan(before_waiting));
        }
        let value = given[had].clone();
        self.history = Some((given, had + 1));
        value
    }

    fn scan(&mut self, mut before_waiting: impl FnMut()) -> Reading {
        let mut ended = false;
        loop {
            let rest = &self.text[self.taken..];
            let range = next_token(rest).unwrap_or(rest.len()..rest.len());
            let text = &rest[range.clone()];
            let skipped = self.pairs.skip(&rest[..range.start]);
            let passed = skipped.as_ref().map_or_else(|error| error.offset, |()| range.start);
            self.line += rest[..passed].matches('\n').count();
            let blame = |cause: Cause| format!("{cause} at line {} of {}", self.line, self.name);
            skipped.map_err(|error| blame(error.cause))?;
            // Only an interval can go on over the end of a line.
            if !text.is_empty() && (ended || !text.starts_with('[') || text.ends_with(']')) {
                self.pairs.value().map_err(blame)?;
                let token =
                    Token { text: text.into(), place: format!("line {} of {}", self.line, self.name) };
                self.line += text.matches('\n').count();
                self.taken += range.end;
                return Ok(Some(token));
            } else if ended {
                return self
                    .pairs
                    .end()
                    .map(|()| None)
                    .map_err(|cause| format!("{cause} at the end of {}", self.name));
            }
            self.text.drain(..self.taken + range.start);
            self.taken = 0;
            before_waiting();
            ended = !self.read_lines()?;
        }
    }

    fn read_line(&mut self) -> io::Result<usize> {
        if !std::mem::replace(&mut self.opened, true) {
            if !self.fallback.is_empty() && self.reader.fill_buf()?.is_empty() {
                self.reader = Box::new(self.fallback.as_bytes());
            }
            self.reader = encoding::utf8(std::mem::replace(&mut self.reader, Box::new(io::empty())))?;
        }
        self.reader.read_line(&mut self.text)
    }

    /// Reads a line, or as many as it takes to close an interval that is open. False at the end of the input.
    fn read_lines(&mut self) -> Result<bool, String> {
        let is_open = !self.text.is_empty();
        loop {
            let start = self.text.len();
            match self.read_line() {
                Ok(0) => return Ok(false),
                Ok(_) if is_open && !self.text[start..].contains(']') => {}
                Ok(_) => return Ok(true),
                Err(error) => {
                    return Err(format!("cannot read line {} of {}: {error}", self.line, self.name));
                }
            }
        }
    }
}
