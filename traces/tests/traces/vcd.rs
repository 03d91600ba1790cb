//! Dumps, as read by `wellen`, which is Surfer's parser.

use std::collections::BTreeMap;
use std::io::Cursor;

use serde_json::Value;
use vpiac_sim::Cycle;
use vpiac_sim::machine::Parameter;
use vpiac_traces::Selection;
use wellen::simple::{Waveform, read_from_reader};
use wellen::{SignalRef, TimescaleUnit};

use crate::samples::{AWKWARD_NAME, SAMPLES, Sample, awkward, host, integer, slow, variant};
use crate::support::{Case, Kind};

struct Dump {
    waves: Waveform,
    /// By their paths below the top scope.
    signals: BTreeMap<String, SignalRef>,
    /// Steps of the timescale in a cycle.
    period: u64,
}

impl Dump {
    fn read(text: String, case: &Case) -> Self {
        assert!(text.is_ascii() && text.ends_with('\n'));
        let mut waves = read_from_reader(Cursor::new(text.into_bytes())).unwrap();
        let hierarchy = waves.hierarchy();
        let path = |var: &wellen::Var| var.full_name(hierarchy).split_once('.').unwrap().1.to_owned();
        let signals: BTreeMap<_, _> =
            hierarchy.iter_vars().map(|var| (path(var), var.signal_ref())).collect();
        let scale = hierarchy.timescale().unwrap();
        let step_ps =
            u64::from(scale.factor) * if scale.unit == TimescaleUnit::NanoSeconds { 1000 } else { 1 };
        waves.load_signals(&signals.values().copied().collect::<Vec<_>>());
        Self { waves, signals, period: (case.machine.cycle_ns() * 1e3) as u64 / step_ps }
    }

    fn cycles(&self) -> u64 {
        self.waves.time_table().last().unwrap() / self.period
    }

    /// The cycles in which a wire is high.
    fn when(&self, path: &str) -> Vec<u64> {
        (0..self.cycles()).filter(|cycle| self.at(path, cycle * self.period) == "1").collect()
    }

    /// Text with its escapes undone, bits without their leading zeros, or `x` or `z` if all are that.
    fn at(&self, path: &str, time: u64) -> String {
        let signal = self.waves.get_signal(self.signals[path]).unwrap();
        let index = self.waves.time_table().partition_point(|&t| t <= time).checked_sub(1);
        let Some(offset) = index.and_then(|index| signal.get_offset(index as u32)) else { return "x".into() };
        match signal.get_value_at(&offset, 0) {
            wellen::SignalValue::String(text) => unescape(text),
            value => match value.to_bit_string().unwrap() {
                bits if bits.bytes().all(|bit| bit == bits.as_bytes()[0] && bit != b'1') => bits[..1].into(),
                bits => bits.trim_start_matches('0').into(),
            },
        }
    }
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split("\\x");
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

/// A field of the reference, in binary.
fn bits(field: &Value) -> String {
    let Some(hexadecimal) = field.as_str() else { return format!("{:b}", field.as_i64().unwrap() as i32) };
    let digits: String =
        hexadecimal[2..].chars().map(|digit| format!("{:04b}", digit.to_digit(16).unwrap())).collect();
    digits[digits.find('1').unwrap_or(digits.len() - 1)..].into()
}

/// The signals that are not idle in a cycle. The reference does not say which port a lone read takes, so the dump may.
fn expected(sample: &Sample, cycle: usize, dump: &Dump) -> BTreeMap<String, String> {
    let (line, program) = (&sample.reference[cycle], sample.case.program());
    let mut levels = BTreeMap::from([("clock".into(), "1".into()), ("cycle".into(), bits(&line["cycle"]))]);
    levels.insert("pc".into(), bits(&line["pc"]));
    if let Some(number) = sample.charged[cycle] {
        levels.extend([
            ("line".into(), format!("{number:b}")),
            ("file".into(), program.sources[0].name.clone()),
        ]);
    }
    for event in sample.events(cycle).filter(|event| event["unit"] != "host") {
        let [unit, op] = ["unit", "op"].map(|key| event[key].as_str().unwrap());
        let (first, edge) = (format!("{unit}.read0_enable"), cycle as u64 * dump.period);
        let port = match (unit, op) {
            ("selector", _) => event["name"].as_str().unwrap(),
            ("table" | "bus", _) => op,
            (_, "read") if levels.contains_key(&first) || dump.at(&first, edge) == "0" => "read1",
            (_, "read") => "read0",
            _ => op,
        };
        levels.insert(format!("{unit}.busy"), "1".into());
        assert_eq!(levels.insert(format!("{unit}.{port}_enable"), "1".into()), None);
        let fields = event
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| !["unit", "op", "name"].contains(&key.as_str()));
        levels.extend(fields.map(|(key, field)| (format!("{unit}.{port}_{key}"), bits(field))));
    }
    if sample.has_unit("host") {
        let (host, pc) = (host(line), integer(&host(line)["pc"]) as usize);
        levels.insert("host.pc".into(), bits(&host["pc"]));
        levels.extend(host["cause"].as_str().map(|cause| ("host.stall".into(), cause.into())));
        levels.extend((host["op"] == "issue").then(|| ("host.issue".into(), "1".into())));
        levels.extend(program.code.get(pc).map(|it| ("host.instruction".into(), program.show(it))));
        if let Some((file, number, _)) = program.location(pc) {
            levels.extend([("host.file".into(), file.into()), ("host.line".into(), format!("{number:b}"))]);
        }
    }
    levels
}

fn is_text(path: &str) -> bool {
    ["file", "stall", "instruction"].iter().any(|name| path.ends_with(name))
}

#[test]
fn every_signal_matches_the_json_lines_in_every_cycle() {
    for sample in SAMPLES.iter() {
        let dump = Dump::read(sample.trace(Kind::Vcd), &sample.case);
        let mut flags =
            ["1".repeat(sample.case.machine.parameters.accumulator_segments as usize), "0".into()];
        for (cycle, line) in sample.reference.iter().enumerate() {
            if let Some(event) =
                line["events"].as_array().unwrap().iter().find(|event| event["op"] == "flags")
            {
                flags = ["zeros", "ones"].map(|key| bits(&event[key]));
            }
            let edge = cycle as u64 * dump.period;
            if !sample.has_cycle(cycle) {
                for path in dump.signals.keys().filter(|path| !is_text(path) && !path.contains('_')) {
                    assert_eq!(dump.at(path, edge), "x", "{path} in {cycle} of {sample}");
                }
                continue;
            }
            let mut levels = expected(sample, cycle, &dump);
            // The reference says nothing of these, which have tests of their own.
            let is_derived =
                |path: &str| path.starts_with("arithmetic.") || path.starts_with("multiplier.stage");
            for path in dump.signals.keys().filter(|path| !is_derived(path)) {
                let idle = match path.as_str() {
                    "accumulator.flags_zeros" => &flags[0],
                    "accumulator.flags_ones" => &flags[1],
                    _ if is_text(path) => "-",
                    _ if ["enable", "busy", "issue"].iter().any(|name| path.ends_with(name)) => "0",
                    _ => "z",
                };
                let level = levels.remove(path);
                assert_eq!(
                    dump.at(path, edge),
                    level.as_deref().unwrap_or(idle),
                    "{path} in {cycle} of {sample}"
                );
            }
            assert!(levels.is_empty(), "no signals for {levels:?} in {sample}");
            assert_eq!([0, 1].map(|early| dump.at("clock", edge + dump.period / 2 - early)), ["0", "1"]);
        }
        let last = sample.cycles().rfind(|&cycle| sample.has_cycle(cycle)).expect("a sample is not empty");
        assert_eq!(dump.waves.time_table().last(), Some(&((last as u64 + 1) * dump.period)), "{sample}");
        let mut scopes = dump.signals.keys().filter_map(|path| Some(path.split_once('.')?.0));
        assert!(scopes.all(|scope| sample.has_unit(if scope == "arithmetic" { "host" } else { scope })));
    }
}

#[test]
fn a_product_crosses_the_inner_stages_while_its_instruction_is_in_the_unit() {
    let case = Case::of("p", "li.d f0, 3\nli.d f1, 5\nmul.d f0, f0, f1\nprint x0").with_machine(slow(0));
    let dump = Dump::read(case.whole(Kind::Vcd), &case);
    let [start] = dump.when("multiplier.start_enable")[..] else { panic!("there is one product") };
    for (later, port) in (start + 1..).zip(["stage2", "stage3", "stage4", "done"]) {
        assert_eq!(dump.when(&format!("multiplier.{port}_enable")), [later]);
    }
    let at = |path, cycle| dump.at(path, cycle * dump.period);
    assert_eq!(at("multiplier.stage4_b", start + 3), format!("{:b}", 5u64 << 61));
    let unit = ["arithmetic.instruction", "arithmetic.line", "arithmetic.pc", "arithmetic.in_flight"];
    assert_eq!(unit.map(|path| at(path, start + 2)), ["mul.d f0, f0, f1", "11", "10", "1"]);
    assert_eq!(unit.map(|path| at(path, dump.cycles() - 1)), ["-", "z", "z", "0"]);
}

#[test]
fn a_lone_read_shows_on_the_port_that_makes_it() {
    // The divisor's top word comes through port 1 into Y, which then addresses the seed table.
    let case = Case::of("p", "li f0, 3\nli f1, 5\ndiv f0, f0, f1");
    let dump = Dump::read(case.whole(Kind::Vcd), &case);
    let [seed] = dump.when("table.read_enable")[..] else { panic!("there is one seed") };
    let reads = |port: &str| dump.when(&format!("significand.{port}_enable")).contains(&(seed - 1));
    assert_eq!([reads("read0"), reads("read1")], [false, true]);
}

#[test]
fn a_variant_has_the_signals_of_its_own_hardware() {
    let read = |machine| {
        let case = Case::of("p", "li.d f0, 3\nmul.d f0, f0, f0").with_machine(machine);
        Dump::read(case.whole(Kind::Vcd), &case)
    };
    let has = |dump: &Dump| {
        ["multiplier.pass_sum", "accumulator.flags_zeros"].map(|it| dump.signals.contains_key(it))
    };
    let narrow =
        [(Parameter::MultiplierBits, 32), (Parameter::MultiplierStages, 3), (Parameter::AccumulatorFlags, 0)];
    let (paper, narrow) = (read(variant([])), read(variant(narrow)));
    assert_eq!((has(&paper), has(&narrow)), ([false, true], [true, false]));

    let [start] = narrow.when("multiplier.start_enable")[..] else { panic!("there is one product") };
    assert_eq!(narrow.when("multiplier.pass_enable"), Vec::from_iter(start..start + 4));
    assert_eq!(narrow.when("multiplier.stage2_enable"), [start + 4]);
    assert_eq!(narrow.when("multiplier.done_enable"), [start + 5]);
}

#[test]
fn the_users_text_is_one_word_and_no_keyword() {
    let case = awkward();
    let text = case.whole(Kind::Vcd);
    assert!(text.lines().filter(|line| line.starts_with('s')).all(|line| {
        matches!(line.split_whitespace().collect::<Vec<_>>()[..], [value, _] if !value.contains('$'))
    }));
    assert_eq!(Dump::read(text, &case).at("file", 0), AWKWARD_NAME);
}

#[test]
fn a_dump_of_no_cycles_opens() {
    let case = Case::golden("add");
    let late = Selection { cycles: Cycle(1000)..Cycle::NEVER, ..Selection::default() };
    let dump = Dump::read(case.trace(Kind::Vcd, late), &case);
    assert_eq!((dump.waves.time_table(), dump.at("adder.add_out", 0).as_str()), (&[0][..], "x"));
}
