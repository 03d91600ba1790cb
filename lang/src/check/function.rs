//! Declarations of functions.

use vpiac_isa::diagnostic::Checked;

use super::declaration::array_of;
use super::{Checker, Meaning};
use crate::limits;
use crate::span::Span;
use crate::syntax::{self, Declarator, Specifier};
use crate::tree::{Function, FunctionId, Home, VariableId};
use crate::types::Type;

impl Checker<'_> {
    pub(super) fn function(&mut self, function: &syntax::Function) {
        // A global with an error has been taken for a local.
        self.scope = None;
        // Its name belongs to the scope outside its parameters', and must be known inside its body.
        let parameters = self.scoped(|checker| checker.parameters(function));
        let declared = parameters.and_then(|parameters| self.declare_function(function, parameters));
        let Some(id) = self.faults.check(declared) else {
            return self.spoil(std::slice::from_ref(&function.name));
        };
        let Some((statements, end)) = &function.body else { return };
        self.function = Some(id);
        let body = self.scoped(|checker| {
            for &parameter in &checker.program.functions[id.0].parameters {
                checker
                    .names
                    .declare(&checker.program.variables[parameter.0].name, Meaning::Variable(parameter));
                checker.scope = Some(parameter);
            }
            checker.statements(statements)
        });
        self.check_jumps();
        self.program.functions[id.0].body = Some((body, *end));
        self.function = None;
    }

    fn parameters(&mut self, function: &syntax::Function) -> Checked<Vec<VariableId>> {
        function
            .parameters
            .iter()
            .map(|(specifier, declarator)| self.parameter(specifier, declarator))
            .collect()
    }

    fn parameter(&mut self, specifier: &Specifier, declarator: &Declarator) -> Checked<VariableId> {
        let Some(cell) = specifier.ty.clone().filter(|ty| *ty != Type::Void) else {
            return Err(specifier.span.error("a parameter cannot be `auto` or `void`").help("name its type"));
        };
        // The first length comes with the argument, and so does any other that is not a constant.
        let mut lengths = Vec::new();
        for (index, length) in declarator.lengths.iter().enumerate() {
            let length = length.as_ref().map(|length| self.length(length)).transpose()?;
            lengths.push(length.filter(|_| index > 0).and_then(|length| length.constant()));
        }
        let ty = array_of(cell, &lengths, declarator.name.span)?;
        let home = if declarator.reference || ty.is_array() { Home::Reference } else { Home::Local };
        Ok(self.add_variable(&declarator.name, ty, home, specifier.constant))
    }

    fn declare_function(
        &mut self,
        written: &syntax::Function,
        parameters: Vec<VariableId>,
    ) -> Checked<FunctionId> {
        let (name, span) = (&written.name.text, written.name.span);
        let result = written.result.ty.clone();
        let result = result
            .ok_or_else(|| written.result.span.error("a result cannot be `auto`").help("name its type"))?;
        if name == "main" && !(parameters.is_empty() && matches!(result, Type::INT | Type::Void)) {
            return Err(span
                .error("`main` takes nothing, and returns `int`")
                .help("read its input with `cin`"));
        }
        let mut overloads = match self.names.get(name) {
            Some(Meaning::Functions(overloads)) => overloads.clone(),
            Some(Meaning::Variable(_)) => {
                return Err(span
                    .error(format!("`{name}` is already a variable"))
                    .help("choose another name"));
            }
            None => Vec::new(),
        };
        let signature = |parameter: &VariableId| {
            let it = &self.program.variables[parameter.0];
            (&it.ty, it.home, it.constant && it.home == Home::Reference)
        };
        let same = |id: &&FunctionId| {
            self.program.functions[id.0].parameters.iter().map(signature).eq(parameters.iter().map(signature))
        };
        let Some(&id) = overloads.iter().find(same) else {
            limits::OVERLOADS.check(overloads.len() + 1, span)?;
            let id = FunctionId(self.program.functions.len());
            self.program.functions.push(Function {
                name: name.clone(),
                result,
                parameters,
                body: None,
                span,
            });
            overloads.push(id);
            self.names.declare(name, Meaning::Functions(overloads));
            return Ok(id);
        };
        let earlier = &mut self.program.functions[id.0];
        if earlier.result != result {
            let error = span.error(format!("`{name}` was declared to return `{}`", earlier.result));
            return Err(error.help("functions of one name differ in their parameters"));
        } else if written.body.is_some() && earlier.body.is_some() {
            return Err(span
                .error(format!("`{name}` is defined twice"))
                .help("functions of one name differ in their parameters"));
        } else if written.body.is_some() {
            (earlier.parameters, earlier.span) = (parameters, span);
        }
        Ok(id)
    }

    pub(super) fn find_missing_bodies(&mut self) {
        let functions = &self.program.functions;
        for (id, function) in functions.iter().enumerate() {
            let is_missing = function.body.is_none() && !self.spoilt.contains(&function.name);
            if let Some(call) = self.calls.get(&FunctionId(id)).filter(|_| is_missing) {
                let error = call.error(format!("`{}` is declared, but never defined", function.name));
                self.faults.add(error.help("give it a body, with the same parameters"));
            }
        }
        if !functions.iter().any(|function| function.is_main() && function.body.is_some())
            && !self.faults.has_errors()
        {
            self.faults.add(
                Span::default()
                    .error("the program has no `main`")
                    .help("a run starts at `int main() { ... }`"),
            );
        }
    }
}
