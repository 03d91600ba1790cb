//! The comparison algorithm of Figure 2: replace the symbols of a difference one by one, until its sign is plain.

use std::cell::Cell;

use super::leads::Leads;
use super::{Dictionary, Polynomial, Side, Symbol, replacement_order};
use crate::graph::Relation;
use crate::modulo::{INFINITY, ModuloInterval};

/// How far a search may go.
#[derive(Clone, Copy)]
struct Limits {
    /// In its range dependence graph.
    symbols: usize,
    /// With that of its searches for signs. Replacing a symbol costs the terms that it makes.
    work: usize,
}

const PROOF: Limits = Limits { symbols: 24, work: 2048 };
/// For the few questions that are worth more.
const THOROUGH: Limits = Limits { symbols: 48, work: 1 << 14 };
/// A search without a goal takes all that it may.
const SURVEY: Limits = Limits { symbols: 8, work: 64 };
/// The most symbols in the graph of a search for a sign.
const SIGN_SYMBOLS: usize = 4;
/// How deep the search for a sign may start searches of its own.
const DEEPEST: u32 = 1;
/// The most pieces of a sum that reduces error.
const MOST_PIECES: i128 = 32;

/// Answers questions about polynomials under a dictionary. `false` and `None` only mean that it cannot tell.
pub struct Comparer<'a> {
    pub(super) dictionary: &'a dyn Dictionary,
    proof: Limits,
    depth: Cell<u32>,
    budget: Cell<usize>,
}

impl<'a> Comparer<'a> {
    /// One for this dictionary.
    pub fn new(dictionary: &'a dyn Dictionary) -> Self {
        Self { dictionary, proof: PROOF, depth: Cell::new(0), budget: Cell::new(0) }
    }

    /// One that takes longer to give up.
    pub fn thorough(dictionary: &'a dyn Dictionary) -> Self {
        Self { proof: THOROUGH, ..Self::new(dictionary) }
    }

    fn least(&self, p: &Polynomial) -> i128 {
        p.least(&|x| self.dictionary.values(x))
    }

    fn spend(&self, work: usize) {
        self.budget.set(self.budget.get().saturating_sub(work));
    }

    /// Shows `found` one lower bound on `p` after another, p itself first, as the `wanted` symbols are replaced. It
    /// stops, and gives true, once `found` does.
    fn descend(
        &self,
        p: &Polynomial,
        wanted: &dyn Fn(Symbol) -> bool,
        limits: Limits,
        found: &mut dyn FnMut(&Polynomial) -> bool,
    ) -> bool {
        if found(p) {
            return true;
        } else if self.depth.get() == 0 {
            self.budget.set(limits.work);
        } else if self.depth.get() > DEEPEST || self.budget.get() == 0 {
            return false;
        }
        let symbols = if self.depth.get() == 0 { limits.symbols } else { SIGN_SYMBOLS };
        let order = replacement_order(p, self.dictionary, wanted, symbols);
        self.spend(order.len());
        let mut leads = Leads::new(p.clone());
        for (turn, &(x, ref range)) in order.iter().enumerate() {
            let replaced = leads.take(x);
            if replaced.is_empty() {
                continue;
            }
            let (range, comes_again) =
                (self.with_constants(x, range), order[turn + 1..].iter().any(|it| it.0 == x));
            for (f, detours) in replaced {
                if self.budget.get() == 0 {
                    return false;
                }
                self.depth.set(self.depth.get() + 1);
                let lower = self.replace(&f, x, &range);
                self.depth.set(self.depth.get() - 1);
                self.spend(lower.iter().chain([&f]).map(|p| p.terms().len()).sum());
                if lower.is_empty() || comes_again {
                    leads.add(f, detours);
                }
                let mut choices = lower.into_iter().zip(detours..);
                if choices.any(|(bound, detours)| leads.add(bound.clone(), detours) && found(&bound)) {
                    return true;
                }
            }
            leads.prune();
        }
        false
    }

    /// Whether the numerator of `p`, which is an integer, is at least `n`.
    fn reaches(&self, p: &Polynomial, n: i128) -> bool {
        let p = p.numerator();
        p.interval(&|x| self.dictionary.values(x)).hi >= n
            && self.descend(&p, &|_| true, self.proof, &mut |bound| self.least(bound) >= n)
    }

    /// Whether zero is a bound on `p` on this side.
    pub fn has_sign(&self, p: &Polynomial, side: Side) -> bool {
        self.reaches(&side.orient(p), 0)
    }

    /// Whether `bound` is a bound on `p` on this side.
    pub fn is_bound(&self, p: &Polynomial, side: Side, bound: &Polynomial) -> bool {
        side.slack(p, bound).is_some_and(|slack| self.reaches(&slack, 0))
    }

    /// Whether `d`, whose value is an integer, stands in a relation to zero. Then d ≥ 0 if only d > −1.
    pub fn proves(&self, d: &Polynomial, relation: Relation) -> bool {
        match relation {
            Relation::Greater => self.reaches(d, 1),
            Relation::AtLeast => self.reaches(d, 1 - d.denominator()),
            Relation::Less | Relation::AtMost => self.proves(&d.negated(), relation.mirrored()),
            Relation::Equal => self.proves(d, Relation::AtLeast) && self.proves(d, Relation::AtMost),
            Relation::NotEqual => {
                self.skips_zero(d)
                    || self.proves(d, Relation::Greater)
                    || self.proves(d, Relation::Less)
                    || self.unfold(d, &|_| true).is_some_and(|same| same != *d && self.skips_zero(&same))
            }
        }
    }

    /// The strongest relation of p to q that it can prove. Their values are integers.
    pub fn compare(&self, p: &Polynomial, q: &Polynomial) -> Option<Relation> {
        use Relation::*;
        let d = p.minus(q)?;
        [Greater, Less, Equal, AtLeast, AtMost, NotEqual]
            .into_iter()
            .find(|&relation| self.proves(&d, relation))
    }

    /// Whether modulo intervals show that `d` is never zero: as a whole, or as one term plus the others.
    fn skips_zero(&self, d: &Polynomial) -> bool {
        let (d, values) = (d.numerator(), |p: &Polynomial| p.values(&|x| self.dictionary.values(x)));
        let pieces = |term: Polynomial| values(&term).sums(values(&d.minus(&term)?), MOST_PIECES);
        let may_have_gaps = d.split().0.iter().any(|term| {
            term.coefficient.abs() > 1
                || term.monomial.factors().any(|x| self.dictionary.values(x).modulus() > 1)
        });
        let mut splits = d.summands().take(if may_have_gaps { 3 } else { 0 }).flatten().filter_map(pieces);
        !values(&d).contains(0) || splits.any(|pieces| pieces.iter().all(|piece| !piece.contains(0)))
    }

    /// `p`, with each `wanted` symbol that equals a polynomial replaced by that.
    pub fn unfold(&self, p: &Polynomial, wanted: &dyn Fn(Symbol) -> bool) -> Option<Polynomial> {
        replacement_order(p, self.dictionary, wanted, self.proof.symbols)
            .iter()
            .try_fold(p.clone(), |p, (x, range)| {
                range.exact().map_or(Some(p.clone()), |same| p.substitute(*x, same))
            })
    }

    /// Constant bounds on `p`, whose value is an integer.
    pub fn values(&self, p: &Polynomial) -> ModuloInterval {
        let [lo, hi] = Side::BOTH.map(|side| {
            let mut best = -INFINITY;
            self.descend(&side.orient(p), &|_| true, SURVEY, &mut |bound| {
                best = best.max(self.least(bound));
                false
            });
            best
        });
        ModuloInterval::between(lo, -hi)
    }

    /// The first `most` bounds on `p` that have symbols, and only such as are `kept`. The `wanted` ones are replaced.
    pub fn project(
        &self,
        (p, side): (&Polynomial, Side),
        kept: &dyn Fn(Symbol) -> bool,
        wanted: &dyn Fn(Symbol) -> bool,
        most: usize,
    ) -> Vec<Polynomial> {
        let mut bounds = Vec::new();
        self.descend(&side.orient(p), wanted, SURVEY, &mut |bound| {
            if bound.last_symbol().is_some() && bound.symbols().all(kept) {
                bounds.push(side.orient(bound));
            }
            bounds.len() == most
        });
        bounds
    }
}
