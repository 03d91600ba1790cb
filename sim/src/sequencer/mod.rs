//! The sequencer. It steers the datapath and never computes: it sees headers and status, and keeps
//! descriptors, counters and addresses.
//!
//! A routine is straight-line code that ticks as it goes, and passes on with `?` a run that ends under it.
//! [`steps`] moves words, [`storage`] finds room for them, and [`number`], [`interval`], [`dot`], [`fma`],
//! [`complex`], [`function`] and [`transfer`] build the instructions that [`dispatch`] lists.

mod complex;
mod dispatch;
mod dot;
mod fma;
mod function;
mod interval;
mod number;
mod snapshot;
mod steps;
mod storage;
mod transfer;
mod value;

pub(crate) use snapshot::Snapshot;
use steps::Backlog;
use storage::Allocator;
use value::{Output, Value};
use vpiac_isa::format::{Flags, Number};

use crate::clock::{Clock, Pace};
use crate::datapath::{ControlWord, ExponentSum, Status};
use crate::host::Ended;
use crate::machine::Parameters;
use crate::probe::Probe;
use crate::run::{Fault, Step};
use crate::units::long_accumulator::Segment;
use crate::units::register_file::HeaderAddress;

pub(crate) struct Sequencer<'a, P> {
    pub clock: Clock<'a, P>,
    parameters: Parameters,
    allocator: Allocator,
    backlog: Backlog,
    /// The accumulator's segments that it has written and not wiped since. Only a machine without flags asks.
    written: u64,
    /// The sticky flags.
    pub flags: Flags,
}

impl<'a, P: Probe> Sequencer<'a, P> {
    pub fn new(clock: Clock<'a, P>, parameters: Parameters) -> Self {
        Self {
            clock,
            parameters,
            allocator: Allocator::new(parameters.significand_words as usize),
            backlog: Backlog::default(),
            written: 0,
            flags: Flags::empty(),
        }
    }

    /// A register's value, for an observer. `None` if a run that stopped early left its words elsewhere.
    pub fn inspect(&self, at: HeaderAddress) -> Option<Number> {
        self.clock.inspect(at).filter(|x| x.words().is_empty() || self.allocator.is_at_home(at))
    }

    /// Whether an instruction that the run ended inside had written this header.
    pub fn has_written(&self, at: HeaderAddress) -> bool {
        self.allocator.is_assigned(at)
    }

    #[inline(always)]
    fn tick(&mut self, control: ControlWord) -> Step {
        self.tick_at(Pace::Any, control)
    }

    #[inline(always)]
    fn tick_at(&mut self, pace: Pace, control: ControlWord) -> Step {
        if let (Pace::Any, Some((Segment(index), _))) = (pace, control.segment_write) {
            self.written |= 1 << (index % 64);
        }
        self.clock.tick(pace, control)
    }

    /// Whether a step that begins now can take the pace [`Pace::Plain`].
    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.clock.is_plain && self.allocator.spilled().is_empty()
    }

    /// Whether the accumulator has flags.
    #[inline(always)]
    fn has_flags(&self, pace: Pace) -> bool {
        pace != Pace::Any || self.parameters.accumulator_flags
    }

    #[inline(always)]
    fn status(&self) -> Status {
        self.clock.status()
    }

    /// a + b on the exponent adder, in a cycle of its own.
    fn exponent_sum(&mut self, a: i32, b: i32) -> Step<i32> {
        self.tick(ControlWord { exponent: Some(ExponentSum::Of(a, b)), ..ControlWord::IDLE })?;
        Ok(self.status().exponent)
    }

    /// x × 2^`places`, which shares x's words: one cycle.
    fn shifted(&mut self, x: Value, places: i32) -> Step<Value> {
        Ok(Value { exponent: self.exponent_sum(x.exponent, places)?, ..x })
    }

    #[cold]
    fn trap(&self, fault: Fault) -> Ended {
        self.clock.host.trap(self.clock.pc(), fault)
    }
}
