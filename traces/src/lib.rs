//! Cycle traces. A [`Tracer`] is a probe that writes each cycle as it ends, so a trace of any length takes
//! constant memory. A [`Format`] says how.
//!
//! ```
//! use vpiac_isa::format::{Precision, Rounding};
//! use vpiac_sim::{machine::Machine, single::Request};
//! use vpiac_traces::{JsonLines, Tracer};
//!
//! let mut tracer = Tracer::new(JsonLines, Vec::new());
//! let request = Request::new("add", Precision::Double, Rounding::Nearest, &["0.1", "0.2"])?;
//! let response = request.run(&Machine::coprocessor(), &mut tracer)?;
//! let trace = String::from_utf8(tracer.finish()?)?;
//! assert_eq!(trace.lines().count() as u64, response.cycles.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod fields;
mod json_lines;
mod text;
mod tracer;

pub use json_lines::JsonLines;
pub use text::Text;
pub use tracer::{Format, Tracer};
