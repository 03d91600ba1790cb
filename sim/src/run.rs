//! How a run starts, and how it ends.

use vpiac_isa::format::{Flags, Interval, Number, Precision};
use vpiac_isa::instruction::{FReg, VReg, XReg};

use crate::Cycle;
use crate::host::Ended;

/// The settings of one run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The precision that the program starts at, and that its data are rounded to.
    pub precision: Precision,
    /// The run stops when it has taken this many cycles and needs another.
    pub max_cycles: Cycle,
}

impl Default for Settings {
    fn default() -> Self {
        Self { precision: Precision::default(), max_cycles: Cycle(10_000_000_000) }
    }
}

impl Settings {
    /// The same, starting at another precision.
    pub fn with_precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// The same, with another limit.
    pub fn with_max_cycles(self, max_cycles: Cycle) -> Self {
        Self { max_cycles, ..self }
    }
}

/// Why a program cannot start on a machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    /// The program is not well formed.
    #[error("{0}")]
    Program(String),
    /// Its data do not fit.
    #[error("the program's data take {needed} words, but main memory has {available}")]
    Memory {
        /// Words of data.
        needed: u64,
        /// Words of main memory.
        available: u64,
    },
    /// The computer will not give the simulator a main memory of this many words.
    #[error(
        "this computer cannot spare {} MiB to simulate main memory; lower the machine's `host.memory_words`",
        (8 * .0) >> 20
    )]
    OutOfMemory(u64),
    /// It would become too long a program for the IEEE processor.
    #[error(
        "the program is too large for the IEEE processor: it and its translation have more than {most} \
         instructions; put repeated arithmetic in loops or subroutines"
    )]
    Translation {
        /// The limit.
        most: usize,
    },
    /// It needs a larger header memory.
    #[error(
        "{place} uses {register}, but with {headers} headers the machine has only f0 to f{} and v0 to v{}",
        .headers / 2 - 1, .headers / 4 - 1
    )]
    Register {
        /// The first register that the machine lacks.
        register: String,
        /// Where the program names it.
        place: String,
        /// Words of the header memory.
        headers: usize,
    },
    /// The machine is of the other design.
    #[error("machine `{0}` is of another design than the one being simulated")]
    Design(String),
}

/// A finished run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Why it ended.
    pub end: End,
    /// Ticks of the clock.
    pub cycles: Cycle,
    /// Instructions that the host issued, to itself or to the arithmetic unit.
    pub instructions: u64,
}

/// Every register of either processor, each kind in the order of their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// The host's. It may have run ahead of an instruction that trapped.
    pub integers: Vec<i64>,
    /// `None` for one that the run left in the middle of a move or a write.
    pub numbers: Vec<Option<Number>>,
    /// Likewise.
    pub intervals: Vec<Option<Interval>>,
    /// The sticky flags.
    pub flags: Flags,
}

impl Registers {
    pub(crate) fn read(
        integer: impl Fn(XReg) -> i64,
        number: impl Fn(FReg) -> Option<Number>,
        interval: impl Fn(VReg) -> Option<Interval>,
        flags: Flags,
    ) -> Self {
        Self {
            integers: XReg::all().map(integer).collect(),
            numbers: FReg::all().map(number).collect(),
            intervals: VReg::all().map(interval).collect(),
            flags,
        }
    }
}

/// Why a run ended. Each `pc` indexes the program's code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    /// The program ended itself, with this status.
    Exit(u8),
    /// An instruction could not be carried out.
    Trap {
        /// The instruction.
        pc: u32,
        /// The cause.
        fault: Fault,
    },
    /// The run reached [`Settings::max_cycles`].
    CycleLimit {
        /// The instruction that it was at.
        pc: u32,
    },
    /// A probe or the console asked to stop, or the console took no more output.
    Stopped,
}

/// The cause of a trap.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its variant")]
pub enum Fault {
    #[error("{0}")]
    Requested(String),
    #[error("address {address} is outside main memory, which is words 0 to {}", .words - 1)]
    Address { address: i128, words: u64 },
    #[error("integer division by zero")]
    DivideByZero,
    #[error("`ra` holds {0}, which is not a place to return to; a `ret` needs a `call` before it")]
    Return(i64),
    #[error("exit status {0} is outside 0 to 255")]
    ExitStatus(i64),
    #[error("precision {0} is outside 1 to 32 words")]
    Precision(i64),
    #[error("rounding mode {0} is outside 0 to 3")]
    Rounding(i64),
    #[error("a dot product cannot have {0} terms")]
    Terms(i64),
    #[error("the number is not finite, or too large for a 64-bit integer")]
    NotAnInteger,
    #[error("the words at address {0} are not a long number")]
    NotANumber(u64),
    #[error("the words at address {0} are not an interval")]
    NotAnInterval(u64),
    #[error(
        "the register file is full: the program's registers need {needed} of its {available} words; {}",
        if *available < 256 {
            "lower the precision, or raise `significand_words`"
        } else {
            "free a register, keep a value in memory, or lower the precision"
        }
    )]
    RegisterFileFull { needed: usize, available: usize },
    #[error(
        "the significand memory is too small: one step of this instruction needs {needed} words, and the machine \
         has {available}; lower the precision, or raise `significand_words`"
    )]
    SignificandMemoryShort { needed: usize, available: usize },
    #[error(
        "the accumulator is too short: this instruction needs more than the machine's {0} segments; \
         lower the precision, or raise `accumulator_segments`"
    )]
    AccumulatorShort(u32),
    #[error("the software has no routine for `{0}`")]
    Lacking(&'static str),
    #[error("the input ended where {0} should be")]
    InputEnded(&'static str),
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Output(String),
}

/// The result of anything that takes cycles: the run may end in any of them.
pub(crate) type Step<T = ()> = Result<T, Ended>;

impl Fault {
    /// Whether it is the size of a memory that stopped the program, which a larger machine might run.
    pub fn is_lack_of_room(&self) -> bool {
        matches!(
            self,
            Self::RegisterFileFull { .. } | Self::SignificandMemoryShort { .. } | Self::AccumulatorShort(_)
        )
    }
}
