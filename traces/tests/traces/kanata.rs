//! Kanata logs.

use vpiac_sim::baseline::Method;
use vpiac_sim::machine::Machine;
use vpiac_traces::{Kanata, Selection};

use crate::kanata_reader::{Row, read};
use crate::samples::{SAMPLES, Sample, awkward, host, integer};
use crate::support::{Case, Kind};

fn rows_with_data(case: &Case, selection: Selection) -> Vec<Row> {
    read(&case.write(Kanata::new(&case.subject()).with_data(true), selection))
}

/// A cycle's events, as labels of stages spell them but for their spacing.
fn events(sample: &Sample, cycle: usize) -> Vec<String> {
    let spell = |event: &serde_json::Value| {
        let words =
            event.as_object().unwrap().iter().map(|(key, field)| match (key.as_str(), field.as_str()) {
                ("unit" | "op" | "name", Some(word)) => word.into(),
                (_, Some(bits)) => format!("{key}={bits}"),
                (_, None) => format!("{key}={field}"),
            });
        format!("{cycle} {}", words.collect::<Vec<_>>().join(" "))
    };
    sample.events(cycle).filter(|event| event["unit"] != "host").map(spell).collect()
}

#[test]
fn rows_match_the_json_lines_in_every_cycle() {
    for sample in SAMPLES.iter() {
        let (rows, program) = (rows_with_data(&sample.case, sample.selection()), sample.case.program());
        let (mut serial, mut line) = (0, None);
        for (cycle, reference) in sample.reference.iter().enumerate() {
            let (host, pc) = (host(reference), integer(&host(reference)["pc"]) as usize);
            line = program
                .places
                .get(pc)
                .and_then(|place| if place.source == 0 { Some(place.line) } else { line });
            let row = rows.iter().find(|row| row.serial == serial);
            serial += usize::from(host["op"] == "issue");
            if !sample.cycles().contains(&cycle) {
                assert!(rows.iter().all(|row| row.stage(0, cycle).is_none()), "{cycle} of {sample}");
                continue;
            }

            let selected = line.filter(|_| sample.has_line(line));
            if selected.is_none() {
                assert!(row.is_none(), "{cycle} of {sample}");
            } else if let (Some(line), true) = (selected, sample.has_unit("host")) {
                let row = row.unwrap_or_else(|| panic!("no row in {cycle} of {sample}"));
                assert_eq!(
                    (row.pc(), row.stage(1, cycle)),
                    (pc, host["cause"].as_str()),
                    "{cycle} of {sample}"
                );
                assert_eq!(row.anchor().is_some_and(|it| it.start == cycle), host["op"] == "issue");
                let label = row.labels[0].replace('\u{2060}', "");
                assert!(label.starts_with(&program.show(&program.code[pc])), "{label}");
                assert!(label.ends_with(&format!(":{line})")), "{label}");
            }

            let notes = rows.iter().flat_map(|row| &row.notes).filter(|(written, _)| *written == cycle);
            let notes: Vec<_> =
                notes.map(|(_, note)| note.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
            let events = events(sample, cycle);
            assert_eq!(notes.iter().find(|note| !events.contains(note)), None, "{sample}");
            if !sample.selects_code() {
                assert_eq!(notes.len(), events.len(), "{cycle} of {sample}");
                let multiplies =
                    rows.iter().any(|row| row.stage(0, cycle).is_some_and(|it| it.ends_with("mul")));
                assert_eq!(
                    multiplies,
                    events.iter().any(|it| it.contains("multiplier")),
                    "{cycle} of {sample}"
                );
            }
        }
        let ends = rows.iter().flat_map(|row| row.lanes.iter().flatten()).map(|(_, cycles)| cycles.end);
        assert!(ends.max().is_none_or(|end| end <= sample.reference.len()), "{sample}");
    }
}

fn stages(row: &Row) -> String {
    let names = row.lanes[0].iter().flat_map(|(name, cycles)| cycles.clone().map(move |_| name.as_str()));
    names.collect::<Vec<_>>().join(" ")
}

#[test]
fn instructions_that_overlap_in_the_pipeline_keep_their_own_stages() {
    let source = "li f0, 3\nli f1, 5\nmul f2, f0, f1\nadd f3, f0, f0\nmov f4, f0\nadd f5, f2, f3";
    let rows =
        rows_with_data(&Case::of("p", source).on(Machine::ieee(), Method::Double), Selection::default());
    let row = |line: u32| rows.iter().rfind(|row| row.labels[0].ends_with(&format!("(p:{line})"))).unwrap();
    assert!(stages(row(3)).ends_with("Xread mul mul shift add write"), "{}", stages(row(3)));
    assert!(stages(row(4)).ends_with("Xread shift add shift add write"), "{}", stages(row(4)));
    let end = |row: &Row| row.lanes[0].last().unwrap().1.end;
    assert!(end(row(5)) < end(row(4)), "the move overtakes");
    for (line, result) in [(3, 15f64), (4, 6.0), (5, 3.0), (6, 21.0)] {
        let (_, last) = row(line).notes.last().unwrap();
        assert!(last.contains("write") && last.ends_with(&format!("{:#x}", result.to_bits())), "{last}");
    }
}

#[test]
fn arrows_come_from_the_last_writer_of_each_register_read() {
    let source = "mov x1, 0
        li f0, 1
        li f0, 2
        ipoint v0, f0
        idivx v1, v2, v0, v0
        cadd (f1, f2), (f0, f0), (f0, f0)
        st f2, [x1]
        add x0, x1, 1
        call leaf
        iless x1, v2, v0
        exit x0
        leaf: ret";
    let case = Case::of("p", source);
    let arrows = |selection| {
        let rows = read(&case.trace(Kind::Kanata, selection));
        let from = |row: &Row| row.producers.iter().map(|&it| (rows[it].pc(), row.pc())).collect::<Vec<_>>();
        rows.iter().flat_map(from).collect::<Vec<_>>()
    };
    assert_eq!(
        arrows(Selection::default()),
        [(2, 3), (3, 4), (2, 5), (0, 6), (5, 6), (0, 7), (8, 11), (3, 9), (4, 9)]
    );
    // The second `li` is left out, and the first must not stand in for it.
    assert_eq!(arrows(case.select(&["2,4-5"], &[], &[])), [(3, 4)]);
}

#[test]
fn the_users_text_stays_in_its_label() {
    let rows = read(&awkward().whole(Kind::Kanata));
    let shown = |label: &str| label.replace("\\n", "\n").replace('\u{2060}', "");
    let name = r#"a b "c" $end  #0 \new é.vasm"#;
    assert_eq!(shown(&rows[1].labels[0]), format!(r#"print "\t\n \" $end"  ({name}:2)"#));
    assert_eq!(shown(&rows[1].labels[1]).lines().count(), 2);
}
