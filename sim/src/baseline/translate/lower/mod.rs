//! The code for each row of the instruction table.
//!
//! [`coder`] builds templates, and [`expression`] does arithmetic in them. [`scalar`] has the host's rows and
//! those for numbers. The rows for intervals are in [`interval`] or in [`point`], by the method.
//! Functions, and whatever else is long, come from the library by way of [`routine`].

mod coder;
mod complex;
mod dot;
mod expression;
mod interval;
mod operands;
mod point;
mod routine;
mod rows;
mod scalar;

use coder::Coder;
use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{HostOp, Instruction, Kind};
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::program::Program;

use super::template::{Mode, Template};
use crate::LoadError;
use crate::baseline::library::LIBRARY;
use crate::baseline::{Method, budget};

pub(super) struct Lowered {
    pub templates: Vec<Template>,
    /// The original's number literals, then those that the templates add.
    pub numbers: Vec<NumberLiteral>,
    /// The mode that numbers are rounded in.
    pub program_mode: Mode,
    /// Empty unless a routine is used.
    pub library_data: &'static [u64],
}

pub(super) fn program(original: &Program, method: Method) -> Result<Lowered, LoadError> {
    let sets_mode = |instruction: &Instruction| {
        matches!(instruction, Instruction::Host(HostOp::SetRounding { .. } | HostOp::RestoreRounding { .. }))
    };
    let program_mode =
        if original.code.iter().any(sets_mode) { Mode::Program } else { Mode::Fixed(Rounding::Nearest) };
    let borrows_mode = original.code.iter().any(|instruction| {
        is_for_intervals(instruction)
            || matches!(instruction, Instruction::Unit { op: rows::functions!(), .. })
    });

    let mut coder = Coder::new(original, method, program_mode);
    let (mut templates, mut length) = (Vec::new(), 0);
    for &instruction in &original.code {
        match (instruction, method) {
            (Instruction::Host(op), _) => coder.host_row(op, borrows_mode),
            (Instruction::Unit { op, .. }, Method::Double) => coder.point_row(op),
            (Instruction::Unit { op, .. }, _) => coder.interval_row(op),
        }
        let template = coder.finish();
        length += template.instructions();
        budget::check(original.code.len(), length)?;
        templates.push(template);
    }
    let library_data = if coder.uses_library { LIBRARY.data() } else { &[] };
    Ok(Lowered { templates, numbers: coder.numbers, program_mode, library_data })
}

fn is_for_intervals(instruction: &Instruction) -> bool {
    instruction.row().operands.iter().any(|&(_, kind)| matches!(kind, Kind::VReg | Kind::VPair))
}
