//! A row's operands as plain lists of doubles, so that one piece of code serves numbers, intervals that are one
//! double, and intervals that are two.

use vpiac_isa::instruction::{FReg, Operand, UnitOp, VReg};

use super::coder::Coder;
use super::expression::Expression::Copy;
use crate::baseline::Method;
use crate::baseline::convention::Value;

impl Coder<'_> {
    fn values(&self, operand: Operand) -> Vec<Value> {
        let interval = |v: VReg| match self.method {
            Method::Double => vec![Value::Upper(v)],
            _ => vec![Value::NegatedLower(v), Value::Upper(v)],
        };
        match operand {
            Operand::FReg(f) => vec![Value::Number(f)],
            Operand::VReg(v) => interval(v),
            Operand::FPair(z) => vec![Value::Number(z.re), Value::Number(z.im)],
            Operand::VPair(z) => [interval(z.re), interval(z.im)].concat(),
            _ => Vec::new(),
        }
    }

    /// The registers of every operand but the first.
    pub fn sources(&mut self, op: UnitOp) -> Vec<FReg> {
        let values: Vec<_> = op.operands()[1..].iter().flat_map(|&operand| self.values(operand)).collect();
        values.into_iter().map(|value| self.source(value)).collect()
    }

    /// The registers of the first operand. They may be sources too, and the same as each other.
    pub fn results(&mut self, op: UnitOp) -> Vec<FReg> {
        self.values(op.operands()[0]).into_iter().map(|value| self.result(value)).collect()
    }

    /// Gives `code` the sources, and registers for the results that are apart from them and from each other.
    pub fn apart(&mut self, op: UnitOp, code: impl FnOnce(&mut Self, &[FReg], &[FReg])) {
        let (sources, results) = (self.sources(op), self.results(op));
        let mut work = Vec::new();
        for &result in &results {
            let taken = sources.contains(&result) || work.contains(&result);
            work.push(if taken { self.fresh() } else { result });
        }
        code(self, &work, &sources);
        for (result, work) in results.into_iter().zip(work) {
            self.compute(result, Copy(work.into()));
        }
    }
}

/// The doubles of a row that is known to have `N` of them.
pub(super) fn exactly<const N: usize>(registers: &[FReg]) -> [FReg; N] {
    registers.try_into().expect("the row's operands have this many doubles")
}
