//! Registers for the steps of one block.

use super::Allocator;
use super::registers::{Cell, Register};
use crate::flow::{Action, BlockId, Callee, Operand, Reach, Source, Step, Value};
use crate::span::Line;

impl Allocator<'_> {
    pub(super) fn block(&mut self, block: BlockId) -> Result<(), Line> {
        let steps = &self.routine.blocks[block.0];
        // By step: the values that it names, and that nothing reads afterwards.
        let mut dying = vec![Vec::new(); steps.len()];
        self.liveness.sweep(self.routine, block, |index, is_live| {
            let named = steps[index].uses().chain(steps[index].results.iter().copied());
            dying[index] = named.filter(|&value| !is_live(value)).collect();
            true
        });
        self.code.reserve(steps.len());
        for (index, (step, dying)) in steps.iter().zip(dying).enumerate() {
            (self.at, self.line) = ((block, index), step.line);
            let skipped = std::mem::replace(&mut self.origin, step.origin.clone()).skipped;
            self.origin.follow(skipped);
            let is_spent = |value| dying.contains(&value) || step.results.contains(&value);
            match step.action {
                Action::Enter | Action::Call(_) | Action::Return => self.transfer(step, is_spent),
                Action::Copy if self.renames(step, is_spent) => {}
                _ => self.instruction(step, is_spent),
            }
            self.state.forget(|value| dying.contains(&value));
            for &value in dying.iter().filter(|&&value| self.liveness.reach(value) == Reach::Local) {
                self.slots.release(value, self.routine.classes[value.0]);
            }
            self.check_room()?;
        }
        Ok(())
    }

    /// A step that passes registers from one routine to another. All others are free meanwhile.
    fn transfer(&mut self, step: &Step, is_spent: impl Fn(Value) -> bool) {
        let arguments = self.passing(&step.uses().collect::<Vec<_>>());
        let mut surviving = self.state.values();
        surviving.retain(|&value| !is_spent(value) && step.action != Action::Return);
        self.conform(&arguments, &surviving);
        self.state.forget(|_| true);
        // The library frees only what it has filled.
        if !matches!(step.action, Action::Call(Callee::Library(..))) {
            self.state.cells.clear();
        }
        self.passing(&step.results).into_iter().for_each(|cell| self.state.put(cell));
        let named = |&value: &Value| self.state.holding(value).map(|cell| (value, cell.register));
        let results: Vec<_> = step.results.iter().filter_map(named).collect();
        let results =
            results.into_iter().map(|(value, register)| self.number(Some(value), register)).collect();
        self.code.push(Step {
            results,
            origin: std::mem::take(&mut self.origin),
            ..Step::new(step.action.clone(), step.line)
        });
    }

    /// A copy takes no instruction if its source can give up its register.
    fn renames(&mut self, copy: &Step, is_spent: impl Fn(Value) -> bool) -> bool {
        let (to, Some(from)) = (copy.results[0], copy.uses().next()) else { return false };
        let class = self.class(to);
        if !is_spent(from) || self.class(from) != class || !self.plan.copies_exactly(class, class) {
            return false;
        }
        let register = self.fetch(from, &[]);
        if self.homes[to.0].is_some_and(|home| self.state.value_at(home).is_none()) {
            return false;
        }
        self.state.put(self.cell(to, register));
        let source = Source::Placed(self.number(Some(from), register));
        self.origin.skipped.push(self.origin.assignment(to, source));
        true
    }

    fn instruction(&mut self, step: &Step, is_spent: impl Fn(Value) -> bool) {
        let mut placed = step.clone();
        let mut read: Vec<_> =
            step.uses().filter_map(|value| Some(self.state.holding(value)?.register)).collect();
        for value in placed.operands.iter_mut().flat_map(Operand::values_mut) {
            let register = self.fetch(*value, &read);
            read.push(register);
            *value = self.number(Some(*value), register);
        }
        self.state.forget(is_spent);
        for result in &mut placed.results {
            let register = self.claim(*result, &read, Some(&step.results));
            self.state.put(self.cell(*result, register));
            read.push(register);
            *result = self.number(Some(*result), register);
        }
        match step.action {
            Action::Copy => placed.action = Action::Instruction(self.class(step.results[0]).mnemonic("mov")),
            Action::Precision => placed.action = Action::Instruction("prec".into()),
            Action::Jump(_) | Action::Branch(..) => {
                let mut unlisted = self.state.values();
                unlisted.retain(|&value| self.liveness.reach(value) == Reach::Everywhere);
                unlisted.into_iter().for_each(|value| self.evict(value));
            }
            _ => {}
        }
        self.code.push(Step { origin: std::mem::take(&mut self.origin), ..placed });
    }

    /// The register of a value, which is loaded if need be. The `pinned` registers keep what they hold.
    fn fetch(&mut self, value: Value, pinned: &[Register]) -> Register {
        self.state.holding(value).map(|cell| cell.register).unwrap_or_else(|| {
            let register = self.claim(value, pinned, None);
            self.load(value, register);
            register
        })
    }

    fn evict(&mut self, value: Value) {
        self.store(value);
        self.state.forget(|it| it == value);
    }

    /// Finds a register for a value, and room for its words. None of the `pinned` is freed. If the value is among a
    /// step's `results`, it may take an operand's register, as it must when four intervals fill the file.
    fn claim(&mut self, value: Value, pinned: &[Register], results: Option<&[Value]>) -> Register {
        let bank = self.class(value).bank;
        let words = super::registers::weight(self.plan, self.class(value));
        loop {
            let vacant: Vec<_> = Register::all(bank, self.plan.target)
                .filter(|&it| self.state.value_at(it).is_none())
                .collect();
            let fitting =
                vacant.iter().copied().filter(|&register| self.state.fits(register, words, self.plan.target));
            if let Some(register) = fitting.min_by_key(|&register| self.drawback(value, register)) {
                if self.liveness.reach(value) != Reach::Local {
                    self.homes[value.0].get_or_insert(register);
                }
                return register;
            }
            let is_pinned = |cell: &Cell| pinned.contains(&cell.register);
            let stale = self.state.cells.iter().filter(|cell| cell.value.is_none() && !is_pinned(cell));
            if let Some(cell) = stale.max_by_key(|cell| cell.words).filter(|_| !vacant.is_empty()) {
                self.free(cell.register);
                continue;
            }
            let lacking = (self.state.words() + words).saturating_sub(self.plan.target.words());
            let victims = self.state.cells.iter().filter_map(|cell| {
                let (held, is_alike) = (cell.value?, cell.register.bank == bank);
                let helps = if vacant.is_empty() { is_alike } else { cell.words > 0 };
                let may_go = !is_pinned(cell) || is_alike && results.is_some_and(|it| !it.contains(&held));
                let merit =
                    (cell.words.min(lacking), self.outlook.wait(held, self.at.0, self.at.1), cell.is_stored);
                (helps && may_go).then_some((merit, held))
            });
            let (_, victim) =
                victims.max_by_key(|&(merit, _)| merit).expect("one step's values fit the file");
            self.evict(victim);
        }
    }

    /// What speaks against a vacant register: that it is not the value's own; that the loop keeps another value
    /// there; and that it leaves stale words in use.
    fn drawback(&self, value: Value, register: Register) -> (bool, bool, bool) {
        let kept =
            self.outlook.innermost(self.at.0).and_then(|it| self.entries[it.header.0].value_at(register));
        (self.homes[value.0] != Some(register), kept.is_some(), self.state.words_at(register) == 0)
    }
}
