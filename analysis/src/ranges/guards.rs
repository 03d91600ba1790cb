//! What the tests on the way to a point have added to what the definitions say.

use std::ops::Deref;
use std::rc::Rc;

use rpds::{List, RedBlackTreeMap};

use super::point::Fact;
use crate::graph::Value;

/// Copies share their parts, so a statement or a branch costs only what it learns.
#[derive(Clone, Debug, Default)]
pub struct Guards(Rc<Parts>);

#[derive(Clone, Debug, Default)]
pub struct Parts {
    pub learnt: RedBlackTreeMap<Value, Fact>,
    /// The values that something was learnt of, the latest first.
    pub trail: List<Value>,
    /// The polynomials on the way that might have overflowed, and so are known not to have, likewise.
    pub fitted: List<Value>,
    /// The memory that learning has taken on the way, counted in a polynomial's terms.
    pub terms: usize,
}

impl Deref for Guards {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Guards {
    pub fn learn(&mut self, value: Value, fact: Fact) {
        let parts = Rc::make_mut(&mut self.0);
        // The fact and these parts take about six, and each node on the tree's path to it is copied.
        parts.terms += fact.terms() + 6 + (parts.learnt.size() + 1).ilog2() as usize;
        parts.learnt.insert_mut(value, fact);
        if parts.trail.first() != Some(&value) {
            parts.trail.push_front_mut(value);
        }
    }

    pub fn note_fitted(&mut self, value: Value) {
        Rc::make_mut(&mut self.0).fitted.push_front_mut(value);
    }
}
