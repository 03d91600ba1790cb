//! The control word: all that the sequencer can ask of one cycle.
//!
//! There is one field for each port and unit, so nothing can be used twice. Each source enum lists the routes
//! that fit the clock: a memory may feed a shifter or another memory, but the shifters, the adder and the
//! multiplier only ever feed latches. No route carries data from the sequencer, apart from headers.

use vpiac_isa::format::Header;

use crate::host::MemoryAddress;
use crate::units::long_accumulator::{Segment, SegmentFlags};
use crate::units::register_file::{HeaderAddress, WordAddress};
use crate::units::seed_table::Seed;
use crate::units::shifters::Masks;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ControlWord {
    pub header_read: [Option<HeaderAddress>; 2],
    pub header_write: Option<(HeaderAddress, Header)>,
    /// A port that is not enabled gives zero, here and in `segment_read`.
    pub word_read: [Option<WordAddress>; 2],
    pub word_write: Option<(WordAddress, WordSource)>,
    pub segment_read: [Option<Segment>; 2],
    pub segment_write: Option<(Segment, SegmentSource)>,
    /// Segments to flag as all zeros and as all ones, before `segment_write`.
    pub fill: Option<SegmentFlags>,
    pub x: Option<XSource>,
    pub y: Option<YSource>,
    /// The multiplier's first stage.
    pub start: bool,
    /// A pass of a narrow multiplier, of which `start` makes the first. The clock puts these in, and no routine knows of them.
    pub pass: bool,
    /// Its second stage: in a routine's next cycle after each `start`, and in no other.
    pub finish: bool,
    pub augend: Option<AugendSource>,
    pub shifters: Option<Shifters>,
    /// Keeps the low word of the sum as the selector's `column`.
    pub hold_column: bool,
    pub add: Option<Addition>,
    pub exponent: Option<ExponentSum>,
    pub bus: Option<Bus>,
}

impl ControlWord {
    pub const IDLE: Self = Self {
        header_read: [None; 2],
        header_write: None,
        word_read: [None; 2],
        word_write: None,
        segment_read: [None; 2],
        segment_write: None,
        fill: None,
        x: None,
        y: None,
        start: false,
        pass: false,
        finish: false,
        augend: None,
        shifters: None,
        hold_column: false,
        add: None,
        exponent: None,
        bus: None,
    };
}

/// What the significand memory stores.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WordSource {
    /// Read port 0.
    Word,
    /// The low word of the sum, with its top bit set if `leading`.
    SumLow { leading: bool },
    /// Bits 127 to 64 of the sum, with the low `pad` bits cleared, and the top bit set if `leading`.
    SumHigh { pad: u32, leading: bool },
    /// The low word of the selector's `aligned`.
    Aligned,
    /// The multiplier's X latch.
    X,
    /// The word on the bus.
    Bus,
    /// The significand of the double on the bus, left-aligned, with its hidden bit.
    BusDouble,
    /// The exponent adder's sum, which is not negative, as an integer.
    Exponent,
    /// The significand 1.
    One,
    /// All ones above `pad` zeros.
    Ones { pad: u32 },
}

/// What the accumulator stores.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SegmentSource {
    /// Significand port 1 above port 0.
    Words,
    /// Accumulator port 0.
    Segment,
    /// The low 128 bits of the sum.
    Sum,
    /// The low word of the sum, above the selector's `column` if `paired`, or else above zero.
    Columns { paired: bool },
    /// All ones, or all zeros.
    Uniform { ones: bool },
}

/// What the multiplier's X latch takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum XSource {
    /// Significand port 0.
    Word,
    /// The table's entry for the leading bits of the Y latch, as a fraction.
    Seed(Seed),
    /// The finishing product, which has one integer bit, as a fraction that saturates to [1/2, 1).
    Estimate,
}

/// What the multiplier's Y latch takes. The last three are the finishing product's high word u, rewired for
/// Newton's iterations; a one's complement stands for a negation that is one unit short.
#[derive(Clone, Copy, Debug)]
pub(crate) enum YSource {
    /// Significand port 1.
    Word,
    /// u, or u / 2.
    Product { halved: bool },
    /// 2 − u, where both have one integer bit.
    TwoMinus,
    /// (3 − u) / 2, where u has two integer bits and lies in [1/2, 3/2), and the result has one.
    HalfOfThreeMinus,
}

/// What the selector's `augend` takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AugendSource {
    /// Accumulator port 0.
    Segment,
    /// Significand port 0.
    Word,
    /// The low 128 bits of the sum: a segment on its way back to the accumulator.
    Sum,
}

/// The work of the shifters.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shifters {
    /// `aligned` takes (`high` : `low`) shifted right by 0 to 128 places, and `previous` takes `high`.
    /// With `cut`, the status takes the [`Tail`](crate::units::shifters::Tail) under those masks.
    Funnel { high: Option<High>, low: Option<Low>, right: u32, cut: Option<Masks> },
    /// `aligned` takes significand port 1 as it is.
    Bypass,
    /// The status takes the number of leading zeros, or of leading ones.
    Detect { input: Low, ones: bool },
}

/// What shifter 1 takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum High {
    /// Significand port 1 above port 0.
    Words,
    /// Accumulator port 1.
    Segment,
    /// The product latch.
    Product,
}

/// What shifter 0 takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Low {
    /// Significand port 1 above port 0.
    Words,
    /// Accumulator port 0.
    Segment,
    /// The selector's `previous`.
    Previous,
    /// The low 128 bits of the sum.
    Sum,
}

/// The sum takes `a` + `b` + `carry`, with `b`'s 128 bits inverted if `invert`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Addition {
    pub a: OperandA,
    pub b: OperandB,
    pub invert: bool,
    pub carry: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum OperandA {
    Zero,
    /// The selector's `augend`.
    Augend,
    /// The last sum.
    Sum,
    /// The last sum without its low word.
    Carries,
    /// A unit in the last place of [`WordSource::SumHigh`].
    Ulp {
        pad: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum OperandB {
    Zero,
    /// The selector's `aligned`.
    Aligned,
    /// The product latch.
    Product,
}

/// The work of the exponent adder.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ExponentSum {
    Of(i32, i32),
    /// Takes the bias off the exponent of the double on the bus.
    BusDouble,
}

/// A word into or out of main memory.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bus {
    /// A significand word comes in. The status sees nothing of it.
    Read(MemoryAddress),
    /// A header word comes in, and the status takes it.
    ReadHeader(MemoryAddress),
    /// A double or an integer comes in, and the status takes its [`Packed`](super::Packed) fields.
    ReadPacked(MemoryAddress),
    Write(MemoryAddress, BusSource),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum BusSource {
    Header(Header),
    /// Significand port 0.
    Word,
    /// The low word of the sum.
    SumLow,
    /// A double with these top 13 bits, and the low 52 bits of the selector's `aligned` if `fraction`.
    Double {
        top: u16,
        fraction: bool,
    },
}
