//! Timelines, as read by `serde_json` and by Perfetto's rules for time and overlap.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde_json::{Value, json};
use vpiac_isa::instruction::Instruction;
use vpiac_sim::Cycle;
use vpiac_sim::baseline::Method;
use vpiac_traces::Selection;

use crate::samples::{AWKWARD_LINE, AWKWARD_NAME, SAMPLES, awkward, host, integer, slow};
use crate::support::{Case, Kind};

struct Slice {
    track: String,
    cycles: Range<usize>,
    event: Value,
}

/// In order of time. Each is on a named track, covers whole cycles, and overlaps no other there.
fn read(text: &str, case: &Case) -> Vec<Slice> {
    // The numbers are parsed apart, since `serde_json` may be off in a double's last place.
    let nanoseconds = |line: &str, key: &str| {
        let number = line.split_once(key).unwrap().1.split(',').next().unwrap();
        (number.parse::<f64>().unwrap() * 1000.0) as usize
    };
    let period = case.machine.cycle_ns() as usize;
    let (mut names, mut ends, mut slices) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
    let file: Value = text.parse().unwrap();
    for (event, line) in file["traceEvents"].as_array().unwrap().iter().zip(text.lines().skip(1)) {
        let thread = (integer(&event["pid"]), event["tid"].as_u64());
        if event["ph"] == "X" {
            let (start, length) = (nanoseconds(line, "\"ts\":"), nanoseconds(line, "\"dur\":"));
            assert!(start % period == 0 && length % period == 0 && length > 0, "{line}");
            assert!(ends.insert(thread, start + length).is_none_or(|end| end <= start), "{line}");
            assert_eq!(event["args"]["cycle"], start / period);
            let track = String::clone(&names[&thread]);
            slices.push(Slice {
                track,
                cycles: start / period..(start + length) / period,
                event: event.clone(),
            });
        } else if event["name"] == "thread_name" {
            assert_eq!(names.insert(thread, event["args"]["name"].as_str().unwrap().to_owned()), None);
        }
    }
    assert_eq!(names.values().collect::<BTreeSet<_>>().len(), names.len());
    slices.sort_by_key(|slice| slice.cycles.start);
    slices
}

/// A slice as the JSON Lines would have it, in no order of keys; `None` if they would not.
fn as_event(Slice { track, event, .. }: &Slice) -> Option<Value> {
    let (pc, mut fields) = (&event["args"]["pc"], event["args"].clone());
    match (track.as_str(), event["cat"].as_str().unwrap()) {
        ("host", "stall") => Some(json!({"unit": "host", "op": "stall", "cause": event["name"], "pc": pc})),
        ("host", _) => Some(json!({"unit": "host", "op": "issue", "pc": pc})),
        (_, "line" | "instruction") => None,
        _ if event["name"] == "reduce" => None,
        (_, unit) => {
            assert!(track.starts_with(unit));
            fields.as_object_mut().unwrap().remove("cycle");
            (fields["unit"], fields["op"]) = (unit.into(), event["name"].clone());
            Some(fields)
        }
    }
}

#[test]
fn every_slice_matches_the_json_lines_in_every_cycle() {
    for sample in SAMPLES.iter() {
        let (slices, program) = (read(&sample.trace(Kind::Perfetto), &sample.case), sample.case.program());
        let mut by_cycle = vec![Vec::new(); sample.reference.len()];
        slices.iter().for_each(|slice| slice.cycles.clone().for_each(|cycle| by_cycle[cycle].push(slice)));
        for (cycle, slices) in by_cycle.iter().enumerate() {
            if !sample.has_cycle(cycle) {
                assert!(slices.is_empty(), "{cycle} of {sample}");
                continue;
            }
            let events: Vec<_> = slices.iter().filter_map(|slice| as_event(slice)).collect();
            assert_eq!(events.len(), sample.events(cycle).count(), "{cycle} of {sample}");
            assert_eq!(
                sample.events(cycle).find(|event| !events.contains(event)),
                None,
                "{cycle} of {sample}"
            );
            if !sample.has_unit("host") {
                assert!(slices.iter().all(|slice| sample.has_unit(slice.event["cat"].as_str().unwrap())));
                continue;
            }

            let on =
                |track| slices.iter().filter(move |slice| slice.track.starts_with(track)).map(|it| &it.event);
            let line = on("source").next().map(|event| integer(&event["args"]["line"]) as u32);
            assert_eq!(line, sample.charged[cycle], "{cycle} of {sample}");
            // A cycle is charged to the unit's instruction if there is one, and else to the host's.
            let (line, charged) =
                (&sample.reference[cycle], integer(&sample.reference[cycle]["pc"]) as usize);
            let enters =
                host(line)["op"] == "issue" && matches!(program.code[charged], Instruction::Unit { .. });
            if enters || line["pc"] != host(line)["pc"] || on("arithmetic").next().is_some() {
                let assembly = program.show(&program.code[charged]);
                assert!(on("arithmetic").any(|it| it["args"]["pc"] == charged && it["name"] == assembly));
            }
        }
    }
}

#[test]
fn products_follow_each_other_through_the_stages_of_a_pipeline() {
    let source = "li f0, 3\nli f1, 5\nmul f2, f0, f1\nmul f3, f0, f0\nmul f4, f1, f1";
    let case = Case::of("p", source).on(slow(1), Method::Double);
    let slices = read(&case.whole(Kind::Perfetto), &case);
    let on = |track: &str| slices.iter().filter(|slice| slice.track == track).collect::<Vec<_>>();
    let first = on("multiplier stage1")[0].cycles.start;
    for stage in 1..=5 {
        let starts: Vec<_> =
            on(&format!("multiplier stage{stage}")).iter().map(|it| it.cycles.start).collect();
        assert_eq!(starts, [0, 1, 2].map(|n| first + stage - 1 + n));
    }
    // Each is read, takes five stages, and is normalised, rounded and written.
    let is_product = |slice: &&Slice| slice.event["name"].as_str().unwrap().starts_with("mul ");
    let products = slices.iter().filter(is_product).filter(|slice| slice.track.starts_with("arithmetic"));
    assert!(products.map(|slice| slice.cycles.clone()).eq([0, 1, 2].map(|n| first - 1 + n..first + 8 + n)));
}

#[test]
fn the_users_text_comes_back_as_it_was() {
    let case = awkward();
    let slices = read(&case.whole(Kind::Perfetto), &case);
    assert!(
        slices.iter().any(|it| it.event["name"] == AWKWARD_LINE && it.event["args"]["file"] == AWKWARD_NAME)
    );
}

#[test]
fn a_timeline_of_no_cycles_opens() {
    let case = Case::golden("add");
    let late = Selection { cycles: Cycle(1000)..Cycle::NEVER, ..Selection::default() };
    assert!(read(&case.trace(Kind::Perfetto, late), &case).is_empty());
}
