//! Where paths meet: the union of rule 14.

use super::Guards;
use super::point::{Fact, Known, Point, Subject};
use crate::graph::{Operand, Value};
use crate::modulo::ModuloInterval;
use crate::ssa::Phi;
use crate::symbolic::{Dictionary, Polynomial, Range, Side, Symbol};

/// The most symbolic bounds that a definition gives to one side of its value.
pub const MOST_BOUNDS: usize = 4;
/// How many inputs may offer bounds, and how many each.
const MOST_OFFERS: [usize; 2] = [3, 3];
/// How far a bound is moved to admit a constant.
const MOST_SLACK: i128 = 16;
/// The most values whose tests are carried past one join.
const MOST_CARRIED: usize = 8;

/// An edge that a run may take: its index among the predecessors, and the point on it.
pub type Arrival<'a> = (usize, Point<'a>);

/// What comes in on one edge.
pub struct Input<'a> {
    pub point: Point<'a>,
    pub polynomial: Polynomial,
    pub values: ModuloInterval,
}

impl<'a> Input<'a> {
    pub fn new(point: Point<'a>, operand: Operand) -> Self {
        Self { polynomial: point.polynomial(operand), values: point.values_of(operand), point }
    }

    /// A bound, moved out by a little if this is a constant that lies just beyond it: 2n − 2 becomes 2n − 1 for a 1.
    fn admit(&self, side: Side, bound: Polynomial) -> Polynomial {
        let slack = self.polynomial.as_constant().and_then(|_| side.slack(&self.polynomial, &bound));
        let lack = slack
            .filter(|slack| slack.denominator() == 1)
            .map(|slack| -slack.least(&|x| self.point.values(x)));
        let is_short = |lack: &i128| (1..=MOST_SLACK).contains(lack) && !self.is_within(side, &bound);
        lack.filter(is_short)
            .and_then(|lack| bound.offset(if side == Side::Lower { -lack } else { lack }))
            .unwrap_or(bound)
    }

    pub fn is_within(&self, side: Side, bound: &Polynomial) -> bool {
        self.point.comparer().is_bound(&self.polynomial, side, bound)
    }
}

/// The values of them all.
pub fn hull(inputs: &[Input]) -> ModuloInterval {
    inputs.iter().map(|input| input.values).collect()
}

/// The bounds of some input that bound them all, and name only `available` symbols. This is how the paper gets rid
/// of a `min` below or a `max` above: by comparing its arguments.
///
/// What was known `before` the paths parted is still known after, so it is searched only if nothing else is found.
/// To be `sparing` is to leave out a bound if another is known to be tighter there.
pub fn common_bounds(
    before: &Point,
    inputs: &[Input],
    available: &dyn Fn(Symbol) -> bool,
    sparing: bool,
) -> Range {
    let search = |side, is_deep: bool| {
        let mut common = Range::default();
        for (index, Input { point, polynomial, .. }) in inputs.iter().enumerate().take(MOST_OFFERS[0]) {
            let wanted =
                |x| is_deep || !available(x) || point.guards.learnt.get(&x) != before.guards.learnt.get(&x);
            for bound in point.comparer().project((polynomial, side), available, &wanted, MOST_OFFERS[1]) {
                let bound = inputs.iter().fold(bound, |bound, other| other.admit(side, bound));
                let is_looser = |other| before.comparer().is_bound(other, side, &bound);
                let is_needless =
                    !common.clone().add(side, bound.clone()) || sparing && common[side].iter().any(is_looser);
                let mut others = inputs.iter().enumerate().filter(|&(other, _)| other != index);
                if !is_needless && others.all(|(_, other)| other.is_within(side, &bound)) {
                    common.add(side, bound);
                }
            }
        }
        std::mem::take(&mut common[side])
    };
    let bounds = |side| {
        Some(search(side, false)).filter(|found| !found.is_empty()).unwrap_or_else(|| search(side, true))
    };
    Range::from_sides(bounds).truncated(MOST_BOUNDS)
}

/// A value that is one of the inputs. It gets symbolic bounds if there are symbols `available` for them.
pub fn union(
    value: Value,
    before: &Point,
    inputs: &[Input],
    available: Option<&dyn Fn(Symbol) -> bool>,
) -> Known {
    let values = hull(inputs);
    match inputs {
        [first, others @ ..] if others.iter().all(|other| other.polynomial == first.polynomial) => {
            Known { polynomial: first.polynomial.clone(), fact: values.into() }
        }
        _ => {
            let range = available.map(|available| common_bounds(before, inputs, available, true));
            Known::atom(value, Fact { values, range: range.unwrap_or_default() })
        }
    }
}

/// Drops the bounds on a phi that fail on some edge, where each of its block's `phis` stands for its `input`. True
/// if it dropped one.
pub fn verify<'a>(
    phi: &Phi,
    phis: &[Phi],
    range: &mut Range,
    arrivals: &[Arrival<'a>],
    input: impl Fn(&Phi, &Arrival<'a>) -> Input<'a>,
) -> bool {
    range.widen(|side, bound| {
        arrivals.iter().all(|arrival| {
            // The phis have consecutive numbers.
            let given = |x: Symbol| match x.index().checked_sub(phis[0].value.index()) {
                Some(sibling) => Some(input(&phis[sibling], arrival).polynomial),
                None => Some(Polynomial::symbol(x)),
            };
            bound.compose(given).is_some_and(|bound| input(phi, arrival).is_within(side, &bound))
        })
    })
}

/// A phi that no back edge leads to. Beside its inputs' bounds it gets the guesses that tie it to earlier phis.
pub fn join<'a>(phi: &Phi, before: &Point, arrivals: &[Arrival<'a>]) -> Known {
    let Subject { routine, tests, .. } = before.subject;
    let block = routine.definition(phi.value).block;
    let input = |phi: &Phi, (edge, point): &Arrival<'a>| Input::new(point.clone(), phi.inputs[*edge]);
    let inputs: Vec<_> = arrivals.iter().map(|arrival| input(phi, arrival)).collect();
    let is_available = |x| routine.is_available(x, block);
    let mut known = union(phi.value, before, &inputs, phi.is_read.then_some(&is_available));
    if phi.is_read && known.polynomial.as_symbol() == Some(phi.value) {
        let mut guesses = Range::default();
        for (side, bound) in tests.guesses(routine, phi.value) {
            guesses[side].extend(Some(bound).filter(|bound| !bound.symbols().all(is_available)));
        }
        verify(phi, &routine.blocks[block].phis, &mut guesses, arrivals, input);
        known.fact.range = known.fact.range.meet(&guesses);
    }
    known
}

/// What was learnt before the paths parted, and the latest of what all have learnt since.
pub fn common_guards(before: &Guards, arrivals: &[Arrival]) -> Guards {
    let [(_, first), others @ ..] = arrivals else { return before.clone() };
    if others.is_empty() {
        return first.guards.clone();
    }
    let (mut guards, since) = (before.clone(), first.guards.trail.len().saturating_sub(before.trail.len()));
    for &value in first.guards.trail.iter().take(since.min(MOST_CARRIED)) {
        let join = |mut all: Fact, (_, other): &Arrival| {
            let Fact { values, range } = other.guards.learnt.get(&value)?;
            all.range.widen(|side, bound| !range.clone().add(side, bound.clone()));
            Some(Fact { values: all.values.hull(*values), ..all })
        };
        let common =
            first.guards.learnt.get(&value).cloned().and_then(|fact| others.iter().try_fold(fact, join));
        if let Some(fact) = common.filter(|fact| guards.learnt.get(&value) != Some(fact)) {
            guards.learn(value, fact);
        }
    }
    guards
}
