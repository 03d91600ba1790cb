//! The commands that only look.

mod datapath;
mod memory;
mod registers;
mod source;
mod values;

pub use memory::Examined;
pub use values::Display;
