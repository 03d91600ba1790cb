//! Expressions whose value is a scalar, or is not wanted.

use super::Lowerer;
use super::arithmetic::format;
use super::place::Place;
use crate::flow::{Action, Class, Operand, Scalar};
use crate::tree::{Expr, Kind, in_order};
use crate::types::Type;
use vpiac_analysis::graph::Relation;

impl Lowerer<'_> {
    pub(super) fn effect(&mut self, expr: &Expr) {
        match expr.ty {
            Type::Void => self.tidily(|lowerer| lowerer.perform(expr)),
            _ if expr.ty.is_array() || expr.ty.aggregate().is_some() => {
                self.tidily(|lowerer| drop(lowerer.view(expr)))
            }
            _ => drop(self.scalar(expr)),
        }
    }

    fn perform(&mut self, expr: &Expr) {
        self.at(expr.span);
        match (&expr.kind, &expr.operands[..]) {
            (&Kind::Call(id), _) => drop(self.call(id, expr)),
            (Kind::Sequence, all) => all.iter().for_each(|operand| self.effect(operand)),
            (Kind::Conditional, [condition, yes, no]) => {
                self.choose(condition, |lowerer, holds| lowerer.effect(if holds { yes } else { no }));
            }
            (Kind::Swap, [a, b]) => self.swap(a, b),
            (Kind::Read, [place]) => self.input(place),
            (Kind::Print, [value]) => self.output(value),
            (Kind::Text(text), _) => self.text(text),
            (Kind::Precision | Kind::Exit | Kind::Assert(_), [operand]) => {
                let value = self.scalar(operand);
                self.at(expr.span);
                match &expr.kind {
                    Kind::Precision => self.code.step(Action::Precision, &[], [value.into()]),
                    Kind::Assert(message) => self.code.trap_if(value, Relation::Equal, 0, message, &[]),
                    _ => self.exit(value),
                }
            }
            _ => unreachable!("every other expression has a value"),
        }
    }

    /// The result may be a variable's own registers.
    pub(super) fn scalar(&mut self, expr: &Expr) -> Scalar {
        self.at(expr.span);
        self.tidily(|lowerer| lowerer.evaluate(expr))
    }

    pub(super) fn scalars(&mut self, expr: &Expr) -> Vec<Scalar> {
        let scalars = in_order(&expr.operands, |_, operand, _| self.scalar(operand));
        self.at(expr.span);
        scalars
    }

    fn evaluate(&mut self, expr: &Expr) -> Scalar {
        let ty = &expr.ty;
        match (&expr.kind, &expr.operands[..]) {
            (&Kind::Integer(n), _) => n.into(),
            (Kind::Literal(text), _) => self.operate(format(ty), "li", [Operand::spelt(text)]),
            (Kind::Constant(constant), _) => self.constant(constant, format(ty)),
            (Kind::Variable(_) | Kind::Index, _) => {
                let place = self.place(expr);
                self.read(&place, ty)
            }
            (Kind::Convert | Kind::Apply(_) | Kind::Arithmetic(_), _) => {
                let operands = self.scalars(expr);
                self.apply(expr, &operands)
            }
            (&Kind::Compare(relation), _) => {
                let operands = self.scalars(expr);
                self.code.host(relation.mnemonic(), operands[0], operands[1])
            }
            (Kind::Not, [operand]) => {
                let truth = self.scalar(operand);
                self.code.host("eq", truth, 0)
            }
            (Kind::And | Kind::Or, _) => {
                let truth = self.code.value(Class::INTEGER);
                self.choose(expr, |lowerer, holds| lowerer.code.set(truth, i64::from(holds)));
                truth.into()
            }
            (Kind::Conditional, [condition, yes, no]) => {
                let place = self.either(ty, condition, yes, no);
                self.read(&place, ty)
            }
            (Kind::Sequence, [earlier @ .., last]) => {
                earlier.iter().for_each(|operand| self.effect(operand));
                self.scalar(last)
            }
            (&Kind::Test(predicate), _) => self.test(predicate, expr),
            (Kind::Product, _) => self.dot_product(expr),
            (&Kind::Size(axis), [whole]) => self.view(whole).sizes[axis],
            (Kind::Assign, [place, value]) => {
                let value = self.scalar(value);
                let value = if place.effects { self.duplicate(ty, value) } else { value };
                let place = self.place(place);
                self.at(expr.span);
                self.write(&place, ty, value)
            }
            (Kind::Current, [place]) => {
                let place = self.place(place);
                let value = self.read(&place, ty);
                self.targets.push((place, Some(value)));
                value
            }
            (&Kind::Update { yields_old }, [value]) => {
                let value = self.scalar(value);
                let (place, old) = self.targets.pop().expect("an update has one place");
                let old = old.filter(|_| yields_old).map(|old| self.duplicate(ty, old));
                let new = self.write(&place, ty, value);
                old.unwrap_or(new)
            }
            (&Kind::Call(id), _) => Scalar::of(&self.call(id, expr)),
            (Kind::More, _) => self.code.compute(Class::INTEGER, "more", []).into(),
            _ => unreachable!("no other expression is a scalar"),
        }
    }

    /// A new place with the value of `condition ? yes : no`.
    pub(super) fn either(&mut self, ty: &Type, condition: &Expr, yes: &Expr, no: &Expr) -> Place {
        let place = Place::Registers(self.values(ty));
        self.choose(condition, |lowerer, holds| lowerer.initialise(&place, if holds { yes } else { no }));
        place
    }

    fn swap(&mut self, a: &Expr, b: &Expr) {
        let (ty, places) = (&a.ty, in_order([a, b], |_, place, _| self.place(place)));
        if let Some(ty) = ty.aggregate() {
            return self.swap_aggregates(&places[0], &places[1], ty);
        }
        let (first, second) = (self.read(&places[0], ty), self.read(&places[1], ty));
        let first = self.duplicate(ty, first);
        self.write(&places[0], ty, second);
        self.write(&places[1], ty, first);
    }
}
