//! A probe that holds every cycle to the hardware of Table 2. All the tests run under it.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use vpiac_sim::machine::Machine;
use vpiac_sim::probe::{Event, Probe, Tick, Unit};

const WIDTH: u32 = 106;

/// How often each port or stage has been used in the current cycle.
#[derive(Debug, Default)]
struct Uses {
    reads: u32,
    writes: u32,
    starts: u32,
    finishes: u32,
    detections: u32,
    others: [u32; Unit::ALL.len()],
}

pub struct Referee {
    multiplier_stages: u64,
    bus_cycles: u64,
    cycle: u64,
    uses: Uses,
    /// The products in the multiplier, and the cycle in which each is due.
    products: VecDeque<(u64, u128)>,
    bus_free: u64,
    registers: [u128; 16],
    pub stalls: u64,
}

impl Referee {
    pub fn new(machine: &Machine) -> Self {
        Self {
            multiplier_stages: machine.multiplier_stages().into(),
            bus_cycles: machine.host.bus.into(),
            cycle: 0,
            uses: Uses::default(),
            products: VecDeque::new(),
            bus_free: 0,
            registers: [0; 16],
            stalls: 0,
        }
    }
}

impl Probe for Referee {
    fn event(&mut self, event: Event) {
        match event {
            Event::Read { unit: Unit::Registers, address, data, .. } => {
                assert_eq!(self.uses.writes, 0, "a read follows the write in cycle {}", self.cycle);
                assert_eq!(self.registers[address as usize], data);
                self.uses.reads += 1;
            }
            Event::Write { unit: Unit::Registers, address, data } => {
                self.registers[address as usize] = data;
                self.uses.writes += 1;
            }
            Event::MultiplyStart { a, b } => {
                assert_eq!((a | b) >> (WIDTH / 2), 0);
                self.products
                    .push_back((self.cycle + self.multiplier_stages - 1, u128::from(a) * u128::from(b)));
                self.uses.starts += 1;
            }
            Event::MultiplyDone { out } => {
                assert_eq!(self.products.pop_front(), Some((self.cycle, out)));
                self.uses.finishes += 1;
            }
            Event::Detect { .. } => self.uses.detections += 1,
            _ => self.uses.others[event.unit() as usize] += 1,
        }
        match event {
            Event::Add { a, b, .. } => assert_eq!((a.low | b.low) >> WIDTH, 0),
            Event::Shift { input, out, .. } => assert_eq!((input | out) >> WIDTH, 0),
            _ if event.unit() == Unit::Bus => {
                assert!(self.cycle >= self.bus_free, "the bus is busy in cycle {}", self.cycle);
                self.bus_free = self.cycle + self.bus_cycles;
            }
            _ => {}
        }
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        let uses = std::mem::take(&mut self.uses);
        let once = [uses.writes, uses.starts, uses.finishes, uses.detections];
        assert!(uses.reads <= 2 && once.iter().chain(&uses.others).all(|&n| n <= 1), "{tick:?}: {uses:?}");
        assert_eq!(tick.cycle.0, self.cycle);
        self.cycle += 1;
        self.stalls += u64::from(tick.stall.is_some());
        ControlFlow::Continue(())
    }
}
