//! `compare`.

use serde_json::{Value, json};

use crate::shell::{Ran, Shell};

pub fn column(ran: &Ran, field: &str) -> Value {
    ran.json()["rows"].as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn the_papers_dot_product() {
    let ran = Shell::new().run("compare dot --json");
    assert_eq!(
        column(&ran, "method"),
        json!(["coprocessor", "double", "double-intervals", "software-intervals"])
    );
    assert_eq!(column(&ran, "output").as_array().unwrap()[..2], ["[97086, 97086]\n", "0\n"]);
    assert_eq!(column(&ran, "accuracy"), json!(["exact", "right", "guaranteed", "exact"]));
    assert_eq!(column(&ran, "digits"), json!([null, 0, 0, null]));
    assert_eq!(column(&ran, "cycles")[0], Shell::new().run("run dot --json").json()["cycles"]);
}

#[test]
fn the_double_row_is_what_the_computers_own_doubles_give() {
    let orbit = (0..100).fold(0.1f64, |x, _| 3.9 * x * (1.0 - x));
    let sum = (1..=10_000).fold(0.0, |sum, k| sum + 1.0 / f64::from(k * k));
    for (name, want) in [("logistic", orbit), ("basel", sum)] {
        let answers = column(
            &Shell::new().run(&format!("compare {name} --precision 1 --json --no-software")),
            "answer",
        );
        assert_eq!(answers[1].as_str().unwrap().parse(), Ok(want), "{name}");
    }
}

#[test]
fn digits_are_counted_against_the_coprocessors_answer() {
    let shell = Shell::new();
    let digits = |source: &str| {
        let ran = shell.write("p.vasm", source).run("compare p.vasm --json");
        json!([column(&ran, "accuracy"), column(&ran, "digits")])
    };
    // The nearest double is 5.6e-17 of a third away from it, and the two around it are 1.7e-16 apart.
    assert_eq!(
        digits("ili v0, 1/3\n iprint v0"),
        json!([["guaranteed", "right", "guaranteed", "guaranteed"], [76, 16, 15, 76]])
    );
    assert_eq!(
        digits("li f0, 1/3\n print f0"),
        json!([[null, "agrees", "agrees", "agrees"], [null, 16, 16, null]])
    );
    assert_eq!(
        digits("ili v0, [1, 1.01]\n iprint v0"),
        json!([["guaranteed", "at-least", "guaranteed", "guaranteed"], [2, 2, 2, 2]])
    );
    assert_eq!(digits("print x0"), json!([[null, null, null, null], [null, null, null, null]]));
}

#[test]
fn rows_that_cannot_be_compared_are_marked() {
    let shell = Shell::new();
    assert!(shell.run("compare newton").ok().contains("double: it printed 1 value and the coprocessor 3"));
    assert_eq!(
        column(&shell.run("compare newton --json"), "accuracy"),
        json!(["guaranteed", null, "guaranteed", "guaranteed"])
    );

    let swallowed = "li f0, 1e30\n li f1, 1\n add f2, f0, f1\n sub f2, f2, f0\n";
    let table =
        shell.write("p.vasm", format!("{swallowed} print f2")).run("compare p.vasm --precision 1").ok();
    assert!(
        table.contains("all agree") && table.contains("guarantees nothing") && !table.contains("exact"),
        "{table}"
    );
    let table =
        shell.write("p.vasm", format!("{swallowed} ipoint v0, f2\n iprint v0")).run("compare p.vasm").ok();
    assert!(table.contains("double-intervals: its interval misses the coprocessor's"), "{table}");
}

#[test]
fn the_answer_is_the_last_interval() {
    let shell = Shell::new();
    shell.write("p.vasm", "ili v0, 1/3\n print f0\n iprint v0\n iwid f0, v0\n print f0");
    let answers = column(&shell.run("compare p.vasm --json --digits 2"), "answer");
    assert_eq!(answers, json!(["[0.33, 0.34]", "0.33", "[0.33, 0.34]", "[0.33, 0.34]"]));
}

#[test]
fn every_row_reads_the_same_input() {
    let ran = Shell::new().feed("compare variance --json", "1 2 3");
    assert_eq!(column(&ran, "output"), json!(["[1, 1]\n", "1\n", "[1, 1]\n", "[1, 1]\n"]));
}

#[test]
fn a_row_that_traps_or_never_ends_leaves_the_others() {
    let shell = Shell::new();
    let trapped = shell.run("compare refine --json");
    assert_eq!((trapped.status, column(&trapped, "exit")), (0, json!([0, 0, 3, 0])));
    assert!(column(&trapped, "error")[2].as_str().unwrap().ends_with("32 words are not enough"));

    shell.write(
        "p.vasm",
        "li f0, 1\n li f1, 1e-20\n add f1, f0, f1\n wait: eq x1, f0, f1\n bnez x1, wait\n print f1",
    );
    let endless = shell.run("compare p.vasm").ok();
    assert_eq!(endless.matches("(cut off)").count(), 2, "{endless}");
}

#[test]
fn a_row_whose_machine_cannot_take_the_program_leaves_the_others() {
    let shell = Shell::new();
    shell.write("small.ron", vpiac_sim::machine::BUILT_IN[1].replace("4194304", "1024"));
    shell.write("p.vasm", "ipi v0\n iprint v0\n .space 2000");
    let ran = shell.run("compare p.vasm --machine small.ron --json");
    assert_eq!((ran.status, column(&ran, "exit")), (0, json!([0, null, null, null])));
    assert_eq!(shell.run("compare p.vasm --machine small.ron").ok().matches("(not run)").count(), 3);
}

#[test]
fn a_trap_on_the_coprocessor_is_the_commands_status() {
    let shell = Shell::new();
    let five_intervals: String = (0..5).map(|k| format!("ili v{k}, 1/3\n")).collect();
    let ran = shell.write("p.vasm", five_intervals).run("compare p.vasm --precision 32 --json");
    ran.fails(3, "p.vasm:5: the register file is full");
    assert_eq!(column(&ran, "exit"), json!([3, 0, 0, 0]));
}
