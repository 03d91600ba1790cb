//! Products of vectors and matrices: each entry is one dot instruction.

use super::Lowerer;
use super::arithmetic::format;
use super::place::{Place, View};
use crate::flow::{Address, Memory, Operand, Scalar};
use crate::model::Check;
use crate::tree::Expr;
use crate::tree::in_order;
use crate::types::Numeric;
use vpiac_analysis::graph::Relation;

/// Two factors that fit. A vector is one row on the left, and one column on the right.
struct Factors {
    views: [View; 2],
    types: [Numeric; 2],
    terms: Scalar,
    /// Of a matrix on the left, and of one on the right.
    rows: Option<Scalar>,
    columns: Option<Scalar>,
}

impl Lowerer<'_> {
    fn factors(&mut self, expr: &Expr) -> Factors {
        let views =
            in_order(&expr.operands, |_, operand, effects_follow| self.operand(operand, effects_follow));
        let (left, right) = (&views[0].sizes, &views[1].sizes);
        let terms = left[left.len() - 1];
        let message = format!(
            "cannot multiply {} by {}",
            if left.len() == 1 { "a vector of size {}" } else { "a matrix of {} columns" },
            if right.len() == 1 { "a vector of size {}" } else { "a matrix of {} rows" },
        );
        self.at(expr.span);
        if !self.needless.sides(Check::Shape, expr).both() {
            self.code.trap_if(terms, Relation::NotEqual, right[0], &message, &[terms, right[0]]);
        }
        Factors {
            types: [0, 1].map(|side| format(&expr.operands[side].ty)),
            terms,
            rows: (left.len() == 2).then_some(left[0]),
            columns: right.get(1).copied(),
            views: [0, 1].map(|side| views[side].clone()),
        }
    }

    fn dot(&mut self, ty: Numeric, factors: &Factors, row: Address, column: Address) -> Scalar {
        let vector = |side: usize, address, stride| {
            Operand::Memory(Box::new(Memory { address, double: !factors.types[side].long, stride }))
        };
        let stride = factors.columns.unwrap_or(1.into());
        self.operate(ty, "dot", [factors.terms.into(), vector(0, row, 1.into()), vector(1, column, stride)])
    }

    /// The product of two vectors.
    pub(super) fn dot_product(&mut self, expr: &Expr) -> Scalar {
        let factors = self.factors(expr);
        self.dot(format(&expr.ty), &factors, factors.views[0].address, factors.views[1].address)
    }

    pub(super) fn product(&mut self, expr: &Expr) -> View {
        let (ty, factors) = (format(&expr.ty), self.factors(expr));
        let Factors { views: [left, right], types, rows, columns, .. } = &factors;
        let result = self.take(&expr.ty, &rows.iter().chain(columns).copied().collect::<Vec<_>>());
        let (entry, row_words) =
            (self.code.pointer(result.address), self.volume(&[factors.terms], types[0].entry_words()));
        self.each_of(*rows, left.address, row_words, |lowerer, row| {
            lowerer.each_of(*columns, right.address, types[1].entry_words().into(), |lowerer, column| {
                let sum = lowerer.dot(ty, &factors, row, column);
                lowerer.put(&Place::Memory(Address::held_in(entry)), &ty.into(), sum);
                lowerer.code.advance(entry, ty.entry_words());
            });
        });
        result
    }

    /// Walks over a matrix's rows or columns; a vector has one, and needs no loop.
    fn each_of(
        &mut self,
        count: Option<Scalar>,
        first: Address,
        step: Scalar,
        body: impl FnOnce(&mut Self, Address),
    ) {
        match count {
            Some(count) => {
                self.walk(count, &[(first, step)], |lowerer, addresses| body(lowerer, addresses[0]))
            }
            None => body(self, first),
        }
    }

    pub(super) fn transpose(&mut self, matrix: &Expr, expr: &Expr) -> View {
        let (from, to, source) = (matrix.ty.cell(), expr.ty.cell(), self.view(matrix));
        self.at(expr.span);
        let (rows, columns, words) = (source.sizes[0], source.sizes[1], format(&from).entry_words());
        let result = self.take(&expr.ty, &[columns, rows]);
        let (entry, row_words) = (self.code.pointer(result.address), self.volume(&[columns], words));
        self.each_of(Some(columns), source.address, words.into(), |lowerer, column| {
            lowerer.each_of(Some(rows), column, row_words, |lowerer, address| {
                let value = lowerer.read(&Place::Memory(address), &from);
                lowerer.put(&Place::Memory(Address::held_in(entry)), &to, value);
                lowerer.code.advance(entry, format(&to).entry_words());
            });
        });
        result
    }
}
