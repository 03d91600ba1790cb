//! The multi-word routines, in the host's assembly. `conventions.vasm` says how they are called.
//!
//! Where the files name `x1` to `x31`, the host uses its [reserved](XReg::reserved) registers, so a call
//! disturbs none of the program's. Their data lie in the spill area, which no program can address.

use std::sync::LazyLock;

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{Address, FReg, HostOp, Instruction, Int, Operand, Target, VReg, XReg};

use crate::baseline::assembly::{Assembly, files};
use crate::baseline::translate::rewrite;
use crate::tables::{self, Entry};

/// Where a routine finds the addresses of its results.
pub(super) const RESULTS: [XReg; 2] = [XReg::reserved(5), XReg::reserved(13)];
/// Where it leaves an integer result.
pub(super) const ANSWER: XReg = XReg::reserved(24);
/// The sticky flags.
pub(super) const FLAGS: XReg = XReg::reserved(4);

/// Where a routine finds its other operands, in order.
pub(super) fn arguments() -> impl Iterator<Item = XReg> {
    (6..=12).map(XReg::reserved)
}

/// The address of the slot that stands for a number register.
pub(super) fn number_slot(register: FReg) -> u64 {
    register.index() as u64 * Element::Long.words()
}

/// The address of the two slots that stand for an interval register.
pub(super) fn interval_slot(register: VReg) -> u64 {
    (FReg::COUNT + 2 * register.index()) as u64 * Element::Long.words()
}

const FILES: &[(&str, &str)] = files![
    "conventions",
    "words",
    "carries",
    "rows",
    "round",
    "add",
    "mixed",
    "multiply",
    "fma",
    "digits",
    "divide",
    "root",
    "move",
    "order",
    "corners",
    "interval",
    "sets",
    "integers",
    "constants",
    "numeric",
    "accumulator",
    "dot",
    "complex"
];

/// It is assembled when a program first needs it.
pub(super) static LIBRARY: LazyLock<Assembly> = LazyLock::new(|| {
    let mut library = Assembly::new(&[FILES, &[("tables", &constants())]].concat());
    library.program.code = library.program.code.iter().map(on_reserved_registers).collect();
    library
});

/// The coprocessor's own entries for the constants, as assembly.
fn constants() -> String {
    let table = |(name, Entry { offset, words })| {
        assert_eq!(words, tables::PI.words, "the constants have one length");
        let words: Vec<_> =
            (0..=words).map(|k| format!("{:#x}", tables::word(offset as usize + k))).collect();
        format!("table.{name}: .int {}\n", words.join(", "))
    };
    let tables = [("pi", tables::PI), ("e", tables::E), ("ln2", tables::LN_2)].map(table).concat();
    format!(".const TABLE_WORDS = {}\n{tables}", tables::PI.words)
}

/// As a base, `zero` becomes the first reserved register, which nothing writes.
fn on_reserved_registers(instruction: &Instruction) -> Instruction {
    let reserved = |x: XReg| if x == XReg::ZERO { x } else { XReg::reserved(x.index()) };
    rewrite(instruction, |_, operand| match operand {
        Operand::XReg(x) => Operand::XReg(reserved(x)),
        Operand::Int(Int::Register(x)) => Operand::Int(Int::Register(reserved(x))),
        Operand::Address(Address { base, offset }) => {
            Operand::Address(Address { base: XReg::reserved(base.index()), offset })
        }
        other => other,
    })
}

/// The instructions before a routine's `ret`, if it has no branch.
pub(super) fn straight_line(entry: Target) -> Option<&'static [Instruction]> {
    let code = &LIBRARY.program.code[entry.0 as usize..];
    let branches = |it: &Instruction| matches!(it.operands().last(), Some(Operand::Target(_)));
    let returns = |it: &Instruction| *it == HostOp::Return {}.into();
    let end = code.iter().position(|it| branches(it) || returns(it))?;
    returns(&code[end]).then(|| &code[..end])
}
