//! The allocator: long random programs in a crowded register file, held to a model that has no register file.

use std::fmt::Write;

use vpiac_isa::format::{Interval, Number, Rounding};
use vpiac_sim::probe::{Event, Probe, Unit};
use vpiac_sim::{Cycle, End, Fault};

use crate::bench::{MACHINE, attempt, hex, ihex, run, run_until, watch};
use crate::operands::{LONGEST, cases, words};
use crate::oracle::{Context, Outward, compare};

#[derive(Default)]
struct BusWrites(u64);

impl Probe for BusWrites {
    fn event(&mut self, event: Event) {
        self.0 += u64::from(matches!(event, Event::Write { unit: Unit::Bus, .. }));
    }
}

/// Four numbers and two intervals of up to 32 words never need more than the 256 there are.
#[test]
fn compaction_and_spills_lose_nothing() {
    let mut spilled = BusWrites::default();
    for mut draw in cases("crowded", 40) {
        let mut f: Vec<Number> = vec![Number::zero(false); 4];
        let mut v: Vec<Interval> = vec![Interval { lo: f[0].clone(), hi: f[0].clone() }; 2];
        let mut source = String::new();
        for step in 0..40 {
            draw.precision = if draw.rng.bool() { LONGEST } else { words(draw.rng.usize(1..=32)) };
            let context = Context(draw.precision, Rounding::Nearest);
            let [d, a, b] = [(); 3].map(|()| draw.rng.usize(..4));
            let (op, on_numbers) =
                (draw.rng.choice(["add", "mul", "div", "sqrt", "mov"]).unwrap(), draw.rng.bool());
            let unary = matches!(op, "sqrt" | "mov");
            let line = if step < 8 || draw.rng.u8(0..4) == 0 {
                let mut ends = [draw.dense(), draw.dense()];
                ends.sort_by(compare);
                let [lo, hi] = ends;
                f[d] = lo.clone();
                v[a / 2] = Interval { lo, hi };
                format!("li f{d}, {}\n ili v{}, {}", hex(&f[d]), a / 2, ihex(&v[a / 2]))
            } else if on_numbers {
                let (x, y) = (&f[a], &f[b]);
                f[d] = match op {
                    "add" => context.add(x, y),
                    "mul" => context.mul(x, y),
                    "div" => context.div(x, y),
                    "sqrt" => context.sqrt(x),
                    _ => context.mov(x),
                }
                .0;
                if unary { format!("{op} f{d}, f{a}") } else { format!("{op} f{d}, f{a}, f{b}") }
            } else {
                let (d, a, b) = (d / 2, a / 2, if unary { a / 2 } else { b / 2 });
                v[d] = Outward(draw.precision).operation(op, &v[a], &v[b]);
                if unary { format!("i{op} v{d}, v{a}") } else { format!("i{op} v{d}, v{a}, v{b}") }
            };
            writeln!(source, "prec {}\n{line}", draw.precision).unwrap();
        }
        let ran = watch(&source, &mut spilled);
        assert_eq!(ran.outcome.end, End::Exit(0), "{source}");
        f.iter().enumerate().for_each(|(k, x)| ran.has_number(k, x));
        v.iter().enumerate().for_each(|(k, x)| ran.has_interval(k, x));
    }
    assert!(spilled.0 > 1000, "the programs spilled only {} words", spilled.0);
}

/// Fills all 256 words with intervals around zero, which is the dearest case of every instruction.
const FULL: &str =
    "ili v0, [-1/3, 1/7]\n ili v1, [-1/11, 1/13]\n ili v2, [1/19, 1/17]\n ili v3, [-1/23, 1/29]\n";

#[test]
fn instructions_work_in_a_full_register_file() {
    let before = run(FULL).v;
    let [x, y, z] = [0, 1, 2].map(|k| before[k].clone().unwrap());
    let outward = Outward(LONGEST);
    let spread = "ist v0, [0]\n ist v1, [INTERVAL]\n idot v3, 2, [0], [INTERVAL, -1]";
    for (code, want) in [
        ("imul v3, v0, v1", outward.operation("mul", &x, &y)),
        ("idiv v3, v0, v2", outward.operation("div", &x, &z)),
        ("isqrt v3, v2", outward.operation("sqrt", &z, &z)),
        ("ipoint v3, f0\n ili v3, [-1/3, 1/7]\n idivx v3, v3, v2, v3", outward.divx(&z, &x)[1].clone()),
        (spread, outward.dot(&[(x.clone(), y.clone()), (y.clone(), x.clone())])),
    ] {
        let ran = run(&format!("{FULL}{code}"));
        [&x, &y, &z, &want].into_iter().enumerate().for_each(|(k, want)| ran.has_interval(k, want));
    }
}

#[test]
fn registers_that_do_not_fit_trap() {
    let fault = Fault::RegisterFileFull { needed: 257, available: 256 };
    assert_eq!(attempt(&format!("{FULL} li f0, 1")).outcome.end, End::Trap { pc: 4, fault });
    run(&format!("{FULL} ifree v2\n li f0, 1/3\n li f1, 1/3\n free f0\n li f2, 1/3"))
        .has_number(0, &Number::zero(false));
}

#[test]
fn a_run_cut_off_anywhere_shows_no_register_half_changed() {
    struct StopAt(u64);
    impl Probe for StopAt {
        fn tick(&mut self, tick: vpiac_sim::probe::Tick) -> std::ops::ControlFlow<()> {
            if tick.cycle.0 == self.0 {
                std::ops::ControlFlow::Break(())
            } else {
                std::ops::ControlFlow::Continue(())
            }
        }
    }

    /// The first register that shows a value which is neither its old one nor its new.
    fn half_changed<T: PartialEq>(now: &[Option<T>], old: &[Option<T>], new: &[Option<T>]) -> Option<usize> {
        (0..now.len()).find(|&k| now[k].is_some() && now[k] != old[k] && now[k] != new[k])
    }

    let crowded = format!("{FULL} ifree v3\n prec 9\n li f0, 1/3\n ili v3, [1/3, 1/3]\n prec 32");
    let full = format!("{FULL} ifree v3\n li f0, 1/3\n li f1, 1/7");
    let roomy = "prec 2\n ili v0, [-1/3, -1/7]\n ili v1, [1/5, 3]\n li f0, 1/3\n li f1, 1/7";
    for (setup, last) in [
        (crowded.as_str(), "isub v0, v1, v0"),
        (&full, "mov f0, f1"),
        (&full, "li f0, 1/11"),
        (&full, "ili v0, [1/3, 1/3]"),
        (roomy, "ifree v0"),
        (roomy, "imov v0, v1"),
        (roomy, "imul v1, v0, v1"),
        (roomy, "div f0, f1, f0"),
    ] {
        let source = format!("{setup}\n{last}");
        let (before, after) = (run(setup), run(&source));
        for cycle in before.outcome.cycles.0..after.outcome.cycles.0 {
            // A probe ends a run after a cycle's work. The limit ends it before, when the control word is made.
            let stopped = watch(&source, &mut StopAt(cycle));
            let limited = run_until(Cycle(cycle), &MACHINE, &source, "", &mut ());
            assert_eq!(stopped.outcome.end, End::Stopped);
            assert!(matches!(limited.outcome.end, End::CycleLimit { .. }));
            if cycle == before.outcome.cycles.0 {
                assert!(limited.f == before.f && limited.v == before.v, "`{last}` has not begun");
            }
            for ran in [stopped, limited] {
                assert_eq!(half_changed(&ran.f, &before.f, &after.f), None, "`{last}`: an f at {cycle}");
                assert_eq!(half_changed(&ran.v, &before.v, &after.v), None, "`{last}`: a v at {cycle}");
            }
        }
    }
}
