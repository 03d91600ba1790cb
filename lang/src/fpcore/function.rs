//! The chosen core as `main`, and those that it calls as functions.

use vpiac_isa::diagnostic::{Checked, Fault, Severity};

use super::core::{Argument, Core};
use super::read::Term;
use super::writer::{Sort, Typed, call, named, parameter, size};
use super::{Arguments, Translator, arguments, arrays, operations};
use crate::span::Span;
use crate::syntax::{Function, Item, Name, Statement};
use crate::types::Type;
use crate::wording::listed;

impl Translator<'_> {
    pub(super) fn main(&mut self, core: &Core, source: Arguments) -> Checked<()> {
        let suggested = match source {
            Arguments::Input => vec![None; core.arguments.len()],
            _ => arguments::suggested(core)?,
        };
        let lacking: Vec<_> =
            core.arguments.iter().zip(&suggested).filter(|(_, it)| it.is_none()).map(|(it, _)| it).collect();
        if let ([first, ..], Arguments::Suggested) = (&lacking[..], source) {
            let list =
                |all: &mut dyn ExactSizeIterator<Item = &Argument>| listed(all.map(|it| it.name), " ", 400);
            let error = first.span.error(format!(
                "this core needs its arguments: there is no `:example` of `{}`, nor two bounds in `:pre`",
                list(&mut lacking.iter().copied())
            ));
            self.faults.add(error.help(format!(
                "give the values of `{}` with `--input FILE`, or `--input -`",
                list(&mut core.arguments.iter())
            )));
        }
        let is_suggested = source != Arguments::Input && lacking.is_empty();
        if let ([first, ..], true) = (&core.arguments[..], is_suggested) {
            let values = core.arguments.iter().zip(Vec::from_iter(suggested.iter().flatten()));
            let values = values.map(|(argument, term)| format!("{} = {term}", argument.name));
            let note = first
                .span
                .error(format!("taking {}", listed(values, ", ", 400)))
                .with_severity(Severity::Note);
            self.faults.add(
                note.help("that is the `:example`, or the middle of `:pre`; `--input` gives other values"),
            );
        }
        for (argument, suggested) in core.arguments.iter().zip(suggested) {
            let value = match suggested.filter(|_| is_suggested) {
                Some(term) => self
                    .apart(|translator| translator.term(&term))
                    .map(|it| self.writer.keep(argument.name, it))?,
                None => self.read(argument)?,
            };
            self.receive(argument, value)?;
        }
        let value = self.annotated(core.properties, core.body)?;
        self.print(value)?;
        let body = std::mem::take(&mut self.writer.statements);
        self.define("main".into(), Type::INT, Vec::new(), body, core.span);
        Ok(())
    }

    fn define(
        &mut self,
        text: String,
        result: Type,
        parameters: Vec<(Name, Type)>,
        body: Vec<Statement>,
        span: Span,
    ) {
        let (result, declarator) = parameter(Name { text, span }, result);
        let parameters = parameters.into_iter().map(|(name, ty)| parameter(name, ty)).collect();
        self.items.push(Item::Function(Function {
            result,
            name: declarator.name,
            parameters,
            body: Some((body, span)),
        }));
    }

    fn read(&mut self, argument: &Argument) -> Checked<Typed> {
        arrays::of_axes(argument.sizes.len(), argument.span)?;
        let mut sizes = Vec::new();
        for size in argument.sizes {
            if let Some(name) = size.symbol().filter(|name| self.names.get(name).is_none()) {
                let variable = self.writer.declare(name, Type::INT, None, size.span);
                self.writer.transfer("cin", variable.clone());
                self.names.declare(name, Typed::number(variable));
            }
            sizes.push(self.whole(size)?);
        }
        let variable = self.zeros(argument.name, sizes, argument.span)?;
        self.writer.transfer("cin", variable.expr.clone());
        Ok(variable)
    }

    /// Names an argument and its sizes. A size that is known already must agree.
    fn receive(&mut self, argument: &Argument, value: Typed) -> Checked<()> {
        self.note(argument.properties);
        value.clone().of(arrays::of_axes(argument.sizes.len(), argument.span)?)?;
        for (axis, given) in argument.sizes.iter().enumerate() {
            match given.symbol().filter(|name| self.names.get(name).is_none()) {
                Some(name) => self.names.declare(name, Typed::number(size(&value, axis))),
                None => {
                    let wanted = self.whole(given)?;
                    self.writer.assert_equal(
                        size(&value, axis),
                        wanted,
                        "an array has its stated size",
                        given.span,
                    );
                }
            }
        }
        self.names.declare(argument.name, value);
        Ok(())
    }

    pub(super) fn call_core(
        &mut self,
        index: usize,
        name: &str,
        operands: &[Term],
        span: Span,
    ) -> Checked<Typed> {
        let (core, function) = (&self.cores[index], format!("core{}", index + 1));
        operations::require(name, core.arguments.len(), operands, span)?;
        let sorts = core
            .arguments
            .iter()
            .map(|it| arrays::of_axes(it.sizes.len(), it.span))
            .collect::<Checked<Vec<_>>>()?;
        if !self.results.contains_key(&index) {
            self.results.insert(index, None);
            let fresh = |(it, sort): (&Argument, &Sort)| (self.writer.fresh(it.name, it.span), sort.ty());
            let parameters: Vec<_> = core.arguments.iter().zip(&sorts).map(fresh).collect();
            let (mut body, Typed { expr, sort }) = self.apart(|translator| {
                translator.block(|translator| {
                    for ((argument, (name, _)), &sort) in core.arguments.iter().zip(&parameters).zip(&sorts) {
                        translator.receive(argument, Typed { expr: named(&name.text, name.span), sort })?;
                    }
                    translator.annotated(core.properties, core.body)
                })
            })?;
            body.push(Statement::Return(Some(expr), core.body.span));
            self.define(function.clone(), sort.ty(), parameters, body, core.span);
            self.results.insert(index, Some(sort));
        }
        let is_echo = self.faults.has_errors();
        let recursive = || span.error(format!("`{name}` calls itself")).help("write a `while` loop");
        let sort = self.results[&index].ok_or_else(|| if is_echo { Fault::ECHO } else { recursive() })?;
        let values =
            self.all(operands, Self::term)?.into_iter().zip(sorts).map(|(value, sort)| value.of(sort));
        Ok(Typed { expr: call(&function, values.collect::<Checked<_>>()?, span), sort })
    }
}
