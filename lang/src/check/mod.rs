//! The type checker: from [`syntax`] to [`tree`](crate::tree).
//!
//! An expression is typed in two sweeps. Going up, each node takes the least type that holds its operands.
//! Then, once it is known where the value goes, [`conversion`] carries "interval" and "variable precision"
//! back down through the arithmetic. That is the language's rule of enclosure.

mod call;
mod conversion;
mod declaration;
mod expression;
mod function;
mod initialiser;
mod jumps;
mod library;
mod name;
mod operator;
mod statement;
mod stream;

use std::collections::{BTreeMap, HashMap, HashSet};

use jumps::Jumps;
use vpiac_isa::diagnostic::Faults;

use crate::scopes::Scopes;
use crate::span::Span;
use crate::syntax::{self, Item};
use crate::tree::{FunctionId, Program, Scope, VariableId};

#[derive(Clone, Debug)]
enum Meaning {
    Variable(VariableId),
    Functions(Vec<FunctionId>),
}

struct Checker<'a> {
    program: Program,
    names: Scopes<Meaning>,
    /// Names in declarations that have errors. Their uses are not reported.
    spoilt: HashSet<String>,
    /// The values of integer constants.
    constants: HashMap<VariableId, i64>,
    /// Variables that a jump may enter the scope of.
    plain: HashSet<VariableId>,
    /// The first call of each function.
    calls: HashMap<FunctionId, Span>,
    /// Integer divisions that may drop a remainder, by their start, until it is known what their value is for.
    quotients: BTreeMap<usize, Span>,
    /// The function being checked.
    function: Option<FunctionId>,
    scope: Scope,
    jumps: Jumps,
    /// The declarations that jumps pass over, in all functions so far.
    skipped: usize,
    faults: &'a mut Faults,
}

/// The result means nothing if there are errors among the faults.
pub fn check(items: Vec<Item>, faults: &mut Faults) -> Program {
    let mut checker = Checker {
        program: Program::default(),
        names: Scopes::new([]),
        spoilt: HashSet::new(),
        constants: HashMap::new(),
        plain: HashSet::new(),
        calls: HashMap::new(),
        quotients: BTreeMap::new(),
        function: None,
        scope: None,
        jumps: Jumps::default(),
        skipped: 0,
        faults,
    };
    for item in items {
        match &item {
            Item::Variables(declaration) => {
                let mut statements = Vec::new();
                checker.declaration(declaration, &mut statements);
                checker.program.globals.extend(statements);
            }
            Item::Function(function) => checker.function(function),
            Item::Broken(names) => checker.spoil(names),
        }
    }
    checker.find_missing_bodies();
    checker.program
}

impl Checker<'_> {
    fn spoil(&mut self, names: &[syntax::Name]) {
        self.spoilt.extend(names.iter().map(|name| name.text.clone()));
    }

    /// Goes back to an outer scope.
    fn end_scopes(&mut self, outer: Scope) {
        while let Some(id) = self.scope.filter(|_| self.scope != outer) {
            let last = VariableId(self.program.variables.len() - 1);
            let variable = &mut self.program.variables[id.0];
            (variable.last_inner, self.scope) = (last, variable.outer);
        }
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope;
        self.names.open();
        let result = check(self);
        self.names.close();
        self.end_scopes(outer);
        result
    }
}
