//! A whole program as assembly.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::fmt::{self, Display, Formatter};

use crate::assembler::{Format, is_free_name};
use crate::instruction::{Operand, Target};
use crate::program::{Datum, Program};

/// Assembly for a program: its data with their addresses, then its code with its labels and source lines.
///
/// If the program is [valid](Program::validate) and names no reserved register, the text assembles to the
/// same data and the same instructions on the same literals. The assembler numbers literals in the order of
/// their first use, and keeps no others, so the indices are the same too if the program came from it.
pub fn disassemble(program: &Program) -> String {
    program.disassembly().to_string()
}

impl Program {
    /// The text of [`disassemble`], to be written out as it is made. It can be far larger than the program, whose
    /// instructions share their strings and labels.
    pub fn disassembly(&self) -> impl Display {
        Disassembly(self)
    }
}

struct Disassembly<'a>(&'a Program);

impl Display for Disassembly<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (program, labels) = (self.0, labels(self.0));
        data(program, out)?;
        if !program.data.is_empty() && program.code.len() + labels.len() > 0 {
            writeln!(out)?;
        }
        code(program, &labels, out)
    }
}

type Labels<'a> = BTreeMap<Target, Vec<Cow<'a, str>>>;

fn data(program: &Program, out: &mut Formatter) -> fmt::Result {
    let mut address = 0_u64;
    for datum in &program.data {
        let statement = match datum {
            Datum::Integer(integer) => format!("{} {integer}", Format::Integer.directive()),
            Datum::Number(element, number) => format!("{} {number}", Format::Number(*element).directive()),
            Datum::Interval(element, set) => format!("{} {set}", Format::Interval(*element).directive()),
            Datum::Zeros(words) => format!(".space {words}"),
        };
        line(&statement, Some(format!("word {address}")), out)?;
        address = address.saturating_add(datum.words());
    }
    Ok(())
}

fn code(program: &Program, labels: &Labels, out: &mut Formatter) -> fmt::Result {
    let mut sources = program.source_lines();
    sources.iter_mut().flatten().for_each(|line| *line = line.trim());
    // A source line is quoted beside the first of the instructions that it became.
    let origin = |pc: usize| {
        let place = program.places.get(pc).filter(|&place| pc == 0 || *place != program.places[pc - 1])?;
        let quoted = sources.get(place.source as usize)?.get(place.line.checked_sub(1)? as usize)?;
        Some(format!("{}:{}: {quoted:.100}", program.sources[place.source as usize].name, place.line))
    };
    for pc in 0..=program.code.len() {
        labels.get(&Target(pc as u32)).into_iter().flatten().try_for_each(|name| writeln!(out, "{name}:"))?;
        if let Some(instruction) = program.code.get(pc) {
            let statement =
                program.show_with(instruction, usize::MAX, |target| labels[&target][0].to_string());
            line(&statement, origin(pc), out)?;
        }
    }
    Ok(())
}

/// The program's labels, less those that would not assemble; and a new one for each target left without.
fn labels(program: &Program) -> Labels<'_> {
    let (mut labels, mut taken) = (Labels::new(), HashSet::new());
    for label in program.labels.iter().filter(|label| is_free_name(&label.name)) {
        if taken.insert(&label.name) {
            labels.entry(label.target).or_insert_with(|| Vec::with_capacity(1)).push((&label.name).into());
        }
    }
    for operand in program.code.iter().flat_map(|instruction| instruction.operands()) {
        if let Operand::Target(target) = operand {
            labels.entry(target).or_insert_with(|| {
                let mut name = format!("L{}", target.0);
                while taken.contains(&name) {
                    name.push('_');
                }
                vec![name.into()]
            });
        }
    }
    labels
}

fn line(statement: &str, comment: Option<String>, out: &mut Formatter) -> fmt::Result {
    match comment {
        Some(comment) => writeln!(out, "    {statement:<35} # {}", comment.replace(char::is_control, " ")),
        None => writeln!(out, "    {statement}"),
    }
}
