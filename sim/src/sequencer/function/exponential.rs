//! The exponential functions. Each is 2^z for some z, and
//!
//! ```text
//! 2^z = 2^k × 2^(j/64 + t)        |j| ≤ 32, |t| ≤ 1/128
//! ```
//!
//! where splitting z is exact. The second factor is piece j at t, or else the table's 2^(j/64) times the series
//! for e^(t ln 2).

use vpiac_isa::format::Class::{Infinite, Nan, Normal, Zero};

use super::polynomial::{Series, pieces_serve};
use super::settle::Estimate;
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::{Output, Sequencer, Value};
use crate::tables::{EXP2_PIECES, EXP2_VALUES, Entry, LN_2, LOG2_10, LOG2_E};

/// From |z| = two to this power on, 2^z is so far out of range that 2^±65,536 can stand in for it. Both round
/// alike, alone or beside any other term.
pub(super) const FAR: i32 = 16;
/// Below two to this power, the series for e^x − 1 is no longer than the kernel's own.
const NEAR_ZERO: i32 = -7;

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn exp(&mut self, x: Value, out: Output) -> Step<Value> {
        match x.class {
            Normal => self.settle(out, &|s, w| s.exponential(x, LOG2_E, w)),
            Zero => self.one(),
            Infinite if x.negative => Ok(Value::ZERO),
            Infinite | Nan => Ok(x),
        }
    }

    pub(in crate::sequencer) fn exp2(&mut self, x: Value, out: Output) -> Step<Value> {
        if !x.is_normal() {
            return self.exp(x, out);
        }
        match if x.exponent < FAR { self.multiple(x, 0)? } else { None } {
            Some(k) => {
                let power = self.power_of_two(k)?;
                let frame = self.place(power)?;
                self.round(frame, out)
            }
            None => self.settle(out, &|s, w| s.two_to(x, w)),
        }
    }

    pub(in crate::sequencer) fn exp10(&mut self, x: Value, out: Output) -> Step<Value> {
        if !x.is_normal() {
            return self.exp(x, out);
        }
        // 10^k has the bits of 5^k, which from k = 883 on are too many for a boundary.
        match if !x.negative && x.exponent < 10 { self.multiple(x, 0)? } else { None } {
            Some(k) => self.power_of_ten(k, out),
            None => self.settle(out, &|s, w| s.exponential(x, LOG2_10, w)),
        }
    }

    pub(super) fn power_of_ten(&mut self, k: i32, out: Output) -> Step<Value> {
        let ten = self.exponent_as_number(10, 0)?;
        self.pown(ten, k.into(), out)
    }

    pub(in crate::sequencer) fn expm1(&mut self, x: Value, out: Output) -> Step<Value> {
        match x.class {
            Normal => self.settle(out, &|s, w| s.exponential_less_one(x, w)),
            Infinite if x.negative => Ok(-self.one()?),
            _ => Ok(x),
        }
    }

    /// e^x − 1, whose [whole](Self::whole) is within 6 u. Away from zero, subtracting 1 magnifies the error of
    /// e^x at most 129 times, and 8 more bits make up for that.
    pub(super) fn exponential_less_one(&mut self, x: Value, w: u32) -> Step<Estimate> {
        if x.exponent < NEAR_ZERO {
            return self.maclaurin(Series::EXPM1, x, w);
        }
        self.scoped(|s| {
            let power = s.exponential(x, LOG2_E, w + 8)?;
            Ok(Estimate::new(-s.one()?, s.whole(power, w + 8)?, w + 8))
        })
    }

    /// 2^z for z = x × `log2`, which is below 4, within 8 u. The error of z is below 2 u of both 1 and z, so it
    /// adds less than 3 u to the kernel's.
    fn exponential(&mut self, x: Value, log2: Entry, w: u32) -> Step<Estimate> {
        let integer_bits = self.integer_bits(x.exponent, 2)?;
        let z = self.times_entry(x, log2, w + integer_bits)?;
        self.two_to(z, w)
    }

    /// The bits before the point of z = x y, where x has this exponent and |y| ≤ 2^`scale`; as far as they matter.
    pub(super) fn integer_bits(&mut self, exponent: i32, scale: i32) -> Step<u32> {
        Ok(self.exponent_sum(exponent, scale + 1)?.clamp(0, FAR + 1) as u32)
    }

    /// The kernel, within 5 u. t ln 2 is within 2 u, and so its e^r − 1 is within 5 u. If that is not the whole
    /// tail, it is below 1/180, and the table's value and the last sum cost 1 u each.
    pub(super) fn two_to(&mut self, z: Value, w: u32) -> Step<Estimate> {
        if z.exponent >= FAR {
            return Ok(Estimate::of(self.power_of_two(if z.negative { -1 << FAR } else { 1 << FAR })?, w));
        }
        self.scoped(|s| {
            let (k, fraction) = s.split(z, 0)?;
            let (j, t) = s.split(fraction, EXP2_PIECES.bits)?;
            let near_one = (k, j) == (0, 0);
            let power = if pieces_serve(w) && !near_one {
                s.piece(EXP2_PIECES, j, t, w)?
            } else {
                let r = s.times_entry(t, LN_2, w)?;
                let growth = s.sum_series(Series::EXPM1, r, w)?;
                if near_one {
                    return Ok(Estimate::new(s.one()?, growth, w));
                }
                let centre = s.entry(EXP2_VALUES.entry(j), w)?;
                s.times_plus([centre, growth, centre], w)?
            };
            Ok(Estimate::of(s.shifted(power, k)?, w))
        })
    }
}
