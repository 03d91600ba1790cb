//! The host's rows and the rows for numbers. Nearly all of them stay one instruction.

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{HostOp, Int, Operand, UnitOp};

use super::coder::{Coder, double_in};
use crate::baseline::convention::{Duty, PROGRAM_MODE, Value};
use crate::baseline::translate::template::rewrite;

impl Coder<'_> {
    /// If other code `borrows_mode`, the program's own choice is also kept in [`PROGRAM_MODE`].
    pub fn host_row(&mut self, op: HostOp, borrows_mode: bool) {
        let chosen = match op {
            HostOp::GetRounding { d } if borrows_mode => {
                return self.emit(HostOp::Mov { d, a: Int::Register(PROGRAM_MODE) });
            }
            HostOp::SetRounding { mode } => Int::Constant(mode as i64),
            HostOp::RestoreRounding { mode } => Int::Register(mode),
            _ => return self.emit(op),
        };
        self.emit(op);
        self.leave(self.program_mode);
        if borrows_mode {
            self.emit(HostOp::Mov { d: PROGRAM_MODE, a: chosen });
        }
    }

    pub fn number_row(&mut self, op: UnitOp) {
        if self.rounds(op) {
            self.require(self.program_mode);
        }
        if let UnitOp::Dot { d, n, a, b } = op {
            let d = self.result(Value::Number(d));
            return self.dot(d, n, [a, b], 1);
        }
        let mut duty = None;
        let renamed = rewrite(&op.into(), |name, operand| match operand {
            Operand::FReg(d) if name == "d" => Operand::FReg(self.result(Value::Number(d))),
            Operand::FReg(a) => Operand::FReg(self.source(Value::Number(a))),
            Operand::Slot(first) => {
                duty = Some(Duty::Slots { first, count: 1 });
                Operand::Slot(double_in(first, 0))
            }
            other => other,
        });
        self.emit_with(renamed, duty);
    }

    /// Whether the result can depend on the mode, when every operand is a double.
    fn rounds(&self, op: UnitOp) -> bool {
        use UnitOp::*;
        match op {
            Add { .. } | Sub { .. } | Mul { .. } | Div { .. } | Sqrt { .. } | Dot { .. } => true,
            FromInt { .. } | Read { .. } => true,
            Literal { value, .. } => {
                let (_, flags) =
                    self.original.numbers[value.0 as usize].round(Precision::Double, Rounding::Nearest);
                !flags.is_empty()
            }
            _ => false,
        }
    }
}
