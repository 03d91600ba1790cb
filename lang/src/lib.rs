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
mod limits;
mod lower;
mod model;
mod scopes;
mod span;
pub mod symbols;
mod syntax;
mod target;
mod tree;
mod types;
mod wording;

use std::{panic, thread};

use vpiac_isa::Diagnostics;
use vpiac_isa::diagnostic::{Checked, Fault, Faults, Severity};
use vpiac_isa::program::{Program, Source};

use allocate::Allocated;
use emit::Listing;
use findings::Findings;
use flow::{Module, Plan};
pub use fpcore::Arguments;
use model::{Model, Needless};
use span::{Line, Lines, Span};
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
    let find = |tree, _: &mut _| Findings::new(&tree, &Lines::new(text));
    let (findings, remarks) = with_tree(name, text, |faults| syntax::parse(text, faults), find)?;
    Ok(Findings { remarks, ..findings })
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

/// Enough for the phases to recurse through [`limits::DEPTH`] levels. Only what is used is ever touched, but all of
/// it counts against a limit on address space.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 128 << 20 } else { 64 << 20 };

/// Checks what a front end makes of a text, and gives what `finish` makes of the tree, with the warnings.
fn with_tree<T: Send>(
    name: &str,
    text: &str,
    parse: impl FnOnce(&mut Faults) -> Vec<syntax::Item> + Send,
    finish: impl FnOnce(tree::Program, &mut Faults) -> Checked<T> + Send,
) -> Result<(T, Diagnostics), Diagnostics> {
    let mut faults = Faults::default();
    let result = limits::BYTES.check(text.len(), Span::default()).and_then(|()| {
        on_deep_stack(|| {
            let tree = check::check(parse(&mut faults), &mut faults);
            if faults.has_errors() { Err(Fault::ECHO) } else { finish(tree, &mut faults) }
        })
    });
    let result = faults.check(result);
    let said = Diagnostics::new(faults, &[Source { name: name.into(), text: text.into() }]);
    match result {
        Some(result) => Ok((result, said)),
        None => Err(said),
    }
}

fn on_deep_stack<T: Send>(work: impl FnOnce() -> Checked<T> + Send) -> Checked<T> {
    thread::scope(|scope| match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
        Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(cause) => {
            let error = Span::default().error(format!("the compiler cannot start its thread: {cause}"));
            Err(error.help(format!("it needs {} MiB of address space for a stack", STACK_BYTES >> 20)))
        }
    })
}

/// Takes it through the other phases. Each form of the program is dropped once the next has been made.
fn translate(
    name: &str,
    text: &str,
    target: Target,
    parse: impl FnOnce(&mut Faults) -> Vec<syntax::Item> + Send,
) -> Result<Compiled, Diagnostics> {
    // The assembler runs on the same thread, whose allocator has the memory that the other phases have given back.
    let finish = |tree, faults: &mut _| {
        let lines = Lines::new(text);
        let (listing, mut symbols) = generate(tree, &lines, target, faults)?;
        let program = listing.assemble(Source { name: name.into(), text: text.into() }, &lines)?;
        symbols.place_data(program.data_words());
        Ok((program, listing.text, symbols))
    };
    let ((program, assembly, symbols), remarks) = with_tree(name, text, parse, finish)?;
    Ok(Compiled { program, assembly, remarks, symbols })
}

fn generate(
    tree: tree::Program,
    lines: &Lines,
    target: Target,
    faults: &mut Faults,
) -> Checked<(Listing, Symbols)> {
    let needless = if target.keeps_checks { Needless::default() } else { needless(&tree, faults) };
    let mut module = lower::lower(&tree, lines, &needless)?;
    drop((tree, needless));
    let routines =
        allocate_all(&mut module, target).map_err(|line| limits::STEPS.error(lines.start(line)))?;
    let mut listing = emit::emit(&routines, &module.data, lines)?;
    let symbols = Symbols::new(module, routines, std::mem::take(&mut listing.sites), listing.instructions);
    Ok((listing, symbols))
}

fn needless(tree: &tree::Program, faults: &mut Faults) -> Needless {
    Model::new(tree).map(|model| model.needless()).unwrap_or_else(|fault| {
        let message = format!("all checks are kept, since {}", fault.message);
        faults
            .add(Fault::new(fault.span.expect("a limit has a place"), message).with_severity(Severity::Note));
        Needless::default()
    })
}

/// Takes the module's routines.
fn allocate_all(module: &mut Module, target: Target) -> Result<Vec<Allocated>, Line> {
    let (plan, mut room) = (Plan::new(module, target), limits::STEPS.most);
    let allocate = |mut routine| {
        flow::simplify(&mut routine, plan);
        let allocated = allocate::allocate(&routine, plan, room)?;
        room -= allocated.routine.steps().count();
        Ok(allocated)
    };
    std::mem::take(&mut module.routines).into_iter().map(allocate).collect()
}
