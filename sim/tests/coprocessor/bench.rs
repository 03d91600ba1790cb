//! Running a piece of assembly on the coprocessor, and looking at what it left.

use std::sync::LazyLock;

use vpiac_isa::format::{Flags, Interval, Number};
use vpiac_isa::{assemble_alone, print};
use vpiac_sim::machine::{BUILT_IN, Machine};
use vpiac_sim::probe::Probe;
use vpiac_sim::{Coprocessor, Cycle, End, Outcome, Registers, Settings, Transcript};

use crate::operands::{Draw, LONGEST};
use crate::oracle::is_zero;

pub const MEMORY_WORDS: i64 = 8192;

/// The paper's machine, with less main memory to clear and one more change.
pub fn machine_with(from: &str, to: &str) -> Machine {
    Machine::from_ron(&BUILT_IN[0].replace("4194304", &MEMORY_WORDS.to_string()).replace(from, to)).unwrap()
}

pub static MACHINE: LazyLock<Machine> = LazyLock::new(|| machine_with("", ""));

pub struct Ran {
    pub source: String,
    pub outcome: Outcome,
    pub output: String,
    pub flags: Flags,
    pub x: Vec<i64>,
    pub f: Vec<Option<Number>>,
    pub v: Vec<Option<Interval>>,
}

/// Runs from a precision of 32 words, so that data and literals are exact until the program lowers it.
pub fn run_on(machine: &Machine, source: &str, input: &str, probe: &mut dyn Probe) -> Ran {
    run_until(Cycle(5_000_000), machine, source, input, probe)
}

pub fn run_until(limit: Cycle, machine: &Machine, source: &str, input: &str, probe: &mut dyn Probe) -> Ran {
    let program = assemble_alone("test", source).unwrap_or_else(|errors| panic!("{errors}"));
    let settings = Settings::default().with_precision(LONGEST).with_max_cycles(limit);
    let mut console = Transcript::new(input);
    let mut coprocessor = Coprocessor::new(machine, &program, settings, &mut console, probe).unwrap();
    let outcome = coprocessor.run();
    let Registers { integers: x, numbers: f, intervals: v, flags, .. } = coprocessor.registers();
    drop(coprocessor);
    Ran { source: source.into(), outcome, output: console.output(), flags, x, f, v }
}

pub fn watch(source: &str, probe: &mut dyn Probe) -> Ran {
    run_on(&MACHINE, source, "", probe)
}

pub fn attempt(source: &str) -> Ran {
    watch(source, &mut ())
}

/// Runs a program that must end well.
pub fn run(source: &str) -> Ran {
    let ran = attempt(source);
    assert_eq!(ran.outcome.end, End::Exit(0), "{source}");
    ran
}

impl Draw {
    /// Runs `setup` exactly, then `code` at the case's precision and rounding.
    pub fn run(&self, setup: &str, code: &str) -> Ran {
        run(&format!("{setup}\nprec {}\nround {}\n{code}", self.precision, self.rounding))
    }
}

pub fn hex(x: &Number) -> String {
    print::hex(x)
}

pub fn ihex(x: &Interval) -> String {
    print::hex_interval(x)
}

/// The value without its length, and without the sign of a zero.
pub fn unsigned_zero(x: &Number) -> Number {
    if is_zero(x) { Number::zero(false) } else { x.clone().shortest() }
}

impl Ran {
    #[track_caller]
    pub fn has_number(&self, register: usize, want: &Number) {
        let got = self.f[register].clone().unwrap().shortest();
        assert!(got == *want, "{}\nf{register} = {}\nnot {}", self.source, hex(&got), hex(want));
    }

    #[track_caller]
    pub fn has_interval(&self, register: usize, want: &Interval) {
        let got = self.v[register].as_ref().unwrap();
        let bounds = |x: &Interval| [&x.lo, &x.hi].map(unsigned_zero);
        assert!(
            bounds(got) == bounds(want),
            "{}\nv{register} = {}\nnot {}",
            self.source,
            ihex(got),
            ihex(want)
        );
    }

    #[track_caller]
    pub fn has_rounded(&self, register: usize, (want, flags): &(Number, Flags)) {
        self.has_number(register, want);
        assert_eq!(self.flags, *flags, "{}", self.source);
    }
}
