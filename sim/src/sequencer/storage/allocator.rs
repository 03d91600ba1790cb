//! The allocator: which significand words belong to whom. It is an addition to the paper's hardware.

use crate::sequencer::Value;
use crate::units::register_file::{HeaderAddress, WordAddress};

/// Adjacent significand words. The name outlives a move or a spill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run(u8);

impl Run {
    /// One for each header, and the temporaries'.
    pub const COUNT: usize = HeaderAddress::COUNT + Self::TEMPORARIES;
    const TEMPORARIES: usize = 32;
    /// The run of a value that has no words. It is in no [`RunSet`] of the allocator's.
    pub const NONE: Self = Self(127);

    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0) % 128
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct RunSet([u64; 2]);

impl RunSet {
    #[inline(always)]
    pub fn of(values: &[Value]) -> Self {
        let mut set = Self::default();
        values.iter().for_each(|value| set.insert(value.run));
        set
    }

    #[inline(always)]
    pub fn contains(&self, run: Run) -> bool {
        self.0[run.index() / 64] >> (run.index() % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] == 0
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    #[inline(always)]
    fn insert(&mut self, run: Run) {
        self.0[run.index() / 64] |= 1 << (run.index() % 64);
    }

    #[inline(always)]
    fn remove(&mut self, run: Run) {
        self.0[run.index() / 64] &= !(1 << (run.index() % 64));
    }

    #[inline(always)]
    fn pop_first(&mut self) -> Option<Run> {
        let pop = |runs: &mut u64| std::mem::replace(runs, *runs & (*runs - 1)).trailing_zeros() as u8;
        match &mut self.0 {
            [0, 0] => None,
            [0, high] => Some(Run(64 + pop(high))),
            [low, _] => Some(Run(pop(low))),
        }
    }

    pub fn iter(mut self) -> impl Iterator<Item = Run> {
        std::iter::from_fn(move || self.pop_first())
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    /// The word after its most significant. Stale while the run is spilled.
    end: WordAddress,
    length: u8,
}

impl Extent {
    #[inline(always)]
    fn new(base: WordAddress, length: usize) -> Self {
        Self { end: base.plus(length), length: length as u8 }
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        self.length.into()
    }

    /// Where its leading `words` begin.
    #[inline(always)]
    pub fn leading(self, words: usize) -> WordAddress {
        self.end.plus(words.wrapping_neg())
    }

    #[inline(always)]
    pub fn base(self) -> WordAddress {
        self.leading(self.length())
    }
}

#[derive(Clone)]
pub(crate) struct Allocator {
    /// A bit for each significand word in use.
    occupied: [u64; WordAddress::COUNT / 64],
    /// By run. Every byte is an index.
    extents: [Extent; 256],
    runs: [Run; HeaderAddress::COUNT],
    unused: RunSet,
    temporaries: RunSet,
    spilled: RunSet,
    /// The headers that the current instruction has read, a bit for each.
    operands: u64,
    /// Those that it has written.
    results: u64,
}

impl Allocator {
    const ALL_RUNS: RunSet = RunSet([u64::MAX, (1 << (Run::COUNT - 64)) - 1]);

    /// For a memory of so many words. Those that it lacks are never free.
    pub fn new(words: usize) -> Self {
        Self {
            occupied: std::array::from_fn(|k| u64::MAX.unbounded_shl(words.saturating_sub(64 * k) as u32)),
            extents: [Extent::default(); 256],
            runs: [Run::NONE; HeaderAddress::COUNT],
            unused: Self::ALL_RUNS,
            temporaries: RunSet::default(),
            spilled: RunSet::default(),
            operands: 0,
            results: 0,
        }
    }

    #[inline(always)]
    pub fn extent(&self, run: Run) -> Extent {
        self.extents[usize::from(run.0)]
    }

    #[inline(always)]
    pub fn spilled(&self) -> RunSet {
        self.spilled
    }

    pub fn temporaries(&self) -> RunSet {
        self.temporaries
    }

    /// The runs that are in the register file.
    pub fn resident(&self) -> RunSet {
        Self::ALL_RUNS.without(self.unused).without(self.spilled)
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

    /// `None` for a temporary, which lasts until the instruction ends.
    pub fn owner(&self, run: Run) -> Option<HeaderAddress> {
        HeaderAddress::all().find(|header| self.runs[header.index()] == run)
    }

    /// Whether the current instruction has a use for the run.
    pub fn is_needed(&self, run: Run) -> bool {
        self.owner(run).is_none_or(|header| self.operands >> header.index() & 1 == 1)
    }

    /// The lowest address of so many adjacent free words.
    pub fn first_fit(&self, length: usize) -> Option<WordAddress> {
        // Free words just before the 64 that are being looked at.
        let mut carried = 0;
        for (index, &occupied) in self.occupied.iter().enumerate() {
            if carried + occupied.trailing_zeros() as usize >= length {
                return Some(WordAddress((64 * index - carried) as u8));
            }
            // Each step doubles the length of free run that a set bit stands for.
            let (mut starts, mut known) = (!occupied, 1);
            while known < length && starts != 0 {
                let step = known.min(length - known);
                starts &= starts >> step;
                known += step;
            }
            if starts != 0 {
                return Some(WordAddress((64 * index) as u8 + starts.trailing_zeros() as u8));
            }
            carried = occupied.leading_zeros() as usize + if occupied == 0 { carried } else { 0 };
        }
        None
    }

    /// Marks an extent's free words as occupied, or its occupied words as free.
    #[inline(always)]
    fn toggle(&mut self, extent: Extent) {
        let (mut at, mut rest) = (extent.base().index(), extent.length());
        if at + rest <= 64 {
            self.occupied[0] ^= u64::MAX >> (64 - rest) << at;
            return;
        }
        while at % 64 + rest > 64 {
            self.occupied[at / 64] ^= u64::MAX << (at % 64);
            (at, rest) = (at + 64 - at % 64, rest + at % 64 - 64);
        }
        self.occupied[at / 64] ^= u64::MAX >> (64 - rest) << (at % 64);
    }

    /// Makes a temporary of the first free words that fit.
    #[inline(always)]
    pub fn take(&mut self, length: usize) -> Option<Run> {
        // Most often the first free word begins them.
        let first = self.occupied[0].trailing_ones() as usize;
        let wanted = || u64::MAX >> (64 - length) << first;
        let base = if first + length <= 64 && self.occupied[0] & wanted() == 0 {
            self.occupied[0] |= wanted();
            WordAddress(first as u8)
        } else {
            self.occupy_first_fit(length)?
        };
        let run = self.unused.pop_first().expect("routines give their temporaries back");
        self.extents[usize::from(run.0)] = Extent::new(base, length);
        self.temporaries.insert(run);
        debug_assert!(self.temporaries.iter().count() <= Run::TEMPORARIES);
        Some(run)
    }

    #[inline(never)]
    fn occupy_first_fit(&mut self, length: usize) -> Option<WordAddress> {
        let base = self.first_fit(length)?;
        self.toggle(Extent::new(base, length));
        Some(base)
    }

    /// Gives back a temporary's words. A register's stay.
    pub fn release(&mut self, run: Run) {
        if !self.temporaries.contains(run) {
            return;
        }
        if self.spilled.contains(run) {
            self.spilled.remove(run);
        } else {
            self.toggle(self.extent(run));
        }
        self.unused.insert(run);
        self.temporaries.remove(run);
    }

    /// Gives a temporary to a register. The register's old run becomes a temporary, since it may still be an
    /// operand.
    #[inline(always)]
    pub fn assign(&mut self, header: HeaderAddress, run: Run) {
        self.results |= 1 << header.index();
        let old = std::mem::replace(&mut self.runs[header.index()], run);
        if old != Run::NONE {
            self.temporaries.insert(old);
        }
        if run != Run::NONE {
            debug_assert!(self.temporaries.contains(run));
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
        self.extents[usize::from(run.0)] = Extent::new(base, self.extent(run).length());
        self.toggle(self.extent(run));
        self.spilled.remove(run);
    }

    /// Ends an instruction: its temporaries go.
    #[inline]
    pub fn retire(&mut self) {
        if !self.spilled.is_empty() {
            self.temporaries.iter().for_each(|run| self.release(run));
        }
        let mut temporaries = std::mem::take(&mut self.temporaries);
        self.unused.0 = [0, 1].map(|half| self.unused.0[half] | temporaries.0[half]);
        while let Some(run) = temporaries.pop_first() {
            self.toggle(self.extent(run));
        }
        (self.operands, self.results) = (0, 0);
    }
}
