//! Expressions whose value is a vector or a matrix, and who owns their storage.

use super::Lowerer;
use super::arithmetic::format;
use super::entrywise::Entrywise;
use super::place::{Pin, Place, View, cell_words};
use crate::flow::{Address, Class, Scalar};
use crate::tree::{Expr, Kind};
use crate::types::{Numeric, Type};
use vpiac_analysis::graph::Relation;

const ROW_SIZE: &str = "a row of size {} cannot be given a vector of size {}";
const REFERENCED: &str = "{} entries cannot become {} while a call has a reference to one of them";

/// Whether its entries are made in storage of their own, and already rounded as an assignment would round them.
fn is_fresh(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Product | Kind::Filled | Kind::List { .. } => true,
        Kind::Call(_) | Kind::Transpose | Kind::Conditional => !format(&expr.ty).long,
        _ => false,
    }
}

/// Whether its value lies in a variable.
fn is_kept(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Variable(_) | Kind::Index | Kind::Current | Kind::Assign | Kind::Update { .. })
}

impl Lowerer<'_> {
    /// The cells of an array, a vector or a matrix, to be read before the temporaries are given back.
    pub(super) fn view(&mut self, expr: &Expr) -> View {
        let place = match (&expr.kind, &expr.operands[..]) {
            _ if !is_kept(expr) => return self.temporary(expr),
            (Kind::Assign, [place, value]) => self.assign(value, expr, |lowerer| lowerer.place(place)),
            (Kind::Update { .. }, [value]) => {
                self.assign(value, expr, |it| it.targets.pop().expect("an update has one place").0)
            }
            (Kind::Current, [place]) => {
                let place = self.place(place);
                self.targets.push((place.clone(), None));
                place
            }
            _ => self.place(expr),
        };
        self.view_of(&place, &expr.ty)
    }

    /// The same, of a copy if later effects could move the cells.
    pub(super) fn operand(&mut self, expr: &Expr, effects_follow: bool) -> View {
        if effects_follow { self.temporary(expr) } else { self.view(expr) }
    }

    fn temporary(&mut self, expr: &Expr) -> View {
        let view = self.owned(expr);
        self.temporaries.push((view.clone(), format(&expr.ty)));
        view
    }

    /// The value in storage that the caller must give back. What is only copied is not rounded.
    pub(super) fn owned(&mut self, expr: &Expr) -> View {
        self.at(expr.span);
        self.tidily(|lowerer| lowerer.make(expr))
    }

    fn make(&mut self, expr: &Expr) -> View {
        let ty = &expr.ty;
        match (&expr.kind, &expr.operands[..]) {
            (&Kind::Call(id), _) => View::new(ty, &self.call(id, expr)),
            (Kind::Product, _) => self.product(expr),
            (Kind::Transpose, [matrix]) => self.transpose(matrix, expr),
            (Kind::Conditional, [condition, yes, no]) => {
                let place = self.either(ty, condition, yes, no);
                self.view_of(&place, ty)
            }
            (Kind::Sequence, [earlier @ .., last]) => {
                earlier.iter().for_each(|operand| self.effect(operand));
                self.owned(last)
            }
            (Kind::List { sizes, .. }, _) => {
                let view = self.take(ty, &sizes.iter().map(|&size| size.into()).collect::<Vec<_>>());
                self.fill_from_list(&view, expr);
                view
            }
            (Kind::Filled, operands) => {
                let (sizes, value) = operands.split_at(ty.aggregate().map_or(0, |ty| ty.rank.axes()));
                let sizes: Vec<_> = sizes.iter().map(|size| self.size(size)).collect();
                let value = value.first().map(|value| self.scalar(value));
                self.at(expr.span);
                let view = self.take(ty, &sizes);
                match value {
                    Some(value) => self.fill(ty, &view, value),
                    None => self.clear(ty, &view),
                }
                view
            }
            _ => {
                let plan = self.entrywise([expr], expr);
                self.gather(&plan, ty, false)
            }
        }
    }

    /// The same as [`owned`](Self::owned), but rounded as for an assignment.
    pub(super) fn fresh(&mut self, expr: &Expr) -> View {
        if is_fresh(expr) {
            return self.owned(expr);
        }
        self.tidily(|lowerer| {
            let plan = lowerer.entrywise([expr], expr);
            lowerer.gather(&plan, &expr.ty, true)
        })
    }

    fn gather(&mut self, plan: &Entrywise, ty: &Type, rounds: bool) -> View {
        let view = self.take(ty, &plan.sizes);
        self.deliver(plan, ty, &view, rounds);
        view
    }

    /// The destination may be one of the operands, since each entry is read before it is written.
    fn deliver(&mut self, plan: &Entrywise, ty: &Type, destination: &View, rounds: bool) {
        self.each_entry(plan, Some((destination, format(ty))), |lowerer, entries, address| {
            let entry = if rounds { lowerer.rounded(&ty.cell(), entries[0]) } else { entries[0] };
            lowerer.put(&Place::Memory(address), &ty.cell(), entry);
        });
    }

    fn fill(&mut self, ty: &Type, view: &View, value: Scalar) {
        let value = self.rounded(&ty.cell(), value);
        self.each_cell(ty, view, |lowerer, address| lowerer.put(&Place::Memory(address), &ty.cell(), value));
    }

    pub(super) fn fill_from_list(&mut self, view: &View, list: &Expr) {
        let Kind::List { positions, .. } = &list.kind else { return };
        for (position, value) in positions.iter().zip(&list.operands) {
            self.at(value.span);
            self.initialise(&Place::Memory(view.address.plus(position * cell_words(&list.ty))), value);
        }
    }

    /// Makes a place the owner of some storage.
    pub(super) fn adopt(&mut self, place: &Place, ty: &Type, view: &View) {
        let mut parts = vec![self.code.pointer(view.address).into()];
        parts.extend(&view.sizes);
        self.store(place, ty, &parts);
    }

    /// The place is found after the value.
    fn assign(&mut self, value: &Expr, whole: &Expr, place: impl FnOnce(&mut Self) -> Place) -> Place {
        let ty = &whole.ty;
        if value.ty.aggregate().is_none() {
            let (value, place) = (self.scalar(value), place(self));
            self.at(whole.span);
            let view = self.view_of(&place, ty);
            self.fill(ty, &view, value);
            return place;
        }
        let place_has_effects = matches!(whole.kind, Kind::Assign) && whole.operands[0].effects;
        if !is_fresh(value) && !place_has_effects {
            let (plan, place) = (self.entrywise([value], value), place(self));
            self.at(whole.span);
            self.overwrite(&place, ty, &plan);
            return place;
        }
        let (new, place) = (self.fresh(value), place(self));
        self.at(whole.span);
        // No reference can lead into a variable in registers, so its entries may move.
        if let Place::Registers(_) = place {
            let old = self.view_of(&place, ty);
            self.tearing(|lowerer| {
                lowerer.give(ty, &old);
                lowerer.adopt(&place, ty, &new);
            });
        } else {
            self.overwrite(&place, ty, &Entrywise::of(new.clone(), format(ty)));
            self.give(ty, &new);
        }
        place
    }

    /// Entries stay where they are unless their number changes, and then the place is not among the operands.
    fn overwrite(&mut self, place: &Place, ty: &Type, plan: &Entrywise) {
        let old = self.view_of(place, ty);
        if let Place::Fixed(_) = place {
            self.code.trap_if(
                old.sizes[0],
                Relation::NotEqual,
                plan.sizes[0],
                ROW_SIZE,
                &[old.sizes[0], plan.sizes[0]],
            );
        } else if old.sizes != plan.sizes {
            let (had, wanted) = (self.volume(&old.sizes, 1), self.volume(&plan.sizes, 1));
            let address = self.code.pointer(old.address);
            self.when(had, Relation::NotEqual, wanted, |lowerer| {
                if let Place::Memory(descriptor) = place {
                    let pin = lowerer.code.load(Class::INTEGER, Pin::word(*descriptor));
                    for (reason, message) in [(Pin::Row, ROW_SIZE), (Pin::Referenced, REFERENCED)] {
                        lowerer.code.trap_if(pin, Relation::Equal, reason as i64, message, &[had, wanted]);
                    }
                }
                lowerer.code.context.is_torn = true;
                lowerer.give(ty, &old);
                let new = lowerer.take(ty, &plan.sizes);
                let new = lowerer.code.pointer(new.address);
                lowerer.code.set(address, new);
            });
            let resized = View { address: Address::held_in(address), sizes: plan.sizes.clone() };
            self.adopt(place, ty, &resized);
            self.deliver(plan, ty, &resized, true);
            self.code.context.is_torn = false;
            return;
        }
        self.deliver(plan, ty, &old, true);
    }

    pub(super) fn swap_aggregates(&mut self, a: &Place, b: &Place, numeric: Numeric) {
        let ty = &numeric.into();
        let first = Entrywise::of(self.view_of(a, ty), numeric);
        let saved = self.gather(&first, ty, false);
        let second = Entrywise::of(self.view_of(b, ty), numeric);
        self.overwrite(a, ty, &second);
        self.overwrite(b, ty, &Entrywise::of(saved.clone(), numeric));
        self.give(ty, &saved);
    }
}
