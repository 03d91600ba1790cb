//! The read-only tables that start Newton's iterations. They are an addition to the paper's hardware.
//!
//! An entry is the function's value at the middle of the arguments that share its index, rounded to ten
//! fraction bits. Within one index the function varies by less than 2^-9 of itself each way, and rounding
//! a value above 1/2 adds at most 2^-10 of it, so a seed's relative error is below 2^-8.

use crate::probe::{Event, Probe, Unit};

/// Which function a seed approximates, for a significand f in [1, 2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seed {
    /// 1 / f.
    Reciprocal,
    /// 1 / √f, or 1 / √(2f) if the exponent is odd.
    ReciprocalRoot { odd: bool },
}

impl Seed {
    /// A seed's relative error is below two to the minus this.
    pub const ACCURACY: u32 = 8;
    /// Fraction bits of an entry.
    pub const BITS: u32 = 10;

    /// The address of the entry for a significand that is left-aligned in `word`.
    #[inline]
    fn address(self, word: u64) -> usize {
        let fraction = (word >> 55 & 0xff) as usize;
        match self {
            Self::Reciprocal => fraction,
            Self::ReciprocalRoot { odd } => 256 + (usize::from(odd) << 7 | fraction >> 1),
        }
    }
}

/// The entry for a significand that is left-aligned in `word`.
#[inline(always)]
pub(crate) fn read(seed: Seed, word: u64, probe: &mut impl Probe) -> u16 {
    let address = seed.address(word);
    probe.event(Event::Read { unit: Unit::Table, address: address as u64, data: ENTRIES[address].into() });
    ENTRIES[address]
}

/// Both tables: reciprocals, then reciprocal roots.
const ENTRIES: [u16; 512] = {
    let mut entries = [0; 512];
    let mut index = 0;
    while index < 256 {
        // Each value is worked to eleven bits and then rounded. The middles are (513 + 2 index) / 512 for
        // reciprocals, and (257 + 2 (index mod 128)) / 256, doubled in the upper half, for roots.
        let reciprocal: u32 = (512 << 11) / (513 + 2 * index);
        let root: u32 = ((256u32 << 22) / ((257 + 2 * (index % 128)) << (index / 128))).isqrt();
        entries[index as usize] = reciprocal.div_ceil(2) as u16;
        entries[256 + index as usize] = root.div_ceil(2) as u16;
        index += 1;
    }
    entries
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_is_as_accurate_as_claimed() {
        // The functions are monotonic, so the worst arguments are at the ends of each index.
        let ends = (256..512u64).flat_map(|leading| [leading << 55, leading << 55 | ((1 << 55) - 1)]);
        for word in ends {
            let f = word as f64 / 2f64.powi(63);
            for (seed, inverse) in [
                (Seed::Reciprocal, f),
                (Seed::ReciprocalRoot { odd: false }, f.sqrt()),
                (Seed::ReciprocalRoot { odd: true }, (2.0 * f).sqrt()),
            ] {
                let entry = ENTRIES[seed.address(word)];
                assert_eq!(entry >> (Seed::BITS - 1), 1, "a seed is in [1/2, 1)");
                let error = f64::from(entry) / f64::from(1 << Seed::BITS) * inverse - 1.0;
                assert!(error.abs() < 0.5f64.powi(Seed::ACCURACY as i32), "{seed:?} of {f}");
            }
        }
    }
}
