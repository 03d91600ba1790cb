//! Copies the [library](crate::baseline::library)'s routines into templates.
//!
//! Each instruction gets a copy of its own, on whichever registers are free. So every cycle has the caller's
//! source line, and the program's `ra` and stack are left alone. A function still pays for a call and a return:
//! they are the jumps to its copy and back.

use std::collections::HashMap;

use vpiac_isa::format::Rounding;
use vpiac_isa::instruction::{
    Address, FReg, HostOp, Instruction, Int, Operand, Slot, Target, UnitOp, VReg, XReg,
};

use super::coder::{Coder, double_in};
use super::expression::Expression::{Constant, Copy};
use super::interval::Pair;
use crate::baseline::convention::{LIBRARY_DATA, SPILLS, WIRED_ZERO, library_integer};
use crate::baseline::library::LIBRARY;
use crate::baseline::translate::template::{Mode, rewrite};

/// The template's name for each of the library's registers that has one so far.
pub(super) type Frame = [Option<FReg>; FReg::COUNT];

/// The library's register for the first double of the operands.
const OPERANDS: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Linkage {
    Inline,
    Called,
}

/// One copy of one routine, as far as it has been made.
#[derive(Default)]
struct Progress {
    /// The mark of each label that has been reached or branched to, and whether it has been laid out.
    marks: HashMap<Target, (Target, bool)>,
    /// Where its branches go.
    pending: Vec<Target>,
}

impl Coder<'_> {
    /// The row `op` as a routine that finds its arguments where it leaves its result, and keeps the mode.
    pub fn routine_of_numbers(&mut self, op: UnitOp, name: &str, linkage: Linkage) {
        self.in_frame(op, |s, sources| {
            for (index, &source) in sources.iter().enumerate() {
                let argument = s.library_register(index);
                s.compute(argument, Copy(source.into()));
            }
            s.link(name, linkage);
        });
    }

    /// The row `op` as a routine that reads its operands where they are, and keeps the mode.
    pub fn routine(&mut self, op: UnitOp, name: &str, linkage: Linkage) {
        self.in_frame(op, |s, _| s.link(name, linkage));
    }

    /// The same for one that starts in `mode` and may end in any. What follows is likely to want `up`.
    pub fn routine_from(&mut self, mode: Rounding, op: UnitOp, name: &str, linkage: Linkage) {
        self.require(Mode::Fixed(mode));
        self.routine(op, name, linkage);
        self.switch(Rounding::Up);
    }

    fn in_frame(&mut self, op: UnitOp, code: impl FnOnce(&mut Self, &[FReg])) {
        if let Some(&Operand::Int(a)) = op.operands().last() {
            self.emit(HostOp::Mov { d: library_integer(1), a });
        }
        self.apart(op, |s, results, sources| {
            let mut frame = [None; FReg::COUNT];
            for (index, &name) in (0..).zip(results).chain((OPERANDS..).zip(sources)) {
                frame[index] = Some(name);
            }
            s.frame = Some(frame);
            code(s, sources);
            s.frame = None;
        });
    }

    fn library_register(&mut self, index: usize) -> FReg {
        let mut frame = self.frame.expect("a routine is being copied");
        let name = *frame[index].get_or_insert_with(|| self.fresh());
        self.frame = Some(frame);
        name
    }

    /// What an interval register is, if a routine is being copied.
    pub(super) fn library_pair(&mut self, v: VReg) -> Option<Pair> {
        self.frame.is_some().then(|| Pair([0, 1].map(|k| self.library_register(2 * v.index() + k))))
    }

    fn link(&mut self, name: &str, linkage: Linkage) {
        let entry = LIBRARY.entry(name);
        match linkage {
            Linkage::Inline => self.inline(entry),
            Linkage::Called => {
                let (start, after) = (self.new_mark(), self.new_mark());
                self.emit(HostOp::Jump { to: start });
                self.place(after);
                self.set_aside(start, after, |s| s.inline(entry));
            }
        }
        self.uses_library = true;
    }

    /// The path that takes no branch is laid here, and the others are set aside.
    fn inline(&mut self, entry: Target) {
        let (mut progress, after) = (Progress::default(), self.new_mark());
        self.path(entry, &mut progress);
        self.place(after);
        while let Some(target) = progress.pending.pop() {
            if !progress.marks[&target].1 {
                let start = self.new_mark();
                self.set_aside(start, after, |s| s.path(target, &mut progress));
            }
        }
    }

    /// Copies up to a `ret`, or up to an instruction that has been copied already. A `jmp` is only followed.
    fn path(&mut self, mut at: Target, progress: &mut Progress) {
        loop {
            if LIBRARY.is_labelled(at) {
                let (mark, laid) = self.mark_of(at, progress);
                if std::mem::replace(laid, true) {
                    return self.emit(HostOp::Jump { to: *mark });
                }
                self.place(*mark);
            }
            let instruction = LIBRARY.instruction(at);
            at.0 += 1;
            match instruction {
                Instruction::Host(HostOp::Return {}) => return,
                Instruction::Host(HostOp::Jump { to }) => at = to,
                Instruction::Host(HostOp::Call { to }) => self.inline(to),
                _ => self.copy(instruction, progress),
            }
        }
    }

    fn mark_of<'p>(&mut self, at: Target, progress: &'p mut Progress) -> &'p mut (Target, bool) {
        progress.marks.entry(at).or_insert_with(|| (self.new_mark(), false))
    }

    fn copy(&mut self, instruction: Instruction, progress: &mut Progress) {
        let integer = |x: XReg| if x == XReg::ZERO { x } else { library_integer(x.index()) };
        let address = |Address { base, offset }| Address {
            base: if base == XReg::ZERO { SPILLS } else { integer(base) },
            offset: offset + LIBRARY_DATA as i64,
        };
        let renamed = rewrite(&instruction, |_, operand| match operand {
            Operand::FReg(f) if f != WIRED_ZERO => Operand::FReg(self.library_register(f.index())),
            Operand::XReg(x) => Operand::XReg(integer(x)),
            Operand::Int(Int::Register(x)) => Operand::Int(Int::Register(integer(x))),
            Operand::Address(at) => Operand::Address(address(at)),
            Operand::Slot(slot) => Operand::Slot(Slot { address: address(slot.address), ..slot }),
            Operand::Target(target) => {
                progress.pending.push(target);
                Operand::Target(self.mark_of(target, progress).0)
            }
            other => other,
        });
        let Instruction::Unit { op, .. } = renamed else { return self.emit(renamed) };
        match op {
            UnitOp::Literal { d, value } => self.compute(d, Constant(LIBRARY.number(value))),
            UnitOp::ILoad { d, from } => {
                let Pair(registers) = self.pair(d);
                self.load_bounds(registers, from, None);
            }
            UnitOp::IStore { a, to } => {
                for (nth, a) in (0..).zip(self.pair(a).0) {
                    self.emit(UnitOp::Store { a, to: double_in(to, nth) });
                }
            }
            _ if super::is_for_intervals(&renamed) => self.in_any_mode(|s| s.interval_row(op)),
            _ => self.emit(op),
        }
    }
}
