//! Which of the values that a run prints is its answer, and how good that answer is.

use std::fmt;
use std::ops::ControlFlow;

use vpiac_isa::format::{Class, Interval, Number};
use vpiac_isa::print::agreeing_digits;
use vpiac_sim::{Console, Cycle, Printed, Reading, Refusal};

/// What a run has printed, as far as a comparison needs it.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    /// How many numbers and intervals.
    pub values: u64,
    /// The last interval; or else the last number; or else the last integer. With the values before it.
    last: Option<(u64, Printed)>,
    /// The value in the place of the reference run's answer.
    matching: Option<Printed>,
}

impl Answers {
    /// The value that stands where `reference` has its answer, if both runs printed as many; else its own last.
    pub fn beside(&self, reference: &Self) -> Option<&Printed> {
        let matching = self.matching.as_ref().filter(|_| self.values == reference.values);
        matching.or(self.last.as_ref().map(|(_, last)| last))
    }
}

/// A console that notes the answers on their way to another.
pub struct Noting<'a> {
    console: &'a mut dyn Console,
    place: Option<u64>,
    pub answers: Answers,
}

impl<'a> Noting<'a> {
    pub fn new(console: &'a mut dyn Console, reference: Option<&Answers>) -> Self {
        let place = reference.and_then(|answers| answers.last.as_ref()).map(|&(place, _)| place);
        Self { console, place, answers: Answers::default() }
    }
}

impl Console for Noting<'_> {
    fn print(&mut self, item: Printed) -> Result<(), Refusal> {
        let rank = |item: &Printed| match item {
            Printed::Interval(..) => 3,
            Printed::Number(..) => 2,
            Printed::Integer(_) => 1,
            _ => 0,
        };
        let answers = &mut self.answers;
        if rank(&item) >= answers.last.as_ref().map_or(1, |(_, last)| rank(last)) {
            answers.last = Some((answers.values, item.clone()));
        }
        if matches!(item, Printed::Interval(..) | Printed::Number(..)) {
            if self.place == Some(answers.values) {
                answers.matching = Some(item.clone());
            }
            answers.values += 1;
        }
        self.console.print(item)
    }

    fn read(&mut self) -> Reading {
        self.console.read()
    }

    fn pulse(&mut self, cycles: Cycle) -> ControlFlow<()> {
        self.console.pulse(cycles)
    }
}

/// How good an answer is, in significant decimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accuracy {
    /// An interval of one point, or a number that is the reference's one point.
    Exact,
    /// The digits to which an interval's bounds agree.
    Guaranteed(u32),
    /// The digits to which a number agrees with all of the reference interval, which it lies outside.
    Right(u32),
    /// The same, for a number inside it.
    AtLeast(u32),
    /// The reference is a number, which guarantees nothing. This one agrees to so many digits, or in all.
    Agrees(Option<u32>),
}

fn at_most(a: &Number, b: &Number) -> bool {
    a.order(b).is_some_and(|order| order.is_le())
}

impl Accuracy {
    pub fn of(answer: &Printed, reference: Option<&Printed>) -> Option<Self> {
        match (answer, reference) {
            (Printed::Interval(x, _), _) if !x.is_empty() => {
                Some(agreeing_digits(&x.lo, &x.hi).map_or(Self::Exact, Self::Guaranteed))
            }
            (Printed::Number(x, _), Some(Printed::Interval(Interval { lo, hi }, _)))
                if lo.class() != Class::Nan =>
            {
                let worst = [lo, hi].into_iter().filter_map(|bound| agreeing_digits(x, bound)).min();
                Some(worst.map_or(
                    Self::Exact,
                    if at_most(lo, x) && at_most(x, hi) { Self::AtLeast } else { Self::Right },
                ))
            }
            (Printed::Number(x, _), Some(Printed::Number(other, _))) if other.class() != Class::Nan => {
                Some(Self::Agrees(agreeing_digits(x, other)))
            }
            _ => None,
        }
    }

    /// Its name in JSON, and its count of digits.
    pub fn fields(self) -> (&'static str, Option<u32>) {
        match self {
            Self::Exact => ("exact", None),
            Self::Guaranteed(digits) => ("guaranteed", Some(digits)),
            Self::Right(digits) => ("right", Some(digits)),
            Self::AtLeast(digits) => ("at-least", Some(digits)),
            Self::Agrees(digits) => ("agrees", digits),
        }
    }
}

impl fmt::Display for Accuracy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => write!(f, "exact"),
            Self::Guaranteed(digits) => write!(f, "{digits} guaranteed"),
            Self::Right(digits) => write!(f, "{digits} right"),
            Self::AtLeast(0) => write!(f, "unknown"),
            Self::AtLeast(digits) => write!(f, "{digits} or more right"),
            Self::Agrees(None) => write!(f, "all agree"),
            Self::Agrees(Some(digits)) => write!(f, "{digits} agree"),
        }
    }
}

/// Whether two answers are intervals with no point in common. They cannot then enclose the same quantity.
pub fn contradict(a: &Printed, b: &Printed) -> bool {
    let (Printed::Interval(a, _), Printed::Interval(b, _)) = (a, b) else { return false };
    !(a.is_empty() || b.is_empty() || at_most(&a.lo, &b.hi) && at_most(&b.lo, &a.hi))
}
