//! The allocator: which significand words belong to whom. It is an addition to the paper's hardware.

use crate::sequencer::Value;
use crate::units::register_file::{HeaderAddress, WordAddress};

/// Adjacent significand words. The name outlives a move or a spill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run(u8);

impl Run {
    /// One for each header, and 32 for temporaries.
    pub const COUNT: usize = HeaderAddress::COUNT + 32;
    /// The run of a value that has no words. It is in no [`RunSet`] of the allocator's.
    pub const NONE: Self = Self(127);

    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0) % 128
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RunSet(u128);

impl RunSet {
    pub fn of(values: &[Value]) -> Self {
        Self(values.iter().fold(0, |set, value| set | 1 << value.run.index()))
    }

    #[inline]
    pub fn contains(self, run: Run) -> bool {
        self.0 >> run.index() & 1 == 1
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn insert(&mut self, run: Run) {
        self.0 |= 1 << run.index();
    }

    #[inline]
    fn remove(&mut self, run: Run) {
        self.0 &= !(1 << run.index());
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Run> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| Run(rest.trailing_zeros() as u8))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    /// Stale while the run is spilled.
    pub base: WordAddress,
    length: u8,
    /// `None` for a temporary, which lasts until the instruction ends.
    pub owner: Option<HeaderAddress>,
}

impl Extent {
    #[inline(always)]
    pub fn length(self) -> usize {
        self.length.into()
    }
}

pub(crate) struct Allocator {
    /// A bit for each significand word in use.
    occupied: [u64; WordAddress::COUNT / 64],
    extents: [Extent; 128],
    runs: [Run; HeaderAddress::COUNT],
    live: RunSet,
    temporaries: RunSet,
    spilled: RunSet,
    /// The headers that the current instruction has read, a bit for each.
    operands: u64,
    /// Those that it has written.
    results: u64,
}

impl Allocator {
    pub fn new() -> Self {
        Self {
            occupied: Default::default(),
            extents: [Extent::default(); 128],
            runs: [Run::NONE; HeaderAddress::COUNT],
            live: RunSet::default(),
            temporaries: RunSet::default(),
            spilled: RunSet::default(),
            operands: 0,
            results: 0,
        }
    }

    #[inline(always)]
    pub fn extent(&self, run: Run) -> Extent {
        self.extents[run.index()]
    }

    #[inline(always)]
    pub fn spilled(&self) -> RunSet {
        self.spilled
    }

    /// The runs that are in the register file.
    pub fn resident(&self) -> RunSet {
        RunSet(self.live.0 & !self.spilled.0)
    }

    pub fn free_words(&self) -> usize {
        self.occupied.iter().map(|words| words.count_zeros() as usize).sum()
    }

    /// Whether a register has words, and they are where its header says.
    pub fn is_at_home(&self, header: HeaderAddress) -> bool {
        self.resident().contains(self.runs[header.index()])
    }

    /// Whether the current instruction has given a register a new value.
    pub fn is_assigned(&self, header: HeaderAddress) -> bool {
        self.results >> header.index() & 1 == 1
    }

    /// The run of a register that the current instruction reads.
    #[inline]
    pub fn operand(&mut self, header: HeaderAddress) -> Run {
        self.operands |= 1 << header.index();
        self.runs[header.index()]
    }

    /// Whether the current instruction has a use for the run.
    pub fn is_needed(&self, run: Run) -> bool {
        self.extent(run).owner.is_none_or(|header| self.operands >> header.index() & 1 == 1)
    }

    /// The lowest address of so many adjacent free words.
    #[inline]
    pub fn first_fit(&self, length: usize) -> Option<WordAddress> {
        let mut start = 0;
        while start + length <= WordAddress::COUNT {
            start = self.next(start, false);
            let end = self.next(start, true);
            if end - start >= length {
                return Some(WordAddress(start as u8));
            }
            start = end;
        }
        None
    }

    /// The first word from `at` on that is occupied, or free; else the end of the memory.
    #[inline]
    fn next(&self, mut at: usize, occupied: bool) -> usize {
        while let Some(&words) = self.occupied.get(at / 64) {
            let found = (if occupied { words } else { !words }) >> (at % 64);
            if found != 0 {
                return at + found.trailing_zeros() as usize;
            }
            at = (at | 63) + 1;
        }
        WordAddress::COUNT
    }

    /// Marks an extent's free words as occupied, or its occupied words as free.
    #[inline]
    fn toggle(&mut self, extent: Extent) {
        let (mut at, end) = (extent.base.index(), extent.base.index() + extent.length());
        while at < end {
            let count = (end - at).min(64 - at % 64);
            self.occupied[at / 64] ^= u64::MAX >> (64 - count) << (at % 64);
            at += count;
        }
    }

    /// Makes a temporary of free words.
    #[inline]
    pub fn take(&mut self, base: WordAddress, length: usize) -> Run {
        let run = Run(self.live.0.trailing_ones() as u8);
        assert!(run.index() < Run::COUNT, "routines give their temporaries back");
        self.extents[run.index()] = Extent { base, length: length as u8, owner: None };
        self.toggle(self.extent(run));
        self.live.insert(run);
        self.temporaries.insert(run);
        run
    }

    /// Gives back a temporary's words. A register's stay.
    #[inline]
    pub fn release(&mut self, run: Run) {
        if !self.temporaries.contains(run) {
            return;
        }
        if self.spilled.contains(run) {
            self.spilled.remove(run);
        } else {
            self.toggle(self.extent(run));
        }
        self.live.remove(run);
        self.temporaries.remove(run);
    }

    /// Gives a temporary to a register. The register's old run becomes a temporary, since it may still be an
    /// operand.
    #[inline]
    pub fn assign(&mut self, header: HeaderAddress, run: Run) {
        self.results |= 1 << header.index();
        let old = std::mem::replace(&mut self.runs[header.index()], run);
        if old != Run::NONE {
            self.extents[old.index()].owner = None;
            self.temporaries.insert(old);
        }
        if run != Run::NONE {
            debug_assert!(self.temporaries.contains(run));
            self.extents[run.index()].owner = Some(header);
            self.temporaries.remove(run);
        }
    }

    /// Frees the words of a register that is about to be overwritten, unless they are an operand's.
    pub fn discard(&mut self, header: HeaderAddress) {
        let run = self.runs[header.index()];
        if run != Run::NONE && !self.is_needed(run) {
            self.runs[header.index()] = Run::NONE;
            self.temporaries.insert(run);
            self.release(run);
        }
    }

    /// Records that a run's words have left the register file.
    pub fn lift(&mut self, run: Run) {
        self.toggle(self.extent(run));
        self.spilled.insert(run);
    }

    /// Records that a [lifted](Self::lift) run's words are now at `base`.
    pub fn set_down(&mut self, run: Run, base: WordAddress) {
        self.extents[run.index()].base = base;
        self.toggle(self.extent(run));
        self.spilled.remove(run);
    }

    /// Ends an instruction: its temporaries go.
    #[inline]
    pub fn retire(&mut self) {
        self.temporaries.iter().for_each(|run| self.release(run));
        (self.operands, self.results) = (0, 0);
    }
}
