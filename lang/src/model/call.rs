//! Calls.
//!
//! A reference or a global that no other name can change is passed in by value, and comes back as a result if the
//! callee may change it. So the analysis sees it as a local on either side.

use vpiac_analysis::graph::{Cause, End, Operand};

use super::effects::Access;
use super::place::Place;
use super::{Modeller, parts};
use crate::tree::{Expr, FunctionId, Home, VariableId, in_order};
use crate::types::Type;

/// A parameter of a function, or a global that it uses.
#[derive(Clone, Copy)]
pub struct Passed<'a> {
    pub variable: VariableId,
    pub ty: &'a Type,
    /// `None` if the function never names it, or it is a copy.
    access: Option<Access>,
    /// Whether its parts are among the procedure's parameters, and among its results.
    pub goes_in: bool,
    pub comes_back: bool,
}

enum Argument<'a> {
    Value(Vec<Operand>),
    /// With its own type, and whether later effects may have resized what it is a row of.
    Reference(Place, &'a Type, bool),
}

impl<'a> Modeller<'a> {
    /// The parameters, and then the globals.
    pub(super) fn passed(&self, id: FunctionId) -> Vec<Passed<'a>> {
        let (program, effect) = (self.program, &self.effects.of[id.0]);
        let of = |&variable: &VariableId| {
            let (access, goes_in) = (effect.access(variable), self.is_followed(variable));
            let comes_back = goes_in && access.is_some_and(|access| access.changes);
            Passed { variable, ty: &program.variables[variable.0].ty, access, goes_in, comes_back }
        };
        program.functions[id.0].parameters.iter().chain(effect.globals.keys()).map(of).collect()
    }

    pub(super) fn call(&mut self, id: FunctionId, expr: &'a Expr) -> Vec<Operand> {
        if self.is_full() {
            return self.unknown(&expr.ty);
        }
        let passed = self.passed(id);
        let (parameters, globals) = passed.split_at(expr.operands.len());
        let mut given = in_order(expr.operands.iter().rev(), |index, operand, effects_follow| {
            self.argument(parameters[parameters.len() - 1 - index], operand, effects_follow)
        });
        given.reverse();
        given.extend(
            globals.iter().map(|it| Argument::Reference(Place::of(it.variable, expr.span), it.ty, false)),
        );

        let arguments =
            given.iter().zip(&passed).flat_map(|(argument, &to)| self.pass(argument, to)).collect();
        let returned = passed.iter().filter(|it| it.comes_back).map(|it| it.ty);
        let types: Vec<_> = [&expr.ty].into_iter().chain(returned).flat_map(parts).collect();
        let mut results = self.code.call(id.0, arguments, &types).into_iter();
        let mut take = |ty| results.by_ref().take(parts(ty).len()).collect();
        let value = take(&expr.ty);
        for (argument, passed) in given.iter().zip(&passed) {
            let new = match passed.access {
                _ if passed.comes_back => take(passed.ty),
                Some(Access { changes: true, .. }) => self.unknown(passed.ty),
                _ => Vec::new(),
            };
            if let (Argument::Reference(place, ..), Some(Access { writes: true, .. })) =
                (argument, passed.access)
            {
                self.write(place, passed.ty, &new, Cause::Relayed);
            }
        }
        self.effects.of[id.0].shared.clone().into_iter().for_each(|shared| self.change(shared, expr.span));
        if self.effects.of[id.0].exits {
            let [ends, goes_on] = [(); 2].map(|()| self.code.block());
            self.code.branch(None, [ends, goes_on]);
            self.code.begin(ends);
            self.code.end(End::Exit);
            self.code.begin(goes_on);
        }
        value
    }

    fn argument(&mut self, parameter: Passed, operand: &'a Expr, effects_follow: bool) -> Argument<'a> {
        if self.program.variables[parameter.variable.0].home == Home::Reference && operand.root().is_some() {
            Argument::Reference(
                self.locate(operand),
                &operand.ty,
                effects_follow && operand.ty.aggregate().is_some(),
            )
        } else {
            Argument::Value(self.hold(operand, effects_follow))
        }
    }

    /// The parts that go in, once all the arguments have been evaluated.
    fn pass(&mut self, argument: &Argument, to: Passed) -> Vec<Operand> {
        let mut value = match argument {
            Argument::Value(value) => value.clone(),
            Argument::Reference(place, ty, is_stale) => {
                let value = self.read(place, ty);
                if *is_stale { self.unknown(ty) } else { value }
            }
        };
        // An array's lengths go in only as far as the parameter's type lacks them.
        let mut lengths = to.ty.lengths().into_iter();
        value.retain(|_| to.goes_in && lengths.next().flatten().is_none());
        value
    }
}
