//! The datapath's memories and latches, for an observer.

use super::{Datapath, Status};
use crate::machine::Parameters;
use crate::probe::Wide;
use crate::replay::Observer;
use crate::units::long_accumulator::Segment;

/// What the datapath holds between two cycles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hardware {
    /// The header memory: the numbers' headers, then two for each interval.
    pub headers: Vec<u32>,
    /// The significand memory.
    pub words: Vec<u64>,
    /// The accumulator from its least significant segment, each as a port would read it.
    pub segments: Vec<u128>,
    /// The segments that are flagged all zeros, a bit for each.
    pub zeros: u64,
    /// Those that are flagged all ones.
    pub ones: u64,
    /// Each latch's unit, name and contents.
    pub latches: Vec<(&'static str, &'static str, Latch)>,
}

/// What a latch holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Latch {
    /// Data, and the latch's width in bits.
    Bits(Wide, u32),
    /// An exponent, a count or a single bit.
    Integer(i32),
}

/// The datapath as a cycle has left it, for a [probe](crate::probe::Probe::worked).
#[derive(Clone, Copy)]
pub struct Contents<'a>(pub(super) &'a Datapath);

fn bits(data: impl Into<u128>, width: u32) -> Latch {
    Latch::Bits(data.into().into(), width)
}

fn bit(is_set: bool) -> Latch {
    Latch::Integer(is_set.into())
}

impl<'a> Contents<'a> {
    /// Shows `look` a datapath of these sizes before its first cycle.
    pub fn at_reset<T>(parameters: Parameters, look: impl FnOnce(Contents) -> T) -> T {
        look(Contents(&Datapath::new(parameters)))
    }

    /// The header memory.
    pub fn headers(self) -> &'a [u32] {
        self.0.registers.contents().0
    }

    /// The significand memory.
    pub fn words(self) -> &'a [u64] {
        self.0.registers.contents().1
    }

    /// What was last written to each segment of the accumulator, whatever its flags now say.
    pub fn stored_segments(self) -> &'a [u128] {
        self.0.accumulator.stored()
    }

    /// Each latch's unit, name and contents.
    pub fn latches(self) -> [(&'static str, &'static str, Latch); 20] {
        let Datapath { headers, multiplier, selector, sum, exponent, leading, tail, packed, .. } = self.0;
        [
            ("header", "port0", bits(headers[0], 32)),
            ("header", "port1", bits(headers[1], 32)),
            ("multiplier", "x", bits(multiplier.x, 64)),
            ("multiplier", "y", bits(multiplier.y, 64)),
            ("multiplier", "reduced", bits(multiplier.reduced, 128)),
            ("multiplier", "product", bits(multiplier.product, 128)),
            ("selector", "augend", bits(selector.augend, 128)),
            ("selector", "aligned", bits(selector.aligned, 128)),
            ("selector", "previous", bits(selector.previous, 128)),
            ("selector", "column", bits(selector.column, 64)),
            ("adder", "sum", Latch::Bits(*sum, 133)),
            ("exponent", "sum", Latch::Integer(*exponent)),
            ("shifter0", "leading", Latch::Integer(*leading as i32)),
            ("shifter0", "odd", bit(tail.odd)),
            ("shifter0", "round", bit(tail.round)),
            ("shifter0", "sticky", bit(tail.sticky)),
            ("shifter0", "uniform", bit(tail.uniform)),
            ("bus", "sign", bit(packed.negative())),
            ("bus", "exponent", Latch::Integer(packed.biased_exponent())),
            ("bus", "zero-fraction", bit(packed.fraction_is_zero)),
        ]
    }

    /// All that the sequencer sees, by the names of the Verilog's ports.
    pub fn status(self) -> [(&'static str, Latch); 17] {
        let Status {
            headers,
            exponent,
            carry,
            half_carry,
            zero,
            leading,
            odd,
            round,
            sticky,
            uniform,
            field,
            flags,
            packed,
        } = self.0.status();
        [
            ("header0", bits(headers[0], 32)),
            ("header1", bits(headers[1], 32)),
            ("exponent_sum", Latch::Integer(exponent)),
            ("carry", bit(carry)),
            ("half_carry", bit(half_carry)),
            ("zero", bit(zero)),
            ("leading", Latch::Integer(leading as i32)),
            ("odd", bit(odd)),
            ("round", bit(round)),
            ("sticky", bit(sticky)),
            ("uniform", bit(uniform)),
            ("field", bits(field, 16)),
            ("zeros", bits(flags.zeros, 64)),
            ("ones", bits(flags.ones, 64)),
            ("bus_sign", bit(packed.negative())),
            ("bus_exponent", Latch::Integer(packed.biased_exponent())),
            ("bus_zero_fraction", bit(packed.fraction_is_zero)),
        ]
    }
}

impl Datapath {
    pub fn hardware(&self, _: Observer) -> Hardware {
        let (contents, flags) = (Contents(self), self.accumulator.flags());
        let segment = |index| self.accumulator.read(0, Some(Segment::new(index)), &mut ());
        Hardware {
            headers: contents.headers().into(),
            words: contents.words().into(),
            segments: (0..Segment::COUNT).map(segment).collect(),
            zeros: flags.zeros,
            ones: flags.ones,
            latches: contents.latches().into(),
        }
    }
}
