//! What the host does for either arithmetic unit at no cost in cycles: input, output, and the conversion of
//! decimal text.

use std::str::FromStr;

use vpiac_isa::format::{Element, Flags, Interval, Number, Precision, Rounding};
use vpiac_isa::instruction::{IntervalId, NumberId, TextId};
use vpiac_isa::literal::{IntervalLiteral, LiteralError, NumberLiteral};
use vpiac_isa::program::Program;
use vpiac_isa::wording::quoted;
use vpiac_text::data::Role;

use super::{Host, Issue, Printed, Refusal};
use crate::Token;
use crate::run::{End, Fault, Step};

/// A literal as it was last rounded, and under which settings.
type Rounded<Settings, Value> = Option<Box<(Settings, (Value, Flags))>>;

/// Keeps a loop from converting its literals again on every turn.
pub(super) struct Literals {
    numbers: Vec<Rounded<(Precision, Rounding), Number>>,
    intervals: Vec<Rounded<Precision, Interval>>,
}

impl Literals {
    pub fn new(program: &Program) -> Self {
        Self { numbers: vec![None; program.numbers.len()], intervals: vec![None; program.intervals.len()] }
    }
}

fn cached<S: PartialEq, V>(
    slot: &mut Rounded<S, V>,
    settings: S,
    round: impl FnOnce() -> (V, Flags),
) -> &(V, Flags) {
    slot.take_if(|held| held.0 != settings);
    &slot.get_or_insert_with(|| Box::new((settings, round()))).1
}

impl<'a> Host<'a> {
    /// Lays a literal in the mailbox, rounded as `issue` asks, and gives the flags of that rounding.
    pub fn post_number(&mut self, id: NumberId, issue: &Issue, element: Element) -> Flags {
        let round = || self.program.numbers[id.0 as usize].round(issue.precision, issue.rounding);
        let slot = &mut self.literals.numbers[id.0 as usize];
        let (x, flags) = cached(slot, (issue.precision, issue.rounding), round);
        self.memory.put(self.memory.mailbox(), element, x);
        *flags
    }

    /// As [`post_number`](Self::post_number), for an interval.
    pub fn post_interval(&mut self, id: IntervalId, issue: &Issue, element: Element) -> Flags {
        let round = || self.program.intervals[id.0 as usize].enclose(issue.precision);
        let (x, flags) = cached(&mut self.literals.intervals[id.0 as usize], issue.precision, round);
        self.memory.put_interval(self.memory.mailbox(), element, x);
        *flags
    }

    /// As [`post_number`](Self::post_number), for the input's next value.
    pub fn post_input_number(&mut self, issue: &Issue, element: Element) -> Step<Flags> {
        let literal: NumberLiteral = self.read("a number").map_err(|fault| self.trap(issue.pc, fault))?;
        Ok(self.post_rounded(&literal, issue, element))
    }

    /// As [`post_interval`](Self::post_interval), for the input's next value.
    pub fn post_input_interval(&mut self, issue: &Issue, element: Element) -> Step<Flags> {
        let literal: IntervalLiteral =
            self.read("an interval").map_err(|fault| self.trap(issue.pc, fault))?;
        let (x, flags) = literal.enclose(issue.precision);
        self.memory.put_interval(self.memory.mailbox(), element, &x);
        Ok(flags)
    }

    /// As [`post_input_number`](Self::post_input_number), for the midpoint of an interval.
    pub fn post_input_midpoint(&mut self, issue: &Issue, element: Element) -> Step<Flags> {
        let literal: IntervalLiteral =
            self.read("an interval").map_err(|fault| self.trap(issue.pc, fault))?;
        Ok(self.post_rounded(&literal.midpoint(), issue, element))
    }

    fn post_rounded(&mut self, literal: &NumberLiteral, issue: &Issue, element: Element) -> Flags {
        let (x, flags) = literal.round(issue.precision, issue.rounding);
        self.memory.put(self.memory.mailbox(), element, &x);
        flags
    }

    pub(super) fn text(&self, id: TextId) -> &'a str {
        &self.program.texts[id.0 as usize]
    }

    /// Lays an integer in the mailbox.
    pub fn post_integer(&mut self, n: i64) {
        self.memory.write(self.memory.mailbox(), n as u64);
    }

    /// Takes from the mailbox an integer of known sign, which is not zero. A magnitude of 2^63 or more arrives
    /// with the other sign, unless the integer is −2^63.
    pub fn collect_integer(&self, negative: bool) -> Result<i64, Fault> {
        let n = self.memory.read(self.memory.mailbox()) as i64;
        if n.is_negative() == negative { Ok(n) } else { Err(Fault::NotAnInteger) }
    }

    /// Prints for instruction `pc`.
    pub fn print(&mut self, item: Printed, pc: u32) -> Step {
        self.console.print(item).map_err(|refusal| match refusal {
            Refusal::Closed => self.stop(End::Stopped),
            Refusal::Limit(message) => self.trap(pc, Fault::Output(message)),
        })
    }

    /// Whether the input has another value.
    pub(super) fn more(&mut self) -> Result<bool, Fault> {
        if self.lookahead.is_none() {
            self.lookahead = self.console.read().map_err(Fault::Input)?;
        }
        Ok(self.lookahead.is_some())
    }

    /// The input's next value. `what` names its kind, as in "a number".
    fn token(&mut self, what: &'static str) -> Result<Token, Fault> {
        self.more()?;
        self.lookahead.take().ok_or(Fault::InputEnded(what))
    }

    /// The input's next number or interval. The sizes of a matrix are only for a program that asks for integers.
    fn read<T: FromStr<Err = LiteralError>>(&mut self, what: &'static str) -> Result<T, Fault> {
        let mut passed = Vec::new();
        let token = loop {
            match self.token(what)? {
                token if token.role == Role::Value => break token,
                size => passed.push(size),
            }
        };
        if let [Token { role: Role::Size, place, .. }] = &passed[..] {
            return Err(Fault::Input(format!(
                "the matrix at {place} is not square, but the program has read only one of its sizes"
            )));
        }
        token.text.parse().map_err(|cause| match token.text.matches([',', '[']).count() {
            3.. => misread(&token, what, "brackets hold two bounds; a list takes braces, or nothing"),
            _ => misread(&token, what, cause),
        })
    }

    /// The input's next integer, which an export may have written as `3.0` or `3e0`.
    pub(super) fn read_integer(&mut self) -> Result<i64, Fault> {
        const WHAT: &str = "an integer";
        let token = self.token(WHAT)?;
        token.text.parse().or_else(|_| {
            let literal: NumberLiteral = token.text.parse().map_err(|cause| misread(&token, WHAT, cause))?;
            let whole = literal.fraction().filter(|(_, denominator)| denominator.is_one());
            let (whole, _) = whole.ok_or_else(|| misread(&token, WHAT, "it is not a whole number"))?;
            whole.try_into().map_err(|_| misread(&token, WHAT, "it does not fit in 64 bits"))
        })
    }
}

fn misread(Token { text, place, .. }: &Token, what: &str, cause: impl std::fmt::Display) -> Fault {
    Fault::Input(format!("{} at {place} is not {what}: {cause}", quoted(text)))
}
