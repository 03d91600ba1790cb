//! The software for the IEEE machine, against the coprocessor: the same bits, lengths, flags and traps.

mod instructions;
mod programs;

use std::sync::LazyLock;

use vpiac_isa::assemble_alone;
use vpiac_isa::format::{Flags, Interval, Number};
use vpiac_isa::instruction::{FReg, VReg, XReg};
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::{BUILT_IN, Machine};
use vpiac_sim::{Coprocessor, Cycle, End, Fault, Printed, Settings, Transcript};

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
    flags: Flags,
    x: Vec<i64>,
    f: Vec<Option<Number>>,
    v: Vec<Option<Interval>>,
}

/// Both processors have the same methods.
macro_rules! run {
    ($processor:ident, $machine:expr, $loaded:expr, $program:expr, $settings:expr, $input:expr) => {{
        let mut console = Transcript::new($input);
        let mut processor = $processor::new($machine, $loaded, $settings, &mut console, ()).unwrap();
        let end = match processor.run().end {
            End::Trap { pc, fault } => End::Trap { pc: $program.places[pc as usize].line, fault },
            other => other,
        };
        let x = XReg::all().map(|x| processor.integer(x)).collect();
        let f = FReg::all().map(|f| processor.number(f)).collect();
        let v = VReg::all().map(|v| processor.interval(v)).collect();
        let flags = processor.flags();
        drop(processor);
        Left { end, printed: console.printed, flags, x, f, v }
    }};
}

fn assemble(source: &str) -> Program {
    assemble_alone("test", source).unwrap_or_else(|errors| panic!("{errors}"))
}

fn in_software(program: &Program, settings: Settings, input: &str) -> Left {
    let translation = Translation::new(program, Method::SoftwareIntervals).unwrap();
    run!(IeeeProcessor, &IEEE, &translation, translation.program(), settings, input)
}

/// Runs a program both ways, and gives how it ended; `None` if the coprocessor has no room for its registers.
fn assert_alike(source: &str, settings: Settings, input: &str) -> Option<End> {
    let program = assemble(source);
    let want = run!(Coprocessor, &MACHINE, &program, program, settings, input);
    if let End::Trap { fault: Fault::RegisterFileFull { .. }, .. } = want.end {
        return None;
    }
    let got = in_software(&program, settings, input);
    assert_eq!((&got.end, &got.printed, &got.x), (&want.end, &want.printed, &want.x), "{source}");
    // A trap may leave the coprocessor part of the way through an instruction.
    if let End::Exit(_) = want.end {
        got.f.iter().zip(&want.f).for_each(|(got, want)| assert_eq!(got, want, "{source}"));
        got.v.iter().zip(&want.v).for_each(|(got, want)| assert_eq!(got, want, "{source}"));
        assert_eq!(got.flags, want.flags, "{source}");
    }
    Some(want.end)
}
