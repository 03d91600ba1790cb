//! Tests of the crate through its public interface, built as one binary.

mod literals;
mod printing;
mod rounding;
mod support;
