//! The `software-intervals` row of `compare`, and the method of that name.

use serde_json::{Value, json};

use crate::compare::column;
use crate::shell::Shell;

const SOFTWARE: &str = "--machine ieee --method software-intervals";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_row_is_the_methods_own_run_and_gives_the_speed_up() {
    let shell = Shell::new();
    let ran = shell.run("compare rump --json");
    let (compared, alone) = (ran.json(), shell.run(&format!("run rump --json {SOFTWARE}")).json());
    let (first, last) = (&compared["rows"][0], &compared["rows"][3]);
    assert_eq!([&last["output"], &last["cycles"]], [&first["output"], &alone["cycles"]]);
    let speedup = number(&last["cycles"]) * 20.0 / (number(&first["cycles"]) * 22.0);
    assert!((number(&compared["speedup"]) / speedup - 1.0).abs() < 1e-12);

    let profile = alone["profile"].as_array().unwrap();
    assert!(profile.iter().all(|line| line["file"] == "rump.vasm"));
    assert_eq!(profile.iter().map(|line| number(&line["cycles"])).sum::<f64>(), number(&alone["cycles"]));

    let slow = shell.run("compare rump --json --machine ieee-slow-multiply").json();
    assert_eq!(slow["rows"][3]["output"], first["output"]);
    assert!(number(&slow["speedup"]) > speedup);
}

#[test]
fn the_speed_up_is_qualified_where_doubles_are_enough() {
    let is_qualified = |precision| {
        let table = Shell::new().run(&format!("compare horner --precision {precision}")).ok();
        table.contains("But double-intervals prints the same too.")
    };
    assert_eq!(["double", "4"].map(is_qualified), [true, false]);
}

#[test]
fn the_manuals_speed_ups_are_true() {
    let shell = Shell::new();
    let cells =
        |line: &'static str| line.trim_matches('|').split('|').map(|cell| cell.trim_matches([' ', '`']));
    let lines = include_str!("../../docs/software-intervals.md").lines().map(|line| cells(line).collect());
    // `basel` takes too long.
    let lines: Vec<Vec<_>> =
        lines.filter(|line: &Vec<_>| line.len() == 8 && line[0] != "Arguments").skip(1).collect();
    assert!(lines.len() > 10);
    for line in lines.iter().filter(|line| !line[0].starts_with("basel")) {
        for (k, machine) in ["ieee", "ieee-slow-multiply"].into_iter().enumerate() {
            let json = shell.run(&format!("compare {} --json --machine {machine}", line[0])).json();
            let (first, last) = (&json["rows"][0], &json["rows"][3]);
            let stated = |column: usize| line[column].replace(',', "").parse::<f64>().unwrap();
            assert_eq!(
                [stated(1), stated(2 + k)],
                [&first["cycles"], &last["cycles"]].map(number),
                "{line:?}"
            );
            for (stated, ratio) in [(stated(4 + k), &json["speedup"]), (stated(6 + k), &last["slowdown"])] {
                assert!((stated / number(ratio) - 1.0).abs() < 0.005, "{line:?}: {ratio}");
            }
        }
    }
}

#[test]
fn a_lacking_instruction_is_named_only_if_it_is_reached() {
    let shell = Shell::new();
    shell.write("p.vasm", "ili v0, 2\n read x1\n beqz x1, end\n ilog v0, v0\n end: iprint v0");
    let cause = "p.vasm:4: the software has no routine for `ilog`";
    let ran = shell.feed("compare p.vasm --json", "1");
    assert_eq!((ran.status, column(&ran, "error")), (0, json!([null, null, null, cause])));
    assert!(column(&ran, "cycles")[3].is_null() && ran.json()["speedup"].is_null());
    let table = shell.feed("compare p.vasm", "1").ok();
    assert!(table.contains("software-intervals  (not run)") && table.contains(cause), "{table}");
    shell.feed(&format!("run p.vasm {SOFTWARE}"), "1").fails(3, cause);

    assert_eq!(column(&shell.feed("compare p.vasm --json", "0"), "output")[3], "[2, 2]");
}

#[test]
fn only_the_users_limit_cuts_it_off() {
    let shell = Shell::new();
    let host = "memory_words: 4194304, bus: 1, load: 2";
    shell.write("m.ron", vpiac_sim::machine::BUILT_IN[1].replace(host, &format!("{host}00")));
    let cycles = column(&shell.run("compare logistic --json --machine m.ron"), "cycles");
    assert!(number(&cycles[3]) > (100.0 * number(&cycles[0])).max(1e6), "{cycles}");

    let ran = shell.run("compare logistic --json --max-cycles 20000");
    assert_eq!((ran.status, column(&ran, "exit")), (0, json!([0, 0, 0, 3])));
    assert!(ran.json()["speedup"].is_null());
}

#[test]
fn it_has_an_allowance_once_it_goes_further_than_the_coprocessor() {
    let five_intervals: String = (0..5).map(|k| format!("ili v{k}, 1/3\n")).collect();
    let shell = Shell::new();
    let ran =
        shell.write("p.vasm", five_intervals + "spin: jmp spin").run("compare p.vasm --precision 32 --json");
    assert_eq!(column(&ran, "cycles")[3], 1_000_000);
}

#[test]
fn it_can_be_left_out() {
    let ran = Shell::new().run("compare dot --json --no-software");
    assert_eq!((ran.status, column(&ran, "exit")), (0, json!([0, 0, 0, null])));
}

#[test]
fn a_compiled_program_prints_the_same() {
    let source = "
        int main() {
            for (int words = 1; words <= 32; words = 2 * words + words % 2) {
                precision(words);
                int n = 3;
                vp_imatrix A(n, n);
                vp_ivector x(n);
                for (int i = 0; i < n; i++) {
                    x[i] = sqrt(vp_interval(i + 2));
                    for (int j = 0; j < n; j++) A[i][j] = vp_interval(1) / (i - 2 * j + 0.3);
                }
                vp_ivector y = A * x;
                vp_interval a = y[0], b = y[1], c = y[2], d = a * b, e = b / c, f = c - a;
                double scale = 1.0 / (words + 2);
                if (subset(d, a * b) && a > 0) cout << (d + e) * (f + a) / (b + c) * scale << endl;
                cout << y << endl << mid(e) << endl << scale << endl;
            }
        }";
    let shell = Shell::new();
    let ran = shell.write("p.vpc", source).run("compare p.vpc --json");
    assert_eq!(ran.status, 0, "{ran:?}");
    let outputs = column(&ran, "output");
    assert_eq!(outputs[3], outputs[0]);
    assert!(outputs[0].as_str().unwrap().len() > 5000, "{outputs}");
}

#[test]
fn timing_leaves_out_what_it_lacks() {
    let timing = Shell::new().run(&format!("timing --json --precision 2 {SOFTWARE}")).json();
    let cycles = |op: &str| {
        let mut rows = timing["instructions"].as_array().unwrap().iter();
        rows.find(|row| row["op"] == op).map(|row| number(&row["cycles"]["2"]))
    };
    assert!(cycles("imul").unwrap() > 2.0 * cycles("mul").unwrap());
    assert_eq!(cycles("iexp"), None);
}
