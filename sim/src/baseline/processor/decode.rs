//! Which routine carries out each instruction, and on what.

use vpiac_isa::instruction::{FReg, UnitOp};

use super::routines::{Destination, Routine};
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::WIRED_ZERO;
use crate::relation::{self, Relation};

/// An operand's register, and what the wiring does to its sign on the way to the latch.
pub(super) type Source = (FReg, fn(Binary64) -> Binary64);

#[derive(Clone, Copy)]
pub(super) struct Decoded {
    pub routine: Routine,
    /// An operand that has no source is +0.
    pub sources: [Option<Source>; 2],
    pub destination: Destination,
    pub relation: Relation,
    /// Whether it waits for every instruction in flight, as input and the flags must.
    pub drains: bool,
}

impl Decoded {
    /// # Panics
    /// For a row that the [processor lacks](crate::baseline::convention). No translation has one.
    pub fn new(op: UnitOp) -> Self {
        use Destination::{Integer, Nowhere, Number};
        use UnitOp::*;
        let plain = |a| Some::<Source>((a, |x| x));
        let negated = |a| Some::<Source>((a, |x| -x));
        let on = |routine, destination, a, b| Self {
            routine,
            sources: [a, b],
            destination,
            relation: |_| false,
            drains: false,
        };
        let alone = |routine, destination| Self { drains: true, ..on(routine, destination, None, None) };
        let compare = |d, a, b, relation| {
            let [a, b] = [a, b].map(|register| plain(register).filter(|_| register != WIRED_ZERO));
            let routine = if a.and(b).is_some() { Routine::Compare } else { Routine::TestSign };
            Self { relation, ..on(routine, Integer(d), a, b) }
        };
        match op {
            Mov { d, a } => on(Routine::Move, Number(d), plain(a), None),
            Neg { d, a } => on(Routine::Move, Number(d), negated(a), None),
            Abs { d, a } => on(Routine::Move, Number(d), Some((a, Binary64::abs)), None),
            Free { d } => on(Routine::Move, Number(d), None, None),
            Add { d, a, b } => on(Routine::Add, Number(d), plain(a), plain(b)),
            Sub { d, a, b } => on(Routine::Add, Number(d), plain(a), negated(b)),
            Mul { d, a, b } => on(Routine::Multiply, Number(d), plain(a), plain(b)),
            Div { d, a, b } => on(Routine::Divide, Number(d), plain(a), plain(b)),
            Sqrt { d, a } => on(Routine::Root, Number(d), plain(a), None),

            Eq { d, a, b } => compare(d, a, b, relation::EQ),
            Ne { d, a, b } => compare(d, a, b, relation::NE),
            Lt { d, a, b } => compare(d, a, b, relation::LT),
            Le { d, a, b } => compare(d, a, b, relation::LE),
            Gt { d, a, b } => compare(d, a, b, relation::GT),
            Ge { d, a, b } => compare(d, a, b, relation::GE),

            Literal { d, .. } | Load { d, .. } => on(Routine::Load, Number(d), None, None),
            Store { a, .. } => on(Routine::Store, Nowhere, plain(a), None),
            FromInt { d, .. } => on(Routine::FromInteger, Number(d), None, None),
            ToInt { d, a } => on(Routine::ToInteger, Integer(d), plain(a), None),
            Print { a } => on(Routine::Print, Nowhere, plain(a), None),

            Read { d } => alone(Routine::Load, Number(d)),
            Flags { d } => alone(Routine::ReadFlags, Integer(d)),
            ClearFlags {} | IRead { .. } | IPrint { .. } => alone(Routine::Nothing, Nowhere),
            _ => unreachable!("derived code has no `{}`", op.row().mnemonic),
        }
    }
}
