//! One instruction as assembly text.

use super::Program;
use crate::format::Element;
use crate::instruction::{Address, Instruction, Int, Operand, Slot, Target, Vector, XReg};

/// Characters that [`Program::show`] keeps of a label, a literal or a string.
const LONGEST_SHOWN: usize = 200;

impl Program {
    /// An instruction's assembly text, with this program's literals and labels in it.
    ///
    /// A target that has no label is `L` and its index. A literal that the program lacks is `?`. A very long
    /// label, literal or string is cut short, and ends in `...`.
    pub fn show(&self, instruction: &Instruction) -> String {
        self.show_with(instruction, LONGEST_SHOWN, |target| match self.label_at(target) {
            Some(name) => clip(name, LONGEST_SHOWN),
            None => format!("L{}", target.0),
        })
    }

    pub(crate) fn show_with(
        &self,
        instruction: &Instruction,
        longest: usize,
        name: impl Fn(Target) -> String,
    ) -> String {
        let mut text = instruction.row().mnemonic.to_owned();
        if instruction.is_double() {
            text += ".d";
        }
        for (index, operand) in instruction.operands().into_iter().enumerate() {
            text += if index == 0 { " " } else { ", " };
            text += self.operand(operand, longest, &name).as_deref().unwrap_or("?");
        }
        text
    }

    fn operand(&self, operand: Operand, longest: usize, name: impl Fn(Target) -> String) -> Option<String> {
        Some(match operand {
            Operand::XReg(register) => register.to_string(),
            Operand::FReg(register) => register.to_string(),
            Operand::VReg(register) => register.to_string(),
            Operand::FPair(pair) => pair.to_string(),
            Operand::VPair(pair) => pair.to_string(),
            Operand::Int(value) => int(value),
            Operand::Address(word) => format!("[{}]", address(word)),
            Operand::Slot(first) => vector(Vector { first, stride: Int::Constant(1) }),
            Operand::Vector(slots) => vector(slots),
            Operand::Target(target) => name(target),
            Operand::NumberId(id) => clip(&self.numbers.get(id.0 as usize)?.to_string(), longest),
            Operand::IntervalId(id) => clip(&self.intervals.get(id.0 as usize)?.to_string(), longest),
            Operand::TextId(id) => format!("{:?}", clip(self.texts.get(id.0 as usize)?, longest)),
            Operand::Rounding(mode) => mode.to_string(),
            Operand::Double(_) => "double".into(),
        })
    }
}

fn clip(text: &str, longest: usize) -> String {
    text.char_indices().nth(longest).map_or_else(|| text.into(), |(end, _)| format!("{}...", &text[..end]))
}

fn int(value: Int) -> String {
    match value {
        Int::Register(register) => register.to_string(),
        Int::Constant(constant) => constant.to_string(),
    }
}

fn address(Address { base, offset }: Address) -> String {
    match offset.checked_neg() {
        _ if base == XReg::ZERO => offset.to_string(),
        Some(0) => base.to_string(),
        Some(below @ 1..) => format!("{base} - {below}"),
        _ => format!("{base} + {offset}"),
    }
}

fn vector(Vector { first: Slot { address: first, element }, stride }: Vector) -> String {
    let format = if element == Element::Double { "double " } else { "" };
    match stride {
        Int::Constant(1) => format!("{format}[{}]", address(first)),
        _ => format!("{format}[{}, {}]", address(first), int(stride)),
    }
}
