//! What a step stands for in the source. Only [`symbols`](crate::symbols) reads it, so it never changes the code.

use super::{Scalar, Step, Value};
use crate::span::Line;
use crate::tree::Scope;

/// A statement, or a loop's test or increment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// Each has its own.
    pub number: u32,
    pub line: Line,
    /// Whether it is the first in a loop's body.
    pub opens_turn: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Context {
    pub scope: Scope,
    /// `None` in code that several statements lead to.
    pub mark: Option<Mark>,
    /// Whether a variable may have parts of two values, or storage that has been given back.
    pub is_torn: bool,
}

/// One that no instruction makes.
#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    pub to: Value,
    pub from: Source,
    pub mark: Option<Mark>,
}

/// Where an assigned value can be found.
#[derive(Clone, Copy, Debug, Default)]
pub enum Source {
    #[default]
    Unknown,
    Scalar(Scalar),
    /// At this offset of [`Area::Frame`](super::Area::Frame).
    Frame(i64),
    /// In the register of a value of the allocated routine.
    Placed(Value),
}

#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub context: Context,
    /// What the source does between the step before and this one.
    pub skipped: Vec<Assignment>,
    /// For a copy, what the source has it copy.
    pub copied: Source,
    /// Results that it writes early, each with the one that the source gives it.
    redirected: Vec<(Value, Value)>,
    /// Whether the allocator has put it in, to move or drop a value.
    pub is_inserted: bool,
    /// Once allocated: its place in the routine's [`Track`](crate::symbols::Track).
    pub point: usize,
}

impl Origin {
    pub fn new(context: Context, skipped: Vec<Assignment>) -> Self {
        Self { context, skipped, ..Self::default() }
    }

    /// Takes on assignments that come before its own.
    pub fn follow(&mut self, mut earlier: Vec<Assignment>) {
        if !earlier.is_empty() {
            earlier.append(&mut self.skipped);
            self.skipped = earlier;
        }
    }

    /// That of a step which is put in before this one.
    pub fn inserted(&mut self) -> Self {
        Self { is_inserted: true, ..Self::new(self.context, std::mem::take(&mut self.skipped)) }
    }

    /// Notes that the step writes `to` in place of `from`.
    pub fn redirect(&mut self, from: Value, to: Value) {
        let meant = self.meant(from);
        self.redirected.retain(|&(result, _)| result != from);
        self.redirected.push((to, meant));
    }

    /// The value that a result stands for.
    pub fn meant(&self, result: Value) -> Value {
        self.redirected.iter().find(|&&(written, _)| written == result).map_or(result, |&(_, meant)| meant)
    }

    pub fn assignment(&self, result: Value, from: Source) -> Assignment {
        Assignment { to: self.meant(result), from, mark: self.context.mark }
    }
}

impl Step {
    /// What the next step must [follow](Origin::follow) if this one, which has one result, is taken out.
    pub fn skip(&mut self) -> Vec<Assignment> {
        let mut skipped = std::mem::take(&mut self.origin.skipped);
        skipped.push(self.origin.assignment(self.results[0], self.origin.copied));
        skipped
    }
}
