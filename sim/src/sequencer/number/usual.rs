//! Sums and products at the usual lengths: one word, which is also a double's, and the default four.
//!
//! These are the same steps and the same ticks as at any length. They are compiled again with the length and the
//! [`Pace`] as constants, which makes the sequencer's counters and most of each control word constants too.

use vpiac_isa::format::Precision;

use super::short_accuracy;
use crate::clock::Pace;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::steps::EXACT;
use crate::sequencer::{Output, Sequencer, Value};

/// Normal operands and an output of `N` words, with what is known of them in place of what is stored.
#[inline(always)]
fn known<const N: usize>(operands: [&Value; 2], out: &Output) -> ([Value; 2], Output) {
    let operand = |x: &Value| Value::normal(x.negative, x.exponent, x.run, N);
    let precision = match out.precision {
        Precision::Double if N == 1 => Precision::Double,
        _ => const { Precision::words(N).expect("it is a length") },
    };
    ([operand(operands[0]), operand(operands[1])], Output { precision, ..*out })
}

/// Calls a routine's copy for the operands' length and the clock's pace, or else the one for any.
macro_rules! by_length {
    ($s:ident.$usual:ident or $any:ident($a:ident, $b:ident, $out:ident)) => {{
        // Only a normal number has a length.
        let length = $out.precision.length().get();
        if $a.length() != length || $b.length() != length || !$s.is_plain() {
            return $s.$any($a, $b, $out);
        }
        match (length, $s.clock.is_coasting()) {
            (4, true) => $s.$usual::<4, true>($a, $b, $out),
            (4, false) => $s.$usual::<4, false>($a, $b, $out),
            (1, true) => $s.$usual::<1, true>($a, $b, $out),
            (1, false) => $s.$usual::<1, false>($a, $b, $out),
            _ => $s.$any($a, $b, $out),
        }
    }};
}

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn add_by_length(&mut self, a: &Value, b: &Value, out: &Output) -> Step<Value> {
        by_length!(self.usual_add or any_add(a, b, out))
    }

    pub(in crate::sequencer) fn mul_by_length(&mut self, a: &Value, b: &Value, out: &Output) -> Step<Value> {
        by_length!(self.usual_mul or any_mul(a, b, out))
    }

    #[inline(never)]
    fn usual_add<const N: usize, const COASTS: bool>(
        &mut self,
        a: &Value,
        b: &Value,
        out: &Output,
    ) -> Step<Value> {
        let (pace, ([a, b], out)) =
            (if COASTS { Pace::Coasting } else { Pace::Plain }, known::<N>([a, b], out));
        let frame = self.sum_at(pace, a, b, out.precision.bits())?;
        self.round_at(pace, frame, EXACT, out, |_| unreachable!("an exact number can always be rounded"))
    }

    #[inline(never)]
    fn usual_mul<const N: usize, const COASTS: bool>(
        &mut self,
        a: &Value,
        b: &Value,
        out: &Output,
    ) -> Step<Value> {
        let (pace, ([x, y], known)) =
            (if COASTS { Pace::Coasting } else { Pace::Plain }, known::<N>([a, b], out));
        let accuracy = short_accuracy(known);
        let (frame, is_exact) = self.product_at(pace, x, y, accuracy)?;
        let accuracy = if is_exact { EXACT } else { accuracy - 1 };
        self.round_at(pace, frame, accuracy, known, |s| s.round_full_product(*a, *b, *out))
    }
}
