//! What a program sees of the variable-precision interval arithmetic coprocessor.

pub mod assembler;
mod exact;
pub mod format;
pub mod instruction;
pub mod literal;
pub mod print;
pub mod program;

pub use assembler::{Diagnostics, assemble, assemble_alone};
