//! Short-circuit evaluation. The code and the model of its integers share it, so they test in one order.

use crate::tree::{Expr, Kind};
use crate::types::Type;

/// Something that makes blocks, and branches between them.
pub trait Branching<'e> {
    type Block: Copy;

    fn new_block(&mut self) -> Self::Block;

    /// Goes on in a block.
    fn resume(&mut self, block: Self::Block);

    /// As [`branch`](Self::branch), for a comparison of integers or a value that is true unless it is zero.
    fn decide(&mut self, condition: &'e Expr, to: [Self::Block; 2]);

    /// To the first block if the condition holds, else to the second.
    fn branch(&mut self, condition: &'e Expr, to @ [yes, no]: [Self::Block; 2]) {
        match (&condition.kind, &condition.operands[..]) {
            (Kind::Not, [operand]) => self.branch(operand, [no, yes]),
            (Kind::And | Kind::Or, [first, second]) => {
                let next = self.new_block();
                self.branch(
                    first,
                    if matches!(condition.kind, Kind::And) { [next, no] } else { [yes, next] },
                );
                self.resume(next);
                self.branch(second, to);
            }
            // Any other conversion may make a zero of what was none.
            (Kind::Convert, [integer]) if condition.ty == Type::BOOL && integer.ty.integer().is_some() => {
                self.branch(integer, to)
            }
            _ => self.decide(condition, to),
        }
    }
}
