//! Other machines than the paper's: the same results, from other hardware.

use std::collections::HashMap;
use std::ops::ControlFlow;

use fastrand::Rng;
use vpiac_isa::assemble_alone;
use vpiac_isa::instruction::{Row, UnitOp};
use vpiac_sim::machine::Machine;
use vpiac_sim::machine::Parameter::{self, *};
use vpiac_sim::probe::{Event, Probe, Tick, Unit};
use vpiac_sim::{Coprocessor, End, Settings, Transcript};

use crate::bench::{MACHINE, Ran, run_on};
use crate::case::Case;
use crate::operands::cases;

fn variant(changes: &[(Parameter, u32)]) -> Machine {
    MACHINE.with(changes.iter().copied()).unwrap()
}

/// A machine with the paper's memories.
fn any_speed(rng: &mut Rng) -> Machine {
    variant(&[
        (MultiplierBits, rng.choice([16, 32, 64, 64, 64]).unwrap()),
        (MultiplierStages, rng.choice([2, 2, 3, 7]).unwrap()),
        (AccumulatorFlags, rng.u32(0..2)),
        (ShortProduct, rng.u32(0..2)),
        (SeedBits, rng.u32(4..=15)),
        (Bus, rng.choice([1, 1, 2, 5]).unwrap()),
    ])
}

/// Holds each unit to what it has: a memory gives back what was written, within its size and its ports; and a narrow
/// multiplier's product is the sum of its passes.
struct Auditor<'a> {
    machine: &'a Machine,
    cycle: Vec<Event>,
    /// What an accumulator without flags must hold.
    segments: HashMap<u64, u128>,
    passes: Vec<u128>,
}

impl Probe for Auditor<'_> {
    fn event(&mut self, event: Event) {
        let parameters = self.machine.parameters;
        let bits = parameters.multiplier_bits;
        self.cycle.push(event);
        if let Event::Read { unit, address, .. } | Event::Write { unit, address, .. } = event {
            let words = match unit {
                Unit::Significand => parameters.significand_words,
                Unit::Accumulator => parameters.accumulator_segments,
                Unit::Table => 2 << parameters.seed_bits,
                _ => u32::MAX,
            };
            assert!(address < words.into(), "{event:?} on {}", self.machine.name);
        }
        match event {
            Event::Flags { .. } => assert!(parameters.accumulator_flags),
            Event::Write { unit: Unit::Accumulator, address, data } => {
                self.segments.insert(address, data);
            }
            Event::Read { unit: Unit::Accumulator, address, data, .. } if !parameters.accumulator_flags => {
                assert_eq!(data, self.segments.get(&address).copied().unwrap_or(0));
            }
            Event::MultiplyPass { a, b, place, .. } => {
                assert!((a | b) >> bits == 0);
                self.passes.push(u128::from(a * b) << place);
            }
            Event::MultiplyDone { out } if bits < 64 => {
                assert_eq!(self.passes.len() as u32, (64 / bits).pow(2));
                assert_eq!(out, self.passes.drain(..).sum());
            }
            _ => {}
        }
    }

    fn tick(&mut self, _: Tick) -> ControlFlow<()> {
        assert!(
            self.cycle.drain(..).filter(|event| matches!(event, Event::MultiplyPass { .. })).count() <= 1
        );
        ControlFlow::Continue(())
    }
}

fn audited(machine: &Machine, source: &str) -> Ran {
    let mut auditor = Auditor { machine, cycle: Vec::new(), segments: HashMap::new(), passes: Vec::new() };
    run_on(machine, source, &"0.1 ".repeat(9), &mut auditor)
}

fn lacks_room(ran: &Ran) -> bool {
    matches!(&ran.outcome.end, End::Trap { fault, .. } if fault.is_lack_of_room())
}

#[track_caller]
fn assert_same(got: &Ran, want: &Ran, machine: &Machine) {
    let place = format!("{}\n{}", machine.name, want.source);
    assert_eq!(
        (&got.outcome.end, &got.output, &got.x),
        (&want.outcome.end, &want.output, &want.x),
        "{place}"
    );
    if let End::Exit(_) = want.outcome.end {
        assert!((&got.f, &got.v, got.flags) == (&want.f, &want.v, want.flags), "{place}");
    }
}

/// A function at many words takes a narrow multiplier longer than a test should.
fn share(row: &Row, count: u64) -> u64 {
    if row.is_function() { count / 4 } else { count }
}

/// Two instructions, so that the second meets what the first has left in the accumulator.
fn programs(name: &str, count: u64) -> impl Iterator<Item = (String, Rng)> {
    UnitOp::ROWS.iter().flat_map(move |&row| {
        let [first, second] =
            ["before", row.mnemonic].map(|what| cases(&format!("{name} {what}"), share(row, count)));
        first.zip(second).map(move |(mut first, mut second)| {
            let before = first.rng.choice(["sub", "dot", "idot", "mul", "ifloor"]).unwrap();
            let before = UnitOp::ROWS.iter().find(|row| row.mnemonic == before).unwrap();
            let rng = second.rng.fork();
            let free = [0, 1, 2, 3, 9].map(|k| format!("free f{k}\n ifree v{k}\n")).concat();
            (
                format!(
                    "{}{free} prec 32\n{}",
                    Case::new(before, first).source(0),
                    Case::new(row, second).source(1)
                ),
                rng,
            )
        })
    })
}

#[test]
fn with_the_papers_memories_every_machine_does_all_that_the_papers_does() {
    for (source, mut rng) in programs("speed", 12) {
        let machine = any_speed(&mut rng);
        assert_same(
            &audited(&machine, &source),
            &run_on(&MACHINE, &source, &"0.1 ".repeat(9), &mut ()),
            &machine,
        );
    }
}

#[test]
fn a_small_memory_gives_the_same_result_or_says_that_it_has_no_room() {
    let (mut same, mut refused) = (0, 0);
    for (source, mut rng) in programs("room", 16) {
        let sizes = [(SignificandWords, rng.u32(16..=256)), (AccumulatorSegments, 2 * rng.u32(4..=32))];
        let machine = any_speed(&mut rng).with(sizes).unwrap();
        let got = audited(&machine, &source);
        if lacks_room(&got) {
            refused += 1;
        } else {
            same += 1;
            assert_same(&got, &audited(&MACHINE, &source), &machine);
        }
    }
    assert!(same > refused && refused > 50, "{same} ran, and {refused} had no room");
}

/// The manual's rule: n words need a memory of 8n + 16 words, and 2n + 6 segments.
#[test]
fn memories_in_proportion_to_the_precision_have_room_for_arithmetic() {
    for mut draw in cases("proportion", 150) {
        let n = draw.precision.length().get() as u32;
        let sizes = [(SignificandWords, (8 * n + 16).min(256)), (AccumulatorSegments, (2 * n + 6).min(64))];
        let machine = any_speed(&mut draw.rng).with(sizes).unwrap();
        let mut source = format!("prec {}\n", draw.precision);
        for k in 0..3 {
            let x = draw.number();
            source += &format!("ili v{k}, {}\n", crate::bench::ihex(&draw.interval_from(x)));
        }
        source += "ist v0, [0]\n ist v1, [INTERVAL]\n ist v2, [2 * INTERVAL]\n";
        for code in [
            "iadd v3, v0, v1",
            "imul v3, v0, v1",
            "idiv v3, v0, v1",
            "imul v3, v0, v1\n idiv v3, v3, v1",
            "isqrt v3, v0",
            "ifma v3, v0, v1, v2",
            "idot v3, 3, [0], [2 * INTERVAL, -1]",
            "cimul (v2, v3), (v0, v1), (v2, v0)",
        ] {
            source += &format!("{code}\n iprint v3\n");
        }
        let got = audited(&machine, &source);
        assert_same(&got, &audited(&MACHINE, &source), &machine);
        assert_eq!(got.outcome.end, End::Exit(0));
    }
}

/// The cycles of `code`, after `setup` at so many words.
fn cycles(changes: &[(Parameter, u32)], words: usize, setup: &str, code: &str) -> u64 {
    let run = |code| {
        audited(&variant(changes), &format!("prec {words}\n{setup}\n more x0\n{code}")).outcome.cycles.0
    };
    run(code) - run("")
}

#[test]
fn each_parameter_costs_the_cycles_that_its_hardware_needs() {
    let (thirds, product) = ("li f0, 1/3\n li f1, 1/7", "mul f2, f0, f1");
    let of = |changes: &[_], code| cycles(changes, 4, thirds, code);
    // Four words by four are 13 partial products, of the 16 in all.
    assert_eq!(of(&[(MultiplierBits, 32)], product), of(&[], product) + 3 * 13);
    assert_eq!(of(&[(MultiplierBits, 16)], product), of(&[], product) + 15 * 13);
    assert_eq!(of(&[(MultiplierBits, 32), (MultiplierStages, 5)], product), of(&[], product) + 3 * 13 + 3);
    assert_eq!(of(&[(ShortProduct, 0)], product), of(&[], product) + 3);
    // 43 bits take four iterations from 4, three from 8 and two from 12.
    let quotient = |bits| cycles(&[(SeedBits, bits)], 1, thirds, "div f2, f0, f1");
    assert!(quotient(4) > quotient(8) && quotient(8) > quotient(12));
}

#[test]
fn without_flags_a_carry_takes_a_cycle_for_each_segment() {
    // The second term borrows from the first, which is so many segments above it.
    let dot = |flags, segments: u32| {
        let setup = format!("a: .double 0x1p1000, -0x1p{}\n b: .double 1, 1", 1000 - 128 * segments as i32);
        cycles(&[(AccumulatorFlags, flags)], 1, &setup, "dot f0, 2, double [a], double [b]")
    };
    assert_eq!(dot(1, 14), dot(1, 4));
    assert_eq!(dot(0, 14), dot(0, 4) + 10);
}

#[test]
fn a_register_that_the_machine_lacks_is_refused_with_its_line() {
    let load = |source| {
        let program = assemble_alone("test", source).unwrap();
        let (machine, mut console) = (variant(&[(Headers, 16)]), Transcript::default());
        let loaded = Coprocessor::new(&machine, &program, Settings::default(), &mut console, ());
        loaded.map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(load("mov f7, f0\n imov v3, v0"), Ok(()));
    assert!(load("mov f0, f8").unwrap_err().starts_with("test:1 uses f8"));
    let error = load("mov f0, f0\n ciadd (v0, v1), (v0, v1), (v3, v4)").unwrap_err();
    assert_eq!(error, "test:2 uses v4, but with 16 headers the machine has only f0 to f7 and v0 to v3");
}
