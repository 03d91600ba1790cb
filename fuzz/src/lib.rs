//! Fuzz targets for everything that `vpiac` reads. `fuzz/run TARGET SECONDS` runs one under libFuzzer, and
//! `cargo test` runs each on a few seeded mutations.
//!
//! A target is a module with two functions:
//!
//! - `seeds() -> Vec<Vec<u8>>` gives inputs to start from, out of the project's examples and tests.
//! - `check(&[u8]) -> bool` says whether the bytes were accepted, and panics if they show a fault.
//!
//! A new one also needs a row in [`TARGETS`], and a line in `tests/mutations.rs`.

pub mod assembly;
pub mod data;
pub mod fpcore;
pub mod literal;
pub mod machine;
pub mod object;
mod project;
mod runs;
pub mod source;
pub mod stream;

/// A target's `seeds`.
pub type Seeds = fn() -> Vec<Vec<u8>>;

/// The name and the seeds of each target.
pub const TARGETS: &[(&str, Seeds)] = &[
    ("assembly", assembly::seeds), // Assembly, with includes
    ("data", data::seeds),         // A program's input, in any encoding
    ("fpcore", fpcore::seeds),     // FPCore
    ("literal", literal::seeds),   // Numbers and intervals
    ("machine", machine::seeds),   // Machine files
    ("object", object::seeds),     // Object files
    ("source", source::seeds),     // The language
    ("stream", stream::seeds),     // Valid programs, on any machine
];

/// The most bytes that the refusal of any input may take.
const LONGEST_REFUSAL: usize = 1 << 16;

/// Checks the message that refuses an input, and gives the answer of a `check` that has met one.
fn refused(message: impl ToString) -> bool {
    let length = message.to_string().len();
    assert!((1..=LONGEST_REFUSAL).contains(&length), "a refusal of {length} bytes");
    false
}
