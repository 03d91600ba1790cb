//! The circular functions of an interval. Their extrema and poles are at multiples of π/2, so the quadrants of
//! the bounds tell which of them it holds.

use super::{Bounds, Outward};
use crate::probe::Probe;
use crate::run::Step;
use crate::sequencer::function::Function;
use crate::sequencer::{Output, Sequencer};

/// The quadrant of an interval's lower bound, and how many more the interval enters.
#[derive(Clone, Copy, Debug)]
struct Sweep {
    first: i32,
    more: i32,
}

impl Sweep {
    const WHOLE_TURN: Self = Self { first: 0, more: 4 };

    /// Whether it holds the start of a quadrant of this number, modulo 4.
    fn enters(self, quadrant: i32) -> bool {
        (quadrant - self.first - 1).rem_euclid(4) < self.more
    }
}

impl<P: Probe> Sequencer<'_, P> {
    pub(in crate::sequencer) fn isin(&mut self, x: Bounds, out: Outward) -> Step {
        self.wave(Self::sin, 1, x, out)
    }

    pub(in crate::sequencer) fn icos(&mut self, x: Bounds, out: Outward) -> Step {
        self.wave(Self::cos, 0, x, out)
    }

    pub(in crate::sequencer) fn itan(&mut self, x: Bounds, out: Outward) -> Step {
        match self.sweep(x)? {
            sweep if sweep.enters(1) || sweep.enters(3) => self.imov(Bounds::ENTIRE, out),
            _ => self.between(Self::tan, x.lo, x.hi, out),
        }
    }

    /// For a function that is 1 at the start of quadrant `crest`, falls for two quadrants, and rises for two.
    fn wave(&mut self, f: Function<Self>, crest: i32, x: Bounds, out: Outward) -> Step {
        let sweep = self.sweep(x)?;
        let (has_trough, has_crest) = (sweep.enters(crest + 2), sweep.enters(crest));
        if !has_trough && !has_crest {
            let falls = (sweep.first - crest).rem_euclid(4) < 2;
            return if falls { self.between(f, x.hi, x.lo, out) } else { self.between(f, x.lo, x.hi, out) };
        }
        let at_ends = |s: &mut Self, out: Output| Ok((f(s, x.lo, out)?, f(s, x.hi, out)?));
        self.enclose(
            out,
            &|s, out| if has_trough { Ok(-s.one()?) } else { at_ends(s, out).and_then(|(a, b)| s.min(a, b)) },
            &|s, out| if has_crest { s.one() } else { at_ends(s, out).and_then(|(a, b)| s.max(a, b)) },
        )
    }

    /// An interval that is 8 wide holds a whole turn. A narrower one enters at most six quadrants, so their
    /// numbers modulo 8 are enough. The empty one enters none.
    fn sweep(&mut self, x: Bounds) -> Step<Sweep> {
        if x.is_empty() {
            return Ok(Sweep { first: 0, more: 0 });
        } else if x.lo.is_infinite() || x.hi.is_infinite() {
            return Ok(Sweep::WHOLE_TURN);
        }
        let width = self.plus(x.hi, -x.lo, 8)?;
        if width.is_normal() && width.exponent >= 3 {
            return Ok(Sweep::WHOLE_TURN);
        }
        let first = self.quadrant(x.lo)?;
        Ok(Sweep { first, more: (self.quadrant(x.hi)? - first).rem_euclid(8) })
    }
}
