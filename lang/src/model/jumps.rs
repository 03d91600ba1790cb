//! Which loops of a function a jump enters in the middle.

use std::collections::{BTreeSet, HashMap};

use crate::tree::LabelId;

/// Loops are numbered in the order that they start, so those inside one follow it.
#[derive(Default)]
pub struct Jumps {
    /// The innermost loop around the current statement.
    current: Option<usize>,
    /// By loop: the one around it.
    outer: HashMap<usize, Option<usize>>,
    /// Each with the innermost loop around it.
    labels: HashMap<LabelId, Option<usize>>,
    gotos: Vec<(LabelId, Option<usize>)>,
}

impl Jumps {
    pub fn enter(&mut self, repetition: usize) {
        self.outer.insert(repetition, self.current.replace(repetition));
    }

    pub fn leave(&mut self) {
        self.current = self.current.and_then(|current| self.outer[&current]);
    }

    pub fn label(&mut self, label: LabelId) {
        self.labels.insert(label, self.current);
    }

    pub fn goto(&mut self, label: LabelId) {
        self.gotos.push((label, self.current));
    }

    /// The loops that are around some label, and not around a jump to it.
    pub fn entered(self) -> BTreeSet<usize> {
        let mut entered = BTreeSet::new();
        for (label, mut from) in self.gotos {
            let mut to = self.labels[&label];
            while let Some(inner) = to.filter(|_| to != from) {
                if to > from {
                    entered.insert(inner);
                    to = self.outer[&inner];
                } else {
                    from = from.and_then(|from| self.outer[&from]);
                }
            }
        }
        entered
    }
}
