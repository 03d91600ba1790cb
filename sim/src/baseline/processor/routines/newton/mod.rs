//! Division and square root: Newton-Raphson from a table's seed, then a correction step.
//!
//! The significands x and y are in [1, 2). The radicand m is y, or 2y if its exponent is odd. A product takes
//! two cycles, and stands in the row of its first.
//!
//! | Cycle | x / y | Cycle | √m |
//! | --- | --- | --- | --- |
//! | 1 | y is normalised; r = seed of 1 / y | 1 | y is normalised; r = seed of 1 / √m |
//! | 2, 4 | t = 2 − y r; r = r t | 2, 4, 6 | r²; t = (3 − m r²) / 2; r = r t |
//! | 6, 7 | t = 2 − y r; q = x r | 8, 9, 10 | r²; q = m r; t = (3 − m r²) / 2 |
//! | 8, 9 | r = r t; q = q t | 12, 13 | q = q t; r = r t |
//! | 11, 13 | y q; e = x − y q + β | 14, 16 | q²; e = m − q² + β |
//! | 14 | d = e r; β leaves e | 17 | d = e r / 2; β leaves e |
//! | 16, 17 | y d; c = q + d; c − g | 19, 20 | 2 q d; d²; c = q + d; c − g |
//! | 18 | e − y d, which is x − y c | 21, 22 | e − 2 q d − d², which is m − c² |
//! | 19, 20, 21 | [normalise, round](super::round), write | 23, 24, 25 | normalise, round, write |
//!
//! # Why the result is correctly rounded
//!
//! Let Q be the exact result. An iteration turns a relative error ε into about ε², or 1.5 ε² for a root, and
//! never overshoots. Each t is a one's complement and each product is cut short, so those err downward too.
//! From the seed's 2^-8, two iterations leave r and q low by less than 2^-30 of themselves. So e is not
//! negative, and is below 2^-27.
//!
//! The multiplier's 53 bits cannot take r any further, so the last step is Karp and Markstein's: q + e r,
//! with the residual exact. Without β that would be low by less than 2^-58. With β = 2^-55 it is high, by
//! less than g = 2^-54. Cutting d to a multiple of g therefore leaves c within g of Q.
//!
//! Every double in [1/2, 2], and every midpoint between two, is a multiple of g. So Q rounds as c does, or as
//! any number just above or just below it, and the sign of the exact remainder tells which.

mod latches;

pub(super) use latches::Iteration;
use latches::{Latch, Product};
use vpiac_isa::format::Flags;

use super::Action::{self, Newton as N, Normalise, Round, Write};
use super::round::Unrounded;
use super::{Flight, INVALID, Routine, Table, quietly};
use crate::baseline::binary64::Binary64;
use crate::baseline::processor::schedule::Resources;
use crate::baseline::processor::units::Multiplier;
use crate::probe::Probe;
use crate::units::exponent_adder;

/// A step of either routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::baseline::processor) enum Newton {
    /// Normalises y, and looks up r.
    Seed,
    /// Normalises x.
    Dividend,
    /// Finds the result's exponent: the operands' own, then a correction for each normalising shift.
    Exponents,
    DivisorShift,
    DividendShift,
    HalveExponent,
    Start(Latch, Latch),
    Finish(Product),
    /// e = x − the last product + β.
    Residual,
    /// e = e − β.
    Unbias,
    /// c = q + d.
    Candidate,
    /// c − g.
    Predecessor,
    /// e = e − the last product.
    Deduct,
    /// Likewise, and the sign of what is left chooses the number to round.
    Correct,
}

impl Newton {
    pub fn resources(self) -> Resources {
        use Newton::*;
        let unit = match self {
            Seed | Dividend => Resources::SHIFTER0,
            Exponents | DivisorShift | DividendShift | HalveExponent => Resources::EXPONENT,
            Start(..) => Resources::MULTIPLIER,
            Finish(_) => Resources::NONE,
            Residual | Unbias | Candidate | Predecessor | Deduct | Correct => Resources::ADDER,
        };
        unit | Resources::ITERATION
    }
}

const fn start(a: Latch, b: Latch) -> Action {
    N(Newton::Start(a, b))
}

const fn finish(product: Product) -> Action {
    N(Newton::Finish(product))
}

pub(super) const DIVIDE: Table = {
    use {Latch::*, Newton::*, Product::*};
    &[
        &[],
        &[N(Seed), N(Exponents)],
        &[start(Y, R), N(Dividend), N(DivisorShift)],
        &[N(DividendShift), finish(TwoMinus)],
        &[start(R, T)],
        &[finish(Into(R))],
        &[start(Y, R)],
        &[start(X, R), finish(TwoMinus)],
        &[start(R, T), finish(Into(Q))],
        &[start(Q, T), finish(Into(R))],
        &[finish(Into(Q))],
        &[start(Y, Q)],
        &[finish(Exact(0))],
        &[N(Residual)],
        &[start(E, R), N(Unbias)],
        &[finish(Correction)],
        &[start(Y, D), N(Candidate)],
        &[N(Predecessor), finish(Exact(2))],
        &[N(Correct)],
        &[Normalise],
        &[Round],
        &[Write],
    ]
};

pub(super) const ROOT: Table = {
    use {Latch::*, Newton::*, Product::*};
    &[
        &[],
        &[N(Seed)],
        &[start(R, R), N(HalveExponent)],
        &[finish(Into(T))],
        &[start(Y, T)],
        &[finish(HalfOfThreeMinus)],
        &[start(R, T)],
        &[finish(ShortEstimate)],
        &[start(R, R)],
        &[start(Y, R), finish(Into(T))],
        &[start(Y, T), finish(FirstRoot)],
        &[finish(HalfOfThreeMinus)],
        &[start(Q, T)],
        &[start(R, T), finish(Into(Q))],
        &[start(Q, Q), finish(Into(R))],
        &[finish(Exact(0))],
        &[N(Residual)],
        &[start(E, R), N(Unbias)],
        &[finish(Correction)],
        &[start(Q, D), N(Candidate)],
        &[start(D, D), N(Predecessor), finish(Exact(1))],
        &[N(Deduct), finish(Exact(4))],
        &[N(Correct)],
        &[Normalise],
        &[Round],
        &[Write],
    ]
};

fn special_quotient(x: Binary64, y: Binary64) -> Option<(Binary64, Flags)> {
    let signed = |magnitude: Binary64| magnitude.signed(x.is_negative() != y.is_negative());
    Some(match () {
        () if x.is_nan() || y.is_nan() => quietly(Binary64::NAN),
        () if x.is_zero() && y.is_zero() || x.is_infinite() && y.is_infinite() => INVALID,
        () if x.is_infinite() => quietly(signed(Binary64::INFINITY)),
        () if y.is_zero() => (signed(Binary64::INFINITY), Flags::DIVIDE_BY_ZERO),
        () if x.is_zero() || y.is_infinite() => quietly(signed(Binary64::ZERO)),
        () => return None,
    })
}

fn special_root(x: Binary64) -> Option<(Binary64, Flags)> {
    if x.is_nan() || x.is_zero() || x == Binary64::INFINITY {
        return Some(quietly(x));
    }
    x.is_negative().then_some(INVALID)
}

impl Flight {
    pub(super) fn newton(
        &mut self,
        action: Newton,
        latches: &mut Iteration,
        multiplier: &mut Multiplier,
        probe: &mut impl Probe,
    ) {
        let [a, b] = self.operands;
        let exponent = &mut self.unrounded.exponent;
        match action {
            Newton::Seed => self.seed(latches, probe),
            Newton::Dividend => latches.take_dividend(a, probe),
            Newton::Exponents => *exponent = exponent_adder::add(a.exponent(), -b.exponent(), probe),
            Newton::DivisorShift => *exponent = exponent_adder::add(*exponent, latches.y_shift, probe),
            Newton::DividendShift => *exponent = exponent_adder::add(*exponent, -latches.x_shift, probe),
            Newton::HalveExponent => {
                *exponent = exponent_adder::add(a.exponent(), -latches.y_shift, probe) >> 1
            }
            Newton::Start(a, b) => multiplier.start(latches.factor(a), latches.factor(b), probe),
            Newton::Finish(product) => latches.take(product, multiplier.finish(probe)),
            Newton::Residual => latches.residual(probe),
            Newton::Unbias => latches.unbias(probe),
            Newton::Candidate => latches.candidate(probe),
            Newton::Predecessor => latches.predecessor(probe),
            Newton::Deduct => latches.deduct(probe),
            Newton::Correct => self.unrounded.bits = latches.correct(probe),
        }
    }

    fn seed(&mut self, latches: &mut Iteration, probe: &mut impl Probe) {
        let ([a, b], root) = (self.operands, self.routine == Routine::Root);
        self.special = if root { special_root(a) } else { special_quotient(a, b) };
        self.unrounded = Unrounded::new(!root && a.is_negative() != b.is_negative(), 0);
        match self.special {
            Some(_) => {}
            None if root => latches.take_radicand(a, probe),
            None => latches.take_divisor(b, probe),
        }
    }
}
