//! What a program sees of the variable-precision interval arithmetic coprocessor.

pub mod format;
pub mod instruction;
