//! The encoding of instructions. A row of the table says which operands follow its opcode.

use super::Damage;
use super::field::{Decoded, Field, Reader, records};
use crate::format::{Element, Rounding};
use crate::instruction::{
    Address, Double, FPair, FReg, Instruction, Int, IntervalId, Kind, NumberId, Operand, Slot, Target,
    TextId, VPair, VReg, Vector, XReg,
};

impl Field for Instruction {
    fn put(&self, out: &mut Vec<u8>) {
        self.row().opcode.put(out);
        self.is_double().put(out);
        self.operands().into_iter().for_each(|operand| put_operand(operand, out));
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        let start = reader.at;
        let find = |opcode| Self::rows().find(|row| row.opcode == opcode).ok_or(Damage::Opcode(opcode));
        let (row, double) = (reader.convert(find)?, reader.get()?);
        let operands = row.operands.iter().map(|&(_, kind)| get_operand(kind, reader));
        Self::new(row, &operands.collect::<Decoded<Vec<_>>>()?, double)
            .ok_or_else(|| reader.damage(start, Damage::Not("an instruction that takes `.d`")))
    }
}

macro_rules! operands {
    ($($kind:ident),*) => {
        fn put_operand(operand: Operand, out: &mut Vec<u8>) {
            match operand {
                $(Operand::$kind(value) => value.put(out),)*
                Operand::Double(Double) => {}
            }
        }

        fn get_operand(kind: Kind, reader: &mut Reader) -> Decoded<Operand> {
            match kind {
                $(Kind::$kind => reader.get().map(Operand::$kind),)*
                Kind::Double => Ok(Operand::Double(Double)),
            }
        }
    };
}

operands!(
    XReg, FReg, VReg, FPair, VPair, Int, Address, Slot, Vector, Target, NumberId, IntervalId, TextId,
    Rounding
);

macro_rules! registers {
    ($($name:ident),*) => {$(
        impl Field for $name {
            fn put(&self, out: &mut Vec<u8>) {
                self.index().put(out);
            }

            fn get(reader: &mut Reader) -> Decoded<Self> {
                reader.convert(|index| Self::new(index).ok_or(Damage::Not(Kind::$name.noun())))
            }
        }
    )*};
}

registers!(XReg, FReg, VReg);

records! {
    FPair { re, im }
    VPair { re, im }
    Address { base, offset }
    Slot { address, element }
    Vector { first, stride }
    Target { 0 }
    NumberId { 0 }
    IntervalId { 0 }
    TextId { 0 }
}

impl Field for Int {
    fn put(&self, out: &mut Vec<u8>) {
        matches!(self, Self::Constant(_)).put(out);
        match self {
            Self::Register(register) => register.put(out),
            Self::Constant(constant) => constant.put(out),
        }
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        if reader.get()? { reader.get().map(Self::Constant) } else { reader.get().map(Self::Register) }
    }
}

impl Field for Element {
    fn put(&self, out: &mut Vec<u8>) {
        (*self == Self::Double).put(out);
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        reader.choose("a slot's format", &[Self::Long, Self::Double])
    }
}

impl Field for Rounding {
    fn put(&self, out: &mut Vec<u8>) {
        (*self as usize).put(out);
    }

    fn get(reader: &mut Reader) -> Decoded<Self> {
        reader.choose(Kind::Rounding.noun(), &Self::ALL)
    }
}
