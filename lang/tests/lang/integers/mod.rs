//! Random integer programs print what a simple evaluator gives, and trap on the line where it does.

mod claims;
mod evaluate;
mod formula;
mod generate;
mod journal;
mod program;
mod tame;

use crate::support::{cases, run};

#[test]
fn random_programs_agree_with_the_evaluator() {
    let (mut trapped, mut printed) = (0, 0);
    for mut rng in cases(150) {
        let mut program = generate::program(&mut rng);
        // Most statements that trap are struck out, so that the others get their turn.
        let (source, output, trap) = loop {
            let source = program.write();
            let evaluated = evaluate::evaluate(&program, &[]);
            match evaluated.trap.map(|(line, _)| line) {
                Some(line) if rng.u8(..20) > 0 => program.struck.push(line),
                trap => break (source, evaluated.output, trap),
            }
        };
        let ran = run(&source, "");
        assert_eq!(
            (&ran.output, ran.end.as_ref().err().map(|it| it.0)),
            (&output, trap),
            "{:?}\n{source}",
            ran.end
        );
        trapped += usize::from(trap.is_some());
        printed += output.lines().count();
    }
    assert!(trapped > 10 && printed > 3000, "{trapped} traps, {printed} lines");
}
