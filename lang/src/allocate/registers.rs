//! The machine's registers, and what the allocator knows of them at one point of a routine.

use std::fmt;

use crate::Target;
use crate::flow::{Bank, Class, Plan, Value, heap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register {
    pub bank: Bank,
    pub number: u8,
}

impl Register {
    /// Those that values may have.
    pub fn all(bank: Bank, target: Target) -> impl Iterator<Item = Self> {
        let numbers = match bank {
            Bank::Integer => 1..heap::FIRST_REGISTER,
            Bank::Number => 0..target.headers() / 2,
            Bank::Interval => 0..target.headers() / 4,
        };
        numbers.map(move |number| Self { bank, number: number as u8 })
    }

    /// Where arguments and results of these classes are passed.
    pub fn passing(classes: impl Iterator<Item = Class>) -> Vec<Self> {
        let mut unused =
            [Bank::Integer, Bank::Number, Bank::Interval].map(|bank| Self::all(bank, Target::PAPER));
        classes.filter_map(|class| unused[class.bank as usize].next()).collect()
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", ["x", "f", "v"][self.bank as usize], self.number)
    }
}

/// The most words of the file that a value takes. They are not counted if all the registers fit at once.
pub fn weight(plan: Plan, class: Class) -> usize {
    // A complex function holds eight numbers, each up to two words longer than the precision.
    let most = plan.target.headers() * plan.words + 16 * usize::from(plan.uses_library);
    let numbers = if most <= plan.target.words() { 0 } else { class.bank as usize };
    numbers * if class.long { plan.words.min(plan.target.longest()) } else { 1 }
}

/// A register that is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub register: Register,
    /// `None` if it is stale: it is no longer wanted, but keeps its words until it is written or freed.
    pub value: Option<Value>,
    /// Whether the value's slot holds it too.
    pub is_stored: bool,
    pub words: usize,
}

/// A live value that has no cell is in its slot on the stack. The cells' words are at most the target's.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub cells: Vec<Cell>,
}

impl State {
    pub fn at(&self, register: Register) -> Option<Cell> {
        self.cells.iter().find(|cell| cell.register == register).copied()
    }

    pub fn value_at(&self, register: Register) -> Option<Value> {
        self.at(register)?.value
    }

    pub fn words_at(&self, register: Register) -> usize {
        self.at(register).map_or(0, |cell| cell.words)
    }

    pub fn holding(&self, value: Value) -> Option<Cell> {
        self.cells.iter().find(|cell| cell.value == Some(value)).copied()
    }

    /// The values that are in registers.
    pub fn values(&self) -> Vec<Value> {
        self.cells.iter().filter_map(|cell| cell.value).collect()
    }

    pub fn words(&self) -> usize {
        self.cells.iter().map(|cell| cell.words).sum()
    }

    /// Whether the file has room for so many words in a register, in place of those that it has.
    pub fn fits(&self, register: Register, words: usize, target: Target) -> bool {
        self.words() - self.words_at(register) + words <= target.words()
    }

    pub fn put(&mut self, cell: Cell) {
        self.remove(cell.register);
        self.cells.push(cell);
    }

    pub fn remove(&mut self, register: Register) {
        self.cells.retain(|cell| cell.register != register);
    }

    /// Makes the cells of some values stale.
    pub fn forget(&mut self, is_gone: impl Fn(Value) -> bool) {
        self.cells.iter_mut().for_each(|cell| cell.value = cell.value.filter(|&value| !is_gone(value)));
        self.cells.retain(|cell| cell.value.is_some() || cell.words > 0);
    }
}
