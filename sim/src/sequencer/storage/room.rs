//! When no free run is long enough: compaction and spills. Words move through the ports, a cycle each.

use vpiac_isa::format::Header;

use super::{Run, RunSet};
use crate::datapath::{Bus, BusSource, ControlWord, WordSource};
use crate::host::{Memory, MemoryAddress};
use crate::probe::Probe;
use crate::run::{Fault, Step};
use crate::sequencer::Sequencer;
use crate::units::register_file::WordAddress;

/// Each run has its own place in the spill area.
const SPILL_STRIDE: u64 = Memory::SPILL_WORDS / Run::COUNT as u64;

impl<P: Probe> Sequencer<'_, P> {
    /// Frees `length` adjacent words without spilling the runs in `keep`. It lets the backlog finish, and
    /// then disturbs no latch but the status's first header.
    #[cold]
    pub(super) fn make_room(&mut self, length: usize, keep: RunSet) -> Step<WordAddress> {
        self.drain()?;
        while self.allocator.free_words() < length {
            // Best is a register that this instruction does not read, and that makes room without excess.
            let lacking = length - self.allocator.free_words();
            let candidates = self.allocator.resident().iter().filter(|&run| !keep.contains(run));
            let victim = candidates.min_by_key(|&run| {
                let words = self.allocator.extent(run).length();
                (self.allocator.is_needed(run), words < lacking, words.abs_diff(lacking))
            });
            let available = self.parameters.significand_words as usize;
            let fault = Fault::SignificandMemoryShort { needed: available + lacking, available };
            self.spill(victim.ok_or_else(|| self.trap(fault))?)?;
        }
        // Slide runs down, lowest first, only until the gap above them is long enough.
        let mut packed = 0;
        loop {
            if let Some(base) = self.allocator.first_fit(length) {
                return Ok(base);
            }
            let bases = self.allocator.resident().iter().map(|run| (self.allocator.extent(run).base(), run));
            let (base, run) =
                (bases.filter(|(base, _)| base.index() >= packed).min_by_key(|&(base, _)| base))
                    .expect("enough words are free, so they are adjacent once all runs are packed");
            if base.index() > packed {
                self.slide_run(run, WordAddress(packed as u8))?;
            }
            packed += self.allocator.extent(run).length();
        }
    }

    /// Brings back those of the runs that are spilled, and keeps them all in the register file.
    #[cold]
    pub(super) fn restore(&mut self, runs: RunSet) -> Step {
        for run in self.allocator.spilled().iter().filter(|&run| runs.contains(run)) {
            let length = self.allocator.extent(run).length();
            let base = self.make_room(length, runs)?;
            for word in 0..length {
                self.tick(ControlWord {
                    bus: Some(Bus::Read(self.spill_address(run, word))),
                    word_write: Some((base.plus(word), WordSource::Bus)),
                    ..ControlWord::IDLE
                })?;
            }
            self.settle_run(run, base)?;
        }
        Ok(())
    }

    /// Ends an instruction: its temporaries go, and the registers that it spilled come back.
    #[inline]
    pub(in crate::sequencer) fn retire(&mut self) -> Step {
        self.allocator.retire();
        let spilled = self.allocator.spilled();
        if spilled.is_empty() {
            return Ok(());
        }
        let absent: usize = spilled.iter().map(|run| self.allocator.extent(run).length()).sum();
        let available = self.parameters.significand_words as usize;
        let needed = available - self.allocator.free_words() + absent;
        if needed > available {
            return Err(self.trap(Fault::RegisterFileFull { needed, available }));
        }
        self.restore(spilled)
    }

    fn spill_address(&self, run: Run, word: usize) -> MemoryAddress {
        self.clock.host.memory.spill_area().plus(run.index() as u64 * SPILL_STRIDE + word as u64)
    }

    fn spill(&mut self, run: Run) -> Step {
        let extent = self.allocator.extent(run);
        self.allocator.lift(run);
        (0..extent.length()).try_for_each(|word| {
            self.tick(ControlWord {
                word_read: [Some(extent.base().plus(word)), None],
                bus: Some(Bus::Write(self.spill_address(run, word), BusSource::Word)),
                ..ControlWord::IDLE
            })
        })
    }

    /// Moves a run to a lower address.
    fn slide_run(&mut self, run: Run, base: WordAddress) -> Step {
        let extent = self.allocator.extent(run);
        self.allocator.lift(run);
        self.move_words(extent.base(), base, extent.length())?;
        self.settle_run(run, base)
    }

    /// Copies words, lowest first, so that a move downward overwrites none before it is read.
    pub(in crate::sequencer) fn move_words(
        &mut self,
        from: WordAddress,
        to: WordAddress,
        count: usize,
    ) -> Step {
        (0..count).try_for_each(|word| {
            self.tick(ControlWord {
                word_read: [Some(from.plus(word)), None],
                word_write: Some((to.plus(word), WordSource::Word)),
                ..ControlWord::IDLE
            })
        })
    }

    /// Records a run's new place, and for a register's run rewrites the header's index: two cycles.
    fn settle_run(&mut self, run: Run, base: WordAddress) -> Step {
        if let Some(at) = self.allocator.owner(run) {
            self.tick(ControlWord { header_read: [Some(at), None], ..ControlWord::IDLE })?;
            let mut header = Header::from_bits(self.status().headers[0]);
            header.index = base.0;
            self.tick(ControlWord { header_write: Some((at, header)), ..ControlWord::IDLE })?;
        }
        self.allocator.set_down(run, base);
        Ok(())
    }
}
