//! The values that names have at one point of a run.

use vpiac_isa::assembler::Named;
use vpiac_isa::format::{Element, Precision};
use vpiac_isa::instruction::{FReg, VReg, XReg};
use vpiac_lang::symbols::{Absence, Entry, Format, Spot, Storage};
use vpiac_sim::Cycle;
use vpiac_sim::replay::{Calls, Timeline};

use crate::expression::{Evaluated, Real, Unknown};
use crate::map::Map;
use crate::value::{Cells, Value};

/// A function's activation, or a routine's.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Counted from the innermost.
    pub level: usize,
    /// Its next instruction, or its call that is under way.
    pub pc: u32,
    /// The call that made it, and `sp` at that time.
    pub caller: Option<u32>,
    pub base: Option<i64>,
}

/// From the innermost.
pub fn frames(pc: u32, calls: &Calls) -> impl Iterator<Item = Frame> {
    let pcs = [pc].into_iter().chain(calls.iter().map(|call| call.pc));
    let makers = calls.iter().map(Some).chain([None]);
    pcs.zip(makers).enumerate().map(|(level, (pc, maker))| Frame {
        level,
        pc,
        caller: maker.map(|call| call.pc),
        base: maker.map(|call| call.sp),
    })
}

#[derive(Clone, Copy)]
pub struct Context<'c, 'a> {
    pub map: &'c Map<'c>,
    /// With every instruction before `pc` finished.
    pub machine: &'c Timeline<'a>,
    pub cycle: Cycle,
    pub pc: u32,
    pub calls: &'c Calls,
    /// The frame whose variables are meant. One of a built-in routine stands for its caller's.
    pub level: usize,
    /// Whether locals are passed over.
    pub is_global: bool,
    /// What `print` has given.
    pub history: &'c [Value],
}

/// Those that start with `$`, besides the registers.
pub const MACHINE_NAMES: [&str; 6] = ["pc", "line", "cycle", "instructions", "precision", "flags"];

/// The register that assembly spells so.
pub fn register(name: &str) -> Option<Spot> {
    let number = name.get(1..).filter(|digits| digits.bytes().all(|it| it.is_ascii_digit()));
    match (name, name.chars().next()?) {
        ("zero", _) => Some(Spot::XReg(XReg::ZERO)),
        ("sp", _) => Some(Spot::XReg(XReg::SP)),
        ("ra", _) => Some(Spot::XReg(XReg::RA)),
        (_, 'x') => XReg::new(number?.parse().ok()?).map(Spot::XReg),
        (_, 'f') => FReg::new(number?.parse().ok()?).map(Spot::FReg),
        (_, 'v') => VReg::new(number?.parse().ok()?).map(Spot::VReg),
        _ => None,
    }
}

fn absent(absence: Absence) -> Unknown {
    Unknown::Absent(match absence {
        Absence::NotKept => "no register or slot holds it here",
        Absence::Torn => "this statement is partway through an assignment",
    })
}

impl Context<'_, '_> {
    fn own_frame(&self, level: usize) -> Option<Frame> {
        frames(self.pc, self.calls).skip(level).find(|frame| !self.map.is_built_in(frame.pc))
    }

    pub fn frame(&self) -> Option<Frame> {
        self.own_frame(self.level)
    }

    /// A variable, a name of assembly, or a register.
    pub fn name(&self, name: &str) -> Evaluated {
        if let Some((symbols, frame)) = self.map.symbols.zip(self.frame()) {
            let variables = symbols.variables();
            let is_meant =
                |&it: &usize| variables[it].name == name && (variables[it].is_global || !self.is_global);
            if let Some(variable) = self.map.visible(frame.pc).iter().copied().find(is_meant) {
                return self.variable(variable);
            }
        }
        let spot = match self.map.names.get(name) {
            Some(&Named::Integer(n)) => Spot::Constant(n),
            Some(Named::Number(x)) => return Ok(Value::Exact(x.into())),
            Some(Named::Interval(x)) => {
                return Ok(Value::Range(x.bounds().map(|(lo, hi)| [&lo, &hi].map(Real::from))));
            }
            Some(&Named::XReg(register)) => Spot::XReg(register),
            Some(&Named::FReg(register)) => Spot::FReg(register),
            Some(&Named::VReg(register)) => Spot::VReg(register),
            // A variable called `x1` must not turn into the register where it is out of scope.
            None => register(name)
                .filter(|_| self.map.data_names().all(|it| it != name))
                .ok_or_else(|| Unknown::OutOfScope(name.into()))?,
        };
        self.register(spot)
    }

    /// What follows a `$`.
    pub fn machine_name(&self, name: &str) -> Evaluated {
        let earlier = |number: usize| self.history.get(number.wrapping_sub(1)).cloned();
        let none = || Unknown::Wrong(format!("`${name}` has no value"));
        Ok(match name {
            "pc" => Value::integer(self.pc),
            "line" => {
                Value::integer(self.frame().and_then(|it| self.map.place(it.pc)).ok_or_else(none)?.line)
            }
            "cycle" => Value::integer(self.cycle.0),
            "instructions" => Value::integer(self.machine.instructions()),
            "flags" => Value::integer(self.machine.flags().bits()),
            "precision" => match self.machine.precision() {
                Precision::Double => Value::integer(0),
                Precision::Words(length) => Value::integer(length.get() as u64),
            },
            "" => earlier(self.history.len()).ok_or_else(none)?,
            _ => match name.parse() {
                Ok(number) => earlier(number).ok_or_else(none)?,
                Err(_) => self.register(register(name).ok_or_else(none)?)?,
            },
        })
    }

    fn register(&self, spot: Spot) -> Evaluated {
        let entry = match spot {
            Spot::FReg(_) | Spot::VReg(_) => Entry::Numeric { complex: false, interval: false, long: true },
            _ => Entry::Integer,
        };
        self.part(spot, entry, 0)
    }

    /// One that is visible in the frame.
    pub fn variable(&self, variable: usize) -> Evaluated {
        let symbols = self.map.symbols.ok_or(absent(Absence::NotKept))?;
        let frame =
            if symbols.belongs_to_main(variable) { frames(self.pc, self.calls).last() } else { self.frame() };
        let (frame, format) = (frame.ok_or(absent(Absence::NotKept))?, symbols.variables()[variable].format);
        // A callee may be changing it through a reference.
        if frame.level > 0 && format.has_parts() && self.own_frame(0).is_some_and(|it| symbols.is_torn(it.pc))
        {
            return Err(absent(Absence::Torn));
        }
        let storage = self.map.locate(variable, frame.pc, frame.level > 0).map_err(absent)?;
        self.stored(&storage, format, frame.base.map_or(self.machine.memory_words().into(), i128::from))
    }

    /// `base` is the frame's.
    pub fn stored(&self, storage: &Storage, format: Format, base: i128) -> Evaluated {
        let sizes = |spots: &[Spot]| {
            spots.iter().map(|&spot| size(self.integer(spot, base)?)).collect::<Result<Vec<_>, _>>()
        };
        match *storage {
            Storage::Parts(ref parts) if format.axes > 0 => {
                let address = self.integer(parts[0], base)?.into();
                Ok(Value::Cells(Cells {
                    address,
                    sizes: sizes(&parts[1..])?,
                    format: Format { axes: 0, ..format },
                }))
            }
            Storage::Parts(ref parts) => {
                scalar(format.entry, |index| self.part(parts[index], format.entry, base))
            }
            Storage::Cells { base: pointer, offset, sizes: ref spots } => {
                let start = pointer.map_or(Ok(base), |spot| self.integer(spot, base).map(i128::from))?;
                self.cells(Cells { address: start + i128::from(offset), sizes: sizes(spots)?, format })
            }
        }
    }

    fn integer(&self, spot: Spot, base: i128) -> Evaluated<i64> {
        match spot {
            Spot::XReg(register) => Ok(self.machine.integer(register)),
            Spot::Constant(n) => Ok(n),
            Spot::Stack(offset, _) => Ok(self.machine.word(base + i128::from(offset))? as i64),
            Spot::FReg(_) | Spot::VReg(_) => unreachable!("these hold no integer"),
        }
    }

    fn precision(&self, entry: Entry) -> Precision {
        if let Entry::Numeric { long: false, .. } = entry {
            Precision::Double
        } else {
            self.machine.precision()
        }
    }

    /// An integer, or a real or imaginary part.
    fn part(&self, spot: Spot, entry: Entry, base: i128) -> Evaluated {
        let (machine, precision, lost) = (self.machine, self.precision(entry), absent(Absence::NotKept));
        Ok(match (spot, entry) {
            (Spot::FReg(register), _) => Value::number(machine.number(register).ok_or(lost)?, precision),
            (Spot::VReg(register), _) => Value::interval(machine.interval(register).ok_or(lost)?, precision),
            (Spot::Stack(offset, element), Entry::Numeric { interval, .. }) => {
                match base + i128::from(offset) {
                    address if interval => Value::interval(machine.interval_at(address, element)?, precision),
                    address => Value::number(machine.number_at(address, element)?, precision),
                }
            }
            (_, Entry::Truth) => Value::Truth(self.integer(spot, base)? != 0),
            _ => Value::integer(self.integer(spot, base)?),
        })
    }

    /// Cells without sizes are one scalar, vector or matrix.
    pub fn cells(&self, cells: Cells) -> Evaluated {
        let Cells { address, format, .. } = cells;
        if !cells.sizes.is_empty() {
            return Ok(Value::Cells(cells));
        }
        let (element, parts) = match format.entry {
            Entry::Numeric { long, complex, .. } => {
                (if long { Element::Long } else { Element::Double }, 1 + u64::from(complex))
            }
            _ => (Element::Double, 1),
        };
        let (count, step) =
            if format.axes > 0 { (1 + format.axes as u64, 1) } else { (parts, format.words() / parts) };
        let spots = (0..count).map(|index| Spot::Stack((index * step) as i64, element));
        self.stored(&Storage::Parts(spots.collect()), format, address)
    }

    /// An entry or a row, which exists.
    pub fn entry(&self, cells: &Cells, index: u64) -> Evaluated {
        let sizes = cells.sizes[1..].to_vec();
        let words = sizes
            .iter()
            .fold(index.saturating_mul(cells.format.words()), |words, &size| words.saturating_mul(size));
        self.cells(Cells { address: cells.address + i128::from(words), sizes, format: cells.format })
    }

    /// The value with its cells read, until `room` for them runs out.
    pub fn read(&self, value: Value, room: &mut u64) -> Evaluated {
        let Value::Cells(cells) = value else { return Ok(value) };
        let mut entries = Vec::new();
        while (entries.len() as u64) < cells.sizes[0] && *room > 0 {
            let before = *room;
            entries.push(self.read(self.entry(&cells, entries.len() as u64)?, room)?);
            *room = (*room).min(before - 1);
        }
        Ok(Value::List(entries, cells.sizes[0]))
    }
}

fn size(word: i64) -> Evaluated<u64> {
    word.try_into().or(Err(Unknown::Wrong(format!("a size of {word} makes no sense"))))
}

fn scalar(entry: Entry, part: impl Fn(usize) -> Evaluated) -> Evaluated {
    match entry {
        Entry::Numeric { complex: true, .. } => Ok(Value::Complex(Box::new([part(0)?, part(1)?]))),
        _ => part(0),
    }
}
