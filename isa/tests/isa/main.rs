//! Tests of the crate through its public interface, built as one binary.

mod assembly;
mod errors;
mod literals;
mod printing;
mod rounding;
mod support;
