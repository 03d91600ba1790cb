//! Entering and leaving scopes. However a variable's scope ends, its storage is given back.

use super::Lowerer;
use super::place::Place;
use crate::flow::BlockId;
use crate::tree::{Home, Scope, VariableId};

impl Lowerer<'_> {
    pub(super) fn open_scope(&mut self, id: VariableId) {
        let owner = Some(id).filter(|&id| self.owns_storage(id)).or(self.last_owner(self.scope));
        self.owners.extend(owner.map(|owner| (id, owner)));
        self.scope = Some(id);
    }

    fn last_owner(&self, scope: Scope) -> Option<VariableId> {
        self.owners.get(&scope?).copied()
    }

    /// Whether some variable in scope has words of the heap.
    pub(super) fn has_storage(&self) -> bool {
        self.last_owner(self.scope).is_some()
    }

    pub(super) fn owns_storage(&self, id: VariableId) -> bool {
        let (variable, ty) = (&self.program.variables[id.0], &self.program.variables[id.0].ty);
        (ty.aggregate().is_some() || ty.words().is_none() || ty.cell().aggregate().is_some())
            && variable.home == Home::Local
            && !self.laid_down.contains(&id)
    }

    /// Goes to a block in another scope. A variable whose declaration is passed over is zero. Jumps to one block
    /// share the code that they have in common, so many jumps past many variables do not take their product.
    pub(super) fn leave_for(&mut self, target: BlockId, scope: Scope) {
        let mut owner = self.last_owner(self.scope);
        while let Some(id) = owner.filter(|&id| !self.program.is_in_scope(id, scope)) {
            if let Some(&shared) = self.exits.get(&(id, target)) {
                return self.code.jump(shared);
            }
            let block = self.code.block();
            self.exits.insert((id, target), block);
            self.code.begin(block);
            self.release(id);
            owner = self.last_owner(self.program.variables[id.0].outer);
        }
        for id in self.program.beyond(scope, self.scope) {
            let place = self.home(id);
            self.set_to_zero(&place, &self.program.variables[id.0].ty);
        }
        self.code.jump(target);
    }

    pub(super) fn release(&mut self, id: VariableId) {
        if !self.owns_storage(id) {
            return;
        }
        (self.code.context.scope, self.code.context.mark) = (self.program.variables[id.0].outer, None);
        let (ty, place) = (&self.program.variables[id.0].ty, self.home(id));
        let (cell, view) = (ty.cell(), self.view_of(&place, ty));
        if cell.aggregate().is_some() {
            self.each_cell(ty, &view, |lowerer, address| {
                let inner = lowerer.view_of(&Place::Memory(address), &cell);
                lowerer.give(&cell, &inner);
            });
        }
        if ty.aggregate().is_some() || ty.words().is_none() {
            self.give(ty, &view);
        }
    }
}
