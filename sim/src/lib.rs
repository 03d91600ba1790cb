//! Cycle-accurate models of Schulte and Swartzlander's two processors: the variable-precision interval
//! arithmetic coprocessor, and the IEEE double-precision processor that they compare it with.
//!
//! Every result is computed by a simulated datapath, a word at a time, and every cycle count is the number of
//! ticks that this took. The crate does no input or output: a program talks to a [`Console`], and a
//! [`Probe`](probe::Probe) watches each cycle.
//!
//! ```
//! use vpiac_sim::machine::Machine;
//! use vpiac_sim::probe::{Statistics, Unit};
//! use vpiac_sim::{Coprocessor, End, Settings, Transcript};
//!
//! let program = vpiac_isa::assemble_alone("square.vasm", "iread v0 \n isqr v0, v0 \n iprint v0")?;
//! let (machine, mut console) = (Machine::coprocessor(), Transcript::new("[-2, 3]"));
//! let mut statistics = Statistics::new(&program);
//!
//! let outcome = Coprocessor::new(&machine, &program, Settings::default(), &mut console, &mut statistics)?.run();
//!
//! assert_eq!((outcome.end, console.output().as_str()), (End::Exit(0), "[0, 9]"));
//! assert_eq!(statistics.busy(Unit::Multiplier), 2, "one product, in two stages");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`single`] runs one instruction alone, [`baseline`] runs a program on the IEEE processor, and [`replay`] goes
//! to any cycle of a run.

pub mod baseline;
mod clock;
mod coprocessor;
mod datapath;
mod host;
pub mod machine;
pub mod probe;
mod relation;
pub mod replay;
mod run;
mod sequencer;
pub mod single;
mod tables;
mod time;
mod units;

pub use coprocessor::Coprocessor;
pub use host::{Console, Printed, Refusal, Transcript};
pub use run::{End, Fault, LoadError, Outcome, Registers, Settings};
pub use time::Cycle;
pub use vpiac_text::data::{Reading, Token};
