//! Phase 2: what each line is, and where its operands lie.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::phrase::Phrase;
use super::token::Class;
use crate::diagnostic::{Checked, Fault, Faults};
use crate::format::Element;
use crate::instruction::{Instruction, Row};
use crate::program::{Limit, Room};

pub enum Statement<'a> {
    Label(Phrase<'a>),
    /// `.const`: names and what they stand for.
    Constants(Box<[(Phrase<'a>, Phrase<'a>)]>),
    /// `.reg`, likewise.
    Registers(Box<[(Phrase<'a>, Phrase<'a>)]>),
    Data {
        directive: Phrase<'a>,
        format: Format,
        values: Box<[Phrase<'a>]>,
    },
    /// `.space`, with its size.
    Space(Phrase<'a>),
    Instruction(Written<'a>),
    /// A line whose fault has been reported.
    Broken(Phrase<'a>),
}

/// An instruction, before its operands have picked one of the rows that have its mnemonic.
pub struct Written<'a> {
    pub mnemonic: Phrase<'a>,
    pub rows: &'static [&'static Row],
    pub double: bool,
    pub operands: Box<[Phrase<'a>]>,
}

/// What a data directive lays down for each value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Integer,
    Number(Element),
    Interval(Element),
}

impl Format {
    pub const ALL: [Self; 5] = [
        Self::Integer,
        Self::Number(Element::Long),
        Self::Interval(Element::Long),
        Self::Number(Element::Double),
        Self::Interval(Element::Double),
    ];

    pub fn directive(self) -> &'static str {
        match self {
            Self::Integer => ".int",
            Self::Number(Element::Long) => ".number",
            Self::Interval(Element::Long) => ".interval",
            Self::Number(Element::Double) => ".double",
            Self::Interval(Element::Double) => ".dinterval",
        }
    }

    pub fn words(self) -> u64 {
        match self {
            Self::Integer => 1,
            Self::Number(element) => element.words(),
            Self::Interval(element) => 2 * element.words(),
        }
    }
}

static ROWS: LazyLock<HashMap<&str, Vec<&Row>>> = LazyLock::new(|| {
    let mut by_mnemonic = HashMap::<_, Vec<_>>::new();
    Instruction::rows().for_each(|row| by_mnemonic.entry(row.mnemonic).or_default().push(row));
    by_mnemonic
});

/// The statement of each line, unless there are too many of them or of their faults.
pub fn parse<'a>(
    lines: impl Iterator<Item = Phrase<'a>>,
    faults: &mut Faults,
) -> Checked<Vec<Statement<'a>>> {
    let (mut statements, items, names) = (Vec::new(), Room::new(Limit::ITEMS), Room::new(Limit::NAMES));
    for line in lines {
        let statement = faults.check(Statement::recognise(line)).unwrap_or(Statement::Broken(line));
        if faults.overflowed() {
            return Err(Fault::ECHO);
        }
        let (count, named) = statement.size();
        items.take(count).and(names.take(named)).map_err(|limit| line.passes(limit))?;
        statements.push(statement);
    }
    statements.shrink_to_fit();
    Ok(statements)
}

impl<'a> Statement<'a> {
    /// What it counts toward [`Limit::ITEMS`], and toward [`Limit::NAMES`].
    fn size(&self) -> (usize, usize) {
        match self {
            Self::Label(_) => (1, 1),
            Self::Constants(list) | Self::Registers(list) => (list.len(), list.len()),
            Self::Data { values, .. } => (values.len().max(1), 0),
            Self::Space(_) | Self::Instruction(_) | Self::Broken(_) => (1, 0),
        }
    }

    fn recognise(line: Phrase<'a>) -> Checked<Self> {
        if let Some(token) = line.tokens().find(|token| token.is(Class::Invalid)) {
            return Err(invalid(token));
        }
        let (head, rest) = (line.first(), line.skip(1));
        if !head.is(Class::Name) {
            return Err(head.instead_of("a label, a directive or an instruction"));
        }
        match head.text().to_ascii_lowercase().as_str() {
            _ if rest.text() == ":" => Ok(Self::Label(head)),
            ".const" => definitions(rest).map(Self::Constants),
            ".reg" => definitions(rest).map(Self::Registers),
            ".space" => Ok(Self::Space(rest)),
            word if word.starts_with('.') => Self::data(head, word, rest),
            word => Self::instruction(head, word, rest),
        }
    }

    fn data(directive: Phrase<'a>, word: &str, rest: Phrase<'a>) -> Checked<Self> {
        let Some(format) = Format::ALL.into_iter().find(|format| format.directive() == word) else {
            let known =
                [&[".const", ".reg", ".include", ".space"][..], &Format::ALL.map(Format::directive)].concat();
            let fault =
                directive.fault(format!("unknown directive {directive}")).suggest(word, known.clone());
            return Err(fault.help(format!("the directives are {}", known.join(" "))));
        };
        Ok(Self::Data { directive, format, values: values(rest)?.into() })
    }

    fn instruction(mnemonic: Phrase<'a>, word: &str, rest: Phrase<'a>) -> Checked<Self> {
        let (stem, double) = word.strip_suffix(".d").map_or((word, false), |stem| (stem, true));
        let Some(rows) = ROWS.get(stem) else {
            let fault = mnemonic.fault(format!("unknown instruction {mnemonic}"));
            return Err(match rest.first().text() {
                "=" => fault.help("a definition starts with `.const` or `.reg`"),
                next if ROWS.contains_key(next) => fault.help("a label ends with `:`"),
                _ => fault.suggest(stem, Instruction::rows().map(|row| row.mnemonic)),
            });
        };
        let operands = if rest.is_empty() { Vec::new() } else { rest.split(&[","])? };
        if let Some(missing) = operands.iter().find(|operand| operand.is_empty()) {
            return Err(missing.instead_of("an operand"));
        }
        Ok(Self::Instruction(Written { mnemonic, rows, double, operands: operands.into() }))
    }
}

fn invalid(token: Phrase) -> Fault {
    match token.text().chars().next().unwrap_or_default() {
        quote @ ('"' | '\'') => token.fault(format!("this `{quote}` is never closed")),
        other => {
            token.fault(format!("unexpected character `{}` (U+{:04X})", other.escape_debug(), other as u32))
        }
    }
}

/// `name = value, name = value, ...`
fn definitions(list: Phrase<'_>) -> Checked<Box<[(Phrase<'_>, Phrase<'_>)]>> {
    let parts = list.split(&[","])?.into_iter().map(|part| (part.first(), part.skip(1)));
    parts
        .map(|(name, rest)| match rest.after("=") {
            _ if !name.is(Class::Name) => Err(name.instead_of("a name")),
            Some(value) => Ok((name, value)),
            None => Err(rest.first().instead_of("`=`")),
        })
        .collect()
}

/// The values of a data directive, in order. Braces only group them and let them run over several lines,
/// and a pair `(re, im)` is two values.
fn values(list: Phrase<'_>) -> Checked<Vec<Phrase<'_>>> {
    let mut values = Vec::new();
    let mut comma_may_follow = false;
    let parts = list.split(&[",", "{", "}", "\n"])?;
    for (index, &part) in parts.iter().enumerate() {
        let separator = if index + 1 < parts.len() { part.next().text() } else { "" };
        match part.inside("(", ")").map(|inner| inner.split(&[","])) {
            Some(Ok(pair)) if pair.len() == 2 => values.extend(pair),
            Some(Ok(parts)) if parts.len() > 2 => return Err(part.instead_of("a pair, `(re, im)`")),
            _ if !part.is_empty() => values.push(part),
            _ if !comma_may_follow && matches!(separator, "," | "") => return Err(part.instead_of("a value")),
            _ => {}
        }
        comma_may_follow = separator == "}" || (separator == "\n" && (comma_may_follow || !part.is_empty()));
    }
    Ok(values)
}
