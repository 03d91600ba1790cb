//! What the host does at no cost when it reaches the code for one of the unit's instructions, just as it does
//! for the coprocessor: it converts decimal text, and it traps. It computes no result.

use vpiac_isa::format::{Class, Element, Interval, Number};
use vpiac_isa::instruction::{FReg, UnitOp, VReg};

use super::library::{FLAGS, interval_slot, number_slot};
use crate::host::{Host, Issue, Printed, Terms};
use crate::run::{Fault, Step};

/// The slots in one entry of a dot product's vectors.
pub(super) fn entry_slots(op: UnitOp) -> u64 {
    match op {
        UnitOp::CIDot { .. } => 4,
        UnitOp::IDot { .. } | UnitOp::CDot { .. } => 2,
        _ => 1,
    }
}

/// A register's value. No routine may be part of the way through writing it.
pub(super) fn held_number(host: &Host, register: FReg) -> Number {
    host.memory.get(host.memory.spill_area().plus(number_slot(register)))
}

/// As [`held_number`].
pub(super) fn held_interval(host: &Host, register: VReg) -> Interval {
    let lower = host.memory.spill_area().plus(interval_slot(register));
    Interval { lo: host.memory.get(lower), hi: host.memory.get(lower.plus(Element::Long.words())) }
}

pub(super) fn serve(host: &mut Host, issue: &Issue) -> Step {
    let &Issue { op: &op, pc, precision, .. } = issue;
    let raised = match op {
        UnitOp::Literal { value, .. } => host.post_number(value, issue, Element::Long),
        UnitOp::ILiteral { value, .. } => host.post_interval(value, issue, Element::Long),
        UnitOp::Read { .. } => host.post_input_number(issue, Element::Long)?,
        UnitOp::IRead { .. } => host.post_input_interval(issue, Element::Long)?,
        UnitOp::Print { a } => return host.print(Printed::Number(held_number(host, a), precision), pc),
        UnitOp::IPrint { a } => return host.print(Printed::Interval(held_interval(host, a), precision), pc),
        _ => return check(host, op).map_err(|fault| host.trap(pc, fault)),
    };
    host.deliver(FLAGS, host.register(FLAGS) | i64::from(raised.bits()));
    Ok(())
}

fn check(host: &Host, op: UnitOp) -> Result<(), Fault> {
    use UnitOp::*;
    match op {
        Load { from, .. } => host.memory.holds_number(host.slots(from, 1)?, from.element),
        ILoad { from, .. } => host.memory.holds_interval(host.slots(from, 2)?, from.element),
        Store { to, .. } => host.slots(to, 1).map(drop),
        IStore { to, .. } => host.slots(to, 2).map(drop),
        Dot { n, a, b, .. } | IDot { n, a, b, .. } | CDot { n, a, b, .. } | CIDot { n, a, b, .. } => {
            let intervals = matches!(op, IDot { .. } | CIDot { .. });
            check_entries(host, &host.terms(n, [a, b], entry_slots(op))?, entry_slots(op), intervals)
        }
        ToInt { a, .. } if !fits_an_integer(&held_number(host, a)) => Err(Fault::NotAnInteger),
        _ => Ok(()),
    }
}

/// In the order in which the coprocessor fetches them. Vectors that both stand still have only one entry to check,
/// however long they are.
fn check_entries(host: &Host, terms: &Terms, slots: u64, intervals: bool) -> Result<(), Fault> {
    let moves = terms.vectors.iter().any(|vector| vector.entry(1) != vector.entry(0));
    for k in 0..if moves { terms.count } else { terms.count.min(1) } {
        for slot in (0..slots).step_by(1 + usize::from(intervals)) {
            for vector in terms.vectors {
                let at = vector.entry(k).plus(slot * vector.element.words());
                match intervals {
                    true => host.memory.holds_interval(at, vector.element)?,
                    false => host.memory.holds_number(at, vector.element)?,
                }
            }
        }
    }
    Ok(())
}

fn fits_an_integer(x: &Number) -> bool {
    match (x.class(), x.exponent()) {
        (Class::Zero, _) | (Class::Normal, ..63) => true,
        (Class::Normal, 63) => x.is_negative() && x.words().last() == Some(&(1 << 63)),
        _ => false,
    }
}
