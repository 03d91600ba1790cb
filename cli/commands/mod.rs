//! A file for each subcommand: its arguments, and its `main`.

pub mod analyze;
pub mod area;
pub mod asm;
pub mod compare;
pub mod compile;
pub mod completions;
pub mod debug;
pub mod disasm;
pub mod examples;
pub mod op;
pub mod report;
pub mod run;
pub mod sweep;
pub mod timing;
pub mod trace;
