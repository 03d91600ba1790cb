//! Generates the tables that the simulator's functions read from main memory.
//!
//! The simulator uses no big numbers, so the tables are stored in its source tree. This crate's test holds them
//! to the generator, and `VPIAC_BLESS=1 cargo test -p vpiac-tables` rewrites them.

mod chebyshev;
mod coprocessor;
mod ieee;
mod image;
mod real;
mod reduction;
mod series;

/// A generated file.
pub struct File {
    /// Its place, from the root of the repository.
    pub path: &'static str,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// Every generated file.
pub fn files() -> Vec<File> {
    coprocessor::files().into_iter().chain([ieee::file()]).collect()
}
