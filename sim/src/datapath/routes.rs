//! The control word, as an observer sees it.

use super::control::*;
use crate::probe::Unit::{
    self, Accumulator, Adder, Exponent, Multiplier, Selector, Shifter0, Significand, Table,
};

/// What the sequencer asks of the coprocessor's datapath in one cycle.
#[derive(Clone, Copy, Debug)]
pub struct Control<'a>(pub(super) &'a ControlWord);

impl Control<'_> {
    /// Each route that carries a word, from one unit to another or back to itself. Shifter 0 stands for both shifters.
    pub fn routes(self) -> Vec<(Unit, Unit)> {
        let control = self.0;
        let mut routes = Vec::new();
        // A port that is not enabled gives zero, which is no word.
        let gives = |unit: &Unit| match unit {
            Significand => control.word_read != [None; 2],
            Accumulator => control.segment_read != [None; 2],
            _ => true,
        };
        let mut add = |from: Option<Unit>, to| {
            let route = from.filter(gives).map(|from| (from, to)).filter(|route| !routes.contains(route));
            routes.extend(route);
        };

        add(control.word_write.and_then(|(_, source)| source.unit()), Significand);
        add(control.segment_write.and_then(|(_, source)| source.unit()), Accumulator);
        if let Some((_, SegmentSource::Columns { paired: true })) = control.segment_write {
            add(Some(Selector), Accumulator);
        }
        if let Some(Bus::Write(_, source)) = control.bus {
            add(source.unit(), Unit::Bus);
        }
        add(control.x.map(XSource::unit), Multiplier);
        add(
            control.y.map(|source| if let YSource::Word = source { Significand } else { Multiplier }),
            Multiplier,
        );
        add(control.augend.map(AugendSource::unit), Selector);
        add(control.hold_column.then_some(Adder), Selector);
        match control.shifters {
            Some(Shifters::Funnel { high, low, .. }) => {
                add(high.map(High::unit), Shifter0);
                add(low.map(Low::unit), Shifter0);
                add(Some(Shifter0), Selector);
            }
            Some(Shifters::Detect { input, .. }) => add(Some(input.unit()), Shifter0),
            Some(Shifters::Bypass) => add(Some(Significand), Selector),
            None => {}
        }
        if let Some(Addition { a, b, .. }) = control.add {
            add(a.unit(), Adder);
            add(b.unit(), Adder);
        }
        routes
    }
}

// Where each source is. A constant is in no unit.

impl WordSource {
    fn unit(self) -> Option<Unit> {
        match self {
            Self::Word => Some(Significand),
            Self::SumLow { .. } | Self::SumHigh { .. } => Some(Adder),
            Self::Aligned => Some(Selector),
            Self::X => Some(Multiplier),
            Self::Bus | Self::BusDouble => Some(Unit::Bus),
            Self::Exponent => Some(Exponent),
            Self::One | Self::Ones { .. } => None,
        }
    }
}

impl SegmentSource {
    fn unit(self) -> Option<Unit> {
        match self {
            Self::Words => Some(Significand),
            Self::Segment => Some(Accumulator),
            Self::Sum | Self::Columns { .. } => Some(Adder),
            Self::Uniform { .. } => None,
        }
    }
}

impl BusSource {
    fn unit(self) -> Option<Unit> {
        match self {
            Self::Word => Some(Significand),
            Self::SumLow => Some(Adder),
            Self::Double { fraction, .. } => fraction.then_some(Selector),
            Self::Header(_) => None,
        }
    }
}

impl XSource {
    fn unit(self) -> Unit {
        match self {
            Self::Word => Significand,
            Self::Seed(_) => Table,
            Self::Estimate => Multiplier,
        }
    }
}

impl High {
    fn unit(self) -> Unit {
        match self {
            Self::Words => Significand,
            Self::Segment => Accumulator,
            Self::Product => Multiplier,
        }
    }
}

impl Low {
    fn unit(self) -> Unit {
        match self {
            Self::Words => Significand,
            Self::Segment => Accumulator,
            Self::Previous => Selector,
            Self::Sum => Adder,
        }
    }
}

impl AugendSource {
    fn unit(self) -> Unit {
        match self {
            Self::Segment => Accumulator,
            Self::Word => Significand,
            Self::Sum => Adder,
        }
    }
}

impl OperandA {
    fn unit(self) -> Option<Unit> {
        match self {
            Self::Augend => Some(Selector),
            Self::Sum | Self::Carries => Some(Adder),
            Self::Zero | Self::Ulp { .. } => None,
        }
    }
}

impl OperandB {
    fn unit(self) -> Option<Unit> {
        match self {
            Self::Aligned => Some(Selector),
            Self::Product => Some(Multiplier),
            Self::Zero => None,
        }
    }
}
