//! Source files and FPCore on the command line.

use crate::shell::Shell;

const SQUARE: &str = "int main() {\n    vp_interval x;\n    cin >> x;\n    cout << x * x << endl;\n}\n";
const CORES: &str = r#"(FPCore (x) :name "step" :pre (< 0 x 2e16) (- (+ x 1) x))
(FPCore (a b) :name "sum" :precision binary32 (+ a b))"#;

#[test]
fn source_runs_as_its_assembly_and_its_object_file_do() {
    let shell = Shell::new();
    shell.write("square.vpc", SQUARE);
    shell.run("compile square.vpc -o square.vasm").ok();
    shell.run("asm square.vpc -o square.vbin").ok();
    let assembly = shell.run("compile square.vpc").ok();
    assert!(assembly.contains("# 4: cout << x * x << endl;\n        imul"), "{assembly}");
    assert_eq!(shell.read("square.vasm"), assembly.as_bytes());
    let runs =
        ["vpc", "vasm", "vbin"].map(|kind| shell.feed(&format!("run square.{kind} --json"), "[2, 3]").json());
    assert!(runs.iter().all(|run| run["output"] == "[4, 9]\n" && run["cycles"] == runs[0]["cycles"]));
    assert_eq!(runs[2]["profile"], runs[0]["profile"]);
}

#[test]
fn traps_profiles_and_traces_name_source_lines() {
    let shell = Shell::new();
    shell.write("square.vpc", SQUARE);
    shell.feed("run square.vpc", "two").fails(3, "error: square.vpc:3: ");
    let profile = shell.feed("run square.vpc --profile", "3").err;
    assert!(
        profile.lines().any(|row| row.starts_with("square.vpc:4") && row.ends_with("cout << x * x << endl;"))
    );
    let trace = shell.feed("trace square.vpc", "3").ok();
    let multiplying = trace.lines().find(|row| row.contains(" start ")).unwrap();
    assert_eq!(multiplying.split_whitespace().nth(1), Some("4"));
}

/// The heap and the complex functions are assembly of our own, which the user never wrote.
#[test]
fn built_in_routines_are_charged_to_the_line_that_calls_them() {
    let shell = Shell::new();
    shell.write("p.vpc", "int main() {\n    vp_cvector z(2);\n    z = exp(z + 1);\n}\n");
    let run = shell.run("run p.vpc --json").json();
    let profile = run["profile"].as_array().unwrap();
    assert!(profile.iter().all(|line| line["file"] == "p.vpc"), "{run}");
    let third = profile.iter().find(|line| line["line"] == 3).unwrap();
    assert!(third["cycles"].as_f64().unwrap() > 0.9 * run["cycles"].as_f64().unwrap());
    shell.run("run p.vpc --max-cycles 500").fails(3, "p.vpc:3: stopped at the limit");
    let trace = shell.run("trace p.vpc --cycles 500..501").ok();
    assert!(trace.lines().nth(1).unwrap().split_whitespace().take(2).eq(["500", "3"]), "{trace}");
    let software = shell.run("compare p.vpc").ok();
    assert!(software.contains("p.vpc:3: the software has no routine for `exp`"), "{software}");
}

#[test]
fn errors_stop_a_command_and_warnings_do_not() {
    let shell = Shell::new();
    shell.write("bad.vpc", "main() {\n  x = 1;\n  y = 2;\n}").write("kept.vasm", "nop");
    for place in ["bad.vpc:2:3", "bad.vpc:3:3"] {
        shell.run("compile bad.vpc -o kept.vasm").fails(2, place);
    }
    assert_eq!(shell.read("kept.vasm"), b"nop");
    shell.run("compile kept.vasm").fails(2, "only source (.vpc) and FPCore");

    shell.write("third.vpc", "main() { interval x = 1/3; cout << x; }");
    shell.run("compile third.vpc -o third.vpc").fails(2, "third.vpc");
    let ran = shell.run("run third.vpc --json");
    assert!(ran.json()["output"] == "[0, 0]" && ran.err.starts_with("warning: this division"), "{ran:?}");
}

#[test]
fn a_core_is_picked_and_given_its_arguments() {
    let shell = Shell::new();
    shell.write("two.fpcore", CORES).write("values", "1 2");
    shell.run("run two.fpcore").fails(2, "  2  sum");
    shell.run("run two.fpcore --name sum").fails(2, "give the values of `a b` with `--input");
    shell.run("run dot --name sum").fails(2, "this is not an FPCore file");
    let ran = shell.run("run two.fpcore --name sum --input values");
    assert!(ran.out == "[3, 3]\n" && ran.err.contains("`:precision binary32` is ignored"), "{ran:?}");
    assert!(shell.run("run two.fpcore --name step").err.starts_with("note: taking x = 10000000000000000\n"));
}

#[test]
fn compare_tells_how_many_digits_a_core_gets_right_in_doubles() {
    let shell = Shell::new();
    shell.write("two.fpcore", CORES);
    let double = |arguments| {
        let row = shell.run(&format!("compare {arguments} --json")).json()["rows"][1].clone();
        assert_eq!((&row["method"], &row["accuracy"]), (&"double".into(), &"right".into()));
        (row["answer"].as_str().unwrap().parse::<f64>().unwrap(), row["digits"].clone())
    };
    assert_eq!(double("two.fpcore --name step"), (0.0, 0.into()));
    assert_eq!(double("root"), (((1e12_f64 - 12.0).sqrt() - 1e6) / 2.0, 5.into()));
}

#[test]
fn the_double_row_goes_on_past_a_nan_as_c_does() {
    let shell = Shell::new();
    shell.write(
        "p.vpc",
        "main() { vp_real x = 1e300, y = (x * x) / (x * x); vp_interval Y = y, H = 0.5;
         cout << (Y < H) << (Y <= H) << (Y > H) << (Y >= H) << (Y == H) << (Y != H); }",
    );
    let rows = shell.run("compare p.vpc --json").json()["rows"].clone();
    assert_eq!([&rows[0]["output"], &rows[1]["output"], &rows[3]["output"]], ["001101", "000001", "001101"]);
}
