//! Each instruction, alone and after others.

use vpiac_isa::instruction::{Row, UnitOp};
use vpiac_sim::{End, Fault};

use super::{SETTINGS, assemble, assert_alike, in_software};
use crate::case::Case;
use crate::operands::{Draw, cases};

/// Beside the elementary functions.
const LACKING: [&str; 2] = ["cdiv", "cidiv"];

fn is_lacking(row: &Row) -> bool {
    row.is_function() && row.operands.len() > 1 || LACKING.contains(&row.mnemonic)
}

fn check(count: u64, wanted: impl Fn(&Row) -> bool) {
    for row in UnitOp::ROWS.iter().filter(|row| wanted(row) && !is_lacking(row)) {
        let ends = cases(row.mnemonic, count)
            .map(|draw| assert_alike(&Case::new(row, draw).source(0), SETTINGS, "0.1") == Some(End::Exit(0)));
        assert!(ends.filter(|&ended| ended).count() as u64 > count / 4, "{} seldom ran", row.mnemonic);
    }
}

#[test]
fn arithmetic_on_numbers() {
    check(250, |row| row.group == "Numbers");
}

#[test]
fn arithmetic_on_intervals() {
    check(80, |row| row.group == "Intervals");
}

#[test]
fn every_other_instruction() {
    check(40, |row| !["Numbers", "Intervals"].contains(&row.group));
}

/// Routines share their scratch words and accumulators, and a register keeps the words of its longer values.
#[test]
fn no_instruction_is_upset_by_those_before_it() {
    const STEPS: usize = 40;
    let show_and_free = |k| format!("print f{k}\n iprint v{k}\n free f{k}\n ifree v{k}\n");
    let between =
        format!("print x1\n flags x1\n print x1\n prec 32\n{}", [0, 1, 2, 3, 9].map(show_and_free).concat());
    // `toint` often traps, which would end the sequence.
    let rows: Vec<_> =
        UnitOp::ROWS.iter().filter(|row| row.mnemonic != "toint" && !is_lacking(row)).collect();
    let arithmetic: Vec<_> =
        rows.iter().copied().filter(|row| ["Numbers", "Intervals"].contains(&row.group)).collect();

    let mut draws = cases("sequences", 60 * STEPS as u64).peekable();
    let (mut sequences, mut ended) = (0, 0);
    while draws.peek().is_some() {
        let step = |(serial, mut draw): (usize, Draw)| {
            let rows = if draw.rng.bool() { &rows } else { &arithmetic };
            Case::new(draw.rng.choice(rows).unwrap(), draw).source(serial) + &between
        };
        let source: String = draws.by_ref().take(STEPS).enumerate().map(step).collect();
        sequences += 1;
        ended += u32::from(assert_alike(&source, SETTINGS, &"0.1 ".repeat(STEPS)) == Some(End::Exit(0)));
    }
    assert!(ended > sequences / 2, "only {ended} of {sequences} ran to their ends");
}

#[test]
fn a_lacking_instruction_is_named_with_its_line() {
    for row in UnitOp::ROWS.iter().filter(|row| is_lacking(row)) {
        let source = Case::new(row, cases("lacking", 1).next().unwrap()).source(0);
        let end = End::Trap { pc: source.lines().count() as u32, fault: Fault::Lacking(row.mnemonic) };
        assert_eq!(in_software(&assemble(&source), SETTINGS, "").end, end);
    }
}
