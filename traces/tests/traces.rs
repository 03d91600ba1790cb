//! The golden traces, and what holds for every trace.

use std::io::{self, Write};
use std::path::Path;
use std::{env, fs};

use serde_json::Value;
use vpiac_isa::assemble_alone;
use vpiac_isa::program::Program;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::{Probe, Statistics};
use vpiac_sim::{Coprocessor, Cycle, End, Outcome, Settings, Transcript};
use vpiac_traces::{Format, JsonLines, Text, Tracer};

const GOLDEN: [&str; 5] = ["add", "multiply", "divide", "dot", "interval"];

fn golden(name: &str, extension: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("golden").join(name).with_extension(extension)
}

fn program(name: &str) -> Program {
    assemble_alone(name, &fs::read_to_string(golden(name, "vasm")).unwrap()).unwrap()
}

fn run(program: &Program, probe: &mut dyn Probe) -> Outcome {
    let mut console = Transcript::default();
    Coprocessor::new(&Machine::coprocessor(), program, Settings::default(), &mut console, probe)
        .unwrap()
        .run()
}

fn trace(program: &Program, format: impl Format) -> String {
    let mut tracer = Tracer::new(format, Vec::new());
    assert_eq!(run(program, &mut tracer).end, End::Exit(0));
    String::from_utf8(tracer.finish().unwrap()).unwrap()
}

#[test]
fn the_golden_traces_are_unchanged() {
    for name in GOLDEN {
        let program = program(name);
        let text = Text::new(&program, Design::Coprocessor);
        for (extension, now) in [("txt", trace(&program, text)), ("jsonl", trace(&program, JsonLines))] {
            let path = golden(name, extension);
            if env::var_os("VPIAC_BLESS").is_some_and(|value| value == "1") {
                fs::write(&path, &now).unwrap();
            }
            let stored = fs::read_to_string(&path).unwrap();
            let advice = "if the change is meant, test with VPIAC_BLESS=1";
            for (line, (now, stored)) in now.lines().zip(stored.lines()).enumerate() {
                assert_eq!(now, stored, "{}:{}: {advice}", path.display(), line + 1);
            }
            assert_eq!(now.lines().count(), stored.lines().count(), "{}: {advice}", path.display());
        }
    }
}

#[test]
fn json_lines_parse_and_agree_with_the_statistics() {
    for program in GOLDEN.map(program) {
        let mut statistics = Statistics::new(&program);
        let outcome = run(&program, &mut statistics);
        let lines: Vec<Value> =
            trace(&program, JsonLines).lines().map(|line| line.parse().unwrap()).collect();
        assert!(lines.iter().map(|line| line["cycle"].as_u64().unwrap()).eq(0..outcome.cycles.0));

        let count = |holds: &dyn Fn(&Value) -> bool| lines.iter().filter(|line| holds(line)).count() as u64;
        let having = |key: &str, value: &str| {
            count(&|line| line["events"].as_array().unwrap().iter().any(|it| it[key] == value))
        };
        for unit in Design::Coprocessor.active_units() {
            assert_eq!(having("unit", unit.name()), statistics.busy(unit), "{unit:?}");
        }
        for cause in vpiac_sim::probe::Stall::ALL {
            assert_eq!(having("cause", cause.name()), statistics.stalled(cause), "{cause:?}");
        }
        assert_eq!(having("op", "issue"), outcome.instructions);
        for (pc, cycles) in statistics.cycles_by_pc().into_iter().enumerate() {
            assert_eq!(count(&|line| line["pc"] == pc), cycles);
        }
    }
}

#[test]
fn a_window_is_a_piece_of_the_whole_and_ends_the_run() {
    let program = program("divide");
    let mut tracer = Tracer::new(JsonLines, Vec::new()).within(Cycle(10)..Cycle(25));
    let outcome = run(&program, &mut tracer);
    assert_eq!((outcome.end, outcome.cycles), (End::Stopped, Cycle(25)));
    let piece = String::from_utf8(tracer.finish().unwrap()).unwrap();
    assert!(piece.lines().eq(trace(&program, JsonLines).lines().skip(10).take(15)));
}

#[test]
fn a_failed_write_ends_the_run_and_is_reported() {
    let mut room = [0; 300];
    let mut tracer = Tracer::new(JsonLines, &mut room[..]);
    assert_eq!(run(&program("divide"), &mut tracer).end, End::Stopped);
    assert_eq!(tracer.finish().unwrap_err().kind(), io::ErrorKind::WriteZero);
}

/// A loop through every kind of routine, with spills.
fn busy_loop(turns: u32) -> Program {
    let source = format!(
        "data: .dinterval [-1, 2], [1e-300, 1e300]
         prec 32
         ili v0, [1/3, 1/2]
         ili v1, [-1/7, 1/9]
         again: imul v2, v1, v1
         idiv v3, v2, v0
         isqrt v3, v0
         ist v3, [100]
         ild v2, [100]
         idot v3, 2, double [data], double [data]
         ili v2, 0.1
         add x1, x1, 1
         blt x1, {turns}, again"
    );
    assemble_alone("loop", &source).unwrap()
}

#[test]
fn a_longer_run_allocates_no_more() {
    let allocations = |turns| {
        let program = busy_loop(turns);
        let sink = || Box::new(io::sink()) as Box<dyn Write>;
        let probes: [&mut dyn Probe; 4] = [
            &mut (),
            &mut Statistics::new(&program),
            &mut Tracer::new(JsonLines, sink()),
            &mut Tracer::new(Text::new(&program, Design::Coprocessor).with_data(true), sink()),
        ];
        probes.map(|probe| {
            allocation_counter::measure(|| assert_eq!(run(&program, probe).end, End::Exit(0))).count_total
        })
    };
    // The first run of a process also sets up the libraries' statics.
    allocations(1);
    let short = allocations(2);
    assert!(short[0] > 0, "the counter sees the run's setting up");
    assert_eq!(allocations(5), short);
}
