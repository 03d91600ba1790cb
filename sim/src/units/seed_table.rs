//! The read-only tables that start Newton's iterations. They are an addition to the paper's hardware.
//!
//! With an index of k bits, an entry is the function's value at the middle of the arguments that share its index,
//! rounded to k + 2 fraction bits. Within one index the function varies by less than 2^-(k + 1) of itself each
//! way, and rounding a value above 1/2 adds at most 2^-(k + 2) of it, so a seed's relative error is below 2^-k.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use crate::probe::{Event, Probe, Unit};

/// Which function a seed approximates, for a significand f in [1, 2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seed {
    /// 1 / f.
    Reciprocal,
    /// 1 / √f, or 1 / √(2f) if the exponent is odd.
    ReciprocalRoot { odd: bool },
}

/// Both tables: reciprocals, then reciprocal roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SeedTable {
    index_bits: u32,
}

impl SeedTable {
    /// Newton's iteration needs a few bits to start from, and the tables share addresses of 16 bits.
    pub const INDEX_BITS: RangeInclusive<u32> = 4..=15;

    pub const fn new(index_bits: u32) -> Self {
        Self { index_bits }
    }

    /// How many entries there are, and their width.
    pub const fn dimensions(index_bits: u32) -> (u32, u32) {
        (2 << index_bits, index_bits + 2)
    }

    /// A seed's relative error is below two to the minus this.
    pub const fn accuracy(self) -> u32 {
        self.index_bits
    }

    /// The seed for a significand that is left-aligned in `word`, as a fraction of 64 bits.
    #[inline]
    pub fn read(self, seed: Seed, word: u64, probe: &mut impl Probe) -> u64 {
        let k = self.index_bits;
        let fraction = (word << 1 >> (64 - k)) as usize;
        let address = match seed {
            Seed::Reciprocal => fraction,
            Seed::ReciprocalRoot { odd } => 1 << k | usize::from(odd) << (k - 1) | fraction >> 1,
        };
        let entry = self.entries()[address];
        probe.event(Event::Read { unit: Unit::Table, port: 0, address: address as u64, data: entry.into() });
        u64::from(entry) << (64 - (k + 2))
    }

    fn entries(self) -> &'static [u32] {
        static BY_SIZE: [OnceLock<Vec<u32>>; 16] = [const { OnceLock::new() }; 16];
        BY_SIZE[self.index_bits as usize].get_or_init(|| {
            // Each value is worked to k + 3 bits and then rounded. With n = 2^k, the middles are
            // (2n + 1 + 2i) / 2n for reciprocals, and (n + 1 + 2i) / n, doubled in the upper half, for roots.
            let (n, scale) = (1u64 << self.index_bits, 8u64 << self.index_bits);
            let reciprocals = (0..n).map(|i| 2 * n * scale / (2 * n + 1 + 2 * i));
            let roots = (0..n).map(|i| (n * scale * scale / ((n + 1 + 2 * i % n) << (2 * i / n))).isqrt());
            reciprocals.chain(roots).map(|value| value.div_ceil(2) as u32).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_of_every_table_is_as_accurate_as_claimed() {
        for k in SeedTable::INDEX_BITS {
            // The functions are monotonic, so the worst arguments are at the ends of each index.
            let (table, rest) = (SeedTable::new(k), 63 - k);
            let ends = (1u64 << k..2 << k)
                .flat_map(|leading| [leading << rest, leading << rest | ((1 << rest) - 1)]);
            for word in ends {
                let f = word as f64 / 2f64.powi(63);
                for (seed, inverse) in [
                    (Seed::Reciprocal, f),
                    (Seed::ReciprocalRoot { odd: false }, f.sqrt()),
                    (Seed::ReciprocalRoot { odd: true }, (2.0 * f).sqrt()),
                ] {
                    let fraction = table.read(seed, word, &mut ());
                    assert_eq!(fraction >> 63, 1, "a seed is in [1/2, 1)");
                    let error = fraction as f64 / 2f64.powi(64) * inverse - 1.0;
                    assert!(
                        error.abs() < 0.5f64.powi(table.accuracy() as i32),
                        "{seed:?} of {f}, from {k} bits"
                    );
                }
            }
        }
    }
}
