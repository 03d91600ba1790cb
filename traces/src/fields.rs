//! The names of an event's operation and fields, which are the same in every format.

use std::io;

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
pub(crate) fn describe(
    event: &Event,
    write: impl FnOnce(&str, &[(&str, Field)]) -> io::Result<()>,
) -> io::Result<()> {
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
