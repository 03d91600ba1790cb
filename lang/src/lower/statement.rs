//! Statements.

use super::Lowerer;
use crate::branching::Branching;
use crate::flow::BlockId;
use crate::tree::{Home, LabelId, Statement};

impl Lowerer<'_> {
    /// Statements whose variables end with them.
    pub(super) fn block(&mut self, statements: &[Statement]) {
        let (scope, frame_top) = (self.scope, self.code.frame_top);
        self.unmark();
        self.statements(statements);
        self.program.beyond(self.scope, scope).for_each(|id| self.release(id));
        (self.scope, self.code.frame_top) = (scope, frame_top);
        self.code.context.scope = scope;
    }

    pub(super) fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            if self.code.overflow().is_none() {
                self.statement(statement);
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        self.recurs |= matches!(statement, Statement::Loop { .. } | Statement::Label(..));
        match statement {
            Statement::Expression(expr) => {
                self.mark(expr.span);
                self.effect(expr);
            }
            Statement::Declare { variable, lengths, value, span } => {
                self.mark(*span);
                self.at(*span);
                self.declare(*variable, lengths, value.as_ref());
                if self.program.variables[variable.0].home == Home::Local {
                    self.open_scope(*variable);
                }
            }
            Statement::Block(statements) => self.block(statements),
            Statement::If(condition, then, otherwise) => {
                self.mark(condition.span);
                self.choose(condition, |lowerer, holds| lowerer.block(if holds { then } else { otherwise }));
                self.unmark();
            }
            // The test stands at the bottom, and once more before the loop, so a turn takes one branch.
            Statement::Loop { condition, step, body, tests_first, .. } => {
                let ends = [self.code.block(), self.code.block()];
                if *tests_first {
                    self.mark(condition.span);
                    self.branch(condition, ends);
                }
                self.code.begin(ends[0]);
                self.opens_turn = true;
                self.block(body);
                if let Some(step) = step {
                    self.mark(step.span);
                    self.effect(step);
                }
                self.mark(condition.span);
                self.branch(condition, ends);
                self.code.begin(ends[1]);
                self.unmark();
            }
            Statement::Label(label, _) => {
                let block = self.label(*label);
                self.code.begin(block);
                self.unmark();
            }
            Statement::Goto(label, span) => {
                self.mark(*span);
                self.at(*span);
                let block = self.label(*label);
                self.leave_for(block, self.program.labels[label.0]);
            }
            Statement::Return(value, span) => {
                self.mark(*span);
                self.returning(value.as_ref(), *span);
            }
        }
    }

    fn label(&mut self, label: LabelId) -> BlockId {
        *self.labels.entry(label).or_insert_with(|| self.code.block())
    }
}
