//! `vpiac run` beside its peers, on the programs in `loops/`: the Verilog datapath under Verilator, on the same control
//! words; and MPFI, on the same interval arithmetic. Each peer is behind the feature of its name.
//!
//! ```text
//! cargo bench --bench peers --features mpfi,verilator [-- LOOP...]
//! ```

mod mpfi;
mod process;
mod verilator;

use std::path::{Path, PathBuf};
use std::process::Command;

use process::{best, peak_memory, timed};
use serde_json::Value;
use verilator::Replay;

const LOOPS: [&str; 9] =
    ["add", "multiply", "multiply-add", "divide", "square-root", "dot", "exp", "elimination", "orbit"];
const WORDS: [u32; 4] = [1, 4, 16, 32];
/// A timed run has about so many cycles.
const CYCLES: u64 = 25_000_000;
/// The three are run in turn so many times, so that a busy spell of the machine meets them all. Their means are compared:
/// the best run would favour the shortest.
const ROUNDS: usize = 30;

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn vpiac(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vpiac"));
    command.args(arguments);
    command
}

fn heading(columns: &[&str]) {
    println!("\n| {} |\n{}|", columns.join(" | "), "| --- ".repeat(columns.len()));
}

/// A program of `loops/` at a precision. It reads its number of turns.
#[derive(Clone, Copy)]
struct Loop {
    name: &'static str,
    words: u32,
}

struct Run {
    answer: String,
    cycles: u64,
    seconds: f64,
}

impl Loop {
    fn command(self, arguments: &[&str]) -> Command {
        let mut command = vpiac(arguments);
        command.arg(source(&format!("benches/loops/{}.vpc", self.name)));
        command.arg(format!("--precision={}", self.words));
        command
    }

    /// The whole process is timed: start-up, compiling, and the run with its statistics.
    fn run(self, turns: u64) -> Run {
        let (json, seconds) = timed(&mut self.command(&["run", "--json"]), &turns.to_string());
        let json: Value = json.parse().expect("it prints JSON");
        let (answer, cycles) =
            json["output"].as_str().zip(json["cycles"].as_u64()).expect("it has these fields");
        Run { answer: answer.trim().into(), cycles, seconds }
    }

    fn turns_for(self, cycles: u64) -> u64 {
        cycles.div_ceil((self.run(11).cycles - self.run(1).cycles) / 10)
    }
}

fn compare(names: impl Iterator<Item = &'static str>) {
    let testbench = cfg!(feature = "verilator").then(verilator::build);
    let native = cfg!(feature = "mpfi").then(mpfi::build);
    let rates = ["Million cycles a second", "Verilator's", "Times as fast"];
    heading(
        &[&["Loop", "Words", "Cycles a turn"][..], &rates, &["ns a turn", "MPFI's", "Times as slow"]]
            .concat(),
    );
    for it in names.flat_map(|name| WORDS.map(|words| Loop { name, words })) {
        let turns = it.turns_for(CYCLES);
        let Run { answer, cycles, .. } = it.run(turns);
        let mut replay = testbench.as_deref().map(|testbench| Replay::new(testbench, it, turns));
        let [mut ours, mut rtl, mut library] = [0.0; 3];
        for _ in 0..ROUNDS {
            ours += it.run(turns).seconds / ROUNDS as f64;
            replay.iter_mut().for_each(|replay| rtl += replay.time() * cycles as f64 / ROUNDS as f64);
            native
                .iter()
                .for_each(|program| library += mpfi::time(program, it, turns, &answer) / ROUNDS as f64);
        }
        let (rate, per_turn) =
            (|seconds| 1e-6 * cycles as f64 / seconds, |seconds| 1e9 * seconds / turns as f64);
        let rtl = replay.map_or("- | -".into(), |_| format!("{:.1} | {:.1}", rate(rtl), rtl / ours));
        let library = native
            .as_ref()
            .map_or("- | -".into(), |_| format!("{:.0} | {:.1}", per_turn(library), ours / library));
        let Loop { name, words } = it;
        println!(
            "| {name} | {words} | {} | {:.0} | {rtl} | {:.0} | {library} |",
            cycles / turns,
            rate(ours),
            per_turn(ours)
        );
    }
}

fn run_length() {
    heading(&["multiply-add at 4 words", "Cycles", "Seconds", "Peak memory"]);
    let it = Loop { name: "multiply-add", words: 4 };
    for turns in [200_000, 2_000_000] {
        let (cycles, seconds) = (it.run(turns).cycles, best(ROUNDS, || it.run(turns).seconds));
        let memory = peak_memory(&mut it.command(&["run", "--quiet"]), &turns.to_string());
        let memory = memory.map_or("-".into(), |bytes| bytesize::ByteSize(bytes).to_string());
        println!("| {turns} turns | {cycles} | {seconds:.3} | {memory} |");
    }
}

fn start_up() {
    let empty = scratch("empty.vasm");
    std::fs::write(&empty, "exit 0\n").expect("the folder is for us to write in");
    let run = |program| vpiac(&["run", "--quiet", program]);
    heading(&["Command", "Milliseconds"]);
    for (name, mut command) in [
        ("`true`", Command::new("true")),
        ("`vpiac run` of an empty program", run(empty.to_str().expect("the path is text"))),
        ("`vpiac run muller`", run("muller")),
        ("`vpiac run hilbert`", run("hilbert")),
    ] {
        println!("| {name} | {:.1} |", 1e3 * best(200, || timed(&mut command, "").1));
    }
}

fn main() {
    let asked: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = asked.iter().find(|name| !LOOPS.contains(&name.as_str())) {
        eprintln!("error: there is no loop `{unknown}`; the loops are {}", LOOPS.join(", "));
        std::process::exit(2);
    }
    compare(LOOPS.into_iter().filter(|name| asked.is_empty() || asked.iter().any(|it| it == name)));
    if asked.is_empty() {
        run_length();
        start_up();
    }
}
