//! The paper's counts, and the rules of the clock, as a probe sees them.

use std::ops::ControlFlow;

use vpiac_isa::format::{Number, Precision, Rounding};
use vpiac_isa::instruction::UnitOp;
use vpiac_sim::Cycle;
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Event, Probe, Tick, Unit};
use vpiac_sim::single::{Request, Response};

use crate::bench::{MACHINE, hex, machine_with, run_until};
use crate::case::Case;
use crate::operands::{cases, words};
use crate::oracle::negate;

/// Counts products and additions, and holds each product to one cycle in each stage.
#[derive(Default)]
struct Counter {
    products: u64,
    additions: u64,
    bus_words: u64,
    /// The products in the first stage: in the last cycle, and in this one.
    started: [Option<u128>; 2],
}

impl Probe for Counter {
    fn event(&mut self, event: Event) {
        match event {
            Event::MultiplyStart { a, b } => {
                self.products += 1;
                self.started[1] = Some(u128::from(a) * u128::from(b));
            }
            Event::MultiplyDone { out } => assert_eq!(self.started[0].take(), Some(out)),
            Event::Add { .. } => self.additions += 1,
            _ => self.bus_words += u64::from(event.unit() == Unit::Bus),
        }
    }

    fn tick(&mut self, _: Tick) -> ControlFlow<()> {
        assert_eq!(self.started[0], None, "a product did not finish in the cycle after its start");
        self.started.rotate_left(1);
        ControlFlow::Continue(())
    }
}

fn request(
    machine: &Machine,
    op: &str,
    precision: Precision,
    args: &[String],
    probe: &mut dyn Probe,
) -> Response {
    Request::new(op, precision, Rounding::Nearest, args).unwrap().run(machine, probe).unwrap()
}

fn count(op: &str, precision: Precision, args: &[String]) -> Counter {
    let mut counter = Counter::default();
    request(&MACHINE, op, precision, args, &mut counter);
    counter
}

/// Numbers whose bits fill so many words, from 1 to 2.
fn dense<const N: usize>(lengths: [usize; N]) -> [String; N] {
    let mut rng = fastrand::Rng::with_seed(1995);
    lengths.map(|n| format!("0x1.{}2p0", (1..16 * n).map(|_| rng.digit(16)).collect::<String>()))
}

fn vector(entries: &[Number]) -> String {
    format!("{{{}}}", entries.iter().map(hex).collect::<Vec<_>>().join(", "))
}

#[test]
fn the_short_product_of_four_words_has_13_partial_products() {
    assert_eq!(count("mul", words(4), &dense([4, 4])).products, 13);
}

/// The paper's mn − (n² − 3n)/2 − 1, for m words by n rounded to m.
#[test]
fn short_products_have_the_papers_size() {
    for (m, n) in (1..=32).flat_map(|m| (1..=m).map(move |n| (m, n))) {
        let products = count("mul", words(m), &dense([m, n])).products as usize;
        assert_eq!(2 * products, 2 * m * n + 3 * n - n * n - 2, "{m} by {n}");
    }
}

#[test]
fn a_product_on_a_boundary_takes_the_full_product_too() {
    let next_to_one = format!("0x1.{}2p0", "0".repeat(63));
    assert_eq!(count("mul", words(4), &[next_to_one.clone(), next_to_one]).products, 13 + 16);
}

#[test]
fn an_interval_product_takes_two_products_unless_both_span_zero() {
    let [a, b] = dense([4, 4]);
    let b = b.replace("p0", "p1");
    let signs = [format!("[{a}, {b}]"), format!("[-{b}, -{a}]"), format!("[-{a}, {b}]")];
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let args = [signs[i].clone(), signs[j].clone()];
        assert_eq!(count("imul", words(4), &args).products, if (i, j) == (2, 2) { 4 * 13 } else { 2 * 13 });
    }
}

/// Each small term borrows from the large one or carries back into it, across thirty segments.
#[test]
fn a_term_of_doubles_takes_at_most_three_additions() {
    let (large, small) = (Number::from(2f64.powi(1000)), Number::from(1.1 * 2f64.powi(-1000)));
    let additions = |terms: usize| {
        let signs = [negate(&small), small.clone()].into_iter().cycle().take(terms);
        let a: Vec<_> = [large.clone()].into_iter().chain(signs).collect();
        let b: Vec<_> = [large.clone()].into_iter().chain(vec![small.clone(); terms]).collect();
        count("dot", Precision::Double, &[vector(&a), vector(&b)]).additions
    };
    for terms in 0..20 {
        assert_eq!(additions(terms + 1) - additions(terms), 3);
    }
}

#[test]
fn no_term_of_doubles_takes_more() {
    for mut draw in cases("additions", 100) {
        let mut double = || Number::from(f64::from_bits(draw.rng.u64(..) & !(1 << 52)));
        let args = [(); 2].map(|()| vector(&[(); 30].map(|()| double())));
        assert!(count("dot", words(1), &args).additions <= 3 * 30 + 1, "{args:?}");
    }
}

#[test]
fn arithmetic_stays_off_the_bus_while_it_has_room() {
    for n in [1, 4, 16, 32] {
        for op in ["add", "mul", "div"] {
            assert_eq!(count(op, words(n), &dense([n, n])).bus_words, 0, "{op} at {n} words");
        }
    }
}

#[test]
fn slower_units_cost_cycles_and_change_no_result() {
    let on = |machine: &Machine, op, args: &[String]| request(machine, op, words(4), args, &mut ());
    let (deep, slow_bus) =
        (machine_with("[19.2, 18.4]", "[9, 9, 9, 9, 9]"), machine_with("bus: 1", "bus: 3"));
    let factors = dense([4, 4]);
    let vectors = factors.clone().map(|x| format!("{{{x}}}"));
    // One stream of products fills three more stages once; two headers and eight words wait two cycles each.
    for (machine, op, args, more) in
        [(&deep, "mul", &factors, 3), (&deep, "add", &factors, 0), (&slow_bus, "dot", &vectors, 20)]
    {
        let (paper, changed) = (on(&MACHINE, op, args), on(machine, op, args));
        assert_eq!((changed.answer, changed.cycles), (paper.answer, paper.cycles + more), "{op}");
    }
}

#[derive(Default, PartialEq)]
struct Log(Vec<Event>, Vec<(Tick, usize)>);

impl Probe for Log {
    fn event(&mut self, event: Event) {
        self.0.push(event);
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        self.1.push((tick, self.0.len()));
        ControlFlow::Continue(())
    }
}

/// Far from its limit, a sum or a product at a usual length leaves out the looks at a stalled host.
#[test]
fn a_near_limit_changes_no_cycle() {
    let rows =
        UnitOp::ROWS.iter().filter(|row| ["add", "sub", "mul", "isub", "imul"].contains(&row.mnemonic));
    for row in rows {
        for mut draw in cases(row.mnemonic, 60) {
            draw.precision = draw.rng.choice([Precision::Double, words(1), words(4)]).unwrap();
            let source = Case::new(row, draw).source(0);
            let (mut far, mut near) = (Log::default(), Log::default());
            let outcome = run_until(Cycle::NEVER, &MACHINE, &source, "", &mut far).outcome;
            assert_eq!(run_until(outcome.cycles, &MACHINE, &source, "", &mut near).outcome, outcome);
            assert!(far == near, "{source}");
        }
    }
}
