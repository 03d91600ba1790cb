//! Statements. Every kind of jump becomes a `goto`.

use std::collections::{HashMap, HashSet};

use vpiac_isa::diagnostic::{Checked, Fault};

use super::Checker;
use super::conversion::cast;
use crate::span::Span;
use crate::syntax::{self, Binary, Label, Loop, Name};
use crate::tree::{Expr, Home, Kind, LabelId, Scope, Statement};
use crate::types::{Integer, Type};
use vpiac_analysis::graph::Relation;

/// The labels and jumps of the function being checked.
#[derive(Default)]
pub(super) struct Jumps {
    named: HashMap<String, LabelId>,
    placed: HashSet<LabelId>,
    /// Each jump's target, scope and place; and the label's name, if it has one.
    gotos: Vec<(LabelId, Scope, Span, Option<String>)>,
    targets: HashSet<LabelId>,
    breaks: Option<LabelId>,
    continues: Option<LabelId>,
    /// The innermost `switch`'s cases: each one's value, or `None` for `default`.
    cases: Option<Vec<(Option<i64>, LabelId, Span)>>,
}

impl Checker<'_> {
    pub(super) fn function_body(&mut self, statements: &[syntax::Statement]) -> Vec<Statement> {
        let body = self.statements(statements);
        let Jumps { gotos, placed, named, .. } = std::mem::take(&mut self.jumps);
        for (label, from, span, name) in gotos {
            let mut crossed = self.program.crossing(from, self.program.labels[label.0]);
            if self.faults.overflowed() {
                break;
            } else if let Some(name) =
                name.filter(|name| !placed.contains(&label) && !self.spoilt.contains(name))
            {
                let known =
                    named.iter().filter(|(_, label)| placed.contains(label)).map(|(name, _)| name.as_str());
                let error = span.error(format!("this function has no label `{name}`")).suggest(&name, known);
                self.faults.add(error.help(format!("a label is written `{name}:` before a statement")));
            } else if let Some((skipped, _)) =
                crossed.find(|(id, is_left)| !is_left && !self.plain.contains(id))
            {
                let error = span.error(format!(
                    "this jump skips the initialisation of `{}`",
                    self.program.variables[skipped.0].name
                ));
                self.faults.add(error.help("declare it earlier, or put braces around its scope"));
            }
        }
        body
    }

    fn statements(&mut self, statements: &[syntax::Statement]) -> Vec<Statement> {
        let mut out = Vec::new();
        statements.iter().for_each(|statement| self.statement(statement, &mut out));
        out
    }

    /// What a branch or a loop governs.
    fn body(&mut self, statement: &syntax::Statement) -> Vec<Statement> {
        self.scoped(|checker| checker.statements(std::slice::from_ref(statement)))
    }

    fn statement(&mut self, statement: &syntax::Statement, out: &mut Vec<Statement>) {
        use syntax::Statement as Written;
        let misplaced = |span: &Span, what| {
            span.error(format!("there is no {what} around this")).help("use `return` or `goto`")
        };
        let checked = match statement {
            Written::Broken(names) => return self.spoil(names),
            Written::Declaration(declaration) => return self.declaration(declaration, out),
            Written::Labelled(label, statement) => {
                let label = self.label(label);
                out.extend(self.faults.check(label));
                return self.statement(statement, out);
            }
            Written::Expression(expr) => self.effect(expr).map(Statement::Expression),
            Written::Block(statements) => {
                Ok(Statement::Block(self.scoped(|checker| checker.statements(statements))))
            }
            Written::If(condition, then, otherwise) => {
                let (condition, then) = (self.condition(condition), self.body(then));
                let otherwise = otherwise.as_ref().map_or(Vec::new(), |otherwise| self.body(otherwise));
                condition.map(|condition| Statement::If(condition, then, otherwise))
            }
            Written::Loop(written) => self.scoped(|checker| checker.repetition(written)),
            Written::Switch(value, body) => self.scoped(|checker| checker.switch(value, body)),
            Written::Break(span) => self
                .jumps
                .breaks
                .map(|to| self.jump(to, *span))
                .ok_or_else(|| misplaced(span, "loop or `switch`")),
            Written::Continue(span) => {
                self.jumps.continues.map(|to| self.jump(to, *span)).ok_or_else(|| misplaced(span, "loop"))
            }
            Written::Goto(name) => {
                let label = self.named_label(name);
                Ok(self.goto(label, name.span, Some(name.text.clone())))
            }
            Written::Return(value, span) => self.returning(value.as_ref(), *span),
        };
        out.extend(self.faults.check(checked));
    }

    fn new_label(&mut self) -> LabelId {
        self.program.labels.push(None);
        LabelId(self.program.labels.len() - 1)
    }

    fn named_label(&mut self, name: &Name) -> LabelId {
        let label = self.jumps.named.get(&name.text).copied().unwrap_or_else(|| self.new_label());
        *self.jumps.named.entry(name.text.clone()).or_insert(label)
    }

    fn place_label(&mut self, label: LabelId, name: Option<Span>) -> Statement {
        self.program.labels[label.0] = self.scope;
        self.jumps.placed.insert(label);
        Statement::Label(label, name)
    }

    fn place_if_used(&mut self, label: LabelId) -> Option<Statement> {
        self.jumps.targets.contains(&label).then(|| self.place_label(label, None))
    }

    /// A jump that may enter a scope, which is checked once its label is known.
    fn goto(&mut self, label: LabelId, span: Span, name: Option<String>) -> Statement {
        self.jumps.gotos.push((label, self.scope, span, name));
        self.jump(label, span)
    }

    fn jump(&mut self, label: LabelId, span: Span) -> Statement {
        self.jumps.targets.insert(label);
        Statement::Goto(label, span)
    }

    fn label(&mut self, label: &Label) -> Checked<Statement> {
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

    fn repetition(&mut self, written: &Loop) -> Checked<Statement> {
        let mut block = Vec::new();
        if let Some(syntax::Statement::Expression(start)) = &written.start {
            self.declare_counters(start, &mut block);
        }
        written.start.iter().for_each(|start| self.statement(start, &mut block));
        let always = Ok(Expr::integer(1, Integer::Bool, written.span));
        let condition = written.condition.as_ref().map_or(always, |condition| self.condition(condition));
        let step = written.step.as_ref().map(|step| self.effect(step)).transpose();

        let (end, next) = (self.new_label(), self.new_label());
        let outer = (self.jumps.breaks.replace(end), self.jumps.continues.replace(next));
        let mut body = vec![Statement::Block(self.body(&written.body))];
        (self.jumps.breaks, self.jumps.continues) = outer;
        body.extend(self.place_if_used(next));

        let (condition, step) = self.both(condition, step)?;
        block.push(Statement::Loop {
            condition,
            step,
            body,
            tests_first: written.tests_first,
            span: written.span,
        });
        block.extend(self.place_if_used(end));
        Ok(Statement::Block(block))
    }

    /// The paper's `for (i = 0; ...)` uses an `i` that it never declares.
    fn declare_counters(&mut self, start: &syntax::Expr, out: &mut Vec<Statement>) {
        match &start.kind {
            syntax::Kind::Binary(Binary::Comma, a, b) => {
                [a, b].into_iter().for_each(|it| self.declare_counters(it, out))
            }
            syntax::Kind::Assign(None, place, _) => {
                let (syntax::Kind::Name(text), span) = (&place.kind, place.span) else { return };
                if self.names.get(text).is_none() && !self.spoilt.contains(text) {
                    let warning =
                        span.warning(format!("`{text}` was never declared, so it is an `int` of this loop"));
                    self.faults.add(warning.help(format!("write `for (int {text} = ...`")));
                    let variable =
                        self.add_variable(&Name { text: text.clone(), span }, Type::INT, Home::Local, false);
                    out.push(Statement::Declare { variable, lengths: Vec::new(), value: None, span });
                }
            }
            _ => {}
        }
    }

    fn switch(&mut self, value: &syntax::Expr, body: &syntax::Statement) -> Checked<Statement> {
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

    fn returning(&mut self, value: Option<&syntax::Expr>, span: Span) -> Checked<Statement> {
        let function = &self.program.functions[self.function.ok_or(Fault::ECHO)?.0];
        let (name, result, is_main) = (function.name.clone(), function.result.clone(), function.is_main());
        match (value, result) {
            (None, result) if result == Type::Void || is_main => Ok(Statement::Return(None, span)),
            (None, result) => {
                Err(span.error(format!("`{name}` returns `{result}`")).help("give a value after `return`"))
            }
            (Some(value), Type::Void) => match self.effect(value)? {
                call if call.ty == Type::Void => {
                    Ok(Statement::Block(vec![Statement::Expression(call), Statement::Return(None, span)]))
                }
                _ => Err(value
                    .span
                    .error(format!("`{name}` returns nothing"))
                    .help("give it a type in the place of `void`")),
            },
            (Some(value), result) => Ok(Statement::Return(Some(self.value(value, &result)?), span)),
        }
    }
}
