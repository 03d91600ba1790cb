//! The titles and headers above the values.
//!
//! A skipped row of data would shift every later value, so a line is a heading only if it is plainly words: it
//! starts with one, and has more of them than values; or as many, if it is one phrase with whole numbers (`Run 3`) or each of
//! its cells starts with a word. No cell of it is a number with decimals.

use vpiac_isa::Impostor;
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};
use vpiac_isa::wording::quoted;

use super::piece::{self, Piece};
use super::{Listener, Place};

/// The most headings above the values.
const MOST: usize = 1000;
/// Those that a note quotes.
const MOST_QUOTED: usize = 3;
/// The pieces of a line that decide whether it is a heading.
const MOST_JUDGED: usize = 200;
/// The most bytes of all the headings.
const MOST_BYTES: usize = crate::lines::LONGEST_LINE;

#[derive(Debug, Default)]
pub struct Headings {
    lines: Vec<(String, Place)>,
    bytes: usize,
    /// The first that has a value in it.
    mixed: Option<usize>,
    /// Whether an empty row has followed the last.
    has_gap: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Word,
    /// A literal with a digit in it.
    Value,
    /// What has a digit before any letter, but is no literal: a date, or a value gone wrong.
    Figure,
    /// `inf`, `n/a` or punctuation, which a header may have as well as a row.
    Neutral,
}

impl Kind {
    fn of(text: &str) -> Self {
        let is_literal = || text.replace(',', ".").parse::<IntervalLiteral>().is_ok();
        match text.chars().find(|character| character.is_alphanumeric()) {
            None => Self::Neutral,
            Some(first) if first.is_numeric() && (is_literal() || text.starts_with(['[', '('])) => {
                Self::Value
            }
            Some(first) if first.is_numeric() => Self::Figure,
            // The bounds of an interval may be words.
            _ if text.starts_with('[') && text.contains(',') => Self::Value,
            _ if piece::means_missing(text) || is_special(text) => Self::Neutral,
            _ => Self::Word,
        }
    }
}

fn is_special(text: &str) -> bool {
    text.parse::<NumberLiteral>().is_ok() || text.parse::<IntervalLiteral>().is_ok()
}

impl Headings {
    /// Keeps a line if it is a heading, and says whether it is.
    pub fn take(&mut self, line: &str, place: &Place) -> Result<bool, String> {
        let texts: Vec<_> = piece::texts(line).take(MOST_JUDGED).map(|text| (Kind::of(text), text)).collect();
        let of_kind = |wanted| texts.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, text)| *text);
        let (words, values) = (of_kind(Kind::Word).count(), of_kind(Kind::Value).count());
        let is_phrase = || {
            let text = line.trim_end_matches([',', ';', '\t', ' ']);
            let is_delimiter = |(piece, _)| matches!(piece, Piece::Comma | Piece::Semicolon | Piece::Tab);
            of_kind(Kind::Value).all(piece::is_natural) && !piece::pieces(text).any(is_delimiter)
        };
        let delimiter = [';', '\t', ','].into_iter().find(|&it| line.contains(it));
        let cells = || {
            let cells = delimiter.into_iter().flat_map(|it| line.split(it)).take(MOST_JUDGED);
            cells.map(|cell| cell.trim_matches([' ', '"'])).filter(|cell| !cell.is_empty())
        };
        let is_measure = |cell: &str| Kind::of(cell) == Kind::Value && !piece::is_natural(cell);
        let are_names = || cells().count() > 1 && cells().all(|cell| cell.starts_with(char::is_alphabetic));
        let is_rule = line.trim().len() > 2 && line.chars().all(|it| "-=_+|:` \t".contains(it));
        let is_heading = match texts.iter().find(|(kind, _)| *kind != Kind::Neutral) {
            // MSVC's NaN is `-nan(ind)`.
            _ if piece::unsigned(line.trim_start()).starts_with("nan(") => false,
            Some((Kind::Word, _)) if cells().any(is_measure) => false,
            Some((Kind::Word, _)) => words > values || (words == values && (is_phrase() || are_names())),
            _ => is_rule,
        };
        if !is_heading {
            return Ok(false);
        }
        self.bytes += line.len();
        if self.lines.len() == MOST || self.bytes > MOST_BYTES {
            self.check_unused()?;
            return Err(format!("no value has come by {place}, and at most {MOST} headings are skipped"));
        }
        self.mixed = self.mixed.or((values > 0).then_some(self.lines.len()));
        self.lines.push((line.into(), place.clone()));
        self.has_gap = false;
        Ok(true)
    }

    pub fn leave_gap(&mut self) {
        self.has_gap = true;
    }

    pub fn lines(&self) -> &[(String, Place)] {
        &self.lines
    }

    /// Whether the last heading is a header with so many commas between its names, and no other separator.
    pub fn has_commas(&self, count: usize) -> bool {
        self.lines.last().is_some_and(|(line, _)| {
            let commas = piece::pieces(line).filter(|(piece, _)| *piece == Piece::Comma).count();
            // `Weight, kg` and `Weight (kg,net)` name one column.
            let is_inside =
                line.split('(').skip(1).any(|rest| rest.split(')').next().is_some_and(|it| it.contains(',')));
            commas == count
                && !line.contains([';', '\t'])
                && !is_inside
                && (count > 1 || line.starts_with('"') || !line.contains(", "))
        })
    }

    pub fn has_semicolon(&self) -> bool {
        self.lines.last().is_some_and(|(line, _)| line.contains(';'))
    }

    /// The last heading, if it stands right above the values and reads as the name of one column: `length (mm)`.
    pub fn lone_label(&self) -> Option<&str> {
        let (line, _) = self.lines.last().filter(|_| !self.has_gap)?;
        let name = line.split(['(', '[']).next()?.split(", ").next()?.trim();
        (!name.contains([' ', '\t', ',', ';', ':'])).then_some(line)
    }

    /// Refuses headings with values in them if no others follow: they were rows with labels.
    pub fn check_unused(&self) -> Result<(), String> {
        self.mixed.map_or(Ok(()), |index| Err(mixed(&self.lines[index].0, &self.lines[index].1)))
    }

    pub fn report(&self, listener: &mut dyn Listener) {
        let (named, others) = self.lines.split_at(self.lines.len().min(MOST_QUOTED));
        for (line, place) in named {
            listener.note(format!("skipped the heading {} at {place}", quoted(line.trim())));
        }
        if let Some((_, last)) = others.last() {
            listener.note(format!("skipped {} more, up to {last}", others.len()));
        }
    }

    /// Refuses a first row that has words, since it may be meant as a heading; or that starts with a row's number.
    pub fn check_first(&self, line: &str, place: &Place) -> Result<(), String> {
        if piece::texts(line).take(MOST_JUDGED).any(|text| Kind::of(text) == Kind::Word) {
            return Err(mixed(line, place));
        }
        // R and pandas give such a column no name. Where other separators show that, `columns` finds it.
        let is_unnamed = self.lines.last().is_some_and(|(header, _)| {
            let is_marked = header.starts_with(' ') && line.starts_with(['0', '1'])
                || header.starts_with('"') && line.starts_with('"');
            is_marked
                && piece::texts(header).count() + 1 == piece::texts(line).count()
                && matches!(piece::texts(line).next(), Some("0" | "1"))
        });
        let mut words = line.split_whitespace();
        let is_printed = match (words.next(), words.next()) {
            (Some("[1]"), Some(next)) => !next.starts_with('['),
            (Some("[,1]"), next) => matches!(next, Some("[,2]")),
            _ => false,
        };
        match is_unnamed || is_printed {
            true => Err(format!(
                "{} at {place} seems to start with an index, as R and pandas write; export the values without",
                quoted(line.trim())
            )),
            false => Ok(()),
        }
    }
}

fn mixed(line: &str, place: &Place) -> String {
    format!(
        "{} at {place} has both words and values; start a heading with `#`, and leave out a column of labels{}",
        quoted(line.trim()),
        Impostor::remark_on(line),
    )
}
