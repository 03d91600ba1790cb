//! The names of an event's operation and fields, which are the same in every format.

use std::io::{self, Write};

use vpiac_sim::probe::{Event, Wide};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Field {
    /// Bits, shown in hexadecimal.
    Data(Wide),
    /// An address, an amount, a carry or an exponent.
    Integer(i128),
    Name(&'static str),
}

/// Calls `write` with an event's operation and fields.
pub(crate) fn describe<T>(event: &Event, write: impl FnOnce(&'static str, &[(&str, Field)]) -> T) -> T {
    fn data(bits: impl Into<u128>) -> Field {
        Field::Data(bits.into().into())
    }
    fn integer(n: impl Into<i128>) -> Field {
        Field::Integer(n.into())
    }

    match *event {
        Event::Read { address, data: word, .. } => {
            write("read", &[("addr", integer(address)), ("data", data(word))])
        }
        Event::Write { address, data: word, .. } => {
            write("write", &[("addr", integer(address)), ("data", data(word))])
        }
        Event::Flags { zeros, ones } => write("flags", &[("zeros", data(zeros)), ("ones", data(ones))]),
        Event::MultiplyStart { a, b } => write("start", &[("a", data(a)), ("b", data(b))]),
        Event::MultiplyPass { a, b, place, sum } => {
            write("pass", &[("a", data(a)), ("b", data(b)), ("place", integer(place)), ("sum", data(sum))])
        }
        Event::MultiplyDone { out } => write("done", &[("out", data(out))]),
        Event::Add { a, b, carry, out } => {
            let [a, b, out] = [a, b, out].map(Field::Data);
            write("add", &[("a", a), ("b", b), ("carry", integer(carry)), ("out", out)])
        }
        Event::Shift { input, amount, out, .. } => {
            write("shift", &[("in", data(input)), ("amount", integer(amount)), ("out", data(out))])
        }
        Event::Detect { input, zeros } => {
            write("detect", &[("in", data(input)), ("leading", integer(zeros))])
        }
        Event::Select { name, data: word } => {
            write("latch", &[("name", Field::Name(name)), ("data", data(word))])
        }
        Event::Exponent { a, b, out } => {
            write("add", &[("a", integer(a)), ("b", integer(b)), ("out", integer(out))])
        }
    }
}

/// Writes fields as further members of a JSON object.
pub(crate) fn write_json(fields: &[(&str, Field)], out: &mut dyn Write) -> io::Result<()> {
    fields.iter().try_for_each(|(key, field)| match field {
        Field::Data(bits) => write!(out, r#","{key}":"{bits:#x}""#),
        Field::Integer(n) => write!(out, r#","{key}":{n}"#),
        Field::Name(name) => write!(out, r#","{key}":"{name}""#),
    })
}

/// Writes an event for people, and ends the line.
pub(crate) fn write_text(event: &Event, out: &mut dyn Write) -> io::Result<()> {
    describe(event, |op, fields| {
        write!(out, "{:11} {op:6}", event.unit().name())?;
        for (key, field) in fields {
            match field {
                Field::Data(bits) => write!(out, " {key}={bits:#x}")?,
                Field::Integer(n) => write!(out, " {key}={n}")?,
                Field::Name(name) => write!(out, " {name}")?,
            }
        }
        writeln!(out)
    })
}
