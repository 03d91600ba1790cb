//! Statements.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::Checker;
use crate::span::Span;
use crate::syntax::{self, Binary, Loop, Name};
use crate::tree::{Expr, Home, Statement};
use crate::types::{Integer, Type};

impl Checker<'_> {
    pub(super) fn statements(&mut self, statements: &[syntax::Statement]) -> Vec<Statement> {
        let mut out = Vec::new();
        statements.iter().for_each(|statement| self.statement(statement, &mut out));
        out.shrink_to_fit();
        out
    }

    /// What a branch or a loop governs.
    pub(super) fn body(&mut self, statement: &syntax::Statement) -> Vec<Statement> {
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
        block.shrink_to_fit();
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
