//! Text in and out. Converting to and from decimal is a service that costs no cycles on either machine.

use std::io::Cursor;
use std::ops::ControlFlow;

use vpiac_isa::format::{Interval, Number, Precision};
use vpiac_isa::print;
use vpiac_text::data::{Reading, Values};

use crate::Cycle;

/// What a program prints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "printing is rare, and a value is seldom kept")]
pub enum Printed {
    /// A string.
    Text(String),
    /// An integer.
    Integer(i64),
    /// A number, and the precision that it was printed at.
    Number(Number, Precision),
    /// An interval, and the precision that it was printed at.
    Interval(Interval, Precision),
}

impl Printed {
    /// The significant digits that let it read back: the precision's, or more for a value that is longer.
    pub fn digits(&self) -> u32 {
        let bits = |x: &Number, precision: Precision| match x.fits(precision) {
            true => precision.bits(),
            false => 64 * x.words().len() as u32,
        };
        print::digits(match self {
            Self::Text(_) | Self::Integer(_) => 64,
            Self::Number(x, precision) => bits(x, *precision),
            Self::Interval(x, precision) => bits(&x.lo, *precision).max(bits(&x.hi, *precision)),
        })
    }

    /// Its text, with at most `limit` significant digits. An interval stays an enclosure.
    pub fn render(&self, limit: Option<u32>) -> String {
        let digits = self.digits().min(limit.unwrap_or(u32::MAX));
        match self {
            Self::Text(text) => text.clone(),
            Self::Integer(n) => n.to_string(),
            Self::Number(x, _) => print::decimal(x, digits, Default::default()),
            Self::Interval(x, _) => print::decimal_interval(x, digits),
        }
    }
}

/// Why the console takes no more output, which ends the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Nobody is listening. The run ends with [`End::Stopped`](crate::End::Stopped).
    Closed,
    /// The program has printed too much. It traps with this message.
    Limit(String),
}

/// The world outside a program.
pub trait Console {
    /// Takes the program's output.
    fn print(&mut self, item: Printed) -> Result<(), Refusal>;

    /// The input's next value: `None` at its end, or the reason why it cannot be read.
    fn read(&mut self) -> Reading;

    /// The run has taken so many cycles, and goes on. This comes every few thousand cycles, and at least every
    /// million or so inside a long instruction. Breaking ends the run with [`End::Stopped`](crate::End::Stopped).
    fn pulse(&mut self, _cycles: Cycle) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// A console in memory.
#[derive(Debug)]
pub struct Transcript {
    input: Values<Cursor<String>>,
    /// What the program has printed.
    pub printed: Vec<Printed>,
    /// How the input was read, where that is not plain.
    pub notes: Vec<String>,
}

impl Default for Transcript {
    fn default() -> Self {
        Self::new("")
    }
}

impl Transcript {
    /// A console that offers this input.
    pub fn new(input: impl Into<String>) -> Self {
        Self {
            input: Values::new("the input", Cursor::new(input.into())),
            printed: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// What the program has printed, as text.
    pub fn output(&self) -> String {
        self.printed.iter().map(|item| item.render(None)).collect()
    }
}

impl Console for Transcript {
    fn print(&mut self, item: Printed) -> Result<(), Refusal> {
        self.printed.push(item);
        Ok(())
    }

    fn read(&mut self) -> Reading {
        self.input.next(&mut self.notes)
    }
}
