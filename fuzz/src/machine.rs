//! A machine file gives an error or a machine with a finite area and clock, which computes what the paper's does.

use std::sync::LazyLock;

use vpiac_isa::format::Precision;
use vpiac_isa::program::Program;
use vpiac_sim::machine::Machine;

use crate::{project, refused, runs};

/// libFuzzer takes a much larger memory for a fault, though it is never touched.
const MOST_WORDS: u64 = 1 << 22;

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let text = "ili v0, 0.1 \n mul x1, sp, 3 \n ist v0, double [sp - 2] \n idot v0, 1, double [sp - 2], double [sp - 2]";
    vpiac_isa::assemble_alone("", text).unwrap()
});

/// The built-in machines, the stored files and the manual's.
pub fn seeds() -> Vec<Vec<u8>> {
    [
        project::files(&["sim/machines", "sim/tests/fixtures"], "ron"),
        project::blocks("docs/machines.md", "ron"),
    ]
    .concat()
}

/// Whether the bytes describe a machine.
pub fn check(bytes: &[u8]) -> bool {
    let machine = match Machine::from_ron(&String::from_utf8_lossy(bytes)) {
        Ok(machine) => machine,
        Err(error) => return refused(error),
    };
    assert!(machine.total_area_mm2().is_finite() && machine.total_area_mm2() >= 0.0);
    assert!(machine.cycle_ns().is_finite() && machine.cycle_ns() > 0.0);
    if machine.host.memory_words <= MOST_WORDS {
        let mut machines = runs::papers(machine.host.memory_words);
        let design = machine.design;
        machines[design as usize] = machine;
        runs::compare(&PROGRAM, Precision::default(), &machines, "");
    }
    true
}
