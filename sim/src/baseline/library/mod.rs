//! The IEEE processor's maths library, in its own assembly. Each file derives the error bounds of its routines.
//!
//! | Registers | Hold |
//! | --- | --- |
//! | `f16` on | The instruction's operands, in order. They are never written. |
//! | `x1` | Its integer operand |
//! | `f0` on | Its results. A function of numbers also finds its arguments there. |
//! | up to `f11`, and `x15` | Work. Operands and work, with what interval rows borrow, must fit 16 registers. |
//!
//! An interval is minus its lower bound and then its upper bound, in memory too, and `v`k is `f`2k and the next.
//! Rows for intervals stand for their usual code, and the library sees to their rounding mode. `li` gives the
//! nearest double in any mode. Addresses are those of the library's data, which no program can reach.
//!
//! The translator [copies](super::translate) a routine to each place that wants it. A `call` here is inline, like
//! a small function in a compiled library, so routines nest freely but never recur.

use std::sync::LazyLock;

use vpiac_isa::instruction::{Instruction, NumberId, Target};

use super::assembly::{Assembly, files, nearest};
use super::binary64::Binary64;

const FILES: &[(&str, &str)] = files![
    "tables",
    "common",
    "exp",
    "log",
    "pow",
    "trig",
    "atan",
    "hyperbolic",
    "steps",
    "enclose",
    "monotonic",
    "periodic",
    "corners",
    "complex"
];

pub(super) struct Library {
    assembly: Assembly,
    /// By instruction: whether it has a label.
    labelled: Vec<bool>,
    numbers: Vec<Binary64>,
}

/// It is assembled when a program first needs it.
pub(super) static LIBRARY: LazyLock<Library> = LazyLock::new(Library::assemble);

impl Library {
    fn assemble() -> Self {
        let assembly = Assembly::new(FILES);
        let mut labelled = vec![false; assembly.program.code.len()];
        assembly.labels.values().for_each(|target| labelled[target.0 as usize] = true);
        Self { labelled, numbers: assembly.program.numbers.iter().map(nearest).collect(), assembly }
    }

    /// Its tables, and room for its work.
    pub fn data(&self) -> &[u64] {
        &self.assembly.data
    }

    /// # Panics
    /// If there is no such routine.
    pub fn entry(&self, name: &str) -> Target {
        self.assembly.labels[name]
    }

    pub fn is_labelled(&self, at: Target) -> bool {
        self.labelled[at.0 as usize]
    }

    pub fn instruction(&self, at: Target) -> Instruction {
        self.assembly.program.code[at.0 as usize]
    }

    pub fn number(&self, id: NumberId) -> Binary64 {
        self.numbers[id.0 as usize]
    }
}
