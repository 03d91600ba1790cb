//! The cycles that typical operands take.

use vpiac_isa::format::{Number, Precision, Rounding};
use vpiac_sim::single::Request;

use crate::bench::{MACHINE, hex};
use crate::operands::{Draw, words};

fn draw(precision: Precision) -> Draw {
    Draw { rng: fastrand::Rng::with_seed(1995), precision, rounding: Rounding::Nearest }
}

fn cycles(op: &str, precision: Precision, args: &[String]) -> usize {
    let request = Request::new(op, precision, Rounding::Nearest, args).unwrap();
    request.run(&MACHINE, ()).unwrap().cycles.0 as usize
}

#[test]
fn medians_keep_to_their_budgets() {
    for precision in (1..=32).map(words).chain([Precision::Double]) {
        let (mut draw, n) = (draw(precision), precision.length().get());
        let s = n * (n + 3) / 2 - 1;
        let budgets = [
            ("add", 2 * n + 8),
            ("sub", 2 * n + 8),
            ("mul", s + n + 10),
            ("div", 2 * n * n + 12 * n + 50),
            ("sqrt", 5 * n * n / 2 + 16 * n + 70),
        ];
        for (op, budget) in budgets {
            let mut runs = [(); 9].map(|()| {
                let [a, b] = [(); 2].map(|()| hex(&draw.dense()));
                let args = if op == "sqrt" { vec![a.trim_start_matches('-').into()] } else { vec![a, b] };
                cycles(op, precision, &args)
            });
            runs.sort();
            assert!(runs[4] <= budget, "{op} at {precision} takes {runs:?} cycles, and not {budget}");
        }
    }
}

#[test]
fn a_term_of_doubles_takes_three_cycles_and_one_of_intervals_six() {
    let mut draw = draw(Precision::Double);
    let mut vector = |terms: usize| {
        let entries: Vec<Number> = (0..terms).map(|_| draw.dense()).collect();
        format!("{{{}}}", entries.iter().map(hex).collect::<Vec<_>>().join(", "))
    };
    for (op, each) in [("dot", 3), ("idot", 6)] {
        let [few, many] =
            [10, 510].map(|terms| cycles(op, Precision::Double, &[vector(terms), vector(terms)]));
        // The last term's carry may add a cycle to either.
        assert!((many - few).abs_diff(500 * each) <= 1, "{op}: {few} and {many} cycles");
    }
}
