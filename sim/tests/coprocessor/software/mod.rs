//! The software for the IEEE machine, against the coprocessor: the same bits, lengths, flags and traps.

mod instructions;
mod programs;

use std::sync::LazyLock;

use vpiac_isa::assemble_alone;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::{BUILT_IN, Machine};
use vpiac_sim::{Coprocessor, Cycle, End, Fault, Outcome, Printed, Registers, Settings, Transcript};

use crate::bench::{MACHINE, MEMORY_WORDS};
use crate::operands::LONGEST;

static IEEE: LazyLock<Machine> =
    LazyLock::new(|| Machine::from_ron(&BUILT_IN[1].replace("4194304", &MEMORY_WORDS.to_string())).unwrap());

const SETTINGS: Settings = Settings { precision: LONGEST, max_cycles: Cycle(50_000_000) };

/// All that a run leaves behind. A trap has its source line in the place of its `pc`.
#[derive(Debug, PartialEq)]
struct Left {
    end: End,
    printed: Vec<Printed>,
    registers: Registers,
}

impl Left {
    fn new(program: &Program, (outcome, registers): (Outcome, Registers), console: Transcript) -> Self {
        let end = match outcome.end {
            End::Trap { pc, fault } => End::Trap { pc: program.places[pc as usize].line, fault },
            other => other,
        };
        Self { end, printed: console.printed, registers }
    }
}

fn assemble(source: &str) -> Program {
    assemble_alone("test", source).unwrap_or_else(|errors| panic!("{errors}"))
}

fn in_software(program: &Program, settings: Settings, input: &str) -> Left {
    let translation = Translation::new(program, Method::SoftwareIntervals).unwrap();
    let mut console = Transcript::new(input);
    let ran = IeeeProcessor::new(&IEEE, &translation, settings, &mut console, ())
        .map(|mut it| (it.run(), it.registers()));
    Left::new(translation.program(), ran.unwrap(), console)
}

/// Runs a program both ways, and gives how it ended; `None` if the coprocessor has no room for its registers.
fn assert_alike(source: &str, settings: Settings, input: &str) -> Option<End> {
    let program = assemble(source);
    let mut console = Transcript::new(input);
    let ran = Coprocessor::new(&MACHINE, &program, settings, &mut console, ())
        .map(|mut it| (it.run(), it.registers()));
    let want = Left::new(&program, ran.unwrap(), console);
    if let End::Trap { fault: Fault::RegisterFileFull { .. }, .. } = want.end {
        return None;
    }
    let got = in_software(&program, settings, input);
    assert_eq!((&got.end, &got.printed), (&want.end, &want.printed), "{source}");
    let (got, registers) = (got.registers, want.registers);
    assert_eq!(got.integers, registers.integers, "{source}");
    // A trap may leave the coprocessor part of the way through an instruction.
    if let End::Exit(_) = want.end {
        got.numbers.iter().zip(&registers.numbers).for_each(|(got, want)| assert_eq!(got, want, "{source}"));
        got.intervals
            .iter()
            .zip(&registers.intervals)
            .for_each(|(got, want)| assert_eq!(got, want, "{source}"));
        assert_eq!(got.flags, registers.flags, "{source}");
    }
    Some(want.end)
}
