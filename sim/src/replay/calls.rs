//! The calls that have not returned.

use std::rc::Rc;

/// A stack that shares its outer calls with its copies, so that a copy takes constant time and room.
#[derive(Clone, Default)]
pub struct Calls(Option<Rc<Node>>);

/// A `call` instruction, as it was carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    /// Its place in the code.
    pub pc: u32,
    /// The stack pointer at the time.
    pub sp: i64,
    /// How many calls the run had made before it.
    pub number: u64,
}

struct Node {
    call: Call,
    depth: usize,
    outer: Calls,
}

impl Calls {
    /// Calls that never return are taken for jumps from here on. A recursion needs a word of memory for each.
    pub(super) const DEEPEST: usize = 1 << 22;
    /// A `ret` may leave so many calls at once.
    const MOST_LEFT: usize = 64;

    /// How many there are.
    pub fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.depth)
    }

    /// From the latest.
    pub fn iter(&self) -> impl Iterator<Item = Call> {
        self.nodes().map(|node| node.call)
    }

    fn nodes(&self) -> impl Iterator<Item = &Node> {
        std::iter::successors(self.0.as_deref(), |node| node.outer.0.as_deref())
    }

    pub(super) fn enter(&mut self, call: Call) {
        if self.depth() < Self::DEEPEST {
            *self = Self(Some(Rc::new(Node { call, depth: self.depth() + 1, outer: self.clone() })));
        }
    }

    /// A `ret` to a place that follows none of the calls is only a jump.
    pub(super) fn leave(&mut self, to: u32) {
        let left = self.nodes().take(Self::MOST_LEFT).find(|node| node.call.pc + 1 == to);
        if let Some(outer) = left.map(|node| node.outer.clone()) {
            *self = outer;
        }
    }
}

/// One node at a time, since a recursion may be deeper than our own stack.
impl Drop for Calls {
    fn drop(&mut self) {
        while let Some(mut node) = self.0.take().and_then(Rc::into_inner) {
            self.0 = node.outer.0.take();
        }
    }
}
