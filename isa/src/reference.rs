//! The reference page of the instruction set.

use crate::instruction::{Instruction, Kind, Row};

const INTRODUCTION: &str = "\
# Instructions

<!-- Generated from isa/src/instruction/table.rs. To rewrite it: VPIAC_BLESS=1 cargo test -p vpiac-isa -->

Every instruction of the machine. [Assembly](assembly.md) describes the language around them.

A form such as `add d:x, a:x, b:int` gives each operand's name and kind, and is written `add x1, x2, 10`.
Forms that share a mnemonic are told apart by their operands.

A result is *rounded* to the current precision: a number by the current rounding mode, and an interval
outward, to the tightest that holds every exact result. Where the column `.d` is marked, that suffix, as in
`add.d f0, f1, f2`, makes the precision `double` for the one instruction. The opcode is the instruction's
number in [object files](object-files.md).

## Kinds of operand

| Kind | What it is | Examples |
| --- | --- | --- |
";

/// The text of `docs/instructions.md`, in Markdown, made from the instruction table.
pub fn reference() -> String {
    let rows: Vec<&Row> = Instruction::rows().collect();
    let mut kinds: Vec<Kind> = rows.iter().flat_map(|row| row.operands).map(|&(_, kind)| kind).collect();
    kinds.sort_by_key(|&kind| kind as usize);
    kinds.dedup();

    let mut page = INTRODUCTION.to_owned();
    for kind in kinds {
        page += &format!("| `{}` | {} | `{}` |\n", kind.tag(), kind.noun(), kind.examples().join("`, `"));
    }
    for group in rows.chunk_by(|a, b| a.group == b.group) {
        page += &format!(
            "\n## {}\n\n| Form | `.d` | Meaning | Opcode |\n| --- | --- | --- | --- |\n",
            group[0].group
        );
        for row in group {
            let (suffix, meaning) =
                (if row.takes_double { "✓" } else { "" }, row.meaning.replace('|', "\\|"));
            page += &format!("| `{}` | {suffix} | {meaning} | {:#05x} |\n", row.form(), row.opcode);
        }
    }
    page
}
