//! Other machines than the paper's, from `--set` and from files.

use crate::shell::Shell;

#[test]
fn a_file_and_settings_make_the_same_machine() {
    let shell = Shell::new();
    shell.write(
        "small.ron",
        "(version: 1, name: \"small\", design: Coprocessor, host: (bus: 2),
          parameters: (multiplier_bits: 32, significand_words: 48, headers: 16, accumulator_flags: false))",
    );
    let settings = "--set multiplier_bits=32 --set significand-words=48 --set headers=16 --set accumulator_flags=off --set bus=2";
    for example in ["muller", "dot"] {
        let [paper, filed, set] = ["--set bus=1", "--machine small.ron", settings]
            .map(|machine| shell.run(&format!("run {example} --json {machine}")).json());
        assert_eq!((&filed["cycles"], &filed["time_ns"]), (&set["cycles"], &set["time_ns"]));
        assert_eq!((&filed["output"], &set["output"]), (&paper["output"], &paper["output"]));
        assert!(filed["cycles"].as_u64() > paper["cycles"].as_u64());
        assert_eq!((&filed["estimate"], &paper["estimate"]), (&true.into(), &false.into()));
    }
}

#[test]
fn only_what_is_scaled_is_marked_as_an_estimate() {
    let shell = Shell::new();
    let machine = &shell.run("area --json --set significand_words=128").json()["machines"][0];
    let units = machine["units"].as_array().unwrap().iter();
    let marked: Vec<_> = units.filter(|unit| unit["estimate"] == true).map(|unit| &unit["name"]).collect();
    assert_eq!((marked, &machine["estimate"]), (vec![&"significand".into()], &true.into()));
    assert!(!shell.run("area").ok().contains('~'));
    assert!(shell.run("area --set multiplier_stages=3").ok().contains("~21.0"));
}

#[test]
fn a_machine_that_cannot_work_is_refused_with_the_reason() {
    let shell = Shell::new();
    for (arguments, message) in [
        ("--set multiplier_bits=48", "must be 16, 32 or 64"),
        ("--set significand_words=257", "a header's index has 8 bits"),
        ("--set bus=0", "`host.bus` is 0"),
        ("--set bus=1,2", "only `sweep` takes"),
        ("--set short_product=maybe", "neither `on` nor `off`"),
        ("--set multiplyer_bits=32", "did you mean `multiplier_bits`?"),
        ("--set colour=32", "none of the parameters: multiplier_bits,"),
        ("--set headers", "give a name and a value"),
        ("--set seed_bits=9 --machine ieee", "is a parameter of the coprocessor"),
    ] {
        shell.run(&format!("run dot {arguments}")).fails(2, message);
    }
    shell
        .write("wide.vasm", "li f0, 1\nimov v4, v0")
        .run("run wide.vasm --set headers=16")
        .fails(2, "wide.vasm:2 uses v4");
}

#[test]
fn a_memory_that_is_too_small_names_itself() {
    let shell = Shell::new();
    shell
        .run("op --precision 32 --set accumulator_segments=8 div 1 3")
        .fails(3, "raise `accumulator_segments`");
    shell.run("op --precision 32 --set significand_words=16 div 1 3").fails(3, "raise `significand_words`");
    let timing =
        shell.run("timing --json --precision 1,9 --set significand_words=16 --set headers=16").json();
    let row = timing["instructions"].as_array().unwrap().iter().find(|row| row["op"] == "cimul").unwrap();
    assert!(row["cycles"]["1"].is_u64() && row["cycles"]["9"].is_null(), "{row}");
}

/// A shell with `many.vpc`, which has more live intervals than 16 headers hold.
fn with_many_intervals() -> Shell {
    let shell = Shell::new();
    let declarations: String =
        (0..9).map(|k| format!("vp_interval a{k} = sqrt(vp_interval({k}));")).collect();
    shell.write(
        "many.vpc",
        format!("int main() {{ precision(2); {declarations} cout << a0+a1+a2+a3+a4+a5+a6+a7+a8; }}"),
    );
    shell
}

#[test]
fn an_object_file_can_be_made_for_a_small_machine() {
    let shell = with_many_intervals();
    shell.run("asm many.vpc -o large.vbin").ok();
    shell.run("asm many.vpc -o small.vbin --set headers=16").ok();
    shell.run("run large.vbin --set headers=16").fails(2, "with 16 headers");
    assert_eq!(shell.run("run small.vbin --set headers=16").ok(), shell.run("run large.vbin").ok());
}

#[test]
fn a_small_register_file_changes_only_the_coprocessors_row_of_a_comparison() {
    let shell = with_many_intervals();
    let rows = |set: &str| shell.run(&format!("compare many.vpc --json {set}")).json()["rows"].take();
    let (paper, small) = (rows("--set headers=64"), rows("--set headers=16"));
    assert!(small[0]["cycles"].as_u64() > paper[0]["cycles"].as_u64() && small[0]["estimate"] == true);
    assert_eq!(small.as_array().unwrap()[1..], paper.as_array().unwrap()[1..]);
    let text = shell.run("compare dot --set multiplier_bits=16").ok();
    assert_eq!(text.matches('~').count(), 3, "a time, an area and the note: {text}");
}
