//! Text in and out. Converting to and from decimal is a service that costs no cycles on either machine.

use vpiac_isa::format::{Interval, Number, Precision};
use vpiac_isa::{literal, print};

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

/// One value of a program's input, not yet parsed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its text.
    pub text: String,
    /// Where it stands, for a message.
    pub place: String,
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
    fn read(&mut self) -> Result<Option<Token>, String>;
}

/// A console in memory.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    input: String,
    consumed: usize,
    pairs: literal::PairCheck,
    /// What the program has printed.
    pub printed: Vec<Printed>,
}

impl Transcript {
    /// A console that offers this input.
    pub fn new(input: impl Into<String>) -> Self {
        Self { input: input.into(), ..Self::default() }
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

    fn read(&mut self) -> Result<Option<Token>, String> {
        let rest = &self.input[self.consumed..];
        let range = literal::next_token(rest).unwrap_or(rest.len()..rest.len());
        let place = |offset| format!("byte {} of the input", self.consumed + offset);
        let blame = |cause, offset| format!("{cause} at {}", place(offset));
        self.pairs.skip(&rest[..range.start]).map_err(|error| blame(error.cause, error.offset))?;
        if range.is_empty() { self.pairs.end() } else { self.pairs.value() }
            .map_err(|cause| blame(cause, range.start))?;
        let token = Token { text: rest[range.clone()].into(), place: place(range.start) };
        self.consumed += range.end;
        Ok(Some(token).filter(|_| !range.is_empty()))
    }
}
