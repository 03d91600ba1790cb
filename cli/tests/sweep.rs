//! `vpiac sweep`: its rows are those of `run`, and none is lost or run twice.

use std::io::{BufRead, BufReader};

use serde_json::Value;

use crate::shell::Shell;

const GRID: &str =
    "sweep dot --set multiplier_bits=16,64 --set accumulator_flags=on,off --precision double,1..2";

fn objects(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| line.parse().unwrap()).collect()
}

fn sorted_lines(text: &[u8]) -> Vec<&str> {
    let mut lines: Vec<_> = str::from_utf8(text).unwrap().lines().collect();
    lines.sort();
    lines
}

#[test]
fn each_row_is_what_run_and_area_say() {
    let shell = Shell::new();
    let rows = objects(
        &shell
            .feed("sweep sum --json --set multiplier_stages=2,3 --set bus=1,4 --precision double,3", "1 2 3")
            .ok(),
    );
    assert_eq!(rows.len(), 8);
    for row in &rows {
        let machine =
            format!("--set multiplier_stages={} --set bus={}", row["multiplier_stages"], row["bus"]);
        let precision = row["precision"].to_string().replace('"', "");
        let run = shell.feed(&format!("run sum --json {machine} --precision {precision}"), "1 2 3").json();
        let area = &shell.run(&format!("area --json {machine}")).json()["machines"][0];
        assert_eq!((&row["cycles"], &row["time_ns"]), (&run["cycles"], &run["time_ns"]));
        assert_eq!((&row["area_mm2"], &row["estimate"]), (&area["whole_area_mm2"], &area["estimate"]));
        assert_eq!(
            row["output"],
            format!("c{:08x}", crc32fast::hash(run["output"].as_str().unwrap().as_bytes()))
        );
    }
    let ieee = objects(&shell.run("sweep dot --json --machine ieee --method double --set bus=1,2").ok());
    assert_eq!(
        ieee[0]["cycles"],
        shell.run("run dot --json --machine ieee --method double").json()["cycles"]
    );
    assert!(ieee[1]["headers"].is_null() && ieee[1]["bus"] == 2);
}

#[test]
fn shards_make_up_the_whole_and_can_be_gathered() {
    let shell = Shell::new();
    let whole = shell.run(&format!("{GRID} --format csv --jobs 1")).ok();
    assert_eq!(whole.lines().count(), 1 + 12);
    for shard in 1..=5 {
        let extension = ["csv", "jsonl"][shard % 2];
        shell.run(&format!("{GRID} --shard {shard}/5 -o {shard}.{extension}")).ok();
        shell.run(&format!("{GRID} --shard {shard}/5 -o all.csv")).ok();
    }
    assert_eq!(sorted_lines(&shell.read("all.csv")), sorted_lines(whole.as_bytes()));
    let gathered = shell.run(&format!("{GRID} --format csv --from 1.jsonl 2.csv 3.jsonl 4.csv 5.jsonl"));
    assert!(gathered.err.contains("12 of the 12 rows were finished already"), "{gathered:?}");
    assert_eq!(gathered.ok(), whole);
    assert_eq!(shell.run(&format!("{GRID} --json --shard 13/13")).ok(), "");
    shell.run(&format!("{GRID} --shard 0/5")).fails(2, "numbered from 1 to 5");
}

#[test]
fn a_file_cut_off_at_any_byte_is_completed() {
    let shell = Shell::new();
    for name in ["rows.csv", "rows.jsonl"] {
        let command = format!("sweep dot --set bus=1..3 --jobs 1 -o {name}");
        let (table, whole) = (shell.run(&command).ok(), shell.read(name));
        for length in
            [0, 1, 7, 30, whole.len() / 2].into_iter().chain((1..16).step_by(2).map(|k| whole.len() - k))
        {
            shell.write(name, &whole[..length]);
            assert_eq!(shell.run(&command).ok(), table);
            assert!(shell.read(name) == whole, "{name} cut at {length}");
        }
    }
}

#[test]
fn finished_rows_are_not_run_again_and_others_are_never_mixed_in() {
    let shell = Shell::new();
    shell.write("p.vasm", "iread v0\n imul v0, v0, v0").write("notes.csv", "a,b\n1,2\n");
    shell.feed("sweep p.vasm --set bus=1 -o rows.jsonl", "3").ok();
    let mut row = objects(str::from_utf8(&shell.read("rows.jsonl")).unwrap()).remove(0);
    row["cycles"] = 777_777.into();
    shell.write("rows.jsonl", format!("{row}\n"));
    assert!(shell.feed("sweep p.vasm --set bus=1,2 -o rows.jsonl", "3").ok().contains("777,777"));

    let before = shell.read("rows.jsonl");
    for (arguments, input) in
        [("p.vasm", "4"), ("dot", "3"), ("p.vasm --max-cycles 999", "3"), ("p.vasm --machine ieee", "3")]
    {
        shell
            .feed(&format!("sweep {arguments} -o rows.jsonl"), input)
            .fails(2, "line 1 is from a sweep with another");
    }
    shell.feed("sweep p.vasm --format csv -o rows.jsonl", "3").fails(2, "in the other format");
    shell.feed("sweep p.vasm -o rows.jsonl --plot rows.jsonl", "3").fails(2, "one of the command's inputs");
    shell
        .feed("sweep p.vasm --format csv --overwrite -o p.vasm", "3")
        .fails(2, "one of the command's inputs");
    shell.feed("sweep p.vasm -o notes.csv", "3").fails(2, "line 1 is not a row of a sweep");
    assert!(shell.read("rows.jsonl") == before && shell.read("notes.csv") == b"a,b\n1,2\n");
    assert!(!shell.run("sweep dot -o rows.jsonl --overwrite").ok().contains("777,777"));
}

#[test]
fn rows_are_read_as_other_tools_save_them_and_a_fault_is_named() {
    let shell = Shell::new();
    let cycles = &shell.run("run horner --precision 1 --json").json()["cycles"];
    let rows = shell
        .run("sweep horner --precision 1,2 --format csv")
        .ok()
        .replace(&format!(",{cycles},"), ",777777,");
    let quoted: String = rows.lines().map(|line| format!("\"{}\"\r\n", line.replace(',', "\",\""))).collect();
    let utf16: Vec<u8> = format!("\u{feff}{rows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved = [quoted, rows.replace('\n', "\r"), rows.replace(',', ", "), rows.replace('\n', ",\n,,,\n")];
    for text in saved.map(String::into_bytes).into_iter().chain([utf16.clone()]) {
        shell.write("rows.csv", text);
        assert!(shell.run("sweep horner --precision 1 --from rows.csv").ok().contains("777,777"));
    }
    for (text, cause) in [
        (rows.replace(',', ";").into_bytes(), "line 1 is not a row of a sweep: a row has 20 cells between"),
        (rows.replace("headers", "bus").into(), "its heading has `bus` where a sweep's has `headers`"),
        (rows.replace("777777", "N/A").into(), "line 2 is not a row of a sweep: `cycles` cannot be \"N/A\""),
        (rows.replace("\n2,64,", "\n2,wide,").trim().into(), "`multiplier_bits` cannot be \"wide\""),
        (rows.replace(",237.44,", ",,").into(), "it has no `area_mm2`"),
        (format!("{rows}a note of mine").into(), "line 4 is not a row"),
        (utf16, "it is UTF-16"),
    ] {
        shell.write("rows.csv", &text);
        shell.run("sweep horner --precision 1..3 -o rows.csv").fails(2, cause);
        assert!(shell.read("rows.csv") == text, "{cause}");
    }
}

/// The second point never ends.
#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_finished_rows() {
    let shell = Shell::new();
    shell.write("wait.vpc", "int main() { while (width(vp_interval(1) / 3) > 1e-30) {} }");
    let mut child =
        shell.command("sweep wait.vpc --json --precision 4,1 --plot partial.svg").spawn().unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut first).unwrap();
    assert_eq!(objects(&first)[0]["precision"], 4);
    crate::interrupt::interrupt(child).fails(130, "interrupted after 1 of 2 rows");
    assert_eq!(String::from_utf8_lossy(&shell.read("partial.svg")).matches("<circle").count(), 1);
}

#[test]
fn a_row_that_traps_says_so_and_the_others_stand() {
    let shell = Shell::new();
    shell.write("=a,\"b\".vasm", "li f0, 1/3\n li f1, 1/7");
    let text = shell.run("sweep =a,\"b\".vasm --format csv --precision 8,9 --set significand_words=16").ok();
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let rows: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        [&rows[0]["exit"], &rows[0]["error"], &rows[1]["exit"], &rows[1]["cycles"]],
        ["0", "", "3", ""]
    );
    assert!(rows[1]["error"].starts_with("stopped: =a,\"b\".vasm:2: the register file is full"));
    assert_eq!(shell.run("sweep dot --max-cycles 5 --plot none.svg").status, 3);
    roxmltree::Document::parse(str::from_utf8(&shell.read("none.svg")).unwrap()).unwrap();
}

#[test]
fn the_front_is_what_nothing_beats_and_the_plot_is_to_scale() {
    let shell = Shell::new();
    shell.write("<a&b>.vasm", shell.run("examples dot").ok());
    let grid = "--set multiplier_bits=16,32,64 --set seed_bits=7,8 --set bus=1,3 --set accumulator_flags=on,off --precision 1,4";
    let table = shell.run(&format!("sweep <a&b>.vasm {grid} -j 1 -o rows.jsonl --plot plot.svg")).ok();
    let rows = objects(str::from_utf8(&shell.read("rows.jsonl")).unwrap());
    let place = |row: &Value| ["area_mm2", "time_ns"].map(|key| row[key].as_f64().unwrap());
    let beats = |a: &Value, b: &Value| {
        a["precision"] == b["precision"]
            && place(a) != place(b)
            && place(a)[0] <= place(b)[0]
            && place(a)[1] <= place(b)[1]
    };
    let front: Vec<_> = rows.iter().map(|row| !rows.iter().any(|other| beats(other, row))).collect();
    assert_eq!(front, Vec::from_iter(table.lines().skip(1).take(rows.len()).map(|line| line.ends_with('*'))));
    assert!(front.contains(&true) && front.contains(&false));

    let svg = String::from_utf8(shell.read("plot.svg")).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert!(svg.descendants().any(|node| node.text() == Some("<a&b>.vasm: time against area")));
    let circles = svg.descendants().filter(|node| node.has_tag_name("circle"));
    let drawn = |circle: roxmltree::Node| {
        let [x, y] = ["cx", "cy"].map(|name| circle.attribute(name).unwrap().parse::<f64>().unwrap());
        (x, -y, circle.attribute("class") == Some("best"))
    };
    let wanted = rows.iter().zip(front).map(|(row, best)| (place(row)[0], place(row)[1].ln(), best));
    let [drawn, wanted] = [circles.map(drawn).collect(), wanted.collect()].map(to_unit_square);
    assert_eq!(drawn.len(), wanted.len());
    for (x, y, best) in wanted {
        assert!(drawn.iter().any(|it| (it.0 - x).abs() < 1e-3 && (it.1 - y).abs() < 1e-3 && it.2 == best));
    }
}

fn to_unit_square(points: Vec<(f64, f64, bool)>) -> Vec<(f64, f64, bool)> {
    let scaled = |value: f64, of: fn(&(f64, f64, bool)) -> f64| {
        let [least, most] = [f64::min, f64::max].map(|pick| points.iter().map(of).reduce(pick).unwrap());
        (value - least) / (most - least)
    };
    points.iter().map(|&(x, y, best)| (scaled(x, |it| it.0), scaled(y, |it| it.1), best)).collect()
}

#[test]
fn a_bad_grid_is_refused_before_anything_runs() {
    let shell = Shell::new();
    for (arguments, message) in [
        ("--set multiplier_bits=16..64", "`multiplier_bits` is 17"),
        ("--set bus=9..1", "not a rising range"),
        ("--precision 0..4", "--precision"),
        (
            "--set bus=1..1000 --set significand_words=16..256 --precision 1..32",
            "more than the 1,000,000 points",
        ),
        ("-o plot.svg", "A plot goes to --plot"),
        ("--from none.csv", "none.csv"),
    ] {
        shell.run(&format!("sweep dot {arguments}")).fails(2, message);
    }
    assert!(shell.listing().is_empty());
}

#[test]
fn the_design_studys_plot_is_that_of_its_command() {
    let shell = Shell::new();
    shell.run("sweep logistic --set multiplier_bits=16,32,64 --precision 1,2,8,32 --plot p.svg");
    assert!(
        shell.read("p.svg") == include_bytes!("../../docs/multipliers.svg"),
        "draw docs/multipliers.svg again"
    );
}
