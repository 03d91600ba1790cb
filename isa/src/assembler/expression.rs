//! Integer expressions, by precedence climbing. The operators and their order are C's.

use super::phrase::{DEEPEST, Phrase};
use super::scope::{Scope, Value};
use super::token::Class;
use crate::diagnostic::{Checked, Fault};
use crate::instruction::{Address, XReg};

/// Binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 6] = [&["|"], &["^"], &["&"], &["<<", ">>"], &["+", "-"], &["*", "/", "%"]];

/// What an expression's value is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Integer,
    /// One integer register may be added in.
    Address,
    /// `1 / 3` and `10^6` would not be the numbers that they seem, so they are refused.
    Number,
}

impl Scope<'_> {
    pub fn integer(&self, phrase: Phrase) -> Checked<i64> {
        Ok(self.evaluate(phrase, Purpose::Integer)?.offset)
    }

    /// An integer that will be used as a number.
    pub fn whole_number(&self, phrase: Phrase) -> Checked<i64> {
        match self.evaluate(phrase, Purpose::Number)? {
            Sum { mask: true, .. } => Err(phrase
                .fault("this is a mask with its sign bit set, so its value as a number is in doubt")
                .help("write the number in decimal, or with an exponent as in `0x1p63`")),
            sum => Ok(sum.offset),
        }
    }

    /// Whether an integer expression has a sign bit that was set as a mask's.
    pub fn is_mask(&self, phrase: Phrase) -> bool {
        self.evaluate(phrase, Purpose::Integer).is_ok_and(|sum| sum.mask)
    }

    /// A count of words.
    pub fn size(&self, phrase: Phrase) -> Checked<u64> {
        let size = self.integer(phrase)?;
        size.try_into().map_err(|_| phrase.fault(format!("a size cannot be negative, and this is {size}")))
    }

    /// What stands between an address's brackets.
    pub fn address(&self, phrase: Phrase) -> Checked<Address> {
        let Sum { base, offset, .. } = self.evaluate(phrase, Purpose::Address)?;
        Ok(Address { base: base.unwrap_or(XReg::ZERO), offset })
    }

    fn evaluate(&self, phrase: Phrase, purpose: Purpose) -> Checked<Sum> {
        let mut parser = Parser { scope: self, purpose, rest: phrase };
        let sum = parser.binary(0, 0)?;
        if parser.rest.is_empty() { Ok(sum) } else { Err(parser.rest.first().instead_of("an operator")) }
    }
}

#[derive(Clone, Copy)]
struct Sum {
    base: Option<XReg>,
    offset: i64,
    /// Whether a sign bit in it was set as a mask's, by a numeral or a shift that is positive to the eye.
    mask: bool,
}

impl From<i64> for Sum {
    fn from(offset: i64) -> Self {
        Self { base: None, offset, mask: false }
    }
}

struct Parser<'a> {
    scope: &'a Scope<'a>,
    purpose: Purpose,
    rest: Phrase<'a>,
}

impl<'a> Parser<'a> {
    /// Terms joined by operators of the level `loosest` or tighter.
    fn binary(&mut self, loosest: usize, depth: usize) -> Checked<Sum> {
        let mut left = self.term(depth)?;
        while let Some(level) =
            (loosest..LEVELS.len()).find(|&l| LEVELS[l].contains(&self.rest.first().text()))
        {
            let operator = self.advance();
            let right = self.binary(level + 1, depth + 1)?;
            left = self.apply(left, operator, right)?;
        }
        Ok(left)
    }

    fn term(&mut self, depth: usize) -> Checked<Sum> {
        let whole = self.rest;
        let token = self.advance();
        match token.text() {
            _ if depth > DEEPEST => Err(token.too_deep()),
            // The sign is part of a numeral, or else the least integer could not be written.
            "-" if self.rest.first().is(Class::Numeral) => self.numeral(whole.take(2), true),
            _ if token.is(Class::Numeral) => self.numeral(token, false),
            "+" | "-" => self.term(depth + 1).and_then(|term| self.apply(0.into(), token, term)),
            "~" => self.term(depth + 1).and_then(|term| self.apply((-1).into(), token, term)),
            "(" => {
                let inner = self.binary(0, depth + 1)?;
                let closer = self.advance();
                closer.after(")").map(|_| inner).ok_or_else(|| closer.instead_of("`)`"))
            }
            _ if token.is(Class::Character) => match token.unquote()?.parse::<char>() {
                Ok(character) => Ok(i64::from(u32::from(character)).into()),
                Err(_) => Err(token.fault("single quotes hold one character")),
            },
            _ => match self.scope.named(token)? {
                Some(Value::Integer(value) | Value::DataLabel(value)) => Ok(value.into()),
                Some(Value::Mask(value)) => Ok(Sum { mask: true, ..value.into() }),
                Some(Value::XReg(base)) if self.purpose == Purpose::Address => {
                    Ok(Sum { base: Some(base), ..0.into() })
                }
                Some(_) => Err(self.scope.misfit(token, "an integer")),
                None => Err(self.scope.misfit(whole, "an integer")),
            },
        }
    }

    /// Hexadecimal and binary numerals may set the sign bit, as masks do.
    fn numeral(&mut self, phrase: Phrase<'a>, negative: bool) -> Checked<Sum> {
        let token = if negative { self.advance() } else { phrase };
        let (digits, radix) = integer_digits(token).ok_or_else(|| self.scope.misfit(phrase, "an integer"))?;
        let value = u64::from_str_radix(&digits, radix).ok().and_then(|magnitude| match radix {
            _ if negative => 0_i64.checked_sub_unsigned(magnitude),
            10 => magnitude.try_into().ok(),
            _ => Some(magnitude.cast_signed()),
        });
        let sum = value.map(|value| Sum { mask: value < 0 && !negative, ..value.into() });
        sum.ok_or_else(|| phrase.fault(format!("{phrase} does not fit a 64-bit integer")))
    }

    fn apply(&self, left: Sum, operator: Phrase, right: Sum) -> Checked<Sum> {
        let base = match (left.base, operator.text(), right.base) {
            (None, _, None) => None,
            (base, "+" | "-", None) | (None, "+", base) => base,
            _ => return Err(operator.fault("an address is at most one register, plus or minus a constant")),
        };
        let (a, b) = (left.offset, right.offset);
        let for_number = self.purpose == Purpose::Number;
        let offset = match operator.text() {
            "/" | "%" if b == 0 => return Err(operator.fault("division by zero")),
            "<<" | ">>" if !(0..64).contains(&b) => {
                return Err(operator.fault(format!("a shift is by 0 to 63 bits, and this is by {b}")));
            }
            "/" if for_number && a.wrapping_rem(b) != 0 => return Err(truncation(operator, a, b)),
            "^" if for_number => return Err(operator.fault("`^` is exclusive-or, not a power")),
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => Some(a.wrapping_rem(b)),
            // As in a mask, a one may reach the sign bit, but no bit may be lost.
            "<<" => {
                Some(a << b).filter(|&c| c >> b == a || c.cast_unsigned() >> b == a.cast_unsigned() && a > 0)
            }
            ">>" => Some(a >> b),
            "&" => Some(a & b),
            "|" => Some(a | b),
            _ => Some(a ^ b),
        };
        let overflow = || operator.fault(format!("this {operator} overflows a 64-bit integer"));
        let offset = offset.ok_or_else(overflow)?;
        let mask = left.mask || right.mask || operator.text() == "<<" && a > 0 && offset < 0;
        Ok(Sum { base, offset, mask })
    }

    fn advance(&mut self) -> Phrase<'a> {
        let token = self.rest.first();
        self.rest = self.rest.skip(1);
        token
    }
}

fn truncation(operator: Phrase, a: i64, b: i64) -> Fault {
    let (sign, a, b) = (if (a < 0) == (b < 0) { "" } else { "-" }, a.unsigned_abs(), b.unsigned_abs());
    let help = format!("the fraction is written `{sign}{a}/{b}`, in digits and without spaces");
    operator.fault("this divides integers, and would drop the remainder").help(help)
}

/// The digits and radix of a numeral, if it is an integer's.
pub fn integer_digits(numeral: Phrase) -> Option<(String, u32)> {
    let text = numeral.text().to_ascii_lowercase().replace('_', "");
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    (!digits.is_empty() && digits.chars().all(|c| c.is_digit(radix))).then(|| (digits.into(), radix))
}
