//! Running a program in every way, and holding the runs to each other.

use std::sync::LazyLock;

use vpiac_isa::format::Precision;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Probe, Stall, Statistics};
use vpiac_sim::replay::{Rig, Timeline};
use vpiac_sim::{
    Coprocessor, Cycle, End, Fault, LoadError, Outcome, Printed, Registers, Settings, Transcript,
};

use crate::refused;

/// Enough for a few functions at the longest precision.
const LONG: Cycle = Cycle(200_000);
/// For a program that is known not to end soon.
const SHORT: Cycle = Cycle(3000);

/// A coprocessor, and an IEEE processor.
pub type Machines = [Machine; 2];

/// The paper's machines, with another size of main memory.
pub fn papers(memory_words: u64) -> Machines {
    static PAPERS: LazyLock<Machines> = LazyLock::new(|| [Machine::coprocessor(), Machine::ieee()]);
    PAPERS.each_ref().map(|paper| {
        let mut description = (**paper).clone();
        description.host.memory_words = memory_words;
        description.try_into().unwrap()
    })
}

/// What a run leaves behind. A trap has the place of the original instruction.
struct Left {
    end: End,
    printed: Vec<Printed>,
    registers: Registers,
}

impl Left {
    /// Whether it ended as the program would on any machine.
    fn is_final(&self) -> bool {
        match &self.end {
            End::Trap { fault, .. } => !fault.is_lack_of_room() && !matches!(fault, Fault::Lacking(_)),
            end => matches!(end, End::Exit(_)),
        }
    }

    #[track_caller]
    fn agrees_with(&self, other: Option<Self>, program: &Program) {
        if let Some(other) = other.filter(|other| self.is_final() && other.is_final()) {
            let listing = program.disassembly();
            assert_eq!((&self.end, &self.printed), (&other.end, &other.printed), "\n{listing}");
            // A trap may come part of the way through an instruction, and after the host has run ahead of it.
            if let End::Exit(_) = self.end {
                assert_eq!(self.registers, other.registers, "\n{listing}");
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Job<'a> {
    program: &'a Program,
    settings: Settings,
    input: &'a str,
}

impl Job<'_> {
    /// Watches a run of `code`. The result is `None` if that does not load.
    fn watch(
        self,
        code: &Program,
        run: impl FnOnce(&mut Transcript, &mut dyn Probe) -> Result<(Outcome, Registers), LoadError>,
    ) -> Option<Left> {
        let (mut console, mut statistics) = (Transcript::new(self.input), Statistics::new(code));
        let (outcome, registers) = run(&mut console, &mut statistics).map_err(refused).ok()?;
        let stalls: u64 = Stall::ALL.into_iter().map(|cause| statistics.stalled(cause)).sum();
        assert_eq!(stalls + outcome.instructions, outcome.cycles.0, "a cycle issues, or has a cause not to");
        assert!(outcome.cycles <= self.settings.max_cycles);
        Some(Left { end: outcome.end, printed: console.printed, registers })
    }

    fn on_coprocessor(self, machine: &Machine) -> Option<Left> {
        self.watch(self.program, |console, probe| {
            Coprocessor::new(machine, self.program, self.settings, console, probe)
                .map(|mut it| (it.run(), it.registers()))
        })
    }

    fn on_ieee(self, machine: &Machine, translation: &Translation) -> Option<Left> {
        let mut left = self.watch(translation.program(), |console, probe| {
            IeeeProcessor::new(machine, translation, self.settings, console, probe)
                .map(|mut it| (it.run(), it.registers()))
        })?;
        if let End::Trap { pc, .. } = &mut left.end {
            *pc = translation.origins()[*pc as usize];
        }
        Some(left)
    }

    /// Going to the end, back and on again changes nothing.
    fn replay(self, machine: &Machine, expected: &Left) {
        let mut console = Transcript::new(self.input);
        let mut rig = Rig::new(&mut console, Default::default());
        let mut timeline = Timeline::new(machine, self.program, self.settings, &mut rig).unwrap();
        timeline.seek(Cycle::NEVER);
        let outcome = timeline.outcome().unwrap();
        timeline.seek(Cycle(outcome.cycles.0 * 2 / 3));
        timeline.seek(Cycle::NEVER);
        assert_eq!((timeline.outcome().as_ref(), &outcome.end), (Some(&outcome), &expected.end));
        drop(timeline);
        assert_eq!(console.printed, expected.printed);
    }
}

/// Runs a program for a moment, on the coprocessor and by each method.
pub fn briefly(program: &Program, [coprocessor, ieee]: &Machines) {
    let job = Job { program, settings: Settings::default().with_max_cycles(SHORT), input: "1 0.1 [2, 3]" };
    job.on_coprocessor(coprocessor);
    for translation in Method::ALL.into_iter().flat_map(|method| Translation::new(program, method)) {
        job.on_ieee(ieee, &translation);
    }
}

/// Holds runs on these machines to runs on the paper's, and software intervals to the coprocessor. Gives whether
/// the program came to an exit.
pub fn compare(program: &Program, precision: Precision, machines: &Machines, input: &str) -> bool {
    let ([coprocessor, ieee], [paper, paper_ieee]) = (machines, papers(machines[0].host.memory_words));
    let mut job = Job { program, settings: Settings { precision, max_cycles: LONG }, input };
    let Some(expected) = job.on_coprocessor(&paper) else { return false };
    if let End::CycleLimit { .. } = expected.end {
        job.settings.max_cycles = SHORT;
    } else {
        job.replay(&paper, &expected);
    }
    expected.agrees_with(job.on_coprocessor(coprocessor), program);
    for method in Method::ALL {
        let translation = Translation::new(program, method).unwrap();
        let left = job.on_ieee(ieee, &translation);
        match method {
            Method::SoftwareIntervals => expected.agrees_with(left, program),
            _ => left.unwrap().agrees_with(job.on_ieee(&paper_ieee, &translation), program),
        }
    }
    matches!(expected.end, End::Exit(_))
}
