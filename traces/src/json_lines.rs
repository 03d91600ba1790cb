//! A JSON object for each cycle, on a line of its own.

use std::io::{self, Write};

use vpiac_sim::probe::{Event, Tick};

use crate::Format;
use crate::fields::{Field, describe};

/// The format for scripts. A line has `cycle`, `pc` and `events`; the last event is the host's.
#[derive(Clone, Copy, Debug, Default)]
pub struct JsonLines;

impl Format for JsonLines {
    fn cycle(&mut self, tick: &Tick, events: &[Event], out: &mut dyn Write) -> io::Result<()> {
        // Every string is one of our own plain names or a number, so nothing needs escaping.
        write!(out, r#"{{"cycle":{},"pc":{},"events":["#, tick.cycle, tick.pc())?;
        for event in events {
            describe(event, |op, fields| {
                write!(out, r#"{{"unit":"{}","op":"{op}""#, event.unit().name())?;
                for (key, field) in fields {
                    match field {
                        Field::Data(bits) => write!(out, r#","{key}":"{bits:#x}""#)?,
                        Field::Integer(n) => write!(out, r#","{key}":{n}"#)?,
                        Field::Name(name) => write!(out, r#","{key}":"{name}""#)?,
                    }
                }
                out.write_all(b"},")
            })?;
        }
        match tick.stall {
            None => write!(out, r#"{{"unit":"host","op":"issue""#)?,
            Some(cause) => write!(out, r#"{{"unit":"host","op":"stall","cause":"{}""#, cause.name())?,
        }
        writeln!(out, r#","pc":{}}}]}}"#, tick.host_pc)
    }
}
