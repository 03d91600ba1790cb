//! `vpiac report`, as far as it can be read without a browser. `browser/` has the rest.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::shell::{Ran, Shell};

struct Page {
    ran: Ran,
    html: String,
}

impl Page {
    fn of(shell: &Shell, arguments: &str) -> Self {
        let ran = shell.run(&format!("report {arguments} -o page.html"));
        assert_ne!(ran.status, 2, "{ran:?}");
        Self { ran, html: String::from_utf8(shell.read("page.html")).unwrap() }
    }

    fn between(&self, start: &str, end: &str) -> &str {
        self.html.split_once(start).unwrap().1.split_once(end).unwrap().0
    }

    fn script(&self, id: &str) -> &str {
        self.between(&format!("<script id=\"{id}\""), "</script>").split_once('>').unwrap().1
    }

    fn data(&self) -> Value {
        self.script("data").parse().unwrap()
    }

    fn cycles(&self) -> Vec<u64> {
        let cycle = |line: &str| line.parse::<Value>().unwrap()["cycle"].as_u64().unwrap();
        self.script("trace").lines().map(cycle).collect()
    }

    fn columns(&self) -> Vec<Value> {
        self.data()["widths"]["columns"].as_array().unwrap().clone()
    }

    /// The words of each row of a section's tables, with no commas in the counts.
    fn rows(&self, section: &str) -> Vec<Vec<String>> {
        let section = self.between(&format!("<section id=\"{section}\">"), "</section>").replace(',', "");
        let words = |row: &str| {
            let texts = row.split('<').map(|piece| piece.split_once('>').map_or("", |(_, text)| text));
            texts.flat_map(str::split_whitespace).map(String::from).collect()
        };
        section.split("<tr").skip(1).map(words).collect()
    }
}

#[test]
fn a_lit_wire_joins_units_that_the_trace_shows_at_work() {
    let page = Page::of(&Shell::new(), "muller --cycles ..3000");
    let (data, mut seen) = (page.data(), BTreeSet::new());
    for (line, routes) in page.script("trace").lines().zip(data["window"]["routes"].as_array().unwrap()) {
        let line: Value = line.parse().unwrap();
        let does = |unit: &str, op: &str| {
            line["events"].as_array().unwrap().iter().any(|event| event["unit"] == unit && event["op"] == op)
        };
        let routes = routes.as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        for route in routes.clone() {
            let (from, to) = route.split_once(' ').unwrap();
            let is_memory = |unit| ["significand", "accumulator", "table", "bus"].contains(&unit);
            assert!(!is_memory(from) || does(from, "read"), "{route} in {line}");
            assert!(!is_memory(to) || does(to, "write"), "{route} in {line}");
            assert!(to != "adder" || does(to, "add"), "{route} in {line}");
            seen.insert(route);
        }
        assert!(!does("table", "read") || routes.clone().any(|it| it == "table multiplier"), "{line}");
    }
    for route in ["significand multiplier", "multiplier adder", "adder accumulator", "shifter0 selector"] {
        assert!(seen.contains(route), "{route} is not among {seen:?}");
    }
}

#[test]
fn its_figures_are_those_of_run_compare_and_trace() {
    let shell = Shell::new();
    let rivals = shell.run("compare rump --json").json();
    for machine in ["coprocessor", "ieee", "ieee --method double", "ieee --method software-intervals"] {
        let program = format!("rump --machine {machine}");
        let page = Page::of(&shell, &format!("{program} --cycles 30..90"));
        assert_eq!(page.script("trace"), shell.run(&format!("trace {program} --cycles 30..90 --json")).ok());

        let (run, usage, source) =
            (shell.run(&format!("run {program} --json")).json(), page.rows("usage"), page.rows("source"));
        let mut counts = run["units"].as_object().unwrap().clone();
        counts
            .extend(run["stalls"].as_object().unwrap().clone().into_iter().filter(|(_, cycles)| cycles != 0));
        for (name, cycles) in counts {
            assert!(usage.iter().any(|row| row[0] == name && row.contains(&cycles.to_string())), "{name}");
        }
        for line in run["profile"].as_array().unwrap() {
            let row = &source[line["line"].as_u64().unwrap() as usize];
            assert_eq!(
                [&row[0], &row[2], &row[3]],
                ["cycles", "instructions", "line"].map(|it| line[it].to_string()).each_ref()
            );
        }
        for (row, rival) in page.rows("comparison")[1..].iter().zip(rivals["rows"].as_array().unwrap()) {
            assert!(rival["method"] == row[0] && row.contains(&rival["cycles"].to_string()), "{row:?}");
        }
        let totals = page.rows("area").into_iter().filter(|row| row[0] == "total").map(|row| row[1].clone());
        assert_eq!(Vec::from_iter(totals), ["227.5", "100.8"]);
    }
}

#[test]
fn a_changed_machine_has_its_own_area_marked_as_an_estimate() {
    let shell = Shell::new();
    let machine = &shell.run("area --set multiplier_bits=16 --json").json()["machines"][0];
    let rows = Page::of(&shell, "dot --set multiplier_bits=16").rows("area");
    for (name, area) in
        [("multiplier", &machine["units"][2]["area_mm2"]), ("total", &machine["total_area_mm2"])]
    {
        let row = rows.iter().find(|row| row[0] == name).unwrap();
        assert!(row.contains(&format!("~{:.1}", area.as_f64().unwrap())), "{row:?}");
    }
}

#[test]
fn the_window_is_short_unless_asked_and_never_passes_its_cap() {
    let shell = Shell::new();
    shell.write("count.vasm", "again: add x1, x1, 1 \n blt x1, 10000, again");
    let total = shell.run("run count.vasm --json").json()["cycles"].as_u64().unwrap();
    for (option, cycles, note) in [
        ("", 0..1000, "cycles 0 to 999 of"),
        (" --cycles 5..", 5..20_005, "at most 20,000, so use --cycles 20005.."),
        (" --cycles 29000..1e12", 29_000..total, "picks others"),
        (" --cycles 1e6..", 0..0, "no cycles to show"),
    ] {
        let page = Page::of(&shell, &format!("count.vasm{option}"));
        assert_eq!(page.cycles(), Vec::from_iter(cycles));
        assert!(page.ran.err.contains(note) && page.html.contains(note), "{:?}", page.ran);
        assert!(page.html.contains("computed no intervals"));
    }
}

#[test]
fn a_run_that_fails_is_reported_up_to_its_last_cycle() {
    let shell = Shell::new();
    shell.write("trap.vasm", "ili v0, [1, 2] \n print \"so far\" \n div x1, x1, 0");
    let page = Page::of(&shell, "trap.vasm");
    page.ran.fails(3, "trap.vasm:3: integer division by zero");
    assert!(page.between("id=\"ending\"", "</div>").contains("trap.vasm:3: integer division by zero"));
    assert!(page.html.contains("<samp>so far</samp>") && page.columns().len() == 1);

    let page = Page::of(&shell, "logistic --max-cycles 3000");
    page.ran.fails(3, "limit of 3000 cycles");
    assert!(page.between("id=\"ending\"", "</div>").contains("cut off"));
    assert_eq!(page.cycles(), Vec::from_iter(2000..3000));

    shell.write("exit.vasm", "exit 7");
    let page = Page::of(&shell, "exit.vasm");
    assert!(page.ran.status == 7 && page.html.contains("exited with status 7"));
}

#[test]
fn a_run_that_never_ends_in_doubles_is_cut_off_as_in_compare() {
    let shell = Shell::new();
    shell.write("wait.vasm", "li f0, 1 \n li f1, 1e-30 \n add f1, f0, f1 \n eq x1, f0, f1 \n l: bnez x1, l");
    Page::of(&shell, "wait.vasm --machine ieee").ran.fails(3, "wait.vasm:5: cut off after 1000000 cycles");
}

/// The coprocessor's `iwid` and `imag` are the reference.
#[test]
fn widths_are_right_at_every_size_and_depth_of_cancellation() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut digits = |count| String::from_iter((0..count).map(|_| random.digit(16)));
    let mut intervals = vec![format!("[0x0.{}p0, 1]", "f".repeat(500)), "[-0x1p32766, 0x1p32766]".into()];
    for (shared, exponent) in [0, 1, 14, 15, 16, 17, 31, 100, 490].into_iter().zip((-32000..).step_by(8000)) {
        let prefix = digits(shared);
        let [lo, hi] = [3, 4].map(|next| format!("0x1.{prefix}{next}{}p{exponent}", digits(20)));
        intervals.extend([format!("[{lo}, {hi}]"), format!("[-{hi}, -{lo}]"), format!("[-{lo}, {hi}]")]);
        intervals.extend([
            format!("[0, {hi}]"),
            format!("[-{hi}, 0]"),
            format!("[0x1.4p{}, {hi}]", exponent - 2),
        ]);
    }

    let shell = Shell::new();
    shell.write("in", intervals.join("\n")).write(
        "widths.vasm",
        "l: prec 32 \n iread v0 \n prec 1 \n iwid f0, v0 \n imag f1, v0 \n log10 f0, f0 \n log10 f1, f1 \n print f0 \n print \" \" \n\
         print f1 \n print \" \" \n more x1 \n bnez x1, l",
    );
    let printed = shell.run("run widths.vasm --input in -q").ok();
    let logarithms: Vec<f64> = printed.split_whitespace().map(|it| it.parse().unwrap()).collect();
    let columns = Page::of(&shell, "widths.vasm --input in --no-software").columns();
    assert_eq!(columns.len(), intervals.len());
    for ((column, expected), interval) in columns.iter().zip(logarithms.chunks(2)).zip(&intervals) {
        for (measure, expected) in [("absolute", expected[0]), ("relative", expected[0] - expected[1])] {
            let shown = column[measure][1][0].as_f64().unwrap();
            assert!((shown - expected).abs() < 1e-5, "{measure} of {interval}: {shown}, not {expected}");
        }
    }
}

#[test]
fn one_odd_interval_among_thousands_is_kept() {
    let shell = Shell::new();
    let usual = "mov x1, 0 \n l{}: ili v0, [1, 2] \n add x1, x1, 1 \n blt x1, 3000, l{}";
    let odd = [
        "ili v1, [0, 1e300]",
        "ili v1, [0, 1e-300]",
        "ili v1, [empty]",
        "ili v1, [,]",
        "ili v1, 4",
        "ifree v1",
    ];
    let parts =
        odd.iter().enumerate().map(|(n, odd)| format!("{}\n{odd}\n", usual.replace("{}", &n.to_string())));
    shell.write("odd.vasm", String::from_iter(parts));
    let page = Page::of(&shell, "odd.vasm --no-software");
    assert!(page.html.contains("18,005 intervals: 1 of one point, 1 unbounded and 1 empty"));

    let (columns, lines) = (page.columns(), &page.data()["widths"]["lines"]);
    assert_eq!(columns.len(), 400);
    let extremes = columns.iter().flat_map(|column| column["absolute"].as_array().unwrap());
    let unusual = extremes
        .filter(|it| it[0] != 0.0)
        .map(|it| (it[0].as_f64(), lines[it[2].to_string()]["text"].as_str()));
    assert_eq!(Vec::from_iter(unusual), [(Some(300.0), Some(odd[0])), (Some(-300.0), Some(odd[1]))]);
}

#[test]
fn long_sources_and_outputs_leave_it_small() {
    let shell = Shell::new();
    let source = format!(
        "{}l: print \"{}\" \n add x1, x1, 1 \n blt x1, 20, l",
        "# a comment\n".repeat(20_000),
        "é".repeat(20_000)
    );
    shell.write("long.vasm", source);
    let page = Page::of(&shell, "long.vasm");
    assert!(page.html.len() < 200_000, "{}", page.html.len());
    assert!(
        page.html.contains("19,997 lines that did not run") && page.html.contains("first 10,000 of 400,000")
    );
}

#[test]
fn users_text_adds_no_markup() {
    let shell = Shell::new();
    let tags = |name: &str, text: &str| {
        let machine = include_str!("../../sim/machines/ieee.ron").replace("\"ieee\"", &format!("\"{text}\""));
        shell.write("machine.ron", machine.replace("106 bits", text).replace("seed tables", text));
        shell.write(name, format!("ili v0, 0.1 # {text}\nprint \"{text}\"\ntrap \"{text}\""));
        let html = Page::of(&shell, &format!("{name} --machine machine.ron")).html;
        (html.matches('<').count(), html.matches("<script").count())
    };
    let hostile = if cfg!(windows) { "{{data}}.vasm" } else { "<!--{{data}}.vasm" };
    assert_eq!(tags(hostile, "</script><!--<script>{{script}}"), tags("plain.vasm", "plain"));
}

#[test]
fn a_bad_command_leaves_files_alone() {
    let shell = Shell::new();
    shell.write("nop.vasm", "nop").write("bad.vasm", "nope").write("kept.html", "kept");
    shell.run("report nop.vasm").fails(2, "--output");
    shell.run("report nop.vasm -o nop.vasm").fails(2, "one of the command's inputs");
    shell.run("report nop.vasm -o nowhere/page.html").fails(2, "cannot write nowhere/page.html");
    shell.run("report bad.vasm -o kept.html").fails(2, "nope");
    shell.run("report nop.vasm --cycles 9..3 -o kept.html").fails(2, "no cycles");
    shell
        .run("report nop.vasm --machine ieee --method software-intervals --no-software -o kept.html")
        .fails(2, "leaves out");
    assert_eq!((shell.read("kept.html"), shell.read("nop.vasm")), (b"kept".into(), b"nop".into()));
    assert_eq!(shell.listing(), ["bad.vasm", "kept.html", "nop.vasm"]);
}
