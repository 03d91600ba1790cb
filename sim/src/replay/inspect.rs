//! Looking at the machine. Inside an instruction this is the hardware's view, in which a result may be half made.

use vpiac_isa::format::{Element, Flags, Interval, Number, Precision, Rounding};
use vpiac_isa::instruction::{FReg, VReg, XReg};

use super::{Hardware, Timeline};
use crate::Fault;

/// Leave to see significand words. Only this module can make one, so the sequencer has none.
pub(crate) struct Observer(());

impl Timeline<'_> {
    /// An integer register.
    pub fn integer(&self, register: XReg) -> i64 {
        self.machine.integer(register)
    }

    /// As [`Coprocessor::number`](crate::Coprocessor::number).
    pub fn number(&self, register: FReg) -> Option<Number> {
        self.machine.number(register)
    }

    /// As [`Coprocessor::interval`](crate::Coprocessor::interval).
    pub fn interval(&self, register: VReg) -> Option<Interval> {
        self.machine.interval(register)
    }

    /// The sticky flags.
    pub fn flags(&self) -> Flags {
        self.machine.flags()
    }

    /// The current precision.
    pub fn precision(&self) -> Precision {
        self.machine.precision()
    }

    /// The current rounding mode.
    pub fn rounding(&self) -> Rounding {
        self.host().rounding()
    }

    /// How many the host has issued.
    pub fn instructions(&self) -> u64 {
        self.host().instructions()
    }

    /// How many values the program has read, and how many items it has printed.
    pub fn traffic(&self) -> (u64, u64) {
        let progress = &self.record.borrow().progress;
        (progress.readings as u64 - u64::from(self.host().has_lookahead()), progress.printed)
    }

    /// The datapath's memories and latches.
    pub fn hardware(&self) -> Hardware {
        let mut hardware = self.machine.sequencer.clock.hardware(Observer(()));
        hardware.words.truncate(self.parameters.significand_words as usize);
        hardware.segments.truncate(self.parameters.accumulator_segments as usize);
        hardware
    }

    /// Words in the program's part of main memory.
    pub fn memory_words(&self) -> u64 {
        self.host().memory.mailbox().get()
    }

    /// One of those.
    pub fn word(&self, address: i128) -> Result<u64, Fault> {
        let memory = &self.host().memory;
        Ok(memory.read(memory.check(address, 1)?))
    }

    /// The number in a slot of main memory.
    pub fn number_at(&self, address: i128, element: Element) -> Result<Number, Fault> {
        let memory = &self.host().memory;
        let at = memory.check(address, element.words())?;
        memory.holds_number(at, element)?;
        Ok(match element {
            Element::Double => f64::from_bits(memory.read(at)).into(),
            Element::Long => memory.get(at),
        })
    }

    /// The interval in two slots.
    pub fn interval_at(&self, address: i128, element: Element) -> Result<Interval, Fault> {
        let memory = &self.host().memory;
        memory.holds_interval(memory.check(address, 2 * element.words())?, element)?;
        let upper = address + i128::from(element.words());
        Ok(Interval { lo: self.number_at(address, element)?, hi: self.number_at(upper, element)? })
    }
}
