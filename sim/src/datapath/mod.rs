//! The coprocessor's datapath. Data moves only in [`Datapath::tick`].
//!
//! Significand words are private to this module. The sequencer has the [`Status`] and nothing else.

mod control;
mod encoding;
mod hardware;
mod routes;
mod status;

pub(crate) use control::*;
pub use encoding::Field;
pub use hardware::{Contents, Hardware, Latch};
pub use routes::Control;
pub(crate) use status::{Packed, Status};
use vpiac_isa::format::Number;

use crate::host::Memory;
use crate::machine::Parameters;
use crate::probe::{Event, Probe, Unit, Wide};
use crate::units::long_accumulator::LongAccumulator;
use crate::units::multiplier::Multiplier;
use crate::units::register_file::{HeaderAddress, RegisterFile};
use crate::units::seed_table::SeedTable;
use crate::units::selector::{Selector, select};
use crate::units::shifters::{self, Tail};
use crate::units::{adder, exponent_adder, join};

const TOP_BIT: u64 = 1 << 63;
const FRACTION: u64 = (1 << 52) - 1;

#[derive(Clone)]
pub(crate) struct Datapath {
    registers: RegisterFile,
    accumulator: LongAccumulator,
    multiplier: Multiplier,
    seeds: SeedTable,
    selector: Selector,
    sum: Wide,
    // The latches behind the status.
    headers: [u32; 2],
    exponent: i32,
    leading: u32,
    tail: Tail,
    packed: Packed,
}

/// What the read ports, the bus and the adder's latch give in a cycle.
#[derive(Clone, Copy)]
struct Ports {
    words: [u64; 2],
    segments: [u128; 2],
    bus: u64,
    sum: u128,
}

impl Datapath {
    pub fn new(parameters: Parameters) -> Self {
        Self {
            registers: RegisterFile::new(),
            accumulator: LongAccumulator::new(parameters.flagged_segments()),
            multiplier: Multiplier::new(parameters.multiplier_bits),
            seeds: SeedTable::new(parameters.seed_bits),
            selector: Selector::default(),
            sum: Wide::default(),
            headers: [0; 2],
            exponent: 0,
            leading: 0,
            tail: Tail::default(),
            packed: Packed::default(),
        }
    }

    /// One clock cycle. Every unit sees the state that the last cycle left: the memories are read first and
    /// written last, and each latch is consumed before it is loaded. X and Y may take the product as it finishes.
    ///
    /// Inlining matters: a caller's control word is mostly constant, so its idle units compile to nothing.
    #[inline(always)]
    pub fn tick(&mut self, control: &ControlWord, memory: &mut Memory, probe: &mut impl Probe) {
        probe.control(Control(control));
        let ports = self.read(control, memory, probe);

        let word = control.word_write.map(|(at, source)| (at, self.word(source, ports)));
        let segment = control.segment_write.map(|(at, source)| (at, self.segment(source, ports)));
        if let Some(Bus::Write(at, source)) = control.bus {
            let data = self.outgoing(source, ports);
            probe.event(Event::Write { unit: Unit::Bus, address: at.get(), data: data.into() });
            memory.write(at, data);
        }

        if control.hold_column {
            self.selector.column = select("column", ports.sum as u64, probe);
        }
        if let Some(addition) = control.add {
            self.add(addition, probe);
        }
        match control.augend {
            Some(AugendSource::Segment) => self.selector.augend = select("augend", ports.segments[0], probe),
            Some(AugendSource::Word) => self.selector.augend = select("augend", ports.words[0].into(), probe),
            Some(AugendSource::Sum) => self.selector.augend = select("augend", ports.sum, probe),
            None => {}
        }
        if let Some(work) = control.shifters {
            self.shift(work, ports, probe);
        }
        self.multiply(control, ports, probe);
        match control.exponent {
            Some(ExponentSum::Of(a, b)) => self.exponent = exponent_adder::add(a, b, probe),
            Some(ExponentSum::BusDouble) => {
                let biased = Packed::of(ports.bus).biased_exponent().max(1);
                self.exponent = exponent_adder::add(biased, -Packed::BIAS, probe);
            }
            None => {}
        }

        if let Some((at, header)) = control.header_write {
            self.registers.write_header(at, header, probe);
        }
        if let Some((at, data)) = word {
            self.registers.write_word(at, data, probe);
        }
        self.accumulator.update(control.fill, segment, probe);
        probe.worked(Control(control), Contents(self));
    }

    /// A register's value, for an observer between instructions.
    pub fn inspect(&self, at: HeaderAddress) -> Option<Number> {
        self.registers.inspect(at)
    }

    #[inline(always)]
    fn read(&mut self, control: &ControlWord, memory: &Memory, probe: &mut impl Probe) -> Ports {
        if let Some(at) = control.header_read[0] {
            self.headers[0] = self.registers.read_header(0, at, probe);
        }
        if let Some(at) = control.header_read[1] {
            self.headers[1] = self.registers.read_header(1, at, probe);
        }
        let mut bus = 0;
        if let Some(Bus::Read(at) | Bus::ReadHeader(at) | Bus::ReadPacked(at)) = control.bus {
            bus = memory.read(at);
            probe.event(Event::Read { unit: Unit::Bus, port: 0, address: at.get(), data: bus.into() });
        }
        match control.bus {
            Some(Bus::ReadHeader(_)) => self.headers[0] = bus as u32,
            Some(Bus::ReadPacked(_)) => self.packed = Packed::of(bus),
            _ => {}
        }
        let ([word0, word1], [segment0, segment1]) = (control.word_read, control.segment_read);
        Ports {
            words: [self.registers.read_word(0, word0, probe), self.registers.read_word(1, word1, probe)],
            segments: [self.accumulator.read(0, segment0, probe), self.accumulator.read(1, segment1, probe)],
            bus,
            sum: self.sum.low,
        }
    }

    #[inline(always)]
    fn word(&self, source: WordSource, ports: Ports) -> u64 {
        match source {
            WordSource::Word => ports.words[0],
            WordSource::SumLow { leading } => self.sum.low as u64 | u64::from(leading) << 63,
            WordSource::SumHigh { pad, leading } => {
                (self.sum.low >> 64) as u64 & !0 << pad | u64::from(leading) << 63
            }
            WordSource::Aligned => self.selector.aligned as u64,
            WordSource::X => self.multiplier.x,
            WordSource::Bus => ports.bus,
            WordSource::BusDouble => {
                u64::from(Packed::of(ports.bus).biased_exponent() != 0) << 63 | (ports.bus & FRACTION) << 11
            }
            WordSource::Exponent => self.exponent as u64,
            WordSource::One => TOP_BIT,
            WordSource::Ones { pad } => !0 << pad,
        }
    }

    #[inline(always)]
    fn segment(&self, source: SegmentSource, ports: Ports) -> u128 {
        match source {
            SegmentSource::Words => join(ports.words[1], ports.words[0]),
            SegmentSource::Segment => ports.segments[0],
            SegmentSource::Sum => self.sum.low,
            SegmentSource::Uniform { ones } => u128::from(ones).wrapping_neg(),
            SegmentSource::Columns { paired } => {
                join(self.sum.low as u64, if paired { self.selector.column } else { 0 })
            }
        }
    }

    #[inline(always)]
    fn outgoing(&self, source: BusSource, ports: Ports) -> u64 {
        match source {
            BusSource::Header(header) => header.to_bits().into(),
            BusSource::Word => ports.words[0],
            BusSource::SumLow => self.sum.low as u64,
            BusSource::Double { top, fraction } => {
                u64::from(top) << 51 | if fraction { self.selector.aligned as u64 & FRACTION } else { 0 }
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, Addition { a, b, invert, carry }: Addition, probe: &mut impl Probe) {
        let a = match a {
            OperandA::Zero => Wide::default(),
            OperandA::Augend => self.selector.augend.into(),
            OperandA::Sum => self.sum,
            OperandA::Carries => self.sum.carries(),
            OperandA::Ulp { pad } => join(1 << pad, 0).into(),
        };
        let b = match b {
            OperandB::Zero => 0,
            OperandB::Aligned => self.selector.aligned,
            OperandB::Product => self.multiplier.product,
        };
        self.sum = adder::add(a, if invert { !b } else { b }, carry, probe);
    }

    #[inline(always)]
    fn high(&self, input: High, ports: Ports) -> u128 {
        match input {
            High::Words => join(ports.words[1], ports.words[0]),
            High::Segment => ports.segments[1],
            High::Product => self.multiplier.product,
        }
    }

    #[inline(always)]
    fn low(&self, input: Low, ports: Ports) -> u128 {
        match input {
            Low::Words => join(ports.words[1], ports.words[0]),
            Low::Segment => ports.segments[0],
            Low::Previous => self.selector.previous,
            Low::Sum => ports.sum,
        }
    }

    #[inline(always)]
    fn shift(&mut self, work: Shifters, ports: Ports, probe: &mut impl Probe) {
        match work {
            Shifters::Funnel { high, low, right, cut } => {
                let (high, low) = (high.map(|it| self.high(it, ports)), low.map(|it| self.low(it, ports)));
                let out = shifters::funnel(high, low, right, probe);
                if let Some(high) = high {
                    self.selector.previous = high;
                }
                if let Some(masks) = cut {
                    self.tail.take(out, masks);
                }
                self.selector.aligned = select("aligned", out.window, probe);
            }
            Shifters::Bypass => self.selector.aligned = select("aligned", ports.words[1].into(), probe),
            Shifters::Detect { input, ones } => {
                let input = self.low(input, ports);
                self.leading = shifters::leading_zeros(if ones { !input } else { input }, probe);
            }
        }
    }

    #[inline(always)]
    fn multiply(&mut self, control: &ControlWord, ports: Ports, probe: &mut impl Probe) {
        let multiplier = &mut self.multiplier;
        if control.finish {
            multiplier.finish(probe);
        }
        match (control.start, control.pass) {
            (true, false) => multiplier.start(probe),
            (true, true) => multiplier.start_passes(probe),
            (false, true) => multiplier.pass(probe),
            (false, false) => {}
        }
        match control.x {
            Some(XSource::Word) => multiplier.x = ports.words[0],
            Some(XSource::Seed(seed)) => multiplier.x = self.seeds.read(seed, multiplier.y, probe),
            Some(XSource::Estimate) => {
                multiplier.x = (multiplier.product >> 63).clamp(TOP_BIT.into(), u64::MAX.into()) as u64
            }
            None => {}
        }
        let high = (multiplier.product >> 64) as u64;
        match control.y {
            Some(YSource::Word) => multiplier.y = ports.words[1],
            Some(YSource::Product { halved }) => multiplier.y = high >> u32::from(halved),
            Some(YSource::TwoMinus) => multiplier.y = !high,
            // u is 00.1… or 01.0…, so 3 − u is 10.0… or 01.1…: the integer bits need no borrow.
            Some(YSource::HalfOfThreeMinus) => {
                multiplier.y = (!high << 1 & TOP_BIT) | (high & TOP_BIT >> 1) | (!high << 2 >> 2)
            }
            None => {}
        }
    }
}
