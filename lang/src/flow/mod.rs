//! The flow graph: blocks of the machine's own instructions, on as many registers as they like.
//!
//! A [`Value`] is such a register. It may be written many times, and is written before it is read on every path.

mod builder;
mod host;
mod layout;
mod liveness;
mod operand;
mod origin;
mod precision;
mod simplify;
mod step;
mod value;

pub use builder::Builder;
pub use layout::lay_out;
pub use liveness::{Liveness, Reach};
pub use operand::{Address, Area, Memory, Operand};
pub use origin::{Assignment, Context, Mark, Origin, Source};
pub use precision::Plan;
pub use simplify::simplify;
pub use step::{Action, Callee, Step};
pub use value::{Bank, Class, Scalar, Value};

use std::collections::HashMap;
use std::sync::Arc;

use crate::span::Line;
use crate::symbols::{Declared, Format};

#[derive(Debug, Default)]
pub struct Module {
    /// `main` is the first.
    pub routines: Vec<Routine>,
    pub data: Vec<Data>,
    /// Whether some of the data are as long as the precision that a run starts at.
    pub has_long_data: bool,
    /// By variable, for a debugger.
    pub variables: Vec<Declared>,
    /// By routine: its function's name, the line of that, and its result.
    pub functions: Vec<(String, Line, Option<Format>)>,
}

/// The words of a global, or of a list of literals.
#[derive(Debug)]
pub struct Data {
    pub label: String,
    /// Lines of assembly.
    pub directives: Vec<String>,
    pub words: i64,
}

#[derive(Debug, Default)]
pub struct Routine {
    pub label: String,
    /// In the order of the code. Control starts at the first, and can reach all.
    pub blocks: Vec<Block>,
    /// By value.
    pub classes: Vec<Class>,
    /// The variables that some values hold.
    pub names: HashMap<Value, Arc<str>>,
    /// Words of the stack, for [`Area::Outgoing`] and [`Area::Frame`].
    pub outgoing_words: i64,
    pub frame_words: i64,
}

/// Steps, of which the last and no other passes control on.
pub type Block = Vec<Step>;

/// Adds a step, and leaves no room to spare in a block that it ends. Most blocks are short, and steps are large.
pub fn push(block: &mut Block, step: Step) {
    let ends = matches!(step.action, Action::Jump(_) | Action::Branch(..) | Action::Return | Action::Stop);
    if ends {
        block.reserve_exact(1);
    }
    block.push(step);
    if ends {
        block.shrink_to_fit();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId(pub usize);

/// The registers of `std:heap`. No value gets these or a later one.
pub mod heap {
    pub const FIRST_REGISTER: usize = 24;
    pub const ADDRESS: &str = "x24";
    pub const WORDS: &str = "x25";
    pub const TOP: &str = "x29";
    pub const TAKE: &str = "heap.take";
    pub const GIVE: &str = "heap.give";
}

pub const OUT_OF_STACK: &str = "out of memory: calls nest too deeply, or local arrays are too large";

impl Routine {
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.blocks.iter().flatten()
    }

    pub fn successors(&self, block: BlockId) -> &[BlockId] {
        self.blocks[block.0].last().map_or(&[], Step::successors)
    }

    /// By block.
    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for from in (0..self.blocks.len()).map(BlockId) {
            self.successors(from).iter().for_each(|to| predecessors[to.0].push(from));
        }
        predecessors
    }
}
