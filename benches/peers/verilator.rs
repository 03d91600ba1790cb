//! The Verilog datapath under Verilator, on the control words of a loop.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::process::{printed, start};
use crate::{Loop, scratch, source};

/// The loop's first so many cycles are replayed.
const CYCLES: u64 = 200_000;
const REPLAYS: u32 = 3;

/// Gives the path of the testbench.
pub fn build() -> String {
    printed(start(Command::new(source("rtl/build")).arg("replay"), ""))
}

/// A testbench that holds a trace in memory.
pub struct Replay {
    testbench: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Replay {
    pub fn new(testbench: &str, program: Loop, turns: u64) -> Self {
        let trace = scratch("loop.control");
        let mut command = program.command(&["trace", &format!("--cycles=..{CYCLES}")]);
        printed(start(command.arg("-o").arg(&trace), &turns.to_string()));
        let testbench =
            Command::new(testbench).arg(trace).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut testbench = testbench.expect("the testbench starts");
        let answers = BufReader::new(testbench.stdout.take().expect("it is piped")).lines();
        Self { testbench, answers }
    }

    /// Replays it a few times, and gives the seconds for each cycle.
    pub fn time(&mut self) -> f64 {
        (0..REPLAYS).map(|_| 1.0 / self.rate()).sum::<f64>() / f64::from(REPLAYS)
    }

    fn rate(&mut self) -> f64 {
        writeln!(self.testbench.stdin.as_ref().expect("it is piped")).expect("the testbench runs");
        let rate = self.answers.next().and_then(|line| line.ok()?.parse().ok());
        rate.expect("the testbench agrees with the trace")
    }
}

impl Drop for Replay {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.testbench.wait();
    }
}
