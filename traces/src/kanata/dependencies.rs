//! Which instruction wrote each register that another reads.

use arrayvec::ArrayVec;
use vpiac_isa::instruction::{FReg, HostOp, Instruction, Operand, VReg, XReg};
use vpiac_sim::machine::Design;

use crate::Subject;
use crate::flights::Flight;

/// A dot product has a count, and two vectors with a base and a stride each.
pub const MOST_SOURCES: usize = 5;

// The three kinds of register are numbered as one file, and a set of them has a bit for each.
const NUMBERS: usize = XReg::PHYSICAL;
const INTERVALS: usize = NUMBERS + FReg::COUNT;
const REGISTERS: usize = INTERVALS + VReg::COUNT;
type Registers = u128;

#[derive(Clone, Debug)]
pub struct Dependencies {
    /// By instruction: what it reads, and what it writes.
    accesses: Vec<(Registers, Registers)>,
    /// By register: the serial of its last writer, and that one's row if an arrow can start there.
    writers: [Option<(u64, Option<u64>)>; REGISTERS],
}

impl Dependencies {
    pub fn new(subject: &Subject) -> Self {
        let accesses = (0..).zip(&subject.program.code).map(|(pc, it)| access(subject, pc, it)).collect();
        Self { accesses, writers: [None; REGISTERS] }
    }

    /// Takes the instructions in the order of their issue. Gives the rows that this one depends on.
    pub fn issue(&mut self, flight: Flight) -> ArrayVec<u64, MOST_SOURCES> {
        let (reads, writes) = self.accesses[flight.pc as usize];
        let mut producers = ArrayVec::new();
        for row in members(reads).filter_map(|register| self.writers[register]?.1) {
            if !producers.contains(&row) {
                producers.push(row);
            }
        }
        members(writes).for_each(|register| self.writers[register] = Some((flight.serial, None)));
        producers
    }

    /// From now on, arrows from an instruction start at this row.
    pub fn show(&mut self, flight: Flight, row: u64) {
        for register in members(self.accesses[flight.pc as usize].1) {
            if self.writers[register] == Some((flight.serial, None)) {
                self.writers[register] = Some((flight.serial, Some(row)));
            }
        }
    }
}

fn members(set: Registers) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

fn access(subject: &Subject, pc: u32, instruction: &Instruction) -> (Registers, Registers) {
    let integer = |x: XReg| Registers::from(x != XReg::ZERO) << x.index();
    let number = |f: FReg| 1 << (NUMBERS + f.index());
    // The IEEE processor has no interval registers, though two of its services name one.
    let interval =
        |v: VReg| Registers::from(subject.machine.design == Design::Coprocessor) << (INTERVALS + v.index());
    let named = |operands: &[Operand]| {
        operands.iter().fold(0, |set, &operand| {
            set | match operand {
                Operand::FReg(f) => number(f),
                Operand::VReg(v) => interval(v),
                Operand::FPair(z) => number(z.re) | number(z.im),
                Operand::VPair(z) => interval(z.re) | interval(z.im),
                _ => operand.integer_registers().map(integer).fold(0, |set, x| set | x),
            }
        })
    };
    // The routines that a translation links in have an `ra` of their own.
    let routines = subject.translation.and_then(|translation| translation.routines());
    let link = |pc: u32| match routines {
        Some(first) if pc >= first => integer(XReg::reserved(XReg::RA.index())),
        _ => integer(XReg::RA),
    };
    match instruction {
        Instruction::Host(HostOp::Call { to }) => (0, link(to.0)),
        Instruction::Host(HostOp::Return {}) => (link(pc), 0),
        _ => {
            let operands = instruction.operands();
            let (results, sources) = operands.split_at(instruction.row().results());
            (named(sources), named(results))
        }
    }
}
