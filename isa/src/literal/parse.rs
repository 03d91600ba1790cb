//! The grammar of literals, after IEEE 1788. Letters take either case.
//!
//! ```text
//! number    = sign? (decimal (("e" | "d") exponent)? | "0x" hex ("p" exponent)? | digits "/" digits
//!                    | "inf" | "infinity" | "∞" | "nan")
//! sign      = "+" | "-" | "−"                                      the last is U+2212
//! decimal   = digits | digits "." digits? | "." digits            and hex likewise
//! exponent  = sign? digits
//! interval  = "[" ("empty" | "entire" | number | number? "," number?)? "]" | uncertain | number
//! uncertain = sign? decimal "?" (digits | "?")? ("u" | "d")? ("e" exponent)?
//! ```

use std::fmt::Display;
use std::str::FromStr;

use dashu_int::{IBig, UBig};

use super::{Cause, IntervalLiteral, LONGEST, LiteralError, NumberLiteral};
use crate::Impostor;
use crate::exact::{Exact, Power};

type Parsed<T> = Result<T, LiteralError>;

/// Exponents stop growing here. No text has digits enough to bring such a value back into range.
const EXPONENT_LIMIT: i64 = 1 << 48;

impl FromStr for NumberLiteral {
    type Err = LiteralError;

    fn from_str(text: &str) -> Parsed<Self> {
        Cursor::whole(text, Cursor::number)
    }
}

impl FromStr for IntervalLiteral {
    type Err = LiteralError;

    fn from_str(text: &str) -> Parsed<Self> {
        Cursor::whole(text, Cursor::interval)
    }
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// Applies a rule that must take all of `text` but the white space around it.
    fn whole<T: Display>(text: &'a str, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if text.len() > LONGEST {
            return Err(Cause::TooLong.at(0));
        }
        let mut cursor = Self { text, at: 0 };
        let value = rule(cursor.spaces()).and_then(|value| match cursor.spaces().rest().chars().next() {
            Some(extra) => Err(Cause::Unexpected(extra).at(cursor.at)),
            // Object files and listings hold a literal as it displays, which may be a few times as long.
            None if text.len() > LONGEST / 16 && value.to_string().len() > LONGEST => {
                Err(Cause::TooLong.at(0))
            }
            None => Ok(value),
        });
        // A character that misleads the eye is the likelier cause, even if the grammar fails only after it.
        value.map_err(|error| {
            let mut read = text.char_indices().take_while(|&(at, _)| at <= error.offset);
            let is_blamed = |&(at, it): &(usize, char)| {
                (at == error.offset || it.is_whitespace()) && Impostor::new(it).is_some()
            };
            match (error.cause, read.find(is_blamed)) {
                (Cause::Expected(_) | Cause::Unexpected(_), Some((at, character))) => {
                    Cause::Unexpected(character).at(at)
                }
                _ => error,
            }
        })
    }

    fn number(&mut self) -> Parsed<NumberLiteral> {
        let negative = self.sign();
        if self.eat("infinity") || self.eat("inf") || self.eat("∞") {
            return Ok(NumberLiteral::infinity(negative));
        } else if self.eat("nan") {
            return Ok(NumberLiteral::NAN);
        }
        let start = self.at;
        let hex = self.eat("0x");
        let (digits, places) = self.significand(if hex { 16 } else { 10 })?;
        let integer = self.text[start..self.at].bytes().all(|byte| byte.is_ascii_digit());
        let (denominator, scale) = if hex {
            (UBig::ONE, Power::of_two(self.exponent(&["p"])? - 4 * places))
        } else if integer && self.eat("/") {
            (self.denominator()?, Power::ONE)
        } else {
            (UBig::ONE, Power::of_ten(self.exponent(&["e", "d"])? - places))
        };
        Ok(NumberLiteral::finite(Exact::ratio(negative, digits, denominator, scale)))
    }

    fn denominator(&mut self) -> Parsed<UBig> {
        let start = self.at;
        match self.natural() {
            None => Err(Cause::Expected("a denominator").at(start)),
            Some(denominator) if denominator.is_zero() => Err(Cause::ZeroDenominator.at(start)),
            Some(denominator) => Ok(denominator),
        }
    }

    fn interval(&mut self) -> Parsed<IntervalLiteral> {
        let start = self.at;
        let bounds = if self.eat("[") {
            let bounds = self.spaces().bracketed()?;
            if !self.spaces().eat("]") {
                return Err(Cause::Expected("`]`").at(self.at));
            }
            bounds
        } else if self.rest().contains('?') {
            Some(self.uncertain()?)
        } else {
            Some(self.number().map(|point| (point.clone(), point))?)
        };
        let Some((lo, hi)) = bounds else { return Ok(IntervalLiteral::EMPTY) };
        IntervalLiteral::new(lo, hi).map_err(|cause| cause.at(start))
    }

    /// The bounds that stand between brackets; `None` for the empty set.
    fn bracketed(&mut self) -> Parsed<Option<(NumberLiteral, NumberLiteral)>> {
        if self.rest().starts_with(']') || self.eat("empty") {
            return Ok(None);
        } else if self.eat("entire") {
            return Ok(IntervalLiteral::ENTIRE.bounds());
        }
        let lo = if self.rest().starts_with(',') { NumberLiteral::infinity(true) } else { self.number()? };
        let hi = if !self.spaces().eat(",") {
            lo.clone()
        } else if self.spaces().rest().starts_with(']') {
            NumberLiteral::infinity(false)
        } else {
            self.number()?
        };
        Ok(Some((lo, hi)))
    }

    /// `m?r` is m ± r units of m's last place. No r means half a unit, and a second `?` means no bound.
    /// `u` keeps only the part from m up, and `d` the part from m down. An exponent scales it all.
    fn uncertain(&mut self) -> Parsed<(NumberLiteral, NumberLiteral)> {
        let negative = self.sign();
        let (digits, places) = self.significand(10)?;
        if !self.eat("?") {
            return Err(Cause::Expected("`?` straight after the digits").at(self.at));
        }
        // Both the middle and the radius count half units.
        let middle = IBig::from(digits) * if negative { -2_i8 } else { 2 };
        let radius = (!self.eat("?")).then(|| self.natural().map_or(IBig::ONE, |r| IBig::from(r) * 2_u8));
        let only_up = self.eat("u");
        let only_down = !only_up && self.eat("d");
        let half_unit = Power::of_ten(self.exponent(&["e"])? - places).times(Power::of_two(-1));

        let finite = |halves| NumberLiteral::finite(Exact::scaled(halves, half_unit));
        let bound = |side: i8, cut: bool| match &radius {
            _ if cut => finite(middle.clone()),
            Some(radius) => finite(&middle + radius * side),
            None => NumberLiteral::infinity(side < 0),
        };
        Ok((bound(-1, only_up), bound(1, only_down)))
    }

    /// The digits as one integer, and how many of them follow the point.
    fn significand(&mut self, radix: u32) -> Parsed<(UBig, i64)> {
        let start = self.at;
        let whole = self.digits(radix);
        let fraction = if self.eat(".") { self.digits(radix) } else { "" };
        let expected = Cause::Expected(if radix == 16 { "hexadecimal digits" } else { "a number" });
        let digits = UBig::from_str_radix(&[whole, fraction].concat(), radix);
        Ok((digits.map_err(|_| expected.at(start))?, fraction.len() as i64))
    }

    /// The exponent after one of `markers`, or 0 if there is none.
    fn exponent(&mut self, markers: &[&str]) -> Parsed<i64> {
        if !markers.iter().any(|marker| self.eat(marker)) {
            return Ok(0);
        }
        let negative = self.sign();
        let digits = self.digits(10);
        if digits.is_empty() {
            return Err(Cause::Expected("the digits of an exponent").at(self.at));
        }
        let magnitude = digits.parse().unwrap_or(EXPONENT_LIMIT).min(EXPONENT_LIMIT);
        Ok(if negative { -magnitude } else { magnitude })
    }

    fn natural(&mut self) -> Option<UBig> {
        self.digits(10).parse().ok()
    }

    /// Whether the sign, if any, is a minus.
    fn sign(&mut self) -> bool {
        !self.eat("+") && (self.eat("-") || self.eat("−"))
    }

    fn digits(&mut self, radix: u32) -> &'a str {
        self.take_while(|c| c.is_digit(radix))
    }

    fn spaces(&mut self) -> &mut Self {
        self.take_while(char::is_whitespace);
        self
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.rest().get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word));
        if found {
            self.at += word.len();
        }
        found
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }
}
