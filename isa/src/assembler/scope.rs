//! What names stand for.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::sync::{Arc, LazyLock};

use logos::Logos;

use super::phrase::Phrase;
use super::statement::Format;
use super::token::Class;
use crate::diagnostic::{Checked, Fault};
use crate::instruction::{FReg, Kind, Target, VReg, XReg};
use crate::library;
use crate::literal::{IntervalLiteral, NumberLiteral};
use crate::program::{Limit, Room};

/// Among more names than this, the search for one that was mistyped would be slow.
const MOST_SUGGESTED: usize = 1 << 16;

/// A constant that may be long. Names share it, and what uses it [pays](Scope::copy) for its length.
#[derive(Clone)]
pub struct Shared<T> {
    pub value: Arc<T>,
    bytes: usize,
}

impl<T: Display> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Self { bytes: value.to_string().len(), value: value.into() }
    }
}

#[derive(Clone)]
pub enum Value {
    Integer(i64),
    /// An integer whose sign bit was set as a mask's, and which is therefore no number.
    Mask(i64),
    Number(Shared<NumberLiteral>),
    Interval(Shared<IntervalLiteral>),
    Text(Shared<String>),
    DataLabel(i64),
    CodeLabel(Target),
    XReg(XReg),
    FReg(FReg),
    VReg(VReg),
    Double,
}

impl Value {
    pub fn is_register(&self) -> bool {
        matches!(self, Self::XReg(_) | Self::FReg(_) | Self::VReg(_))
    }

    fn noun(&self) -> &'static str {
        match self {
            Self::Integer(_) | Self::Mask(_) => "the integer",
            Self::Number(_) => "the number",
            Self::Interval(_) => "the interval",
            Self::Text(_) => "the string",
            Self::DataLabel(_) => "the data label",
            Self::CodeLabel(_) => "the code label",
            Self::XReg(_) => "the integer register",
            Self::FReg(_) => "the number register",
            Self::VReg(_) => "the interval register",
            Self::Double => "the word",
        }
    }
}

static BUILT_IN: LazyLock<HashMap<String, Value>> = LazyLock::new(|| {
    let words = [
        ("zero", Value::XReg(XReg::ZERO)),
        ("sp", Value::XReg(XReg::SP)),
        ("ra", Value::XReg(XReg::RA)),
        (Kind::Double.tag(), Value::Double),
    ];
    // `.number` lays down slots of `NUMBER` words, and so on.
    let size =
        |format: Format| (format.directive()[1..].to_uppercase(), Value::Integer(format.words() as i64));
    (words.into_iter().map(|(name, value)| (name.to_owned(), value)))
        .chain(Format::ALL.into_iter().filter(|&format| format != Format::Integer).map(size))
        .chain(XReg::all().map(|register| (register.to_string(), Value::XReg(register))))
        .chain(FReg::all().map(|register| (register.to_string(), Value::FReg(register))))
        .chain(VReg::all().map(|register| (register.to_string(), Value::VReg(register))))
        .collect()
});

/// The meaning that a name has in every program, if it has one.
pub fn built_in(name: &str) -> Option<Value> {
    BUILT_IN
        .get(name)
        .cloned()
        .or_else(|| name.parse::<NumberLiteral>().ok().map(|x| Value::Number(x.into())))
}

/// The register that a name stands for in small letters, unless the program defines it: `X1`, or `SP`.
fn register_in_any_case(name: &str) -> Option<Value> {
    BUILT_IN.get(&name.to_ascii_lowercase()).filter(|value| value.is_register()).cloned()
}

/// Whether a program may define this name.
pub fn is_free_name(name: &str) -> bool {
    let mut lexer = Class::lexer(name);
    lexer.next() == Some(Ok(Class::Name)) && lexer.slice() == name && built_in(name).is_none()
}

pub struct Scope<'a> {
    pub values: HashMap<&'a str, Value>,
    /// Names that the program defines, or may have meant to. If one has no value, a fault says why.
    pub excused: HashSet<&'a str>,
    copies: Room,
}

impl Default for Scope<'_> {
    fn default() -> Self {
        Self { values: HashMap::new(), excused: HashSet::new(), copies: Room::new(Limit::COPIES) }
    }
}

impl Scope<'_> {
    /// The value of a constant, for its use at `phrase`. Only the first use that is past the limit reports it.
    pub fn copy<T: Clone>(&self, constant: &Shared<T>, phrase: Phrase) -> Checked<T> {
        let is_first = !self.copies.is_exceeded();
        self.copies
            .take(constant.bytes)
            .map_err(|limit| if is_first { phrase.passes(limit) } else { Fault::ECHO })?;
        Ok(T::clone(&constant.value))
    }

    /// What a phrase stands for, if it is a name.
    pub fn named(&self, phrase: Phrase) -> Checked<Option<Value>> {
        if !phrase.is(Class::Name) {
            return Ok(None);
        }
        match self.values.get(phrase.text()).cloned().or_else(|| built_in(phrase.text())) {
            None if self.excused.contains(phrase.text()) => Err(Fault::ECHO),
            None => register_in_any_case(phrase.text()).map(Some).ok_or_else(|| self.unknown(phrase)),
            value => Ok(value),
        }
    }

    fn unknown(&self, name: Phrase) -> Fault {
        let fault = name.fault(format!("unknown name {name}"));
        let defines = |text: &str| text.lines().any(|line| line.strip_suffix(':') == Some(name.text()));
        if let Some((file, _)) = library::FILES.iter().find(|(_, text)| defines(text)) {
            return fault.help(format!("`.include \"{file}\"` defines it"));
        }
        let prefix = name.text().trim_end_matches(|c: char| c.is_ascii_digit());
        let count = match prefix.to_ascii_lowercase().as_str() {
            _ if prefix == name.text() => None,
            "x" => Some(XReg::COUNT),
            "f" => Some(FReg::COUNT),
            "v" => Some(VReg::COUNT),
            _ => None,
        };
        let own = Some(&self.excused).filter(|names| names.len() <= MOST_SUGGESTED);
        let known = own.into_iter().flatten().copied().chain(BUILT_IN.keys().map(String::as_str));
        match count {
            Some(count) => fault.help(format!("these registers are `{prefix}0` to `{prefix}{}`", count - 1)),
            None => fault.suggest(name.text(), known),
        }
    }

    /// The fault of a phrase that is not of the `expected` kind; or, if it is an unknown name, that fault.
    pub fn misfit(&self, phrase: Phrase, expected: &str) -> Fault {
        let fault = match self.named(phrase) {
            Ok(Some(value)) => phrase.fault(format!("expected {expected}, found {} {phrase}", value.noun())),
            Ok(None) => phrase.instead_of(expected),
            Err(fault) => return fault,
        };
        Fault { misfit: true, ..fault }
    }
}
