//! Reading a phrase as an operand of a given kind.

use std::collections::HashMap;
use std::hash::Hash;

use super::phrase::Phrase;
use super::scope::{Scope, Value};
use crate::diagnostic::Checked;
use crate::format::{Element, Rounding};
use crate::instruction::{Double, Int, IntervalId, Kind, NumberId, Operand, Pair, Slot, TextId, Vector};
use crate::literal::{IntervalLiteral, NumberLiteral};

/// Distinct values, numbered in the order of their first use.
pub struct Pool<T>(HashMap<Box<T>, u32>);

impl<T: Eq + Hash> Pool<T> {
    fn id(&mut self, value: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(value.into()).or_insert(next)
    }

    pub fn into_vec(self) -> Vec<T> {
        let mut entries = Vec::from_iter(self.0);
        entries.sort_by_key(|&(_, id)| id);
        entries.into_iter().map(|(value, _)| *value).collect()
    }
}

pub struct OperandReader<'a> {
    pub scope: &'a Scope<'a>,
    pub numbers: Pool<NumberLiteral>,
    pub intervals: Pool<IntervalLiteral>,
    pub texts: Pool<String>,
}

impl<'a> OperandReader<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self {
            scope,
            numbers: Pool(HashMap::new()),
            intervals: Pool(HashMap::new()),
            texts: Pool(HashMap::new()),
        }
    }

    /// How many distinct numbers, intervals and strings it has read.
    pub fn literals(&self) -> usize {
        self.numbers.0.len() + self.intervals.0.len() + self.texts.0.len()
    }

    pub fn read(&mut self, phrase: Phrase, kind: Kind) -> Checked<Operand> {
        let scope = self.scope;
        Ok(match kind {
            Kind::Int => Operand::Int(self.int(phrase)?),
            Kind::Address => Operand::Address(self.memory(phrase, kind)?.first.address),
            Kind::Slot => Operand::Slot(self.memory(phrase, kind)?.first),
            Kind::Vector => Operand::Vector(self.memory(phrase, kind)?),
            Kind::NumberId => Operand::NumberId(NumberId(self.numbers.id(scope.number(phrase)?))),
            Kind::IntervalId => Operand::IntervalId(IntervalId(self.intervals.id(scope.interval(phrase)?))),
            Kind::TextId => Operand::TextId(TextId(self.texts.id(scope.text(phrase)?))),
            Kind::Rounding => Operand::Rounding(self.mode(phrase)?),
            Kind::FPair => self.pair(phrase, kind, Kind::FReg)?,
            Kind::VPair => self.pair(phrase, kind, Kind::VReg)?,
            Kind::Double if is_double(phrase) => Operand::Double(Double),
            Kind::XReg | Kind::FReg | Kind::VReg | Kind::Target | Kind::Double => self.name(phrase, kind)?,
        })
    }

    fn name(&self, phrase: Phrase, kind: Kind) -> Checked<Operand> {
        match (kind, self.scope.named(phrase)?) {
            (Kind::XReg, Some(Value::XReg(register))) => Ok(Operand::XReg(register)),
            (Kind::FReg, Some(Value::FReg(register))) => Ok(Operand::FReg(register)),
            (Kind::VReg, Some(Value::VReg(register))) => Ok(Operand::VReg(register)),
            (Kind::Target, Some(Value::CodeLabel(target))) => Ok(Operand::Target(target)),
            (Kind::Target, Some(Value::DataLabel(_))) => Err(phrase
                .fault(format!("{phrase} labels data, so nothing can branch to it"))
                .help("a label belongs to the next instruction or data directive")),
            _ => Err(self.scope.misfit(phrase, kind.noun())),
        }
    }

    fn pair(&self, phrase: Phrase, kind: Kind, part: Kind) -> Checked<Operand> {
        if let Some(Ok(&[re, im])) =
            phrase.inside("(", ")").map(|inner| inner.split(&[","])).as_ref().map(Result::as_deref)
        {
            match (self.name(re, part)?, self.name(im, part)?) {
                (Operand::FReg(re), Operand::FReg(im)) => return Ok(Operand::FPair(Pair { re, im })),
                (Operand::VReg(re), Operand::VReg(im)) => return Ok(Operand::VPair(Pair { re, im })),
                _ => {}
            }
        }
        Err(self.scope.misfit(phrase, kind.noun()))
    }

    fn int(&self, phrase: Phrase) -> Checked<Int> {
        match self.scope.named(phrase)? {
            Some(Value::XReg(register)) => Ok(Int::Register(register)),
            _ => self.scope.integer(phrase).map(Int::Constant),
        }
    }

    /// The modes are words only here, so a program may use `up` and `down` as names.
    fn mode(&self, phrase: Phrase) -> Checked<Rounding> {
        phrase.text().parse().map_err(|_| {
            let mut fault = self.scope.misfit(phrase, Kind::Rounding.noun());
            fault.help = vec![format!("the modes are {}", Rounding::ALL.map(Rounding::name).join(", "))];
            fault
        })
    }

    /// `double [address, stride]`, less what the `kind` does not have.
    fn memory(&self, phrase: Phrase, kind: Kind) -> Checked<Vector> {
        let (element, brackets) = match is_double(phrase.first()) && kind != Kind::Address {
            true => (Element::Double, phrase.skip(1)),
            false => (Element::Long, phrase),
        };
        let (address, stride) = match brackets.inside("[", "]").map(|inner| inner.split(&[","])) {
            Some(Ok(parts)) if parts.len() == 1 => (parts[0], Int::Constant(1)),
            Some(Ok(parts)) if parts.len() == 2 && kind == Kind::Vector => (parts[0], self.int(parts[1])?),
            _ => return Err(self.scope.misfit(phrase, kind.noun())),
        };
        Ok(Vector { first: Slot { address: self.scope.address(address)?, element }, stride })
    }
}

fn is_double(phrase: Phrase) -> bool {
    phrase.text().eq_ignore_ascii_case(Kind::Double.tag())
}
