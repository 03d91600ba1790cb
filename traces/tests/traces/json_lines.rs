//! The trace that the other formats are held to.

use serde_json::Value;
use vpiac_sim::machine::Design;
use vpiac_sim::probe::Statistics;
use vpiac_sim::{Cycle, End};
use vpiac_traces::{JsonLines, Tracer};

use crate::support::{Case, GOLDEN, Kind};

#[test]
fn json_lines_parse_and_agree_with_the_statistics() {
    for case in GOLDEN.map(Case::golden) {
        let mut statistics = Statistics::new(case.program());
        let outcome = case.run(&mut statistics);
        let lines: Vec<Value> =
            case.whole(Kind::JsonLines).lines().map(|line| line.parse().unwrap()).collect();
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
    let case = Case::golden("divide");
    let mut tracer = Tracer::new(JsonLines, Vec::new()).within(Cycle(10)..Cycle(25));
    let outcome = case.run(&mut tracer);
    assert_eq!((outcome.end, outcome.cycles), (End::Stopped, Cycle(25)));
    let piece = String::from_utf8(tracer.finish().unwrap()).unwrap();
    assert!(piece.lines().eq(case.whole(Kind::JsonLines).lines().skip(10).take(15)));
}
