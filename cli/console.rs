//! A program's input and output.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use vpiac_isa::literal::next_token;
use vpiac_sim::{Closed, Console, Printed, Token};

use crate::encoding;
use crate::failure::Failure;

/// A value, the end of the input, or why it cannot be read.
type Reading = Result<Option<Token>, String>;

/// Values from a file or a stream. It is read a line at a time, and only when the program asks.
pub struct Input {
    name: String,
    reader: Box<dyn BufRead>,
    /// Whether the reader has been looked at for its encoding.
    decoded: bool,
    /// Lines that have been read, of which so many bytes have been taken.
    text: String,
    taken: usize,
    /// The line that the next byte is on.
    line: usize,
    /// If the input may be rewound, what it has given, and how much of that the current run has had.
    history: Option<(Vec<Reading>, usize)>,
}

impl Input {
    fn new(name: String, reader: impl BufRead + 'static) -> Self {
        Self {
            name,
            reader: Box::new(reader),
            decoded: false,
            text: String::new(),
            taken: 0,
            line: 1,
            history: None,
        }
    }

    pub fn standard() -> Self {
        Self::new("standard input".into(), BufReader::new(io::stdin()))
    }

    pub fn built_in(text: &'static str) -> Self {
        Self::new("the example's input".into(), text.as_bytes())
    }

    pub fn file(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::standard());
        }
        let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
        let file = file.map_err(|error| Failure::file(path.display(), error))?;
        Ok(Self::new(path.display().to_string(), BufReader::new(file)))
    }

    /// Starts a run that reads from the beginning. Call it before the first run too.
    pub fn rewind(&mut self) {
        self.history.get_or_insert_default().1 = 0;
    }

    /// The next value. `before_waiting` is called whenever more text has to be read.
    fn next(&mut self, before_waiting: impl FnMut()) -> Reading {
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
            self.line += rest[..range.start].matches('\n').count();
            // Only an interval can go on over the end of a line.
            if !text.is_empty() && (ended || !text.starts_with('[') || text.ends_with(']')) {
                let token =
                    Token { text: text.into(), place: format!("line {} of {}", self.line, self.name) };
                self.line += text.matches('\n').count();
                self.taken += range.end;
                return Ok(Some(token));
            } else if ended {
                return Ok(None);
            }
            self.text.drain(..self.taken + range.start);
            self.taken = 0;
            before_waiting();
            ended = !self.read_lines()?;
        }
    }

    fn read_line(&mut self) -> io::Result<usize> {
        if !std::mem::replace(&mut self.decoded, true) {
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

/// Gives a program its input, and writes its output as text.
pub struct Terminal<'a, W> {
    input: &'a mut Input,
    out: W,
    digits: Option<u32>,
    error: Option<io::Error>,
    /// The last number or interval printed; or the last integer, if there has been neither.
    pub answer: Option<Printed>,
    /// How many numbers and intervals have been printed.
    pub values: u64,
    /// Whether the output so far ends inside a line.
    pub mid_line: bool,
}

impl<'a, W: Write> Terminal<'a, W> {
    pub fn new(input: &'a mut Input, out: W, digits: Option<u32>) -> Self {
        Self { input, out, digits, error: None, answer: None, values: 0, mid_line: false }
    }

    /// Flushes the output and gives it back, unless a write has failed.
    pub fn finish(mut self) -> Result<W, Failure> {
        let flushed = self.error.map_or_else(|| self.out.flush(), Err);
        flushed.map(|()| self.out).map_err(|error| Failure::writing("the program's output", error))
    }
}

impl<W: Write> Console for Terminal<'_, W> {
    fn print(&mut self, item: Printed) -> Result<(), Closed> {
        if self.error.is_none() {
            let text = item.render(self.digits);
            self.mid_line = text.chars().last().map_or(self.mid_line, |last| last != '\n');
            self.error = self.out.write_all(text.as_bytes()).err();
        }
        let is_value = matches!(item, Printed::Number(..) | Printed::Interval(..));
        self.values += u64::from(is_value);
        if is_value || self.values == 0 && matches!(item, Printed::Integer(_)) {
            self.answer = Some(item);
        }
        if self.error.is_some() { Err(Closed) } else { Ok(()) }
    }

    fn read(&mut self) -> Reading {
        // A prompt must be seen before its answer is waited for.
        self.input.next(|| self.error = self.error.take().or_else(|| self.out.flush().err()))
    }
}
