//! The console that a running program sees.

use std::io::{self, Write};
use std::ops::ControlFlow;

use vpiac_sim::{Console, Cycle, Printed, Reading, Refusal};

use crate::failure::Failure;
use crate::input::Input;
use crate::interrupt;
use crate::progress::Progress;

/// The most output that a command keeps in memory.
const KEPT_MEBIBYTES: usize = 64;

/// What else is written to the screen while a program runs, which the line of progress must make way for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    Free,
    /// The program's output.
    Output,
    /// A trace, which leaves no room.
    Trace,
}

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
    /// `None` unless Ctrl-C stops the run.
    screen: Option<Screen>,
    progress: Option<Progress>,
    /// Whether Ctrl-C has stopped it.
    pub is_interrupted: bool,
}

impl<'a, W: Write> Terminal<'a, W> {
    pub fn new(input: &'a mut Input, out: W, digits: Option<u32>) -> Self {
        let (room, error, screen, progress) = (usize::MAX, None, None, None);
        Self { input, out, digits, room, error, mid_line: false, screen, progress, is_interrupted: false }
    }

    /// For an `out` that is in memory: a program that would fill that traps instead.
    pub fn bounded(self) -> Self {
        Self { room: KEPT_MEBIBYTES << 20, ..self }
    }

    /// Ctrl-C stops the run, and a long one shows its progress under this `label`.
    pub fn watched(self, label: &'static str, screen: Screen) -> Self {
        interrupt::catch();
        let progress = Progress::new(label).filter(|_| screen != Screen::Trace);
        Self { screen: Some(screen), progress, ..self }
    }

    /// Flushes the output and gives it back, unless a write has failed.
    pub fn finish(mut self) -> Result<W, Failure> {
        let flushed = self.error.map_or_else(|| self.out.flush(), Err);
        flushed.map(|()| self.out).map_err(|error| Failure::writing("the program's output", error))
    }

    fn heed_interrupt(&mut self) -> bool {
        self.is_interrupted |= self.screen.is_some() && interrupt::is_pending();
        self.is_interrupted
    }
}

impl<W: Write> Console for Terminal<'_, W> {
    fn print(&mut self, item: Printed) -> Result<(), Refusal> {
        // Decimal text takes time but no cycles, so the next pulse may be far off.
        if self.heed_interrupt() {
            return Err(Refusal::Closed);
        }
        let text = item.render(self.digits);
        self.room = self.room.checked_sub(text.len()).ok_or_else(|| {
            Refusal::Limit(format!(
                "the output has passed the {KEPT_MEBIBYTES} MiB that this command keeps; plain `run` has no limit"
            ))
        })?;
        self.progress.iter_mut().filter(|_| self.screen == Some(Screen::Output)).for_each(Progress::hide);
        self.mid_line = text.chars().last().map_or(self.mid_line, |last| last != '\n');
        self.error = self.error.take().or_else(|| self.out.write_all(text.as_bytes()).err());
        if self.error.is_some() { Err(Refusal::Closed) } else { Ok(()) }
    }

    fn read(&mut self) -> Reading {
        let is_typed = self.input.is_typed();
        let reading = self.input.next(|is_note| {
            // A prompt must be seen before its answer is waited for.
            self.error = self.error.take().or_else(|| self.out.flush().err());
            self.progress.iter_mut().filter(|_| is_note || is_typed).for_each(Progress::hide);
            // The answer's echo ends the prompt's line.
            self.mid_line &= !is_typed;
        });
        if reading.is_err() {
            self.heed_interrupt();
        }
        reading
    }

    fn pulse(&mut self, cycles: Cycle) -> ControlFlow<()> {
        if self.heed_interrupt() {
            return ControlFlow::Break(());
        }
        let is_free = !(self.mid_line && self.screen == Some(Screen::Output));
        self.progress.iter_mut().filter(|_| is_free).for_each(|progress| progress.show(cycles));
        ControlFlow::Continue(())
    }
}
