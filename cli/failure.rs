//! How a command fails, and the exit status of each way.

use std::fmt::Display;
use std::io;

use vpiac_isa::Diagnostics;
use vpiac_sim::Cycle;

use crate::render::counted;
use crate::{interrupt, output};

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
    /// Ctrl-C, after so many cycles.
    Interrupted(Cycle),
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

    /// Why a run has ended early: a trap's place and cause without the line of source, or an interrupt.
    pub fn in_brief(&self) -> Option<String> {
        match self {
            Self::Trap(message) => message.lines().next().map(String::from),
            Self::Interrupted(cycles) => Some(format!("interrupted after {}", counted(cycles.0, "cycle"))),
            _ => None,
        }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Input(_) | Self::Source(_) | Self::Refusal(_) => 2,
            Self::Trap(_) => 3,
            Self::Interrupted(_) => interrupt::STATUS,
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
            Self::Interrupted(_) => self.in_brief().into_iter().for_each(output::remark),
            Self::ClosedPipe => {}
        }
        self.status()
    }
}
