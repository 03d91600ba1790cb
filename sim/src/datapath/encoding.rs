//! The control word as bits, for a model of the datapath in another language. `rtl/control_word.vh` is made from this.

use super::Control;
use super::control::*;
use crate::units::long_accumulator::SegmentFlags;
use crate::units::seed_table::Seed;
use crate::units::shifters::Masks;

/// One field of a control word.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field<'a> {
    /// Its name in Verilog.
    pub name: &'a str,
    /// What it asks for.
    pub meaning: &'a str,
    /// Its width.
    pub bits: u32,
    /// What it holds, which is 0 wherever it has no effect.
    pub value: u64,
    /// If it picks among things: the names of the values from 1 on. 0 picks none.
    pub choices: &'a [&'a str],
}

struct Encoder<F>(F);

impl<F: FnMut(Field)> Encoder<F> {
    fn number(&mut self, name: &str, bits: u32, value: Option<impl Into<u64>>, meaning: &str) {
        (self.0)(Field { name, meaning, bits, value: value.map_or(0, Into::into), choices: &[] });
    }

    fn flag(&mut self, name: &str, is_set: bool, meaning: &str) {
        self.number(name, 1, Some(is_set), meaning);
    }

    /// An enable, and its address.
    fn port(&mut self, names: [&str; 2], bits: u32, at: Option<usize>, meaning: &str) {
        self.flag(names[0], at.is_some(), meaning);
        self.number(names[1], bits, at.map(|at| at as u64), "");
    }

    fn choice<const N: usize>(&mut self, name: &str, meaning: &str, choices: [(&str, bool); N]) {
        let value = choices.iter().position(|&(_, is_picked)| is_picked).map_or(0, |index| index as u64 + 1);
        (self.0)(Field {
            name,
            meaning,
            bits: N.ilog2() + 1,
            value,
            choices: &choices.map(|(name, _)| name),
        });
    }
}

/// Each choice's name, and whether an optional value is that one. The patterns must cover its type.
macro_rules! picks {
    ($value:expr, { $($name:literal => $pattern:pat),* $(,)? } $(, else $rest:pat)?) => {{
        if let Some(value) = $value {
            match value {
                $($pattern => {})*
                $($rest => {})?
            }
        }
        [$(($name, matches!($value, Some($pattern)))),*]
    }};
}

impl Control<'_> {
    /// The control word of a cycle in which the datapath does nothing. All its bits are zero.
    pub const IDLE: Control<'static> = Control(&ControlWord::IDLE);

    /// Gives each field, from the least significant. They are the same fields in every control word.
    pub fn fields(self, each: impl FnMut(Field)) {
        let mut encoder = Encoder(each);
        encoder.register_file(self.0);
        encoder.accumulator(self.0);
        encoder.multiplier(self.0);
        encoder.shifters(self.0);
        encoder.adders(self.0);
        encoder.bus(self.0);
    }
}

impl<F: FnMut(Field)> Encoder<F> {
    fn register_file(&mut self, control: &ControlWord) {
        let [read0, read1] = control.header_read.map(|at| at.map(|at| at.index()));
        let (at, header) = control.header_write.map(|(at, header)| (at.index(), header.to_bits())).unzip();
        self.port(["header_read0", "header_read0_at"], 6, read0, "Reads a header into the status");
        self.port(["header_read1", "header_read1_at"], 6, read1, "And a second");
        self.port(["header_write", "header_write_at"], 6, at, "Writes a header");
        self.number("header_written", 32, header, "");

        use WordSource::*;
        let [read0, read1] = control.word_read.map(|at| at.map(|at| at.index()));
        let (at, source) = control.word_write.map(|(at, source)| (at.0, source)).unzip();
        self.port(["word_read0", "word_read0_at"], 8, read0, "Reads a significand word");
        self.port(["word_read1", "word_read1_at"], 8, read1, "And a second");
        let sources = picks!(source, {
            "word" => Word, "sum_low" => SumLow { .. }, "sum_high" => SumHigh { .. }, "aligned" => Aligned, "x" => X,
            "bus" => Bus, "bus_double" => BusDouble, "exponent" => Exponent, "one" => One, "ones" => Ones { .. },
        });
        self.choice("word_write", "What the significand memory stores", sources);
        self.number("word_write_at", 8, at, "");
        let pad = if let Some(SumHigh { pad, .. } | Ones { pad }) = source { Some(pad) } else { None };
        self.number("word_pad", 6, pad, "Low bits to clear, in the sum's high word or in all ones");
        let leading = matches!(source, Some(SumLow { leading: true } | SumHigh { leading: true, .. }));
        self.flag("word_leading", leading, "Sets the top bit of the sum's word");
    }

    fn accumulator(&mut self, control: &ControlWord) {
        use SegmentSource::*;
        let [read0, read1] = control.segment_read.map(|at| at.map(|at| at.0 as usize));
        let (at, source) = control.segment_write.map(|(at, source)| (at.0, source)).unzip();
        self.port(["segment_read0", "segment_read0_at"], 6, read0, "Reads a segment of the accumulator");
        self.port(["segment_read1", "segment_read1_at"], 6, read1, "And a second");
        let sources = picks!(source, {
            "words" => Words, "segment" => Segment, "sum" => Sum,
            "one_column" => Columns { paired: false }, "two_columns" => Columns { paired: true },
            "zeros" => Uniform { ones: false }, "ones" => Uniform { ones: true },
        });
        self.choice("segment_write", "What the accumulator stores", sources);
        self.number("segment_write_at", 6, at, "");
        let (zeros, ones) = control.fill.map(|SegmentFlags { zeros, ones }| (zeros, ones)).unzip();
        self.number("fill_zeros", 64, zeros, "Segments to flag as all zeros, before the write");
        self.number("fill_ones", 64, ones, "And as all ones");
    }

    fn multiplier(&mut self, control: &ControlWord) {
        let x = picks!(control.x, {
            "word" => XSource::Word,
            "reciprocal" => XSource::Seed(Seed::Reciprocal),
            "root" => XSource::Seed(Seed::ReciprocalRoot { odd: false }),
            "root_of_twice" => XSource::Seed(Seed::ReciprocalRoot { odd: true }),
            "estimate" => XSource::Estimate,
        });
        self.choice("load_x", "What the X latch takes", x);
        let y = picks!(control.y, {
            "word" => YSource::Word,
            "product" => YSource::Product { halved: false },
            "half_product" => YSource::Product { halved: true },
            "two_minus" => YSource::TwoMinus,
            "half_of_three_minus" => YSource::HalfOfThreeMinus,
        });
        self.choice("load_y", "What the Y latch takes", y);
        self.flag("start", control.start, "The multiplier's first stage");
        self.flag("pass", control.pass, "A pass of a narrow multiplier, of which `start` makes the first");
        self.flag("finish", control.finish, "The multiplier's second stage");
    }

    fn shifters(&mut self, control: &ControlWord) {
        let work = picks!(control.shifters, {
            "funnel" => Shifters::Funnel { .. },
            "bypass" => Shifters::Bypass,
            "leading_zeros" => Shifters::Detect { ones: false, .. },
            "leading_ones" => Shifters::Detect { ones: true, .. },
        });
        let (high, low, right, cut) = match control.shifters {
            Some(Shifters::Funnel { high, low, right, cut }) => (high, low, Some(right), cut),
            Some(Shifters::Detect { input, .. }) => (None, Some(input), None, None),
            Some(Shifters::Bypass) | None => (None, None, None, None),
        };
        let high =
            picks!(high, { "words" => High::Words, "segment" => High::Segment, "product" => High::Product });
        let low = picks!(low, {
            "words" => Low::Words, "segment" => Low::Segment, "previous" => Low::Previous, "sum" => Low::Sum,
        });
        self.choice("shift_work", "The work of the shifters", work);
        self.choice("shift_high", "The funnel's high input, which `previous` takes too", high);
        self.choice("shift_low", "Its low input, or the one whose leading bits are counted", low);
        self.number("shift_right", 8, right, "Places to shift the funnel's inputs right: 0 to 128");
        let (pad, guard) = cut.map(|Masks { pad, guard }| (pad, guard)).unzip();
        self.flag("cut", cut.is_some(), "Gives the status the bits around a last place");
        self.number("cut_pad", 6, pad, "That place, above the middle of the funnel's output");
        self.number("cut_guard", 6, guard, "Bits after the round bit to test for being alike");
    }

    fn adders(&mut self, control: &ControlWord) {
        let augend = picks!(control.augend, {
            "segment" => AugendSource::Segment, "word" => AugendSource::Word, "sum" => AugendSource::Sum,
        });
        self.choice("load_augend", "What the selector's `augend` takes", augend);
        self.flag("hold_column", control.hold_column, "The selector's `column` takes the sum's low word");

        use OperandA::*;
        let (a, b) = control.add.map(|addition| (addition.a, addition.b)).unzip();
        let pad = if let Some(Ulp { pad }) = a { Some(pad) } else { None };
        let a = picks!(a, { "augend" => Augend, "sum" => Sum, "carries" => Carries, "ulp" => Ulp { .. } }, else Zero);
        let b = picks!(b, { "aligned" => OperandB::Aligned, "product" => OperandB::Product }, else OperandB::Zero);
        self.flag("add", control.add.is_some(), "The adder works");
        self.choice("add_a", "Its first operand, or else zero", a);
        self.number("add_pad", 6, pad, "The place of the ulp, in the high word");
        self.choice("add_b", "Its second operand, or else zero", b);
        self.flag("add_invert", control.add.is_some_and(|it| it.invert), "Inverts the second");
        self.flag("add_carry", control.add.is_some_and(|it| it.carry), "The carry in");

        use ExponentSum::*;
        let work = picks!(control.exponent, { "constants" => Of(..), "bus_double" => BusDouble });
        let [a, b] = if let Some(Of(a, b)) = control.exponent { [a, b] } else { [0; 2] };
        self.choice("exponent_work", "What the exponent adder sums", work);
        self.number("exponent_a", 32, Some(a as u32), "The constants, in two's complement");
        self.number("exponent_b", 32, Some(b as u32), "");
    }

    fn bus(&mut self, control: &ControlWord) {
        use Bus::*;
        let work = picks!(control.bus, {
            "read" => Read(_), "read_header" => ReadHeader(_), "read_packed" => ReadPacked(_),
            "write_header" => Write(_, BusSource::Header(_)),
            "write_word" => Write(_, BusSource::Word),
            "write_sum" => Write(_, BusSource::SumLow),
            "write_special" => Write(_, BusSource::Double { fraction: false, .. }),
            "write_fraction" => Write(_, BusSource::Double { fraction: true, .. }),
        });
        let address = control.bus.map(|(Read(at) | ReadHeader(at) | ReadPacked(at) | Write(at, _))| at.get());
        let constant = match control.bus {
            Some(Write(_, BusSource::Header(header))) => Some(header.to_bits()),
            Some(Write(_, BusSource::Double { top, .. })) => Some(top.into()),
            _ => None,
        };
        self.choice("bus_work", "The word that crosses the bus", work);
        self.number("bus_address", 32, address, "Its address in main memory");
        self.number("bus_constant", 32, constant, "A header to write, or the top 13 bits of a double");
    }
}
