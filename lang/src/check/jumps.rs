//! Labels, `switch`, and jumps. Every kind of jump becomes a `goto`.

use std::collections::{HashMap, HashSet};

use vpiac_analysis::graph::Relation;
use vpiac_isa::diagnostic::Checked;

use super::Checker;
use super::conversion::cast;
use crate::limits;
use crate::span::Span;
use crate::syntax::{self, Label, Name};
use crate::tree::{Expr, Home, Kind, LabelId, Scope, Statement};
use crate::types::{Integer, Type};

/// The labels and jumps of the function being checked.
#[derive(Default)]
pub(super) struct Jumps {
    named: HashMap<String, LabelId>,
    placed: HashSet<LabelId>,
    /// Each jump's target, scope and place; and the label's name, if it has one.
    gotos: Vec<(LabelId, Scope, Span, Option<String>)>,
    targets: HashSet<LabelId>,
    pub breaks: Option<LabelId>,
    pub continues: Option<LabelId>,
    /// The innermost `switch`'s cases: each one's value, or `None` for `default`.
    cases: Option<Vec<(Option<i64>, LabelId, Span)>>,
}

impl Checker<'_> {
    /// Checks the jumps of a function whose scopes have all ended.
    pub(super) fn check_jumps(&mut self) {
        let Jumps { gotos, placed, named, .. } = std::mem::take(&mut self.jumps);
        for (label, from, span, name) in gotos {
            if self.faults.overflowed() || self.skipped > limits::SKIPPED.most {
                break;
            } else if let Some(name) =
                name.filter(|name| !placed.contains(&label) && !self.spoilt.contains(name))
            {
                let known =
                    named.iter().filter(|(_, label)| placed.contains(label)).map(|(name, _)| name.as_str());
                let error = span.error(format!("this function has no label `{name}`")).suggest(&name, known);
                self.faults.add(error.help(format!("a label is written `{name}:` before a statement")));
            } else {
                let checked = self.check_skipped(from, label, span);
                self.faults.check(checked);
            }
        }
    }

    fn check_skipped(&mut self, from: Scope, to: LabelId, span: Span) -> Checked<()> {
        for id in self.program.beyond(self.program.labels[to.0], from) {
            if !self.plain.contains(&id) {
                let name = &self.program.variables[id.0].name;
                let error = span.error(format!("this jump skips the initialisation of `{name}`"));
                return Err(error.help("declare it earlier, or put braces around its scope"));
            }
            self.skipped += 1;
        }
        limits::SKIPPED.check(self.skipped, span)
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.program.labels.push(None);
        LabelId(self.program.labels.len() - 1)
    }

    pub(super) fn named_label(&mut self, name: &Name) -> LabelId {
        let label = self.jumps.named.get(&name.text).copied().unwrap_or_else(|| self.new_label());
        *self.jumps.named.entry(name.text.clone()).or_insert(label)
    }

    fn place_label(&mut self, label: LabelId, name: Option<Span>) -> Statement {
        self.program.labels[label.0] = self.scope;
        self.jumps.placed.insert(label);
        Statement::Label(label, name)
    }

    pub(super) fn place_if_used(&mut self, label: LabelId) -> Option<Statement> {
        self.jumps.targets.contains(&label).then(|| self.place_label(label, None))
    }

    /// A jump that may enter a scope, which is checked once its label is known.
    pub(super) fn goto(&mut self, label: LabelId, span: Span, name: Option<String>) -> Statement {
        self.jumps.gotos.push((label, self.scope, span, name));
        self.jump(label, span)
    }

    pub(super) fn jump(&mut self, label: LabelId, span: Span) -> Statement {
        self.jumps.targets.insert(label);
        Statement::Goto(label, span)
    }

    pub(super) fn label(&mut self, label: &Label) -> Checked<Statement> {
        let (value, span) = match label {
            Label::Named(name) => {
                let label = self.named_label(name);
                if self.jumps.placed.contains(&label) {
                    return Err(name
                        .span
                        .error(format!("the label `{}` is defined twice", name.text))
                        .help("rename one"));
                }
                return Ok(self.place_label(label, Some(name.span)));
            }
            Label::Case(value) => {
                let varies = || value.span.error("a case is a constant").help("use `if`");
                (Some(self.integer(value, "a case")?.constant().ok_or_else(varies)?), value.span)
            }
            Label::Default(span) => (None, *span),
        };
        let label = self.new_label();
        let cases = self
            .jumps
            .cases
            .as_mut()
            .ok_or_else(|| span.error("there is no `switch` around this").help("use `if`"))?;
        cases.push((value, label, span));
        Ok(self.place_label(label, None))
    }

    pub(super) fn switch(&mut self, value: &syntax::Expr, body: &syntax::Statement) -> Checked<Statement> {
        let (span, value) = (value.span, self.integer(value, "the value of a `switch`"));
        let variable = self.add_variable(&Name { text: String::new(), span }, Type::LONG, Home::Local, true);
        let end = self.new_label();
        let outer = (self.jumps.breaks.replace(end), self.jumps.cases.replace(Vec::new()));
        let body = Statement::Block(self.body(body));
        self.jumps.breaks = outer.0;
        let mut cases = std::mem::replace(&mut self.jumps.cases, outer.1).unwrap_or_default();
        if cases.iter().all(|case| case.0.is_some()) {
            cases.push((None, end, span));
        }
        cases.sort_by_key(|case| case.0.is_none());

        let value = Some(cast(value?, Integer::Long));
        let (mut block, mut seen) =
            (vec![Statement::Declare { variable, lengths: Vec::new(), value, span }], HashSet::new());
        for (value, label, at) in cases {
            if !seen.insert(value) {
                return Err(at.error("the `switch` has this case already").help("join the two"));
            }
            let (chosen, goto) = (self.variable(variable, span), self.goto(label, at, None));
            let matches = |n| {
                Expr::new(
                    Kind::Compare(Relation::Equal),
                    [chosen, Expr::integer(n, Integer::Long, span)],
                    Type::BOOL,
                    span,
                )
            };
            block.push(match value {
                Some(n) => Statement::If(matches(n), vec![goto], Vec::new()),
                None => goto,
            });
        }
        block.push(body);
        block.extend(self.place_if_used(end));
        Ok(Statement::Block(block))
    }
}
