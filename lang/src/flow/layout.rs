//! Puts a routine's blocks in order, with no more of them than its branches need.

use std::mem::{replace, take};

use super::{Action, Block, BlockId, Routine, Step};

/// Keeps the blocks that control can reach, in this order, and numbers them afresh.
pub fn lay_out(routine: &mut Routine, order: &[BlockId]) {
    skip_empty_blocks(routine);
    // By block: how many edges lead to it from those in reach. The caller counts as one.
    let (mut entries, mut pending) = (vec![0; routine.blocks.len()], vec![BlockId(0)]);
    while let Some(block) = pending.pop() {
        entries[block.0] += 1;
        if entries[block.0] == 1 {
            pending.extend(routine.successors(block));
        }
    }
    let (mut blocks, mut renumbered) = (Vec::<Block>::new(), vec![BlockId(0); entries.len()]);
    for &old in order.iter().filter(|old| entries[old.0] > 0) {
        let steps = take(&mut routine.blocks[old.0]);
        let falls_in = |last: &mut Step| last.action == Action::Jump(old) && entries[old.0] == 1;
        match blocks.last_mut().and_then(|before| before.pop_if(falls_in).map(|_| before)) {
            Some(before) => before.extend(steps),
            None => blocks.push(steps),
        }
        renumbered[old.0] = BlockId(blocks.len() - 1);
    }
    blocks.iter_mut().for_each(Block::shrink_to_fit);
    routine.blocks = blocks;
    targets(routine).for_each(|to| *to = renumbered[to.0]);
}

fn targets(routine: &mut Routine) -> impl Iterator<Item = &mut BlockId> {
    routine.blocks.iter_mut().filter_map(|block| block.last_mut()).flat_map(Step::successors_mut)
}

/// A jump to a block that only jumps goes to the end of the chain; or into it, if it is a circle.
fn skip_empty_blocks(routine: &mut Routine) {
    let mut ends: Vec<_> = (0..routine.blocks.len()).map(BlockId).collect();
    let mut seen = vec![false; ends.len()];
    for first in 0..ends.len() {
        let (mut chain, mut at) = (Vec::new(), BlockId(first));
        while !replace(&mut seen[at.0], true)
            && let [Step { action: Action::Jump(to), .. }] = routine.blocks[at.0][..]
        {
            chain.push(replace(&mut at, to));
        }
        let end = ends[at.0];
        chain.into_iter().for_each(|block| ends[block.0] = end);
    }
    targets(routine).for_each(|to| *to = ends[to.0]);
}
