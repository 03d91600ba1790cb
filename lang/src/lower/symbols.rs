//! What lowering tells [`symbols`](crate::symbols): where statements start, and what variables are made of.

use super::Lowerer;
use super::place::Place;
use crate::flow::{Context, Mark};
use crate::span::Span;
use crate::symbols::{Declared, Entry, Format, Keeping, Variable};
use crate::tree::{Home, VariableId};
use crate::types::Type;

impl Lowerer<'_> {
    /// The next steps are those of a statement that starts here.
    pub(super) fn mark(&mut self, span: Span) {
        self.marks += 1;
        let opens_turn = std::mem::take(&mut self.opens_turn);
        self.unmark();
        self.code.context.mark = Some(Mark { number: self.marks, line: self.lines.of(span), opens_turn });
    }

    /// The next steps are those of no statement.
    pub(super) fn unmark(&mut self) {
        self.code.context = Context { scope: self.scope, mark: None, is_torn: false };
    }

    /// Lowers steps between which a variable is [torn](Context::is_torn).
    pub(super) fn tearing(&mut self, lower: impl FnOnce(&mut Self)) {
        let was_torn = std::mem::replace(&mut self.code.context.is_torn, true);
        lower(self);
        self.code.context.is_torn = was_torn;
    }

    pub(super) fn declared(&self) -> Vec<Declared> {
        let parameters = self.program.functions.iter().flat_map(|function| &function.parameters);
        let parameters: std::collections::HashSet<_> = parameters.collect();
        let declared = self.program.variables.iter().enumerate().map(|(number, variable)| {
            let (id, ty) = (VariableId(number), &variable.ty);
            let keeping = self.places.get(&id).map(|place| match place {
                Place::Registers(parts) => Keeping::Parts(parts.clone()),
                Place::Memory(address) => Keeping::Cells(*address, Vec::new()),
                Place::Fixed(view) => Keeping::Cells(view.address, view.sizes.clone()),
            });
            let variable_as_seen = Variable {
                // FPCore's front end numbers the temporaries that it makes up.
                name: if variable.name.starts_with('(') { String::new() } else { variable.name.clone() },
                ty: ty.to_string(),
                format: format(&if ty.is_array() { ty.cell() } else { ty.clone() }),
                is_global: matches!(variable.home, Home::Global | Home::Shared),
                is_parameter: parameters.contains(&id),
            };
            Declared { variable: variable_as_seen, outer: variable.outer, keeping }
        });
        declared.collect()
    }
}

/// That of any type but an array.
pub(super) fn format(ty: &Type) -> Format {
    match ty.numeric() {
        Some(it) => Format {
            entry: Entry::Numeric { complex: it.complex, interval: it.interval, long: it.long },
            axes: it.rank.axes(),
        },
        None => Format { entry: if *ty == Type::BOOL { Entry::Truth } else { Entry::Integer }, axes: 0 },
    }
}
