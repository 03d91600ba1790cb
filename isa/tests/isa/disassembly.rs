//! Disassembly reads well, and assembles again.

use proptest::prelude::*;
use vpiac_isa::instruction::Operand;
use vpiac_isa::program::Program;
use vpiac_isa::{assemble_alone, disassemble};

use crate::programs::programs;
use crate::support::seeded;

/// Each instruction with its literals in place of their indices.
fn meaning(program: &Program) -> Vec<(u16, bool, Vec<String>)> {
    let resolve = |operand| match operand {
        Operand::NumberId(id) => program.numbers[id.0 as usize].to_string(),
        Operand::IntervalId(id) => program.intervals[id.0 as usize].to_string(),
        Operand::TextId(id) => program.texts[id.0 as usize].clone(),
        other => format!("{other:?}"),
    };
    let parts = program.code.iter().map(|op| (op.row().opcode, op.is_double(), op.operands()));
    parts
        .map(|(opcode, double, operands)| (opcode, double, operands.into_iter().map(resolve).collect()))
        .collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_valid_program_assembles_again(original in programs()) {
        original.validate()?;
        let first = assemble_alone("", &disassemble(&original))?;
        prop_assert_eq!(meaning(&first), meaning(&original));
        prop_assert_eq!(&first.data, &original.data);

        let second = assemble_alone("", &disassemble(&first))?;
        prop_assert_eq!(Program { places: first.places.clone(), sources: first.sources.clone(), ..second }, first);
    }
}

#[test]
fn labels_addresses_and_source_lines_are_shown() {
    let source = "a: .number 1/3\nb: .space 2\ntop: st f0, double [b + sp]\n  bnez x1, top\nend:";
    let mut program = assemble_alone("t.vasm", source).unwrap();
    let shown = "    .number 1/3                         # word 0
    .space 2                            # word 33

top:
    st f0, double [x30 + 33]            # t.vasm:3: top: st f0, double [b + sp]
    bnez x1, top                        # t.vasm:4: bnez x1, top
end:
";
    assert_eq!(disassemble(&program), shown);

    (program.data, program.places, program.labels) = Default::default();
    assert_eq!(disassemble(&program), "L0:\n    st f0, double [x30 + 33]\n    bnez x1, L0\n");
}
