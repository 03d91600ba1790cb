//! What a program sees of the variable-precision interval arithmetic coprocessor.

mod exact;
pub mod format;
pub mod instruction;
pub mod literal;
pub mod print;
pub mod program;
