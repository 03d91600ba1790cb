//! The commands of a Kanata log: one a line, with tabs between its fields.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use vpiac_sim::Cycle;
use vpiac_sim::probe::Event;

use super::stage::Stage;
use crate::Subject;
use crate::fields::write_text;
use crate::flights::Flight;

#[derive(Clone, Copy, Debug)]
pub enum Lane {
    Stages = 0,
    Stalls = 1,
}

impl Lane {
    pub const BOTH: [Self; 2] = [Self::Stages, Self::Stalls];
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Log {
    /// The cycle of the commands to come.
    pub now: Cycle,
    /// That of the last one written.
    written: Cycle,
    declared: u64,
    retired: u64,
}

impl Log {
    /// Konata takes no notice of a later start, so every log starts at 0, and advances to its first command.
    pub fn begin(out: &mut dyn Write) -> io::Result<()> {
        out.write_all(b"Kanata\t0004\nC=\t0\n")
    }

    fn catch_up(&mut self, out: &mut dyn Write) -> io::Result<()> {
        match self.now.0 - std::mem::replace(&mut self.written, self.now).0 {
            0 => Ok(()),
            cycles => writeln!(out, "C\t{cycles}"),
        }
    }

    /// Starts a row, and gives its id. A label of type 0 is in the left pane, and one of type 1 under the mouse.
    pub fn declare(&mut self, flight: Flight, subject: &Subject, out: &mut dyn Write) -> io::Result<u64> {
        let id = self.declared;
        self.declared += 1;
        self.catch_up(out)?;
        writeln!(out, "I\t{id}\t{}\t0", flight.serial)?;
        write!(out, "L\t{id}\t0\t{}", Plain(subject.assembly(flight.pc).unwrap_or_default()))?;
        if let Some(line) = subject.line(flight.caller) {
            write!(out, "  ({}:{})", Plain(line.file), line.number)?;
        }
        write!(out, "\nL\t{id}\t1\tpc {}", flight.pc)?;
        let caller = (flight.caller != flight.pc).then_some(("for ", flight.caller));
        for (role, pc) in [("", flight.pc)].into_iter().chain(caller) {
            if let Some(line) = subject.line(pc) {
                write!(out, "\\n{role}{}:{}: {}", Plain(line.file), line.number, Plain(line.text))?;
            }
        }
        writeln!(out).map(|()| id)
    }

    /// Ends the stage that is `open` in a lane and starts the `next`, unless they are the same.
    pub fn change(
        &mut self,
        id: u64,
        lane: Lane,
        open: Option<Stage>,
        next: Option<Stage>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if open != next {
            self.catch_up(out)?;
            open.map_or(Ok(()), |stage| writeln!(out, "E\t{id}\t{}\t{stage}", lane as u8))?;
            next.map_or(Ok(()), |stage| writeln!(out, "S\t{id}\t{}\t{stage}", lane as u8))?;
        }
        Ok(())
    }

    /// A label of type 2 belongs to the row's latest stage.
    pub fn annotate(&mut self, id: u64, event: &Event, out: &mut dyn Write) -> io::Result<()> {
        self.catch_up(out)?;
        write!(out, "L\t{id}\t2\t{} ", self.now)?;
        write_text(event, out)
    }

    pub fn arrow(&mut self, consumer: u64, producer: u64, out: &mut dyn Write) -> io::Result<()> {
        self.catch_up(out)?;
        writeln!(out, "W\t{consumer}\t{producer}\t0")
    }

    pub fn retire(&mut self, id: u64, out: &mut dyn Write) -> io::Result<()> {
        self.catch_up(out)?;
        self.retired += 1;
        writeln!(out, "R\t{id}\t{}\t0", self.retired - 1)
    }
}

/// The user's text in a label, where nothing can be escaped. Tabs and line breaks become spaces. Konata takes `\n`
/// for a line break too, so an invisible word joiner goes between those two characters.
struct Plain<'a>(&'a str);

impl fmt::Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut previous = ' ';
        self.0.chars().try_for_each(|character| {
            match (std::mem::replace(&mut previous, character), character) {
                ('\\', 'n') => f.write_str("\u{2060}n"),
                _ if character.is_control() || character.is_whitespace() => f.write_char(' '),
                _ => f.write_char(character),
            }
        })
    }
}
