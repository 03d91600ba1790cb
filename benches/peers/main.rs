//! `vpiac run` beside its peers, on the programs in `loops/`: the Verilog datapath under Verilator, on the same control
//! words; and MPFI, on the same interval arithmetic. Each peer is behind the feature of its name.
//!
//! ```text
//! cargo bench --bench peers --features mpfi,verilator [LOOP]...
//! ```

mod process;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use process::{best, peak_memory, printed, start, timed};
use serde_json::Value;

const LOOPS: [&str; 9] =
    ["add", "multiply", "multiply-add", "divide", "square-root", "dot", "exp", "elimination", "orbit"];
const WORDS: [u32; 4] = [1, 4, 16, 32];
/// A timed run has about so many cycles. Verilator replays fewer, which it holds in memory.
const CYCLES: u64 = 40_000_000;
const REPLAYED_CYCLES: u64 = 200_000;
const RUNS: usize = 5;

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn vpiac() -> Command {
    Command::new(env!("CARGO_BIN_EXE_vpiac"))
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
        let mut command = vpiac();
        command.args(arguments).arg(source(&format!("benches/loops/{}.vpc", self.name)));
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

    /// Verilator's cycles a second.
    fn replay(self, testbench: &str) -> f64 {
        let mut trace = self.command(&["trace", "--format=control", "--max-size=unlimited"]);
        let mut trace = start(trace.stderr(Stdio::null()), &self.turns_for(REPLAYED_CYCLES).to_string());
        let control_words = trace.stdout.take().expect("it is piped");
        let replay = Command::new(testbench).arg("0.5").stdin(control_words).stdout(Stdio::piped()).spawn();
        let figures = printed(replay.expect("the testbench starts"));
        printed(trace);
        let figures: Vec<f64> = figures.split(' ').map(|it| it.parse().expect("it prints numbers")).collect();
        figures[0] / figures[1]
    }

    /// MPFI's seconds, for the loop alone. It must reach the same `answer`.
    fn in_mpfi(self, program: &Path, turns: u64, answer: &str) -> f64 {
        let mut command = Command::new(program);
        command.args([self.name, &self.words.to_string(), &turns.to_string(), answer]);
        printed(start(&mut command, "")).parse().expect("it prints a number")
    }
}

fn build_mpfi() -> PathBuf {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mpfi");
    let mut cc = Command::new("cc");
    cc.args(["-O2", "-Wall", "-Werror", "-o"]).arg(&program).arg(source("benches/peers/mpfi.c"));
    printed(start(cc.args(["-lmpfi", "-lmpfr", "-lgmp"]), ""));
    program
}

fn compare(names: &[&'static str]) {
    let testbench = cfg!(feature = "verilator")
        .then(|| printed(start(Command::new(source("rtl/build")).arg("replay"), "")));
    let mpfi = cfg!(feature = "mpfi").then(build_mpfi);
    println!(
        "| Loop | Words | Cycles a turn | Million cycles a second | Verilator's | Times as fast | ns a turn | MPFI's | Times as slow |"
    );
    println!("{}|", "| --- ".repeat(9));
    for it in names.iter().flat_map(|&name| WORDS.map(|words| Loop { name, words })) {
        let turns = it.turns_for(CYCLES);
        let Run { answer, cycles, .. } = it.run(turns);
        // The two take turns, so that a busy spell of the machine meets both.
        let mut native = f64::INFINITY;
        let seconds = best(RUNS, || {
            mpfi.iter().for_each(|program| native = native.min(it.in_mpfi(program, turns, &answer)));
            it.run(turns).seconds
        });
        let (rate, per_turn) = (cycles as f64 / seconds, 1e9 / turns as f64);
        let verilator = testbench.as_deref().map(|testbench| it.replay(testbench));
        println!(
            "| {} | {} | {} | {:.0} | {} | {:.0} | {} |",
            it.name,
            it.words,
            cycles / turns,
            rate / 1e6,
            verilator.map_or("- | -".into(), |theirs| format!("{:.1} | {:.0}", theirs / 1e6, rate / theirs)),
            seconds * per_turn,
            mpfi.as_ref().map_or("- | -".into(), |_| format!(
                "{:.0} | {:.1}",
                native * per_turn,
                seconds / native
            )),
        );
    }
}

fn run_length() {
    println!("\n| multiply-add at 4 words | Cycles | Seconds | Peak memory |\n{}|", "| --- ".repeat(4));
    let it = Loop { name: "multiply-add", words: 4 };
    for turns in [1_000_000, 10_000_000] {
        let (cycles, seconds) = (it.run(turns).cycles, best(3, || it.run(turns).seconds));
        let memory = peak_memory(&mut it.command(&["run", "--quiet"]), &turns.to_string());
        let memory = memory.map_or("-".into(), |bytes| bytesize::ByteSize(bytes).to_string());
        println!("| {turns} turns | {cycles} | {seconds:.2} | {memory} |");
    }
}

fn start_up() {
    let empty = Path::new(env!("CARGO_TARGET_TMPDIR")).join("empty.vasm");
    std::fs::write(&empty, "exit 0\n").expect("the folder is for us to write in");
    println!("\n| Command | Milliseconds |\n| --- | --- |");
    let programs = [empty.to_str().expect("the path is text"), "muller", "hilbert"];
    for (label, arguments) in
        [("--version".into(), vec!["--version"])].into_iter().chain(programs.map(|program| {
            (
                format!("run {}", Path::new(program).file_name().unwrap_or_default().display()),
                vec!["run", "-q", program],
            )
        }))
    {
        println!("| `vpiac {label}` | {:.2} |", 1e3 * best(50, || timed(vpiac().args(&arguments), "").1));
    }
}

fn main() {
    let asked: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if let Some(unknown) = asked.iter().find(|name| !LOOPS.contains(&name.as_str())) {
        eprintln!("error: there is no loop `{unknown}`; the loops are {}", LOOPS.join(", "));
        std::process::exit(2);
    }
    compare(
        &LOOPS
            .into_iter()
            .filter(|name| asked.is_empty() || asked.iter().any(|it| it == name))
            .collect::<Vec<_>>(),
    );
    if asked.is_empty() {
        run_length();
        start_up();
    }
}
