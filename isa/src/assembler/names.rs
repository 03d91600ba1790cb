//! The names that a program's assembly defines. A program keeps only its code labels, but it keeps its text.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use super::scope::Value;
use crate::instruction::{FReg, VReg, XReg};
use crate::literal::{IntervalLiteral, NumberLiteral};
use crate::program::Program;

/// What a `.reg`, a `.const` or a data label stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each holds just what it is named for")]
pub enum Named {
    /// A constant, or the address of data.
    Integer(i64),
    Number(NumberLiteral),
    Interval(IntervalLiteral),
    XReg(XReg),
    FReg(FReg),
    VReg(VReg),
}

/// Assembles a program's sources again, for their names. There are none unless that gives the same code and data.
///
/// ```
/// use vpiac_isa::assembler::{Named, names};
///
/// let program = vpiac_isa::assemble_alone("a.vasm", ".space 3 \n last: .int 7 \n ld x1, [last]")?;
/// assert_eq!(names(&program)["last"], Named::Integer(3));
/// # Ok::<(), vpiac_isa::Diagnostics>(())
/// ```
pub fn names(program: &Program) -> BTreeMap<String, Named> {
    let mut names = BTreeMap::new();
    let Some(first) = program.sources.first() else { return names };
    let mut include = |from: &str, path: &str| {
        let (path, sources) = (Path::new(from).with_file_name("").join(path), || program.sources.iter());
        // A file that was reached by two paths has the name of the first.
        let alike = || sources().find(|source| Path::new(&source.name).file_name() == path.file_name());
        let source = sources().find(|source| Path::new(&source.name) == path).or_else(alike);
        source.cloned().ok_or(io::ErrorKind::NotFound.into())
    };
    let again = super::translate(&first.name, &first.text, &mut include, |scope| {
        names.extend(scope.values.iter().filter_map(|(&name, value)| Some((name.into(), named(value)?))));
    });
    if !again.is_ok_and(|again| again.code == program.code && again.data == program.data) {
        names.clear();
    }
    names
}

fn named(value: &Value) -> Option<Named> {
    Some(match *value {
        Value::Integer(n) | Value::Mask(n) | Value::DataLabel(n) => Named::Integer(n),
        Value::Number(ref x) => Named::Number(NumberLiteral::clone(&x.value)),
        Value::Interval(ref x) => Named::Interval(IntervalLiteral::clone(&x.value)),
        Value::XReg(register) => Named::XReg(register),
        Value::FReg(register) => Named::FReg(register),
        Value::VReg(register) => Named::VReg(register),
        Value::Text(_) | Value::CodeLabel(_) | Value::Double => return None,
    })
}
