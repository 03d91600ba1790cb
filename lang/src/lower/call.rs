//! Calls.
//!
//! A variable in registers that is passed by reference is copied to the frame before the call, and back after
//! it. No reference outlives its call, so nothing can tell.

use super::Lowerer;
use super::function::{Convention, argument_classes};
use super::place::{Pin, Place};
use crate::flow::{Action, Address, Area, Callee, Class, OUT_OF_STACK, Operand, Scalar, Value, heap};
use crate::tree::in_order;
use crate::tree::{Expr, FunctionId, Home, Variable};
use crate::types::{Numeric, Type};
use vpiac_analysis::graph::Relation;

/// The words below `sp` that a complex function may use.
const LIBRARY_STACK_WORDS: i64 = 600;

enum Argument {
    Parts(Vec<Value>),
    /// With what [owns](Lowerer::locate) the place.
    Reference(Place, Option<Place>),
}

/// Where a place is, or has been copied to.
fn in_memory(place: &Place, lent: &[(Vec<Value>, Address)]) -> Option<Address> {
    match place {
        Place::Memory(address) => Some(*address),
        Place::Registers(values) => {
            lent.iter().find(|(others, _)| others == values).map(|&(_, address)| address)
        }
        Place::Fixed(_) => None,
    }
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
        let (mut parts, mut lent, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (argument, parameter) in arguments.into_iter().zip(&parameters) {
            match argument {
                Argument::Parts(own) => parts.extend(own),
                Argument::Reference(place, owner) => {
                    owners.extend(owner);
                    let address = self.address_of(&place, &parameter.ty, &mut lent);
                    parts.push(self.code.pointer(address));
                }
            }
        }
        let pins: Vec<_> = owners.iter().filter_map(|owner| self.pin(owner, &lent)).collect();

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
        for (values, address) in &lent {
            for (&value, index) in values.iter().zip(0..) {
                self.code.lend(value, address.plus(index * self.code.class(value).words()));
            }
        }
        let results = self.values(&expr.ty);
        self.code.step(Action::Call(Callee::Routine(self.routines[id.0].clone())), &results, operands);

        pins.into_iter().rev().for_each(|(word, before)| self.code.store(Class::INTEGER, word, before));
        for (values, address) in lent {
            for (value, index) in values.into_iter().zip(0..) {
                self.code.load_into(value, address.plus(index * self.code.class(value).words()));
            }
        }
        self.code.frame_top = frame_top;
        results
    }

    fn argument(&mut self, parameter: &Variable, operand: &Expr) -> Argument {
        match parameter.home {
            Home::Reference if parameter.ty.is_array() => {
                let view = self.view(operand);
                Argument::Parts(self.describe(&view, &parameter.ty))
            }
            Home::Reference if operand.root().is_some() => {
                let (place, owner) = self.locate(operand);
                Argument::Reference(place, owner)
            }
            Home::Reference if operand.ty.aggregate().is_some() => {
                Argument::Reference(Place::Fixed(self.view(operand)), None)
            }
            Home::Reference => {
                let (value, words) = (self.scalar(operand), operand.ty.words().unwrap_or_default());
                let place = Place::Memory(self.code.reserve(words));
                self.put(&place, &operand.ty, value);
                Argument::Reference(place, None)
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
        if let Some(address) = in_memory(place, lent) {
            return address;
        }
        let (address, parts) = (self.code.reserve(ty.words().unwrap_or_default()), self.load(place, ty));
        if ty.aggregate().is_some() {
            let pin = if let Place::Fixed(_) = place { Pin::Row as i64 } else { 0 };
            self.code.store(Class::INTEGER, Pin::word(address), pin);
        }
        self.store_values(&Place::Memory(address), ty, &parts);
        lent.extend(matches!(place, Place::Registers(_)).then_some((parts, address)));
        address
    }

    /// Keeps the callee from resizing what an argument is an entry or a row of. Gives the word that it has changed,
    /// and what that held. The callee cannot reach registers, unless they were lent.
    fn pin(&mut self, owner: &Place, lent: &[(Vec<Value>, Address)]) -> Option<(Address, Value)> {
        let word = Pin::word(in_memory(owner, lent)?);
        let before = self.code.load(Class::INTEGER, word);
        self.code.store(Class::INTEGER, word, Pin::Referenced as i64);
        Some((word, before))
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
