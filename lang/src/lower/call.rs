//! Calls.
//!
//! A variable in registers that is passed by reference is copied to the frame before the call, and back after
//! it. No reference outlives its call, so nothing can tell.

use super::Lowerer;
use super::expression::in_order;
use super::function::{Convention, argument_classes};
use super::place::Place;
use crate::flow::{Action, Address, Area, Callee, Class, OUT_OF_STACK, Operand, Scalar, Value, heap};
use crate::operator::Relation;
use crate::tree::{Expr, FunctionId, Home, Variable, VariableId};
use crate::types::{Numeric, Type};

/// The words below `sp` that a complex function may use.
const LIBRARY_STACK_WORDS: i64 = 600;

enum Argument {
    Parts(Vec<Value>),
    Reference(Place),
}

impl Lowerer<'_> {
    /// The parts of the result. A vector or a matrix is the caller's to give back.
    pub(super) fn call(&mut self, id: FunctionId, expr: &Expr) -> Vec<Value> {
        let parameters = &self.program.functions[id.0].parameters;
        let parameter = |index: usize| &self.program.variables[parameters[index].0];
        let parameters: Vec<_> = (0..parameters.len()).map(parameter).collect();
        let frame_top = self.code.frame_top;
        // From the last to the first, as in g++.
        let mut arguments = in_order(expr.operands.iter().rev(), |index, operand, _| {
            self.argument(parameters[parameters.len() - 1 - index], operand)
        });
        arguments.reverse();

        self.at(expr.span);
        let (mut parts, mut lent) = (Vec::new(), Vec::new());
        for (argument, parameter) in arguments.into_iter().zip(&parameters) {
            match argument {
                Argument::Parts(own) => parts.extend(own),
                Argument::Reference(place) => {
                    let address = self.address_of(&place, &parameter.ty, &mut lent);
                    parts.push(self.code.pointer(address));
                }
            }
        }
        let referenced =
            expr.operands.iter().zip(&parameters).filter(|(_, parameter)| parameter.home == Home::Reference);
        let wholes: Vec<_> = referenced.filter_map(|(operand, _)| self.watch(operand, &lent)).collect();

        let (mut convention, mut operands) = (Convention::default(), Vec::new());
        for (part, class) in
            parts.into_iter().zip(parameters.iter().flat_map(|parameter| argument_classes(parameter)))
        {
            match convention.next(class) {
                None => operands.push(Operand::from(part)),
                Some(offset) => self.code.store(class, Address::new(Area::Outgoing, offset), part),
            }
        }
        self.code.reserve_outgoing(convention.stack_words);
        let results = self.values(&expr.ty);
        self.code.step(Action::Call(Callee::Routine(self.routines[id.0].clone())), &results, operands);

        for (values, address) in lent {
            for (value, index) in values.into_iter().zip(0..) {
                self.code.load_into(value, address.plus(index * self.code.class(value).words()));
            }
        }
        wholes.into_iter().for_each(|(whole, before)| self.check_unmoved(whole, &before));
        self.code.frame_top = frame_top;
        results
    }

    fn argument(&mut self, parameter: &Variable, operand: &Expr) -> Argument {
        match parameter.home {
            Home::Reference if parameter.ty.is_array() => {
                let view = self.view(operand);
                Argument::Parts(self.describe(&view, &parameter.ty))
            }
            Home::Reference if operand.root().is_some() => Argument::Reference(self.place(operand)),
            Home::Reference if operand.ty.aggregate().is_some() => {
                Argument::Reference(Place::Fixed(self.view(operand)))
            }
            Home::Reference => {
                let (value, words) = (self.scalar(operand), operand.ty.words().unwrap_or_default());
                let place = Place::Memory(self.code.reserve(words));
                self.put(&place, &operand.ty, value);
                Argument::Reference(place)
            }
            _ => Argument::Parts(self.by_value(operand)),
        }
    }

    /// The parts of an argument or a result, which are not rounded again.
    pub(super) fn by_value(&mut self, expr: &Expr) -> Vec<Value> {
        if expr.ty.aggregate().is_some() {
            let view = self.owned(expr);
            return self.describe(&view, &expr.ty);
        }
        let scalar = self.scalar(expr);
        self.code.parts(scalar)
    }

    /// Where a reference finds a place. `lent` gathers the registers that were copied to the frame.
    fn address_of(&mut self, place: &Place, ty: &Type, lent: &mut Vec<(Vec<Value>, Address)>) -> Address {
        match place {
            Place::Memory(address) => return *address,
            Place::Registers(values) => {
                if let Some(&(_, address)) = lent.iter().find(|(others, _)| others == values) {
                    return address;
                }
            }
            Place::Fixed(_) => {}
        }
        let (address, parts) = (self.code.reserve(ty.words().unwrap_or_default()), self.load(place, ty));
        if ty.aggregate().is_some() && parts.len() == 2 {
            self.code.store(Class::INTEGER, address.plus(2), i64::from(matches!(place, Place::Fixed(_))));
        }
        self.store_values(&Place::Memory(address), ty, &parts);
        lent.extend(matches!(place, Place::Registers(_)).then_some((parts, address)));
        address
    }

    /// If an argument is an entry or a row of something that the callee can resize: that, and its descriptor.
    fn watch(&mut self, operand: &Expr, lent: &[(Vec<Value>, Address)]) -> Option<(VariableId, Vec<Value>)> {
        let whole = operand.root().filter(|_| !operand.operands.is_empty())?;
        let ty = &self.program.variables[whole.0].ty;
        let place = ty.aggregate().map(|_| self.home(whole))?;
        if matches!(&place, Place::Registers(values) if lent.iter().all(|(others, _)| others != values)) {
            return None;
        }
        let view = self.view_of(&place, ty);
        Some((whole, self.describe(&view, ty)))
    }

    fn check_unmoved(&mut self, whole: VariableId, before: &[Value]) {
        let (variable, place) = (&self.program.variables[whole.0], self.home(whole));
        let message =
            format!("`{}` changed its size during a call that had a reference into it", variable.name);
        for (now, &before) in self.load(&place, &variable.ty).into_iter().zip(before) {
            self.code.trap_if(now, Relation::NotEqual, before, &message, &[]);
        }
    }

    /// A complex function from the assembler's library, whose result has type `ty`.
    pub(super) fn library(&mut self, name: &'static str, ty: Numeric, arguments: &[Scalar]) -> Scalar {
        let lowest =
            self.code.compute(Class::INTEGER, "sub", [Operand::spelt("sp"), LIBRARY_STACK_WORDS.into()]);
        self.code.step(
            Action::Check(Relation::Less, OUT_OF_STACK.into()),
            &[],
            [lowest.into(), Operand::spelt(heap::TOP)],
        );
        // The library has no suffix `.d`: it works at the precision of the moment.
        let saved = (!ty.long).then(|| self.code.compute(Class::INTEGER, "getprec", []));
        saved.inspect(|_| self.code.emit("prec", [Operand::spelt("double")]));
        let operands: Vec<_> =
            arguments.iter().flat_map(|&it| self.code.parts(it)).map(Operand::from).collect();
        let (file, results) = (if ty.interval { "cinterval" } else { "complex" }, self.values(&ty.into()));
        self.code.step(Action::Call(Callee::Library(file, name)), &results, operands);
        if let Some(saved) = saved {
            self.when(saved, Relation::NotEqual, 0, |lowerer| lowerer.code.emit("prec", [saved.into()]));
        }
        Scalar::of(&results)
    }
}
