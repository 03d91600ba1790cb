//! The assembler. `docs/assembly.md` describes its language.
//!
//! | Phase | Module | What it does |
//! | --- | --- | --- |
//! | 1 | `load` | Cuts each file into tokens and lines, and follows `.include`. |
//! | 2 | `statement` | Tells labels, directives and instructions apart, and cuts out their operands. |
//! | 3 | `resolve` | Gives every name its value, each after those that it depends on. |
//! | 4 | `emit` | Reads the operands, picks each instruction's row of the table, and builds the program. |
//!
//! Operands stay runs of tokens (`phrase`) until it is known what they should be, since `[1, 2]` is an
//! interval to `ili` and a vector to `dot`. `expression`, `constant` and `operand` then read them in the
//! `scope` of phase 3. After a fault the assembler goes on, and keeps quiet about what follows from it.

mod constant;
mod emit;
mod expression;
mod load;
mod names;
mod operand;
mod phrase;
mod resolve;
mod scope;
mod statement;
mod token;

use std::io;

pub use names::{Named, names};
pub(crate) use scope::is_free_name;
pub(crate) use statement::Format;

use crate::diagnostic::Faults;
pub use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::program::{Program, Source};
use load::Loader;

/// Assembles `text`, which messages will call `name`.
///
/// For `.include "path"` in the file named `from`, it calls `include(from, path)`. The name in the answer
/// is the file's identity: a name that was seen before is not assembled again. A path that starts with `std:`
/// names a built-in file, and needs no call.
///
/// ```
/// use vpiac_isa::program::Source;
///
/// let library = |_from: &str, path: &str| Ok(Source { name: path.into(), text: ".const N = 3".into() });
/// let program = vpiac_isa::assemble("main.vasm", ".include \"sizes.vasm\"\nexit N", library)?;
/// assert_eq!(program.show(&program.code[0]), "exit 3");
/// # Ok::<(), vpiac_isa::Diagnostics>(())
/// ```
///
/// # Errors
/// What is wrong with the program, up to [`Diagnostics::LIMIT`] faults; or the [`Limit`](crate::program::Limit)
/// that it passes.
pub fn assemble(
    name: &str,
    text: &str,
    mut include: impl FnMut(&str, &str) -> io::Result<Source>,
) -> Result<Program, Diagnostics> {
    translate(name, text, &mut include, |_| {})
}

/// `look` is shown the value of every name.
fn translate(
    name: &str,
    text: &str,
    include: &mut dyn FnMut(&str, &str) -> io::Result<Source>,
    look: impl FnOnce(&scope::Scope),
) -> Result<Program, Diagnostics> {
    let mut faults = Faults::default();
    let mut loader = Loader::new(include);
    // Without all of the text, every name from the missing part would be reported too.
    let statements = loader.load(name, text).and_then(|()| statement::parse(loader.lines(), &mut faults));
    let program = faults.check(statements).map(|statements| {
        let (scope, labels) = resolve::resolve(&statements, &mut faults);
        look(&scope);
        Program { labels, ..emit::emit(&statements, &scope, &mut faults) }
    });
    let sources = loader.into_sources();
    match program {
        Some(program) if !faults.has_errors() => Ok(Program { sources, ..program }),
        _ => Err(Diagnostics::new(faults, &sources)),
    }
}

/// Assembles a text that stands alone: it can include only the built-in files.
///
/// # Errors
/// As [`assemble`].
pub fn assemble_alone(name: &str, text: &str) -> Result<Program, Diagnostics> {
    assemble(name, text, |_, _| Err(io::Error::other("this program has no other files")))
}
