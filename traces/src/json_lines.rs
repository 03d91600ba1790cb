//! A JSON object for each cycle, on a line of its own.

use std::io::{self, Write};

use crate::fields::{describe, write_json};
use crate::{Format, Record};

/// The format for scripts. A line has `cycle`, `pc` and `events`; the last event is the host's.
#[derive(Clone, Copy, Debug, Default)]
pub struct JsonLines;

impl Format for JsonLines {
    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        if !record.is_selected() {
            return Ok(());
        }
        let tick = record.tick;
        // Every string is one of our own plain names or a number, so nothing needs escaping.
        write!(out, r#"{{"cycle":{},"pc":{},"events":["#, tick.cycle, tick.pc())?;
        let mut comma = "";
        for event in record.selected_events() {
            describe(event, |op, fields| {
                write!(out, r#"{comma}{{"unit":"{}","op":"{op}""#, event.unit().name())?;
                write_json(fields, out)?;
                out.write_all(b"}")
            })?;
            comma = ",";
        }
        if record.selection.units.has_host() {
            match tick.stall {
                None => write!(out, r#"{comma}{{"unit":"host","op":"issue""#)?,
                Some(cause) => {
                    write!(out, r#"{comma}{{"unit":"host","op":"stall","cause":"{}""#, cause.name())?
                }
            }
            write!(out, r#","pc":{}}}"#, tick.host_pc)?;
        }
        out.write_all(b"]}\n")
    }
}
