//! From the checked [`tree`](crate::tree) to the flow graph of its integers, and from the proofs back.
//!
//! Integer variables and the sizes of arrays, vectors and matrices are followed. Their cells are unknown, and so is
//! every other value. The compiler drops a check on the word of this model, and the model takes each check that it
//! has passed as a fact. So it evaluates operands in just the order that [`lower`](crate::lower) does.

mod aliases;
mod call;
mod effects;
mod expression;
mod function;
mod jumps;
mod place;
mod statement;

use std::collections::{HashMap, HashSet};

use aliases::Aliases;
use effects::{Effects, Shared};
use jumps::Jumps;
use place::Place;
use vpiac_analysis::Proofs;
use vpiac_analysis::graph::{self, BlockId, Builder, Site};
use vpiac_analysis::modulo::ModuloInterval;
use vpiac_analysis::symbolic::Side;
use vpiac_isa::diagnostic::Checked;

use crate::limits;
use crate::span::Span;
use crate::tree::{Expr, FunctionId, LabelId, Program, VariableId};
use crate::types::Type;

/// That of a size.
const SIZE: graph::Type = graph::Type { bits: 31, signed: false };

/// What an expression is tested for as it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// Overflow, or the count of a shift.
    Arithmetic,
    Index,
    /// That it can be a size.
    Size,
    /// That its operands' sizes fit.
    Shape,
    Assert,
}

/// Which sides of a check are proved to pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Safe {
    pub below: bool,
    pub above: bool,
}

impl Safe {
    pub fn both(self) -> bool {
        self.below && self.above
    }
}

/// The checks of one tree. Its expressions are told apart by their addresses.
#[derive(Default)]
pub struct Needless(HashMap<(Check, *const Expr), Safe>);

impl Needless {
    pub fn sides(&self, check: Check, expr: &Expr) -> Safe {
        self.0.get(&(check, expr)).copied().unwrap_or_default()
    }
}

/// The graph's procedures are the tree's functions, and its first variables are the tree's.
pub struct Model<'a> {
    program: &'a Program,
    graph: graph::Program,
    /// By site.
    pub spans: Vec<Span>,
    /// Each check of an expression, with its site. One in a loop's condition has two.
    checks: Vec<(Check, &'a Expr, Site)>,
    /// By function and loop: its keyword, or its label.
    pub loops: Vec<Vec<Span>>,
    /// Each variable with its function, unless it is a global, and its declaration.
    pub declared: Vec<(VariableId, Option<FunctionId>, Span)>,
}

struct Modeller<'a> {
    program: &'a Program,
    effects: Effects<'a>,
    aliases: Aliases,
    model: Model<'a>,
    code: Builder,
    function: FunctionId,
    /// The variables that hold each variable's sizes, as far as its type lacks them.
    sizes: HashMap<VariableId, Vec<graph::VariableId>>,
    /// The values in each array of integer literals that is never written.
    tables: HashMap<VariableId, ModuloInterval>,
    /// The locals in scope, in order; and by name, with the one that hides the others last.
    scope: Vec<VariableId>,
    names: HashMap<&'a str, Vec<VariableId>>,
    labels: HashMap<LabelId, BlockId>,
    jumps: Jumps,
    /// The named labels that have been passed, each as the loop that a jump back to it would make.
    passed: HashMap<LabelId, (graph::Loop, Span)>,
    /// The block that returns, and the variables that hold the parts of the result.
    exit: (BlockId, Vec<graph::VariableId>),
    /// The places of the updates being evaluated, each with its old value.
    targets: Vec<(Place, Vec<graph::Operand>)>,
    /// That of the finished procedures, and of the loops' names.
    size: usize,
}

/// The integers that a value is followed by: itself, or the sizes that its type lacks.
fn parts(ty: &Type) -> Vec<graph::Type> {
    match ty {
        Type::Void => Vec::new(),
        &Type::Integer(ty) => vec![ty.into()],
        Type::Numeric(ty) => vec![SIZE; ty.rank.axes()],
        Type::Array(..) => ty.lengths().into_iter().filter(Option::is_none).map(|_| SIZE).collect(),
    }
}

impl<'a> Model<'a> {
    /// # Errors
    /// That the program is too large to be analyzed.
    pub fn new(program: &'a Program) -> Checked<Self> {
        let effects = Effects::new(program);
        let aliases = Aliases::new(program, &effects)?;
        let own =
            program.variables.iter().map(|it| (it.name.as_str(), it.ty.integer().map(graph::Type::from)));
        let variables = own.chain(Shared::ALL.map(|_| ("", None)));
        let variables = variables.map(|(name, ty)| graph::Variable { name: name.into(), ty }).collect();
        let mut graph = graph::Program { variables, ..graph::Program::default() };
        let id = |variable: VariableId| graph::VariableId(variable.0);
        for (&a, &b) in aliases.of.iter().flat_map(|(a, others)| others.iter().map(move |b| (a, b))) {
            graph.overlaps.entry(id(a)).or_default().insert(id(b));
            graph.overlaps.entry(id(b)).or_default().insert(id(a));
        }
        let loans = effects.calls.iter().flat_map(|call| &call.loans).filter(|loan| loan.is_whole);
        graph.loans.extend(loans.map(|loan| [id(loan.root), id(loan.parameter)]));

        let mut modeller = Modeller {
            program,
            effects,
            aliases,
            model: Self {
                program,
                graph,
                spans: Vec::new(),
                checks: Vec::new(),
                loops: Vec::new(),
                declared: Vec::new(),
            },
            code: Builder::new(&[]).0,
            function: FunctionId(0),
            sizes: HashMap::new(),
            tables: HashMap::new(),
            scope: Vec::new(),
            names: HashMap::new(),
            labels: HashMap::new(),
            jumps: Jumps::default(),
            passed: HashMap::new(),
            exit: (0, Vec::new()),
            targets: Vec::new(),
            size: 0,
        };
        program.globals.iter().for_each(|global| modeller.note_table(global));
        for (id, function) in program.functions.iter().enumerate() {
            modeller.procedure(FunctionId(id));
            limits::ANALYSIS.check(modeller.size, function.span)?;
        }
        Ok(modeller.model)
    }

    /// If a variable of the graph stands for state that is none of the tree's: what changing that is called.
    pub fn shared(&self, variable: graph::VariableId) -> Option<&'static str> {
        Some(Shared::ALL.get(variable.0.checked_sub(self.program.variables.len())?)?.change())
    }

    /// Each check once, in the order that they were met, with what is proved of it.
    pub fn verdicts(&self, doubts: &HashSet<graph::Check>) -> Vec<(Check, &'a Expr, Safe)> {
        let (mut verdicts, mut indices) = (Vec::new(), HashMap::new());
        for &(check, expr, site) in &self.checks {
            let index = *indices.entry((check, std::ptr::from_ref(expr))).or_insert(verdicts.len());
            verdicts.extend((index == verdicts.len()).then_some((
                check,
                expr,
                Safe { below: true, above: true },
            )));
            let safe = &mut verdicts[index].2;
            safe.below &= !doubts.contains(&(site, Side::Lower));
            safe.above &= !doubts.contains(&(site, Side::Upper));
        }
        verdicts
    }

    /// Hands the graph over to the analysis, and gives what `ask` makes of the solution.
    pub fn solve<T>(mut self, ask: impl FnOnce(&Self, &Proofs) -> T) -> T {
        vpiac_analysis::analyze(std::mem::take(&mut self.graph), |proofs| ask(&self, proofs))
    }

    pub fn needless(self) -> Needless {
        let verdicts = self.solve(|model, proofs| model.verdicts(&proofs.doubts()));
        Needless(
            verdicts
                .into_iter()
                .map(|(check, expr, safe)| ((check, std::ptr::from_ref(expr)), safe))
                .collect(),
        )
    }
}

impl<'a> Modeller<'a> {
    /// Whether the graph has become too large, so that nothing more need be put in it.
    fn is_full(&self) -> bool {
        self.size + self.code.size() > limits::ANALYSIS.most
    }

    /// Charges the next statements to a new site.
    fn at(&mut self, span: Span) -> Site {
        self.model.spans.push(span);
        self.code.site = Site(self.model.spans.len() - 1);
        self.code.site
    }

    /// The same, for a check.
    fn check(&mut self, check: Check, expr: &'a Expr) -> Site {
        let site = self.at(expr.span);
        self.model.checks.push((check, expr, site));
        site
    }

    fn variable(&mut self, name: String, ty: graph::Type) -> graph::VariableId {
        self.model.graph.variables.push(graph::Variable { name, ty: Some(ty) });
        graph::VariableId(self.model.graph.variables.len() - 1)
    }

    /// New variables for the parts of a value.
    fn temporaries(&mut self, ty: &Type) -> Vec<graph::VariableId> {
        parts(ty).into_iter().map(|part| self.variable(String::new(), part)).collect()
    }
}
