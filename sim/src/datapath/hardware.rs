//! A copy of the datapath's memories and latches, for an observer.

use super::Datapath;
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

impl Datapath {
    pub fn hardware(&self, _: Observer) -> Hardware {
        let (headers, words) = self.registers.contents();
        let segment = |index| self.accumulator.read(0, Some(Segment::new(index)), &mut ());
        let bits = |data: u128, width| Latch::Bits(data.into(), width);
        let bit = |is_set: bool| Latch::Integer(is_set.into());
        let Self { multiplier, selector, tail, packed, .. } = self;
        let latches = vec![
            ("header", "port0", bits(self.headers[0].into(), 32)),
            ("header", "port1", bits(self.headers[1].into(), 32)),
            ("multiplier", "x", bits(multiplier.x.into(), 64)),
            ("multiplier", "y", bits(multiplier.y.into(), 64)),
            ("multiplier", "reduced", bits(multiplier.reduced, 128)),
            ("multiplier", "product", bits(multiplier.product, 128)),
            ("selector", "augend", bits(selector.augend, 128)),
            ("selector", "aligned", bits(selector.aligned, 128)),
            ("selector", "previous", bits(selector.previous, 128)),
            ("selector", "column", bits(selector.column.into(), 64)),
            ("adder", "sum", Latch::Bits(self.sum, 133)),
            ("exponent", "sum", Latch::Integer(self.exponent)),
            ("shifter0", "leading", Latch::Integer(self.leading as i32)),
            ("shifter0", "odd", bit(tail.odd)),
            ("shifter0", "round", bit(tail.round)),
            ("shifter0", "sticky", bit(tail.sticky)),
            ("shifter0", "uniform", bit(tail.uniform)),
            ("bus", "sign", bit(packed.negative())),
            ("bus", "exponent", Latch::Integer(packed.biased_exponent())),
            ("bus", "zero-fraction", bit(packed.fraction_is_zero)),
        ];
        let flags = self.accumulator.flags();
        let segments = (0..Segment::COUNT).map(segment).collect();
        Hardware { headers, words, segments, zeros: flags.zeros, ones: flags.ones, latches }
    }
}
