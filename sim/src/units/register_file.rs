//! The register file of the paper's Figure 4: a header memory and a significand memory.

use vpiac_isa::format::{Header, Number};
use vpiac_isa::instruction::{FReg, VReg};

use crate::probe::{Event, Probe, Unit};

/// One of the 64 headers: the numbers', then two for each interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct HeaderAddress(u8);

impl HeaderAddress {
    pub const COUNT: usize = 64;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// The headers of an interval's lower and upper bounds.
    #[inline]
    pub fn of_bounds(register: VReg) -> [Self; 2] {
        let lower = (FReg::COUNT + 2 * (register.index() % VReg::COUNT)) as u8;
        [Self(lower), Self(lower + 1)]
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0) % Self::COUNT
    }
}

impl From<FReg> for HeaderAddress {
    #[inline]
    fn from(register: FReg) -> Self {
        Self(register.index() as u8)
    }
}

/// One of the 256 significand words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WordAddress(pub u8);

impl WordAddress {
    pub const COUNT: usize = 256;

    /// A later word. Addresses wrap, as an 8-bit counter does.
    #[inline(always)]
    pub fn plus(self, words: usize) -> Self {
        Self(self.0.wrapping_add(words as u8))
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// Both memories. Each has two read ports and one write port.
#[derive(Clone)]
pub(crate) struct RegisterFile {
    headers: [u32; HeaderAddress::COUNT],
    words: [u64; WordAddress::COUNT],
}

impl RegisterFile {
    /// Every register holds +0.
    pub fn new() -> Self {
        Self { headers: [0; HeaderAddress::COUNT], words: [0; WordAddress::COUNT] }
    }

    #[inline(always)]
    pub fn read_header(&self, port: u8, at: HeaderAddress, probe: &mut impl Probe) -> u32 {
        let bits = self.headers[at.index()];
        probe.event(Event::Read { unit: Unit::Header, port, address: at.0.into(), data: bits.into() });
        bits
    }

    #[inline(always)]
    pub fn write_header(&mut self, at: HeaderAddress, header: Header, probe: &mut impl Probe) {
        let bits = header.to_bits();
        probe.event(Event::Write { unit: Unit::Header, address: at.0.into(), data: bits.into() });
        self.headers[at.index()] = bits;
    }

    /// A port that is not enabled gives zero.
    #[inline(always)]
    pub fn read_word(&self, port: u8, at: Option<WordAddress>, probe: &mut impl Probe) -> u64 {
        let Some(at) = at else { return 0 };
        let word = self.words[at.index()];
        probe.event(Event::Read { unit: Unit::Significand, port, address: at.0.into(), data: word.into() });
        word
    }

    #[inline(always)]
    pub fn write_word(&mut self, at: WordAddress, word: u64, probe: &mut impl Probe) {
        probe.event(Event::Write { unit: Unit::Significand, address: at.0.into(), data: word.into() });
        self.words[at.index()] = word;
    }

    /// Both memories, for an observer.
    pub fn contents(&self) -> (&[u32], &[u64]) {
        (&self.headers, &self.words)
    }

    /// A register's value, for an observer. `None` if a run that stopped early left its words half moved.
    pub fn inspect(&self, at: HeaderAddress) -> Option<Number> {
        let header = Header::from_bits(self.headers[at.index()]);
        Number::from_parts(header, &self.words[header.index.into()..])
    }
}
