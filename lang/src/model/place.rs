//! Variables and their elements.

use vpiac_analysis::graph::{self, Cause, Condition, Operand, Operation, Reference, Relation, Statement};
use vpiac_analysis::symbolic::Side;

use super::effects::Shared;
use super::{Check, Modeller, parts};
use crate::span::Span;
use crate::tree::{Expr, Kind, VariableId};
use crate::types::Type;

/// A variable, or the cells of it that have these subscripts.
#[derive(Clone)]
pub struct Place {
    /// `None` for a value that no variable holds.
    root: Option<VariableId>,
    subscripts: Vec<Operand>,
    /// The sizes of a row, of an inner array, or of such a value.
    sizes: Option<Vec<Operand>>,
    span: Span,
}

impl Place {
    pub fn of(variable: VariableId, span: Span) -> Self {
        Self { root: Some(variable), subscripts: Vec::new(), sizes: None, span }
    }

    pub fn whole(&self) -> Option<VariableId> {
        self.root.filter(|_| self.subscripts.is_empty())
    }
}

fn is_scalar(ty: &Type) -> bool {
    !ty.is_array() && ty.aggregate().is_none()
}

impl<'a> Modeller<'a> {
    /// The graph's variables for one of the tree's: itself if it is a scalar, and else those of its sizes.
    pub(super) fn holders(&mut self, id: VariableId) -> Vec<graph::VariableId> {
        let variable = &self.program.variables[id.0];
        if is_scalar(&variable.ty) {
            return vec![graph::VariableId(id.0)];
        } else if let Some(sizes) = self.sizes.get(&id) {
            return sizes.clone();
        }
        let sizes = self.temporaries(&variable.ty);
        let axes = variable.ty.lengths().into_iter().enumerate().filter(|(_, length)| length.is_none());
        let names: Vec<_> = match sizes.len() {
            _ if variable.ty.is_array() => {
                axes.map(|(axis, _)| format!("{}.size()", "[0]".repeat(axis))).collect()
            }
            1 => vec![".size()".into()],
            _ => vec![".rows()".into(), ".cols()".into()],
        };
        for (size, member) in sizes.iter().zip(names) {
            self.model.graph.variables[size.0].name = format!("{}{member}", variable.name);
        }
        self.sizes.entry(id).or_insert(sizes).clone()
    }

    /// The integers among them.
    pub(super) fn load(&mut self, holders: &[graph::VariableId]) -> Vec<Operand> {
        let mut load = |&holder: &graph::VariableId| {
            let ty = self.model.graph.variables[holder.0].ty;
            let value = self.code.load(ty.unwrap_or(graph::Type::BOOL), holder);
            ty.map(|_| value)
        };
        holders.iter().filter_map(&mut load).collect()
    }

    /// Where there is no value, it is zero.
    pub(super) fn store(&mut self, holders: &[graph::VariableId], values: &[Operand], cause: Cause) {
        for (index, &holder) in holders.iter().enumerate() {
            self.code.store(holder, values.get(index).copied().unwrap_or(0.into()), cause);
        }
    }

    pub(super) fn unknown(&mut self, ty: &Type) -> Vec<Operand> {
        parts(ty).into_iter().map(|part| self.code.unknown(part)).collect()
    }

    pub(super) fn is_followed(&self, id: VariableId) -> bool {
        !self.aliases.lost.contains(&id) || self.program.variables[id.0].ty.is_array()
    }

    pub(super) fn locate(&mut self, expr: &'a Expr) -> Place {
        let (Kind::Index, [whole, index]) = (&expr.kind, &expr.operands[..]) else {
            return match expr.kind {
                Kind::Variable(id) => Place::of(id, expr.span),
                _ => Place {
                    root: None,
                    subscripts: Vec::new(),
                    sizes: Some(self.evaluate(expr)),
                    span: expr.span,
                },
            };
        };
        let early = index.precedes(whole).then(|| self.integer(index));
        let mut place = self.locate(whole);
        let mut sizes = self.sizes_of(&place, &whole.ty);
        let value = early.unwrap_or_else(|| self.integer(index));
        if index.effects && whole.effects && !whole.ty.is_array() {
            sizes = self.unknown(&whole.ty);
        }
        let site = self.check(Check::Index, expr);
        self.code
            .push(Statement::Require(Condition(value, Relation::AtLeast, 0.into()), (site, Side::Lower)));
        self.code
            .push(Statement::Require(Condition(value, Relation::Less, sizes.remove(0)), (site, Side::Upper)));
        place.subscripts.push(value);
        Place { sizes: Some(sizes).filter(|sizes| !sizes.is_empty()), span: expr.span, ..place }
    }

    /// Along every axis.
    pub(super) fn sizes_of(&mut self, place: &Place, ty: &Type) -> Vec<Operand> {
        if let Some(sizes) = &place.sizes {
            return sizes.clone();
        }
        self.at(place.span);
        let given = match place.whole().filter(|&id| self.is_followed(id)) {
            Some(id) => {
                let holders = self.holders(id);
                self.load(&holders)
            }
            None => self.unknown(ty),
        };
        if !ty.is_array() {
            return given;
        }
        let mut given = given.into_iter();
        let size = |length: Option<i64>| length.map(|n| i128::from(n).into()).or_else(|| given.next());
        ty.lengths().into_iter().filter_map(size).collect()
    }

    /// One of them, which the program asks for. If no variable of the graph holds it, it is among the cells.
    pub(super) fn size_along(&mut self, axis: usize, whole: &'a Expr) -> Operand {
        let place = self.locate(whole);
        if place
            .root
            .is_some_and(|root| self.program.variables[root.0].ty.is_array() || !self.is_followed(root))
        {
            self.touch(&place, false);
        }
        self.sizes_of(&place, &whole.ty)[axis]
    }

    pub(super) fn touch(&mut self, place: &Place, writes: bool) {
        if let Some(root) = place.root {
            let (variable, subscripts, site) =
                (graph::VariableId(root.0), place.subscripts.clone(), self.at(place.span));
            self.code.push(Statement::Touch(Reference { variable, subscripts, writes, site }));
            if self.aliases.unlisted.contains(&root) {
                self.change(Shared::Others, place.span);
            }
        }
    }

    pub(super) fn change(&mut self, shared: Shared, span: Span) {
        self.touch(&Place::of(VariableId(self.program.variables.len() + shared as usize), span), true);
    }

    /// An integer, or the sizes of anything else.
    pub(super) fn read(&mut self, place: &Place, ty: &Type) -> Vec<Operand> {
        if let Some(id) = place.whole().filter(|&id| is_scalar(ty) && self.is_followed(id)) {
            self.at(place.span);
            return self.load(&[graph::VariableId(id.0)]);
        }
        self.touch(place, false);
        match (ty.integer(), place.root.and_then(|root| self.tables.get(&root))) {
            (Some(ty), Some(&values)) => vec![self.code.compute(ty.into(), Operation::Unknown(values))],
            _ if is_scalar(ty) => self.unknown(ty),
            _ => self.sizes_of(place, ty),
        }
    }

    /// A vector or a matrix keeps its sizes unless others are given.
    pub(super) fn write(&mut self, place: &Place, ty: &Type, values: &[Operand], cause: Cause) {
        if let Some(id) = place.whole().filter(|_| is_scalar(ty) || !values.is_empty()) {
            let holders = self.holders(id);
            self.at(place.span);
            self.store(&holders, values, cause);
        }
        if !is_scalar(ty) || place.whole().is_none_or(|id| !self.is_followed(id)) {
            self.touch(place, true);
        }
    }
}
