//! A program traps for the same cause, at the same line and with the same output as on the coprocessor.

use vpiac_isa::program::Program;
use vpiac_sim::End;
use vpiac_sim::baseline::{Method, Translation};
use vpiac_sim::machine::Machine;

use crate::support::{Run, SETTINGS, assemble, coprocessor, run_with};

fn trap(run: &Run, program: &Program) -> (String, u32, String) {
    let End::Trap { pc, fault } = &run.outcome.end else { panic!("no trap: {:?}", run.outcome) };
    (fault.to_string(), program.location(*pc as usize).unwrap().1, run.text())
}

fn check(faulty: &str, input: &str, methods: &[Method]) {
    let before = "pair: .double 2, 1 \n li f1, 3 \n li f2, 1e19 \n print f1 \n div f3, f2, f1";
    let program = assemble(&format!("{before} \n {faulty} \n print f3"));
    let expected = coprocessor(&program, input);
    for &method in methods {
        let translation = Translation::new(&program, method).unwrap();
        let got = run_with(&Machine::ieee(), &translation, SETTINGS, input);
        assert_eq!(trap(&got, translation.program()), trap(&expected, &program), "{faulty}");
        assert_eq!(got.flags, expected.flags, "{faulty}");
        assert_eq!(got.numbers[1..], expected.numbers[1..], "{faulty}");
    }
}

const BOTH: &[Method] = &[Method::Double, Method::DoubleIntervals];

#[test]
fn addresses_are_checked_for_the_whole_slot() {
    for faulty in [
        "ld f1, double [sp]",
        "ld f1, [sp - 1]",
        "st f1, [-1]",
        "ild v0, double [sp - 1]",
        "ist v0, [sp - NUMBER]",
        "ist v0, [sp + 0x7fffffffffffffff]",
        "ld x1, [sp + 70]",
    ] {
        check(faulty, "", BOTH);
    }
}

#[test]
fn dot_products_are_checked_before_they_start() {
    for faulty in [
        "dot f0, -1, [0], [0]",
        "neg f0, f1 \n toint x1, f0 \n dot f0, x1, [0], [0]",
        "neg f0, f1 \n toint x1, f0 \n idot v0, 2, [0, x1], [0]",
        "dot f0, 3, double [0], double [sp - 2]",
        "idot v0, 5, [100], [100, 0x4000000000000000]",
        "cdot (f0, f0), 2, double [0], double [sp - 3]",
        "cidot (v0, v1), 1, [100], [sp - 3 * NUMBER]",
    ] {
        check(faulty, "", BOTH);
    }
}

#[test]
fn bounds_out_of_order_are_not_an_interval() {
    for faulty in [
        "ild v0, double [pair]",
        "idot v0, 1, double [100], double [pair]",
        "st f2, double [102] \n cidot (v0, v1), 1, double [200], double [100]",
        "st f2, [100] \n st f1, [100 + NUMBER] \n ild v0, [100]",
    ] {
        check(faulty, "", &[Method::DoubleIntervals]);
    }
}

#[test]
fn conversions_input_and_the_hosts_traps_are_the_same() {
    for faulty in [
        "toint x1, f2",
        "li f0, nan \n toint x1, f0",
        "li f0, 0x1p63 \n toint x1, f0",
        "mov ra, 99 \n ret",
        "mov x1, 4 \n round x1",
        "prec 33",
        "trap \"stop\"",
    ] {
        check(faulty, "", BOTH);
    }
    for (faulty, input) in [("read f1", ""), ("read f1", "[1, 2]"), ("iread v0", ""), ("iread v0", "[2, 1]")]
    {
        check(faulty, input, BOTH);
    }
}
