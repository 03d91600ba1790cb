//! The code for one original instruction, before it has real registers or a place.

use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{HostOp, Instruction, Operand, Target};

use crate::baseline::convention::{Duty, PROGRAM_MODE, Value};

/// In a template, register `f`k stands for `names[k]`, if there is one. A [`Target`] is an original
/// instruction, or else, beyond those, a [mark](Item::Mark).
#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    /// The likely path, which falls through to the next template.
    pub usual: Vec<Item>,
    /// The other paths. They lie after the program's end, and jump back.
    pub aside: Vec<Item>,
    /// At most [`REGISTERS`](crate::baseline::convention::REGISTERS) of them.
    pub names: Vec<Name>,
    /// The rounding mode that it must start in.
    pub needs: Option<Mode>,
    /// The mode that it ends in, unless it leaves the mode alone.
    pub leaves: Option<Mode>,
}

impl Template {
    pub fn instructions(&self) -> usize {
        self.usual.iter().chain(&self.aside).filter(|item| matches!(item, Item::Instruction(..))).count()
    }
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Mark(Target),
    Instruction(Instruction, Option<Box<Duty>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Name {
    /// `None` for a temporary.
    pub value: Option<Value>,
    /// Whether the template wants the value that was there before it.
    pub read: bool,
    /// Whether it leaves a new one, which it does on every path or on none.
    pub written: bool,
}

/// A setting of the processor's rounding mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    /// Whatever the original program has chosen.
    Program,
    Fixed(Rounding),
}

impl Mode {
    pub fn switch(self) -> HostOp {
        match self {
            Self::Program => HostOp::RestoreRounding { mode: PROGRAM_MODE },
            Self::Fixed(mode) => HostOp::SetRounding { mode },
        }
    }
}

/// The same row, without `.d`, with each operand replaced by another of its kind. `replace` is also given
/// the operand's name in the table.
pub(in crate::baseline) fn rewrite(
    instruction: &Instruction,
    mut replace: impl FnMut(&str, Operand) -> Operand,
) -> Instruction {
    let row = instruction.row();
    let named = row.operands.iter().zip(instruction.operands());
    let operands: Vec<_> = named.map(|((name, _), operand)| replace(name, operand)).collect();
    Instruction::new(row, &operands, false).expect("each operand keeps its kind")
}

/// Where it may branch to.
pub(super) fn target_of(instruction: &Instruction) -> Option<Target> {
    if let Some(&Operand::Target(to)) = instruction.operands().last() { Some(to) } else { None }
}

/// Moves its target, if it has one.
pub(in crate::baseline) fn retarget(instruction: &mut Instruction, resolve: impl FnOnce(Target) -> Target) {
    if let Some(to) = target_of(instruction).map(resolve) {
        *instruction = rewrite(instruction, |_, operand| match operand {
            Operand::Target(_) => Operand::Target(to),
            other => other,
        });
    }
}
