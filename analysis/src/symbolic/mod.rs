//! Symbolic ranges, and the comparison of expressions under them, from Blume and Eigenmann, *Symbolic Range
//! Propagation*.
//!
//! ```
//! use vpiac_analysis::graph::Relation;
//! use vpiac_analysis::symbolic::{Comparer, Polynomial, Range, Symbol};
//!
//! // With x in [y : 10] and y in [1 : ∞], x*y + 1 is greater than y.
//! let [x, y] = [0, 1].map(|index| Polynomial::symbol(Symbol::new(index)));
//! let ranges = vec![Range::new([y.clone()], Polynomial::constant(10)), Range::new(Polynomial::constant(1), [])];
//! let left = x.times(&y).unwrap().offset(1).unwrap();
//! assert_eq!(Comparer::new(&ranges).compare(&left, &y), Some(Relation::Greater));
//! ```

mod calculus;
mod compare;
mod leads;
mod monomial;
mod order;
mod polynomial;
mod range;
mod replace;
pub(crate) mod text;

pub use compare::Comparer;
pub use monomial::Symbol;
pub use order::replacement_order;
pub use polynomial::Polynomial;
pub(crate) use polynomial::Term;
pub use range::{Range, Side};

use crate::modulo::ModuloInterval;

/// The paper's range dictionary: what is known of each symbol at some point.
pub trait Dictionary {
    /// Its values, of which there is at least one. They also serve as the paper's cache of signs.
    fn values(&self, x: Symbol) -> ModuloInterval;

    /// Its bounds in terms of other symbols.
    fn range(&self, x: Symbol) -> Range;
}

/// The ranges of the symbols 0, 1 and so on.
impl Dictionary for Vec<Range> {
    fn values(&self, x: Symbol) -> ModuloInterval {
        self[x.index()].values(&|_| ModuloInterval::ALL)
    }

    fn range(&self, x: Symbol) -> Range {
        self[x.index()].clone()
    }
}
