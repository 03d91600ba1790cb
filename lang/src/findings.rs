//! What is proved about a program's integers, by line. Each list is in the order of the source.

use vpiac_analysis::graph::{self, VariableId};
use vpiac_analysis::modulo::ModuloInterval;
use vpiac_analysis::{Obstacle, Proofs, Use};
use vpiac_isa::Diagnostics;
use vpiac_isa::diagnostic::Checked;

use crate::model::{Check, Model};
use crate::span::{Lines, Span};
use crate::tree::Program;

/// All of it holds in every run, up to the first trap.
#[derive(Clone, Debug)]
pub struct Findings {
    /// One for each integer variable or parameter.
    pub variables: Vec<Variable>,
    /// One for each `assert`.
    pub asserts: Vec<Claim>,
    /// One for each indexing: that it is in bounds.
    pub accesses: Vec<Claim>,
    /// One for each signed operation that could overflow, and each shift: that it does not trap so.
    pub arithmetic: Vec<Claim>,
    /// One for each loop, and each label that a `goto` goes back to.
    pub loops: Vec<Loop>,
    /// One for each function that has a body.
    pub functions: Vec<Function>,
    /// The compiler's warnings.
    pub remarks: Diagnostics,
}

/// A piece of the source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// From 1.
    pub line: u32,
    /// In characters, from 1.
    pub column: usize,
    /// On one line, and cut short if it is long.
    pub text: String,
}

/// An integer variable.
#[derive(Clone, Debug)]
pub struct Variable {
    /// `None` for a global.
    pub function: Option<String>,
    #[allow(missing_docs)]
    pub name: String,
    /// That of its declaration.
    pub line: u32,
    /// Every value that it is given. Its first zero counts only if that may be read.
    pub values: ModuloInterval,
    /// As [`ModuloInterval::varying_bits`].
    pub bits: u32,
    /// As [`ModuloInterval::width`].
    pub width: u32,
}

/// That an expression never traps.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Claim {
    pub place: Place,
    pub is_proved: bool,
}

/// A loop.
#[derive(Clone, Debug)]
pub struct Loop {
    /// Its keyword, or its label.
    pub place: Place,
    /// `None` if its turns are proved independent.
    pub hindrance: Option<Hindrance>,
    /// As in [`vpiac_analysis::LoopFacts`].
    pub trips: Option<String>,
    /// Whether it surely takes a turn.
    pub runs: bool,
}

/// Why a loop is not proved parallel.
#[derive(Clone, Debug)]
pub struct Hindrance {
    /// In words, which name the references.
    pub reason: String,
    /// Two that may meet in different turns, each with whether it writes; or none, if the reason is another.
    pub references: Vec<(Place, bool)>,
}

/// A function.
#[derive(Clone, Debug)]
pub struct Function {
    #[allow(missing_docs)]
    pub name: String,
    /// That of its closing brace.
    pub line: u32,
    /// As in [`Proofs::relations`].
    pub relations: Option<Vec<String>>,
}

/// The most characters of a [`Place`]'s text.
const LONGEST_QUOTE: usize = 60;

struct Reporter<'a> {
    program: &'a Program,
    lines: &'a Lines<'a>,
    model: &'a Model<'a>,
    proofs: &'a Proofs<'a>,
}

impl Findings {
    /// They have no remarks yet.
    pub(crate) fn new(program: &Program, lines: &Lines) -> Checked<Self> {
        Ok(Model::new(program)?.solve(|model, proofs| {
            let reporter = Reporter { program, lines, model, proofs };
            let mut verdicts = model.verdicts(&proofs.doubts());
            verdicts.sort_by_key(|(_, expr, _)| (expr.span.start, expr.span.end));
            let claims = |wanted| {
                let verdicts = verdicts.iter().filter(|&&(check, expr, _)| {
                    check == wanted && (check != Check::Arithmetic || expr.may_overflow())
                });
                verdicts
                    .map(|(_, expr, safe)| Claim { place: reporter.place(expr.span), is_proved: safe.both() })
                    .collect()
            };
            let mut functions: Vec<_> =
                (0..program.functions.len()).filter_map(|id| reporter.function(id)).collect();
            functions.sort_by_key(|function| function.line);
            Self {
                variables: reporter.variables(),
                asserts: claims(Check::Assert),
                accesses: claims(Check::Index),
                arithmetic: claims(Check::Arithmetic),
                loops: reporter.loops(),
                functions,
                remarks: Diagnostics::default(),
            }
        }))
    }
}

impl Reporter<'_> {
    fn place(&self, span: Span) -> Place {
        Place {
            line: self.lines.of(span),
            column: self.lines.column(span),
            text: self.lines.quote(span, LONGEST_QUOTE),
        }
    }

    fn variables(&self) -> Vec<Variable> {
        let (values, mut declared) = (self.proofs.values(), self.model.declared.clone());
        declared.sort_by_key(|&(id, _, span)| (span.start, id));
        let variable =
            |(id, function, span): (crate::tree::VariableId, Option<crate::tree::FunctionId>, Span)| {
                let graph::Variable { name, ty } = &self.proofs.variables()[id.0];
                // One that nothing is assigned to is only ever zero.
                let (ty, values) =
                    (ty.filter(|_| !name.is_empty())?, Some(values[id.0]).filter(|it| !it.is_empty()));
                let values = values.unwrap_or(ModuloInterval::constant(0));
                Some(Variable {
                    function: function.map(|function| self.program.functions[function.0].name.clone()),
                    name: name.clone(),
                    line: self.lines.of(span),
                    values,
                    bits: values.varying_bits(ty),
                    width: values.width(ty),
                })
            };
        declared.into_iter().filter_map(variable).collect()
    }

    fn function(&self, id: usize) -> Option<Function> {
        let function = &self.program.functions[id];
        let line = self.lines.of(function.body.as_ref()?.1);
        Some(Function { name: function.name.clone(), line, relations: self.proofs.relations(id) })
    }

    fn loops(&self) -> Vec<Loop> {
        let all = self
            .model
            .loops
            .iter()
            .enumerate()
            .flat_map(|(id, spans)| spans.iter().zip(self.proofs.loops(id)));
        let of = |(&span, facts): (_, vpiac_analysis::LoopFacts)| Loop {
            place: self.place(span),
            hindrance: facts.obstacle.map(|obstacle| self.hindrance(obstacle)),
            trips: facts.trips,
            runs: facts.runs,
        };
        let mut loops: Vec<_> = all.map(of).collect();
        loops.sort_by(|a, b| a.place.cmp(&b.place));
        loops
    }

    fn hindrance(&self, obstacle: Obstacle) -> Hindrance {
        let reason = match obstacle {
            Obstacle::Conflict(uses) => return self.conflict(uses),
            Obstacle::Uncounted => "whether a turn is taken depends on the turns before it",
            Obstacle::Irregular => {
                "it never repeats, has a second way in, or is beyond a limit of the analysis"
            }
            Obstacle::Unreached => "no run reaches it",
        };
        Hindrance { reason: reason.into(), references: Vec::new() }
    }

    fn conflict(&self, uses: [Use; 2]) -> Hindrance {
        let references = uses.map(|it| (self.place(self.model.spans[it.site.0]), it.writes));
        let [first, second] = [0, 1].map(|index| self.describe(&references[index].0, uses[index].variable));
        let verb = if uses[1].writes { "write" } else { "read" };
        let Place { text, line, .. } = &references[0].0;
        let reason = match self.model.shared(uses[0].variable) {
            Some(what) => format!("two turns may both {what}, at `{text}` on line {line}"),
            None if uses[0] == uses[1] => format!("two turns may both write {first}"),
            None => format!("one turn may write {first}, and another {verb} {second}"),
        };
        Hindrance { reason, references: references.into() }
    }

    /// A reference that does not start with its variable's name is a call.
    fn describe(&self, Place { line, text, .. }: &Place, variable: VariableId) -> String {
        let name = &self.proofs.variables()[variable.0].name;
        let (own, _) = name.split_once(['.', '[']).unwrap_or((name, ""));
        match text
            .strip_prefix(own)
            .filter(|rest| !rest.starts_with(|next: char| next.is_alphanumeric() || next == '_'))
        {
            Some(_) => format!("`{text}` on line {line}"),
            None => format!("`{name}` in `{text}` on line {line}"),
        }
    }
}
