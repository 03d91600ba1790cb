//! A whole program as assembly.

use std::collections::{BTreeMap, HashSet};

use crate::assembler::{Format, is_free_name};
use crate::instruction::{Operand, Target};
use crate::program::{Datum, Program};

/// Assembly for a program: its data with their addresses, then its code with its labels and source lines.
///
/// If the program is [valid](Program::validate) and names no reserved register, the text assembles to the
/// same data and the same instructions on the same literals. The assembler numbers literals in the order of
/// their first use, and keeps no others, so the indices are the same too if the program came from it.
pub fn disassemble(program: &Program) -> String {
    let parts = [data(program), code(program)];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

fn data(program: &Program) -> String {
    let (mut text, mut address) = (String::new(), 0_u64);
    for datum in &program.data {
        let statement = match datum {
            Datum::Integer(integer) => format!("{} {integer}", Format::Integer.directive()),
            Datum::Number(element, number) => format!("{} {number}", Format::Number(*element).directive()),
            Datum::Interval(element, set) => format!("{} {set}", Format::Interval(*element).directive()),
            Datum::Zeros(words) => format!(".space {words}"),
        };
        text += &line(&statement, Some(format!("word {address}")));
        address = address.saturating_add(datum.words());
    }
    text
}

fn code(program: &Program) -> String {
    let labels = labels(program);
    let sources = program.source_lines();
    // A source line is quoted beside the first of the instructions that it became.
    let origin = |pc: usize| {
        let place = program.places.get(pc).filter(|&place| pc == 0 || *place != program.places[pc - 1])?;
        let quoted = sources.get(place.source as usize)?.get(place.line.checked_sub(1)? as usize)?.trim();
        Some(format!("{}:{}: {quoted:.100}", program.sources[place.source as usize].name, place.line))
    };
    let mut text = String::new();
    for pc in 0..=program.code.len() {
        text.extend(labels.get(&Target(pc as u32)).into_iter().flatten().map(|name| format!("{name}:\n")));
        if let Some(instruction) = program.code.get(pc) {
            text += &line(&program.show_with(instruction, |target| labels[&target][0].clone()), origin(pc));
        }
    }
    text
}

/// The program's labels, less those that would not assemble; and a new one for each target left without.
fn labels(program: &Program) -> BTreeMap<Target, Vec<String>> {
    let (mut labels, mut taken) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
    for label in program.labels.iter().filter(|label| is_free_name(&label.name)) {
        if taken.insert(&label.name) {
            labels.entry(label.target).or_default().push(label.name.clone());
        }
    }
    for operand in program.code.iter().flat_map(|instruction| instruction.operands()) {
        if let Operand::Target(target) = operand {
            let mut name = format!("L{}", target.0);
            while taken.contains(&name) {
                name.push('_');
            }
            labels.entry(target).or_insert_with(|| vec![name]);
        }
    }
    labels
}

fn line(statement: &str, comment: Option<String>) -> String {
    match comment {
        Some(comment) => format!("    {statement:<35} # {}\n", comment.replace(char::is_control, " ")),
        None => format!("    {statement}\n"),
    }
}
