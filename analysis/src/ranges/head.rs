//! Widening and narrowing at the head of a natural loop.
//!
//! Each phi there has a hypothesis, from which the loop is worked through. Widening weakens it until the back edges
//! bear it out, and it is then true by induction. From then on whatever follows from it is true too, and narrowing
//! adds that. So nothing depends on the transfer functions being monotonic.

use super::join::{Arrival, Input, MOST_BOUNDS, common_bounds, hull, verify};
use super::point::{Fact, Subject};
use crate::graph::{BlockId, Value};
use crate::modulo::ModuloInterval;
use crate::ssa::Phi;
use crate::symbolic::{Dictionary, Polynomial, Range, Side, Symbol, replacement_order};

/// How often a phi's bounds may stop at thresholds.
const MOST_THRESHOLDS: u32 = 3;
/// How many values are searched for the way from a phi round to itself.
const MOST_SOURCES: usize = 24;

pub struct Head<'a> {
    pub subject: Subject<'a>,
    pub block: BlockId,
    pub counter: Value,
    /// There is at least one.
    pub entries: Vec<Arrival<'a>>,
    pub returns: Vec<Arrival<'a>>,
}

#[derive(Clone, Debug)]
pub struct Hypothesis {
    /// What the back edges may bring.
    returning: ModuloInterval,
    /// Its bounds may name the head's earlier phis, the counter among them. `None` before the loop is entered.
    range: Option<Range>,
    widenings: u32,
}

impl Default for Hypothesis {
    fn default() -> Self {
        Self { returning: ModuloInterval::EMPTY, range: None, widenings: 0 }
    }
}

impl<'a> Head<'a> {
    fn is_available(&self, x: Symbol) -> bool {
        self.subject.routine.is_available(x, self.block)
    }

    fn input(&self, phi: &Phi, (edge, point): &Arrival<'a>) -> Input<'a> {
        match phi.inputs.get(*edge) {
            Some(&operand) => Input::new(point.clone(), operand),
            None if self.entries.iter().any(|entry| entry.0 == *edge) => Input::new(point.clone(), 0.into()),
            None => Input {
                point: point.clone(),
                polynomial: Polynomial::symbol(self.counter).offset(1).expect("it is small"),
                values: point.values(self.counter) + ModuloInterval::constant(1),
            },
        }
    }

    fn inputs(&self, phi: &Phi, arrivals: &[Arrival<'a>]) -> Vec<Input<'a>> {
        arrivals.iter().map(|arrival| self.input(phi, arrival)).collect()
    }

    fn verify(&self, phi: &Phi, range: &mut Range, arrivals: &[Arrival<'a>]) -> bool {
        let phis = &self.subject.routine.blocks[self.block].phis;
        verify(phi, phis, range, arrivals, |phi, arrival| self.input(phi, arrival))
    }

    /// The closed form of an induction variable, and bounds of the same kind for a variable that is none: its first
    /// value, plus the sum over the turns so far of a bound on what a turn adds.
    fn sums(&self, phi: &Phi, entering: &[Input], returning: &[Input<'a>]) -> Option<Range> {
        let ([first], [_, ..], false) = (entering, returning, phi.value == self.counter) else { return None };
        let is_kept = |x| x == self.counter || self.is_available(x);
        let step = |Input { point, polynomial, .. }: &Input<'a>| {
            let sources = replacement_order(polynomial, point, &|x| x >= phi.value, MOST_SOURCES);
            sources.iter().find(|source| source.0 == phi.value)?;
            let step = polynomial.minus(&Polynomial::symbol(phi.value))?;
            let polynomial = point.comparer().unfold(&step, &|x| !is_kept(x) && x != phi.value)?;
            Some(Input { point: point.clone(), polynomial, values: ModuloInterval::ALL })
        };
        let steps: Vec<_> = returning.iter().map(step).collect::<Option<_>>()?;
        let same = &steps[0].polynomial;
        let bounds = if steps.iter().all(|step| step.polynomial == *same) && same.symbols().all(is_kept) {
            Range::exactly(same)
        } else {
            let values: ModuloInterval =
                steps.iter().map(|step| step.point.sharpest(&step.polynomial)).collect();
            let half = self.subject.routine.definition(phi.value).ty.greatest() / 2;
            let [lo, hi] =
                [values.lo(), values.hi()].map(|n| Polynomial::constant(n).filter(|_| n.abs() < half));
            Range::new(lo, hi).meet(&common_bounds(&self.entries[0].1, &steps, &is_kept, false).truncated(1))
        };
        let total = |step: &Polynomial| first.polynomial.plus(&step.sum_below(self.counter)?);
        Some(bounds.map(|step| total(step).filter(|total| total.symbols().all(is_kept))).symbolic())
    }

    /// Bounds that hold if the hypotheses do: the sums, and then the union of all the inputs. Unless the hypotheses
    /// `are_proved` a tight bound may yet fail, so looser ones are kept beside it.
    fn consequences(&self, phi: &Phi, are_proved: bool) -> Range {
        let (mut inputs, entering) = (self.inputs(phi, &self.returns), self.inputs(phi, &self.entries));
        let sums = self.sums(phi, &entering, &inputs).unwrap_or_default();
        // What no test names is a mere total, and its sums say enough.
        let is_total = || {
            Side::BOTH.iter().all(|&side| !sums[side].is_empty())
                && self.subject.tests.of(self.subject.routine, phi.value).is_empty()
        };
        if sums.exact().is_some() || are_proved && is_total() {
            return sums;
        }
        inputs.extend(entering);
        sums.meet(&common_bounds(&self.entries[0].1, &inputs, &|x| self.is_available(x), are_proved))
    }

    /// The bounds to try once the loop has been worked through. As in the paper they come from a union. Sums that
    /// are not exact would fail, since they speak only of the first turn.
    fn guesses(&self, phi: &Phi, so_far: &Range) -> Range {
        let (mut guesses, is_own) =
            (self.consequences(phi, false), |x| x == phi.value || self.is_available(x));
        let same = guesses.exact().cloned();
        // A step that depends on a branch may only seem the same each time, as x and 1 do while x is 1. And an
        // unsigned variable keeps its closed form only while some bound keeps it from wrapping.
        if same.is_some()
            && self.subject.routine.definition(phi.value).ty.signed
            && self.inputs(phi, &self.returns).iter().all(|input| input.polynomial.symbols().all(is_own))
        {
            return guesses.meet(so_far);
        }
        guesses.widen(|_, bound| bound.degree_in(self.counter) == 0 || Some(bound) == same.as_ref());
        guesses.narrow(so_far, MOST_BOUNDS);
        for (side, bound) in self.subject.tests.guesses(self.subject.routine, phi.value) {
            if !guesses[side].contains(&bound) {
                guesses[side].push(bound);
            }
        }
        guesses
    }
}

impl Hypothesis {
    /// What is assumed of a phi as the loop is entered. Until it `is_proved`, the entries may weaken it.
    pub fn enter(&mut self, head: &Head, phi: &Phi, is_proved: bool) -> Fact {
        let inputs = head.inputs(phi, &head.entries);
        let first = || common_bounds(&head.entries[0].1, &inputs, &|x| head.is_available(x), true);
        let range = self.range.get_or_insert_with(|| if phi.is_read { first() } else { Range::default() });
        if !is_proved {
            head.verify(phi, range, &head.entries);
        }
        Fact { values: hull(&inputs).hull(self.returning), range: Range::default().meet(range) }
    }

    /// Weakens it to admit what the back edges bring, and says whether that changed it.
    pub fn widen(&mut self, head: &Head, phi: &Phi) -> bool {
        let (routine, range) = (head.subject.routine, self.range.get_or_insert_default());
        let mut changed = head.verify(phi, range, &head.returns);
        if self.returning.is_empty() && !head.returns.is_empty() && phi.is_read {
            changed |= std::mem::replace(range, head.guesses(phi, range)) != *range;
        }
        let definition = routine.definition(phi.value);
        let brought = hull(&head.inputs(phi, &head.returns)).meet(definition.ty.values());
        let assumed = hull(&head.inputs(phi, &head.entries)).hull(self.returning);
        self.returning = self.returning.hull(brought);
        if brought.is_subset(assumed) {
            return changed;
        }
        let thresholds = definition.variable.and_then(|variable| routine.thresholds.get(&variable));
        let thresholds =
            thresholds.filter(|_| self.widenings < MOST_THRESHOLDS).map_or(&[][..], Vec::as_slice);
        let widened = assumed.widen(brought, thresholds).meet(definition.ty.values());
        // Only the side that grew is widened. The other is left to the entries, which may yet move it.
        let lo = if brought.lo() < assumed.lo() { widened.lo() } else { self.returning.lo() };
        let hi = if brought.hi() > assumed.hi() { widened.hi() } else { self.returning.hi() };
        (self.returning, self.widenings) = (widened.at_least(lo).at_most(hi), self.widenings + 1);
        true
    }

    /// Strengthens one that is proved, and says whether that changed it.
    pub fn narrow(&mut self, head: &Head, phi: &Phi) -> bool {
        let brought = self.returning.meet(hull(&head.inputs(phi, &head.returns)));
        let changed = std::mem::replace(&mut self.returning, brought) != brought;
        let range = self.range.get_or_insert_default();
        if range.exact().is_some() || !phi.is_read {
            return changed;
        }
        let next = head.consequences(phi, true);
        *range = Range::default().meet(range).truncated(MOST_BOUNDS + 1);
        range.narrow(&next, MOST_BOUNDS + 2) || changed
    }

    /// The one that nothing can weaken.
    pub fn weakest(values: ModuloInterval) -> Self {
        Self { returning: values, range: Some(Range::default()), widenings: 0 }
    }
}
