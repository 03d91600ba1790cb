//! The stored traces.

use std::{env, fs};

use vpiac_sim::baseline::Method;
use vpiac_sim::machine::Machine;

use crate::support::{Case, GOLDEN, Kind, golden};

pub fn compare(file: &str, now: &str) {
    let path = golden(file);
    if env::var_os("VPIAC_BLESS").is_some_and(|value| value == "1") {
        fs::write(&path, now).unwrap();
    }
    let stored = fs::read_to_string(&path).unwrap();
    let advice = "if the change is meant, test with VPIAC_BLESS=1";
    for (line, (now, stored)) in now.lines().zip(stored.lines()).enumerate() {
        assert_eq!(now, stored, "{}:{}: {advice}", path.display(), line + 1);
    }
    assert_eq!(now.lines().count(), stored.lines().count(), "{}: {advice}", path.display());
}

/// On the paper's machine with all its memory, whose size shows in the bus's addresses.
fn on_paper(name: &str) -> Case {
    let mut case = Case::golden(name);
    case.machine = Machine::coprocessor();
    case
}

#[test]
fn the_golden_traces_are_unchanged() {
    for name in GOLDEN {
        compare(&format!("{name}.txt"), &on_paper(name).whole(Kind::Text));
        compare(&format!("{name}.jsonl"), &on_paper(name).whole(Kind::JsonLines));
    }
    compare("add.control", &on_paper("add").whole(Kind::Control));
    compare("add.vcd", &on_paper("add").whole(Kind::Vcd));
    compare("add.json", &on_paper("add").whole(Kind::Perfetto));
    compare("interval.kanata", &on_paper("interval").whole(Kind::Kanata));
    compare("dot-ieee.kanata", &Case::golden("dot").on(Machine::ieee(), Method::Double).whole(Kind::Kanata));
}
