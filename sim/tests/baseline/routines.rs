//! Library routines within programs: they disturb nothing, and answer to their callers' lines.

use std::ops::ControlFlow;

use vpiac_isa::instruction::{Kind, Row, UnitOp};
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Probe, Tick};
use vpiac_sim::{LoadError, Transcript};

use crate::support::{SETTINGS, assemble, run_with, variant};

/// The row on registers that are all different, with its result in those from `first` on.
fn instance(row: &Row, first: usize) -> String {
    let operand = |(index, &(_, kind)): (usize, &(&str, Kind))| {
        let k = if index == 0 { first } else { 2 * index };
        match kind {
            Kind::XReg => format!("x{k}"),
            Kind::FReg => format!("f{k}"),
            Kind::VReg => format!("v{k}"),
            Kind::FPair => format!("(f{k}, f{})", k + 1),
            Kind::VPair => format!("(v{k}, v{})", k + 1),
            Kind::Int => "x5".into(),
            Kind::Vector => "double [0, x5]".into(),
            Kind::Slot => "double [0]".into(),
            _ => "0.1".into(),
        }
    };
    format!("{} {}", row.mnemonic, Vec::from_iter(row.operands.iter().enumerate().map(operand)).join(", "))
}

/// Each row runs once on its own, and once in a subroutine, in a loop, among more busy values than there are
/// registers, on a slower machine. Its result must be the same, and nothing else may change.
#[test]
fn every_row_works_under_pressure_and_touches_only_its_result() {
    let numbers = (0..32).map(|k| format!("li f{k}, 0.{}3 \n", k + 1));
    let intervals = (0..16).map(|k| format!("ili v{k}, [0.{0}3, 0.{0}4] \n", k + 1));
    let fill =
        String::from_iter(numbers.chain(intervals).chain((1..30).map(|k| format!("mov x{k}, {k} \n"))));
    let busy = String::from_iter((0..16).map(|k| format!("neg f{k}, f{k} \n ineg v{k}, v{k} \n"))).repeat(2);
    for method in [Method::Double, Method::DoubleIntervals] {
        let run = |machine, source: String| {
            run_with(&machine, &Translation::new(&assemble(&source), method).unwrap(), SETTINGS, "1 1")
        };
        let before = run(Machine::ieee(), fill.clone());
        for row in UnitOp::ROWS.iter().filter(|row| !matches!(row.mnemonic, "flags" | "idivx")) {
            let code = instance(row, 14);
            let alone = run(Machine::ieee(), format!("{fill} {code}"));
            let pressed = run(
                variant(3, 2),
                format!(
                    "{fill} st x7, [sp - 1] \n top: call work \n sub x29, x29, 1 \n bne x29, 27, top
                     ld x7, [sp - 1] \n mov x29, 29 \n mov ra, -1 \n exit 0
                     work: {busy} {code} \n {busy} ret"
                ),
            );
            assert_eq!(alone.exact(), pressed.exact()[..alone.printed.len()], "{code}");
            assert_eq!((&alone.numbers, &alone.intervals), (&pressed.numbers, &pressed.intervals), "{code}");
            assert_eq!(alone.integers, pressed.integers, "{code}");
            for k in (0..32).filter(|k| !matches!(k, 14 | 15)) {
                assert_eq!((alone.integers[k], &alone.numbers[k]), (before.integers[k], &before.numbers[k]));
                assert_eq!(alone.intervals.get(k), before.intervals.get(k), "{code}");
            }
        }
    }
}

/// The instruction that each cycle is charged to.
struct Charges(Vec<u32>);

impl Probe for Charges {
    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        self.0.push(tick.pc());
        ControlFlow::Continue(())
    }
}

#[test]
fn a_routines_cycles_go_to_the_line_that_calls_it() {
    let program = assemble("li f0, 2 \n sin f1, f0 \n sin f2, f1 \n exit 0");
    let translation = Translation::new(&program, Method::Double).unwrap();
    let (machine, mut console) = (Machine::ieee(), Transcript::default());
    let mut processor =
        IeeeProcessor::new(&machine, &translation, SETTINGS, &mut console, Charges(Vec::new())).unwrap();
    processor.run();
    let line = |&pc: &u32| translation.program().location(pc as usize).unwrap().1;
    let lines = Vec::from_iter(processor.probe().0.iter().map(line));
    let cycles = |wanted| lines.iter().filter(|&&line| line == wanted).count();
    assert!(lines.is_sorted() && cycles(2) > 50 && cycles(3) > 50 && cycles(1) + cycles(4) < 8, "{lines:?}");
}

#[test]
fn a_program_whose_routines_would_fill_the_computer_is_refused() {
    let mut program = assemble("cidiv (v0, v1), (v2, v3), (v4, v5)");
    (program.code, program.places) = (program.code.repeat(10_000), Vec::new());
    assert!(matches!(
        Translation::new(&program, Method::DoubleIntervals),
        Err(LoadError::Translation { .. })
    ));
}
