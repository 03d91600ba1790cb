//! A machine file gives an error or a machine with a finite area and clock.

use vpiac_sim::machine::Machine;

use crate::{project, refused};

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
    true
}
