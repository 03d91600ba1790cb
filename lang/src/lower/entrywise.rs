//! An expression over vectors or matrices is one loop, with no temporary between its operators.

use super::Lowerer;
use super::arithmetic::format;
use super::place::{Place, View};
use crate::flow::{Address, Scalar};
use crate::model::Check;
use crate::tree::Expr;
use crate::tree::in_order;
use crate::types::Numeric;
use vpiac_analysis::graph::Relation;

/// Formulas whose leaves have been evaluated, and found to have one shape.
pub(super) struct Entrywise<'e> {
    formulas: Vec<Formula<'e>>,
    leaves: Vec<Leaf>,
    /// Empty if every leaf is a scalar.
    pub sizes: Vec<Scalar>,
}

enum Formula<'e> {
    /// An index into the leaves.
    Leaf(usize),
    Apply(&'e Expr, Vec<Self>),
}

enum Leaf {
    Scalar(Scalar),
    Entries(View, Numeric),
}

impl<'e> Formula<'e> {
    fn new(expr: &'e Expr, leaves: &mut Vec<&'e Expr>) -> Self {
        if expr.is_entrywise() {
            return Self::Apply(
                expr,
                expr.operands.iter().map(|operand| Self::new(operand, leaves)).collect(),
            );
        }
        leaves.push(expr);
        Self::Leaf(leaves.len() - 1)
    }
}

impl Entrywise<'_> {
    /// The entries that a view holds.
    pub fn of(view: View, ty: Numeric) -> Self {
        Self {
            formulas: vec![Formula::Leaf(0)],
            sizes: view.sizes.clone(),
            leaves: vec![Leaf::Entries(view, ty.entry())],
        }
    }
}

impl Lowerer<'_> {
    /// A mismatch of shapes is charged to `whole`.
    pub(super) fn entrywise<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        whole: &Expr,
    ) -> Entrywise<'e> {
        let mut operands = Vec::new();
        let formulas = exprs.into_iter().map(|expr| Formula::new(expr, &mut operands)).collect();
        let leaves = in_order(operands, |_, operand, effects_follow| match operand.ty.aggregate() {
            Some(_) => Leaf::Entries(self.operand(operand, effects_follow), format(&operand.ty)),
            None => Leaf::Scalar(self.scalar(operand)),
        });
        self.at(whole.span);
        let mut shapes = leaves
            .iter()
            .filter_map(|leaf| if let Leaf::Entries(view, _) = leaf { Some(&view.sizes) } else { None });
        let sizes = shapes.next().cloned().unwrap_or_default();
        let messages: &[&str] = match sizes.len() {
            1 => &["the vectors differ in size: {} and {}"],
            _ => &[
                "the matrices differ in their rows: {} and {}",
                "the matrices differ in their columns: {} and {}",
            ],
        };
        let doubted = shapes.filter(|_| !self.needless.sides(Check::Shape, whole).both());
        for ((&own, &other), message) in doubted.flat_map(|other| sizes.iter().zip(other).zip(messages)) {
            self.code.trap_if(own, Relation::NotEqual, other, message, &[own, other]);
        }
        Entrywise { formulas, leaves, sizes }
    }

    /// Runs `body` on each entry of the formulas, and on the address of that entry in a `destination`.
    pub(super) fn each_entry(
        &mut self,
        plan: &Entrywise,
        destination: Option<(&View, Numeric)>,
        body: impl FnOnce(&mut Self, &[Scalar], Address),
    ) {
        let sources = plan
            .leaves
            .iter()
            .filter_map(|leaf| if let Leaf::Entries(view, ty) = leaf { Some((view, *ty)) } else { None });
        let walkers: Vec<_> =
            sources.chain(destination).map(|(view, ty)| (view.address, ty.entry_words().into())).collect();
        let (count, line) = (self.volume(&plan.sizes, 1), self.code.line);
        self.walk(count, &walkers, |lowerer, addresses| {
            let entries = lowerer.entries(plan, addresses);
            lowerer.code.line = line;
            body(lowerer, &entries, addresses[addresses.len() - 1]);
        });
    }

    /// The formulas' values where the leaves that are no scalars stand at these addresses.
    pub(super) fn entries(&mut self, plan: &Entrywise, addresses: &[Address]) -> Vec<Scalar> {
        // Leaves are numbered from left to right, which is the order that they are met in.
        let mut addresses = addresses.iter().copied();
        plan.formulas.iter().map(|formula| self.entry(plan, formula, &mut addresses)).collect()
    }

    fn entry(
        &mut self,
        plan: &Entrywise,
        formula: &Formula,
        addresses: &mut impl Iterator<Item = Address>,
    ) -> Scalar {
        match formula {
            &Formula::Leaf(index) => match plan.leaves[index] {
                Leaf::Scalar(value) => value,
                Leaf::Entries(_, ty) => {
                    self.read(&Place::Memory(addresses.next().expect("each has an address")), &ty.into())
                }
            },
            Formula::Apply(expr, operands) => {
                let operands: Vec<_> =
                    operands.iter().map(|operand| self.entry(plan, operand, addresses)).collect();
                self.apply(expr, &operands)
            }
        }
    }
}
