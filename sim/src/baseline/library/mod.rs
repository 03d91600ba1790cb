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

use std::collections::HashMap;
use std::io;
use std::sync::LazyLock;

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{Instruction, NumberId, Target};
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::program::{Datum, Source};

use super::binary64::Binary64;

macro_rules! files {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!($name, ".vasm")))),*] };
}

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
    code: Vec<Instruction>,
    labels: HashMap<String, Target>,
    /// By instruction: whether it has a label.
    labelled: Vec<bool>,
    numbers: Vec<Binary64>,
    /// Its tables, and room for its work.
    pub data: Vec<u64>,
}

/// It is assembled when a program first needs it.
pub(super) static LIBRARY: LazyLock<Library> = LazyLock::new(Library::assemble);

impl Library {
    fn assemble() -> Self {
        let includes: String = FILES.iter().map(|(name, _)| format!(".include \"{name}\"\n")).collect();
        let include = |_: &str, path: &str| {
            let (name, text) = FILES.iter().find(|(name, _)| *name == path).ok_or(io::ErrorKind::NotFound)?;
            Ok(Source { name: format!("{name}.vasm"), text: (*text).into() })
        };
        let program = vpiac_isa::assemble("library", &includes, include)
            .unwrap_or_else(|faults| panic!("the library does not assemble: {faults}"));
        let words = |datum: &Datum| match datum {
            Datum::Integer(n) => vec![*n as u64],
            Datum::Number(_, x) => vec![nearest(x).0],
            Datum::Interval(..) | Datum::Zeros(_) => vec![0; datum.words() as usize],
        };
        let mut labelled = vec![false; program.code.len()];
        program.labels.iter().for_each(|label| labelled[label.target.0 as usize] = true);
        Self {
            labelled,
            labels: program.labels.into_iter().map(|label| (label.name, label.target)).collect(),
            numbers: program.numbers.iter().map(nearest).collect(),
            data: program.data.iter().flat_map(words).collect(),
            code: program.code,
        }
    }

    /// # Panics
    /// If there is no such routine.
    pub fn entry(&self, name: &str) -> Target {
        self.labels[name]
    }

    pub fn is_labelled(&self, at: Target) -> bool {
        self.labelled[at.0 as usize]
    }

    pub fn instruction(&self, at: Target) -> Instruction {
        self.code[at.0 as usize]
    }

    pub fn number(&self, id: NumberId) -> Binary64 {
        self.numbers[id.0 as usize]
    }
}

fn nearest(x: &NumberLiteral) -> Binary64 {
    Binary64::from_rounded(&x.round(Precision::Double, Rounding::Nearest).0)
}
