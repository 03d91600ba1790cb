//! Numbers, intervals and strings: a literal if the text is one, and otherwise made of names.

use super::expression::integer_digits;
use super::phrase::Phrase;
use super::scope::{Scope, Value};
use super::token::Class;
use crate::diagnostic::{Checked, Fault};
use crate::literal::{IntervalLiteral, LiteralError, NumberLiteral};

impl Scope<'_> {
    /// The right side of a `.const`.
    pub fn constant(&self, phrase: Phrase) -> Checked<Value> {
        match self.named(phrase)? {
            Some(value) if value.is_register() => {
                return Err(self.misfit(phrase, "a constant").help("`.reg` names a register"));
            }
            Some(Value::CodeLabel(_) | Value::Double) => return Err(self.misfit(phrase, "a constant")),
            Some(value) => return Ok(value),
            None if phrase.is(Class::Text) => return Ok(Value::Text(phrase.unquote()?.into())),
            None if looks_like_interval(phrase) => return Ok(Value::Interval(self.interval(phrase)?.into())),
            None => {}
        }
        match (self.integer(phrase), phrase.text().parse::<NumberLiteral>()) {
            // `1/3` and `-0` are integer expressions too, but they say more as numbers.
            (Ok(integer), Ok(number)) if phrase.len() > 1 && number != integer.into() => {
                Ok(Value::Number(number.into()))
            }
            (Ok(integer), _) if self.is_mask(phrase) => Ok(Value::Mask(integer)),
            (Ok(integer), _) => Ok(Value::Integer(integer)),
            (Err(fault), Err(_)) if !fault.misfit => Err(fault),
            (Err(_), _) => Ok(Value::Number(self.number(phrase)?.into())),
        }
    }

    /// A literal, a named number with or without a minus, or an integer expression.
    pub fn number(&self, phrase: Phrase) -> Checked<NumberLiteral> {
        let error = match phrase.text().parse() {
            Ok(literal) => return Ok(literal),
            Err(error) => error,
        };
        let negated = phrase.after("-");
        let fractional = |token: Phrase| token.is(Class::Numeral) && integer_digits(token).is_none();
        match self.named(negated.unwrap_or(phrase))? {
            Some(Value::Number(number)) => {
                self.copy(&number, phrase).map(|number| if negated.is_some() { -number } else { number })
            }
            Some(Value::Integer(_) | Value::Mask(_)) => self.whole_number(phrase).map(NumberLiteral::from),
            Some(_) => Err(self.misfit(phrase, "a number")),
            None if phrase.is_empty() || looks_like_interval(phrase) => Err(self.misfit(phrase, "a number")),
            None if phrase.tokens().any(fractional) => Err(literal_fault(phrase, &error)),
            None => self.whole_number(phrase).map(NumberLiteral::from),
        }
    }

    /// A literal, a named interval, a number, or brackets with any [numbers](Self::number) for bounds.
    pub fn interval(&self, phrase: Phrase) -> Checked<IntervalLiteral> {
        let error = match phrase.text().parse() {
            Ok(literal) => return Ok(literal),
            Err(error) => error,
        };
        if let Some(Value::Interval(interval)) = self.named(phrase)? {
            return self.copy(&interval, phrase);
        }
        let bounds = match phrase.inside("[", "]") {
            Some(inner) => inner.split(&[","])?,
            None if looks_like_interval(phrase) => return Err(literal_fault(phrase, &error)),
            None => vec![phrase],
        };
        let bound = |bound: Phrase, lower| match bounds.len() {
            2 if bound.is_empty() => Ok(NumberLiteral::infinity(lower)),
            _ => self.number(bound),
        };
        match bounds[..] {
            [lo @ hi] | [lo, hi] => IntervalLiteral::new(bound(lo, true)?, bound(hi, false)?)
                .map_err(|cause| phrase.fault(cause.to_string())),
            _ => Err(phrase.fault("an interval has two bounds")),
        }
    }

    /// A string in quotes, or a named one.
    pub fn text(&self, phrase: Phrase) -> Checked<String> {
        match self.named(phrase)? {
            Some(Value::Text(text)) => self.copy(&text, phrase),
            None if phrase.is(Class::Text) => phrase.unquote(),
            _ => Err(self.misfit(phrase, "a string")),
        }
    }
}

fn looks_like_interval(phrase: Phrase) -> bool {
    phrase.after("[").is_some()
        || phrase.tokens().any(|token| token.is(Class::Numeral) && token.text().contains('?'))
}

fn literal_fault(phrase: Phrase, error: &LiteralError) -> Fault {
    Fault::new(phrase.span().part(error.offset..phrase.text().len()), error.to_string())
}
