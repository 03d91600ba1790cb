//! `trace`: its formats, selections and limit. The `traces` crate's own tests read each format back.

use serde_json::Value;

use crate::shell::Shell;

const FUNCTIONS: &str = "vp_interval twice(vp_interval x) { return x + x; }
int twice(int n) { return 2 * n; }
vp_cinterval root(vp_cinterval z) {
    return sqrt(z);
}
int main() {
    vp_interval x = 3;

    cout << twice(x) << twice(4) << root(x);
}";

fn cycles_of(shell: &Shell, arguments: &str) -> Vec<u64> {
    let trace = shell.run(&format!("trace {arguments} --json")).ok();
    trace.lines().map(|line| line.parse::<Value>().unwrap()["cycle"].as_u64().unwrap()).collect()
}

#[test]
fn the_extension_of_the_output_picks_the_format() {
    let shell = Shell::new();
    let files = [
        ("t.VCD", "vcd"),
        ("t.kanata", "kanata"),
        ("t.json", "perfetto"),
        ("t.jsonl", "jsonl"),
        ("t", "text"),
    ];
    for (file, format) in files {
        shell.run(&format!("trace dot -o {file}")).ok();
        assert_eq!(shell.read(file), shell.run(&format!("trace dot --format {format}")).ok().as_bytes());
    }
    shell.run("trace dot --format jsonl -o other.vcd").ok();
    assert_eq!(shell.read("other.vcd"), shell.read("t.jsonl"));
}

#[test]
fn a_function_has_the_cycles_that_the_profile_charges_to_its_lines() {
    let shell = Shell::new();
    shell.write("p.vpc", FUNCTIONS);
    for program in ["p.vpc --precision 1", "p.vpc --machine ieee"] {
        let profile = shell.run(&format!("run {program} --json")).json()["profile"].clone();
        for (function, lines) in [("twice", 1..=2), ("root", 3..=5)] {
            let rows = profile.as_array().unwrap().iter().filter(|row| row["file"] == "p.vpc");
            let rows = rows.filter(|row| lines.contains(&row["line"].as_u64().unwrap()));
            let cycles = cycles_of(&shell, &format!("{program} --function {function}"));
            assert!(!cycles.is_empty());
            assert_eq!(cycles.len() as u64, rows.map(|row| row["cycles"].as_u64().unwrap()).sum::<u64>());
            assert_eq!(
                cycles,
                cycles_of(&shell, &format!("{program} --line {}-{}", lines.start(), lines.end()))
            );
        }
    }
    let [routine, caller] = ["cinterval.sqrt", "root"]
        .map(|label| cycles_of(&shell, &format!("p.vpc --precision 1 --label {label}")));
    assert!(
        !routine.is_empty() && routine.len() < caller.len() && routine.iter().all(|it| caller.contains(it))
    );
}

#[test]
fn a_unit_has_the_cycles_in_which_it_is_busy() {
    let shell = Shell::new();
    let busy = shell.run("run rump --json").json()["units"]["multiplier"].clone();
    assert_eq!(busy, cycles_of(&shell, "rump --unit Multiplier").len());
}

#[test]
fn a_line_may_be_in_an_included_file_or_an_object_file() {
    let shell = Shell::new();
    shell.write("p.vasm", "nop\n.include \"a/lib.vasm\"\n.include \"b/lib.vasm\"\nnop");
    shell.write("a/lib.vasm", "nop\nnop").write("b/lib.vasm", "nop").run("asm p.vasm -o p.vbin").ok();
    for program in ["p.vasm", "p.vbin"] {
        assert_eq!(cycles_of(&shell, &format!("{program} --line 1..")), [0, 4]);
        assert_eq!(cycles_of(&shell, &format!("{program} --line ./a/lib.vasm:2 --line p.vasm:4")), [2, 4]);
        assert_eq!(cycles_of(&shell, &format!("{program} --line a/lib.vasm:1,2 --cycles 2..")), [2]);
    }
    shell.run("trace p.vasm --line lib.vasm:1").fails(2, "could be `a/lib.vasm` or `b/lib.vasm`");
}

#[test]
fn a_wrong_selection_is_refused_with_advice() {
    let shell = Shell::new();
    shell.write("p.vpc", FUNCTIONS);
    for (arguments, message) in [
        ("p.vpc --line 8", "p.vpc: line 8 has no instructions; the nearest lines with code are 7 and 9"),
        ("p.vpc --line 80", "the file ends at line 10"),
        ("p.vpc --line 0", "counted from 1"),
        ("p.vpc --line 9-7", "did you mean `7-9`?"),
        ("p.vpc --line seven", "`seven` is not a line"),
        ("p.vpc --line q.vpc:7", "did you mean `p.vpc`?"),
        ("p.vpc --function twise", "did you mean `twice`?"),
        ("p.vpc --function elsewhere", "its labels are `main`, `twice`, `root`"),
        ("p.vpc --function twice --line 7", "no instruction is both"),
        ("hilbert --function norm --line 3-20", "no instruction is both"),
        ("newton --label done", "no instructions under `done`"),
        ("dot --unit multipler", "did you mean `multiplier`?"),
        ("dot --unit header --machine ieee", "its units are `registers`"),
        ("dot --max-size 0", "give a size"),
        ("dot -o t.vcd.gz", "no trace is written as .gz"),
    ] {
        shell.run(&format!("trace {arguments}")).fails(2, message);
    }
    shell.run("trace dot --unit table").fails(0, "the trace is empty, since those units were idle");
}

#[test]
fn an_endless_trace_stops_at_its_size_and_says_how_to_go_on() {
    let shell = Shell::new();
    shell.write("spin.vasm", "again: add f0, f0, f0\n jmp again");
    for file in ["t.txt", "t.jsonl", "t.vcd", "t.kanata", "t.json"] {
        let ran = shell.run(&format!("trace spin.vasm --max-size 20kB -o {file}"));
        ran.fails(3, "`--max-size unlimited`");
        assert!((19_000..=20_000).contains(&shell.read(file).len()), "{file}");
        let cycle = ran.err.split_once("`--cycles ").unwrap().1.split_once("..").unwrap().0;
        shell.run(&format!("trace spin.vasm --max-size unlimited --cycles ..{cycle} -o window.{file}")).ok();
        assert_eq!(shell.read(file), shell.read(&format!("window.{file}")));
    }
}

#[test]
fn a_timeline_is_whole_after_a_trap_or_the_cycle_limit() {
    let shell = Shell::new();
    shell.write("traps.vasm", "li f0, nan\n toint x1, f0");
    for arguments in ["traps.vasm", "rump --max-cycles 50"] {
        let ran = shell.run(&format!("trace {arguments} --format perfetto"));
        assert_eq!(ran.status, 3);
        assert!(
            ran.json()["traceEvents"].as_array().unwrap().iter().any(|event| event["cat"] == "instruction")
        );
    }
}

#[test]
fn a_control_trace_is_whole_or_refused() {
    let shell = Shell::new();
    shell.run("trace dot --cycles ..5 -o dot.control").ok();
    let trace = String::from_utf8(shell.read("dot.control")).unwrap();
    let lines: Vec<_> = trace.lines().collect();
    assert_eq!(
        lines[..2],
        ["vpiac-control 1", "parameters MULTIPLIER_BITS=64 FLAGGED_SEGMENTS=64 SEED_BITS=8"]
    );
    let firsts: Vec<_> = lines[5..].iter().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(firsts, ["cycles", "0", "1", "2", "3", "4", "end"]);

    for selection in ["--cycles 1..", "--line 16", "--unit adder"] {
        shell.run(&format!("trace rump --format control {selection}")).fails(2, "replayed from reset");
    }
    shell.run("trace dot --format control --machine ieee").fails(2, "is an IEEE machine");
    shell.run("trace dot -o cut.control --max-size 4kB").fails(3, "or `--max-size unlimited`.");
}
