//! Fetching an entry of the [tables](crate::tables): a cycle for its header, and one for each word wanted.

use std::ops::Range;

use super::settle::Estimate;
use crate::datapath::{Bus, ControlWord, ExponentSum};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::storage::Run;
use crate::sequencer::value::words_for;
use crate::sequencer::{Output, Sequencer, Value};
use crate::tables::Entry;

impl<P: Probe> Sequencer<'_, P> {
    /// An entry's class, sign and exponent, with no words yet. The exponent adder may work meanwhile.
    pub(super) fn entry_header(&mut self, entry: Entry, exponent: Option<ExponentSum>) -> Step<Value> {
        let at = self.clock.host.memory.tables().plus(entry.offset);
        self.tick(ControlWord { bus: Some(Bus::ReadHeader(at)), exponent, ..ControlWord::IDLE })?;
        Ok(Value::described_by(self.status().headers[0], Run::NONE))
    }

    /// A temporary with the fields of `header`, and a range of an entry's words, counted from the top.
    pub(super) fn entry_words(&mut self, entry: Entry, header: Value, words: Range<usize>) -> Step<Value> {
        if !header.is_normal() {
            return Ok(header);
        }
        let below = entry.words.checked_sub(words.end).expect("an entry has words enough for the last try");
        let at = self.clock.host.memory.tables().plus(entry.offset + 1 + below as u64);
        self.load_words::<false>(Value { length: words.len() as u32, ..header }, at, None)
    }

    /// An entry, within 1 u.
    pub(super) fn entry(&mut self, entry: Entry, w: u32) -> Step<Value> {
        let header = self.entry_header(entry, None)?;
        self.entry_words(entry, header, 0..words_for(w))
    }

    /// x times an entry, within 2 u.
    pub(super) fn times_entry(&mut self, x: Value, entry: Entry, w: u32) -> Step<Value> {
        self.scoped(|s| {
            let factor = s.entry(entry, w)?;
            s.times(x, factor, w)
        })
    }

    /// An irrational entry, rounded.
    pub(in crate::sequencer) fn constant(&mut self, entry: Entry, out: Output) -> Step<Value> {
        self.settle(out, &|s, w| Ok(Estimate::of(s.entry(entry, w)?, w)))
    }
}
