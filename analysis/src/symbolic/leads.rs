//! The lower bounds that a comparison is following. The paper keeps them all, as the arguments of a `max`.

use super::{Polynomial, Symbol};

/// How many are kept for having the fewest terms, and how many more for having made the fewest detours.
const MOST_KEPT: [usize; 2] = [4, 4];

/// Each has its detours: how many of a symbol's bounds it has passed over for a later one, in all its replacements.
/// A constant bound is the last, and often makes the fewest terms, but it forgets how the symbols are related.
pub struct Leads(Vec<(Polynomial, usize)>);

impl Leads {
    pub fn new(p: Polynomial) -> Self {
        Self(vec![(p, 0)])
    }

    /// Takes out those that name a symbol.
    pub fn take(&mut self, x: Symbol) -> Vec<(Polynomial, usize)> {
        self.0.extract_if(.., |(f, _)| f.degree_in(x) > 0).collect()
    }

    /// Says whether it is new. Of two that differ by a constant, the greater stays.
    pub fn add(&mut self, bound: Polynomial, detours: usize) -> bool {
        let Some((order, old)) = self.0.iter_mut().find_map(|old| Some((bound.compare(&old.0)?, old))) else {
            self.0.push((bound, detours));
            return true;
        };
        old.1 = old.1.min(detours);
        order.is_gt().then(|| old.0 = bound).is_some()
    }

    pub fn prune(&mut self) {
        self.0.retain(|(f, _)| f.last_symbol().is_some());
        self.0.sort_by_key(|(f, detours)| (f.terms().len(), *detours));
        if let Some(others) = self.0.get_mut(MOST_KEPT[0]..) {
            others.sort_by_key(|&(_, detours)| detours);
        }
        self.0.truncate(MOST_KEPT[0] + MOST_KEPT[1]);
    }
}
