//! The same loops in C, on MPFI.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{printed, start};
use crate::{Loop, scratch, source};

/// Gives the path of the program.
pub fn build() -> PathBuf {
    let (mut cc, program) = (Command::new("cc"), scratch("mpfi"));
    cc.args(["-O2", "-Wall", "-Werror", "-o"]).arg(&program).arg(source("benches/peers/mpfi.c"));
    printed(start(cc.args(["-lmpfi", "-lmpfr", "-lgmp"]), ""));
    program
}

/// The seconds of the loop alone. It must reach the same `answer`.
pub fn time(program: &Path, Loop { name, words }: Loop, turns: u64, answer: &str) -> f64 {
    let mut command = Command::new(program);
    command.args([name, &words.to_string(), &turns.to_string(), answer]);
    printed(start(&mut command, "")).parse().expect("it prints a number")
}
