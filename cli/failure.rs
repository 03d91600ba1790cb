//! How a command fails, and the exit status of each way.

use std::fmt::Display;
use std::io;

use vpiac_isa::{Diagnostics, nearest_name};

use crate::output;

/// A command gives its exit status, or fails.
pub type Status = Result<u8, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// A bad command line or file.
    Input(String),
    /// A program that does not assemble or compile.
    Source(Diagnostics),
    /// A program that the machine cannot take.
    Refusal(String),
    /// A trap or a limit.
    Trap(String),
    /// Whoever read the output has gone.
    ClosedPipe,
}

impl Failure {
    /// A fault of the file called `name`.
    pub fn file(name: impl Display, cause: impl Display) -> Self {
        Self::Input(format!("{name}: {cause}"))
    }

    /// A failed write to what is called `name`.
    pub fn writing(name: impl Display, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot write {name}: {error}")),
        }
    }

    /// A trap's place and cause, without the line of source.
    pub fn trap_in_brief(&self) -> Option<&str> {
        if let Self::Trap(message) = self { message.lines().next() } else { None }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Input(_) | Self::Source(_) | Self::Refusal(_) => 2,
            Self::Trap(_) => 3,
            Self::ClosedPipe => 0,
        }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> u8 {
        match &self {
            Self::Input(message) | Self::Refusal(message) | Self::Trap(message) => {
                output::remark(format_args!("error: {message}"))
            }
            Self::Source(diagnostics) => output::diagnose(diagnostics),
            Self::ClosedPipe => {}
        }
        self.status()
    }
}

/// "; did you mean …?", if one of `names` is near `name`.
pub fn suggestion<'a>(name: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    nearest_name(name, names).map(|known| format!("; did you mean `{known}`?")).unwrap_or_default()
}
