//! Input and output. What a program prints, it can read back.

use super::Lowerer;
use super::place::{Place, cell_words};
use crate::flow::{Address, Class, Operand, Scalar, Value};
use crate::tree::Expr;
use crate::types::Type;
use vpiac_analysis::graph::Relation;

impl Lowerer<'_> {
    pub(super) fn input(&mut self, expr: &Expr) {
        let (ty, place) = (&expr.ty, self.place(expr));
        if ty.aggregate().is_none() {
            return self.input_scalar(&place, ty);
        }
        let view = self.view_of(&place, ty);
        self.each_cell(ty, &view, |lowerer, address| {
            lowerer.input_scalar(&Place::Memory(address), &ty.cell())
        });
    }

    fn input_scalar(&mut self, place: &Place, ty: &Type) {
        let parts = match *ty {
            Type::Numeric(ty) => {
                (0..ty.parts()).map(|_| self.operate(ty.part(), "read", [0_i64; 0])).collect()
            }
            _ => vec![self.code.compute(Class::INTEGER, "read", []).into()],
        };
        ty.integer().inspect(|&integer| self.check_range(integer, parts[0], "the input "));
        self.store(place, ty, &parts);
    }

    pub(super) fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.code.emit("print", [Operand::spelt(format!("{text:?}"))]);
        }
    }

    pub(super) fn output(&mut self, expr: &Expr) {
        if expr.ty.aggregate().is_none() {
            let value = self.scalar(expr);
            return self.output_scalar(&expr.ty, value);
        }
        let view = self.view(expr);
        let entry = self.code.pointer(view.address);
        self.output_list(&expr.ty, &view.sizes, entry);
    }

    /// `{a, b}`, or `{{a, b},` and further rows on lines of their own. `entry` moves past them.
    fn output_list(&mut self, ty: &Type, sizes: &[Scalar], entry: Value) {
        let Some((&size, inner)) = sizes.split_first() else {
            let value = self.read(&Place::Memory(Address::held_in(entry)), &ty.cell());
            self.output_scalar(&ty.cell(), value);
            return self.code.advance(entry, cell_words(ty));
        };
        self.text("{");
        self.repeat(size, |lowerer, remaining| {
            lowerer.output_list(ty, inner, entry);
            lowerer.when(remaining, Relation::Greater, 1, |it| {
                it.text(if inner.is_empty() { ", " } else { ",\n " })
            });
        });
        self.text("}");
    }

    fn output_scalar(&mut self, ty: &Type, value: Scalar) {
        match (ty.numeric(), value) {
            (_, Scalar::Pair(re, im)) => {
                for (before, part) in [("(", re), (", ", im)] {
                    self.text(before);
                    self.output_scalar(ty, part.into());
                }
                self.text(")");
            }
            (Some(ty), _) => {
                self.code.emit(
                    format!("{}print{}", ty.part().prefix(), if ty.long { "" } else { ".d" }),
                    [value.into()],
                );
            }
            (None, _) => {
                let integer = self.code.register(value);
                self.code.emit("print", [integer]);
            }
        }
    }
}
