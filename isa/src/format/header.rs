//! The 32-bit header of the paper's Figure 2.

use std::cmp::Ordering;

use super::Length;

/// The header's type field. A word of zeros is the number +0, so fresh memory holds zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// Plus or minus zero.
    Zero = 0,
    /// Finite and not zero: the only class with a significand.
    Normal = 1,
    /// Plus or minus infinity.
    Infinite = 2,
    /// Not a number.
    Nan = 3,
}

/// All of a number but its significand.
///
/// | Bits | 31–16 | 15 | 14–13 | 12–8 | 7–0 |
/// | --- | --- | --- | --- | --- | --- |
/// | Field | exponent + 32,768 | sign | type | length − 1 | index |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The value is the significand, in [1, 2), times two to this power.
    pub exponent: i16,
    /// The sign bit.
    pub negative: bool,
    /// The type field.
    pub class: Class,
    /// Words in the significand.
    pub length: Length,
    /// Where the least significant word is in the significand memory; 0 in main memory.
    pub index: u8,
}

impl Header {
    const BIAS: i32 = 32_768;

    /// The header of a zero, an infinity or a NaN, whose other fields are all zero bits.
    pub const fn special(class: Class, negative: bool) -> Self {
        Self { exponent: i16::MIN, negative, class, length: Length::MIN, index: 0 }
    }

    /// How the number with this header and these `words` compares with another; `None` if either is NaN.
    /// Only a normal number's exponent and words count, and the zeros are equal.
    #[inline]
    pub fn order(self, words: &[u64], other: Self, other_words: &[u64]) -> Option<Ordering> {
        let rank =
            |x: Self| (x.class != Class::Nan).then_some(x.class as i8 * if x.negative { -1 } else { 1 });
        let ranks = rank(self)?.cmp(&rank(other)?);
        if ranks.is_ne() || self.class != Class::Normal {
            return Some(ranks);
        }
        let from_top = |words: &[u64], k: usize| words.iter().rev().nth(k).copied().unwrap_or(0);
        let by_word = (0..words.len().max(other_words.len()))
            .map(|k| from_top(words, k).cmp(&from_top(other_words, k)));
        let mut fields = [self.exponent.cmp(&other.exponent)].into_iter().chain(by_word);
        let magnitudes = fields.find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        Some(if self.negative { magnitudes.reverse() } else { magnitudes })
    }

    /// Packs the fields.
    #[inline(always)]
    pub const fn to_bits(self) -> u32 {
        ((self.exponent as i32 + Self::BIAS) as u32) << 16
            | (self.negative as u32) << 15
            | (self.class as u32) << 13
            | (self.length.get() as u32 - 1) << 8
            | self.index as u32
    }

    /// Unpacks the fields. Every pattern of bits is a header.
    #[inline(always)]
    pub const fn from_bits(bits: u32) -> Self {
        Self {
            exponent: ((bits >> 16) as i32 - Self::BIAS) as i16,
            negative: bits >> 15 & 1 == 1,
            class: match bits >> 13 & 3 {
                0 => Class::Zero,
                1 => Class::Normal,
                2 => Class::Infinite,
                _ => Class::Nan,
            },
            length: Length::from_field(bits >> 8),
            index: bits as u8,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_lie_where_the_table_says() {
        let header =
            Header { exponent: 1, negative: true, class: Class::Normal, length: Length::MAX, index: 0x42 };
        assert_eq!(header.to_bits(), 0x8001_bf42);
        assert_eq!(Header::from_bits(0x8001_bf42), header);
        assert_eq!(Header::from_bits(0), Header::special(Class::Zero, false));
    }
}
