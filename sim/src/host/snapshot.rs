//! What [`replay`](crate::replay) needs of the host: its state as a value, and a hold on its progress.

use vpiac_isa::format::{Precision, Rounding};
use vpiac_isa::instruction::{HostOp, Instruction, XReg};

use super::scoreboard::Reservations;
use super::{Host, Memory, Token};
use crate::Cycle;
use crate::probe::HostEffect;

const MAILBOX_WORDS: usize = Memory::MAILBOX_WORDS as usize;

/// Of main memory it has only the mailbox, which the services write without an event.
#[derive(Clone)]
pub(crate) struct HostState {
    mailbox: [u64; MAILBOX_WORDS],
    lookahead: Option<Token>,
    now: Cycle,
    instructions: u64,
    pc: u32,
    fetched: Cycle,
    x: [i64; XReg::PHYSICAL],
    reservations: Reservations,
    multiplier_free: Cycle,
    precision: Precision,
    rounding: Rounding,
}

impl Host<'_> {
    /// The run has not ended.
    pub fn save(&self) -> HostState {
        let &Self { now, instructions, pc, fetched, x, multiplier_free, precision, rounding, .. } = self;
        HostState {
            mailbox: *self.memory.from(self.memory.mailbox()).first_chunk().expect("memory has a mailbox"),
            lookahead: self.lookahead.clone(),
            now,
            instructions,
            pc,
            fetched,
            x,
            reservations: self.scoreboard.save(),
            multiplier_free,
            precision,
            rounding,
        }
    }

    pub fn restore(&mut self, state: &HostState) {
        let mailbox = self.memory.mailbox().get() as usize;
        self.memory.words_mut()[mailbox..][..MAILBOX_WORDS].copy_from_slice(&state.mailbox);
        self.lookahead.clone_from(&state.lookahead);
        self.scoreboard.restore(&state.reservations);
        (self.now, self.instructions, self.ended) = (state.now, state.instructions, None);
        (self.pc, self.fetched, self.x) = (state.pc, state.fetched, state.x);
        (self.precision, self.rounding) = (state.precision, state.rounding);
        self.multiplier_free = state.multiplier_free;
    }

    pub fn set_limit(&mut self, limit: Cycle) {
        (self.limit, self.alarm) = (limit, Cycle(0));
    }

    /// Keeps the host from running ahead of the instruction that the unit is about to take; or lets it go on.
    pub fn set_held(&mut self, is_held: bool) {
        self.fetched = if is_held { Cycle::NEVER } else { self.now };
    }

    /// Whether the next instruction issues in the current cycle, given that the unit is idle.
    pub fn is_ready(&self) -> bool {
        match self.program.code.get(self.pc as usize) {
            None => false,
            Some(Instruction::Host(HostOp::Mul { .. } | HostOp::MulHigh { .. }))
                if self.now < self.multiplier_free =>
            {
                false
            }
            Some(_) => self.hazard().is_none(),
        }
    }

    /// How many have been issued.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// Whether a value has been taken from the console, and not yet by the program.
    pub fn has_lookahead(&self) -> bool {
        self.lookahead.is_some()
    }

    /// That of the instruction at `pc`, which has just been issued.
    pub(super) fn effect(&self, pc: u32) -> Option<HostEffect> {
        let Instruction::Host(op) = self.program.code[pc as usize] else { return None };
        match op {
            HostOp::Store { a, to } => {
                Some(HostEffect::Store { address: self.word(to).ok()?.get(), data: self.register(a) as u64 })
            }
            HostOp::Call { .. } => Some(HostEffect::Call { pc, sp: self.register(XReg::SP) }),
            HostOp::Return {} => Some(HostEffect::Return { to: self.pc }),
            _ => None,
        }
    }
}
