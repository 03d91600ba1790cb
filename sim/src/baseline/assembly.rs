//! A library of routines, assembled from files that are built in.

use std::collections::HashMap;
use std::io;

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::Target;
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::program::{Datum, Program, Source};

use super::binary64::Binary64;

/// The names and texts of `.vasm` files beside the one that lists them.
macro_rules! files {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!($name, ".vasm")))),*] };
}
pub(super) use files;

pub(super) struct Assembly {
    pub program: Program,
    pub labels: HashMap<String, Target>,
    /// Its tables, and room for its work. A number among them is a double.
    pub data: Vec<u64>,
}

impl Assembly {
    /// # Panics
    /// If the files, taken in order, do not assemble.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let includes: String = files.iter().map(|(name, _)| format!(".include \"{name}\"\n")).collect();
        let include = |_: &str, path: &str| {
            let (name, text) = files.iter().find(|(name, _)| *name == path).ok_or(io::ErrorKind::NotFound)?;
            Ok(Source { name: format!("{name}.vasm"), text: (*text).into() })
        };
        let program = vpiac_isa::assemble("library", &includes, include)
            .unwrap_or_else(|faults| panic!("the library does not assemble: {faults}"));
        let words = |datum: &Datum| match datum {
            Datum::Integer(n) => vec![*n as u64],
            Datum::Number(_, x) => vec![nearest(x).0],
            Datum::Interval(..) | Datum::Zeros(_) => vec![0; datum.words() as usize],
        };
        Self {
            labels: program.labels.iter().map(|label| (label.name.clone(), label.target)).collect(),
            data: program.data.iter().flat_map(words).collect(),
            program,
        }
    }
}

pub(super) fn nearest(x: &NumberLiteral) -> Binary64 {
    Binary64::from_rounded(&x.round(Precision::Double, Rounding::Nearest).0)
}
