//! Running the programs that are measured.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

/// Starts a command on some input, which must fit a pipe.
pub fn start(command: &mut Command, input: &str) -> Child {
    let mut child = (command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn())
        .unwrap_or_else(|error| panic!("{command:?} does not start: {error}"));
    child.stdin.take().expect("it is piped").write_all(input.as_bytes()).expect("it reads its input");
    child
}

/// What a process prints. It must succeed.
pub fn printed(child: Child) -> String {
    let output = child.wait_with_output().expect("it ends");
    assert!(output.status.success(), "a measured program ended with {}", output.status);
    String::from_utf8_lossy(&output.stdout).trim().into()
}

/// What a command prints, and the seconds from its start to its end.
pub fn timed(command: &mut Command, input: &str) -> (String, f64) {
    let began = Instant::now();
    (printed(start(command, input)), began.elapsed().as_secs_f64())
}

/// The most memory that a command has resident, in bytes, if the system tells as Linux does.
pub fn peak_memory(command: &mut Command, input: &str) -> Option<u64> {
    let child = start(command, input);
    let read = || {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
        thread::sleep(Duration::from_millis(1));
        Some(1024 * peak.trim_end_matches("kB").trim().parse::<u64>().ok()?)
    };
    let peak = std::iter::from_fn(read).last();
    printed(child);
    peak
}

/// The least of several measurements: on a shared machine, the one that was least disturbed.
pub fn best(runs: usize, measure: impl FnMut() -> f64) -> f64 {
    std::iter::repeat_with(measure).take(runs).fold(f64::INFINITY, f64::min)
}
