//! Registers and temporaries: reading headers, finding words, and making a value a register's.

mod allocator;
mod room;

pub(super) use allocator::{Allocator, Run, RunSet};
use vpiac_isa::format::{Class, Header, Length};

use super::{Output, Sequencer, Value};
use crate::clock::Pace;
use crate::datapath::{ControlWord, WordSource};
use crate::probe::Probe;
use crate::run::Step;
use crate::units::register_file::{HeaderAddress, WordAddress};

/// What a routine can return from a [scope](Sequencer::scoped).
pub(super) trait Holding {
    fn runs(&self) -> RunSet;
}

impl Holding for Value {
    fn runs(&self) -> RunSet {
        RunSet::of(&[*self])
    }
}

impl Value {
    /// Its header, for a significand at `base`. It must be within the header's ranges.
    #[inline(always)]
    pub(super) fn header(self, base: WordAddress) -> Header {
        if !self.is_normal() {
            return Header::special(self.class, self.negative);
        }
        Header {
            exponent: self.exponent.try_into().expect("a result has been checked for its range"),
            negative: self.negative,
            class: Class::Normal,
            length: Length::new(self.length()).expect("a result has at most 32 words"),
            index: base.0,
        }
    }

    /// The value that a header's bits describe.
    #[inline(always)]
    pub(super) fn described_by(header: u32, run: Run) -> Self {
        /// By the header's second byte, which has its sign, its type and its length. The exponent is a mask.
        static KINDS: [Value; 256] = {
            let (mut kinds, mut byte) = ([Value::ZERO; 256], 0);
            while byte < 256 {
                kinds[byte] = match Header::from_bits((byte as u32) << 8) {
                    Header { class: Class::Normal, negative, length, .. } => {
                        Value::normal(negative, !0, Run::NONE, length.get())
                    }
                    Header { class, negative, .. } => Value::special(class, negative),
                };
                byte += 1;
            }
            kinds
        };
        let kind = KINDS[usize::from((header >> 8) as u8)];
        Self { exponent: kind.exponent & i32::from(Header::from_bits(header).exponent), run, ..kind }
    }
}

impl<P: Probe> Sequencer<'_, P> {
    /// Reads a register's header: one cycle.
    pub(super) fn operand(&mut self, at: impl Into<HeaderAddress>) -> Step<Value> {
        let at = at.into();
        self.tick(ControlWord { header_read: [Some(at), None], ..ControlWord::IDLE })?;
        Ok(self.describe(at, 0))
    }

    /// Reads two headers: one cycle.
    #[inline(always)]
    pub(super) fn operands(&mut self, at: [HeaderAddress; 2]) -> Step<[Value; 2]> {
        self.tick(ControlWord { header_read: [Some(at[0]), Some(at[1])], ..ControlWord::IDLE })?;
        Ok([self.describe(at[0], 0), self.describe(at[1], 1)])
    }

    #[inline(always)]
    fn describe(&mut self, at: HeaderAddress, port: usize) -> Value {
        let header = self.status().headers[port];
        let value = Value::described_by(header, self.allocator.operand(at));
        debug_assert!(!value.is_normal() || self.base(value).0 == Header::from_bits(header).index);
        value
    }

    /// Where a value's least significant word is, until the next [`reserve`](Self::reserve) or
    /// [`admit`](Self::admit).
    #[inline(always)]
    pub(super) fn base(&self, x: Value) -> WordAddress {
        debug_assert!(!self.allocator.spilled().contains(x.run));
        self.allocator.extent(x.run).leading(x.length())
    }

    /// Brings values into the register file if they were spilled. Every step does this to its operands.
    #[inline(always)]
    pub(super) fn admit(&mut self, values: &[Value]) -> Step {
        if self.allocator.spilled().is_empty() { Ok(()) } else { self.restore(RunSet::of(values)) }
    }

    /// The same, unless the pace says that none is.
    #[inline(always)]
    pub(super) fn admit_at(&mut self, pace: Pace, values: &[Value]) -> Step {
        if pace == Pace::Any { self.admit(values) } else { Ok(()) }
    }

    /// A temporary of `length` words for a result that will go to `header`. The values in `keep` are in the
    /// register file afterwards.
    #[inline(always)]
    pub(super) fn reserve(
        &mut self,
        length: usize,
        keep: &[Value],
        header: Option<HeaderAddress>,
    ) -> Step<Value> {
        if !keep.is_empty() {
            self.admit(keep)?;
        }
        let run = match self.allocator.take(length) {
            Some(run) => run,
            None => self.take_after_making_room(length, RunSet::of(keep), header)?,
        };
        Ok(Value::normal(false, 0, run, length))
    }

    #[cold]
    fn take_after_making_room(
        &mut self,
        length: usize,
        keep: RunSet,
        header: Option<HeaderAddress>,
    ) -> Step<Run> {
        header.inspect(|&header| self.allocator.discard(header));
        self.make_room(length, keep)?;
        Ok(self.allocator.take(length).expect("there is room now"))
    }

    /// Gives back the words of those values that are temporaries.
    #[inline]
    pub(super) fn release<const N: usize>(&mut self, values: [Value; N]) {
        for value in values {
            self.allocator.release(value.run);
        }
    }

    /// Does some work, and then gives back the temporaries that it took and does not return. It must write no
    /// register, since that makes a temporary of the register's old words.
    pub(super) fn scoped<T: Holding>(&mut self, work: impl FnOnce(&mut Self) -> Step<T>) -> Step<T> {
        let before = self.allocator.temporaries();
        let result = work(self)?;
        for run in self.allocator.temporaries().without(before).without(result.runs()).iter() {
            self.allocator.release(run);
        }
        Ok(result)
    }

    /// The temporary 2^`exponent`: one cycle.
    pub(super) fn power_of_two(&mut self, exponent: i32) -> Step<Value> {
        let one = self.reserve(1, &[], None)?;
        self.tick(ControlWord { word_write: Some((self.base(one), WordSource::One)), ..ControlWord::IDLE })?;
        Ok(Value { exponent, ..one })
    }

    /// The temporary 1: one cycle.
    pub(super) fn one(&mut self) -> Step<Value> {
        self.power_of_two(0)
    }

    /// Makes a temporary the value of a register and raises its flags. The caller puts the header's write,
    /// which this gives, into its last cycle.
    #[inline(always)]
    pub(super) fn bind(&mut self, x: Value, at: HeaderAddress) -> Header {
        self.flags |= x.flags;
        self.allocator.assign(at, x.run);
        x.header(self.allocator.extent(x.run).leading(x.length()))
    }

    /// Makes a finished temporary, a zero, an infinity or a NaN the result: one cycle, if it has a register.
    #[inline]
    pub(super) fn commit(&mut self, x: Value, out: Output) -> Step<Value> {
        self.write_header(x, out.header)
    }

    /// [`bind`](Self::bind), in a cycle of its own.
    pub(super) fn write_header(&mut self, x: Value, header: Option<HeaderAddress>) -> Step<Value> {
        if let Some(at) = header {
            let header_write = Some((at, self.bind(x, at)));
            self.tick(ControlWord { header_write, ..ControlWord::IDLE })?;
        }
        Ok(x)
    }
}
