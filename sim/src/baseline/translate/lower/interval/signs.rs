//! Branching on where an interval [a, b] lies. A positive one takes one comparison and no branch; the others
//! take up to four, in an order that leaves no cycle idle.

use vpiac_isa::instruction::HostOp;

use super::Bounds;
use crate::baseline::translate::lower::coder::{Coder, Test};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Position {
    /// 0 < a.
    Above,
    /// b < 0.
    Below,
    /// a < 0 < b.
    Across,
    /// a = 0 < b.
    FromZero,
    /// a < 0 = b.
    ToZero,
    /// [0, 0], or empty.
    Null,
}

/// The position of minus the interval.
impl std::ops::Neg for Position {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
            Self::FromZero => Self::ToZero,
            Self::ToZero => Self::FromZero,
            Self::Across | Self::Null => self,
        }
    }
}

/// The coarser classes of the tables of sign cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    /// [0, 0], or empty.
    Z,
    /// Otherwise, no point is negative.
    P,
    /// Otherwise, no point is positive.
    N,
    /// Mixed: zero is inside.
    M,
}

/// An operand whose first comparison is under way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probed {
    pub bounds: Bounds,
    /// Whether it lies above zero.
    pub above: Test,
}

impl Coder<'_> {
    pub(super) fn probe(&mut self, bounds: Bounds) -> Probed {
        Probed { bounds, above: self.is_positive(bounds.lo) }
    }

    /// Lays out `case` once for each position.
    pub(super) fn by_position(&mut self, x: Probed, case: impl Fn(&mut Self, Position)) {
        use Position::*;
        let (Bounds { lo, hi }, case) = (x.bounds, &case);
        let leaf = |position| move |s: &mut Self| case(s, position);
        self.choose(x.above, leaf(Above), |s| {
            let (below, reaches_down) = (s.is_negative(hi), s.is_negative(lo));
            s.choose(below, leaf(Below), |s| {
                let reaches_up = s.is_positive(hi);
                s.choose(
                    reaches_down,
                    |s| s.choose(reaches_up, leaf(Across), leaf(ToZero)),
                    |s| s.choose(!reaches_up, leaf(Null), leaf(FromZero)),
                );
            });
        });
    }

    /// Lays out `case` once for each sign.
    pub(super) fn by_sign(&mut self, x: Probed, case: impl Fn(&mut Self, Sign)) {
        let (positive, negative) = (self.new_mark(), self.new_mark());
        self.by_position(x, |s, position| match position {
            Position::Above => {
                s.place(positive);
                case(s, Sign::P);
            }
            Position::Below => {
                s.place(negative);
                case(s, Sign::N);
            }
            Position::FromZero => s.emit(HostOp::Jump { to: positive }),
            Position::ToZero => s.emit(HostOp::Jump { to: negative }),
            Position::Across => case(s, Sign::M),
            Position::Null => case(s, Sign::Z),
        });
    }
}
