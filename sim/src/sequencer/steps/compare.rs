//! Comparing numbers: by their headers if those differ, and else word by word from the top.
//!
//! | Cycle | Register file | Adder | Exponent adder |
//! | --- | --- | --- | --- |
//! | 0 | reads both top words | | subtracts the exponents |
//! | k | reads the next pair | subtracts pair k − 1; the first that differs decides | |

use std::cmp::Ordering;

use crate::datapath::{Addition, AugendSource, ControlWord, ExponentSum, OperandA, OperandB, Shifters};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Sequencer, Value};

impl<P: Probe> Sequencer<'_, P> {
    /// Orders two numbers that are not NaN. The zeros are equal.
    pub(in crate::sequencer) fn compare(&mut self, a: Value, b: Value) -> Step<Ordering> {
        let rank =
            |x: Value| (i8::from(!x.is_zero()) + i8::from(x.is_infinite())) * if x.negative { -1 } else { 1 };
        if rank(a) != rank(b) || !a.is_normal() {
            return Ok(rank(a).cmp(&rank(b)));
        }
        let magnitudes = self.compare_magnitudes(a, b)?;
        Ok(if a.negative { magnitudes.reverse() } else { magnitudes })
    }

    pub(in crate::sequencer) fn min(&mut self, a: Value, b: Value) -> Step<Value> {
        Ok(if self.compare(a, b)?.is_le() { a } else { b })
    }

    pub(in crate::sequencer) fn max(&mut self, a: Value, b: Value) -> Step<Value> {
        Ok(if self.compare(a, b)?.is_ge() { a } else { b })
    }

    fn compare_magnitudes(&mut self, a: Value, b: Value) -> Step<Ordering> {
        self.admit(&[a, b])?;
        let (a_base, b_base, length) = (self.base(a), self.base(b), a.length().max(b.length()));
        let read = |k: usize| ControlWord {
            word_read: [
                a.length().checked_sub(k + 1).map(|word| a_base.plus(word)),
                b.length().checked_sub(k + 1).map(|word| b_base.plus(word)),
            ],
            augend: Some(AugendSource::Word),
            shifters: Some(Shifters::Bypass),
            ..ControlWord::IDLE
        };
        self.tick(ControlWord { exponent: Some(ExponentSum::Of(a.exponent, -b.exponent)), ..read(0) })?;
        let mut order = self.status().exponent.cmp(&0);
        for k in 1..=length {
            if order.is_ne() {
                break;
            }
            self.tick(ControlWord {
                add: Some(Addition { a: OperandA::Augend, b: OperandB::Aligned, invert: true, carry: true }),
                ..if k < length { read(k) } else { ControlWord::IDLE }
            })?;
            order = match self.status() {
                status if status.zero => Ordering::Equal,
                status if status.carry => Ordering::Greater,
                _ => Ordering::Less,
            };
        }
        Ok(order)
    }
}
