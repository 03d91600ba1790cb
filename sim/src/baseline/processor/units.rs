//! The blocks of Table 2. Each function is one use of a unit, and tells the probe.

use std::collections::VecDeque;

use vpiac_isa::instruction::FReg;

use crate::baseline::binary64::Binary64;
use crate::baseline::convention::REGISTERS;
use crate::probe::{Event, Probe, Unit};
use crate::units::{adder, shifters};

/// Bits in the adder, in each shifter and in a product.
pub(super) const WIDTH: u32 = 106;
/// Fraction bits of a full-width number, which like a product of significands lies in [0, 4).
pub(super) const POINT: u32 = 104;
pub(super) const ONES: u128 = (1 << WIDTH) - 1;

/// What the adder gives.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sum {
    pub bits: u128,
    /// The carry out of the top bit. After a subtraction it means that the difference is not negative.
    pub carry: bool,
}

pub(super) fn add(a: u128, b: u128, carry: bool, probe: &mut impl Probe) -> Sum {
    debug_assert!(a <= ONES && b <= ONES);
    let sum = adder::add(a.into(), b, carry, probe).low;
    Sum { bits: sum & ONES, carry: sum > ONES }
}

pub(super) fn subtract(a: u128, b: u128, probe: &mut impl Probe) -> Sum {
    add(a, b ^ ONES, true, probe)
}

/// `x`, or its two's complement.
pub(super) fn negate_if(negate: bool, x: u128, probe: &mut impl Probe) -> u128 {
    if negate { subtract(0, x, probe) } else { add(0, x, false, probe) }.bits
}

/// What a shifter gives.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shifted {
    pub bits: u128,
    /// Whether a one fell off the right end.
    pub lost: bool,
}

impl Shifted {
    /// The bits, with any that were lost gathered in the last. Far below the last place of a result, that
    /// rounds as they would have.
    pub fn sticky(self) -> u128 {
        self.bits | u128::from(self.lost)
    }
}

/// Shifts left, or right if `amount` is negative.
pub(super) fn shift(unit: Unit, input: u128, amount: i32, probe: &mut impl Probe) -> Shifted {
    debug_assert!(input <= ONES);
    let amount = amount.clamp(-(WIDTH as i32), WIDTH as i32);
    let (out, lost) = match amount {
        0.. => (input << amount & ONES, false),
        _ => (input >> -amount, input.trailing_zeros() < amount.unsigned_abs()),
    };
    probe.event(Event::Shift { unit, input, amount, out });
    Shifted { bits: out, lost }
}

/// Shifter 0's zero detector. Its event shows the input left-aligned in 128 bits.
pub(super) fn leading_zeros(input: u128, probe: &mut impl Probe) -> i32 {
    shifters::leading_zeros(input << (u128::BITS - WIDTH), probe).min(WIDTH) as i32
}

/// The 53 × 53-bit multiplier, with the products in its stages.
#[derive(Default)]
pub(super) struct Multiplier(VecDeque<u128>);

impl Multiplier {
    /// Bits in a factor.
    pub const WIDTH: u32 = 53;

    pub fn start(&mut self, a: u64, b: u64, probe: &mut impl Probe) {
        debug_assert!((a | b) >> Self::WIDTH == 0);
        probe.event(Event::MultiplyStart { a, b });
        self.0.push_back(u128::from(a) * u128::from(b));
    }

    /// The last stage, which holds the product that was started first.
    pub fn finish(&mut self, probe: &mut impl Probe) -> u128 {
        let out = self.0.pop_front().expect("a schedule finishes only what it has started");
        probe.event(Event::MultiplyDone { out });
        out
    }
}

/// The register file: two read ports and one write port.
#[derive(Default)]
pub(super) struct Registers([Binary64; REGISTERS]);

impl Registers {
    pub fn read(&self, register: FReg, probe: &mut impl Probe) -> Binary64 {
        let x = self.inspect(register);
        probe.event(Event::Read {
            unit: Unit::Registers,
            port: 0,
            address: register.index() as u64,
            data: x.0.into(),
        });
        x
    }

    pub fn write(&mut self, register: FReg, x: Binary64, probe: &mut impl Probe) {
        probe.event(Event::Write {
            unit: Unit::Registers,
            address: register.index() as u64,
            data: x.0.into(),
        });
        self.0[register.index()] = x;
    }

    pub fn inspect(&self, register: FReg) -> Binary64 {
        self.0[register.index()]
    }
}
