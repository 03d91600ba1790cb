//! What a debugger needs to know of a compiled program: its functions, where its statements start, and where each
//! variable is before each instruction. None of it is part of the program, or of an object file.
//!
//! ```
//! use vpiac_lang::symbols::{Spot, Storage};
//!
//! let source = "int main() {\n  vp_interval x = 0.1;\n  cout << x * x;\n}";
//! let symbols = vpiac_lang::compile("square.vpc", source)?.symbols;
//! let third_line = symbols.statements().iter().find(|statement| statement.line == 3).unwrap().pc;
//! let x = symbols.visible(third_line).next().unwrap();
//! assert_eq!(symbols.variables()[x].name, "x");
//! let Ok(Storage::Parts(parts)) = symbols.locate(x, third_line, false) else { panic!() };
//! assert!(matches!(parts[..], [Spot::VReg(_)]));
//! # Ok::<(), vpiac_isa::Diagnostics>(())
//! ```

mod locate;
mod track;
mod variable;

use std::collections::HashSet;
use std::ops::Range;

pub(crate) use track::Track;
pub use variable::{Absence, Entry, Format, Spot, Storage, Variable};

use crate::allocate::Allocated;
use crate::emit::Frame;
use crate::flow::{Address, Context, Module, Scalar, Value};
use crate::tree::Scope;

/// The map of one program. A variable is known by its index in [`variables`](Self::variables).
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    functions: Vec<Function>,
    statements: Vec<Statement>,
    variables: Vec<Variable>,
    /// By variable: the scope that its declaration stands in, and what it is made of.
    homes: Vec<(Scope, Option<Keeping>)>,
    sites: Vec<Site>,
    /// By item of the data.
    addresses: Vec<i64>,
}

/// A function that has a body. `main` is the first.
#[derive(Clone, Debug)]
pub struct Function {
    /// Overloads share it.
    pub name: String,
    /// The line of its name.
    pub line: u32,
    /// What it returns, if anything.
    pub result: Option<Format>,
    /// Its instructions.
    pub code: Range<u32>,
    /// Words from the frame's base to its arrays, and to its spills.
    areas: [i64; 2],
    track: Track,
}

/// The first instruction of a statement, or of a loop's test or increment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The instruction.
    pub pc: u32,
    /// The line on which the statement starts.
    pub line: u32,
    /// Whether it follows one of another line, or starts a turn of a loop.
    pub starts_line: bool,
}

/// A variable as lowering leaves it.
#[derive(Debug)]
pub(crate) struct Declared {
    pub variable: Variable,
    pub outer: Scope,
    pub keeping: Option<Keeping>,
}

/// As [`Storage`], in values of the variable's routine.
#[derive(Clone, Debug)]
pub(crate) enum Keeping {
    Parts(Vec<Value>),
    Cells(Address, Vec<Scalar>),
}

/// The instructions from `pc` up to the next site come from one step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub pc: u32,
    pub routine: usize,
    pub context: Context,
    pub point: usize,
}

impl Symbols {
    /// The routines have so many `instructions` in all. The data have no addresses until they are
    /// [placed](Self::place_data).
    pub(crate) fn new(module: Module, routines: Vec<Allocated>, sites: Vec<Site>, instructions: u32) -> Self {
        let start = |routine| {
            sites
                .get(sites.partition_point(|site| site.routine < routine))
                .map_or(instructions, |site| site.pc)
        };
        let functions = module.functions.into_iter().zip(routines).enumerate().map(
            |(index, ((name, line, result), routine))| {
                let frame = Frame::new(&routine, index == 0);
                let areas = [frame.variables - frame.words, frame.spills - frame.words];
                Function {
                    name,
                    line,
                    result,
                    code: start(index)..start(index + 1),
                    areas,
                    track: routine.track,
                }
            },
        );
        let mut end = 0_i64;
        let mut addresses = vec![0; module.data.len()];
        for (address, data) in addresses.iter_mut().zip(&module.data).rev() {
            end = end.wrapping_sub(data.words);
            *address = end;
        }
        let (variables, homes) =
            module.variables.into_iter().map(|it| (it.variable, (it.outer, it.keeping))).unzip();
        Self {
            functions: functions.collect(),
            statements: statements(&sites),
            variables,
            homes,
            sites,
            addresses,
        }
    }

    /// The module's data are the last of so many words.
    pub(crate) fn place_data(&mut self, data_words: u64) {
        self.addresses.iter_mut().for_each(|address| *address = address.wrapping_add_unsigned(data_words));
    }

    /// In the order of the code.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The index of the one that an instruction belongs to. A built-in routine's has none.
    pub fn function_at(&self, pc: u32) -> Option<usize> {
        let index = self.functions.partition_point(|function| function.code.end <= pc);
        (index < self.functions.len()).then_some(index)
    }

    /// In the order of the code. One that has come to no instruction is left out.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// All of them, in the order of their declarations.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The variables in scope before an instruction: the locals from the last declared, and then the globals.
    pub fn visible(&self, pc: u32) -> impl Iterator<Item = usize> {
        let number = |scope: Scope| scope.map(|id| id.0);
        let innermost = self.sites_of(pc).iter().map(|site| number(site.context.scope)).min().flatten();
        let locals = std::iter::successors(innermost, move |&index| number(self.homes[index].0));
        let locals = locals.filter(|&index| !self.variables[index].is_global);
        let globals = (0..self.variables.len()).filter(|&index| self.variables[index].is_global);
        locals.chain(globals).filter(|&index| !self.variables[index].name.is_empty())
    }

    /// A trap has one for each check that leads to it.
    fn sites_of(&self, pc: u32) -> &[Site] {
        let sites = &self.sites[..self.sites.partition_point(|site| site.pc <= pc)];
        match sites.last().filter(|_| self.function_at(pc).is_some()) {
            Some(last) => &sites[sites.partition_point(|site| site.pc < last.pc)..],
            None => &[],
        }
    }
}

fn statements(sites: &[Site]) -> Vec<Statement> {
    let (mut seen, mut previous, mut statements) = (HashSet::new(), None, Vec::new());
    for site in sites {
        if let Some(mark) = site.context.mark.filter(|mark| seen.insert(mark.number)) {
            let is_new = previous.replace((site.routine, mark.line)) != Some((site.routine, mark.line));
            statements.push(Statement {
                pc: site.pc,
                line: mark.line,
                starts_line: is_new || mark.opens_turn,
            });
        }
    }
    statements
}
