//! Where a variable is before an instruction.

use std::cell::LazyCell;

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{FReg, VReg, XReg};

use super::track::{Holder, intersect};
use super::{Absence, Entry, Format, Function, Keeping, Spot, Storage, Symbols};
use crate::Target;
use crate::allocate::Register;
use crate::flow::{Area, Bank, Scalar, Value};

impl Symbols {
    /// Whether a variable is a global that only `main` names, and that is therefore kept as a local of `main`.
    pub fn belongs_to_main(&self, variable: usize) -> bool {
        self.variables[variable].is_global && matches!(self.homes[variable].1, Some(Keeping::Parts(_)))
    }

    /// Where a variable is before instruction `pc`, at which it is [visible](Self::visible). `is_away` says that the
    /// instruction is a call under way, which may have changed any register.
    ///
    /// # Errors
    /// Why it is nowhere. So it is for one that [belongs to `main`](Self::belongs_to_main), in other functions.
    pub fn locate(&self, variable: usize, pc: u32, is_away: bool) -> Result<Storage, Absence> {
        let (sites, format) = (self.sites_of(pc), self.variables[variable].format);
        let function = self.function_at(pc).filter(|&index| index == 0 || !self.belongs_to_main(variable));
        let function = function.map(|index| &self.functions[index]).ok_or(Absence::NotKept);
        if format.has_parts() && self.is_torn(pc) {
            return Err(Absence::Torn);
        }
        let facts = LazyCell::new(|| {
            let each = sites.iter().filter_map(|site| Some(function.ok()?.track.facts(site.point)));
            let common = each.reduce(|mut facts, others| {
                intersect(&mut facts, &others);
                facts
            });
            common.unwrap_or_default()
        });
        let spot = |value: Value| {
            let is_intact = |holder: &Holder| !(is_away && matches!(holder, Holder::Register(_)));
            let holder = facts.iter().filter(|fact| fact.0 == value).map(|fact| fact.1).find(is_intact);
            function?.spot(holder.ok_or(Absence::NotKept)?).ok_or(Absence::NotKept)
        };
        match self.homes[variable].1.as_ref().ok_or(Absence::NotKept)? {
            Keeping::Parts(parts) => {
                parts.iter().map(|&part| spot(part)).collect::<Result<_, _>>().map(Storage::Parts)
            }
            Keeping::Cells(address, sizes) => {
                let (base, start) = match (address.area, address.index) {
                    (Area::Absolute, Some(pointer)) => (Some(spot(pointer)?), 0),
                    (Area::Data(index), None) => (Some(Spot::Constant(self.addresses[index])), 0),
                    (Area::Frame, None) => (None, function?.areas[0]),
                    _ => unreachable!("a variable is in the data, in the frame, or where a value points"),
                };
                let sizes = sizes.iter().map(|&size| match size {
                    Scalar::Constant(n) => Ok(Spot::Constant(n)),
                    Scalar::Value(value) | Scalar::Pair(value, _) => spot(value),
                });
                Ok(Storage::Cells {
                    base,
                    offset: start + address.offset,
                    sizes: sizes.collect::<Result<_, _>>()?,
                })
            }
        }
    }

    /// Whether, before an instruction, a vector, a matrix or a complex value may be halfway through a change.
    pub fn is_torn(&self, pc: u32) -> bool {
        let starts_statement = self.statements.binary_search_by_key(&pc, |statement| statement.pc).is_ok();
        !starts_statement && self.sites_of(pc).iter().any(|site| site.context.is_torn)
    }
}

impl Function {
    /// Where its result is, just after it has returned.
    pub fn returned(&self) -> Option<Storage> {
        let (bank, parts) = match self.result? {
            Format { entry: Entry::Numeric { complex, interval, .. }, axes: 0 } => {
                (if interval { Bank::Interval } else { Bank::Number }, 1 + usize::from(complex))
            }
            Format { axes, .. } => (Bank::Integer, 1 + axes),
        };
        let spots = Register::all(bank, Target::PAPER)
            .take(parts)
            .map(|register| self.spot(Holder::Register(register)));
        spots.collect::<Option<_>>().map(Storage::Parts)
    }

    fn spot(&self, holder: Holder) -> Option<Spot> {
        match holder {
            Holder::Constant(n) => Some(Spot::Constant(n)),
            Holder::Slot { is_spill, offset, double } => {
                let element = if double { Element::Double } else { Element::Long };
                Some(Spot::Stack(self.areas[usize::from(is_spill)] + offset, element))
            }
            Holder::Register(register) => match register.bank {
                Bank::Integer => XReg::new(register.number.into()).map(Spot::XReg),
                Bank::Number => FReg::new(register.number.into()).map(Spot::FReg),
                Bank::Interval => VReg::new(register.number.into()).map(Spot::VReg),
            },
        }
    }
}
