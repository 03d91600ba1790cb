//! The debugger. `docs/debugger.md` describes its commands.
//!
//! A [`Session`] takes a command's text and gives the reply's. It does no I/O, and leaves going to and fro in a run
//! to the simulator's [`Timeline`](vpiac_sim::replay::Timeline).
//!
//! ```
//! use vpiac_debug::{Reply, Session};
//! use vpiac_sim::replay::{Rig, Timeline};
//! use vpiac_sim::{Settings, Transcript, machine::Machine};
//!
//! let source = "int main() {\n  interval x(1, 2);\n  while (x.sup() < 1000)\n    x = x * x;\n}";
//! let compiled = vpiac_lang::compile("square.vpc", source)?;
//! let (machine, mut console) = (Machine::coprocessor(), Transcript::default());
//! let mut rig = Rig::new(&mut console, Default::default());
//! let timeline = Timeline::new(&machine, &compiled.program, Settings::default(), &mut rig)?;
//! let mut session = Session::new(timeline, &compiled.program, Some(&compiled.symbols));
//!
//! session.execute("break if wid(x) > 100")?;
//! session.execute("continue")?;
//! assert_eq!(session.execute("print x")?, Reply::Text("$1 = [1, 256]\n".into()));
//! session.execute("reverse-next")?;
//! assert_eq!(session.execute("print x")?, Reply::Text("$2 = [1, 16]\n".into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Adds a line to a reply.
macro_rules! say {
    ($out:expr, $($text:tt)*) => {{
        let line = format!($($text)*);
        $out.push_str(line.trim_end());
        $out.push('\n');
    }};
}

mod breakpoint;
mod breakpoint_commands;
mod command;
mod complete;
mod context;
mod expression;
mod map;
mod motion;
mod search;
mod session;
mod show;
mod value;
mod watch;

pub use complete::Vocabulary;
pub use session::{Reply, Session};

/// A command's result. The error says what is wrong with it.
type Checked<T = ()> = Result<T, String>;
