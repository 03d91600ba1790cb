//! Feeding a session its commands, from the command line, files, a pipe or the prompt.

use std::cell::Cell;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use vpiac_debug::{Reply, Session};
use vpiac_isa::Impostor;
use vpiac_text::lines::Lines;

use super::prompt::Prompt;
use super::scripts::{Script, Scripts};
use crate::failure::Failure;
use crate::{files, output};

/// How deeply files of commands may `source` one another.
const DEEPEST_SCRIPT: usize = 16;

/// Why no more commands are taken.
pub enum Leave {
    Quit(Option<u8>),
    Failure(Failure),
}

impl From<Failure> for Leave {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

pub struct Driver<'a> {
    pub session: Session<'a>,
    /// Whether the program's output ends inside a line.
    pub mid_line: &'a Cell<bool>,
    pub interrupt: Arc<AtomicBool>,
    pub has_failed: bool,
}

impl Driver<'_> {
    pub fn drive(
        &mut self,
        Scripts(scripts): Scripts,
        batch: bool,
        is_interactive: bool,
    ) -> Result<(), Leave> {
        if is_interactive && scripts.is_empty() {
            output::print_line("The program is at cycle 0. Try `start`, `next` and `print`, or `help`.")?;
        }
        for script in scripts {
            match script {
                Script::File(path) => self.source(&path, "", 0)?,
                Script::Line(line) => self.line(&line, &format!("--ex '{line}': "), 0)?,
            };
        }
        if is_interactive {
            let mut prompt = Prompt::new(self.session.vocabulary())?;
            while let Some(line) = prompt.read()? {
                self.line(&line, "", 0)?;
            }
        } else if !batch {
            let unreadable = |error| Failure::file("standard input", error);
            let mut lines = Lines::new(io::stdin().lock());
            while let Some(line) = lines.next(&mut || ()).map_err(unreadable)? {
                self.line(&line, &format!("line {} of standard input: ", lines.number()), 0)?;
            }
        }
        Ok(())
    }

    /// Carries out a command from a `place`, inside so many files. False if it has failed.
    fn line(&mut self, line: &str, place: &str, depth: usize) -> Result<bool, Leave> {
        self.interrupt.store(false, Ordering::Relaxed);
        let reply = self.session.execute(line);
        if self.mid_line.take() {
            output::print_line("")?;
        }
        match reply {
            Ok(Reply::Text(text)) => Ok(output::print(text).map(|()| true)?),
            Ok(Reply::Source(path)) => self.source(Path::new(&path), place, depth),
            Ok(Reply::Quit(status)) => Err(Leave::Quit(status)),
            Err(cause) if cause.contains("U+") => Ok(self.fail(place, cause)),
            Err(cause) => Ok(self.fail(place, cause + &Impostor::remark_on(line))),
        }
    }

    /// A file stops at its first failure, and its empty lines repeat nothing.
    fn source(&mut self, path: &Path, place: &str, depth: usize) -> Result<bool, Leave> {
        let text = match files::text(path) {
            _ if depth == DEEPEST_SCRIPT => {
                return Ok(self.fail(place, format!("files of commands nest more than {depth} deep")));
            }
            Err(error) => return Ok(self.fail(place, format!("{}: {error}", path.display()))),
            Ok(text) => text,
        };
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            if !self.line(line, &format!("{}:{number}: ", path.display()), depth + 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fail(&mut self, place: &str, cause: String) -> bool {
        output::remark(format_args!("error: {place}{cause}"));
        self.has_failed = true;
        false
    }
}
