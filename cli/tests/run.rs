//! `run`, `trace`, `area` and `timing`.

use std::io::Read;

use serde_json::{Value, json};

use crate::shell::Shell;

fn total(counts: &Value) -> u64 {
    counts.as_object().unwrap().values().map(|count| count.as_u64().unwrap()).sum()
}

#[test]
fn every_cycle_of_a_run_is_accounted_for() {
    for (options, cycle_ns) in
        [("--machine coprocessor", 22.0), ("--machine ieee", 20.0), ("--machine ieee --method double", 20.0)]
    {
        let run = Shell::new().run(&format!("run newton --json {options}")).json();
        let cycles = run["cycles"].as_u64().unwrap();
        assert_eq!(total(&run["stalls"]) + run["instructions"].as_u64().unwrap(), cycles);
        assert_eq!(run["time_ns"], cycles as f64 * cycle_ns);
        assert!((1..cycles).contains(&run["units"]["multiplier"].as_u64().unwrap()));
        let by_line = run["profile"].as_array().unwrap().iter().map(|line| line["cycles"].as_u64().unwrap());
        assert_eq!(by_line.sum::<u64>(), cycles, "{options}");
        let trace = Shell::new().run(&format!("trace newton --format jsonl {options}")).ok();
        assert_eq!(trace.lines().count() as u64, cycles);
    }
}

#[test]
fn output_status_and_registers_are_the_programs() {
    let shell = Shell::new();
    shell.write("p.vasm", "mov x5, -7\n li f2, 0.5\n ili v3, 1/3\n print \"π\\n\"\n iprint v3\n exit 42");
    let plain = shell.run("run p.vasm --digits 3 --quiet");
    assert_eq!((plain.status, plain.out.as_str(), plain.err.as_str()), (42, "π\n[0.333, 0.334]", ""));
    let run = shell.run("run p.vasm --digits 3 --json --registers").json();
    assert_eq!(
        (&run["output"], &run["exit"], &run["flags"]),
        (&json!(plain.out), &json!(42), &json!(["inexact"]))
    );
    assert_eq!(
        run["registers"],
        json!({"x5": "-7", "x30": "4194304", "x31": "-1", "f2": "0.5", "v3": "[0.333, 0.334]"})
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    shell.write("talk.vasm", "again: print \"more\\n\"\n jmp again").write("spin.vasm", "again: jmp again");
    for arguments in ["run talk.vasm", "trace spin.vasm", "trace spin.vasm --format jsonl"] {
        let mut child = shell.command(arguments).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]), "{arguments}");
    }
}

#[test]
fn a_trace_and_the_programs_output_stay_apart() {
    let shell = Shell::new();
    let on_standard_output = shell.run("trace dot");
    assert_eq!(on_standard_output.err, "[97086, 97086]\n");
    assert_eq!(shell.run("trace dot -o t.txt").ok(), "[97086, 97086]\n");
    assert_eq!(shell.read("t.txt"), on_standard_output.out.as_bytes());
}

#[test]
fn area_gives_the_papers_totals() {
    let machines = Shell::new().run("area --json").json()["machines"].clone();
    for (machine, name, area, cycle) in
        [(&machines[0], "coprocessor", 227.52, 22.0), (&machines[1], "ieee", 100.8, 20.0)]
    {
        assert_eq!(
            (&machine["name"], &machine["total_area_mm2"], &machine["cycle_ns"]),
            (&json!(name), &json!(area), &json!(cycle))
        );
        let units: f64 =
            machine["units"].as_array().unwrap().iter().map(|unit| unit["area_mm2"].as_f64().unwrap()).sum();
        assert!((units * 1.6 - area).abs() < 1e-9);
    }
}

#[test]
fn timing_agrees_with_op_and_follows_the_machine() {
    let shell = Shell::new();
    let multiply = |options: &str, column: &str| {
        let timing = shell.run(&format!("timing --json --precision 2{options}")).json();
        let rows = timing["instructions"].as_array().unwrap();
        assert!(rows.iter().all(|row| row["cycles"][column].as_u64().is_some()));
        rows.iter().find(|row| row["op"] == "mul").unwrap()["cycles"][column].as_u64().unwrap()
    };
    assert_eq!(shell.run("op --json --precision 2 mul 1/7 1/11").json()["cycles"], multiply("", "2"));
    shell.write("deep.ron", vpiac_sim::machine::BUILT_IN[0].replace("[19.2, 18.4]", "[13, 13, 13]"));
    assert_eq!(multiply(" --machine deep.ron", "2"), multiply("", "2") + 1);
    assert!((3..10).contains(&multiply(" --machine ieee", "double")));
}

#[test]
fn the_columns_of_a_text_trace_stay_aligned() {
    for machine in ["coprocessor", "ieee"] {
        let trace = Shell::new().run(&format!("trace newton --machine {machine}")).ok();
        let host = trace.find("host").unwrap();
        let starts_at_host =
            |row: &str| row[host..].starts_with("  (") || row[host..].starts_with(char::is_alphabetic);
        assert_eq!(trace.lines().find(|row| !(row[..host].ends_with(' ') && starts_at_host(row))), None);
    }
}

#[test]
fn the_library_is_there_for_any_program_and_goes_into_its_object_file() {
    let shell = Shell::new();
    shell.write("deep/p.vasm", ".include \"more/q.vasm\"\n.include \"std:complex\"\n read f0\n read f1\n call complex.abs\n print f0");
    shell.write("deep/more/q.vasm", ".include \"std:cinterval\"\n.include \"std:complex\"");
    shell.run("asm deep/p.vasm -o p.vbin").ok();
    shell.write("again.vasm", shell.run("disasm p.vbin").ok());
    for program in ["deep/p.vasm", "p.vbin", "again.vasm"] {
        assert_eq!(shell.feed(&format!("run {program}"), "(5, -12)").ok(), "13");
    }
}
