//! Programs and machines from a string of choices. Most choices are tame, so that a run seldom ends at its first
//! instruction, and the rest lie at the ends of their ranges.

use arbitrary::{Arbitrary, Unstructured};
use vpiac_isa::format::{Element, Number, Precision, Rounding};
use vpiac_isa::instruction::{
    Address, Double, FReg, HostOp, Instruction, Int, IntervalId, Kind, NumberId, Operand, Pair, Row, Slot,
    Target, TextId, UnitOp, VReg, Vector, XReg,
};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};
use vpiac_isa::program::{Datum, Program};
use vpiac_sim::machine::{Machine, Parameter};

/// Registers of each kind that start with values, and that most operands name.
const BUSY: usize = 4;
/// Slots of each format at the start of memory, the long ones first.
const SLOTS: u64 = 4;
const LONGEST_PROGRAM: usize = 64;

const NUMBERS: [&str; 16] = [
    "1", "-1", "0", "-0", "2", "0.5", "-2.5", "0.1", "1/3", "710", "1e22", "1e-310", "0x1p63", "inf", "-inf",
    "nan",
];
const EXPONENTS: [i16; 12] = [0, 0, -1, 52, 63, -64, 128, 1023, -1022, -1074, i16::MAX, i16::MIN];
const INTEGERS: [i64; 12] = [0, -1, -2, 32, 33, 63, 64, 256, 1 << 32, 1 << 62, i64::MAX, i64::MIN];

pub struct Draw<'a> {
    choices: Unstructured<'a>,
    program: Program,
}

impl<'a> Draw<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { choices: Unstructured::new(bytes), program: Program::default() }
    }

    fn any<T: Arbitrary<'a> + Default>(&mut self) -> T {
        self.choices.arbitrary().unwrap_or_default()
    }

    fn below(&mut self, count: usize) -> usize {
        self.choices.choose_index(count).unwrap_or_default()
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn is_rare(&mut self) -> bool {
        self.below(16) == 15
    }

    pub fn precision(&mut self) -> Precision {
        let words = if self.is_rare() { 32 - self.below(32) } else { self.below(5) };
        Precision::words(words).unwrap_or(Precision::Double)
    }

    pub fn memory_words(&mut self) -> u64 {
        if self.is_rare() { 1 + u64::from(self.any::<u16>() % 1024) } else { 1024 }
    }

    /// A machine with any latencies, and any parameters that work.
    pub fn variant(&mut self, paper: &Machine) -> Machine {
        let mut description = (**paper).clone();
        let host = &mut description.host;
        for latency in [
            &mut host.load,
            &mut host.multiply,
            &mut host.multiply_interval,
            &mut host.divide,
            &mut host.taken_branch,
        ] {
            *latency = self.one_of(&[*latency, 1, 2, 3, 9, 1, 2, 1000]);
        }
        let mut machine = Machine::try_from(description).unwrap();
        for _ in 0..self.below(8) {
            let parameter = self.one_of(&Parameter::ALL);
            let range = match parameter {
                _ if parameter.is_switch() => 2,
                Parameter::MultiplierStages | Parameter::SeedBits | Parameter::Bus => 17,
                Parameter::SignificandWords => 257,
                _ => 65,
            };
            let step = if parameter == Parameter::MultiplierBits { 16 } else { 1 + usize::from(range == 65) };
            let value = self.below(range) / step * step;
            machine = machine.with([(parameter, value as u32)]).unwrap_or(machine);
        }
        machine
    }

    /// It loads the busy registers, and then has an instruction of any row for as long as the choices last.
    pub fn program(mut self) -> Program {
        self.program.texts = vec!["{} and {}".into()];
        for index in 0..BUSY {
            let (number, interval) = (self.number_id(), self.interval_id());
            self.program.code.extend::<[Instruction; 3]>([
                HostOp::Mov { d: XReg::new(index).unwrap(), a: Int::Constant(index as i64) }.into(),
                UnitOp::Literal { d: FReg::new(index).unwrap(), value: number }.into(),
                UnitOp::ILiteral { d: VReg::new(index).unwrap(), value: interval }.into(),
            ]);
        }
        for element in [Element::Long, Element::Double] {
            let intervals = self.program.intervals.iter().take(SLOTS as usize);
            self.program
                .data
                .extend(intervals.map(|interval| Datum::Interval(element, interval.clone().into())));
        }
        let rows = Vec::from_iter(Instruction::rows());
        while !self.choices.is_empty() && self.program.code.len() < LONGEST_PROGRAM {
            let row = self.one_of(&rows);
            let instruction = self.instruction(row);
            self.program.code.push(instruction);
        }
        let reached = |operand| if let Operand::Target(Target(to)) = operand { to as usize } else { 0 };
        let end = self.program.code.iter().flat_map(Instruction::operands).map(reached).max().unwrap_or(0);
        self.program.code.resize(end.max(self.program.code.len()), HostOp::Nop {}.into());
        self.program
    }

    fn instruction(&mut self, row: &Row) -> Instruction {
        let operands = Vec::from_iter(row.operands.iter().map(|&(_, kind)| self.operand(kind)));
        Instruction::new(row, &operands, row.takes_double && self.is_rare()).unwrap()
    }

    fn operand(&mut self, kind: Kind) -> Operand {
        match kind {
            Kind::XReg => Operand::XReg(self.x()),
            Kind::FReg => Operand::FReg(self.f()),
            Kind::VReg => Operand::VReg(self.v()),
            Kind::FPair => Operand::FPair(Pair { re: self.f(), im: self.f() }),
            Kind::VPair => Operand::VPair(Pair { re: self.v(), im: self.v() }),
            Kind::Int => Operand::Int(self.int()),
            Kind::Address => Operand::Address(self.slot().address),
            Kind::Slot => Operand::Slot(self.slot()),
            Kind::Vector => Operand::Vector(Vector { first: self.slot(), stride: self.int() }),
            Kind::Target => {
                let next = self.program.code.len() + 1;
                Operand::Target(Target(
                    if self.is_rare() { self.below(next) } else { next + self.below(4) } as u32
                ))
            }
            Kind::NumberId => Operand::NumberId(self.number_id()),
            Kind::IntervalId => Operand::IntervalId(self.interval_id()),
            Kind::TextId => Operand::TextId(TextId(0)),
            Kind::Rounding => Operand::Rounding(self.one_of(&Rounding::ALL)),
            Kind::Double => Operand::Double(Double),
        }
    }

    fn register(&mut self, count: usize) -> usize {
        if self.is_rare() { count - 1 - self.below(count) } else { self.below(BUSY) }
    }

    fn x(&mut self) -> XReg {
        XReg::new(self.register(XReg::COUNT)).unwrap()
    }

    fn f(&mut self) -> FReg {
        FReg::new(self.register(FReg::COUNT)).unwrap()
    }

    fn v(&mut self) -> VReg {
        VReg::new(self.register(VReg::COUNT)).unwrap()
    }

    fn awkward_integer(&mut self) -> i64 {
        if self.is_rare() { self.any() } else { self.one_of(&INTEGERS) }
    }

    fn int(&mut self) -> Int {
        match self.below(8) {
            0..5 => Int::Constant(self.one_of(&[1, 2, 3])),
            5 | 6 => Int::Register(self.x()),
            _ => Int::Constant(self.awkward_integer()),
        }
    }

    fn slot(&mut self) -> Slot {
        let element = self.one_of(&[Element::Long, Element::Double]);
        let start = if element == Element::Long { 0 } else { 2 * SLOTS * Element::Long.words() };
        let address = match self.below(16) {
            15 => Address { base: self.x(), offset: self.awkward_integer() },
            14 => Address { base: self.one_of(&[XReg::SP, XReg::ZERO]), offset: self.any::<i8>().into() },
            index => {
                let offset = start + 2 * (index as u64 % SLOTS) * element.words();
                Address { base: XReg::ZERO, offset: offset as i64 }
            }
        };
        Slot { address, element }
    }

    fn number(&mut self) -> NumberLiteral {
        if self.below(2) == 0 {
            return self.one_of(&NUMBERS).parse().unwrap();
        }
        let mut words = vec![self.one_of(&[0, u64::MAX]); self.precision().length().get()];
        for _ in 0..self.below(3) {
            let (index, bit) = (self.below(words.len()), self.below(64));
            words[index] ^= if self.is_rare() { self.any() } else { 1 << bit };
        }
        *words.last_mut().unwrap() |= 1 << 63;
        let exponent = if self.is_rare() { self.any() } else { self.one_of(&EXPONENTS) };
        (&Number::normal(self.any(), exponent, &words).unwrap()).into()
    }

    fn number_id(&mut self) -> NumberId {
        let number = self.number();
        self.program.numbers.push(number);
        NumberId(self.program.numbers.len() as u32 - 1)
    }

    fn interval_id(&mut self) -> IntervalId {
        let a = self.number();
        let b = if self.below(4) == 0 { a.clone() } else { self.number() };
        let interval = IntervalLiteral::new(a.clone(), b.clone()).or(IntervalLiteral::new(b, a));
        self.program.intervals.push(interval.unwrap_or(IntervalLiteral::EMPTY));
        IntervalId(self.program.intervals.len() as u32 - 1)
    }
}
