//! The integers modulo 2^w. An even one divides zero, and an odd one has an inverse (Lemma 1).

/// Its elements are words whose bits from w on are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ring {
    bits: u32,
}

impl Ring {
    /// Modulo 2^64. Its relations include those of every narrower ring, as multiples.
    pub const WIDEST: Self = Self { bits: 64 };

    /// `None` unless w is from 1 to 64.
    pub const fn new(bits: u32) -> Option<Self> {
        if 1 <= bits && bits <= 64 { Some(Self { bits }) } else { None }
    }

    /// w.
    pub fn bits(self) -> u32 {
        self.bits
    }

    /// The element with the low bits of a word, which may be the result of wrapping arithmetic.
    pub fn reduce(self, a: u64) -> u64 {
        a & (u64::MAX >> (64 - self.bits))
    }

    /// The integer from −2^(w−1) to 2^(w−1) − 1 that an element stands for.
    pub fn signed(self, a: u64) -> i128 {
        ((a << (64 - self.bits)) as i64 >> (64 - self.bits)).into()
    }

    /// 2^exponent.
    pub fn power(self, exponent: u32) -> u64 {
        self.reduce(1_u64.checked_shl(exponent).unwrap_or(0))
    }

    /// The r for which it is 2^r times an odd number. That of zero is w.
    pub fn rank(self, a: u64) -> u32 {
        a.trailing_zeros().min(self.bits)
    }

    /// Of an odd element, by Newton's method: if ab = 1 in the low k bits, then a · b(2 − ab) = 1 in the low 2k.
    pub fn inverse(self, a: u64) -> u64 {
        self.reduce((0..5).fold(a, |b, _| b.wrapping_mul(2_u64.wrapping_sub(a.wrapping_mul(b)))))
    }

    /// An odd u and a v for which u · entry = v · pivot. The pivot is not zero, and its rank is not the higher.
    pub(super) fn eliminators(self, entry: u64, pivot: u64) -> (u64, u64) {
        (pivot >> self.rank(pivot), entry >> self.rank(pivot))
    }

    /// Makes x into u · x − v · y.
    pub(super) fn combine(self, (u, v): (u64, u64), x: &mut [u64], y: &[u64]) {
        x.iter_mut()
            .zip(y)
            .for_each(|(a, b)| *a = self.reduce(a.wrapping_mul(u).wrapping_sub(b.wrapping_mul(v))));
    }

    /// A vector times a scalar.
    pub fn scaled(self, x: &[u64], factor: u64) -> Vec<u64> {
        x.iter().map(|a| self.reduce(a.wrapping_mul(factor))).collect()
    }

    /// The scalar product.
    pub fn dot(self, x: &[u64], y: &[u64]) -> u64 {
        self.reduce(x.iter().zip(y).fold(0, |sum: u64, (a, b)| sum.wrapping_add(a.wrapping_mul(*b))))
    }
}
