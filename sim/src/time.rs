//! Simulated time.

use std::fmt;
use std::ops::{Add, AddAssign};

/// A count of clock cycles. As a moment, it is the cycle that so many came before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cycle(pub u64);

impl Cycle {
    /// A moment that no run reaches.
    pub const NEVER: Self = Self(u64::MAX);
}

impl Add<u32> for Cycle {
    type Output = Self;

    #[inline]
    fn add(self, cycles: u32) -> Self {
        Self(self.0 + u64::from(cycles))
    }
}

impl AddAssign<u32> for Cycle {
    #[inline]
    fn add_assign(&mut self, cycles: u32) {
        *self = *self + cycles;
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
