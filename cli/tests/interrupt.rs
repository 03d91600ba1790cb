//! Ctrl-C.

use std::io::{BufRead, BufReader, Read};
use std::process::Child;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;

use crate::shell::{Ran, Shell};

/// Signals twice, as `timeout` does, and waits for the end with standard input still open.
pub fn interrupt(mut child: Child) -> Ran {
    let _input = child.stdin.take();
    for _ in 0..2 {
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    }
    Ran::of(child)
}

/// Interrupts a program that reads a value and then does `rest`. The note on its input shows that it has started.
fn interrupted(shell: &Shell, rest: &str, arguments: &str) -> Ran {
    shell.write("p.vasm", format!("li f0, 1/3\n read x1\n {rest}"));
    let mut child = shell.command(arguments).spawn().unwrap();
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), b"count\n1000000000\n").unwrap();
    let mut err = BufReader::new(child.stderr.take().unwrap());
    let mut text = String::new();
    err.read_line(&mut text).unwrap();
    assert!(text.starts_with("note: skipped"), "{text}");
    let ran = interrupt(child);
    err.read_to_string(&mut text).unwrap();
    Ran { err: text, ..ran }
}

const SPIN: &str = "again: mul f1, f0, f0\n jmp again";

#[test]
fn a_run_ends_with_its_statistics_so_far() {
    let shell = Shell::new();
    // A loop, a wait for input, and one instruction of a billion terms.
    for rest in [SPIN, "read x2", "dot.d f0, x1, [0, 0], [0, 0]"] {
        for machine in ["coprocessor", "ieee", "ieee --method software-intervals"] {
            let ran = interrupted(&shell, rest, &format!("run p.vasm --json --machine {machine}"));
            ran.fails(130, "interrupted after");
            let run = ran.json();
            let stalls: u64 = run["stalls"].as_object().unwrap().values().filter_map(Value::as_u64).sum();
            assert_eq!(run["cycles"], stalls + run["instructions"].as_u64().unwrap());
            assert!(run["exit"] == 130 && run["cycles"].as_u64() > Some(1), "{run}");
        }
    }
    interrupted(&shell, SPIN, "run p.vasm").fails(130, "ns a cycle\n\nunit ");
}

#[test]
fn a_trace_ends_well_formed() {
    let shell = Shell::new();
    let trace = |file: &str| {
        let ran = interrupted(&shell, SPIN, &format!("trace p.vasm -o {file}"));
        ran.fails(130, &format!("the cycles that ran are in {file}"));
        let cycles =
            ran.err.split("interrupted after ").nth(1).unwrap().split(' ').next().unwrap().replace(',', "");
        // It is the trace that a limit at that cycle would have given.
        shell.feed(&format!("trace p.vasm --max-cycles {cycles} -o limited-{file}"), "1");
        assert!(shell.read(file) == shell.read(&format!("limited-{file}")), "{file}");
    };
    ["t.json", "t.vcd", "t.kanata"].into_iter().for_each(trace);
    assert!(serde_json::from_slice::<Value>(&shell.read("t.json")).is_ok());
    assert!(!shell.listing().iter().any(|name| name.ends_with(".draft")));
}

#[test]
fn a_comparison_shows_the_rows_so_far_and_a_report_changes_no_file() {
    let shell = Shell::new();
    let ran = interrupted(&shell, SPIN, "compare p.vasm");
    assert_eq!(
        (ran.status, ran.out.matches("(interrupted)").count(), ran.out.matches("(not run)").count()),
        (130, 1, 3)
    );
    interrupted(shell.write("r.html", "old"), SPIN, "report p.vasm -o r.html")
        .fails(130, "no page was written");
    assert_eq!(
        (shell.listing(), shell.read("r.html")),
        (vec!["p.vasm".into(), "r.html".into()], b"old".into())
    );
}
