//! Code generation: allocated routines as assembly that a person can read.

mod listing;
mod routine;

pub use listing::Listing;
pub use routine::Frame;

use vpiac_isa::diagnostic::Checked;

use crate::allocate::Allocated;
use crate::flow::{Action, Callee, Data, Operand, Step, heap};
use crate::span::Lines;

/// The first word after the data.
const HEAP_START: &str = "heap.start";

/// The first routine is `main`.
pub fn emit(routines: &[Allocated], data: &[Data], lines: &Lines) -> Checked<Listing> {
    let steps = || routines.iter().flat_map(|it| it.routine.steps());
    let mut files: Vec<_> = steps().filter_map(included_for).collect();
    files.sort_unstable();
    files.dedup();
    let has_stack = !files.is_empty()
        || routines.iter().enumerate().any(|(index, it)| routine::Frame::new(it, index == 0).words > 0);

    let mut listing = Listing::default();
    for (index, allocated) in routines.iter().enumerate() {
        let role = if index == 0 { routine::Role::Main { has_stack } } else { routine::Role::Function };
        listing.routine = index;
        routine::write(&mut listing, allocated, role, data, lines)?;
        listing.put("");
    }
    files.iter().for_each(|file| listing.put(format!(".include \"std:{file}\"")));
    for Data { label, directives, .. } in data {
        listing.put(format!("{label}:"));
        directives.iter().for_each(|directive| listing.put(format!("        {directive}")));
    }
    if has_stack {
        listing.put(format!("{HEAP_START}:\n        .space 0"));
    }
    listing.check_size(lines).map(|()| listing)
}

/// The built-in file that a step calls into.
fn included_for(step: &Step) -> Option<&'static str> {
    match &step.action {
        Action::Call(Callee::Library(file, _)) => Some(file),
        _ => calls_heap(step).then_some("heap"),
    }
}

fn calls_heap(step: &Step) -> bool {
    matches!(&step.operands[..], [Operand::Spelt(label)] if [heap::TAKE, heap::GIVE].contains(&label.as_str()))
}

/// An integer as the assembler reads it. The least has no decimal numeral, since its negative is too large.
pub fn integer(n: i64) -> String {
    if n == i64::MIN { format!("{n:#x}") } else { n.to_string() }
}
