//! What the debugger needs of the terminal and the file system.

pub mod driver;
pub mod prompt;
pub mod scripts;
