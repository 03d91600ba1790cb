//! Instructions that only move a word.
//!
//! | Cycle | `mov`, `neg`, `abs`, `free` | `ld`, `li`, `read` | `st`, `print` | `flags` |
//! | --- | --- | --- | --- | --- |
//! | 0 | read | the address | read; the address | the flags are latched |
//! | 1 | write | bus; write | bus | |
//!
//! Loads and stores reach the bus at the same age, so they stay in order and can issue in every cycle.

use vpiac_isa::format::{Flags, Precision};

use super::Action::{Load, Pass, Print, ReadFlags, Store, Write};
use super::{Flight, Table};
use crate::host::{Host, Memory, Printed};
use crate::probe::{Event, Probe, Unit};
use crate::run::Step;

pub(super) const MOVE: Table = &[&[Pass], &[Write]];
pub(super) const LOAD: Table = &[&[], &[Load, Write]];
pub(super) const STORE: Table = &[&[], &[Store]];
pub(super) const PRINT: Table = &[&[], &[Print]];
pub(super) const READ_FLAGS: Table = &[&[ReadFlags]];

impl Flight {
    pub(super) fn pass(&mut self) {
        self.result = Some(self.operands[0].0);
    }

    pub(super) fn load(&mut self, memory: &Memory, probe: &mut impl Probe) {
        self.result = Some(self.bus_in(memory, probe));
    }

    pub(super) fn store(&self, memory: &mut Memory, probe: &mut impl Probe) {
        memory.write(self.address, self.bus_out(self.operands[0].0, probe));
    }

    pub(super) fn print(&self, host: &mut Host, probe: &mut impl Probe) -> Step {
        self.bus_out(self.operands[0].0, probe);
        host.print(Printed::Number(self.operands[0].into(), Precision::Double), self.pc)
    }

    pub(super) fn read_flags(&mut self, flags: Flags) {
        self.result = Some(flags.bits().into());
    }

    pub(super) fn bus_in(&self, memory: &Memory, probe: &mut impl Probe) -> u64 {
        let word = memory.read(self.address);
        probe.event(Event::Read { unit: Unit::Bus, port: 0, address: self.address.get(), data: word.into() });
        word
    }

    pub(super) fn bus_out(&self, word: u64, probe: &mut impl Probe) -> u64 {
        probe.event(Event::Write { unit: Unit::Bus, address: self.address.get(), data: word.into() });
        word
    }
}
