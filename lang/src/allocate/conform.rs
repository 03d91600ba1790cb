//! Moving values among registers and slots, none of them rounded on the way.

use super::Allocator;
use super::registers::{Cell, Register};
use crate::flow::{Action, Class, Operand, Reach, Step, Value};

impl Allocator<'_> {
    /// Makes the registers hold the `wanted` cells and no other words, with the `stored` values in their slots.
    pub(super) fn conform(&mut self, wanted: &[Cell], stored: &[Value]) {
        stored.iter().for_each(|&value| self.store(value));
        let wanted_values = || wanted.iter().filter_map(|cell| Some((cell.value?, *cell)));
        let mut missing: Vec<_> = wanted_values().collect();
        missing.retain(|&(value, cell)| self.state.value_at(cell.register) != Some(value));

        while let Some(index) = missing.iter().position(|&(value, cell)| self.may_move(value, cell, &missing))
        {
            let (value, cell) = missing.remove(index);
            self.copy(value, cell);
        }
        // The rest go through memory: those that wait for one another, and those that a move could round.
        missing.iter().for_each(|&(value, _)| self.store(value));
        for cell in self.state.cells.clone() {
            let room = wanted.iter().find(|it| it.register == cell.register);
            if room.is_none_or(|room| room.value.is_none()) && cell.words > room.map_or(0, |room| room.words)
            {
                self.free(cell.register);
            }
        }
        // Loads that give words back go first, so the file is never fuller than at the start or the end.
        missing.sort_by_key(|(_, cell)| cell.words > self.state.words_at(cell.register));
        missing.into_iter().for_each(|(value, cell)| self.load(value, cell.register));
    }

    fn may_move(&self, value: Value, to: Cell, missing: &[(Value, Cell)]) -> bool {
        let (class, displaced) = (self.class(value), self.state.value_at(to.register));
        self.state.holding(value).is_some()
            && self.plan.copies_exactly(class, class)
            && self.state.fits(to.register, to.words, self.plan.target)
            && missing.iter().all(|&(other, _)| Some(other) != displaced)
    }

    fn push(&mut self, class: Class, name: &str, results: Vec<Value>, operands: Vec<Operand>) {
        self.code.push(Step {
            results,
            operands,
            origin: self.origin.inserted(),
            ..Step::new(Action::Instruction(class.mnemonic(name)), self.line)
        });
    }

    fn copy(&mut self, value: Value, to: Cell) {
        let Some(from) = self.state.holding(value) else { return };
        let [result, source] = [to, from].map(|cell| self.number(Some(value), cell.register));
        self.push(self.class(value), "mov", vec![result], vec![source.into()]);
        self.state.put(Cell { is_stored: from.is_stored, ..to });
    }

    fn slot(&mut self, value: Value) -> Operand {
        let (class, is_local) = (self.class(value), self.liveness.reach(value) == Reach::Local);
        Operand::slot(self.slots.address(value, class, is_local), class)
    }

    /// Does nothing if the value is in its slot already.
    pub(super) fn store(&mut self, value: Value) {
        let Some(cell) = self.state.holding(value).filter(|cell| !cell.is_stored) else { return };
        let operands = vec![self.number(Some(value), cell.register).into(), self.slot(value)];
        self.push(self.class(value), "st", Vec::new(), operands);
        self.state.cells.iter_mut().for_each(|cell| cell.is_stored |= cell.value == Some(value));
    }

    pub(super) fn load(&mut self, value: Value, register: Register) {
        let (result, slot) = (self.number(Some(value), register), self.slot(value));
        self.push(self.class(value), "ld", vec![result], vec![slot]);
        self.state.put(Cell { is_stored: true, ..self.cell(value, register) });
    }

    pub(super) fn free(&mut self, register: Register) {
        let result = self.number(None, register);
        self.push(Class { bank: register.bank, long: true }, "free", vec![result], Vec::new());
        self.state.remove(register);
    }
}
