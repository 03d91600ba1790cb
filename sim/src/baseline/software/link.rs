//! A program with calls in place of the unit's instructions, then an `exit`, then the library.

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{HostOp, Instruction, Int, Operand, Slot, Target, UnitOp, Vector, XReg};
use vpiac_isa::program::{Label, Place, Program, Source};

use super::library::{self, ANSWER, LIBRARY, RESULTS, interval_slot, number_slot};
use super::services::entry_slots;
use crate::LoadError;
use crate::baseline::budget;
use crate::baseline::translate::retarget;
use crate::host::{Links, PROGRAM_WINDOW};

pub(in crate::baseline) struct Linked {
    pub program: Program,
    pub links: Links,
    pub data: &'static [u64],
}

/// The code for one original instruction. A target from `library` on is one of the library's, plus that.
struct Stub {
    code: Vec<Instruction>,
    library: u32,
}

pub(in crate::baseline) fn link(original: &Program) -> Result<Linked, LoadError> {
    let count = original.code.len() as u32;
    let mut stubs = Stub { code: Vec::new(), library: count + 1 };
    let (mut origins, mut starts) = (Vec::new(), Vec::new());
    stubs.call("precision.set");
    for (pc, &instruction) in (0..).zip(&original.code) {
        starts.push(Target(stubs.code.len() as u32));
        stubs.instruction(instruction);
        origins.resize(stubs.code.len(), pc);
        budget::check(original.code.len(), stubs.code.len() + LIBRARY.program.code.len())?;
    }
    starts.push(Target(stubs.code.len() as u32));
    stubs.push(HostOp::Exit { status: Int::Constant(0) });
    origins.resize(stubs.code.len(), count);

    let routines = stubs.code.len() as u32;
    let resolve = |Target(to)| match to.checked_sub(stubs.library) {
        None => starts[to as usize],
        Some(entry) => Target(routines + entry),
    };
    let mut code = stubs.code;
    code.iter_mut().for_each(|it| retarget(it, resolve));
    code.extend(&LIBRARY.program.code);
    code[routines as usize..].iter_mut().for_each(|it| retarget(it, |Target(to)| Target(routines + to)));
    code.shrink_to_fit();
    let moved = |label: &Label| Label { name: label.name.clone(), target: resolve(label.target) };
    let named = |label: &Label| Label { name: label.name.clone(), target: Target(routines + label.target.0) };
    let mut program = Program {
        code,
        places: Vec::new(),
        data: original.data.clone(),
        numbers: original.numbers.clone(),
        intervals: original.intervals.clone(),
        texts: original.texts.clone(),
        sources: original.sources.clone(),
        labels: original.labels.iter().map(moved).chain(LIBRARY.program.labels.iter().map(named)).collect(),
    };
    if !original.places.is_empty() {
        let after = |at: &Place| Place { source: original.sources.len() as u32 + at.source, ..*at };
        let own = origins.iter().map(|&pc| original.places[pc.min(count - 1) as usize]);
        program.places = own.chain(LIBRARY.program.places.iter().map(after)).collect();
        let built_in =
            |it: &Source| Source { name: format!("{}{}", Source::BUILT_IN, it.name), ..it.clone() };
        program.sources.extend(LIBRARY.program.sources.iter().map(built_in));
    }
    let links = Links { origins, entries: starts.into_iter().map(Some).collect(), routines: Some(routines) };
    Ok(Linked { program, links, data: &LIBRARY.data })
}

/// The label of the routine for an instruction, which the library may lack.
fn routine(op: UnitOp) -> String {
    let on_double =
        |operand: &Operand| matches!(operand, Operand::Slot(Slot { element: Element::Double, .. }));
    format!("op.{}{}", op.row().mnemonic, if op.operands().iter().any(on_double) { ".double" } else { "" })
}

/// Whether the library has no routine for an instruction.
pub(in crate::baseline) fn lacks(op: UnitOp) -> bool {
    !LIBRARY.labels.contains_key(&routine(op))
}

impl Stub {
    fn push(&mut self, op: HostOp) {
        self.code.push(op.into());
    }

    fn call(&mut self, routine: &str) {
        let entry = LIBRARY.labels[routine];
        match library::straight_line(entry) {
            Some(code) => self.code.extend_from_slice(code),
            None => self.push(HostOp::Call { to: Target(self.library + entry.0) }),
        }
    }

    /// Lays down at least one instruction.
    fn instruction(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Host(op) => {
                self.push(op);
                if let HostOp::SetPrecision { .. } | HostOp::SetDouble { .. } = op {
                    self.call("precision.set");
                }
            }
            Instruction::Unit { op, .. } if lacks(op) => {
                // The run ends when the host gets here.
                self.code.push(instruction);
            }
            Instruction::Unit { op, double: true } => {
                self.call("precision.double");
                self.operation(op);
                self.call("precision.restore");
            }
            Instruction::Unit { op, double: false } => self.operation(op),
        }
    }

    fn operation(&mut self, op: UnitOp) {
        let operands = op.operands();
        let (results, sources) = operands.split_at(op.row().results());
        if let &[Operand::XReg(d)] = results {
            self.pass(op, sources, library::arguments());
            self.call(&routine(op));
            self.push(HostOp::Mov { d, a: Int::Register(ANSWER) });
        } else {
            self.pass(op, results, RESULTS.into_iter());
            self.pass(op, sources, library::arguments());
            self.call(&routine(op));
        }
    }

    /// Puts operands in registers, as `conventions.vasm` says.
    fn pass(&mut self, op: UnitOp, operands: &[Operand], mut registers: impl Iterator<Item = XReg>) {
        let mut next = || registers.next().expect("there is a register for every operand");
        let constant = |d, value: u64| HostOp::Mov { d, a: Int::Constant(value as i64) };
        let address = |d, Slot { address, .. }| HostOp::Add {
            d,
            a: address.base,
            b: Int::Constant(address.offset.wrapping_add(PROGRAM_WINDOW)),
        };
        for &operand in operands {
            match operand {
                Operand::FReg(f) => self.push(constant(next(), number_slot(f))),
                Operand::VReg(v) => self.push(constant(next(), interval_slot(v))),
                Operand::FPair(z) => _ = z.map(|f| self.push(constant(next(), number_slot(f)))),
                Operand::VPair(z) => _ = z.map(|v| self.push(constant(next(), interval_slot(v)))),
                Operand::Int(a) => self.push(HostOp::Mov { d: next(), a }),
                Operand::Slot(slot) => self.push(address(next(), slot)),
                Operand::Vector(Vector { first, stride }) => {
                    let words = entry_slots(op) * first.element.words();
                    self.push(address(next(), first));
                    self.push(match stride {
                        Int::Constant(stride) => constant(next(), words.wrapping_mul(stride as u64)),
                        Int::Register(a) => HostOp::Mul { d: next(), a, b: Int::Constant(words as i64) },
                    });
                    self.push(constant(next(), first.element.words()));
                }
                // A literal comes through the mailbox.
                _ => {}
            }
        }
    }
}
