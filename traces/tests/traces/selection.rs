//! Which cycles and events a selection keeps.

use serde_json::{Value, json};
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::Machine;
use vpiac_traces::Selection;

use crate::samples::SAMPLES;
use crate::support::{Case, Kind};

#[test]
fn json_lines_and_text_keep_the_selected_events_of_the_selected_cycles() {
    for sample in SAMPLES.iter() {
        let kept: Vec<_> =
            sample.cycles().filter(|&n| sample.has_cycle(n) && sample.events(n).count() > 0).collect();
        let expected = kept.iter().map(|&cycle| {
            let events: Vec<_> = sample.events(cycle).collect();
            json!({"cycle": cycle, "pc": sample.reference[cycle]["pc"], "events": events})
        });
        assert!(
            sample.trace(Kind::JsonLines).lines().map(|it| it.parse::<Value>().unwrap()).eq(expected),
            "{sample}"
        );

        let text = sample.trace(Kind::Text);
        let firsts = || text.lines().map(|row| row.split_whitespace().next().unwrap());
        assert!(firsts().filter_map(|it| it.parse::<usize>().ok()).eq(kept.iter().copied()), "{sample}");
        let gaps = kept.windows(2).filter(|pair| pair[0] + 1 != pair[1]).count();
        assert_eq!(firsts().filter(|&first| first == "...").count(), gaps, "{sample}");
        assert!(text.split_whitespace().skip(2).take(2).all(|heading| sample.has_unit(heading)), "{sample}");
    }
}

const NESTED: &str = "ili v0, [-1, 2]
    outer: also: imul v1, v0, v0
    outer.inner: iadd v1, v1, v0
    other: isqr v2, v1
    outer.2: ineg v2, v2
    outer.end: last: iprint v2";

#[test]
fn a_label_is_its_lines_on_every_machine() {
    let on_ieee = Method::ALL.map(|method| Case::of("p", NESTED).on(Machine::ieee(), method));
    for case in on_ieee.into_iter().chain([Case::of("p", NESTED)]) {
        let trace = |selection: Selection| case.trace(Kind::JsonLines, selection);
        let pairs: [(&[_], _); 6] = [
            (&["outer"], "2-3,5"),
            (&["also"], "2"),
            (&["outer.inner"], "3"),
            (&["also", "other"], "2,4"),
            (&["outer.inner..last"], "3..5"),
            (&["..other"], "-3"),
        ];
        for (labels, lines) in pairs {
            let under_labels = trace(case.select(&[], labels, &[]));
            assert!(
                !under_labels.is_empty() && under_labels == trace(case.select(&[lines], &[], &[])),
                "{labels:?}"
            );
        }
        assert_eq!(trace(case.select(&["3-4"], &["outer"], &[])), trace(case.select(&["3"], &[], &[])));
    }
}
