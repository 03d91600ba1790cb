//! The instructions in flight: what a new one must wait for, where its operands come from, and how all of
//! them move on.

use vpiac_isa::instruction::FReg;

use super::decode::Decoded;
use super::routines::{Action, Datapath, Destination, Flight, Routine};
use super::schedule::{Reservations, Resources, Schedules};
use super::units::Registers;
use crate::baseline::binary64::Binary64;
use crate::host::{Host, MemoryAddress, UnitState};
use crate::machine::Machine;
use crate::probe::{Probe, Stall};
use crate::run::Step;

pub(super) struct Pipeline {
    schedules: Schedules,
    reservations: Reservations,
    /// Oldest first. This is the scoreboard too: a register is pending while one of these is bound for it.
    flights: Vec<Flight>,
    registers: Registers,
}

impl Pipeline {
    pub fn new(machine: &Machine) -> Self {
        Self {
            schedules: Schedules::new(machine),
            reservations: Reservations::default(),
            flights: Vec::new(),
            registers: Registers::default(),
        }
    }

    /// The oldest instruction in flight.
    pub fn oldest(&self) -> Option<u32> {
        self.flights.first().map(|flight| flight.pc)
    }

    /// Does the current cycle's work of every instruction in flight, but for the write.
    pub fn work(&mut self, datapath: &mut Datapath<impl Probe>) -> Step {
        self.flights.iter_mut().try_for_each(|flight| {
            datapath.probe.turn(flight.age);
            work_on(flight, &self.schedules, datapath)
        })
    }

    /// The youngest instruction in flight that writes `register`.
    fn producer(&self, register: FReg) -> Option<&Flight> {
        self.flights.iter().rfind(|flight| flight.destination == Destination::Number(register))
    }

    /// A register's latest value; `None` while that is being computed.
    pub fn inspect(&self, register: FReg) -> Option<Binary64> {
        match self.producer(register) {
            Some(flight) => flight.result.map(Binary64),
            None => Some(self.registers.inspect(register)),
        }
    }

    pub fn is_storing(&self, address: MemoryAddress) -> bool {
        self.flights.iter().any(|flight| flight.routine == Routine::Store && flight.address == address)
    }

    /// Why an instruction cannot issue in the current cycle.
    pub fn hazard(&self, instruction: &Decoded) -> Option<Stall> {
        let stages = self.schedules.of(instruction.routine);
        let awaits_operand = instruction.sources.iter().flatten().any(|&(a, _)| self.inspect(a).is_none());
        let writes_later = |older: &Flight| {
            older.destination == instruction.destination
                && self.schedules.of(older.routine).len() - older.age >= stages.len()
        };
        let would_overtake = matches!(instruction.destination, Destination::Number(_))
            && self.flights.iter().any(writes_later);
        if instruction.drains && !self.flights.is_empty() {
            Some(Stall::Drain)
        } else if awaits_operand || would_overtake {
            Some(Stall::UnitResult)
        } else {
            (!self.reservations.allow(stages)).then_some(Stall::UnitBusy)
        }
    }

    /// The issue cycle of an instruction that has no [hazard](Self::hazard).
    pub fn issue(
        &mut self,
        mut flight: Flight,
        instruction: &Decoded,
        datapath: &mut Datapath<impl Probe>,
    ) -> Step {
        datapath.probe.turn(flight.age);
        flight.operands = instruction.sources.map(|source| {
            let Some((register, wiring)) = source else { return Binary64::ZERO };
            let bypassed = self.producer(register).and_then(|producer| producer.result).map(Binary64);
            wiring(bypassed.unwrap_or_else(|| self.registers.read(register, &mut datapath.probe)))
        });
        (flight.destination, flight.relation) = (instruction.destination, instruction.relation);
        if let Destination::Integer(d) = flight.destination {
            datapath.host.claim(d);
        }
        self.reservations.reserve(self.schedules.of(flight.routine));
        work_on(&mut flight, &self.schedules, datapath)?;
        self.flights.push(flight);
        Ok(())
    }

    /// Ends the units' part of the cycle with its write, and tells the host how things stand.
    pub fn write_back(&mut self, refusal: Option<Stall>, datapath: &mut Datapath<impl Probe>) -> UnitState {
        for flight in &self.flights {
            if let (Destination::Number(d), Some(bits)) = (flight.destination, flight.result)
                && self.schedules.of(flight.routine)[flight.age].actions.contains(&Action::Write)
            {
                datapath.probe.turn(flight.age);
                self.registers.write(d, Binary64(bits), &mut datapath.probe);
            }
        }
        let program_words = ..datapath.host.memory.mailbox().get();
        UnitState {
            pc: self.oldest(),
            refusal,
            uses_memory: self.flights.iter().any(|flight| program_words.contains(&flight.address.get())),
            on_bus: self.reservations.advance().overlaps(Resources::BUS),
        }
    }

    /// The clock's edge. An instruction that has had its last cycle leaves, and the host gets its answer.
    pub fn advance(&mut self, host: &mut Host) {
        self.flights.retain_mut(|flight| {
            flight.age += 1;
            let done = flight.age == self.schedules.of(flight.routine).len();
            if let (true, Destination::Integer(d), Some(bits)) = (done, flight.destination, flight.result) {
                host.deliver(d, bits as i64);
            }
            !done
        });
    }
}

fn work_on(flight: &mut Flight, schedules: &Schedules, datapath: &mut Datapath<impl Probe>) -> Step {
    let stage = &schedules.of(flight.routine)[flight.age];
    stage.actions.iter().try_for_each(|&action| flight.perform(action, datapath))
}
