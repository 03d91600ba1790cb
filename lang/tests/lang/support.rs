//! Compiling a program and running it.

use std::path::{Path, PathBuf};

use dashu_int::UBig;
use dashu_ratio::RBig;
use fastrand::Rng;
use vpiac_isa::format::{Number, Precision};
use vpiac_isa::program::Program;
use vpiac_lang::{Compiled, compile};
use vpiac_sim::machine::Machine;
use vpiac_sim::{Coprocessor, Cycle, End, Printed, Settings, Transcript};

/// `count` generators, the same on every run. The variable `VPIAC_CASES` multiplies their number.
pub fn cases(count: u64) -> impl Iterator<Item = Rng> {
    (0..count * std::env::var("VPIAC_CASES").map_or(1, |factor| factor.parse().unwrap())).map(Rng::with_seed)
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

/// Those in a folder beside the tests, in the order of their names.
pub fn files(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A file or folder of the public material, if that lies beside the project.
pub fn shared(path: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(path);
    if !path.exists() {
        eprintln!("{} is not there, so nothing is tested", path.display());
    }
    path.exists().then_some(path)
}

#[track_caller]
pub fn compiled(source: &str) -> Compiled {
    compile("test.vpc", source).unwrap_or_else(|errors| panic!("{errors}\n{source}"))
}

pub fn in_main(statements: &str) -> String {
    format!("int main() {{ {statements} }}")
}

#[derive(Debug)]
pub struct Ran {
    pub output: String,
    pub printed: Vec<Printed>,
    /// The exit status; or the line and the cause of a trap or of the limit.
    pub end: Result<u8, (u32, String)>,
    pub cycles: u64,
}

pub fn words(count: usize) -> Settings {
    Settings::default().with_precision(Precision::words(count).unwrap()).with_max_cycles(Cycle(50_000_000))
}

pub fn simulate(program: &Program, settings: Settings, input: &str) -> Ran {
    simulate_on(&Machine::coprocessor(), program, settings, input)
}

pub fn simulate_on(machine: &Machine, program: &Program, settings: Settings, input: &str) -> Ran {
    let mut console = Transcript::new(input);
    let outcome = Coprocessor::new(machine, program, settings, &mut console, &mut ()).unwrap().run();
    let line = |pc: u32| program.location(pc as usize).unwrap().1;
    let end = match outcome.end {
        End::Exit(status) => Ok(status),
        End::Trap { pc, fault } => Err((line(pc), fault.to_string())),
        End::CycleLimit { pc } => Err((line(pc), "the cycle limit".into())),
        End::Stopped => unreachable!("a transcript takes all output"),
    };
    Ran { output: console.output(), printed: console.printed, end, cycles: outcome.cycles.0 }
}

/// A run at four words.
#[track_caller]
pub fn run(source: &str, input: &str) -> Ran {
    simulate(&compiled(source).program, words(4), input)
}

/// The output of a program that reads nothing, and must end well.
#[track_caller]
pub fn output(source: &str) -> String {
    let ran = run(source, "");
    assert_eq!(ran.end, Ok(0), "{source}");
    ran.output
}

impl Ran {
    /// The bounds of each interval that was printed. A number is both of its own.
    pub fn bounds(&self) -> Vec<[Number; 2]> {
        let bounds = |item: &Printed| match item {
            Printed::Number(x, _) => Some([x.clone(), x.clone()]),
            Printed::Interval(x, _) => Some([x.lo.clone(), x.hi.clone()]),
            _ => None,
        };
        self.printed.iter().filter_map(bounds).collect()
    }

    /// The same, exactly. All are finite.
    pub fn rationals(&self) -> Vec<[RBig; 2]> {
        self.bounds().iter().map(|bounds| bounds.each_ref().map(rational)).collect()
    }
}

pub fn power_of_two(exponent: isize) -> RBig {
    let magnitude = RBig::from(UBig::ONE << exponent.unsigned_abs());
    if exponent < 0 { RBig::ONE / magnitude } else { magnitude }
}

fn rational(number: &Number) -> RBig {
    assert!(number.to_f64().is_none_or(f64::is_finite), "{number:?}");
    let significand = number.words().iter().rfold(UBig::ZERO, |high, &word| (high << 64) + word);
    let magnitude =
        power_of_two(number.exponent() as isize + 1 - 64 * number.words().len() as isize) * significand;
    if number.is_negative() { -magnitude } else { magnitude }
}
