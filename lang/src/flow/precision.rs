//! How long a program's numbers can get, which decides how many of them the register file holds.

use std::collections::{HashMap, HashSet};

use vpiac_isa::format::Length;

use super::{Action, BlockId, Callee, Class, Module, Operand, Routine, Scalar, Step};
use crate::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// No long number has more words than this.
    pub words: usize,
    /// Whether all long numbers are made at one precision, so that rounding one again changes nothing.
    pub is_uniform: bool,
    /// Whether it calls a complex function, which may work with a guard word.
    pub uses_library: bool,
    pub target: Target,
}

impl Plan {
    pub fn new(module: &Module, target: Target) -> Self {
        let steps = || module.routines.iter().flat_map(Routine::steps);
        let setting = |step: &Step| match step.operands[0] {
            Operand::Scalar(Scalar::Constant(words)) => Some(words as usize),
            _ => None,
        };
        let mut settings: HashSet<_> =
            steps().filter(|step| step.action == Action::Precision).map(setting).collect();
        let varies = settings.contains(&None);
        if module.has_long_data || computes_before_setting(module) {
            settings.insert(None);
        }
        Self {
            words: settings.iter().map(|words| words.unwrap_or(Length::MAX.get())).max().unwrap_or(1),
            is_uniform: settings.len() <= 1 && !varies,
            uses_library: steps().any(|step| matches!(step.action, Action::Call(Callee::Library(..)))),
            target,
        }
    }

    /// Whether a copy from one class to another gives just the value that it was given.
    pub fn copies_exactly(self, from: Class, to: Class) -> bool {
        !from.long || to.long && self.is_uniform
    }
}

/// Whether a long number may be made at the precision that the run starts at. A call is taken to come back
/// without having set one.
fn computes_before_setting(module: &Module) -> bool {
    let numbers: HashMap<_, _> =
        module.routines.iter().enumerate().map(|(number, it)| (&it.label, number)).collect();
    let (mut seen, mut pending) = (HashSet::new(), vec![(0, BlockId(0))]);
    while let Some((number, block)) = pending.pop() {
        if !seen.insert((number, block)) {
            continue;
        }
        let routine = &module.routines[number];
        for step in routine.blocks[block.0].iter().take_while(|step| step.action != Action::Precision) {
            match &step.action {
                Action::Call(Callee::Routine(label)) => pending.push((numbers[label], BlockId(0))),
                _ if matches!(step.mnemonic(), Some("free" | "ifree")) => {}
                _ if step.results.iter().any(|result| routine.classes[result.0].long) => return true,
                _ => pending.extend(step.successors().iter().map(|&next| (number, next))),
            }
        }
    }
    false
}
