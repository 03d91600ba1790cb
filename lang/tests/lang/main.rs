//! The compiler, judged by what its programs print on the simulated coprocessor.

mod checks;
mod cpp;
mod enclosure;
mod errors;
mod fpcore;
mod integers;
mod intervals;
mod limits;
mod paper;
mod proofs;
mod quality;
mod storage;
mod support;
mod traps;
mod types;
