//! Steps that compute integers and addresses, with constants folded; and the loads and stores that use them.

use vpiac_analysis::graph::Operator;

use super::{Action, Address, Builder, Class, Operand, Scalar, Value};
use crate::types::Integer;

impl Builder {
    /// An integer for a place where an instruction takes only a register.
    pub fn register(&mut self, integer: Scalar) -> Operand {
        if integer == Scalar::Constant(0) { Operand::spelt("zero") } else { self.parts(integer)[0].into() }
    }

    /// An instruction of the host on two integers.
    pub fn host(&mut self, mnemonic: &str, a: impl Into<Scalar>, b: impl Into<Scalar>) -> Scalar {
        let operands = [self.register(a.into()), b.into().into()];
        self.compute(Class::INTEGER, mnemonic, operands).into()
    }

    /// Arithmetic modulo 2^64. The result may be one of the operands.
    pub fn wrapping(&mut self, operator: Operator, a: impl Into<Scalar>, b: impl Into<Scalar>) -> Scalar {
        use Scalar::Constant;
        match (operator, a.into(), b.into()) {
            (_, a @ Constant(m), b @ Constant(n)) => Integer::Long
                .evaluate(operator, m, n)
                .map_or_else(|| self.host(operator.mnemonic(), a, b), Constant),
            (_, a @ Constant(_), b) if operator.commutes() => self.wrapping(operator, b, a),
            (Operator::Add | Operator::Subtract, a, Constant(0)) | (Operator::Multiply, a, Constant(1)) => a,
            (Operator::Multiply, a, Constant(n)) if n.count_ones() == 1 => {
                self.host("shl", a, i64::from(n.trailing_zeros()))
            }
            (_, a, b) => self.host(operator.mnemonic(), a, b),
        }
    }

    /// Adds to an integer value.
    pub fn advance(&mut self, value: Value, by: impl Into<Scalar>) {
        self.step(Action::Instruction("add".into()), &[value], [value.into(), by.into().into()]);
    }

    /// The address so many words further on.
    pub fn displace(&mut self, address: Address, words: Scalar) -> Address {
        let index = match (words, Self::base(address)) {
            (Scalar::Constant(words), _) => return address.plus(words),
            (_, None) => self.parts(words)[0],
            (_, Some(base)) => self.compute(Class::INTEGER, "add", [base, words.into()]),
        };
        Address { index: Some(index), ..address }
    }

    /// An address as an integer, in a new value.
    pub fn pointer(&mut self, address: Address) -> Value {
        let offset = Operand::Offset(address.area, address.offset);
        match (address.index, Self::base(address)) {
            (Some(index), _) if address == Address::held_in(index) => self.copy(Class::INTEGER, index),
            (_, Some(base)) => self.compute(Class::INTEGER, "add", [base, offset]),
            (_, None) => self.compute(Class::INTEGER, "mov", [offset]),
        }
    }

    fn base(address: Address) -> Option<Operand> {
        address.index.map(Operand::from).or(address.area.is_on_stack().then(|| Operand::spelt("sp")))
    }

    pub fn load(&mut self, class: Class, address: Address) -> Value {
        let value = self.value(class);
        self.load_into(value, address);
        value
    }

    /// Unlike a load and a [`set`](Self::set), it never rounds.
    pub fn load_into(&mut self, value: Value, address: Address) {
        let class = self.class(value);
        self.step(Action::Instruction(class.mnemonic("ld")), &[value], [Operand::slot(address, class)]);
    }

    /// Stores a scalar that is no pair, exactly, in a slot for this class.
    pub fn store(&mut self, class: Class, address: Address, value: impl Into<Scalar>) {
        let value = self.register(value.into());
        self.emit(class.mnemonic("st"), [value, Operand::slot(address, class)]);
    }
}
