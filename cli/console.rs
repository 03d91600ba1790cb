//! The console that a running program sees.

use std::io::{self, Write};

use vpiac_sim::{Console, Printed, Refusal};

use crate::failure::Failure;
use crate::input::{Input, Reading};

/// The most output that a command keeps in memory.
const KEPT_MEBIBYTES: usize = 64;

/// Gives a program its input, and writes its output as text.
pub struct Terminal<'a, W> {
    input: &'a mut Input,
    out: W,
    digits: Option<u32>,
    /// Bytes that may still be written.
    room: usize,
    error: Option<io::Error>,
    /// Whether the output so far ends inside a line.
    pub mid_line: bool,
}

impl<'a, W: Write> Terminal<'a, W> {
    pub fn new(input: &'a mut Input, out: W, digits: Option<u32>) -> Self {
        Self { input, out, digits, room: usize::MAX, error: None, mid_line: false }
    }

    /// For an `out` that is in memory: a program that would fill that traps instead.
    pub fn bounded(self) -> Self {
        Self { room: KEPT_MEBIBYTES << 20, ..self }
    }

    /// Flushes the output and gives it back, unless a write has failed.
    pub fn finish(mut self) -> Result<W, Failure> {
        let flushed = self.error.map_or_else(|| self.out.flush(), Err);
        flushed.map(|()| self.out).map_err(|error| Failure::writing("the program's output", error))
    }
}

impl<W: Write> Console for Terminal<'_, W> {
    fn print(&mut self, item: Printed) -> Result<(), Refusal> {
        let text = item.render(self.digits);
        self.room = self.room.checked_sub(text.len()).ok_or_else(|| {
            Refusal::Limit(format!(
                "the output has passed the {KEPT_MEBIBYTES} MiB that this command keeps; plain `run` has no limit"
            ))
        })?;
        self.mid_line = text.chars().last().map_or(self.mid_line, |last| last != '\n');
        self.error = self.error.take().or_else(|| self.out.write_all(text.as_bytes()).err());
        if self.error.is_some() { Err(Refusal::Closed) } else { Ok(()) }
    }

    fn read(&mut self) -> Reading {
        // A prompt must be seen before its answer is waited for.
        self.input.next(|| self.error = self.error.take().or_else(|| self.out.flush().err()))
    }
}
