//! A function's entry and exits.

use vpiac_isa::diagnostic::Checked;

use super::place::{Place, View};
use super::{Lowerer, classes};
use crate::flow::{Action, Address, Area, Bank, Builder, Class, Context, Operand, Scalar, Value};
use crate::limits;
use crate::span::Span;
use crate::tree::{Expr, FunctionId, Home, Kind, Variable};
use crate::types::Type;

/// Where a result waits while storage is given back. Memory does not round it, as a copy might.
const WAITING_RESULT: Place = Place::Memory(Address::new(Area::Outgoing, 0));

/// What an argument is made of. A reference is an address.
pub(super) fn argument_classes(parameter: &Variable) -> Vec<Class> {
    if parameter.home == Home::Reference && !parameter.ty.is_array() {
        vec![Class::INTEGER]
    } else {
        classes(&parameter.ty)
    }
}

/// The calling convention: each part's place on the stack, or `None` if it goes in a register. Those registers
/// fill the register file at 32 words.
#[derive(Default)]
pub(super) struct Convention {
    taken: [usize; 3],
    pub stack_words: i64,
}

impl Convention {
    pub fn next(&mut self, class: Class) -> Option<i64> {
        let room = match class.bank {
            Bank::Integer => 12,
            Bank::Number => 4,
            Bank::Interval => 2,
        };
        self.taken[class.bank as usize] += 1;
        let offset = (self.taken[class.bank as usize] > room).then_some(self.stack_words)?;
        self.stack_words += class.words();
        Some(offset)
    }
}

impl Lowerer<'_> {
    pub(super) fn routine(&mut self, id: FunctionId) -> Checked<()> {
        let function = &self.program.functions[id.0];
        let Some((body, end)) = &function.body else { return Ok(()) };
        self.code = Builder::new(self.routines[id.0].clone(), self.lines.of(function.span), self.room);
        (self.function, self.scope) = (id, None);
        function.parameters.iter().for_each(|&parameter| self.open_scope(parameter));
        self.recurs = !function.is_main();
        self.unmark();
        self.enter();
        if function.is_main() {
            self.statements(&self.program.globals);
        }
        self.statements(body);
        self.mark(*end);
        if function.result == Type::Void || function.is_main() {
            self.returning(None, *end);
        } else {
            self.at(*end);
            let message = format!("`{}` came to its end without returning a value", function.name);
            self.code.emit("trap", [Operand::spelt(format!("{message:?}"))]);
        }
        self.code.end(Action::Stop, []);
        if let Some(epilogue) = self.epilogue.take() {
            self.code.begin(epilogue);
            self.code.context = Context::default();
            let parts = self.load(&WAITING_RESULT, &function.result);
            self.give_result(parts);
        }
        let code = std::mem::replace(&mut self.code, Builder::new(String::new(), 1, 0));
        let routine = code.finish().map_err(|line| limits::STEPS.error(self.lines.start(line)))?;
        self.room = self.room.saturating_sub(routine.steps().count());
        self.module.routines.push(routine);
        let result = (function.result != Type::Void).then(|| super::symbols::format(&function.result));
        self.module.functions.push((function.name.clone(), self.lines.of(function.span), result));
        Ok(())
    }

    fn enter(&mut self) {
        let (mut convention, mut in_registers, mut on_stack) =
            (Convention::default(), Vec::new(), Vec::new());
        for &id in &self.program.functions[self.function.0].parameters {
            let parameter = &self.program.variables[id.0];
            let parts = if parameter.home == Home::Reference {
                let parts: Vec<_> =
                    argument_classes(parameter).into_iter().map(|class| self.code.value(class)).collect();
                let place = match parameter.ty.is_array() {
                    true => Place::Fixed(View::new(&parameter.ty, &parts)),
                    false => Place::Memory(Address::held_in(parts[0])),
                };
                self.places.insert(id, place);
                parts
            } else {
                let place = self.home(id);
                self.load(&place, &parameter.ty)
            };
            for part in parts {
                match convention.next(self.code.class(part)) {
                    None => in_registers.push(part),
                    Some(offset) => on_stack.push((part, Address::new(Area::Incoming, offset))),
                }
            }
        }
        self.code.step(Action::Enter, &in_registers, []);
        on_stack.into_iter().for_each(|(part, address)| self.code.load_into(part, address));
    }

    pub(super) fn returning(&mut self, value: Option<&Expr>, span: Span) {
        if self.program.functions[self.function.0].is_main() {
            let status = value.map_or(Scalar::Constant(0), |value| self.scalar(value));
            self.at(span);
            return self.exit(status);
        }
        let parts = value.map_or(Vec::new(), |value| self.result(value));
        self.at(span);
        if !self.has_storage() {
            return self.give_result(parts);
        }
        let ty = &self.program.functions[self.function.0].result;
        self.code.reserve_outgoing(ty.words().unwrap_or_default());
        self.store_values(&WAITING_RESULT, ty, &parts);
        let epilogue = *self.epilogue.get_or_insert_with(|| self.code.block());
        self.leave_for(epilogue, None);
    }

    /// A local vector or matrix is not copied. It gives up its storage, and is left empty.
    fn result(&mut self, value: &Expr) -> Vec<Value> {
        match value.kind {
            Kind::Variable(id) if self.owns_storage(id) => {
                let place = self.home(id);
                let view = self.view_of(&place, &value.ty);
                let parts = self.describe(&view, &value.ty);
                self.code.context.is_torn = true;
                self.set_to_zero(&place, &value.ty);
                parts
            }
            _ => self.by_value(value),
        }
    }

    fn give_result(&mut self, parts: Vec<Value>) {
        self.code.end(Action::Return, parts.into_iter().map(Operand::from).collect::<Vec<_>>());
    }
}
