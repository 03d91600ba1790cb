//! A function's entry and its return.

use std::collections::BTreeSet;

use vpiac_analysis::graph::{self, Builder, Cause, End, Operand};

use super::call::Passed;
use super::{Modeller, parts};
use crate::span::Span;
use crate::tree::{Expr, FunctionId, Home, Statement, VariableId};
use crate::types::Type;

impl<'a> Modeller<'a> {
    pub(super) fn procedure(&mut self, id: FunctionId) {
        let (function, passed) = (&self.program.functions[id.0], self.passed(id));
        let types: Vec<_> = passed.iter().filter(|it| it.goes_in).flat_map(|it| parts(it.ty)).collect();
        let (code, parameters) = Builder::new(&types);
        (self.code, self.function) = (code, id);
        self.model.loops.push(Vec::new());
        self.at(function.span);
        let mut parameters = parameters.into_iter().map(Operand::from);
        for &Passed { variable, ty, goes_in, .. } in &passed {
            let value =
                if goes_in { parameters.by_ref().take(parts(ty).len()).collect() } else { self.unknown(ty) };
            let (holders, home) = (self.holders(variable), self.program.variables[variable.0].home);
            self.store(&holders, &value, if home == Home::Shared { Cause::Relayed } else { Cause::Received });
        }
        if let Some((body, end)) = &function.body {
            self.body(body, *end, &passed);
        }
        self.size += self.code.size();
        self.model.graph.procedures.push(self.code.finish());
    }

    fn body(&mut self, body: &'a [Statement], end: Span, passed: &[Passed]) {
        let function = &self.program.functions[self.function.0];
        let ty = if function.is_main() { &Type::Void } else { &function.result };
        let result = self.temporaries(ty);
        self.exit = (self.code.block(), result.clone());
        function.parameters.iter().for_each(|&parameter| self.open(parameter, function.span));
        if function.is_main() {
            self.globals();
        }
        self.statements(body);
        if *ty != Type::Void {
            self.code.end(End::Abandon);
        }
        self.code.begin(self.exit.0);
        self.at(end);
        let returned = passed.iter().filter(|it| it.comes_back).flat_map(|it| self.holders(it.variable));
        let holders: Vec<_> = result.iter().copied().chain(returned).collect();
        let results = self.load(&holders);
        self.code.end(End::Return(results));
        self.show(result.first().copied().filter(|_| ty.integer().is_some()));
        self.close(0);
        let jumps = std::mem::take(&mut self.jumps);
        for entered in if self.is_full() { BTreeSet::new() } else { jumps.entered() } {
            self.code.procedure.loops[entered].has_side_entry = true;
        }
    }

    /// Asks for the relations among the integers in scope that are no constants, and the result.
    fn show(&mut self, result: Option<graph::VariableId>) {
        let is_wanted = |id: &VariableId| {
            let variable = &self.program.variables[id.0];
            variable.ty.integer().is_some() && !variable.name.is_empty() && !self.tables.contains_key(id)
        };
        let named = self.visible(usize::MAX).into_iter().rev().filter(is_wanted);
        self.code.procedure.shown = named.map(|id| graph::VariableId(id.0)).chain(result).collect();
        result.into_iter().for_each(|result| self.model.graph.variables[result.0].name = "return".into());
    }

    /// In `main` it is as good as a `return`.
    pub(super) fn exit(&mut self) {
        let is_main = self.program.functions[self.function.0].is_main();
        self.code.end(if is_main { End::Jump(self.exit.0) } else { End::Exit });
    }

    /// A global that functions share holds its literal, or zero, before any global's value is computed.
    fn globals(&mut self) {
        for statement in &self.program.globals {
            if let &Statement::Declare { variable, ref value, .. } = statement
                && self.program.variables[variable.0].home == Home::Shared
            {
                let literal = value.as_ref().and_then(Expr::constant).map(|n| i128::from(n).into());
                // No load shows whether the zero of one that is not followed is read.
                let is_unset = literal.is_none() && self.is_followed(variable);
                let holders = self.holders(variable);
                self.store(
                    &holders,
                    literal.as_slice(),
                    if is_unset { Cause::Unset } else { Cause::Assigned },
                );
            }
        }
        self.statements(&self.program.globals);
    }

    /// Whether [`globals`](Self::globals) has done all that this declaration does.
    pub(super) fn is_laid_down(&self, variable: VariableId, value: Option<&Expr>) -> bool {
        self.program.variables[variable.0].home == Home::Shared
            && value.is_none_or(|it| it.constant().is_some())
    }
}
