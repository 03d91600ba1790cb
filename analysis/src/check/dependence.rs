//! Whether two references can name one cell in different turns of a loop: Blume and Eigenmann's Range Test, and the
//! test of modulo intervals.
//!
//! Each value that varies in the loop has a second symbol for the later turn, as the indices i and i′ of the papers.
//! Comparing the two subscripts then replaces the inner loops' indices by their bounds, which gives the ranges that
//! the Range Test compares; and it replaces the later counter by its least value, which tests their monotonicity.

use std::cmp::Ordering;

use super::turns::Turns;
use crate::graph::{BlockId, Reference, Relation, Value};
use crate::modulo::ModuloInterval;
use crate::ranges::Point;
use crate::symbolic::{Comparer, Dictionary, Polynomial, Range, Side, Symbol};

/// The most inner loops whose turns are told apart.
const MOST_INNER: usize = 3;

/// A reference where it stands.
pub struct Access<'a> {
    pub reference: &'a Reference,
    pub block: BlockId,
    pub point: Point<'a>,
}

/// One access in some turn, and another in a later turn.
struct Pair<'a> {
    turns: &'a Turns<'a>,
    points: [&'a Point<'a>; 2],
    /// How each of some counters in the later turn compares with itself in the earlier.
    orders: Vec<(Value, Ordering)>,
}

impl Pair<'_> {
    fn later(&self, p: &Polynomial) -> Option<Polynomial> {
        let shift = |x: Symbol| if self.turns.is_invariant(x) { 0 } else { self.turns.routine.values.len() };
        p.compose(|x| Some(Polynomial::symbol(Symbol::new(x.index() + shift(x)))))
    }

    /// The value that a symbol of the later turn stands for.
    fn original(&self, x: Symbol) -> Option<Value> {
        x.index().checked_sub(self.turns.routine.values.len()).map(Value::new)
    }

    /// Whether the subscripts differ on some axis. If that is not plain, each order of the `inner` counters is tried
    /// by itself. That does what the Range Test does by permuting the loops.
    fn differ(&mut self, gaps: &[Polynomial], inner: &[Value]) -> bool {
        gaps.iter().any(|gap| Comparer::thorough(self).proves(gap, Relation::NotEqual))
            || inner.split_first().is_some_and(|(&counter, others)| {
                [Ordering::Equal, Ordering::Less, Ordering::Greater].into_iter().all(|order| {
                    self.orders.push((counter, order));
                    let differ = self.differ(gaps, others);
                    self.orders.pop();
                    differ
                })
            })
    }
}

impl Dictionary for Pair<'_> {
    fn values(&self, x: Symbol) -> ModuloInterval {
        match self.original(x) {
            Some(value) => self.points[1].values(value),
            None => self.points[0].values(x),
        }
    }

    fn range(&self, x: Symbol) -> Range {
        let Some(value) = self.original(x) else {
            if !self.turns.is_invariant(x) {
                return self.points[0].range(x);
            }
            let mut range = self.points[0].range(x).meet(&self.points[1].range(x));
            range.widen(|_, bound| bound.symbols().all(|y| self.turns.is_invariant(y)));
            return range;
        };
        let mut range = Range::default();
        for &(_, order) in self.orders.iter().filter(|&&(counter, _)| counter == value) {
            let bound = Polynomial::symbol(value).offset(order as i128);
            let on = |side| bound.clone().filter(|_| order.is_eq() || order.is_gt() == (side == Side::Lower));
            range = Range::new(on(Side::Lower), on(Side::Upper));
        }
        range.meet(&self.points[1].range(value).map(|bound| self.later(bound)))
    }
}

impl Turns<'_> {
    /// Whether `later`, in any turn after that of `earlier`, surely names other cells of the same array.
    pub fn are_apart(&self, earlier: &Access, later: &Access) -> bool {
        let orders = vec![(self.counter, Ordering::Greater)];
        let mut pair = Pair { turns: self, points: [&earlier.point, &later.point], orders };
        let subscripts = earlier.reference.subscripts.iter().zip(&later.reference.subscripts);
        let gap = |(&a, &b)| pair.later(&later.point.polynomial(b))?.minus(&earlier.point.polynomial(a));
        let gaps: Vec<_> = subscripts.filter_map(gap).collect();
        let shape = &self.routine.shape;
        let heads = shape.cycles_around(earlier.block).take_while(|&head| head != self.blocks.start);
        let shared = heads
            .filter(|&head| shape.natural_loop(head).is_some_and(|inside| inside.contains(&later.block)));
        let inner: Vec<_> =
            shared.filter_map(|head| self.routine.blocks[head].counter).take(MOST_INNER).collect();
        !gaps.is_empty() && pair.differ(&gaps, &inner)
    }
}
