//! A trace's memory and size are bounded, and a failed write ends it.

use std::io;

use vpiac_isa::assemble_alone;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::{Probe, Statistics};
use vpiac_sim::{Cycle, End};
use vpiac_traces::{JsonLines, Selection, Tracer};

use crate::support::{Case, Kind};

#[test]
fn a_failed_write_ends_the_run_and_is_reported() {
    let mut room = [0; 300];
    let mut tracer = Tracer::new(JsonLines, &mut room[..]);
    assert_eq!(Case::golden("divide").run(&mut tracer).end, End::Stopped);
    assert_eq!(tracer.finish().unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn a_full_trace_is_the_longest_window_that_fits() {
    for case in
        [Case::golden("interval"), Case::golden("interval").on(Machine::ieee(), Method::DoubleIntervals)]
    {
        let control = (case.machine.design == Design::Coprocessor).then_some(Kind::Control);
        for kind in Kind::ALL.into_iter().chain(control) {
            let until = |end| case.trace(kind, Selection { cycles: Cycle(0)..end, ..Selection::default() });
            let (subject, whole) = (case.subject(), case.whole(kind).len());
            let limited = |limit: usize| {
                let mut tracer = Tracer::new(case.format(kind, &subject), Vec::new()).at_most(limit as u64);
                (case.run(&mut tracer).end, tracer.cut_at(), tracer.finish().unwrap())
            };
            assert_eq!(limited(whole), (End::Exit(0), None, case.whole(kind).into_bytes()), "{kind:?}");
            for limit in [whole - 1, whole * 3 / 4, whole / 2] {
                let (_, cut, bytes) = limited(limit);
                let cut = cut.unwrap();
                assert_eq!(String::from_utf8(bytes).unwrap(), until(cut), "{kind:?}");
                assert!(until(cut).len() <= limit && limit < until(cut + 1).len(), "{kind:?} in {limit}");
            }
        }
    }
}

/// A loop through every kind of routine, with spills.
fn busy_loop(turns: u32) -> Case {
    let source = format!(
        "data: .dinterval [-1, 2], [1e-300, 1e300]
         prec 32
         ili v0, [1/3, 1/2]
         ili v1, [-1/7, 1/9]
         again: imul v2, v1, v1
         idiv v3, v2, v0
         isqrt v3, v0
         ist v3, [100]
         ild v2, [100]
         idot v3, 2, double [data], double [data]
         ili v2, 0.1
         add x1, x1, 1
         blt x1, {turns}, again"
    );
    Case::new(assemble_alone("loop", &source).unwrap())
}

#[test]
fn a_longer_run_allocates_no_more() {
    let allocations = |turns, on_ieee| {
        let case = busy_loop(turns);
        let case = if on_ieee { case.on(Machine::ieee(), Method::DoubleIntervals) } else { case };
        let subject = case.subject();
        let count = |probe: &mut dyn Probe| {
            allocation_counter::measure(|| assert_eq!(case.run(probe).end, End::Exit(0))).count_total
        };
        // The IEEE processor's own allocations are not the trace's.
        let alone = count(&mut ());
        assert!(alone > 0, "the counter sees the run's setting up");
        let mut counts =
            vec![if on_ieee { 0 } else { alone }, count(&mut Statistics::new(case.program())) - alone];
        for selection in [Selection::default(), case.select(&["7-8"], &[], &[])] {
            for kind in Kind::ALL {
                let format = case.format_with_data(kind, &subject, true);
                counts.push(count(&mut Tracer::new(format, io::sink()).select(selection.clone())) - alone);
            }
        }
        if !on_ieee {
            counts.push(count(&mut Tracer::new(case.format(Kind::Control, &subject), io::sink())) - alone);
        }
        counts
    };
    // The first run of a process also sets up the libraries' statics.
    busy_loop(1).run(&mut ());
    for on_ieee in [false, true] {
        assert_eq!(allocations(3, on_ieee), allocations(2, on_ieee));
    }
}
