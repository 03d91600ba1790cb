//! Phase 4: instructions and data. The instruction table is all that it knows of the instruction set.

use super::operand::OperandReader;
use super::phrase::Phrase;
use super::scope::Scope;
use super::statement::{Format, Statement, Written};
use crate::diagnostic::{Checked, Fault, Faults};
use crate::instruction::{Instruction, Kind, Operand, Row};
use crate::program::{Datum, Limit, Place, Program};

/// All of the program but its sources and labels.
pub fn emit(statements: &[Statement], scope: &Scope, faults: &mut Faults) -> Program {
    let (mut program, mut reader) = (Program::default(), OperandReader::new(scope));
    program
        .code
        .reserve_exact(statements.iter().filter(|it| matches!(it, Statement::Instruction(_))).count());
    for statement in statements {
        match statement {
            _ if faults.overflowed() => break,
            Statement::Instruction(written) => {
                program.code.extend(faults.check(select(written, &mut reader)));
                let source = written.mnemonic.file.index as u32;
                program.places.push(Place { source, line: written.mnemonic.line() });
                if reader.literals() > Limit::LITERALS.most {
                    faults.add(written.mnemonic.passes(Limit::LITERALS));
                    break;
                }
            }
            Statement::Data { format, values, .. } => {
                for &value in values {
                    if !faults.overflowed() {
                        program.data.extend(faults.check(datum(scope, *format, value)));
                    }
                }
            }
            // The last phase has reported a size that is wrong.
            Statement::Space(size) => program.data.extend(scope.size(*size).map(Datum::Zeros)),
            Statement::Label(_)
            | Statement::Constants(_)
            | Statement::Registers(_)
            | Statement::Broken(_) => {}
        }
    }
    let OperandReader { numbers, intervals, texts, .. } = reader;
    Program {
        numbers: numbers.into_vec(),
        intervals: intervals.into_vec(),
        texts: texts.into_vec(),
        ..program
    }
}

fn datum(scope: &Scope, format: Format, value: Phrase) -> Checked<Datum> {
    Ok(match format {
        Format::Integer => Datum::Integer(scope.integer(value)?),
        Format::Number(element) => Datum::Number(element, scope.number(value)?.into()),
        Format::Interval(element) => Datum::Interval(element, scope.interval(value)?.into()),
    })
}

/// Why a row does not take an instruction's operands.
struct Refusal {
    /// The first operand that it does not take, and the kind that it wants there.
    index: usize,
    kind: Kind,
    fault: Fault,
}

/// The instruction of the first row that takes the operands.
fn select(written: &Written, reader: &mut OperandReader) -> Checked<Instruction> {
    let mut refusals = Vec::new();
    // `DOUBLE` is also a built-in integer, but `prec DOUBLE` does not ask for one word.
    let takes_word = |row: &&&Row| matches!(row.operands, [(_, Kind::Double)]);
    let (first, rest) =
        (written.rows.iter().filter(takes_word), written.rows.iter().filter(|row| !takes_word(row)));
    for row in first.chain(rest).filter(|row| row.operands.len() == written.operands.len()) {
        match read_operands(row, written, reader) {
            Ok(operands) => {
                let no_suffix = || written.mnemonic.fault(format!("`{}` takes no suffix `.d`", row.form()));
                return Instruction::new(row, &operands, written.double).ok_or_else(no_suffix);
            }
            Err(refusal) => refusals.push(refusal),
        }
    }
    Err(explain(written, refusals, reader))
}

fn read_operands(row: &Row, written: &Written, reader: &mut OperandReader) -> Result<Vec<Operand>, Refusal> {
    let wanted = row.operands.iter().zip(&written.operands).enumerate();
    wanted
        .map(|(index, (&(_, kind), &phrase))| {
            reader.read(phrase, kind).map_err(|fault| Refusal { index, kind, fault })
        })
        .collect()
}

/// The rows that got furthest are taken to be the ones meant. If one of them found a fault within the
/// operand, that is the news; otherwise the operand is of the wrong kind, and the forms are listed.
fn explain(written: &Written, refusals: Vec<Refusal>, reader: &mut OperandReader) -> Fault {
    let fault = if let Some(furthest) = refusals.iter().map(|refusal| refusal.index).max() {
        let (operand, mut nouns) = (written.operands[furthest], Vec::new());
        for Refusal { kind, fault, .. } in refusals.into_iter().filter(|refusal| refusal.index == furthest) {
            if !fault.misfit || fault.span != Some(operand.span()) {
                return fault;
            }
            nouns.push(kind.noun());
        }
        reader.scope.misfit(operand, &alternatives(nouns))
    } else {
        let counts = alternatives(written.rows.iter().map(|row| row.operands.len().to_string()).collect());
        let (mnemonic, given, plural) =
            (written.mnemonic, written.operands.len(), if counts == "1" { "" } else { "s" });
        mnemonic.fault(format!("{mnemonic} takes {counts} operand{plural}, not {given}"))
    };
    let forms: String = written.rows.iter().map(|row| format!("\n  {}", row.form())).collect();
    let fault = fault.help(format!("the forms of `{}` are:{forms}", written.rows[0].mnemonic));
    match sibling(written, reader) {
        Some(row) => fault.help(format!("did you mean `{}`?", row.mnemonic)),
        None => fault,
    }
}

/// A row that takes these operands, under a mnemonic that is easily mistaken for this one: the same but
/// for the `i` of intervals, or one that loads a literal in place of a move.
fn sibling(written: &Written, reader: &mut OperandReader) -> Option<&'static Row> {
    let ours = written.rows[0].mnemonic;
    let akin = |row: &Row| match row.operands {
        [_, (_, Kind::NumberId | Kind::IntervalId)] if ours.ends_with("mov") => true,
        _ => row.mnemonic.strip_prefix('i') == Some(ours) || ours.strip_prefix('i') == Some(row.mnemonic),
    };
    Instruction::rows()
        .filter(|row| row.operands.len() == written.operands.len() && akin(row))
        .find(|row| read_operands(row, written, reader).is_ok())
}

/// "a, b or c", without repeats.
fn alternatives<T: AsRef<str>>(choices: Vec<T>) -> String {
    let mut choices: Vec<&str> = choices.iter().map(T::as_ref).collect();
    choices.sort_unstable();
    choices.dedup();
    match choices.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}
