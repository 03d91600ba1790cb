//! What machine files mean, and how they are refused.

use super::*;

#[test]
fn a_stored_file_of_version_1_means_what_it_says() {
    let machine = Machine::from_ron(include_str!("../../tests/fixtures/version-1.ron")).unwrap();
    let delays: [&[f64]; 9] =
        [&[1.5], &[2.5], &[3.5, 3.25, 3.0], &[24.5], &[5.5], &[6.5], &[7.5], &[8.5], &[9.5]];
    let rows = Design::Coprocessor.units().iter().zip("abcdefgh×".chars()).zip(delays).zip(1..);
    let units = rows.map(|(((&unit, size), delays), area)| Part {
        unit,
        size: size.into(),
        area_mm2: area.into(),
        stages_ns: delays.into(),
        is_estimate: false,
    });
    let expected = Description {
        version: 1,
        name: "stored".into(),
        design: Design::Coprocessor,
        parameters: Parameters {
            multiplier_bits: 32,
            multiplier_stages: Some(4),
            headers: 48,
            significand_words: 128,
            accumulator_segments: 40,
            accumulator_flags: false,
            short_product: false,
            seed_bits: 10,
        },
        units: units.collect(),
        latches: Latches { area_mm2: 1.25, delay_ns: 0.75 },
        overhead: 0.5,
        added: vec![Added { name: "cache".into(), size: "4 KiB".into(), area_mm2: 2.5 }],
        host: HostParameters {
            memory_words: 1 << 16,
            bus: 2,
            load: 4,
            multiply: 5,
            multiply_interval: 3,
            divide: 30,
            taken_branch: 6,
        },
    };
    assert_eq!(machine.description, expected);
    assert_eq!(machine.cycle_ns(), 26.0, "the adder and a latch, rounded up");
}

#[test]
fn the_defaults_of_version_1_stay() {
    let machine = Machine::from_ron(include_str!("../../tests/fixtures/version-1-ieee.ron")).unwrap();
    assert!((machine.total_area_mm2() - (21.0 + 2.4) * 1.6).abs() < 1e-9);
    assert_eq!((machine.cycle_ns(), machine.multiplier_stages(), machine.added.len()), (12.0, 2, 0));
    let host = HostParameters {
        memory_words: 1 << 22,
        bus: 1,
        load: 2,
        multiply: 3,
        multiply_interval: 1,
        divide: 20,
        taken_branch: 2,
    };
    assert_eq!(machine.host, host);

    let bare = Machine::from_ron("(version: 1, name: \"bare\", design: Coprocessor)").unwrap();
    assert!((bare.total_area_mm2() - 227.52).abs() < 1e-9);
    assert_eq!((bare.cycle_ns(), bare.added.len(), bare.host), (22.0, 3, host));
    assert_eq!(Parameter::ALL.map(|parameter| parameter.of(&bare)), [64, 2, 64, 256, 64, 1, 1, 8, 1]);
}

#[test]
fn the_slow_multiplier_is_all_that_sets_its_machine_apart() {
    let mut slow = Machine::built_in("ieee-slow-multiply").unwrap().description;
    let fast = Machine::ieee().description;
    assert_eq!((slow.host.multiply, slow.host.multiply_interval), (13, 9));
    (slow.name, slow.host.multiply, slow.host.multiply_interval) = (fast.name.clone(), 3, 1);
    assert_eq!(slow, fast);
}

#[test]
fn a_short_file_is_the_papers_machine_but_for_what_it_says() {
    let read = |design: &str, rest: &str| {
        Machine::from_ron(&format!(
            "(version: 1, name: \"{}\", design: {design}, {rest})",
            design.to_lowercase()
        ))
    };
    assert_eq!(read("Ieee", ""), Ok(Machine::ieee()));
    assert_eq!(read("Coprocessor", "").unwrap(), Machine::coprocessor());
    let deep = read("Ieee", "parameters: (multiplier_stages: 3), host: (bus: 4)").unwrap();
    assert_eq!((deep.multiplier_stages(), deep.host.bus, deep.host.load, deep.cycle_ns()), (3, 4, 2, 19.0));
    let error = read("Ieee", "parameters: (seed_bits: 9)").unwrap_err().to_string();
    assert!(error.contains("`seed_bits` is a parameter of the coprocessor"), "{error}");
}

#[test]
fn each_fault_is_named() {
    for (good, bad, message) in [
        ("version: 1,", "version: 7, novel: true,", "format version 7"),
        ("name: \"coprocessor\"", "name: \"\"", "`name` is empty"),
        ("design: Coprocessor", "design: Ieee", "lists Header, which the Ieee design does not have"),
        ("unit: Shifter1", "unit: Shifter0", "lists Shifter0 more than once"),
        ("(unit: Selector", "// (unit: Selector", "lacks Selector"),
        ("[19.2, 18.4]", "[37.6]", "`stages_ns` of Multiplier is 1"),
        ("[18.4]", "[9.2, 9.2]", "Adder has 2 `stages_ns`"),
        ("[7.8]", "[NaN]", "`stages_ns` of Accumulator is NaN"),
        ("area_mm2: 35.5", "area_mm2: -1", "`area_mm2` of Significand is -1"),
        ("load: 2", "load: 0", "`host.load` is 0"),
        ("load: 2", "load: 2, multiply_interval: 0", "`host.multiply_interval` is 0"),
        ("memory_words: 4194304", "memory_words: 99999999999", "`host.memory_words`"),
        ("overhead: 0.6", "overheat: 0.6", "34:5: Unexpected field named `overheat`"),
        ("multiplier_bits: 64", "multiplier_bits: 24", "`multiplier_bits` is 24, but must be 16, 32 or 64"),
        ("multiplier_bits: 64", "multiplier_stages: 1", "is 1, but must be at least 2"),
        ("multiplier_bits: 64", "multiplier_stages: 4000000000", "must be at most 16"),
        ("headers: 64", "headers: 18", "`headers` is 18, but must be a multiple of 4"),
        ("headers: 64", "headers: 0", "must be at least 16"),
        ("significand_words: 256", "significand_words: 512", "a header's index has 8 bits"),
        ("accumulator_segments: 64", "accumulator_segments: 9", "must be even"),
        ("seed_bits: 8", "seed_bits: 16", "must be at most 15"),
    ] {
        let error = Machine::from_ron(&BUILT_IN[0].replace(good, bad)).unwrap_err().to_string();
        assert!(error.contains(message), "{bad}: {error}");
    }
}

#[test]
fn a_refusal_is_short_whatever_the_file() {
    let refusal = |rest: String| Machine::from_ron(&format!("(version: 1, {rest}")).unwrap_err().to_string();
    assert_eq!(refusal(" ".repeat(1 << 16)), "a machine file may have at most 65536 bytes");
    for rest in [format!("{}: 1)", "a".repeat(9999)), format!("x: {}", "[(".repeat(9999))] {
        let message = refusal(rest);
        assert!(message.len() < 400 && message.contains("`host`"), "{message}");
    }
}
