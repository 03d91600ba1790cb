//! One variable of a dump, and how its values are spelt.

use std::io::{self, Write};

use vcd::{IdCode, ReferenceIndex, Value, VarType, Writer};
use vpiac_sim::probe::Wide;

use crate::ports::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level<'a> {
    Unknown,
    Floating,
    Bits(Wide),
    Text(&'a str),
}

impl Level<'_> {
    pub fn number(n: impl Into<u128>) -> Self {
        Self::Bits(n.into().into())
    }
}

impl From<bool> for Level<'_> {
    fn from(bit: bool) -> Self {
        Self::number(bit)
    }
}

#[derive(Clone, Debug)]
pub struct Signal<'a> {
    id: IdCode,
    /// `None` for text.
    shape: Option<Shape>,
    level: Level<'a>,
}

impl<'a> Signal<'a> {
    pub fn declare(name: &str, shape: Option<Shape>, vcd: &mut Writer<&mut dyn Write>) -> io::Result<Self> {
        let id = match shape {
            None => vcd.add_var(VarType::String, 1, name, None),
            Some(Shape::Signed) => vcd.add_var(VarType::Integer, i32::BITS, name, None),
            Some(Shape::Bits(1)) => vcd.add_wire(1, name),
            Some(Shape::Bits(width)) => {
                vcd.add_var(VarType::Wire, width, name, Some(ReferenceIndex::Range(width as i32 - 1, 0)))
            }
        }?;
        Ok(Self { id, shape, level: Level::Unknown })
    }

    /// Writes the level if it is a change, or in any case if `always`.
    pub fn drive(
        &mut self,
        level: Level<'a>,
        always: bool,
        vcd: &mut Writer<&mut dyn Write>,
    ) -> io::Result<()> {
        let is_change = std::mem::replace(&mut self.level, level) != level;
        if is_change || always { self.write(level, vcd) } else { Ok(()) }
    }

    pub fn write(&self, level: Level, vcd: &mut Writer<&mut dyn Write>) -> io::Result<()> {
        let id = self.id;
        let unset = if level == Level::Unknown { Value::X } else { Value::Z };
        // The crate would format a vector bit by bit, and leave text as it is.
        match (self.shape, level) {
            (_, Level::Text(text)) if !text.is_empty() => write_text(text, id, vcd.writer()),
            (None, _) => vcd.change_string(id, "-"),
            (Some(Shape::Bits(1)), Level::Bits(bit)) => vcd.change_scalar(id, bit.low != 0),
            (Some(Shape::Bits(1)), _) => vcd.change_scalar(id, unset),
            (_, Level::Bits(Wide { high: 0, low })) => writeln!(vcd.writer(), "b{low:b} {id}"),
            (_, Level::Bits(Wide { high, low })) => writeln!(vcd.writer(), "b{high:b}{low:0128b} {id}"),
            _ => vcd.change_vector(id, [unset]),
        }
    }
}

/// A string ends at white space and a keyword starts with `$`, so those are written as the viewers' `\xHH`.
fn write_text(text: &str, id: IdCode, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"s")?;
    for byte in text.bytes() {
        match byte {
            b'!'..=b'~' if !b"$\\".contains(&byte) => out.write_all(&[byte])?,
            _ => write!(out, "\\x{byte:02x}")?,
        }
    }
    writeln!(out, " {id}")
}
