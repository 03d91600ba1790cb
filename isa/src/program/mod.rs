//! A program: what the assembler and the compiler make, an object file holds, and a machine runs.

mod limit;
mod show;
mod validate;

pub use limit::Limit;
pub(crate) use limit::Room;
pub use validate::ProgramError;

use crate::format::Element;
use crate::instruction::{Instruction, Target};
use crate::literal::{IntervalLiteral, NumberLiteral};

/// Code, data and the literals that they name. Nothing in it depends on a precision or a machine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    /// The instructions. A run starts at the first.
    pub code: Vec<Instruction>,
    /// Where each instruction was written; or empty, if that is not known.
    pub places: Vec<Place>,
    /// What main memory holds at the start, in order from word 0.
    pub data: Vec<Datum>,
    /// What a [`NumberId`](crate::instruction::NumberId) indexes.
    pub numbers: Vec<NumberLiteral>,
    /// What an [`IntervalId`](crate::instruction::IntervalId) indexes.
    pub intervals: Vec<IntervalLiteral>,
    /// What a [`TextId`](crate::instruction::TextId) indexes.
    pub texts: Vec<String>,
    /// The files that the places point into.
    pub sources: Vec<Source>,
    /// Names for places in the code, in the order of those places.
    pub labels: Vec<Label>,
}

/// A line of a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// An index into [`Program::sources`].
    pub source: u32,
    /// Counted from 1.
    pub line: u32,
}

/// A file that a program was made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// All of its text.
    pub text: String,
}

impl Source {
    /// What the name of a file of our own starts with.
    pub const BUILT_IN: &str = crate::library::PREFIX;

    /// Whether it holds routines of our own, and not the user's.
    pub fn is_built_in(&self) -> bool {
        self.name.starts_with(Self::BUILT_IN)
    }
}

/// A name for a place in the code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The name, without its colon.
    pub name: String,
    /// The instruction that it stands before.
    pub target: Target,
}

/// One item of a program's data. Literals are rounded when the program is loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    /// One word.
    Integer(i64),
    /// A slot, rounded to nearest.
    Number(Element, Box<NumberLiteral>),
    /// Two slots, rounded outward.
    Interval(Element, Box<IntervalLiteral>),
    /// This many words of zeros, which read as zero in every format.
    Zeros(u64),
}

impl Datum {
    /// Words of main memory that it takes.
    pub fn words(&self) -> u64 {
        match self {
            Self::Integer(_) => 1,
            Self::Number(element, _) => element.words(),
            Self::Interval(element, _) => 2 * element.words(),
            Self::Zeros(words) => *words,
        }
    }
}

impl Program {
    /// Words of main memory that the data take; `u64::MAX` if they take more.
    pub fn data_words(&self) -> u64 {
        self.data.iter().map(Datum::words).fold(0, u64::saturating_add)
    }

    /// The first of the labels of a place in the code, if it has any.
    pub fn label_at(&self, target: Target) -> Option<&str> {
        let label = self.labels.get(self.labels.partition_point(|label| label.target < target))?;
        (label.target == target).then_some(&label.name)
    }

    /// The lines of each source, for looking up many [places](Self::places).
    pub fn source_lines(&self) -> Vec<Vec<&str>> {
        self.sources.iter().map(|source| source.text.lines().collect()).collect()
    }

    /// The file's name, the line's number and the line's text for the instruction at `pc`, if known.
    pub fn location(&self, pc: usize) -> Option<(&str, u32, &str)> {
        let place = self.places.get(pc)?;
        let source = self.sources.get(place.source as usize)?;
        let text = source.text.lines().nth(place.line.checked_sub(1)? as usize)?;
        Some((&source.name, place.line, text))
    }
}
