//! Statements, and the variables in scope.

use vpiac_analysis::graph::{self, BlockId, Cause, End};
use vpiac_analysis::modulo::ModuloInterval;

use super::Modeller;
use crate::branching::Branching;
use crate::span::Span;
use crate::tree::{Expr, Home, Kind, LabelId, Statement, VariableId};
use crate::types::Type;

/// How many locals, and how many globals, a formula for a loop's trips may choose from.
const MOST_NAMES: usize = 24;
/// How many such names take the memory of one step of the analysis.
const NAMES_TO_A_STEP: usize = 16;

impl<'a> Modeller<'a> {
    pub(super) fn open(&mut self, id: VariableId, span: Span) {
        let variable = &self.program.variables[id.0];
        let is_global = matches!(variable.home, Home::Global | Home::Shared);
        self.model.declared.push((id, (!is_global).then_some(self.function), span));
        if !is_global {
            self.scope.push(id);
            self.names.entry(&variable.name).or_default().push(id);
        }
    }

    /// Ends the scopes of all but the first so many.
    pub(super) fn close(&mut self, kept: usize) {
        for id in self.scope.split_off(kept) {
            self.names.entry(&self.program.variables[id.0].name).or_default().pop();
        }
    }

    /// The last so many locals and globals that are followed and not hidden, the last first.
    pub(super) fn visible(&self, most: usize) -> Vec<VariableId> {
        let declared = self.program.globals.iter().rev().filter_map(|statement| match *statement {
            Statement::Declare { variable, .. } => Some(variable),
            _ => None,
        });
        let in_main = if self.program.functions[self.function.0].is_main() { most } else { 0 };
        let globals =
            declared.take(in_main).chain(self.effects.of[self.function.0].globals.keys().rev().copied());
        let is_visible = |id: &VariableId| {
            let meaning = self.names.get(&*self.program.variables[id.0].name).and_then(|all| all.last());
            meaning.is_none_or(|meaning| meaning == id) && self.is_followed(*id)
        };
        self.scope.iter().rev().copied().take(most).chain(globals).filter(is_visible).collect()
    }

    fn block(&mut self, statements: &'a [Statement]) {
        let kept = self.scope.len();
        self.statements(statements);
        self.close(kept);
    }

    pub(super) fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            if !self.is_full() {
                self.statement(statement);
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Expression(expr) => drop(self.evaluate(expr)),
            &Statement::Declare { variable, ref lengths, ref value, span } => {
                self.note_table(statement);
                if !self.is_laid_down(variable, value.as_ref()) {
                    self.declare(variable, lengths, value.as_ref(), span);
                }
                self.open(variable, span);
            }
            Statement::Block(statements) => self.block(statements),
            Statement::If(condition, then, otherwise) => {
                drop(self.choose(condition, &Type::Void, |modeller, holds| {
                    modeller.block(if holds { then } else { otherwise });
                    Vec::new()
                }))
            }
            Statement::Loop { condition, step, body, tests_first, span } => {
                self.repetition(
                    [Some(condition).filter(|_| *tests_first), step.as_ref()],
                    body,
                    condition,
                    *span,
                );
            }
            &Statement::Label(label, name) => {
                let block = self.label(label);
                self.code.begin(block);
                self.jumps.label(label);
                if let Some(span) = name {
                    let names = self.names_for(Vec::new());
                    self.passed.insert(
                        label,
                        (graph::Loop { head: block, body: block, names, ..graph::Loop::default() }, span),
                    );
                }
            }
            &Statement::Goto(label, span) => self.goto(label, span),
            Statement::Return(value, _) => {
                let (value, (exit, holders)) =
                    (value.as_ref().map_or(Vec::new(), |it| self.evaluate(it)), self.exit.clone());
                self.store(&holders, &value, Cause::Relayed);
                self.code.end(End::Jump(exit));
            }
        }
    }

    fn declare(&mut self, id: VariableId, lengths: &'a [Expr], value: Option<&'a Expr>, span: Span) {
        let mut parts: Vec<_> = lengths.iter().map(|length| self.size(length)).collect();
        parts.extend(value.map_or(Vec::new(), |value| self.evaluate(value)));
        let holders = self.holders(id);
        self.at(span);
        self.store(&holders, &parts, if value.is_some() { Cause::Assigned } else { Cause::Unset });
        if self.program.variables[id.0].ty.cell() != self.program.variables[id.0].ty {
            self.code.push(graph::Statement::Declare(graph::VariableId(id.0)));
        }
    }

    /// A list of literals that nothing writes to has only those values, and zero if it is not full. A constant is
    /// such a table too.
    pub(super) fn note_table(&mut self, statement: &Statement) {
        let Statement::Declare { variable: id, value: Some(value), .. } = statement else { return };
        let (variable, cells) = (&self.program.variables[id.0], &value.operands);
        let literals: Option<Vec<_>> = match &value.kind {
            Kind::List { sizes, .. } if !self.effects.written.contains(id) => {
                let is_full = sizes.iter().product::<i64>() == cells.len() as i64;
                cells.iter().map(Expr::constant).chain((!is_full).then_some(Some(0))).collect()
            }
            &Kind::Integer(n) if variable.constant => Some(vec![n]),
            _ => None,
        };
        let values =
            literals.map(|all| all.into_iter().map(|n| ModuloInterval::constant(n.into())).collect());
        self.tables.extend(values.map(|values| (*id, values)));
    }

    fn label(&mut self, label: LabelId) -> BlockId {
        *self.labels.entry(label).or_insert_with(|| self.code.block())
    }

    /// A variable whose declaration it passes over is zero. One that goes back makes a loop.
    fn goto(&mut self, label: LabelId, span: Span) {
        self.at(span);
        self.jumps.goto(label);
        for id in self.program.beyond(self.program.labels[label.0], self.scope.last().copied()) {
            let holders = self.holders(id);
            self.store(&holders, &[], Cause::Unset);
        }
        if let Some((repetition, span)) = self.passed.remove(&label) {
            self.add_loop(repetition, span);
        }
        let block = self.label(label);
        self.code.end(End::Jump(block));
    }

    fn add_loop(&mut self, repetition: graph::Loop, span: Span) {
        self.code.procedure.loops.push(repetition);
        self.model.loops[self.function.0].push(span);
    }

    fn names_for(&mut self, first: Vec<VariableId>) -> Vec<graph::VariableId> {
        let followed = first.into_iter().filter(|&id| self.is_followed(id)).chain(self.visible(MOST_NAMES));
        let named: Vec<_> = followed.filter(|id| !self.program.variables[id.0].name.is_empty()).collect();
        let names: Vec<_> = named.into_iter().flat_map(|id| self.holders(id)).collect();
        self.size += names.len() / NAMES_TO_A_STEP;
        names
    }

    /// A test that comes first is also tried once by itself, on a path that goes nowhere. That shows whether the
    /// loop may be skipped.
    fn repetition(
        &mut self,
        [first, step]: [Option<&'a Expr>; 2],
        body: &'a [Statement],
        condition: &'a Expr,
        span: Span,
    ) {
        let [before, head, start, end] = [(); 4].map(|()| self.code.block());
        let skipped = first.map(|condition| {
            let [trial, passed, skipped] = [(); 3].map(|()| self.code.block());
            self.code.branch(None, [trial, before]);
            self.code.begin(trial);
            self.branch(condition, [passed, skipped]);
            skipped
        });
        let (mut names, stepped) = (self.names_for(variables(condition)), step.map_or(Vec::new(), variables));
        let stepped: Vec<_> = stepped.into_iter().map(|id| graph::VariableId(id.0)).collect();
        names.sort_by_key(|name| stepped.first() == Some(name));
        self.add_loop(
            graph::Loop { head, body: start, skipped, has_side_entry: false, stepped, names },
            span,
        );
        self.jumps.enter(self.code.procedure.loops.len() - 1);
        self.code.begin(before);
        self.code.begin(head);
        first.into_iter().for_each(|condition| self.branch(condition, [start, end]));
        self.code.begin(start);
        self.block(body);
        step.into_iter().for_each(|step| drop(self.evaluate(step)));
        match first {
            Some(_) => self.code.end(End::Jump(head)),
            None => self.branch(condition, [head, end]),
        }
        self.jumps.leave();
        self.code.begin(end);
    }
}

/// Those that it names.
fn variables(expr: &Expr) -> Vec<VariableId> {
    let mut all = Vec::new();
    expr.each(&mut |part| all.extend(part.root().filter(|_| part.operands.is_empty())));
    all
}
