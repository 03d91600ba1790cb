//! The small program that loads an instruction's operands and then runs it.

use vpiac_isa::format::{Element, Interval, Number, Precision, Rounding};
use vpiac_isa::instruction::{
    Address, Double, FReg, HostOp, Instruction, Int, Kind, Operand, Pair, Row, Slot, UnitOp, VReg, Vector,
    XReg,
};
use vpiac_isa::literal::{self, IntervalLiteral, NumberLiteral};
use vpiac_isa::program::{Datum, Program};
use vpiac_isa::wording::counted;

use super::{Answer, RequestError};
use crate::Coprocessor;
use crate::probe::Probe;

/// An instruction with values for its operands.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    program: Program,
    precision: Precision,
    rounding: Rounding,
    row: &'static Row,
    results: Vec<Operand>,
}

/// The kinds of a row's results, and of the operands that take an argument. A vector gives its own length.
fn roles(row: &Row) -> (Vec<Kind>, Vec<Kind>) {
    let mut results: Vec<_> = row.operands.iter().map(|&(_, kind)| kind).collect();
    let mut sources = results.split_off(row.results());
    if sources.contains(&Kind::Vector) {
        sources.retain(|&kind| kind != Kind::Int);
    }
    (results, sources)
}

/// The unit's rows that compute a result from values alone.
fn rows() -> impl Iterator<Item = &'static Row> {
    let is_value = |kind: &Kind| !matches!(kind, Kind::Slot | Kind::NumberId | Kind::IntervalId);
    UnitOp::ROWS.iter().copied().filter(move |row| {
        let (results, sources) = roles(row);
        !results.is_empty() && sources.iter().all(is_value) && (row.is_function() || !sources.is_empty())
    })
}

impl Request {
    /// The instructions that can be requested, in the order of the reference.
    pub fn names() -> impl Iterator<Item = &'static str> {
        rows().map(|row| row.mnemonic)
    }

    /// Parses the arguments, which are literals.
    ///
    /// At a precision in words, a value that 32 words hold is taken exactly, at its shortest length. Any other
    /// is rounded to the precision: an interval's bound outward, and a number by `rounding`.
    pub fn new(
        name: &str,
        precision: Precision,
        rounding: Rounding,
        arguments: &[impl AsRef<str>],
    ) -> Result<Self, RequestError> {
        let row = rows().find(|row| row.mnemonic.eq_ignore_ascii_case(name));
        let row = row.ok_or_else(|| RequestError::Name(name.into()))?;
        let (results, sources) = roles(row);
        if arguments.len() != sources.len() {
            let (wanted, given) = (counted(sources.len(), "argument"), arguments.len());
            return Err(RequestError::Arguments(format!("`{name}` takes {wanted}, not {given}")));
        }

        let mut request = Self { program: Program::default(), precision, rounding, row, results: Vec::new() };
        // Three rectangles of 32 words would not fit the register file, so a complex result overwrites an operand.
        let first = if matches!(results[0], Kind::FPair | Kind::VPair) { 1 } else { 0 };
        request.results = results.iter().zip(first..).map(|(&kind, k)| register(kind, k)).collect();
        let (mut operands, mut lengths) = (request.results.clone(), Vec::new());
        for (k, (kind, text)) in sources.into_iter().zip(arguments).enumerate() {
            let operand = request.operand(kind, results.len() + k, text.as_ref(), &mut lengths);
            let blame = |cause| RequestError::Arguments(format!("argument {} of `{name}`: {cause}", k + 1));
            operands.push(operand.map_err(blame)?);
        }
        if let [a, b] = lengths[..] {
            if a != b {
                return Err(RequestError::Arguments(format!(
                    "the vectors of `{name}` have {a} and {b} entries"
                )));
            }
            operands.insert(results.len(), Operand::Int(Int::Constant(a as i64)));
        }

        let set_precision = match precision {
            Precision::Double => HostOp::SetDouble { double: Double },
            Precision::Words(length) => HostOp::SetPrecision { words: Int::Constant(length.get() as i64) },
        };
        let instruction = Instruction::new(row, &operands, false).expect("the operands follow the row");
        request.program.code.extend([
            set_precision.into(),
            HostOp::SetRounding { mode: rounding }.into(),
            instruction,
        ]);
        Ok(request)
    }

    /// The program. Its last instruction is the one requested.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Lays an argument in memory, and loads it into register `k` unless it is a vector.
    fn operand(
        &mut self,
        kind: Kind,
        k: usize,
        text: &str,
        lengths: &mut Vec<usize>,
    ) -> Result<Operand, String> {
        let element = if self.precision == Precision::Double { Element::Double } else { Element::Long };
        let slot =
            |offset: u64| Slot { address: Address { base: XReg::ZERO, offset: offset as i64 }, element };
        let start = self.program.data_words();
        match kind {
            Kind::Int => {
                let n = text.trim().parse().map_err(|error| format!("not a 64-bit integer: {error}"))?;
                return Ok(Operand::Int(Int::Constant(n)));
            }
            Kind::Vector => {
                let entries = literal::split_vector(text).map_err(|error| error.to_string())?;
                for (index, entry) in entries.iter().enumerate() {
                    self.lay(self.row.operands[0].1, element, entry)
                        .map_err(|cause| format!("entry {}: {cause}", index + 1))?;
                }
                lengths.push(entries.len());
                return Ok(Operand::Vector(Vector { first: slot(start), stride: Int::Constant(1) }));
            }
            _ => self.lay(kind, element, text)?,
        }
        let number = |d, index| UnitOp::Load { d, from: slot(start + index * element.words()) }.into();
        let interval =
            |d, index: u64| UnitOp::ILoad { d, from: slot(start + index * 2 * element.words()) }.into();
        let (operand, code) = (register(kind, k), &mut self.program.code);
        match operand {
            Operand::FReg(d) => code.push(number(d, 0)),
            Operand::VReg(d) => code.push(interval(d, 0)),
            Operand::FPair(d) => code.extend([number(d.re, 0), number(d.im, 1)]),
            Operand::VPair(d) => code.extend([interval(d.re, 0), interval(d.im, 1)]),
            _ => unreachable!("the unit's arguments are integers, vectors or its own registers"),
        }
        Ok(operand)
    }

    /// Adds to the data a value for registers of this kind.
    fn lay(&mut self, kind: Kind, element: Element, text: &str) -> Result<(), String> {
        let part = match kind {
            Kind::FPair => Kind::FReg,
            Kind::VPair => Kind::VReg,
            _ => return self.datum(kind, element, text).map(|datum| self.program.data.push(datum)),
        };
        let parts = literal::split_pair(text).map_err(|error| format!("not a complex value: {error}"))?;
        ["real", "imaginary"].into_iter().zip(parts).try_for_each(|(name, text)| {
            self.lay(part, element, text).map_err(|cause| format!("its {name} part is {cause}"))
        })
    }

    fn datum(&self, kind: Kind, element: Element, text: &str) -> Result<Datum, String> {
        if kind == Kind::FReg {
            let x = text.parse().map_err(|error| format!("not a number: {error}"))?;
            return Ok(Datum::Number(element, NumberLiteral::from(&self.value(&x, self.rounding)).into()));
        }
        let x: IntervalLiteral = text.parse().map_err(|error| format!("not an interval: {error}"))?;
        let x = x.bounds().map_or(Interval::EMPTY, |(lo, hi)| Interval {
            lo: self.value(&lo, Rounding::Down),
            hi: self.value(&hi, Rounding::Up),
        });
        Ok(Datum::Interval(element, IntervalLiteral::from(&x).into()))
    }

    fn value(&self, x: &NumberLiteral, rounding: Rounding) -> Number {
        let exact = if self.precision == Precision::Double { None } else { x.exact() };
        exact.unwrap_or_else(|| x.round(self.precision, rounding).0)
    }

    /// Reads the result from a coprocessor that has run the program.
    pub(super) fn answer(&self, from: &Coprocessor<'_, impl Probe>) -> Option<Answer> {
        let converts =
            matches!(self.program.code.last()?, Instruction::Unit { op: UnitOp::ToInt { .. }, .. });
        Some(match self.results[..] {
            [Operand::XReg(d)] if converts => Answer::Integer(from.integer(d)),
            [Operand::XReg(d)] => Answer::Truth(from.integer(d) != 0),
            [Operand::FReg(d)] => Answer::Number(from.number(d)?, self.precision),
            [Operand::VReg(d)] => Answer::Interval(from.interval(d)?, self.precision),
            [Operand::VReg(d), Operand::VReg(e)] => {
                Answer::Pieces([from.interval(d)?, from.interval(e)?], self.precision)
            }
            [Operand::FPair(d)] => Answer::Complex([from.number(d.re)?, from.number(d.im)?], self.precision),
            [Operand::VPair(d)] => {
                Answer::Rectangle([from.interval(d.re)?, from.interval(d.im)?], self.precision)
            }
            _ => return None,
        })
    }
}

/// The register, or pair of them, of this kind for a row's operand number `k`. Pairs count from 1, so that
/// the smallest header memory has them.
fn register(kind: Kind, k: usize) -> Operand {
    let register = match kind {
        Kind::FReg => FReg::new(k).map(Operand::FReg),
        Kind::VReg => VReg::new(k).map(Operand::VReg),
        Kind::FPair => {
            FReg::new(2 * k - 2).zip(FReg::new(2 * k - 1)).map(|(re, im)| Operand::FPair(Pair { re, im }))
        }
        Kind::VPair => {
            VReg::new(2 * k - 2).zip(VReg::new(2 * k - 1)).map(|(re, im)| Operand::VPair(Pair { re, im }))
        }
        _ => XReg::new(k + 1).map(Operand::XReg),
    };
    register.expect("a row has few operands")
}
