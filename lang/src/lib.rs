//! The compiler. `docs/language.md` describes what it takes.
//!
//! | Phase | Module | What it makes |
//! | --- | --- | --- |
//! | 1 | `syntax`, or `fpcore` | The program as it was written |
//! | 2 | `check` | A `tree` in which names are resolved, and types and conversions are written out |
//! | 3 | `lower` | A `flow` graph of the machine's instructions, on as many registers as it likes |
//! | 4 | `allocate` | The same on the machine's registers, within the register file's words |
//! | 5 | `emit` | Assembly, which the assembler makes into a program |
//!
//! The crate does no I/O, and runs nothing.
//!
//! ```
//! let source = "int main() {\n  vp_interval x = 0.1;\n  cout << x * x;\n}";
//! let compiled = vpiac_lang::compile("square.vpc", source)?;
//! assert!(compiled.assembly.contains("# 3: cout << x * x;\n        imul"));
//! assert_eq!(compiled.program.location(1), Some(("square.vpc", 3, "  cout << x * x;")));
//! # Ok::<(), vpiac_isa::Diagnostics>(())
//! ```

mod allocate;
mod builtin;
mod check;
mod emit;
mod flow;
mod fpcore;
mod lower;
mod operator;
mod scopes;
mod span;
pub mod symbols;
mod syntax;
mod target;
mod tree;
mod types;

use std::{panic, thread};

use vpiac_isa::Diagnostics;
use vpiac_isa::diagnostic::Faults;
use vpiac_isa::program::{Program, Source};

use flow::Plan;
pub use fpcore::Arguments;
use span::Lines;
use symbols::Symbols;
pub use target::Target;

/// A program that has no errors.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Its places are lines of the source.
    pub program: Program,
    /// What it was assembled from, with the source's lines as comments.
    pub assembly: String,
    /// Warnings and notes.
    pub remarks: Diagnostics,
    /// Its functions and statements, and where its variables are.
    pub symbols: Symbols,
}

/// Compiles `text`, which messages will call `name`.
///
/// # Errors
/// What is wrong with the program, up to [`Diagnostics::LIMIT`] errors, and its warnings.
pub fn compile(name: &str, text: &str) -> Result<Compiled, Diagnostics> {
    Target::PAPER.compile(name, text)
}

/// Compiles one core of an FPCore file into a program that prints its enclosure. `core` is its name, its identifier
/// or its number from 1, and may be left out if the file has no other.
///
/// # Errors
/// As [`compile`].
pub fn compile_fpcore(
    name: &str,
    text: &str,
    core: Option<&str>,
    arguments: Arguments,
) -> Result<Compiled, Diagnostics> {
    Target::PAPER.compile_fpcore(name, text, core, arguments)
}

impl Target {
    /// [`compile`], for this register file.
    pub fn compile(self, name: &str, text: &str) -> Result<Compiled, Diagnostics> {
        translate(name, text, self, |faults| syntax::parse(text, faults))
    }

    /// [`compile_fpcore`], for this register file.
    pub fn compile_fpcore(
        self,
        name: &str,
        text: &str,
        core: Option<&str>,
        arguments: Arguments,
    ) -> Result<Compiled, Diagnostics> {
        translate(name, text, self, |faults| fpcore::parse(text, core, arguments, faults))
    }
}

/// Enough for the phases to recurse through [`syntax::DEEPEST`] levels. Only what is used is ever touched.
const STACK_BYTES: usize = 256 << 20;

/// Takes what a front end makes of a text through the other phases.
fn translate(
    name: &str,
    text: &str,
    target: Target,
    parse: impl Fn(&mut Faults) -> Vec<syntax::Item> + Sync,
) -> Result<Compiled, Diagnostics> {
    let phases = || {
        let (source, mut faults) = (Source { name: name.into(), text: text.into() }, Faults::default());
        let tree = check::check(&parse(&mut faults), &mut faults);
        let (has_errors, remarks) =
            (faults.has_errors(), Diagnostics::new(faults, std::slice::from_ref(&source)));
        if has_errors {
            return Err(remarks);
        }
        let lines = Lines::new(text);
        let mut module = lower::lower(&tree, &lines);
        let plan = Plan::new(&module, target);
        module.routines.iter_mut().for_each(|routine| flow::simplify(routine, plan));
        let routines: Vec<_> =
            module.routines.iter().map(|routine| allocate::allocate(routine, plan)).collect();
        let listing = emit::emit(&routines, &module.data, &lines);
        let program = listing.assemble(source)?;
        let symbols =
            Symbols::new(module, routines, listing.sites, listing.instructions, program.data_words());
        Ok(Compiled { program, assembly: listing.text, remarks, symbols })
    };
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, phases) {
        Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => phases(),
    })
}
