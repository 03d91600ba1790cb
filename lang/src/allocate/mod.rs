//! Register allocation.
//!
//! Two things run out: the registers of each bank, and the words that all numbers and intervals share. At 32
//! words the paper's 256 hold only four intervals, so which values are in registers has to change from step to step.
//!
//! Blocks are taken in order, each from a [`State`] that says what the registers hold. Within a block ([`step`]),
//! room is made by Belady's rule: the value that waits longest to be read goes to the stack. Code on each edge
//! ([`conform`]) then turns the state at its start into that at its end. All this is done twice, and the second time
//! a loop starts with what the first left at its bottom, so that spills move out of it. A call keeps no register.

mod conform;
mod outlook;
mod registers;
mod slots;
mod step;

use std::collections::HashMap;

use outlook::Outlook;
pub use registers::Register;
use registers::{Cell, State};
use slots::Slots;

use crate::flow::{
    Action, Block, BlockId, Class, Liveness, Origin, Plan, Reach, Routine, Step, Value, lay_out,
};
use crate::span::Line;
use crate::symbols::Track;

/// A routine in which each value has one register, and no step needs another: copies have become instructions,
/// and calls and returns have no operands.
pub struct Allocated {
    pub routine: Routine,
    /// By value.
    pub registers: Vec<Register>,
    pub spill_words: i64,
    pub track: Track,
}

struct Allocator<'a> {
    routine: &'a Routine,
    plan: Plan,
    liveness: Liveness,
    outlook: Outlook,
    /// By value: the register that would spare it a move.
    homes: Vec<Option<Register>>,
    /// By block, as far as they have been allocated.
    entries: Vec<State>,
    slots: Slots,
    /// Each value in each register that it gets is a value of the result.
    numbers: HashMap<(Option<Value>, Register), Value>,

    /// The block and the step being allocated.
    at: (BlockId, usize),
    line: Line,
    /// That step's, less what has been passed on to the code.
    origin: Origin,
    state: State,
    code: Block,
    /// The steps that the code may have, and those of the blocks that this pass has finished.
    room: usize,
    taken: usize,
}

/// # Errors
/// The line at which the code comes to more steps than there is `room` for.
pub fn allocate(routine: &Routine, plan: Plan, room: usize) -> Result<Allocated, Line> {
    let mut allocator = Allocator {
        routine,
        plan,
        liveness: Liveness::new(routine),
        outlook: Outlook::new(routine),
        homes: vec![None; routine.classes.len()],
        entries: Vec::new(),
        slots: Slots::default(),
        numbers: HashMap::new(),
        at: (BlockId(0), 0),
        line: 1,
        origin: Origin::default(),
        state: State::default(),
        code: Block::new(),
        room,
        taken: 0,
    };
    allocator.note_arguments();
    let trial = allocator.pass(Vec::new(), drop)?;
    let mut blocks = Vec::new();
    let exits = allocator.pass(trial, |block| blocks.push(block))?;
    allocator.connect(blocks, exits)
}

impl Allocator<'_> {
    fn class(&self, value: Value) -> Class {
        self.routine.classes[value.0]
    }

    /// The cell of a value that has just been written.
    fn cell(&self, value: Value, register: Register) -> Cell {
        let words = registers::weight(self.plan, self.class(value));
        Cell { register, value: Some(value), is_stored: false, words }
    }

    /// The cells in which arguments or results are passed.
    fn passing(&self, values: &[Value]) -> Vec<Cell> {
        let registers = Register::passing(values.iter().map(|&value| self.class(value)));
        values.iter().zip(registers).map(|(&value, register)| self.cell(value, register)).collect()
    }

    fn number(&mut self, value: Option<Value>, register: Register) -> Value {
        let next = Value(self.numbers.len());
        *self.numbers.entry((value, register)).or_insert(next)
    }

    fn check_room(&self) -> Result<(), Line> {
        if self.taken + self.code.len() <= self.room { Ok(()) } else { Err(self.line) }
    }

    fn take_code(&mut self) -> Block {
        self.taken += self.code.len();
        self.code.shrink_to_fit();
        std::mem::take(&mut self.code)
    }

    /// A temporary that is an argument or a result is best made where it is passed.
    fn note_arguments(&mut self) {
        for step in
            self.routine.steps().filter(|step| matches!(step.action, Action::Call(_) | Action::Return))
        {
            let values: Vec<_> = step.uses().collect();
            for (value, cell) in values.iter().zip(self.passing(&values)) {
                if self.liveness.reach(*value) == Reach::Local {
                    self.homes[value.0] = Some(cell.register);
                }
            }
        }
    }

    /// Hands each block's code to `keep`, and gives its state at its end. `trial` has those states from an earlier
    /// pass, if there was one.
    fn pass(&mut self, trial: Vec<State>, mut keep: impl FnMut(Block)) -> Result<Vec<State>, Line> {
        (self.entries, self.slots, self.numbers, self.taken) = Default::default();
        let mut exits = trial;
        for (block, predecessors) in self.routine.predecessors().iter().enumerate() {
            self.state = self.entry(BlockId(block), predecessors, &exits);
            self.entries.push(self.state.clone());
            self.block(BlockId(block))?;
            keep(self.take_code());
            exits.resize_with(exits.len().max(block + 1), State::default);
            exits[block] = self.state.clone();
        }
        Ok(exits)
    }

    /// The state that a block starts in: that of the predecessor which is likely to lead to it most often.
    fn entry(&mut self, block: BlockId, predecessors: &[BlockId], exits: &[State]) -> State {
        let known = |&from: &BlockId| {
            let mut state = exits.get(from.0)?.clone();
            state.forget(|value| !self.liveness.is_live_in(value, block));
            let depth = self.outlook.innermost(from).map_or(0, |it| it.depth);
            Some(((from.0 >= block.0, depth, state.values().len(), state.words()), state))
        };
        let mut candidates: Vec<_> = predecessors.iter().filter_map(known).collect();
        candidates.sort_by_key(|&(merit, _)| merit);
        let Some(((is_latch, ..), mut state)) = candidates.pop() else { return State::default() };
        let is_header = predecessors.last().is_some_and(|last| last.0 >= block.0);
        for cell in &mut state.cells {
            let Some(value) = cell.value else { continue };
            // Rather one store before a loop than one in it.
            let is_stored = |(_, other): &(_, State)| other.holding(value).is_none_or(|it| it.is_stored);
            cell.is_stored &= is_latch || candidates.iter().all(is_stored);
            if is_header {
                self.homes[value.0] = Some(cell.register);
            }
        }
        state
    }

    /// Puts a block on each edge that needs code, straight after the block that it leaves.
    fn connect(mut self, mut blocks: Vec<Block>, exits: Vec<State>) -> Result<Allocated, Line> {
        let mut order = Vec::new();
        for (from, exit) in exits.into_iter().enumerate() {
            let mut last = blocks[from].pop().expect("a block ends with a step that passes control on");
            let (mut edges, last_context) = (Vec::new(), last.origin.context);
            // A statement that is only copies may have its first instruction on the edge. It has not run before that.
            let opens_statement = matches!(last.action, Action::Jump(_))
                && blocks[from].last().is_none_or(|step| step.origin.context.mark != last_context.mark);
            let mut skipped =
                if opens_statement { std::mem::take(&mut last.origin.skipped) } else { Vec::new() };
            for to in last.successors_mut() {
                (self.state, self.line) =
                    (exit.clone(), self.routine.blocks[from].last().map_or(1, |it| it.line));
                self.origin = Origin::new(last_context, std::mem::take(&mut skipped));
                let (block, entry) = (*to, self.entries[to.0].clone());
                let mut leaving = exit.values();
                leaving.retain(|&value| self.liveness.is_live_in(value, block));
                leaving.retain(|&value| entry.holding(value).is_none_or(|cell| cell.is_stored));
                self.conform(&entry.cells, &leaving);
                if self.code.is_empty() && self.origin.skipped.is_empty() {
                    continue;
                }
                self.code.push(Step {
                    origin: self.origin.inserted(),
                    ..Step::new(Action::Jump(block), self.line)
                });
                *to = BlockId(blocks.len());
                self.check_room()?;
                blocks.push(self.take_code());
                edges.push((block.0 == from + 1, *to));
            }
            blocks[from].push(last);
            edges.sort_by_key(|&(falls_through, _)| falls_through);
            order.push(BlockId(from));
            order.extend(edges.into_iter().map(|(_, edge)| edge));
        }

        drop((self.entries, self.liveness, self.outlook));
        let mut placed: Vec<_> = self.numbers.into_iter().collect();
        placed.sort_by_key(|&(_, number)| number.0);
        let name = |&((value, _), number): &((Option<_>, _), _)| {
            Some((number, self.routine.names.get(&value?)?.clone()))
        };
        let names = placed.iter().filter_map(name).collect();
        let track = Track::new(self.routine, &mut blocks, |value| placed[value.0].0);
        let label = self.routine.label.clone();
        let mut routine = Routine { label, blocks, names, classes: Vec::new(), ..*self.routine };
        lay_out(&mut routine, &order);
        let registers = placed.into_iter().map(|((_, register), _)| register).collect();
        Ok(Allocated { routine, registers, spill_words: self.slots.words, track })
    }
}
