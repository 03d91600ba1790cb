//! What each kind of probe costs, and the IEEE processor: simulated cycles a second, which criterion reports as elements.

use std::hint::black_box;
use std::io;

use criterion::{Criterion, Throughput, criterion_main};
use vpiac_isa::assemble_alone;
use vpiac_isa::format::Precision;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Probe, Statistics};
use vpiac_sim::{Coprocessor, Cycle, End, Settings, Transcript};
use vpiac_traces::{JsonLines, Tracer};

fn multiply_add() -> Program {
    assemble_alone("multiply_add.vasm", include_str!("multiply_add.vasm")).expect("it assembles")
}

fn on_coprocessor(machine: &Machine, program: &Program, precision: Precision, probe: impl Probe) -> Cycle {
    let (settings, mut console) = (Settings::default().with_precision(precision), Transcript::default());
    let outcome = Coprocessor::new(machine, program, settings, &mut console, probe).expect("it loads").run();
    assert_eq!(outcome.end, End::Exit(0));
    outcome.cycles
}

fn measure(criterion: &mut Criterion, name: &str, run: impl Fn() -> Cycle) {
    let mut group = criterion.benchmark_group("multiply-add");
    group.throughput(Throughput::Elements(run().0)).sample_size(10);
    group.bench_function(name, |bencher| bencher.iter(|| black_box(run())));
}

fn probes(criterion: &mut Criterion) {
    let (machine, program, precision) = (Machine::coprocessor(), multiply_add(), Precision::default());
    measure(criterion, "alone", || on_coprocessor(&machine, &program, precision, ()));
    measure(criterion, "with statistics", || {
        on_coprocessor(&machine, &program, precision, Statistics::new(&program))
    });
    measure(criterion, "with a trace", || {
        on_coprocessor(&machine, &program, precision, Tracer::new(JsonLines, io::BufWriter::new(io::sink())))
    });
}

fn baseline(criterion: &mut Criterion) {
    let machine = Machine::ieee();
    let translation = Translation::new(&multiply_add(), Method::DoubleIntervals).expect("it translates");
    measure(criterion, "ieee", || {
        let mut console = Transcript::default();
        IeeeProcessor::new(&machine, &translation, Settings::default(), &mut console, ())
            .expect("it loads")
            .run()
            .cycles
    });
}

/// Criterion's macro makes a public function without a comment.
mod group {
    criterion::criterion_group!(benches, super::probes, super::baseline);
}
criterion_main!(group::benches);
