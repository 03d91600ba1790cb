//! The manual says what the code does.

use std::path::{Path, PathBuf};
use std::{env, fs};

use vpiac_isa::instruction::{Instruction, Kind};
use vpiac_isa::{assemble_alone, reference};

fn page(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(name)
}

/// The `vasm` blocks of the page on assembly.
fn examples() -> Vec<String> {
    let text = fs::read_to_string(page("assembly.md")).unwrap();
    text.split("```").filter_map(|block| block.strip_prefix("vasm")).map(String::from).collect()
}

#[test]
fn the_reference_is_the_table() {
    if env::var_os("VPIAC_BLESS").is_some_and(|value| value == "1") {
        fs::write(page("instructions.md"), reference()).unwrap();
    }
    let stored = fs::read_to_string(page("instructions.md")).unwrap();
    assert!(stored.lines().eq(reference().lines()), "docs/instructions.md is stale: test with VPIAC_BLESS=1");
}

#[test]
fn the_page_on_the_standard_names_every_interval_operation() {
    let text = fs::read_to_string(page("ieee-1788.md")).unwrap();
    let named = Vec::from_iter(text.split('`').skip(1).step_by(2).filter(|word| word.starts_with('i')));
    let ours_alone = ["idot", "ipi", "ie", "iln2", "ild", "ist", "ifromint", "ifree"];
    let rows =
        Vec::from_iter(Instruction::rows().map(|row| row.mnemonic).filter(|name| name.starts_with('i')));
    assert_eq!(Vec::from_iter(rows.iter().filter(|name| !named.contains(name))), ours_alone.each_ref());
    assert!(named.iter().all(|name| rows.contains(name)));
}

#[test]
fn the_examples_assemble() {
    let programs = examples().into_iter().map(|text| assemble_alone("assembly.md", &text).unwrap());
    assert!(programs.count() > 0);
}

#[test]
fn every_row_takes_the_operands_that_the_reference_shows() {
    for row in Instruction::rows() {
        // The first example of each kind tells the rows of a mnemonic apart; the others need only assemble.
        for choice in 0..5 {
            let example = |&(_, kind): &(_, Kind)| kind.examples()[choice % kind.examples().len()];
            let line =
                format!("{} {}", row.mnemonic, Vec::from_iter(row.operands.iter().map(example)).join(", "));
            let program = assemble_alone("", &format!("table: .int 0\nloop: {line}")).unwrap();
            assert!(choice > 0 || program.code[0].row() == row, "{line}");
        }
    }
}
