//! The figures in `docs/comparison.md`. Most are the cost of further copies of some code.

use vpiac_sim::baseline::{Method, Translation};
use vpiac_sim::machine::Machine;

use crate::arguments::{FUNCTIONS, second_operand};
use crate::support::{SETTINGS, assemble, run_with, variant};

const SETUP: &str = "li f0, 1.1 \n li f1, 1.3 \n ili v0, [1.1, 1.2] \n ili v1, [1.3, 1.4] \n";

fn cycles(machine: &Machine, method: Method, source: &str) -> f64 {
    let run = run_with(machine, &Translation::new(&assemble(source), method).unwrap(), SETTINGS, "");
    assert!(run.exact().is_empty());
    run.outcome.cycles.0 as f64
}

/// Cycles for each copy of `code`, once the pipeline is full.
fn each_after(machine: &Machine, setup: &str, code: &str) -> f64 {
    let source = |count| setup.to_owned() + &format!("{code} \n").repeat(count);
    let copies = |count| cycles(machine, Method::DoubleIntervals, &source(count));
    (copies(24) - copies(12)) / 12.0
}

fn each_on(machine: &Machine, code: &str) -> f64 {
    each_after(machine, SETUP, code)
}

fn check(table: &[(&str, f64)]) {
    let machine = Machine::ieee();
    let measured: Vec<_> = table.iter().map(|&(code, _)| (code, each_on(&machine, code))).collect();
    assert_eq!(measured, table);
}

#[test]
fn dependent_instructions_wait_for_the_latency() {
    check(&[
        ("add f0, f0, f1", 4.0),
        ("mul f0, f0, f1", 4.0),
        ("div f0, f0, f1", 20.0),
        ("sqrt f0, f0", 24.0),
        ("neg f0, f0", 1.0),
        ("ld f0, double [0] \n st f0, double [0]", 2.0),
        ("lt x1, f0, f1 \n add x1, x1, 1", 3.0),
        ("toint x1, f0 \n fromint f0, x1", 8.0),
    ]);
}

#[test]
fn independent_instructions_overlap_as_far_as_the_units_allow() {
    check(&[
        ("add f2, f0, f1", 2.0),
        ("mul f2, f0, f1", 1.0),
        ("div f2, f0, f1", 19.0),
        ("sqrt f2, f0", 23.0),
        ("ld f2, double [0]", 1.0),
        ("st f0, double [0]", 1.0),
        ("lt zero, f0, f1", 1.0),
        ("fromint f2, 1", 2.0),
        ("toint zero, f0", 1.0),
        ("div f0, f0, f1 \n add f2, f1, f1 \n mul f3, f1, f1", 20.0),
    ]);
}

#[test]
fn a_mode_switch_takes_one_cycle_and_does_not_drain_the_pipeline() {
    let scalars = |code: &str| cycles(&Machine::ieee(), Method::Double, code);
    let pair = "round down \n mul f2, f0, f1 \n round up \n mul f3, f0, f1 \n";
    assert_eq!(scalars(&pair.repeat(2)) - scalars(pair), 4.0);
}

#[test]
fn software_intervals_take_what_the_manual_says() {
    check(&[
        ("iadd v0, v0, v1", 4.0),
        ("imul v2, v0, v1", 7.0),
        ("imul v0, v0, v1", 9.0),
        ("idiv v0, v0, v1", 41.0),
        ("isqrt v0, v0", 46.0),
        ("imid f2, v0", 14.0),
        ("isubset x1, v0, v1", 5.0),
        ("ild v2, double [0]", 3.0),
        ("ist v0, double [0]", 3.0),
    ]);
}

#[test]
fn an_interval_product_takes_longer_for_other_signs() {
    let operands =
        [("2", "3"), ("2", "-3"), ("-2", "3"), ("-2", "-3"), ("[-1, 2]", "3"), ("[-1, 2]", "[-3, 4]")];
    let measured = operands.map(|(x, y)| {
        each_after(&Machine::ieee(), &format!("ili v0, {x} \n ili v1, {y} \n"), "imul v2, v0, v1")
    });
    assert_eq!(measured, [7.0, 13.0, 13.0, 17.0, 16.0, 37.0]);
}

#[test]
fn dot_products_take_what_the_manual_says() {
    let data = format!(".double {}\n", ["1.5"; 640].join(", "));
    let each_term = |instruction: &str| {
        let of = |n| format!("{data} mov x1, {n} \n {instruction}, x1, double [0], double [0]");
        let [short, long] = [80, 160].map(|n| cycles(&Machine::ieee(), Method::DoubleIntervals, &of(n)));
        (long - short) / 80.0
    };
    assert_eq!([each_term("dot f0"), each_term("idot v0")], [4.625, 18.0]);
    assert_eq!([each_term("cdot (f0, f1)"), each_term("cidot (v0, v1)")], [21.0, 62.0]);
}

/// The rows of the manual's table whose heading starts so, each cut into its cells.
fn manual_table(heading: &str) -> Vec<Vec<String>> {
    let from =
        include_str!("../../../docs/comparison.md").lines().skip_while(|line| !line.starts_with(heading));
    let cells = |line: &str| line.split('|').skip(1).map(|cell| cell.trim().replace('`', "")).collect();
    from.skip(2).take_while(|line| line.starts_with('|')).map(cells).collect()
}

#[test]
fn functions_take_what_the_manual_says() {
    let measure = |(name, error): (&str, f64)| {
        let x = if name.starts_with('a') && name != "acosh" { "0.7" } else { "1.7" };
        let setup =
            format!("li f0, {x} \n li f1, 1.3 \n ili v0, [{x}, {x}1] \n ili v1, [1.3, 1.31] \n mov x3, 9 \n");
        let number = format!("{name} f2, f0{} \n mov f3, f2", second_operand(name, "f1"));
        let interval = format!("i{name} v2, v0{} \n imov v3, v2", second_operand(name, "v1"));
        let [number, interval] =
            [number, interval].map(|code| each_after(&Machine::ieee(), &setup, &code).round());
        format!("{name} {error} {number} {interval}")
    };
    let stated = Vec::from_iter(manual_table("| Function |").iter().map(|row| row[..4].join(" ")));
    assert_eq!(stated, FUNCTIONS.map(measure));
}

#[test]
fn other_routines_take_what_the_manual_says() {
    check(&[
        ("fma f0, f0, f1, f1", 8.0),
        ("cmul (f0, f1), (f0, f1), (f2, f3)", 10.0),
        ("cdiv (f2, f3), (f0, f1), (f1, f0)", 106.0),
        ("ifma v0, v0, v1, v1", 13.0),
        ("ciadd (v2, v3), (v0, v1), (v1, v0)", 13.0),
        ("cimul (v2, v3), (v0, v1), (v1, v0)", 36.0),
        ("cidiv (v2, v3), (v0, v1), (v1, v0)", 307.0),
        ("imin v2, v0, v1", 14.0),
        ("ifloor v2, v0", 44.0),
        ("li f3, 1e22 \n sin f2, f3", 176.0),
        ("pown f2, f0, 2", 1.0),
        ("ipown v2, v0, 2", 7.0),
    ]);
}

#[test]
fn a_loop_of_interval_arithmetic_sets_the_mode_once() {
    let program = assemble("mov x1, 9 \n top: iadd v0, v0, v1 \n sub x1, x1, 1 \n bnez x1, top");
    let run = run_with(
        &Machine::ieee(),
        &Translation::new(&program, Method::DoubleIntervals).unwrap(),
        SETTINGS,
        "",
    );
    assert_eq!(run.outcome.instructions, 2 + 9 * 4);
}

#[test]
fn the_busiest_values_stay_in_registers() {
    let cold: String = (0..32).map(|k| format!("li f{k}, {k} \n")).collect();
    let hot: String = (20..32).map(|k| format!("mul f{k}, f{k}, f1 \n")).collect();
    let turns = |count| {
        let source = format!(
            "{cold} mov x1, {count} \n top: call work \n sub x1, x1, 1 \n bnez x1, top \n exit 0
             work: {hot} ret"
        );
        cycles(&Machine::ieee(), Method::Double, &source)
    };
    // Twelve products, a subtraction and three taken branches.
    assert_eq!(turns(3) - turns(2), 12.0 + 1.0 + 3.0 * 2.0);
}

#[test]
fn latencies_come_from_the_machine_file() {
    let (deep, slow) = (variant(4, 1), variant(2, 3));
    assert_eq!([each_on(&deep, "mul f0, f0, f1"), each_on(&deep, "mul f2, f0, f1")], [6.0, 1.0]);
    assert_eq!(each_on(&deep, "div f0, f0, f1"), 20.0 + 7.0 * 2.0);
    assert_eq!([each_on(&slow, "ld f2, double [0]"), each_on(&slow, "add f0, f0, f1")], [3.0, 4.0]);
}
