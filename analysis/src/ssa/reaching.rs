//! Which store each load of a variable sees, and where several meet: the method of Cytron and others.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::Shape;
use crate::graph::BlockId;

/// A block, and the index of a statement in it.
pub type Place = (BlockId, usize);

/// Where a variable got its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Nowhere,
    Store(Place),
    /// Paths with different sources meet at the start of this block.
    Phi(BlockId),
}

/// Where a procedure names one variable, each in order.
#[derive(Debug, Default)]
pub struct Uses {
    pub stores: Vec<Place>,
    pub loads: Vec<Place>,
    /// Where its value is wanted for the report alone.
    pub shown: Option<Place>,
}

/// The sources of one variable.
#[derive(Debug)]
pub struct Reaching {
    stores: Vec<Place>,
    joins: FxHashSet<BlockId>,
    /// From each number in the walk of the dominators on: the nearest dominator that gives it a value.
    nearest: BTreeMap<usize, Option<BlockId>>,
    /// The sources that something sees, each with whether a load does.
    pub seen: FxHashMap<Source, bool>,
}

impl Reaching {
    /// `None` if that takes more steps than the `budget` has left.
    pub fn new(
        uses: &Uses,
        shape: &Shape,
        frontiers: Option<&[Vec<BlockId>]>,
        budget: &mut usize,
    ) -> Option<Self> {
        let mut spend = |steps: usize| {
            let is_enough = steps <= *budget;
            *budget = budget.saturating_sub(steps);
            is_enough.then_some(())
        };
        let mut givers: Vec<_> = uses.stores.iter().map(|&(block, _)| block).collect();
        givers.dedup();
        let (mut joins, mut next) = (FxHashSet::default(), 0);
        // A single store that comes before every use needs no joins, however many paths there are.
        let is_plain = |block| {
            uses.loads
                .iter()
                .chain(&uses.shown)
                .all(|&load| shape.dominates(block, load.0) && load > uses.stores[0])
        };
        if !matches!(uses.stores[..], [(block, _)] if is_plain(block)) {
            while let Some(&giver) = givers.get(next) {
                let frontier = &frontiers?[giver];
                spend(frontier.len())?;
                givers.extend(frontier.iter().filter(|&&join| joins.insert(join)));
                next += 1;
            }
        }
        let nearest = nearest(givers, shape);
        let mut reaching = Self { stores: uses.stores.clone(), joins, nearest, seen: FxHashMap::default() };
        for (places, is_load) in [(&uses.loads[..], true), (uses.shown.as_slice(), false)] {
            let mut sources: Vec<_> = places.iter().map(|&place| reaching.at(place, shape)).collect();
            while let Some(source) = sources.pop() {
                if reaching.seen.contains_key(&source) {
                    continue;
                }
                reaching.seen.insert(source, is_load);
                if let Source::Phi(block) = source {
                    spend(shape.blocks[block].predecessors.len())?;
                    sources.extend(reaching.inputs(block, shape));
                }
            }
        }
        Some(reaching)
    }

    /// The source just before a statement.
    pub fn at(&self, place @ (block, _): Place, shape: &Shape) -> Source {
        let earlier = self.stores[..self.stores.partition_point(|&store| store < place)].last();
        match earlier {
            Some(&store) if store.0 == block => Source::Store(store),
            _ if self.joins.contains(&block) => Source::Phi(block),
            _ if block == 0 => Source::Nowhere,
            _ => {
                let number = shape.blocks[shape.blocks[block].dominator].subtree.start;
                let giver = self.nearest.range(..=number).next_back().and_then(|(_, &giver)| giver);
                giver.map_or(Source::Nowhere, |giver| self.after(giver, shape))
            }
        }
    }

    /// The source at a block's end.
    pub fn after(&self, block: BlockId, shape: &Shape) -> Source {
        self.at((block, usize::MAX), shape)
    }

    /// The source on each edge into a block.
    pub fn inputs(&self, block: BlockId, shape: &Shape) -> Vec<Source> {
        shape.blocks[block].predecessors.iter().map(|&(from, _)| self.after(from, shape)).collect()
    }
}

/// The givers' subtrees nest. So each takes over from the one around it, and hands back at its end.
fn nearest(mut givers: Vec<BlockId>, shape: &Shape) -> BTreeMap<usize, Option<BlockId>> {
    givers.sort_unstable_by_key(|&giver| shape.blocks[giver].subtree.start);
    let mut nearest = BTreeMap::new();
    for giver in givers {
        let subtree = &shape.blocks[giver].subtree;
        let around = nearest.range(..=subtree.end).next_back().and_then(|(_, &around)| around);
        nearest.extend([(subtree.start, Some(giver)), (subtree.end, around)]);
    }
    nearest
}
