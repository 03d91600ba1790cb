//! The checks that let a machine index a program's tables without looking.

use super::{Place, Program};
use crate::instruction::{Instruction, IntervalId, NumberId, Operand, Target, TextId};

/// A part of a program that refers to something that is not there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProgramError {
    /// An operand lies outside the code, or outside a table of literals.
    #[error("instruction {pc} names {what} {index}, which the program does not have")]
    Operand {
        /// The instruction's index.
        pc: usize,
        /// What the operand indexes.
        what: &'static str,
        /// The operand.
        index: u32,
    },
    /// The instruction at this index is marked `.d`, and its row has no such form.
    #[error("instruction {0} has the suffix `.d`, which it does not take")]
    Suffix(usize),
    /// The label at this index lies outside the code.
    #[error("label {0} lies past the end of the code")]
    Label(usize),
    /// A label's place is before that of an earlier one.
    #[error("the labels are not in the order of their places")]
    LabelOrder,
    /// There are places, but not one for each instruction.
    #[error("the program gives source lines, but not one for each instruction")]
    PlaceCount,
    /// The place of the instruction at this index lies outside the sources.
    #[error("instruction {0} comes from a source line that the program does not have")]
    Place(usize),
    /// The address past the data does not fit an integer register.
    #[error("the data take 2^63 words or more")]
    DataSize,
}

impl Program {
    /// Checks that every index in the program is in range. A target may be one past the last instruction.
    ///
    /// # Errors
    /// The first fault found.
    pub fn validate(&self) -> Result<(), ProgramError> {
        self.code.iter().enumerate().try_for_each(|(pc, instruction)| self.check(pc, instruction))?;
        if let Some(index) = self.labels.iter().position(|label| label.target.0 as usize > self.code.len()) {
            return Err(ProgramError::Label(index));
        }
        if !self.labels.is_sorted_by_key(|label| label.target) {
            return Err(ProgramError::LabelOrder);
        }
        if i64::try_from(self.data_words()).is_err() {
            return Err(ProgramError::DataSize);
        }
        self.check_places()
    }

    fn check(&self, pc: usize, instruction: &Instruction) -> Result<(), ProgramError> {
        if instruction.is_double() && !instruction.row().takes_double {
            return Err(ProgramError::Suffix(pc));
        }
        for operand in instruction.operands() {
            let (what, index, count) = match operand {
                Operand::Target(Target(index)) => ("instruction", index, self.code.len() + 1),
                Operand::NumberId(NumberId(index)) => ("number", index, self.numbers.len()),
                Operand::IntervalId(IntervalId(index)) => ("interval", index, self.intervals.len()),
                Operand::TextId(TextId(index)) => ("string", index, self.texts.len()),
                _ => continue,
            };
            if index as usize >= count {
                return Err(ProgramError::Operand { pc, what, index });
            }
        }
        Ok(())
    }

    fn check_places(&self) -> Result<(), ProgramError> {
        if !self.places.is_empty() && self.places.len() != self.code.len() {
            return Err(ProgramError::PlaceCount);
        }
        let lines: Vec<usize> = self.sources.iter().map(|source| source.text.lines().count()).collect();
        let exists = |place: &Place| {
            lines.get(place.source as usize).is_some_and(|&last| (1..=last).contains(&(place.line as usize)))
        };
        self.places.iter().position(|place| !exists(place)).map_or(Ok(()), |pc| Err(ProgramError::Place(pc)))
    }
}
