//! Numbers over the bus, a word a cycle, and conversions to and from doubles and integers.
//!
//! | Routine | Cycles |
//! | --- | --- |
//! | load a long number | its header; each word, the last with the header's write |
//! | load a double | the word, unpacked on its way; three more if it is subnormal; the header's write |
//! | store a long number | its header; each word |
//! | store a double | round to a double; shift the fraction and bias the exponent; the word |

use vpiac_isa::format::{Class, Element, Precision, Rounding};

use super::steps::Frame;
use super::storage::Run;
use super::{Output, Sequencer, Value};
use crate::datapath::{
    Addition, Bus, BusSource, ControlWord, ExponentSum, Low, OperandA, OperandB, Packed, Shifters, WordSource,
};
use crate::host::MemoryAddress;
use crate::probe::Probe;
use crate::run::{Fault, Step};
use crate::units::register_file::{HeaderAddress, WordAddress};

/// The control that brings a word, shifted right, into `aligned`.
fn shift_right(word: WordAddress, right: u32) -> ControlWord {
    ControlWord {
        word_read: [Some(word), None],
        shifters: Some(Shifters::Funnel { high: None, low: Some(Low::Words), right, cut: None }),
        ..ControlWord::IDLE
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Loads a well-formed slot into a register.
    pub(super) fn load(
        &mut self,
        at: MemoryAddress,
        element: Element,
        header: Option<HeaderAddress>,
    ) -> Step {
        self.load_slot::<false>(at, element, header).map(drop)
    }

    /// Loads a well-formed slot as a temporary, while the backlog goes on.
    pub(super) fn fetch(&mut self, at: MemoryAddress, element: Element) -> Step<Value> {
        self.load_slot::<true>(at, element, None)
    }

    #[inline(always)]
    fn tick_maybe_beside<const BESIDE: bool>(&mut self, control: ControlWord) -> Step {
        if BESIDE { self.tick_beside(control) } else { self.tick(control) }
    }

    #[inline(always)]
    fn load_slot<const BESIDE: bool>(
        &mut self,
        at: MemoryAddress,
        element: Element,
        header: Option<HeaderAddress>,
    ) -> Step<Value> {
        let x = match element {
            Element::Double => self.load_double::<BESIDE>(at, header)?,
            Element::Long => {
                self.tick_maybe_beside::<BESIDE>(ControlWord {
                    bus: Some(Bus::ReadHeader(at)),
                    ..ControlWord::IDLE
                })?;
                let x = Value::described_by(self.status().headers[0], Run::NONE);
                if x.is_normal() {
                    return self.load_words::<BESIDE>(x, at.plus(1), header);
                }
                x
            }
        };
        self.write_header(x, header)
    }

    /// Loads the significand of `x`.
    #[inline(always)]
    pub(super) fn load_words<const BESIDE: bool>(
        &mut self,
        mut x: Value,
        at: MemoryAddress,
        header: Option<HeaderAddress>,
    ) -> Step<Value> {
        x.run = self.reserve(x.length(), &[], header)?.run;
        let base = self.base(x);
        let word = |k: usize| ControlWord {
            bus: Some(Bus::Read(at.plus(k as u64))),
            word_write: Some((base.plus(k), WordSource::Bus)),
            ..ControlWord::IDLE
        };
        let alone = x.length() - usize::from(header.is_some());
        for k in 0..alone {
            self.tick_maybe_beside::<BESIDE>(word(k))?;
        }
        if let Some(at) = header {
            let header_write = Some((at, self.bind(x, at)));
            self.tick(ControlWord { header_write, ..word(alone) })?;
        }
        Ok(x)
    }

    #[inline(always)]
    fn load_double<const BESIDE: bool>(
        &mut self,
        at: MemoryAddress,
        header: Option<HeaderAddress>,
    ) -> Step<Value> {
        let word = self.reserve(1, &[], header)?;
        self.tick_maybe_beside::<BESIDE>(ControlWord {
            bus: Some(Bus::ReadPacked(at)),
            word_write: Some((self.base(word), WordSource::BusDouble)),
            exponent: Some(ExponentSum::BusDouble),
            ..ControlWord::IDLE
        })?;
        let (packed, exponent) = (self.status().packed, self.status().exponent);
        let x = Value { exponent, ..word }.signed(packed.negative());
        let class = match (packed.biased_exponent(), packed.fraction_is_zero) {
            (0, true) => Class::Zero,
            (0, false) => {
                self.drain()?;
                return self.justify(x, 0);
            }
            (Packed::NOT_FINITE, true) => Class::Infinite,
            (Packed::NOT_FINITE, false) => Class::Nan,
            _ => return Ok(x),
        };
        self.release([word]);
        Ok(Value::special(class, x.negative))
    }

    /// Stores a number: exactly in a long slot, and by `rounding` in a double's.
    pub(super) fn store(
        &mut self,
        x: Value,
        at: MemoryAddress,
        element: Element,
        rounding: Rounding,
    ) -> Step {
        if element == Element::Double {
            let double = self.mov(x, Output { precision: Precision::Double, rounding, header: None })?;
            self.flags |= double.flags;
            return self.store_double(double, at);
        }
        self.admit(&[x])?;
        let header = BusSource::Header(x.header(WordAddress(0)));
        self.tick(ControlWord { bus: Some(Bus::Write(at, header)), ..ControlWord::IDLE })?;
        (0..x.length()).try_for_each(|k| {
            self.tick(ControlWord {
                word_read: [Some(self.base(x).plus(k)), None],
                bus: Some(Bus::Write(at.plus(1 + k as u64), BusSource::Word)),
                ..ControlWord::IDLE
            })
        })
    }

    fn store_double(&mut self, x: Value, at: MemoryAddress) -> Step {
        let least_normal = Precision::Double.min_exponent();
        let biased = match x.class {
            Class::Zero => 0,
            Class::Infinite | Class::Nan => Packed::NOT_FINITE,
            Class::Normal if x.exponent < least_normal => {
                let right = self.exponent_sum(least_normal + 11, -x.exponent)?;
                self.tick(shift_right(self.base(x), right as u32))?;
                0
            }
            Class::Normal => {
                let exponent = Some(ExponentSum::Of(x.exponent, Packed::BIAS));
                self.tick(ControlWord { exponent, ..shift_right(self.base(x), 11) })?;
                self.status().exponent
            }
        };
        let top = u16::from(x.negative) << 12 | (biased as u16) << 1 | u16::from(x.is_nan());
        let double = BusSource::Double { top, fraction: x.is_normal() };
        self.tick(ControlWord { bus: Some(Bus::Write(at, double)), ..ControlWord::IDLE })
    }

    /// Brings an integer of the host's into the accumulator, exactly; `None` if it is zero.
    pub(super) fn integer(&mut self, n: i64) -> Step<Option<Frame>> {
        let mailbox = self.clock.host.memory.mailbox();
        self.clock.host.post_integer(n);
        let word = Value { exponent: 63, ..self.reserve(1, &[], None)? };
        self.tick(ControlWord {
            bus: Some(Bus::ReadPacked(mailbox)),
            word_write: Some((self.base(word), WordSource::Bus)),
            ..ControlWord::IDLE
        })?;
        let packed = self.status().packed;
        if !packed.negative() && packed.biased_exponent() == 0 && packed.fraction_is_zero {
            return Ok(None);
        }
        let frame = self.place(word)?;
        if packed.negative() {
            // In two's complement the word stands for itself less 2^64.
            let one = self.power_of_two(64)?;
            self.accumulate(one, frame.window, 1, true)?;
            self.release([one]);
        }
        self.release([word]);
        Ok(Some(frame))
    }

    /// Sends the integer part of `x` to the host.
    pub(super) fn integer_part(&mut self, x: Value) -> Step<i64> {
        if x.is_zero() || x.is_normal() && x.exponent < 0 {
            return Ok(0);
        } else if !x.is_normal() || x.exponent > 63 {
            return Err(self.trap(Fault::NotAnInteger));
        }
        let right = self.exponent_sum(63, -x.exponent)?;
        self.tick(shift_right(self.base(x).plus(x.length() - 1), right as u32))?;
        let negate =
            Addition { a: OperandA::Zero, b: OperandB::Aligned, invert: x.negative, carry: x.negative };
        self.tick(ControlWord { add: Some(negate), ..ControlWord::IDLE })?;
        let mailbox = self.clock.host.memory.mailbox();
        self.tick(ControlWord { bus: Some(Bus::Write(mailbox, BusSource::SumLow)), ..ControlWord::IDLE })?;
        self.clock.host.collect_integer(x.negative).map_err(|fault| self.trap(fault))
    }
}
