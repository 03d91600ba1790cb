//! Tests of the crate through its public interface, built as one binary.

mod assembly;
mod disassembly;
mod errors;
mod limits;
mod literals;
mod manual;
mod objects;
mod printing;
mod programs;
mod rounding;
mod support;
