//! However a run comes to a cycle, it has the same state there.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use vpiac_isa::format::{Flags, Interval, Number};
use vpiac_isa::instruction::{FReg, VReg, XReg};
use vpiac_sim::probe::{Event, Probe, Tick};
use vpiac_sim::replay::{Call, Halt, Hardware, Rig, Timeline};
use vpiac_sim::{Coprocessor, Cycle, Outcome, Transcript};

use crate::support::{Subject, cases, machine};

#[derive(Debug, PartialEq)]
struct Registers(Vec<i64>, Vec<Option<Number>>, Vec<Option<Interval>>, Flags);

/// A timeline and a plain run have these methods alike.
macro_rules! registers {
    ($of:expr) => {
        Registers(
            XReg::all().map(|it| $of.integer(it)).collect(),
            FReg::all().map(|it| $of.number(it)).collect(),
            VReg::all().map(|it| $of.interval(it)).collect(),
            $of.flags(),
        )
    };
}

#[derive(Debug, PartialEq)]
struct State {
    cycle: Cycle,
    pc: u32,
    instructions: u64,
    calls: Vec<Call>,
    registers: Registers,
    hardware: Hardware,
    /// The words that are not zero.
    memory: Vec<(i128, u64)>,
    traffic: (u64, u64),
    outcome: Option<Outcome>,
}

fn state(timeline: &Timeline) -> State {
    let words = (0..timeline.memory_words().into()).map(|address| (address, timeline.word(address).unwrap()));
    State {
        cycle: timeline.now(),
        pc: timeline.pc(),
        instructions: timeline.instructions(),
        calls: timeline.calls().iter().collect(),
        registers: registers!(timeline),
        hardware: timeline.hardware(),
        memory: words.filter(|&(_, word)| word != 0).collect(),
        traffic: timeline.traffic(),
        outcome: timeline.outcome(),
    }
}

#[derive(Default)]
struct LastCycle(Vec<Event>, Option<(Tick, Vec<Event>)>);

impl Probe for LastCycle {
    fn event(&mut self, event: Event) {
        self.0.push(event);
    }

    fn tick(&mut self, tick: Tick) -> std::ops::ControlFlow<()> {
        self.1 = Some((tick, std::mem::take(&mut self.0)));
        std::ops::ControlFlow::Continue(())
    }
}

/// A run that has nothing of the debugger, up to a limit.
fn plain(subject: &Subject, limit: Cycle) -> (Outcome, Registers, Transcript, Option<(Tick, Vec<Event>)>) {
    let (mut console, mut last) = (Transcript::new(&subject.input), LastCycle::default());
    let (settings, probe) = (subject.settings.with_max_cycles(limit), &mut last as &mut dyn Probe);
    let mut run =
        Coprocessor::new(&subject.machine, &subject.program, settings, &mut console, probe).unwrap();
    let (outcome, registers) = (run.run(), registers!(run));
    (outcome, registers, console, last.1)
}

/// Its calls and stores overlap the unit's work, it spills, and it ends in a trap of the unit's.
const OVERLAPS: &str = "
        ili v0, [1/3]
        imov v1, v0
        imov v2, v0
again:  idiv v1, v1, v0
        call keep
        more x3
        beqz x3, last
        iread v2
        iprint v2
        isqrt v3, v1
        jmp again
keep:   add x1, x1, 7
        mul x2, x1, x1
        st x2, [x1]
        ist v1, [x1 + 100]
        ret
last:   li f0, inf
        ifree v3
        toint x4, f0
        st x1, [0]";

#[test]
fn going_back_and_forth_gives_the_state_of_a_fresh_run() {
    let overlaps =
        || Subject { input: "1 2 [3, 4] 0.1 5 6".into(), ..Subject::new("overlaps.vasm", OVERLAPS) };
    let slow = Subject {
        machine: machine(&[
            ("bus: 1", "bus: 3"),
            ("multiplier_bits: 64", "multiplier_bits: 16"),
            ("// multiplier_stages", "multiplier_stages"),
            ("accumulator_flags: true", "accumulator_flags: false"),
        ]),
        ..overlaps()
    };
    let examples =
        ["variance.vasm", "newton.vasm", "matrix.vasm", "rows.vpc", "sines.vpc", "retry.vpc", "muller.vpc"];
    let others =
        [overlaps(), slow, Subject::example("dot.vasm").at(32), Subject::example("muller.vpc").at(32)];
    let long = Subject::new("overlaps.vasm", &OVERLAPS.replace("isqrt v3", "isqrt v2")).at(32);
    let subjects = examples
        .map(Subject::example)
        .into_iter()
        .chain(others)
        .chain([Subject { input: "1 2 3".into(), ..long }]);
    for (subject, mut rng) in subjects.collect::<Vec<_>>().iter().cycle().zip(cases(12)) {
        let (name, (outcome, _, whole, _)) = (&subject.program.sources[0].name, plain(subject, Cycle::NEVER));
        let ((), console) = subject.timeline(|mut timeline| {
            for _ in 0..8 {
                let cycle = Cycle(rng.u64(..outcome.cycles.0));
                timeline.seek(cycle);
                let first = state(&timeline);
                let (_, registers, console, last_cycle) = plain(subject, cycle);
                assert_eq!(first.registers, registers, "{name} at {cycle}");
                assert_eq!(first.traffic.1, console.printed.len() as u64, "{name} at {cycle}");
                assert_eq!(timeline.last_cycle(), last_cycle, "{name} at {cycle}");
                let fresh = subject.timeline(|mut fresh| (fresh.seek(cycle), state(&fresh)).1).0;
                assert_eq!(first, fresh, "{name} at {cycle}");

                let back = 1 << rng.u32(..16);
                timeline.settled(|_| ());
                assert_eq!(state(&timeline), first, "{name} at {cycle}, after a look");
                timeline.seek(Cycle(cycle.0.saturating_sub(back)));
                timeline.scan(cycle, &mut |arrival| {
                    if rng.u8(..4) == 0 {
                        arrival.settled();
                    }
                    false
                });
                assert_eq!(state(&timeline), first, "{name} at {cycle}, from {back} before");
            }
            timeline.seek(Cycle::NEVER);
            assert_eq!(timeline.outcome(), Some(outcome));
        });
        assert_eq!(console.printed, whole.printed, "{name}");
    }
}

#[test]
fn a_reverse_command_retraces_its_forward_one() {
    for (name, mut rng) in
        ["rows.vpc", "newton.vasm", "hilbert.vpc", "retry.vpc"].into_iter().cycle().zip(cases(4))
    {
        Subject::example(name).session(|ask| {
            for command in ["step", "stepi", "cycle"] {
                ask(&format!("goto {}", rng.u64(..200)));
                ask(command);
                let mut states = Vec::new();
                while states.len() < 40 && !ask("info program").contains("exited") {
                    states.push(
                        ["info program", "info registers", "info locals", "info latches", "bt"]
                            .map(&mut *ask),
                    );
                    ask(command);
                }
                assert!(states.len() > 3, "{name}");
                for state in states.iter().rev() {
                    ask(&format!("reverse-{command}"));
                    let again = ["info program", "info registers", "info locals", "info latches", "bt"]
                        .map(&mut *ask);
                    assert_eq!(&again, state, "{name}, by {command}");
                }
            }
        });
    }
}

#[test]
fn history_grows_with_the_logarithm_of_a_run() {
    let subject =
        Subject::new("stores.vasm", "again: add x1, x1, 1 \n and x2, x1, 255 \n st x1, [x2] \n jmp again");
    subject.timeline(|mut timeline| {
        timeline.seek(Cycle(2_000_000));
        let (checkpoints, words) = timeline.footprint();
        assert!(checkpoints <= 40 && words <= 40 * 256 + 2048, "{checkpoints} checkpoints, {words} words");
        // A turn takes five cycles, and stores in its third.
        for turns in [399_000, 123_457, 300] {
            timeline.seek(Cycle(5 * turns));
            assert!((turns - 255..=turns).all(|turn| timeline.word((turn & 255).into()) == Ok(turn)));
        }
    });
}

#[test]
fn an_interrupt_stops_an_endless_instruction() {
    let subject = Subject::new(
        "endless.vasm",
        "one: .double 1 \n nop \n dot f0, 1 << 60, double [one, 0], double [one, 0]",
    );
    let (mut console, interrupt) = (Transcript::default(), Arc::new(AtomicBool::new(false)));
    let mut rig = Rig::new(&mut console, interrupt.clone());
    let mut timeline = Timeline::new(&subject.machine, &subject.program, subject.settings, &mut rig).unwrap();
    let halt = timeline.scan(Cycle::NEVER, &mut |arrival| {
        interrupt.fetch_or(arrival.pc == 1, Ordering::Relaxed);
        false
    });
    assert_eq!(
        (halt, timeline.in_flight(), timeline.outcome()),
        (Halt::Interrupted, Some((1, Cycle(1))), None)
    );

    let stopped = state(&timeline);
    timeline.seek(Cycle(0));
    timeline.seek(stopped.cycle);
    assert_eq!(state(&timeline).hardware, stopped.hardware);
}
