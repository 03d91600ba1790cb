//! IEEE 754's six comparisons, which mean the same on both machines.

use std::cmp::Ordering;

/// The orders for which a comparison holds. `None` is the order of anything with NaN.
pub(crate) type Relation = fn(Option<Ordering>) -> bool;

pub(crate) const EQ: Relation = |order| order.is_some_and(Ordering::is_eq);
pub(crate) const NE: Relation = |order| order.is_none_or(Ordering::is_ne);
pub(crate) const LT: Relation = |order| order.is_some_and(Ordering::is_lt);
pub(crate) const LE: Relation = |order| order.is_some_and(Ordering::is_le);
pub(crate) const GT: Relation = |order| order.is_some_and(Ordering::is_gt);
pub(crate) const GE: Relation = |order| order.is_some_and(Ordering::is_ge);
