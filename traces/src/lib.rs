//! Cycle traces. A [`Tracer`] is a probe that writes each cycle as it ends, so a trace of any length takes
//! constant memory. A [`Format`] says how, and a [`Selection`] says what.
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

mod control;
mod fields;
mod flights;
mod format;
mod json_lines;
mod kanata;
mod perfetto;
mod ports;
mod select;
mod subject;
mod text;
mod tracer;
mod waves;

pub use control::ControlWords;
pub use format::{Format, Record};
pub use json_lines::JsonLines;
pub use kanata::Kanata;
pub use perfetto::Perfetto;
pub use select::{Code, Selection, SelectionError, Units};
pub use subject::Subject;
pub use text::Text;
pub use tracer::Tracer;
pub use waves::Vcd;
