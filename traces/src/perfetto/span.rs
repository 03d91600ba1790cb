//! What the program's tracks show, for one cycle or for many.

use std::io::{self, Write};
use std::ops::Range;

use vpiac_sim::Cycle;
use vpiac_sim::probe::Stall;

use super::slice::{Track, write_string};
use crate::Subject;
use crate::flights::Flight;
use crate::subject::Line;

/// Equal spans in adjacent cycles are one slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span<'a> {
    Line(Line<'a>),
    Instruction(Flight),
    /// The host waits at this `pc`.
    Stall(u32, Stall),
}

impl Span<'_> {
    pub fn write(
        self,
        track: Track,
        cycles: Range<Cycle>,
        subject: &Subject,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (category, name, pc, line) = match self {
            Self::Line(line) => ("line", line.text, None, Some(line)),
            Self::Instruction(Flight { pc, caller, .. }) => {
                ("instruction", subject.assembly(pc).unwrap_or_default(), Some(pc), subject.line(caller))
            }
            Self::Stall(pc, cause) => ("stall", cause.name(), Some(pc), subject.line(pc)),
        };
        let length = cycles.end.0 - cycles.start.0;
        track.slice(category, name, cycles, subject, out, |out| {
            write!(out, r#","cycles":{length}"#)?;
            pc.map_or(Ok(()), |pc| write!(out, r#","pc":{pc}"#))?;
            line.map_or(Ok(()), |line| {
                write!(out, r#","line":{},"file":"#, line.number)?;
                write_string(line.file, out)
            })
        })
    }
}
