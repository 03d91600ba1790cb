//! The compiler. `docs/language.md` describes what it takes.
//!
//! | Phase | Module | What it makes |
//! | --- | --- | --- |
//! | 1 | `syntax`, or `fpcore` | The program as it was written |
//! | 2 | `check` | A `tree` in which names are resolved, and types and conversions are written out |
//! | 3 | `model` | The tree's integers as a graph for `vpiac_analysis`, which proves checks needless |
//! | 4 | `lower` | A `flow` graph of the machine's instructions, on as many registers as it likes |
//! | 5 | `allocate` | The same on the machine's registers, within the register file's words |
//! | 6 | `emit` | Assembly, which the assembler makes into a program |
//!
//! [`analyze`] stops after the third, with its [`findings`]. The crate does no I/O, and runs nothing.
//!
//! ```
//! let source = "int main() {\n  vp_interval x = 0.1;\n  cout << x * x;\n}";
//! let compiled = vpiac_lang::compile("square.vpc", source)?;
//! assert!(compiled.assembly.contains("# 3: cout << x * x;\n        imul"));
//! assert_eq!(compiled.program.location(1), Some(("square.vpc", 3, "  cout << x * x;")));
//! # Ok::<(), vpiac_isa::Diagnostics>(())
//! ```

mod allocate;
mod branching;
mod builtin;
mod check;
mod emit;
pub mod findings;
mod flow;
mod fpcore;
mod lower;
mod model;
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

use findings::Findings;
use flow::Plan;
pub use fpcore::Arguments;
use model::{Model, Needless};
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

/// Proves what it can about the integers of `text`, without compiling it.
///
/// # Errors
/// As [`compile`].
pub fn analyze(name: &str, text: &str) -> Result<Findings, Diagnostics> {
    let find = |tree: &_, _, remarks| Ok(Findings::new(tree, &Lines::new(text), remarks));
    with_tree(name, text, |faults| syntax::parse(text, faults), find)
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

/// Checks what a front end makes of a text, and hands the tree on with its warnings.
fn with_tree<T: Send>(
    name: &str,
    text: &str,
    parse: impl Fn(&mut Faults) -> Vec<syntax::Item> + Sync,
    finish: impl Fn(&tree::Program, Source, Diagnostics) -> Result<T, Diagnostics> + Sync,
) -> Result<T, Diagnostics> {
    let phases = || {
        let (source, mut faults) = (Source { name: name.into(), text: text.into() }, Faults::default());
        let tree = check::check(&parse(&mut faults), &mut faults);
        let (has_errors, remarks) =
            (faults.has_errors(), Diagnostics::new(faults, std::slice::from_ref(&source)));
        if has_errors { Err(remarks) } else { finish(&tree, source, remarks) }
    };
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, phases) {
        Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(_) => phases(),
    })
}

/// Takes it through the other phases.
fn translate(
    name: &str,
    text: &str,
    target: Target,
    parse: impl Fn(&mut Faults) -> Vec<syntax::Item> + Sync,
) -> Result<Compiled, Diagnostics> {
    with_tree(name, text, parse, |tree, source, remarks| {
        let needless = if target.keeps_checks { Needless::default() } else { Model::new(tree).needless() };
        let lines = Lines::new(text);
        let mut module = lower::lower(tree, &lines, &needless);
        let plan = Plan::new(&module, target);
        module.routines.iter_mut().for_each(|routine| flow::simplify(routine, plan));
        let routines: Vec<_> =
            module.routines.iter().map(|routine| allocate::allocate(routine, plan)).collect();
        let listing = emit::emit(&routines, &module.data, &lines);
        let program = listing.assemble(source)?;
        let symbols =
            Symbols::new(module, routines, listing.sites, listing.instructions, program.data_words());
        Ok(Compiled { program, assembly: listing.text, remarks, symbols })
    })
}
