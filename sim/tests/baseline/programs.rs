//! Whole programs: register allocation, rounding modes, calls and the pipeline's hazards, all at once.

use fastrand::Rng;
use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{HostOp, Instruction, XReg};
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{Method, Translation};
use vpiac_sim::machine::Machine;
use vpiac_sim::{Cycle, End, LoadError, Settings};

use crate::support::{SETTINGS, assemble, baseline, coprocessor, run_with, variant};

/// In these, `F` and `V` stand for any register of their kind, and `#` for a small number.
const STATEMENTS: &[&str] = &[
    "add F, F, F",
    "sub F, F, F",
    "mul F, F, F",
    "div F, F, F",
    "abs f1, F \n sqrt F, f1",
    "neg F, F",
    "mov F, F",
    "li F, #.#",
    "fromint F, x1",
    "lt x1, F, F",
    "st F, [sp - NUMBER] \n ld F, [sp - NUMBER]",
    "print F",
    "getround x2 \n print x2",
    "iadd V, V, V",
    "isub V, V, V",
    "imul V, V, V",
    "idiv V, V, V",
    "idivx V, v1, V, V \n ili v1, #.#",
    "iabs v0, V \n isqrt V, v0",
    "isqr V, V",
    "ineg V, V",
    "ihull V, V, V",
    "ili V, [-#.#, #.#]",
    "ili V, -#.#",
    "ibetween V, F, F",
    "imid F, V",
    "irad F, V",
    "isup F, V",
    "isubset x1, V, V",
    "ist V, double [sp - 2] \n ild V, double [sp - 2]",
    "iprint V",
    "imin V, V, V",
    "iceil V, V",
    "iround V, V",
    "ipi V",
    // Functions agree where they are exact.
    "li f1, -# \n exp2 F, f1",
    "ili v1, [0, 1] \n ilog V, v1",
];

struct Generator {
    rng: Rng,
    /// How many interval registers are in use; twice as many number registers are.
    registers: usize,
    sets_modes: bool,
    labels: u32,
}

impl Generator {
    fn fill(&mut self, pattern: &str) -> String {
        let mut piece = |c| match c {
            'F' => format!("f{}", self.rng.usize(..2 * self.registers)),
            'V' => format!("v{}", self.rng.usize(..self.registers)),
            '#' => self.rng.u8(1..10).to_string(),
            c => c.to_string(),
        };
        let words = pattern.split("NUMBER").map(|part| part.chars().map(&mut piece).collect::<String>());
        words.collect::<Vec<_>>().join("NUMBER") + "\n"
    }

    /// Loops and conditionals nest `depth` deep, each loop with a counter of its own.
    fn block(&mut self, depth: u32, calls: bool) -> String {
        (0..self.rng.u8(3..9)).map(|_| self.statement(depth, calls)).collect()
    }

    fn statement(&mut self, depth: u32, calls: bool) -> String {
        self.labels += 1;
        let (label, counter) =
            (format!("l{}", self.labels), format!("x{}", 10 + depth + 10 * u32::from(calls)));
        match self.rng.u8(..16) {
            0 if depth > 0 => {
                let body = self.block(depth - 1, calls);
                format!(
                    "mov {counter}, 3 \n {label}: {body} sub {counter}, {counter}, 1
                     bnez {counter}, {label} \n"
                )
            }
            1 if depth > 0 => {
                let body = self.block(depth - 1, calls);
                let test = format!("{label}t: sub {counter}, {counter}, 1 \n bnez {counter}, {label} \n");
                format!("mov {counter}, 3 \n jmp {label}t \n {label}: {body} {test}")
            }
            2 if depth > 0 => {
                format!("xor x1, x1, 1 \n bnez x1, {label} \n {} {label}: \n", self.block(depth - 1, calls))
            }
            3 if calls => "call routine \n".into(),
            4 if self.sets_modes => format!("round {} \n", Rounding::ALL[self.rng.usize(..4)]),
            _ => {
                let pattern = STATEMENTS[self.rng.usize(..STATEMENTS.len())];
                self.fill(pattern)
            }
        }
    }
}

fn random_program(seed: u64) -> String {
    let registers = [3, 6, 16][seed as usize % 3];
    let mut generator =
        Generator { rng: Rng::with_seed(seed), registers, sets_modes: seed.is_multiple_of(2), labels: 0 };
    let start: String = (0..registers)
        .map(|k| format!("li f{k}, {k}.3 \n li f{}, -1.7 \n ili v{k}, {k}.1 \n", k + registers))
        .collect();
    let main: String = (0..5).map(|_| generator.block(2, true)).collect();
    format!("jmp main \n routine: {} ret \n main: {start} {main}", generator.block(1, false))
}

#[test]
fn random_programs_end_as_on_the_coprocessor() {
    let machines = [Machine::ieee(), variant(3, 1), variant(2, 3), variant(5, 2)];
    for seed in 0..48 {
        let source = random_program(seed);
        let program = assemble(&source);
        let translation = Translation::new(&program, Method::DoubleIntervals).unwrap();
        let got = run_with(&machines[seed as usize % 4], &translation, SETTINGS, "");
        let expected = coprocessor(&program, "");
        assert_eq!(got.exact(), expected.exact(), "seed {seed}:\n{source}");
        assert_eq!(got.integers, expected.integers, "seed {seed}:\n{source}");
        assert_eq!(got.numbers, expected.numbers, "seed {seed}:\n{source}");
        assert_eq!(got.intervals, expected.intervals, "seed {seed}:\n{source}");
        assert_eq!(baseline(&program, Method::Double, "").outcome.end, End::Exit(0));
    }
}

#[test]
fn a_run_that_is_cut_off_shows_only_values_that_the_registers_really_had() {
    let fill: String = (0..16).map(|k| format!("ili v{k}, [{k}, 20] \n")).collect();
    let negate: String = (0..16).map(|k| format!("isub v{k}, v{k}, v{k} \n")).collect();
    let translation = Translation::new(&assemble(&(fill + &negate)), Method::DoubleIntervals).unwrap();
    let machine = variant(2, 2);
    let hex = |text: String| {
        vpiac_isa::print::hex_interval(
            &text.parse::<vpiac_isa::literal::IntervalLiteral>().unwrap().enclose(Precision::Double).0,
        )
    };
    let histories: Vec<_> = (0..16)
        .map(|k| ["0".into(), format!("[{k}, 20]"), format!("[{}, {}]", k - 20, 20 - k)].map(hex))
        .collect();
    for limit in 0..run_with(&machine, &translation, SETTINGS, "").outcome.cycles.0 {
        let run = run_with(&machine, &translation, Settings { max_cycles: Cycle(limit), ..SETTINGS }, "");
        assert!(matches!(run.outcome.end, End::CycleLimit { .. }));
        assert!(run.intervals.iter().flatten().count() >= 13);
        for (value, history) in run.intervals.iter().zip(&histories) {
            assert!(
                value.as_ref().is_none_or(|value| history.contains(value)),
                "{value:?} after {limit} cycles"
            );
        }
    }
}

#[test]
fn return_addresses_are_the_originals_even_when_saved_or_computed() {
    let recursive = "mov x1, 5 \n ili v0, 1 \n call factorial \n iprint v0 \n exit 0
        factorial: beqz x1, done
            ifromint v1, x1 \n imul v0, v0, v1 \n print ra
            sub sp, sp, 1 \n st ra, [sp] \n sub x1, x1, 1 \n call factorial \n ld ra, [sp] \n add sp, sp, 1
        done: ret";
    let skipping =
        "ili v0, 0.1 \n li f0, 3 \n call skip \n iadd v0, v0, v0 \n imul v0, v0, v0 \n iprint v0 \n exit 0
        skip: sqrt f0, f0 \n add ra, ra, 1 \n ret";
    for program in [recursive, skipping].map(assemble) {
        assert_eq!(
            baseline(&program, Method::DoubleIntervals, "").exact(),
            coprocessor(&program, "").exact()
        );
    }
}

#[test]
fn the_precision_is_kept_for_the_program_and_changes_no_result() {
    let program = assemble("prec 7 \n getprec x1 \n print x1 \n li f0, 1/3 \n print f0");
    assert_eq!(baseline(&program, Method::Double, "").text(), "7 0.33333333333333331");
}

#[test]
fn derived_code_points_at_the_original_lines() {
    let program = assemble("ili v0, 2 \n top: imul v0, v0, v0 \n iempty x1, v0 \n bnez x1, top");
    let translation = Translation::new(&program, Method::DoubleIntervals).unwrap();
    let derived = translation.program();
    for (pc, instruction) in derived.code.iter().enumerate() {
        let (text, (_, line, _)) = (derived.show(instruction), derived.location(pc).unwrap());
        assert!(!text.contains('?') && (!text.starts_with("mul") || line == 2), "{text} is from line {line}");
    }
    assert!(derived.code.iter().any(|instruction| derived.show(instruction) == "bnez x1, top"));
}

#[test]
fn an_empty_program_runs_and_one_with_reserved_registers_is_refused() {
    assert_eq!(baseline(&Program::default(), Method::DoubleIntervals, "").outcome.cycles, Cycle(0));
    let code = vec![Instruction::Host(HostOp::Print { a: XReg::reserved(0) })];
    let refusal = Translation::new(&Program { code, ..Program::default() }, Method::Double);
    assert!(matches!(refusal, Err(LoadError::Program(_))));
}
