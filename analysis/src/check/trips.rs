//! How many turns a loop takes.

use super::turns::Turns;
use crate::graph::{BlockId, Condition, Relation};
use crate::ranges::Point;
use crate::ssa::Edge;
use crate::symbolic::{Polynomial, Side};

/// The turns that one way out allows: the greater of `least` and ⌊dividend / divisor⌋. The divisor is positive.
pub struct Count {
    pub dividend: Polynomial,
    pub divisor: Polynomial,
    pub least: i128,
}

impl Turns<'_> {
    /// a − b as its value in the first turn and its rise from each turn to the next, if both are invariant.
    fn progression(&self, point: &Point, Condition(a, _, b): Condition) -> Option<[Polynomial; 2]> {
        let varies = |x| x != self.counter && !self.is_invariant(x);
        let gap = point.comparer().unfold(&point.difference(a, b)?, &varies)?;
        (gap.degree_in(self.counter) == 1 && !gap.symbols().any(varies)).then_some(())?;
        Some([gap.coefficient(self.counter, 0)?, gap.coefficient(self.counter, 1)?])
    }

    /// The loop goes on at this exit while d − s·k ≥ 0 in turn k, so it passes ⌊d/s⌋ + 1 times if s is positive.
    /// If the test comes after the start of the `body`, the turn in which it fails counts too.
    pub fn count(&self, (block, which): Edge, body: BlockId, start: &Point) -> Option<Count> {
        use Relation::*;
        let (stays, shape) = (self.routine.blocks[block].end.guard(which)?.negated(), &self.routine.shape);
        let point = self.solution.end(block).filter(|_| self.passes_once(block))?;
        let least =
            if shape.dominates(body, block) { 1 } else { shape.dominates(block, body).then_some(0)? };
        let [first, rise] = self.progression(&point, stays)?;
        let proves = |p: &Polynomial, relation| {
            let is_available = p.symbols().all(|x| self.routine.is_available(x, self.blocks.start));
            is_available && start.comparer().proves(p, relation) || point.comparer().proves(p, relation)
        };
        // With `!=` it must start short of its end and land on it.
        let lands = |step| point.evaluate(&first).congruence().content() % step == 0;
        let (side, gap) = match (stays.1, rise.as_constant()) {
            (AtLeast, _) => (Side::Lower, 0),
            (Greater, _) => (Side::Lower, 1),
            (AtMost, _) => (Side::Upper, 0),
            (Less, _) => (Side::Upper, 1),
            (NotEqual, Some(step @ ..0)) if lands(step) && proves(&first, AtLeast) => (Side::Lower, 1),
            (NotEqual, Some(step @ 0..)) if lands(step) && proves(&first, AtMost) => (Side::Upper, 1),
            _ => return None,
        };
        let (margin, divisor) = (side.orient(&first).offset(-gap)?, side.opposite().orient(&rise));
        let dividend = margin.plus(&divisor.scaled(1 + least, 1)?)?;
        (divisor.denominator() == 1 && proves(&divisor, Greater)).then_some(Count {
            dividend,
            divisor,
            least,
        })
    }
}
