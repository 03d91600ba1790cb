//! Cycle-accurate models of Schulte and Swartzlander's two processors: the variable-precision interval
//! arithmetic coprocessor, and the IEEE double-precision processor that they compare it with.
//!
//! Every result is computed by a simulated datapath, a word at a time, and every cycle count is the number of
//! ticks that this took. The crate does no input or output: a program talks to a [`Console`], and a
//! [`Probe`](probe::Probe) watches each cycle.

mod clock;
mod coprocessor;
mod datapath;
mod host;
pub mod machine;
pub mod probe;
mod run;
mod sequencer;
pub mod single;
mod time;
mod units;

pub use coprocessor::Coprocessor;
pub use host::{Closed, Console, Printed, Token, Transcript};
pub use run::{End, Fault, LoadError, Outcome, Settings};
pub use time::Cycle;
