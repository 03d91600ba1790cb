//! Running assembly on either machine.

use vpiac_isa::format::{Flags, Interval, Number, Precision};
use vpiac_isa::print;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::{BUILT_IN, Machine};
use vpiac_sim::{Coprocessor, Cycle, End, Outcome, Printed, Registers, Settings, Transcript};

use crate::referee::Referee;

pub const SETTINGS: Settings = Settings { precision: Precision::Double, max_cycles: Cycle(1 << 30) };

/// All that a run leaves behind.
#[derive(Debug)]
pub struct Run {
    pub outcome: Outcome,
    pub printed: Vec<Printed>,
    pub integers: Vec<i64>,
    pub numbers: Vec<Option<Number>>,
    /// In hexadecimal, where a zero bound has no sign.
    pub intervals: Vec<Option<String>>,
    pub flags: Flags,
}

impl Run {
    fn new(outcome: Outcome, registers: Registers, console: Transcript) -> Self {
        let Registers { integers, numbers, intervals, flags, .. } = registers;
        let intervals = intervals.iter().map(|x| x.as_ref().map(print::hex_interval)).collect();
        Self { outcome, printed: console.printed, integers, numbers, intervals, flags }
    }

    /// Each printed item, exactly. The run must have ended well.
    pub fn exact(&self) -> Vec<String> {
        assert_eq!(self.outcome.end, End::Exit(0));
        let exact = |item: &Printed| match item {
            Printed::Number(x, Precision::Double) => print::hex(x),
            Printed::Interval(x, Precision::Double) => print::hex_interval(x),
            other => other.render(None),
        };
        self.printed.iter().map(exact).collect()
    }

    /// What was printed, with a space between items.
    pub fn text(&self) -> String {
        self.printed.iter().map(|item| item.render(None)).collect::<Vec<_>>().join(" ")
    }

    /// The numbers that were printed. The run must have ended well.
    pub fn doubles(&self) -> Vec<f64> {
        assert_eq!(self.outcome.end, End::Exit(0));
        let double = |item: &Printed| if let Printed::Number(x, _) = item { x.to_f64() } else { None };
        self.printed.iter().filter_map(double).collect()
    }

    /// The bounds of the intervals that were printed.
    pub fn bounds(&self) -> Vec<[f64; 2]> {
        assert_eq!(self.outcome.end, End::Exit(0));
        let bounds = |item: &Printed| match item {
            Printed::Interval(Interval { lo, hi }, _) => Some([lo.to_f64()?, hi.to_f64()?]),
            _ => None,
        };
        self.printed.iter().filter_map(bounds).collect()
    }
}

/// A number of random cases. The variable `VPIAC_CASES` multiplies it, for a longer search.
pub fn repeats(count: usize) -> usize {
    count * std::env::var("VPIAC_CASES").map_or(1, |factor| factor.parse().unwrap())
}

pub fn assemble(source: &str) -> Program {
    vpiac_isa::assemble_alone("test.vasm", source).unwrap_or_else(|faults| panic!("{faults}"))
}

/// The paper's IEEE processor with other latencies.
pub fn variant(multiplier_stages: usize, bus: u32) -> Machine {
    let stages = format!("{:?}", vec![9.0; multiplier_stages]);
    Machine::from_ron(&BUILT_IN[1].replace("[18.0, 16.6]", &stages).replace("bus: 1", &format!("bus: {bus}")))
        .unwrap()
}

pub fn run_with(machine: &Machine, translation: &Translation, settings: Settings, input: &str) -> Run {
    let mut console = Transcript::new(input);
    let mut processor =
        IeeeProcessor::new(machine, translation, settings, &mut console, Referee::new(machine)).unwrap();
    let outcome = processor.run();
    assert_eq!(outcome.instructions + processor.probe().stalls, outcome.cycles.0);
    Run::new(outcome, processor.registers(), console)
}

pub fn baseline(program: &Program, method: Method, input: &str) -> Run {
    run_with(&Machine::ieee(), &Translation::new(program, method).unwrap(), SETTINGS, input)
}

pub fn coprocessor(program: &Program, input: &str) -> Run {
    let mut console = Transcript::new(input);
    let mut processor =
        Coprocessor::new(&Machine::coprocessor(), program, SETTINGS, &mut console, ()).unwrap();
    Run::new(processor.run(), processor.registers(), console)
}

/// A directive that lays down these doubles, bit for bit.
pub fn doubles(values: &[f64]) -> String {
    let words: Vec<_> = values.iter().map(|x| format!("{:#x}", x.to_bits())).collect();
    format!(".int {}\n", words.join(", "))
}

/// A program that runs `body` for each case, with the flags clear and `x1` pointing at the case's doubles.
pub fn for_each_case<const N: usize>(cases: &[[f64; N]], body: &str) -> Program {
    let mut program = assemble(&format!(
        "next: clrflags \n {body} \n add x1, x1, {N} \n blt x1, {}, next",
        N * cases.len()
    ));
    program.data =
        cases.as_flattened().iter().map(|x| vpiac_isa::program::Datum::Integer(x.to_bits() as i64)).collect();
    program
}

/// Checks two runs' output case by case, so that a failure names its operands.
pub fn assert_cases<const N: usize>(what: &str, cases: &[[f64; N]], got: &[String], expected: &[String]) {
    assert_eq!(got.len(), expected.len(), "{what}");
    let each = got.len() / cases.len();
    for (case, (got, expected)) in cases.iter().zip(got.chunks(each).zip(expected.chunks(each))) {
        assert_eq!(got, expected, "{what} of {case:?}");
    }
}
