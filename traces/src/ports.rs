//! The datapath as ports, each of which does at most one thing in a cycle. A waveform has a group of signals for
//! each, and a timeline a track.

use std::io;

use vpiac_sim::machine::{Design, Machine};
use vpiac_sim::probe::{Event, Unit};

use crate::Record;
use crate::fields::describe;

/// What a field of an event is in hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Bits(u32),
    Signed,
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub unit: Unit,
    pub name: String,
    /// The operation of its events.
    pub op: &'static str,
    pub fields: Vec<(&'static str, Shape)>,
}

/// The operation of a stage between the multiplier's first and last, which has no events of its own.
const REDUCE: &str = "reduce";

/// A machine's ports, in the order of its units.
fn list(machine: &Machine) -> Vec<Port> {
    use Shape::{Bits, Signed};
    let sizes = machine.parameters;
    let address = |words: u32| words.next_power_of_two().ilog2().max(1);
    let (factor, shifted, addend, sum) = match machine.design {
        Design::Coprocessor => (64, 128, 133, 133),
        Design::Ieee => (53, 106, 106, 107),
    };
    let factors = [("a", Bits(factor)), ("b", Bits(factor))];
    let shift = [("in", Bits(shifted)), ("amount", Signed), ("out", Bits(shifted))];

    let mut ports = Vec::new();
    for unit in machine.design.active_units() {
        let mut add = |name: &str, op, fields: &[_]| {
            ports.push(Port { unit, name: name.into(), op, fields: fields.to_vec() });
        };
        let mut memory = |names: &[&str], address, word| {
            for name in names {
                let op = if *name == "write" { "write" } else { "read" };
                add(name, op, &[("addr", Bits(address)), ("data", Bits(word))]);
            }
        };
        let three = ["read0", "read1", "write"];
        match unit {
            Unit::Header => memory(&three, 6, 32),
            Unit::Significand => memory(&three, address(sizes.significand_words), 64),
            Unit::Registers => memory(&three, 4, 64),
            Unit::Table => memory(&["read"], 16, 32),
            Unit::Bus => memory(&["read", "write"], 32, 64),
            Unit::Accumulator => {
                let segments = sizes.accumulator_segments;
                memory(&three, address(segments), 128);
                if sizes.accumulator_flags {
                    add("flags", "flags", &[("zeros", Bits(segments)), ("ones", Bits(segments))]);
                }
            }
            Unit::Multiplier => {
                add("start", "start", &factors);
                if sizes.multiplier_bits < factor {
                    let digit = Bits(sizes.multiplier_bits);
                    add(
                        "pass",
                        "pass",
                        &[("a", digit), ("b", digit), ("place", Bits(7)), ("sum", Bits(128))],
                    );
                }
                (2..machine.multiplier_stages()).for_each(|n| add(&format!("stage{n}"), REDUCE, &factors));
                add("done", "done", &[("out", Bits(2 * factor))]);
            }
            Unit::Adder => {
                add(
                    "add",
                    "add",
                    &[("a", Bits(addend)), ("b", Bits(addend)), ("carry", Bits(1)), ("out", Bits(sum))],
                );
            }
            Unit::Shifter0 => {
                add("shift", "shift", &shift);
                add("detect", "detect", &[("in", Bits(128)), ("leading", Bits(8))]);
            }
            Unit::Shifter1 => add("shift", "shift", &shift),
            Unit::Selector => {
                for (latch, width) in [("augend", 128), ("aligned", 128), ("column", 64)] {
                    add(latch, "latch", &[("data", Bits(width))]);
                }
            }
            Unit::Exponent => add("add", "add", &[("a", Signed), ("b", Signed), ("out", Signed)]),
            _ => {}
        }
    }
    ports
}

/// Gives each event of a cycle its port.
#[derive(Clone, Debug)]
pub(crate) struct Ports {
    pub list: Vec<Port>,
    /// What each does in the cycle last [assigned](Self::assign).
    pub uses: Vec<Option<Event>>,
    /// The accumulator's flags as they stand.
    pub flags: Event,
    /// The start of the product that is in each of the multiplier's stages but the last.
    stages: Vec<Option<Event>>,
    /// Whether the clock holds the datapath for a product, so that none is ever behind another.
    is_held: bool,
}

impl Ports {
    pub fn new(machine: &Machine) -> Self {
        let list = list(machine);
        Self {
            uses: vec![None; list.len()],
            list,
            flags: Event::Flags {
                zeros: !u64::MAX.unbounded_shl(machine.parameters.accumulator_segments),
                ones: 0,
            },
            stages: vec![None; machine.multiplier_stages() as usize - 1],
            is_held: machine.design == Design::Coprocessor,
        }
    }

    /// It must see every cycle of the run.
    ///
    /// A product stays in the first stage for its passes, and then moves on by a stage a cycle until it is done.
    pub fn follow(&mut self, events: &[Event]) {
        let (mut start, mut passes) = (None, false);
        for event in events {
            match event {
                Event::Flags { .. } => self.flags = *event,
                Event::MultiplyStart { .. } => start = Some(*event),
                Event::MultiplyPass { .. } => passes = true,
                Event::MultiplyDone { .. } if self.is_held => self.stages.fill(None),
                _ => {}
            }
        }
        let first = start.or_else(|| self.stages[0].take_if(|_| passes));
        self.stages.rotate_right(1);
        self.stages[0] = first;
    }

    /// Each event takes the first port that is free for it.
    pub fn assign(&mut self, record: &Record) -> io::Result<()> {
        let mut inner_stages = self.stages[1..].iter().copied();
        for (port, used) in self.list.iter().zip(&mut self.uses) {
            *used = if port.op == REDUCE { inner_stages.next().flatten() } else { None };
        }
        for event in record.events {
            let op = describe(event, |op, _| op);
            let takes = |port: &Port| match *event {
                Event::Select { name, .. } => port.name == name,
                Event::Read { unit, port: 1, .. } => port.unit == unit && port.name == "read1",
                _ => port.unit == event.unit() && port.op == op,
            };
            let free =
                self.list.iter().zip(&mut self.uses).find(|(port, used)| used.is_none() && takes(port));
            let lacking = || format!("in cycle {} no port is free for {event:?}", record.tick.cycle);
            *free.ok_or_else(|| io::Error::other(lacking()))?.1 = Some(*event);
        }
        Ok(())
    }
}
