//! The probe and the console of a run that can be taken back.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Call, Calls};
use crate::probe::{Event, HostEffect, Probe, Tick, Unit};
use crate::{Console, Cycle, Printed, Reading, Refusal};

/// An instruction is broken off only after so many cycles. A shorter one is left to finish.
const PATIENCE: u64 = 1 << 16;
/// A scan is shown so many of the host's instructions during one of the unit's, which may never end.
const MOST_OVERLAPS: usize = 1 << 22;

/// What a [`Timeline`](super::Timeline) plugs into its machine.
pub struct Rig<'c> {
    pub(super) recorder: Recorder,
    pub(super) tape: Tape<'c>,
}

impl<'c> Rig<'c> {
    /// `console` is asked for each value of the input once, and is given each item of the output once.
    /// Setting `interrupt` stops a run that is under way, which clears it.
    pub fn new(console: &'c mut dyn Console, interrupt: Arc<AtomicBool>) -> Self {
        let record = Rc::new(RefCell::new(Record::default()));
        let tape = Tape { console, readings: Vec::new(), delivered: 0, record: record.clone() };
        Self { recorder: Recorder { record, interrupt }, tape }
    }
}

/// An instruction that the host issued while the unit was at work.
pub(super) struct Overlap {
    pub cycle: Cycle,
    pub pc: u32,
    pub calls: Calls,
}

/// A word of main memory, and what it held before a write.
pub(super) type Undo = (usize, u64);

/// What goes back with the machine.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub calls: Calls,
    calls_made: u64,
    /// Values that the console has given, and items that it has taken.
    pub readings: usize,
    pub printed: u64,
}

impl Progress {
    /// At most so many of its calls are not those of an `earlier` one.
    pub fn calls_since(&self, earlier: &Self) -> usize {
        (self.calls_made - earlier.calls_made).min(self.calls.depth() as u64) as usize
    }
}

#[derive(Default)]
pub(super) struct Record {
    pub progress: Progress,
    /// A copy of main memory, since a write does not tell what it replaces.
    pub mirror: Vec<u64>,
    /// Since the last checkpoint.
    pub log: Vec<Undo>,
    /// The first cycle of the current step, how many instructions have overlapped it, and the first of those.
    pub began: Cycle,
    pub overlapped: usize,
    pub overlaps: Vec<Overlap>,
    /// Whether an interrupt may break off the step, and whether one has.
    pub is_breakable: bool,
    pub is_broken: bool,
    /// Those of the current cycle, if they are wanted; and then the last whole cycle.
    pub events: Option<Vec<Event>>,
    pub last_cycle: Option<(Tick, Vec<Event>)>,
}

impl Record {
    pub fn forget_overlaps(&mut self) {
        self.overlapped = 0;
        self.overlaps.clear();
    }

    fn write(&mut self, address: u64, data: u64) {
        let old = std::mem::replace(&mut self.mirror[address as usize], data);
        if old != data {
            self.log.push((address as usize, old));
        }
    }
}

pub(super) struct Recorder {
    pub record: Rc<RefCell<Record>>,
    pub interrupt: Arc<AtomicBool>,
}

impl Probe for Recorder {
    fn event(&mut self, event: Event) {
        let mut record = self.record.borrow_mut();
        if let Event::Write { unit: Unit::Bus, address, data } = event {
            record.write(address, data as u64);
        }
        if let Some(events) = &mut record.events {
            events.push(event);
        }
    }

    fn stretch(&mut self, first: Tick) {
        let mut record = self.record.borrow_mut();
        if first.stall.is_none() && first.cycle > record.began {
            record.overlapped += 1;
            if record.overlapped <= MOST_OVERLAPS {
                let calls = record.progress.calls.clone();
                record.overlaps.push(Overlap { cycle: first.cycle, pc: first.host_pc, calls });
            }
        }
    }

    fn follows_host(&self) -> bool {
        true
    }

    fn host(&mut self, effect: HostEffect) {
        let mut record = self.record.borrow_mut();
        match effect {
            HostEffect::Store { address, data } => record.write(address, data),
            HostEffect::Call { pc, sp } => {
                let Progress { calls, calls_made, .. } = &mut record.progress;
                calls.enter(Call { pc, sp, number: *calls_made });
                *calls_made += 1;
            }
            HostEffect::Return { to } => record.progress.calls.leave(to),
        }
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        let mut record = self.record.borrow_mut();
        if let Some(events) = &mut record.events {
            record.last_cycle = Some((tick, std::mem::take(events)));
        }
        let is_long = tick.cycle.0 - record.began.0 >= PATIENCE;
        record.is_broken = is_long && record.is_breakable && self.interrupt.swap(false, Ordering::Relaxed);
        if record.is_broken { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Plays the input again, and keeps back output that has been seen.
pub(super) struct Tape<'c> {
    console: &'c mut dyn Console,
    readings: Vec<Reading>,
    /// Items that the console has had.
    delivered: u64,
    record: Rc<RefCell<Record>>,
}

impl Console for Tape<'_> {
    fn print(&mut self, item: Printed) -> Result<(), Refusal> {
        let printed = &mut self.record.borrow_mut().progress.printed;
        if *printed == self.delivered {
            self.console.print(item)?;
            self.delivered += 1;
        }
        *printed += 1;
        Ok(())
    }

    fn read(&mut self) -> Reading {
        let progress = &mut self.record.borrow_mut().progress;
        if progress.readings == self.readings.len() {
            self.readings.push(self.console.read());
        }
        let reading = self.readings[progress.readings].clone();
        // The end of the input is the last answer, however often it is asked for.
        progress.readings += usize::from(matches!(reading, Ok(Some(_))));
        reading
    }
}
