//! From the checked [`tree`](crate::tree) to the [flow graph](crate::flow).
//!
//! No module here knows the 24 types one by one. A type's [`Numeric`](crate::types::Numeric) gives the prefix and
//! suffix of its instructions, the classes of its parts and the size of its entries; [`entrywise`] lifts whatever
//! [`arithmetic`] does on scalars to vectors and matrices.
//!
//! Where C++ leaves the order of operands open, those with effects go first. So a variable's registers, or a
//! vector's address, can be used without a copy: nothing changes them between their reading and their use.
//! The [`model`](crate::model) follows the same order, and must change with it.

mod aggregate;
mod arithmetic;
mod call;
mod composite;
mod condition;
mod entrywise;
mod expression;
mod function;
mod integer;
mod place;
mod product;
mod scope;
mod statement;
mod storage;
mod stream;
mod symbols;
mod variable;

use std::collections::{HashMap, HashSet};

use place::{Place, View};
use vpiac_isa::diagnostic::Checked;

use crate::flow::{Action, BlockId, Builder, Class, Module, Scalar, Value};
use crate::limits;
use crate::model::Needless;
use crate::span::{Lines, Span};
use crate::tree::{FunctionId, LabelId, Program, Scope, VariableId};
use crate::types::{Numeric, Type};
use vpiac_analysis::graph::{Operator, Relation};

struct Lowerer<'a> {
    program: &'a Program,
    lines: &'a Lines<'a>,
    needless: &'a Needless,
    module: Module,
    code: Builder,
    function: FunctionId,
    /// By function: its routine's label.
    routines: Vec<String>,
    places: HashMap<VariableId, Place>,
    labels: HashMap<LabelId, BlockId>,
    scope: Scope,
    /// By scope: the last of its variables that has words of the heap, if any has.
    owners: HashMap<VariableId, VariableId>,
    /// The code that leaves a variable's scope for a block.
    exits: HashMap<(VariableId, BlockId), BlockId>,
    /// The block that returns from the function, once storage has been given back.
    epilogue: Option<BlockId>,
    /// False in `main` before its first loop or label, where control comes only once.
    recurs: bool,
    /// Local constants whose entries are data, and so are never given back.
    laid_down: HashSet<VariableId>,
    /// Vectors and matrices that belong to the expressions being evaluated.
    temporaries: Vec<(View, Numeric)>,
    /// The places of the updates being evaluated, each with its old value if it is a scalar.
    targets: Vec<(Place, Option<Scalar>)>,
    /// How many statements have been [marked](Self::mark).
    marks: u32,
    /// Whether the next is the first in a loop's body.
    opens_turn: bool,
    /// How many more steps the program may have.
    room: usize,
}

/// The program has no errors, but it may be too large.
pub fn lower(program: &Program, lines: &Lines, needless: &Needless) -> Checked<Module> {
    let mut overloads = HashMap::new();
    let mut label =
        |name: &String| match *overloads.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => format!("_{name}"),
            count => format!("_{name}.{count}"),
        };
    let mut lowerer = Lowerer {
        program,
        lines,
        needless,
        module: Module::default(),
        code: Builder::new(String::new(), 1, 0),
        function: FunctionId(0),
        routines: program.functions.iter().map(|function| label(&function.name)).collect(),
        places: HashMap::new(),
        labels: HashMap::new(),
        scope: None,
        owners: HashMap::new(),
        exits: HashMap::new(),
        epilogue: None,
        recurs: false,
        laid_down: HashSet::new(),
        temporaries: Vec::new(),
        targets: Vec::new(),
        marks: 0,
        opens_turn: false,
        room: limits::STEPS.most,
    };
    // `main` goes first, and with it the globals.
    let mut functions: Vec<_> = (0..program.functions.len()).collect();
    functions.sort_by_key(|&function| !program.functions[function].is_main());
    functions.into_iter().try_for_each(|function| lowerer.routine(FunctionId(function)))?;
    lowerer.module.variables = lowerer.declared();
    Ok(lowerer.module)
}

/// What a variable or an argument is made of: a scalar's parts; or an address, and the sizes that its type lacks.
fn classes(ty: &Type) -> Vec<Class> {
    match *ty {
        Type::Void => Vec::new(),
        Type::Integer(_) => vec![Class::INTEGER],
        Type::Numeric(numeric) if ty.aggregate().is_none() => {
            vec![Class::of(numeric); numeric.parts() as usize]
        }
        Type::Numeric(numeric) => vec![Class::INTEGER; 1 + numeric.rank.axes()],
        Type::Array(..) => {
            vec![Class::INTEGER; 1 + ty.lengths().iter().filter(|length| length.is_none()).count()]
        }
    }
}

impl Lowerer<'_> {
    /// Charges the next steps to a span's line.
    fn at(&mut self, span: Span) {
        self.code.line = self.lines.of(span);
    }

    fn values(&mut self, ty: &Type) -> Vec<Value> {
        classes(ty).into_iter().map(|class| self.code.value(class)).collect()
    }

    fn when(
        &mut self,
        a: impl Into<Scalar>,
        relation: Relation,
        b: impl Into<Scalar>,
        then: impl FnOnce(&mut Self),
    ) {
        let end = self.code.block();
        self.code.leave_if(a, relation.negated(), b, end);
        then(self);
        self.code.begin(end);
    }

    /// Runs `body` `count` times. It is told how many turns remain, its own included.
    fn repeat(&mut self, count: Scalar, body: impl FnOnce(&mut Self, Value)) {
        let (remaining, top, end) =
            (self.code.copy(Class::INTEGER, count), self.code.block(), self.code.block());
        self.code.branch(count, Relation::Greater, 0, [top, end]);
        self.code.begin(top);
        body(self, remaining);
        self.code.advance(remaining, -1);
        self.code.branch(remaining, Relation::Greater, 0, [top, end]);
        self.code.begin(end);
    }

    fn exit(&mut self, status: Scalar) {
        let status = self.code.wrapping(Operator::And, status, 255);
        self.code.emit("exit", [status.into()]);
        self.code.end(Action::Stop, []);
    }
}
