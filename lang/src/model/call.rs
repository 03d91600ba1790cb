//! Both sides of a call.
//!
//! A reference or a global that no other name can change is passed in by value, and comes back as a result if the
//! callee may change it. So the analysis sees it as a local on either side.

use vpiac_analysis::graph::{self, Builder, Cause, End, Operand};

use super::effects::Access;
use super::place::Place;
use super::{Modeller, parts};
use crate::tree::{Expr, FunctionId, Home, Kind, VariableId, in_order};

enum Argument {
    Value(Vec<Operand>),
    /// With whether later effects may have resized what it is a row of.
    Reference(Place, bool),
}

impl<'a> Modeller<'a> {
    /// The variables that are passed in: the parameters, and then the globals. Each says how it is used.
    fn passed(&self, id: FunctionId) -> Vec<(VariableId, Option<Access>)> {
        let effect = &self.effects.of[id.0];
        let all = self.program.functions[id.0].parameters.iter().chain(effect.globals.keys());
        all.map(|&variable| (variable, effect.access(variable))).collect()
    }

    fn comes_back(&self, variable: VariableId, access: Option<Access>) -> bool {
        self.is_followed(variable) && access.is_some_and(|access| access.changes)
    }

    pub(super) fn call(&mut self, id: FunctionId, expr: &'a Expr) -> Vec<Operand> {
        let (program, passed) = (self.program, self.passed(id));
        let last = expr.operands.len().saturating_sub(1);
        let mut given = in_order(expr.operands.iter().rev(), |index, operand, effects_follow| match program
            .variables[passed[last - index].0.0]
            .home
        {
            Home::Reference if operand.root().is_some() => {
                Argument::Reference(self.locate(operand), effects_follow && operand.ty.aggregate().is_some())
            }
            _ => Argument::Value(self.hold(operand, effects_follow)),
        });
        given.reverse();
        given.extend(
            passed[given.len()..]
                .iter()
                .map(|&(global, _)| Argument::Reference(Place::of(global, expr.span), false)),
        );

        let (mut arguments, mut types) = (Vec::new(), parts(&expr.ty));
        for (argument, &(variable, access)) in given.iter().zip(&passed) {
            let ty = &program.variables[variable.0].ty;
            let value = match argument {
                Argument::Value(value) => value.clone(),
                Argument::Reference(place, _) if ty.is_array() => {
                    self.array_argument(place, expr.operands.get(arguments.len()), variable, access)
                }
                Argument::Reference(place, is_stale) => {
                    let value = self.read(place, ty);
                    if *is_stale { self.unknown(ty) } else { value }
                }
            };
            arguments.push(if self.is_followed(variable) { value } else { Vec::new() });
            types.extend(if self.comes_back(variable, access) { parts(ty) } else { Vec::new() });
        }
        let effect = self.effects.of[id.0].clone();
        let mut results = self.code.call(id.0, arguments.concat(), &types).into_iter();
        let value = results.by_ref().take(parts(&expr.ty).len()).collect();
        for (argument, &(variable, access)) in given.iter().zip(&passed) {
            let ty = &program.variables[variable.0].ty;
            let new = match access {
                _ if self.comes_back(variable, access) => results.by_ref().take(parts(ty).len()).collect(),
                Some(Access { changes: true, .. }) => self.unknown(ty),
                _ => Vec::new(),
            };
            if let (Argument::Reference(place, _), Some(Access { writes: true, .. })) = (argument, access) {
                self.write(place, ty, &new, Cause::Relayed);
            }
        }
        effect.shared.iter().for_each(|&shared| self.change(shared, expr.span));
        if effect.exits {
            let ways = [(); 2].map(|()| self.code.block());
            self.code.branch(None, ways);
            self.code.begin(ways[0]);
            self.code.end(End::Exit);
            self.code.begin(ways[1]);
        }
        value
    }

    /// The lengths that an array parameter's type lacks. A global is `written` nowhere.
    fn array_argument(
        &mut self,
        place: &Place,
        written: Option<&Expr>,
        parameter: VariableId,
        access: Option<Access>,
    ) -> Vec<Operand> {
        let ty = &self.program.variables[parameter.0].ty;
        if access.is_some() {
            self.touch(place, false);
        }
        let sizes = self.sizes_of(place, written.map_or(ty, |argument| &argument.ty));
        sizes
            .into_iter()
            .zip(ty.lengths())
            .filter(|(_, length)| length.is_none())
            .map(|(size, _)| size)
            .collect()
    }

    /// In `main` it is as good as a `return`.
    pub(super) fn exit(&mut self) {
        let is_main = self.program.functions[self.function.0].is_main();
        self.code.end(if is_main { End::Jump(self.exit.0) } else { End::Exit });
    }

    pub(super) fn procedure(&mut self, id: FunctionId) {
        let (program, passed) = (self.program, self.passed(id));
        let (function, followed) =
            (&program.functions[id.0], passed.iter().filter(|it| self.is_followed(it.0)));
        let followed: Vec<_> =
            followed.map(|&(variable, _)| (variable, parts(&program.variables[variable.0].ty))).collect();
        let (code, values) =
            Builder::new(&followed.iter().flat_map(|(_, parts)| parts.clone()).collect::<Vec<_>>());
        (self.code, self.function) = (code, id);
        self.model.loops.push(Vec::new());
        self.at(function.span);
        let mut values = values.into_iter().map(Operand::from);
        for &(variable, _) in &passed {
            let ty = &program.variables[variable.0].ty;
            let value = if self.is_followed(variable) {
                values.by_ref().take(parts(ty).len()).collect()
            } else {
                self.unknown(ty)
            };
            let (holders, is_global) =
                (self.holders(variable), program.variables[variable.0].home == Home::Shared);
            self.store(&holders, &value, if is_global { Cause::Relayed } else { Cause::Received });
        }
        if let Some((body, end)) = &function.body {
            self.body(body, *end, &passed);
        }
        let code = std::mem::replace(&mut self.code, Builder::new(&[]).0);
        self.model.graph.procedures.push(code.procedure);
    }

    fn body(
        &mut self,
        body: &'a [crate::tree::Statement],
        end: crate::span::Span,
        passed: &[(VariableId, Option<Access>)],
    ) {
        let function = &self.program.functions[self.function.0];
        let result = if function.is_main() { Vec::new() } else { self.temporaries(&function.result) };
        self.exit = (self.code.block(), result.clone());
        function.parameters.iter().for_each(|&parameter| self.open(parameter, function.span));
        if function.is_main() {
            self.globals();
        }
        self.statements(body);
        if !function.is_main() && function.result != crate::types::Type::Void {
            self.code.end(End::Abandon);
        }
        self.code.begin(self.exit.0);
        self.at(end);
        let mut results = self.load(&result);
        for &(variable, access) in passed {
            if self.comes_back(variable, access) {
                let holders = self.holders(variable);
                results.extend(self.load(&holders));
            }
        }
        self.code.end(End::Return(results));

        let is_varied = |id: &VariableId| {
            let variable = &self.program.variables[id.0];
            variable.ty.integer().is_some() && !variable.name.is_empty() && !self.tables.contains_key(id)
        };
        let named = self.visible(usize::MAX).into_iter().rev().filter(is_varied);
        self.code.procedure.shown = named.map(|id| graph::VariableId(id.0)).collect();
        if let (Some(&holder), Some(_)) = (result.first(), function.result.integer()) {
            self.model.graph.variables[holder.0].name = "return".into();
            self.code.procedure.shown.push(holder);
        }
        self.close(0);
    }

    /// A global that functions share holds its literal, or zero, before any global's value is computed.
    fn globals(&mut self) {
        for statement in &self.program.globals {
            let crate::tree::Statement::Declare { variable, value, .. } = statement else { continue };
            if self.program.variables[variable.0].home == Home::Shared {
                let literal = value.as_ref().and_then(Expr::constant).map(|n| Operand::from(i128::from(n)));
                let cause = if literal.is_none() && self.is_followed(*variable) {
                    Cause::Unset
                } else {
                    Cause::Assigned
                };
                let holders = self.holders(*variable);
                self.store(&holders, literal.as_slice(), cause);
            }
        }
        self.statements(&self.program.globals);
    }

    /// Whether [`globals`](Self::globals) has done all that this declaration does.
    pub(super) fn is_laid_down(&self, variable: VariableId, value: Option<&Expr>) -> bool {
        self.program.variables[variable.0].home == Home::Shared
            && value.is_none_or(|it| matches!(it.kind, Kind::Integer(_)))
    }
}
