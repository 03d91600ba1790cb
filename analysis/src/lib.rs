//! Proves things about a program's integers without running it. `docs/analysis.md` describes what, and how well.
//!
//! | Part | Modules |
//! | --- | --- |
//! | The program | [`graph`], which a front end builds; `ssa`, its sparse form |
//! | Domains | [`modulo`] intervals, [`symbolic`] ranges, and [`affine`] relations modulo 2^w |
//! | Transfer functions and solvers | `affine` runs first, and `ranges` then propagates the other two with its facts |
//! | Checkers | `check`, behind [`Proofs`] |
//!
//! What is proved holds in every run, up to its first trap. Every search has a limit, past which the answer is
//! "unknown", and so time and memory are close to linear in the program's size.
//!
//! ```
//! use vpiac_analysis::graph::{Builder, Cause, End, Operation, Operator, Program, Type, Variable, VariableId};
//!
//! // x = 4 * (any % 10)
//! let (int, (mut code, _)) = (Type { bits: 32, signed: true }, Builder::new(&[]));
//! let any = code.unknown(int);
//! let digit = code.compute(int, Operation::Binary(Operator::Remainder, any, 10.into()));
//! let x = code.compute(int, Operation::Binary(Operator::Multiply, 4.into(), digit));
//! code.store(VariableId(0), x, Cause::Assigned);
//! code.end(End::Exit);
//! let variables = vec![Variable { name: "x".into(), ty: Some(int) }];
//! let program = Program { variables, procedures: vec![code.procedure], ..Program::default() };
//! vpiac_analysis::analyze(program, |proofs| {
//!     assert_eq!(proofs.values()[0].to_string(), "[-36, 36] 4(0)");
//!     assert!(proofs.doubts().is_empty());
//! });
//! ```

pub mod affine;
mod calls;
mod check;
pub mod graph;
pub mod modulo;
mod ranges;
mod ssa;
pub mod symbolic;

use std::collections::HashSet;

pub use check::{LoopFacts, Obstacle, Use};
use graph::{Check, ProcedureId, Program, Variable};
use modulo::ModuloInterval;
use ranges::{Solution, Subject};

/// A program's solution. Each question is worked out when it is asked.
#[derive(Debug)]
pub struct Proofs<'a> {
    /// Its procedures have given up their blocks.
    program: &'a Program,
    solutions: Vec<Solution<'a>>,
}

/// Solves a program, and gives what `ask` makes of the solution.
pub fn analyze<T>(mut program: Program, ask: impl FnOnce(&Proofs) -> T) -> T {
    let routines = ssa::routines(&mut program);
    let calls = calls::CallGraph::new(&routines);
    let facts = affine::analyze(&routines, &calls, affine::Ring::WIDEST);
    let tests: Vec<_> = routines.iter().map(ranges::Tests::new).collect();
    let subject = |id: usize| Subject { routine: &routines[id], affine: &facts[id], tests: &tests[id] };
    let subjects: Vec<_> = (0..routines.len()).map(subject).collect();
    ask(&Proofs { program: &program, solutions: ranges::solve(&subjects, &calls) })
}

impl Proofs<'_> {
    /// The program's.
    pub fn variables(&self) -> &[Variable] {
        &self.program.variables
    }

    /// The checks that are not proved to pass. Those of an operation are its overflow, or its count if it is a shift.
    pub fn doubts(&self) -> HashSet<Check> {
        let mut doubts = HashSet::new();
        self.solutions.iter().for_each(|solution| check::traps::doubts(solution, &mut doubts));
        doubts
    }

    /// By variable: a set that holds every value that it is given.
    pub fn values(&self) -> Vec<ModuloInterval> {
        check::variables::values(self.program, &self.solutions)
    }

    /// By loop of a procedure.
    pub fn loops(&self, procedure: ProcedureId) -> Vec<LoopFacts> {
        check::loops(self.program, procedure, &self.solutions[procedure])
    }

    /// Relations that generate those known among a procedure's shown variables, such as `21*x - y = 1 (mod 2^32)`.
    /// `None` if it never returns.
    pub fn relations(&self, procedure: ProcedureId) -> Option<Vec<String>> {
        check::relations::relations(self.program, &self.solutions[procedure])
    }
}
