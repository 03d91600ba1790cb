//! Options that several commands share.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use vpiac_isa::format::Precision;
use vpiac_lang::Arguments;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::{Cycle, Settings};
use vpiac_text::data::Mark;

use crate::failure::Failure;
use crate::input::Input;
use crate::load::{self, Loaded};
use crate::setting::{self, Setting};

#[derive(Args, Default)]
pub struct MachineOption {
    /// `coprocessor`, `ieee`, `ieee-slow-multiply`, or a machine file
    #[arg(long, value_name = "NAME|FILE.ron")]
    machine: Option<PathBuf>,
    /// Change a parameter of the machine, such as `multiplier_bits=32`; `--help` lists them
    #[arg(long = "set", value_name = "NAME=VALUE", long_help = setting::HELP)]
    pub settings: Vec<Setting>,
    /// The file may be a pipe, which can be read only once.
    #[arg(skip)]
    base: OnceCell<Machine>,
}

impl MachineOption {
    /// The machine named, or else the coprocessor, before any `--set`.
    pub fn base(&self) -> Result<&Machine, Failure> {
        if let Some(machine) = self.base.get() {
            return Ok(machine);
        }
        let machine = self.machine.as_deref().map_or_else(|| Ok(Machine::coprocessor()), load::machine)?;
        Ok(self.base.get_or_init(|| machine))
    }

    pub fn given(&self) -> Result<Option<Machine>, Failure> {
        (self.machine.is_some() || !self.settings.is_empty()).then(|| self.load()).transpose()
    }

    /// The machine given, or else the coprocessor.
    pub fn load(&self) -> Result<Machine, Failure> {
        setting::apply(self.base()?, &self.settings)
    }

    pub fn path(&self) -> Option<&Path> {
        self.machine.as_deref()
    }
}

#[derive(Args)]
pub struct DigitsOption {
    /// Print at most this many significant digits; an interval stays an enclosure
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: Option<u32>,
}

#[derive(Args)]
pub struct SourceOptions {
    /// The core to take from an FPCore file: its name, or its number from 1
    #[arg(long, value_name = "CORE")]
    pub name: Option<String>,
    /// Keep the checks of bounds and overflow that the compiler proves needless
    #[arg(long)]
    pub keep_checks: bool,
}

impl SourceOptions {
    /// Loads a program that is to run later, when it may be given input.
    pub fn translate(&self, program: &Path, machine: &MachineOption) -> Result<Loaded, Failure> {
        let target = load::target(&machine.load()?);
        let mut loaded = load::program(program, self, Arguments::SuggestedOrInput, target)?;
        loaded.files.extend(machine.path().map(PathBuf::from));
        Ok(loaded)
    }
}

#[derive(Args)]
pub struct OnePrecision {
    /// The precision that the program starts at: 1 to 32 words of 64 bits, or `double`
    #[arg(long, value_name = "1..32|double", default_value_t)]
    precision: Precision,
}

/// What every command that runs a program takes. `P` has its `--precision`.
#[derive(Args)]
pub struct ProgramOptions<P: Args = OnePrecision> {
    /// Assembly (.vasm), source (.vpc), FPCore (.fpcore), an object file (.vbin), or the name of a built-in example
    pub program: PathBuf,
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    pub machine: MachineOption,
    #[command(flatten)]
    pub start: P,
    /// What the program reads, instead of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The decimal mark of the input [default: what the input shows]
    #[arg(long, value_name = "MARK")]
    decimal: Option<MarkName>,
    /// Stop a run that needs more cycles than this
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_cycles.0, value_parser = count)]
    max_cycles: u64,
    #[command(flatten)]
    pub digits: DigitsOption,
}

#[derive(Clone, Copy, ValueEnum)]
enum MarkName {
    /// 1.5, so that commas separate values
    Point,
    /// 1,5
    Comma,
}

impl ProgramOptions {
    pub fn settings(&self) -> Settings {
        self.settings_at(self.start.precision)
    }

    /// The program for the machine, with every file that the command reads among its `files`; and its input.
    pub fn load(&self) -> Result<(Loaded, Input), Failure> {
        self.load_for(&self.machine.load()?)
    }
}

impl<P: Args> ProgramOptions<P> {
    pub fn settings_at(&self, precision: Precision) -> Settings {
        Settings::default().with_precision(precision).with_max_cycles(Cycle(self.max_cycles))
    }

    pub fn load_for(&self, machine: &Machine) -> Result<(Loaded, Input), Failure> {
        let arguments = if self.input.is_some() { Arguments::Input } else { Arguments::Suggested };
        let mut loaded = load::program(&self.program, &self.source, arguments, load::target(machine))?;
        loaded.files.extend(self.input.as_deref().into_iter().chain(self.machine.path()).map(PathBuf::from));
        // Where standard input is a file, this name leads to it.
        loaded.files.push("/dev/stdin".into());
        let mark = self.decimal.map(|name| match name {
            MarkName::Point => Mark::Point,
            MarkName::Comma => Mark::Comma,
        });
        let input = match &self.input {
            Some(path) => Input::file(path, mark)?,
            None => Input::standard(loaded.input.unwrap_or_default(), mark),
        };
        Ok((loaded, input))
    }
}

#[derive(Args)]
pub struct MethodOption {
    /// How an IEEE machine stands in for intervals [default: double-intervals]
    #[arg(long)]
    method: Option<MethodName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Double,
    DoubleIntervals,
    SoftwareIntervals,
}

impl MethodOption {
    pub fn is_given(&self) -> bool {
        self.method.is_some()
    }

    /// `None` on a coprocessor, which runs the program as it is.
    pub fn on(&self, machine: &Machine) -> Result<Option<Method>, Failure> {
        match (machine.design, self.method) {
            (Design::Coprocessor, None) => Ok(None),
            (Design::Coprocessor, Some(_)) => Err(Failure::Input("`--method` needs `--machine ieee`".into())),
            (Design::Ieee, Some(MethodName::Double)) => Ok(Some(Method::Double)),
            (Design::Ieee, Some(MethodName::SoftwareIntervals)) => Ok(Some(Method::SoftwareIntervals)),
            (Design::Ieee, _) => Ok(Some(Method::DoubleIntervals)),
        }
    }
}

/// A count such as `5000`, `5_000` or `5e3`.
pub fn count(text: &str) -> Result<u64, String> {
    let plain = text.replace('_', "");
    let (digits, exponent) = plain.split_once(['e', 'E']).unwrap_or((&plain, "0"));
    let value = || digits.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(exponent.parse().ok()?)?);
    value().ok_or_else(|| format!("`{text}` is not a whole number below 2^64, such as 5000 or 5e3"))
}

/// Cycles such as `100..200`, of which either end may be left out.
pub fn window(text: &str) -> Result<Range<Cycle>, String> {
    let (start, end) = text.split_once("..").ok_or("give a range of cycles, such as 100..200")?;
    let bound = |text: &str, open| if text.is_empty() { Ok(open) } else { count(text).map(Cycle) };
    let window = bound(start, Cycle(0))?..bound(end, Cycle::NEVER)?;
    if window.is_empty() {
        Err("the range has no cycles: its end is not included".into())
    } else {
        Ok(window)
    }
}
