//! The code for each row of the instruction table.
//!
//! [`coder`] builds templates, and [`expression`] does arithmetic in them. [`scalar`] has the host's rows and
//! those for numbers. The rows for intervals are in [`interval`] or in [`point`], by the method.

mod coder;
mod dot;
mod expression;
mod interval;
mod point;
mod scalar;

use coder::Coder;
use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{HostOp, Instruction, Kind};
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::program::Program;

use super::template::{Mode, Template};
use crate::baseline::Method;

pub(super) struct Lowered {
    pub templates: Vec<Template>,
    /// The original's number literals, then those that the templates add.
    pub numbers: Vec<NumberLiteral>,
    /// The mode that numbers are rounded in.
    pub program_mode: Mode,
}

pub(super) fn program(original: &Program, method: Method) -> Lowered {
    let sets_mode = |instruction: &Instruction| {
        matches!(instruction, Instruction::Host(HostOp::SetRounding { .. } | HostOp::RestoreRounding { .. }))
    };
    let program_mode =
        if original.code.iter().any(sets_mode) { Mode::Program } else { Mode::Fixed(Rounding::Nearest) };
    let borrows_mode = original.code.iter().any(is_for_intervals);

    let mut coder = Coder::new(original, program_mode);
    let templates = original.code.iter().map(|instruction| {
        match (*instruction, method) {
            (Instruction::Host(op), _) => coder.host_row(op, borrows_mode),
            (Instruction::Unit { op, .. }, _) if !is_for_intervals(instruction) => coder.number_row(op),
            (Instruction::Unit { op, .. }, Method::Double) => coder.point_row(op),
            (Instruction::Unit { op, .. }, Method::DoubleIntervals) => coder.interval_row(op),
        }
        coder.finish()
    });
    Lowered { templates: templates.collect(), numbers: coder.numbers, program_mode }
}

fn is_for_intervals(instruction: &Instruction) -> bool {
    instruction.row().operands.iter().any(|&(_, kind)| kind == Kind::VReg)
}
