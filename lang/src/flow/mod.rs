//! The flow graph: blocks of the machine's own instructions, on as many registers as they like.
//!
//! A [`Value`] is such a register. It may be written many times, and is written before it is read on every path.

mod builder;
mod layout;
mod liveness;
mod origin;
mod precision;
mod simplify;

pub use builder::Builder;
pub use layout::lay_out;
pub use liveness::{Liveness, Reach};
pub use origin::{Assignment, Context, Mark, Origin, Source};
pub use precision::Plan;
pub use simplify::simplify;

use std::collections::HashMap;
use std::sync::Arc;

use crate::span::Line;
use crate::symbols::{Declared, Format};
use crate::types::Numeric;
use vpiac_analysis::graph::Relation;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bank {
    Integer,
    Number,
    Interval,
}

/// What a value holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    pub bank: Bank,
    /// Whether it may be longer than a double.
    pub long: bool,
}

impl Class {
    pub const INTEGER: Self = Self { bank: Bank::Integer, long: false };

    /// That of one part of one entry.
    pub fn of(ty: Numeric) -> Self {
        Self { bank: if ty.interval { Bank::Interval } else { Bank::Number }, long: ty.long }
    }

    /// Words of main memory that it takes.
    pub fn words(self) -> i64 {
        Numeric { interval: self.bank == Bank::Interval, long: self.long, ..Numeric::DOUBLE }.entry_words()
    }

    /// Its form of `mov`, `ld`, `st` or `free`.
    pub fn mnemonic(self, name: &str) -> String {
        let is_rounded = name == "mov" && self.is_double();
        format!(
            "{}{name}{}",
            if self.bank == Bank::Interval { "i" } else { "" },
            if is_rounded { ".d" } else { "" }
        )
    }

    pub fn is_double(self) -> bool {
        self.bank != Bank::Integer && !self.long
    }
}

/// The value of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Constant(i64),
    Value(Value),
    /// A real part and an imaginary one.
    Pair(Value, Value),
}

/// What an address counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Absolute,
    /// An index into the module's data.
    Data(usize),
    /// A routine's stack holds, from `sp` up: the arguments of its calls,
    Outgoing,
    /// its arrays, and copies of the variables that it passes by reference,
    Frame,
    /// the values that are out of their registers, then `ra`,
    Spills,
    /// and its own arguments.
    Incoming,
}

impl Area {
    pub fn is_on_stack(self) -> bool {
        !matches!(self, Self::Absolute | Self::Data(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub area: Area,
    /// On the stack it includes `sp`, which takes its place if there is none.
    pub index: Option<Value>,
    pub offset: i64,
}

impl Address {
    pub const fn new(area: Area, offset: i64) -> Self {
        Self { area, index: None, offset }
    }

    pub fn held_in(value: Value) -> Self {
        Self { area: Area::Absolute, index: Some(value), offset: 0 }
    }

    /// An address that wraps is behind a check that fails.
    pub fn plus(self, words: i64) -> Self {
        Self { offset: self.offset.wrapping_add(words), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Scalar(Scalar),
    /// A literal, a label, or a register that values never get, as the assembler spells it.
    Spelt(String),
    /// The constant part of an address.
    Offset(Area, i64),
    /// A word, a slot or a vector.
    Memory(Box<Memory>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memory {
    pub address: Address,
    pub double: bool,
    pub stride: Scalar,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    pub results: Vec<Value>,
    pub operands: Vec<Operand>,
    pub line: Line,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// One instruction, by its mnemonic. Two results are a complex pair.
    Instruction(String),
    /// Its result becomes its operand, rounded to the result's class.
    Copy,
    /// The program's own `precision(n)`.
    Precision,
    /// Traps if the relation holds between the first two operands. The message shows any others.
    Check(Relation, String),
    /// Its results are the routine's arguments. Those, and a call's or a return's, take each bank's first registers.
    Enter,
    Call(Callee),

    Jump(BlockId),
    /// To the first block if the relation holds, else to the second.
    Branch(Relation, [BlockId; 2]),
    Return,
    /// Follows an instruction that ends the run.
    Stop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Callee {
    /// By its label.
    Routine(String),
    /// A complex function: the built-in file, and its name there.
    Library(&'static str, &'static str),
}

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

impl From<Value> for Scalar {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<i64> for Scalar {
    fn from(constant: i64) -> Self {
        Self::Constant(constant)
    }
}

impl<T: Into<Scalar>> From<T> for Operand {
    fn from(scalar: T) -> Self {
        Self::Scalar(scalar.into())
    }
}

impl Scalar {
    pub fn of(parts: &[Value]) -> Self {
        if let [re, im] = *parts { Self::Pair(re, im) } else { Self::Value(parts[0]) }
    }

    fn values_mut(&mut self) -> [Option<&mut Value>; 2] {
        match self {
            Self::Constant(_) => [None, None],
            Self::Value(value) => [Some(value), None],
            Self::Pair(re, im) => [Some(re), Some(im)],
        }
    }
}

impl Operand {
    pub fn spelt(text: impl Into<String>) -> Self {
        Self::Spelt(text.into())
    }

    pub fn slot(address: Address, class: Class) -> Self {
        Self::Memory(Box::new(Memory { address, double: class.is_double(), stride: Scalar::Constant(1) }))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let values = match self {
            Self::Scalar(scalar) => scalar.values_mut(),
            Self::Memory(memory) => {
                let Memory { address, stride, .. } = &mut **memory;
                let [stride, _] = stride.values_mut();
                [address.index.as_mut(), stride]
            }
            Self::Spelt(_) | Self::Offset(..) => [None, None],
        };
        values.into_iter().flatten()
    }

    pub fn values(&self) -> impl Iterator<Item = Value> + use<> {
        let of = |scalar| match scalar {
            Scalar::Constant(_) => [None, None],
            Scalar::Value(value) => [Some(value), None],
            Scalar::Pair(re, im) => [Some(re), Some(im)],
        };
        let values = match *self {
            Self::Scalar(scalar) => of(scalar),
            Self::Memory(ref memory) => [memory.address.index, of(memory.stride)[0]],
            Self::Spelt(_) | Self::Offset(..) => [None, None],
        };
        values.into_iter().flatten()
    }
}

impl Step {
    /// One without results or operands.
    pub fn new(action: Action, line: Line) -> Self {
        Self { action, results: Vec::new(), operands: Vec::new(), line, origin: Origin::default() }
    }

    /// The values that it reads.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.operands.iter().flat_map(Operand::values)
    }

    pub fn mnemonic(&self) -> Option<&str> {
        if let Action::Instruction(mnemonic) = &self.action { Some(mnemonic) } else { None }
    }

    pub fn successors(&self) -> &[BlockId] {
        match &self.action {
            Action::Jump(to) => std::slice::from_ref(to),
            Action::Branch(_, to) => to,
            _ => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [BlockId] {
        match &mut self.action {
            Action::Jump(to) => std::slice::from_mut(to),
            Action::Branch(_, to) => to,
            _ => &mut [],
        }
    }
}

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
