//! The host's rows and the rows for numbers. The processor's own stay one instruction.

use std::convert::identity;
use std::ops::Neg;

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{HostOp, Int, Operand, UnitOp};

use super::coder::{Coder, double_in};
use super::operands::exactly;
use super::routine::Linkage;
use super::rows::{functions, rows};
use crate::baseline::convention::{Duty, PROGRAM_MODE, Value};
use crate::baseline::translate::template::{Mode, rewrite};

/// The power that any compiler turns into a product.
pub(super) const SQUARE: Int = Int::Constant(2);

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
        match op {
            UnitOp::Dot { d, n, a, b } => {
                let d = self.result(Value::Number(d));
                self.dot(d, n, [a, b], 1);
            }
            UnitOp::Fma { .. } => self.fma(op),
            UnitOp::CAdd { .. } => self.complex_sum(op, identity),
            UnitOp::CSub { .. } => self.complex_sum(op, Neg::neg),
            UnitOp::CMul { .. } => self.cmul(op),
            UnitOp::CDiv { .. } => self.routine(op, "cdiv", Linkage::Inline),
            UnitOp::CDot { n, a, b, .. } => self.complex_dot(op, n, [a, b], 1),
            functions!() => self.function(op, op.row().mnemonic),
            _ => self.own_row(op),
        }
    }

    /// The library's error bounds hold in the mode `nearest`, so that is used whatever the program's is.
    pub fn function(&mut self, op: UnitOp, name: &str) {
        self.require(Mode::Fixed(Rounding::Nearest));
        if let UnitOp::Pown { b: SQUARE, .. } | UnitOp::IPown { b: SQUARE, .. } = op {
            let ([d], [a]) = (exactly(&self.results(op)), exactly(&self.sources(op)));
            return self.emit(UnitOp::Mul { d, a, b: a });
        }
        self.routine_of_numbers(op, name, Linkage::Called);
    }

    fn own_row(&mut self, op: UnitOp) {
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
            rows!(FromInt Read Fma CAdd CSub CMul CDiv CDot) => true,
            Literal { value, .. } => {
                let (_, flags) =
                    self.original.numbers[value.0 as usize].round(Precision::Double, Rounding::Nearest);
                !flags.is_empty()
            }
            _ => false,
        }
    }
}
