//! The transfer function of a computation: each value as an affine form in the values that have none.

use crate::graph::{Operand, Operation, Operator, Value};
use crate::ssa::Routine;
use crate::symbolic::Polynomial;

/// A form with more terms than this is given a row of its own.
const MOST_TERMS: usize = 6;

/// A value that is `constant + Σ coefficient · atom`, as far as its low `bits` go. So with no bits it is the paper's
/// `x := ?`, and the sum of `unsigned`s is known modulo 2^32 in a ring that also has `long`s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub terms: Vec<(Value, u64)>,
    pub constant: u64,
    pub bits: u32,
}

impl Form {
    const UNKNOWN: Self = Self { terms: Vec::new(), constant: 0, bits: 0 };

    pub fn atom(value: Value) -> Self {
        Self { terms: vec![(value, 1)], constant: 0, bits: 64 }
    }

    fn as_constant(&self) -> Option<u64> {
        (self.terms.is_empty() && self.bits == 64).then_some(self.constant)
    }

    fn scaled(mut self, factor: u64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = term.1.wrapping_mul(factor));
        self.terms.retain(|term| term.1 != 0);
        let bits = (self.bits + factor.trailing_zeros()).min(64);
        Self { constant: self.constant.wrapping_mul(factor), bits, ..self }
    }

    fn plus(mut self, other: Self) -> Self {
        for (atom, coefficient) in other.terms {
            match self.terms.iter_mut().find(|term| term.0 == atom) {
                Some(term) => term.1 = term.1.wrapping_add(coefficient),
                None => self.terms.push((atom, coefficient)),
            }
        }
        Self { constant: self.constant.wrapping_add(other.constant), bits: self.bits.min(other.bits), ..self }
            .scaled(1)
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.scaled(u64::MAX))
    }

    /// The same in the integers, with the coefficients that are nearest zero.
    pub fn polynomial(&self) -> Option<Polynomial> {
        let signed = |n: u64| i128::from(n as i64);
        let terms = self.terms.iter().map(|&(atom, coefficient)| (signed(coefficient), atom));
        Polynomial::linear(signed(self.constant), terms)
    }

    fn truncated(self, bits: u32) -> Self {
        Self { bits: self.bits.min(bits), ..self }
    }
}

/// The forms of a routine's values.
#[derive(Debug)]
pub struct Forms {
    forms: Vec<Form>,
    /// By value: what is assigned to it, if it is an atom that is computed and not wholly unknown.
    pub assigned: Vec<Option<Form>>,
}

impl Forms {
    pub fn new(routine: &Routine) -> Self {
        let mut all = Self { forms: Vec::new(), assigned: Vec::new() };
        for (index, definition) in routine.values.iter().enumerate() {
            let form = definition.operation.map_or(Form::UNKNOWN, |operation| match operation {
                Operation::Binary(operator, a, b) if operator.wraps(definition.ty) => {
                    binary(operator, all.of(a), all.of(b)).truncated(definition.ty.bits)
                }
                Operation::Binary(operator, a, b) => binary(operator, all.of(a), all.of(b)),
                Operation::Convert(a) => all.of(a).truncated(definition.ty.bits),
                _ => Form::UNKNOWN,
            });
            // A value with unknown bits is an atom, so that they are the same in each of its uses.
            let is_atom = form.bits == 0 || form.terms.len() > MOST_TERMS || form.bits < definition.ty.bits;
            all.assigned.push(Some(form.clone()).filter(|form| is_atom && form.bits > 0));
            all.forms.push(if is_atom { Form::atom(Value::new(index)) } else { form });
        }
        all
    }

    pub fn of(&self, operand: Operand) -> Form {
        match operand {
            Operand::Constant(n) => Form { terms: Vec::new(), constant: n as u64, bits: 64 },
            Operand::Value(value) => self.forms[value.index()].clone(),
        }
    }
}

fn binary(operator: Operator, a: Form, b: Form) -> Form {
    // A factor that is a constant in its low bits gives the low bits of the product.
    let product = |factor: Form, other: Form| other.scaled(factor.constant).truncated(factor.bits);
    match (operator, b.as_constant()) {
        (Operator::Add, _) => a.plus(b),
        (Operator::Subtract, _) => a.minus(b),
        (Operator::Multiply, _) if b.terms.is_empty() => product(b, a),
        (Operator::Multiply, _) if a.terms.is_empty() => product(a, b),
        (Operator::ShiftLeft, Some(count @ 0..64)) => a.scaled(1 << count),
        // These keep some low bits: a mask of ones, a remainder, and all the bits inverted.
        (Operator::And, Some(mask)) => a.truncated(mask.trailing_ones()),
        (Operator::Remainder, Some(divisor)) => a.truncated(divisor.trailing_zeros()),
        (Operator::Xor, Some(mask)) => b.minus(a).truncated(mask.trailing_ones()),
        _ => Form::UNKNOWN,
    }
}
