//! Whole programs: the examples, calls, traps, and runs that are cut off.

use vpiac_isa::format::Precision;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::Statistics;
use vpiac_sim::{Cycle, End, Transcript};

use super::{IEEE, SETTINGS, assemble, assert_alike, in_software};
use crate::operands::words;

macro_rules! examples {
    ($($name:literal),*) => { [$(include_str!(concat!("../../../../programs/", $name, ".vasm"))),*] };
}

#[test]
fn the_examples_print_the_same() {
    for source in
        examples!["dot", "horner", "logistic", "matrix", "newton", "orbit", "refine", "rump", "variance"]
    {
        for precision in [Precision::Double, words(1), words(4), words(7)] {
            let end = assert_alike(source, SETTINGS.with_precision(precision), "1e9 0.1 [2, 3] -7");
            assert_eq!(end, Some(End::Exit(0)), "{source}");
        }
    }
}

#[test]
fn calls_and_settings_are_the_programs_own() {
    let source = "
              li f0, 3
              mov x1, 5
              call power
              flags x2
              exit 7
        power: sub sp, sp, 1
              st ra, [sp]
              prec x1
              sqrt.d f1, f0
              div f0, f0, f1
              print f0
              print ra
              sub x1, x1, 1
              beqz x1, out
              call power
        out:  ld ra, [sp]
              add sp, sp, 1
              ret";
    assert_eq!(assert_alike(source, SETTINGS, ""), Some(End::Exit(7)));
    assert_eq!(assert_alike("", SETTINGS, ""), Some(End::Exit(0)));
    assert_eq!(assert_alike("mov ra, 3 \n ret \n li f0, 1", SETTINGS, ""), Some(End::Exit(0)));
}

#[test]
fn vectors_take_any_stride_up_to_the_end_of_memory() {
    let source = "
        data: .interval 1/3, [-1, 2], 7, [-5, -4]
              ili v0, 1/7
              ist v0, [sp - INTERVAL]
              mov x1, -1
              idot v1, 4, [data + 3 * INTERVAL, x1], [sp - INTERVAL, 0]
              idot v2, 2, [data, 2], [data + INTERVAL, 2]
              dot f0, 0, [sp + 5], [-9]
              ild v3, [sp - INTERVAL]";
    for count in [1, 2, 3, 5, 32] {
        assert_eq!(assert_alike(source, SETTINGS.with_precision(words(count)), ""), Some(End::Exit(0)));
    }
}

#[test]
fn traps_have_the_same_causes_and_lines() {
    for trapping in [
        "ld f0, [bad]",
        "ild v0, [backwards]",
        "ild v0, double [sp - 1]",
        "st f0, [sp - 32]",
        "ist v0, [-1]",
        "dot f0, -1, [0], [0]",
        "dot f0, 3, [backwards], [backwards]",
        "idot v0, 1, [backwards], [bad]",
        "cdot (f0, f1), 200, [0], [0]",
        "li f0, 0x1p63 \n toint x1, f0",
        "read f0",
        "prec 33",
        "ret",
    ] {
        let source = format!("backwards: .number 2, 1 \n bad: .int -1 \n li f1, 1 \n print f1 \n {trapping}");
        assert!(matches!(assert_alike(&source, SETTINGS, ""), Some(End::Trap { .. })), "{trapping}");
    }
}

#[test]
fn an_instruction_that_is_not_reached_is_not_missed() {
    assert_eq!(
        assert_alike("li f0, 2 \n jmp end \n exp f0, f0 \n end: print f0", SETTINGS, ""),
        Some(End::Exit(0))
    );
}

#[test]
fn a_run_can_be_cut_off_in_any_cycle() {
    let program = assemble("ili v0, [1/3, 1/2] \n isub v0, v0, v0 \n imul v0, v0, v0");
    let run =
        |limit| in_software(&program, SETTINGS.with_precision(words(2)).with_max_cycles(Cycle(limit)), "");
    let runs = (0..).map(run).take_while(|left| left.end != End::Exit(0));
    let mut values: Vec<_> = runs.filter_map(|left| left.registers.intervals[0].clone()).collect();
    values.dedup();
    assert_eq!(values.len(), 4, "zero and the three results, and nothing half written");

    let endless = assemble("dot f0, 1 << 62, [0, 0], [0, 0]");
    assert!(matches!(
        in_software(&endless, SETTINGS.with_max_cycles(Cycle(999)), "").end,
        End::CycleLimit { .. }
    ));
}

#[test]
fn a_slow_multiplier_costs_products_and_not_sums() {
    let cycles = |machine: &str, operation: &str| {
        let program = assemble(&format!("li f0, 1/7 \n li f1, 1/11 \n {operation} f2, f0, f1"));
        let translation = Translation::new(&program, Method::SoftwareIntervals).unwrap();
        let (machine, mut console) = (Machine::built_in(machine).unwrap(), Transcript::default());
        IeeeProcessor::new(&machine, &translation, SETTINGS, &mut console, ()).unwrap().run().cycles.0
    };
    assert_eq!(cycles("ieee", "add"), cycles("ieee-slow-multiply", "add"));
    // A short product of 32 words has 559 partial products. Each takes 11 instructions, of which 2 multiply.
    for (machine, floor) in [("ieee", 559 * 11), ("ieee-slow-multiply", 559 * 2 * 9)] {
        assert!((floor..floor * 4 / 3).contains(&cycles(machine, "mul")), "{machine}");
    }
}

#[test]
fn a_routine_is_charged_to_the_line_that_calls_it() {
    let translation =
        Translation::new(&assemble("li f0, 1/3 \n mul f1, f0, f0 \n nop"), Method::SoftwareIntervals);
    let (translation, mut console) = (translation.unwrap(), Transcript::default());
    let (program, routines) = (translation.program(), translation.routines().unwrap());
    let mut statistics = Statistics::new(program);
    let outcome =
        IeeeProcessor::new(&IEEE, &translation, SETTINGS, &mut console, &mut statistics).unwrap().run();
    for (counts, total) in [
        (&statistics.cycles_by_pc()[..], outcome.cycles.0),
        (&statistics.charged_issues_by_pc(), outcome.instructions),
    ] {
        let on_line = |line| -> u64 {
            let places = program.places.iter().zip(counts).take(routines as usize);
            places.filter(|(place, _)| place.line == line).map(|(_, count)| count).sum()
        };
        assert_eq!(on_line(1) + on_line(2) + on_line(3), total);
        assert!(on_line(2) > 20 * on_line(1));
    }
}
