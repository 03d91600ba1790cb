//! Takes out the copies and the dead steps that lowering leaves. It never touches floating-point arithmetic.

use super::{Action, Block, BlockId, Class, Liveness, Operand, Plan, Routine, Scalar, Source, Step, Value};

/// How many steps may stand between a copy and the step that it is merged with.
const WINDOW: usize = 8;

/// Instructions that do nothing but give their result, and whose cycles no user is counting.
const PURE: [&str; 15] =
    ["mov", "add", "sub", "mul", "and", "or", "xor", "shl", "sar", "ld", "ild", "free", "ifree", "eq", "ne"];

pub fn simplify(routine: &mut Routine, plan: Plan) {
    remove_dead_steps(routine, plan);
    // By value: how often it is written, and read.
    let mut counts = vec![(0, 0); routine.classes.len()];
    for step in routine.steps() {
        step.results.iter().for_each(|value| counts[value.0].0 += 1);
        step.uses().for_each(|value| counts[value.0].1 += 1);
    }
    let merger = Merger { plan, classes: &routine.classes, counts };
    for block in &mut routine.blocks {
        let (mut kept, mut skipped) = (Block::new(), Vec::new());
        for mut step in std::mem::take(block) {
            step.origin.follow(std::mem::take(&mut skipped));
            merger.read_through_copies(&mut kept, &mut step);
            if merger.write_directly(&mut kept, &step) {
                skipped = step.skip();
            } else {
                kept.push(step);
            }
        }
        kept.shrink_to_fit();
        *block = kept;
    }
}

fn remove_dead_steps(routine: &mut Routine, plan: Plan) {
    let liveness = Liveness::new(routine);
    for block in 0..routine.blocks.len() {
        let mut stays = Vec::new();
        liveness.sweep(routine, BlockId(block), |index, is_live| {
            let step = &routine.blocks[block][index];
            let is_arithmetic = |name| {
                ["add", "sub", "mul"].contains(&name) && routine.classes[step.results[0].0] != Class::INTEGER
            };
            let is_pure = || step.mnemonic().is_some_and(|name| PURE.contains(&name) && !is_arithmetic(name));
            let is_dead = matches!(step.results[..], [only] if !is_live(only))
                && (step.action == Action::Copy || is_pure());
            stays.push(!is_dead);
            !is_dead
        });
        let mut skipped = Vec::new();
        routine.blocks[block].retain_mut(|step| {
            step.origin.follow(std::mem::take(&mut skipped));
            if stays.pop() == Some(true) {
                return true;
            }
            let class = |value: Value| routine.classes[value.0];
            if copy(step).is_some_and(|(to, from)| !plan.copies_exactly(class(from), class(to))) {
                step.origin.copied = Source::Unknown;
            }
            skipped = step.skip();
            false
        });
    }
}

struct Merger<'a> {
    plan: Plan,
    classes: &'a [Class],
    counts: Vec<(u32, u32)>,
}

/// The result and the source of a copy between values.
fn copy(step: &Step) -> Option<(Value, Value)> {
    match (&step.action, step.operands.first()) {
        (Action::Copy, Some(&Operand::Scalar(Scalar::Value(from)))) => Some((step.results[0], from)),
        _ => None,
    }
}

impl Merger<'_> {
    /// The recent step that gives a value which is written once and read once.
    fn definition(&self, block: &Block, value: Value) -> Option<usize> {
        let first = block.len().saturating_sub(WINDOW);
        let found = block[first..].iter().rposition(|step| step.results.contains(&value));
        found.map(|index| first + index).filter(|_| self.counts[value.0] == (1, 1))
    }

    fn is_exact(&self, to: Value, from: Value) -> bool {
        self.plan.copies_exactly(self.classes[from.0], self.classes[to.0])
    }

    /// `t = a; ... use t` becomes `... use a`.
    fn read_through_copies(&self, block: &mut Block, step: &mut Step) {
        for used in step.operands.iter_mut().flat_map(Operand::values_mut) {
            if let Some(index) = self.definition(block, *used)
                && let Some((to, from)) = copy(&block[index])
                && self.is_exact(to, from)
                && block[index..].iter().all(|later| !later.results.contains(&from))
            {
                *used = from;
                let skipped = block.remove(index).skip();
                block.get_mut(index).map_or(&mut step.origin, |next| &mut next.origin).follow(skipped);
            }
        }
    }

    /// `t = ...; x = t` becomes `x = ...`, if t is already rounded as x would be. True if the copy has gone.
    fn write_directly(&self, block: &mut Block, step: &Step) -> bool {
        let Some((to, from)) = copy(step) else { return false };
        let Some(index) = self.definition(block, from) else { return false };
        let keeps_length = |step: &Step| {
            matches!(step.action, Action::Call(_) | Action::Enter | Action::Precision)
                || matches!(step.mnemonic(), Some("ld" | "ild"))
        };
        let (earlier, between) = (&block[index], &block[index + 1..]);
        let is_rounded = !keeps_length(earlier)
            && between.iter().all(|it| !matches!(it.action, Action::Call(_) | Action::Precision));
        let is_in_the_way = earlier.results.contains(&to)
            || between.iter().any(|it| it.results.contains(&to) || it.uses().any(|used| used == to));
        let merges = self.classes[from.0] == self.classes[to.0]
            && (is_rounded || self.is_exact(to, from))
            && !is_in_the_way;
        if merges {
            block[index].results.iter_mut().filter(|result| **result == from).for_each(|result| *result = to);
            block[index].origin.redirect(from, to);
        }
        merges
    }
}
