//! What each instruction does in each of its cycles.
//!
//! A routine is a table with a row for each cycle. Row 0 is the issue cycle, which reads the operands into
//! latches. A result that is ready at the end of a cycle is bypassed into those latches, so an instruction
//! that needs it can issue in that same cycle.
//!
//! Within a row no action uses what another gives, unless both are short: a read, a shift, an exponent sum,
//! the seed table, the bus or a write. Exponents are shown without their bias, whose removal is wiring.

mod add;
mod integer;
mod multiply;
mod newton;
mod round;
mod transfer;

use newton::{Iteration, Newton};
use round::Unrounded;
use vpiac_isa::format::{Flags, Rounding};
use vpiac_isa::instruction::{FReg, XReg};

use super::schedule::Resources;
use super::units::Multiplier;
use crate::baseline::binary64::Binary64;
use crate::host::{Host, MemoryAddress};
use crate::probe::Probe;
use crate::relation::Relation;
use crate::run::Step;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Routine {
    Add,
    Multiply,
    Divide,
    Root,
    Compare,
    TestSign,
    FromInteger,
    ToInteger,
    Move,
    Load,
    Store,
    Print,
    ReadFlags,
    /// For an instruction that is over once it has issued.
    Nothing,
}

impl Routine {
    /// Every routine, in the order of their discriminants.
    pub const ALL: [Self; 14] = {
        use Routine::*;
        [
            Add,
            Multiply,
            Divide,
            Root,
            Compare,
            TestSign,
            FromInteger,
            ToInteger,
            Move,
            Load,
            Store,
            Print,
            ReadFlags,
            Nothing,
        ]
    };

    /// Its cycles, with a multiplier of two stages and a bus of one cycle.
    pub fn table(self) -> Table {
        match self {
            Self::Add => add::ADD,
            Self::Multiply => multiply::MULTIPLY,
            Self::Divide => newton::DIVIDE,
            Self::Root => newton::ROOT,
            Self::Compare => add::COMPARE,
            Self::TestSign => add::TEST_SIGN,
            Self::FromInteger => integer::FROM_INTEGER,
            Self::ToInteger => integer::TO_INTEGER,
            Self::Move => transfer::MOVE,
            Self::Load => transfer::LOAD,
            Self::Store => transfer::STORE,
            Self::Print => transfer::PRINT,
            Self::ReadFlags => transfer::READ_FLAGS,
            Self::Nothing => &[&[]],
        }
    }
}

type Table = &'static [&'static [Action]];

/// One step of a routine. Each is a method of [`Flight`] by the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Align,
    Add,
    Compare,
    TestSign,
    StartProduct,
    FinishProduct,
    Newton(Newton),
    Normalise,
    Round,
    Receive,
    Magnitude,
    Truncate,
    Complement,
    Send,
    Pass,
    Load,
    Store,
    Print,
    ReadFlags,
    /// The pipeline does this one itself, after the cycle's reads.
    Write,
}

impl Action {
    pub fn resources(self) -> Resources {
        match self {
            Self::Align | Self::Truncate => Resources::EXPONENT | Resources::SHIFTER1,
            Self::Add | Self::Compare | Self::Round | Self::Magnitude | Self::Complement => Resources::ADDER,
            Self::StartProduct => Resources::EXPONENT | Resources::MULTIPLIER,
            Self::Newton(action) => action.resources(),
            Self::Normalise => Resources::SHIFTER0,
            Self::Receive | Self::Send | Self::Load | Self::Store | Self::Print => Resources::BUS,
            Self::Write => Resources::WRITE_PORT,
            Self::TestSign | Self::FinishProduct | Self::Pass | Self::ReadFlags => Resources::NONE,
        }
    }

    pub fn finishes_product(self) -> bool {
        matches!(self, Self::FinishProduct | Self::Newton(Newton::Finish(_)))
    }
}

/// What the instructions in flight share.
pub(super) struct Datapath<'a, P> {
    pub host: Host<'a>,
    pub probe: P,
    pub flags: Flags,
    multiplier: Multiplier,
    iteration: Iteration,
}

impl<'a, P> Datapath<'a, P> {
    pub fn new(host: Host<'a>, probe: P) -> Self {
        Self {
            host,
            probe,
            flags: Flags::empty(),
            multiplier: Multiplier::default(),
            iteration: Iteration::default(),
        }
    }
}

/// Where a result goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Destination {
    Nowhere,
    Number(FReg),
    Integer(XReg),
}

/// An instruction in the pipeline, with the contents of the latches that it has reached.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flight {
    pub pc: u32,
    pub routine: Routine,
    /// The index of its current stage.
    pub age: usize,
    pub rounding: Rounding,
    pub relation: Relation,
    pub destination: Destination,
    /// The word that crosses the bus: the mailbox, unless the instruction names another.
    pub address: MemoryAddress,
    pub operands: [Binary64; 2],
    /// The adder's inputs.
    addends: [u128; 2],
    unrounded: Unrounded,
    /// A result that the operands' classes settle. It keeps to the schedule, and the units stay idle.
    special: Option<(Binary64, Flags)>,
    /// The bits for the destination, once they are known.
    pub result: Option<u64>,
}

/// The result of an operation that has none.
const INVALID: (Binary64, Flags) = (Binary64::NAN, Flags::INVALID);

/// A result that raises no flag.
const fn quietly(x: Binary64) -> (Binary64, Flags) {
    (x, Flags::empty())
}

impl Flight {
    /// An instruction in its issue cycle, before its operands are read.
    pub fn new(pc: u32, routine: Routine, rounding: Rounding, address: MemoryAddress) -> Self {
        Self {
            pc,
            routine,
            age: 0,
            rounding,
            relation: |_| false,
            destination: Destination::Nowhere,
            address,
            operands: [Binary64::ZERO; 2],
            addends: [0; 2],
            unrounded: Unrounded::default(),
            special: None,
            result: None,
        }
    }

    pub fn perform(&mut self, action: Action, datapath: &mut Datapath<impl Probe>) -> Step {
        let Datapath { host, probe, flags, multiplier, iteration } = datapath;
        if let Some((result, raised)) = self.special {
            if action == Action::Round {
                self.result = Some(result.0);
                *flags |= raised;
            }
            return Ok(());
        }
        match action {
            Action::Align => self.align(probe),
            Action::Add => self.add(probe),
            Action::Compare => self.compare(probe),
            Action::TestSign => self.test_sign(),
            Action::StartProduct => self.start_product(multiplier, probe),
            Action::FinishProduct => self.finish_product(multiplier, probe),
            Action::Newton(action) => self.newton(action, iteration, multiplier, probe),
            Action::Normalise => self.normalise(probe),
            Action::Round => *flags |= self.round(probe),
            Action::Receive => self.receive(&host.memory, probe),
            Action::Magnitude => self.magnitude(probe),
            Action::Truncate => self.truncate(probe),
            Action::Complement => self.complement(probe),
            Action::Send => self.send(probe),
            Action::Pass => self.pass(),
            Action::Load => self.load(&host.memory, probe),
            Action::Store => self.store(&mut host.memory, probe),
            Action::Print => return self.print(host, probe),
            Action::ReadFlags => self.read_flags(*flags),
            Action::Write => {}
        }
        Ok(())
    }
}
