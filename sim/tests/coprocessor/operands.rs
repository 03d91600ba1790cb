//! Seeded operands, aimed at word boundaries, long carries, ties and the ends of the exponent range.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use fastrand::Rng;
use vpiac_isa::format::{Interval, Length, Number, Precision, Rounding};

use crate::oracle::{Context, Dyadic, build, compare, is_finite, is_zero, negate};

pub const LONGEST: Precision = Precision::Words(Length::MAX);

pub fn words(count: usize) -> Precision {
    Precision::words(count).unwrap()
}

/// Draws operands for one case, at one precision and rounding.
pub struct Draw {
    pub rng: Rng,
    pub precision: Precision,
    pub rounding: Rounding,
}

/// `count` cases, the same on every run. The variable `VPIAC_CASES` multiplies their number, for a longer search.
pub fn cases(name: &str, count: u64) -> impl Iterator<Item = Draw> + use<> {
    let seed = name.bytes().fold(0u64, |hash, byte| hash.wrapping_mul(257).wrapping_add(byte.into()));
    let factor = std::env::var("VPIAC_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(move |case| {
        let mut rng = Rng::with_seed(seed.wrapping_add(case << 32));
        let precision = match rng.u8(0..8) {
            0 | 1 => Precision::Double,
            2 => LONGEST,
            3 => words(rng.usize(1..=32)),
            _ => words(rng.usize(1..=4)),
        };
        Draw { rounding: rng.choice(Rounding::ALL).unwrap(), precision, rng }
    })
}

impl Draw {
    pub fn context(&self) -> Context {
        Context(self.precision, self.rounding)
    }

    fn bits(&self) -> usize {
        self.precision.bits() as usize
    }

    pub fn random_bits(&mut self, count: usize) -> UBig {
        let bytes: Vec<_> = (0..count.div_ceil(8)).map(|_| self.rng.u8(..)).collect();
        UBig::from_le_bytes(&bytes) >> (count.wrapping_neg() % 8)
    }

    /// A significand of `width` bits.
    fn significand(&mut self, width: usize) -> UBig {
        let mut bits = match self.rng.u8(0..6) {
            0 | 1 => self.random_bits(width),
            2 => (0..width.div_ceil(64)).fold(UBig::ZERO, |high, _| {
                let random = self.rng.u64(..);
                (high << 64) + self.rng.choice([0, 1, 1 << 63, u64::MAX, random]).unwrap()
            }),
            3 => (UBig::ONE << width) - (UBig::ONE << self.rng.usize(..width)),
            4 => UBig::ONE << self.rng.usize(..width),
            _ => (UBig::ONE << width) + self.rng.u8(0..6) - 3u8.min(width as u8),
        };
        bits.clear_high_bits(width);
        bits.set_bit(width - 1);
        bits
    }

    fn exponent(&mut self) -> i64 {
        let (least, most) = (self.precision.least_exponent().into(), self.precision.max_exponent().into());
        let (bits, anywhere) = (self.bits() as i64, self.rng.i64(least..=most));
        let marks =
            [64, 128, bits, 2 * bits, most, most / 2, self.precision.min_exponent().into(), least, anywhere];
        let mark = if self.rng.bool() { 0 } else { self.rng.choice(marks).unwrap() };
        (if self.rng.bool() { mark } else { -mark }) + self.rng.i64(-3..=3)
    }

    /// A number of any sign with these bits, the leading one as near 2^`exponent` as a header allows.
    pub fn scaled(&mut self, significand: UBig, exponent: i64) -> Number {
        let lowest = exponent.clamp(-32768, 32767) + 1 - significand.bit_len() as i64;
        build(self.rng.bool(), significand, lowest)
    }

    /// Random bits that fill the precision: the typical operand.
    pub fn dense(&mut self) -> Number {
        let bits = self.random_bits(self.bits()) | UBig::ONE << (self.bits() - 1) | UBig::ONE;
        let exponent = self.rng.i64(-20..20);
        self.scaled(bits, exponent)
    }

    /// An awkward significand, often of another length than the precision's.
    pub fn at(&mut self, exponent: i64) -> Number {
        let others = [self.bits() + 1, 64, 128, 64 * self.rng.usize(1..=32)];
        let width =
            if self.rng.u8(0..3) > 0 { self.bits() } else { self.rng.choice(others).unwrap().min(2048) };
        let significand = self.significand(width);
        self.scaled(significand, exponent)
    }

    pub fn normal(&mut self) -> Number {
        let exponent = self.exponent();
        self.at(exponent)
    }

    pub fn number(&mut self) -> Number {
        match self.rng.u8(0..30) {
            0 | 1 => Number::zero(self.rng.bool()),
            2 => Number::infinity(self.rng.bool()),
            3 => Number::NAN,
            _ => self.normal(),
        }
    }

    /// A finite `x`, moved by a few units in one of its places.
    pub fn near(&mut self, x: &Number) -> Number {
        if !is_finite(x) || is_zero(x) {
            return x.clone();
        }
        let place =
            if self.rng.bool() { self.bits() + self.rng.usize(..3) - 1 } else { self.rng.usize(2..2100) };
        let nudge = Dyadic { m: self.rng.i8(-2..=2).into(), e: i64::from(x.exponent()) - place as i64 };
        Context(LONGEST, Rounding::Zero).sum(&Dyadic::of(x).plus(&nudge)).0
    }

    /// A number on a rounding boundary, or next to one.
    fn boundary(&mut self) -> Number {
        let (significand, exponent) = (self.significand((self.bits() + 1).min(2048)), self.exponent());
        self.scaled(significand, exponent)
    }

    /// Two operands of `op`. Half the time they cancel, or their result lies hard by a rounding boundary.
    pub fn pair(&mut self, op: &str) -> (Number, Number) {
        let (x, target, fine) = (self.number(), self.boundary(), Context(LONGEST, self.rounding));
        let pair = match (self.rng.u8(0..4), op) {
            (0 | 1, _) => (x, self.number()),
            (2, _) => (self.near(&x), if self.rng.bool() { negate(&x) } else { x }),
            (_, "mul") => (fine.div(&target, &x).0, x),
            (_, "div") => (fine.mul(&target, &x).0, x),
            (_, "sqrt") => (fine.mul(&target, &target).0, x),
            _ => (fine.sub(&target, &x).0, x),
        };
        if self.rng.bool() { pair } else { (self.near(&pair.0), pair.1) }
    }

    /// An interval with `x` at one end.
    pub fn interval_from(&mut self, x: Number) -> Interval {
        let other = match self.rng.u8(0..8) {
            0 | 1 => x.clone(),
            2 | 3 => self.near(&x),
            4 => negate(&self.near(&x)),
            5 => self
                .rng
                .choice([Number::zero(false), Number::infinity(true), Number::infinity(false)])
                .unwrap(),
            _ => self.normal(),
        };
        match (is_finite(&x), is_finite(&other)) {
            _ if x == Number::NAN => Interval::EMPTY,
            (false, false) => Interval::ENTIRE,
            _ if compare(&x, &other).is_le() => Interval { lo: x, hi: other },
            _ => Interval { lo: other, hi: x },
        }
    }

    pub fn interval_pair(&mut self, op: &str) -> (Interval, Interval) {
        let (a, b) = self.pair(op);
        let x = self.interval_from(a);
        if self.rng.u8(0..12) == 0 { (x.clone(), x) } else { (x, self.interval_from(b)) }
    }
}
