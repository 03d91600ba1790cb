//! No run of a random program contradicts what the analysis claims of it.

use std::collections::BTreeMap;

use fastrand::Rng;
use vpiac_lang::analyze;
use vpiac_lang::findings::Findings;

use super::evaluate::{Run, evaluate};
use super::journal::Trap;
use super::program::Program;
use super::{formula, generate, tame};
use crate::support::{cases, pick, run};

/// How many claims of each kind that could have been false were put to a test.
type Tally = BTreeMap<&'static str, usize>;

fn contradiction(findings: &Findings, run: &Run, tally: &mut Tally) -> Result<(), String> {
    let mut test = |kind, is_claimed: bool, holds: &dyn Fn() -> bool, what: &dyn Fn() -> String| {
        *tally.entry(kind).or_default() += usize::from(is_claimed);
        if is_claimed && !holds() { Err(format!("{kind}: {}", what())) } else { Ok(()) }
    };
    for (name, value) in &run.journal.assigned {
        let values = findings.variables.iter().find(|it| it.name == *name).unwrap().values;
        let is_narrow = values.hi() - values.lo() < 1 << 30;
        let kind = if is_narrow { "narrow values" } else { "wide values" };
        test(kind, true, &|| values.contains(*value), &|| format!("{name} = {value}, not {values}"))?;
    }
    if let Some((line, cause)) = run.trap.filter(|trap| trap.1 != Trap::Other) {
        let claims = [&findings.accesses, &findings.asserts, &findings.arithmetic][cause as usize];
        let is_doubted = || claims.iter().any(|claim| claim.place.line == line && !claim.is_proved);
        test("traps", true, &is_doubted, &|| format!("{cause:?} on line {line}"))?;
    }
    for pass in &run.journal.passes {
        let facts = findings.loops.iter().find(|it| it.place.line == pass.line).unwrap();
        let what = || format!("{facts:?} took {} turns from {:?}", pass.turns, pass.start);
        let left = || formula::value(facts.trips.as_ref().unwrap(), &pass.start) - pass.turns;
        test("trips", facts.trips.is_some() && pass.is_complete, &|| left() == 0, &what)?;
        test(
            "trips cut short",
            facts.trips.is_some() && !pass.is_complete && pass.turns > 1,
            &|| left() >= 0,
            &what,
        )?;
        test("runs", facts.runs && pass.is_complete, &|| pass.turns > 0, &what)?;
        let is_independent = || !run.journal.dependent.contains(&pass.line);
        test("parallel", facts.hindrance.is_none() && pass.turns > 1, &is_independent, &what)?;
    }
    for (name, values) in &run.journal.returns {
        let relations = findings.functions.iter().find(|it| it.name == *name).unwrap().relations.as_ref();
        for relation in relations.ok_or(format!("{name} returns"))? {
            test("relations", true, &|| formula::holds(relation, values), &|| {
                format!("{relation} in {name}, with {values:?}")
            })?;
        }
    }
    Ok(())
}

fn input(rng: &mut Rng) -> Vec<i128> {
    let range = pick(rng, &[0..4, 0..12, 1..30, -3..4, -12..12]);
    let mut number = || match rng.u8(..40) {
        0 => pick(rng, &[i32::MAX, i32::MIN, i32::MAX - 1, 46_341, 1 << 30]).into(),
        _ => rng.i128(range.clone()),
    };
    (0..5).map(|_| number()).collect()
}

/// Strikes out most of the statements that trap on some input, so that the others get their turn.
fn tend(program: &mut Program, rng: &mut Rng) -> String {
    for _ in 0..rng.u8(..24) {
        program.write();
        program.struck.extend(evaluate(program, &input(rng)).trap.map(|(line, _)| line));
    }
    program.write()
}

fn test(count: u64, runs: usize, generate: fn(&mut Rng) -> Program) -> Tally {
    let mut tally = Tally::new();
    for mut rng in cases(count) {
        let mut program = generate(&mut rng);
        let source = tend(&mut program, &mut rng);
        let findings = analyze("test.vpc", &source).unwrap_or_else(|errors| panic!("{errors}\n{source}"));
        for turn in 0..runs {
            let input = input(&mut rng);
            let evaluated = evaluate(&program, &input);
            let numbered =
                || source.lines().zip(1..).map(|(text, line)| format!("{line} {text}\n")).collect::<String>();
            contradiction(&findings, &evaluated, &mut tally)
                .unwrap_or_else(|it| panic!("{it}\n{input:?}\n{}", numbered()));
            // The compiled program, which lacks the checks that were proved needless, does the same.
            if turn == 1 && evaluated.is_complete {
                let ran =
                    run(&source, &input.iter().map(|n| format!("{n} ")).collect::<String>().repeat(2000));
                let (line, expected) = (ran.end.err().map(|it| it.0), evaluated.trap.map(|it| it.0));
                assert_eq!((ran.output, line), (evaluated.output, expected), "{input:?}\n{}", numbered());
            }
        }
    }
    eprintln!("{tally:?}");
    tally
}

#[test]
fn no_run_of_a_tame_program_contradicts_a_claim() {
    let tally = test(300, 12, tame::program);
    for kind in ["narrow values", "traps", "trips", "runs", "parallel", "relations"] {
        assert!(tally[kind] > 300, "{tally:?}");
    }
}

#[test]
fn nor_does_one_of_a_wild_program() {
    assert!(test(40, 1, generate::program)["narrow values"] > 300);
}
