//! Whether a comma separates values or marks decimals. The first case that fits a row decides.
//!
//! | The row has | Its commas, outside quotes and intervals |
//! | --- | --- |
//! | A semicolon | Mark decimals |
//! | Cells in quotes, here or above | Separate values |
//! | A mark that the user has named, or decimal commas above it | Are as that says |
//! | One comma in a number and none elsewhere; and tabs, several such numbers, or semicolons above it | Mark decimals |
//! | Commas between digits, and spaces between values too; or a comma before `05` or `000` | Are refused as ambiguous |
//! | Any other commas | Separate values |
//!
//! A row such as `1,5` or `1,234.5` is more likely two values than one. If no other row bears that out, a note says so.

use vpiac_isa::quoted;

use super::heading::Headings;
use super::piece::{self, Piece, is_natural, unsigned};
use super::row::{Row, Separator};
use super::{Listener, Mark, Place};

const CHOICE: &str = "say which with `--decimal point` or `--decimal comma`";

#[derive(Debug, Default)]
pub struct Commas {
    /// The mark, and the line that showed it; no line if the user has said.
    known: Option<(Mark, Option<u64>)>,
    /// Whether a row has had semicolons, so that one without is a single cell.
    has_semicolons: bool,
    /// The first row that could have been one number, and the mark that it would then have.
    doubted: Option<(String, Place, Mark)>,
    /// Whether commas have separated the values of a row that could not.
    has_separated: bool,
    /// Whether they have separated cells in quotes, so that a decimal comma would be in quotes too.
    has_quoted_cells: bool,
}

/// What a row shows of its separator. Only what is outside quotes and intervals counts.
#[derive(Default)]
struct Survey {
    has_semicolon: bool,
    /// A tab after a value; and one anywhere, which may only indent.
    has_tab: bool,
    has_any_tab: bool,
    has_point: bool,
    /// A brace, a parenthesis, a quote or an interval.
    has_notation: bool,
    has_quotes: bool,
    commas: usize,
    /// Stretches between white space, and those among them that read as a number with a decimal comma.
    words: usize,
    decimals: usize,
    /// Those that read so but for a comma at their end.
    listed: usize,
    /// Whether a comma stands between digits; and whether one such has a zero and another digit after it.
    has_tight_comma: bool,
    has_padding: bool,
    /// Whether white space alone stands between two values.
    has_gap: bool,
}

impl Survey {
    fn of(line: &str) -> Self {
        let (mut survey, mut word) = (Self::default(), 0..0);
        let mut last = Piece::Comma;
        let end = (Piece::Space, line.len()..line.len());
        for (piece, bytes) in piece::pieces(line).chain([end]) {
            match piece {
                Piece::Space | Piece::Tab => {
                    survey.has_any_tab |= piece == Piece::Tab;
                    survey.has_tab |= piece == Piece::Tab && survey.words + word.len() > 0;
                    survey.count(&line[std::mem::replace(&mut word, bytes.end..bytes.end)]);
                    continue;
                }
                Piece::Semicolon => survey.has_semicolon = true,
                Piece::Comma => {
                    survey.commas += 1;
                    if let Some([b'0'..=b'9', _, next @ b'0'..=b'9', rest @ ..]) =
                        line.as_bytes().get(bytes.start.wrapping_sub(1)..)
                    {
                        survey.has_tight_comma = true;
                        survey.has_padding |= *next == b'0' && rest.first().is_some_and(u8::is_ascii_digit);
                    }
                }
                Piece::Bare => {
                    survey.has_point |= line[bytes.clone()].contains('.');
                    survey.has_gap |= last == Piece::Bare;
                }
                _ => {
                    survey.has_notation = true;
                    survey.has_quotes |= piece == Piece::Quoted;
                }
            }
            (word.end, last) = (bytes.end, piece);
        }
        survey
    }

    fn count(&mut self, word: &str) {
        self.words += usize::from(!word.is_empty());
        self.decimals += usize::from(has_decimal_comma(word));
        self.listed += usize::from(word.strip_suffix(',').is_some_and(has_decimal_comma));
    }

    /// The separator of a row whose commas are none.
    fn blank(&self) -> Separator {
        if self.has_any_tab { Separator::Tab } else { Separator::Space }
    }
}

/// Whether a text has one comma, with an integer before it and a digit after.
fn has_decimal_comma(text: &str) -> bool {
    text.split_once(',').is_some_and(|(whole, rest)| {
        is_natural(unsigned(whole))
            && rest.starts_with(|it: char| it.is_ascii_digit())
            && !rest.contains([',', '.'])
    })
}

/// Whether a text reads as well with its comma between thousands: `1,234`.
fn may_be_thousands(text: &str) -> bool {
    unsigned(text).split_once(',').is_some_and(|(whole, rest)| {
        whole.len() <= 3
            && !whole.starts_with('0')
            && rest.len() == 3
            && is_natural(whole)
            && is_natural(rest)
    })
}

/// The decimal mark that a row would have as one number, if it could be one: `1,5`, `1.234,5` or `1,234.5`.
fn as_one_number(text: &str) -> Option<Mark> {
    let is_grouped = |whole: &str, separator: char| {
        let mut groups = unsigned(whole).split(separator);
        groups.next().is_some_and(|first| is_natural(first) && first.len() <= 3 && !first.starts_with('0'))
            && groups.all(|group| is_natural(group) && group.len() == 3)
    };
    let is_decimal = |mark, separator| {
        text.split_once(mark).is_some_and(|(whole, rest)| is_grouped(whole, separator) && is_natural(rest))
    };
    if is_grouped(text, ',') || is_decimal('.', ',') {
        Some(Mark::Point)
    } else {
        (has_decimal_comma(text) || is_decimal(',', '.')).then_some(Mark::Comma)
    }
}

impl Commas {
    pub fn new(mark: Option<Mark>) -> Self {
        Self { known: mark.map(|mark| (mark, None)), ..Self::default() }
    }

    fn mark(&self) -> Option<Mark> {
        self.known.map(|(mark, _)| mark)
    }

    /// Takes a line such as `sep=;`, which tells Excel the separator; and says whether it is one.
    pub fn take_hint(&mut self, line: &str) -> bool {
        match line.trim_matches([' ', '"']).strip_prefix("sep=") {
            Some(";") => self.has_semicolons = true,
            Some(",") => self.has_separated = true,
            Some("\t") => {}
            _ => return false,
        }
        true
    }

    /// What separates the cells of a row. `headings` are those above it, if it is the first.
    pub fn separator(
        &mut self,
        line: &str,
        place: &Place,
        headings: Option<&Headings>,
        listener: &mut dyn Listener,
    ) -> Result<Separator, String> {
        let survey = Survey::of(line);
        let row = || format!("{} at {place}", quoted(line.trim()));
        let ambiguous = |why: &str| Err(format!("{} is ambiguous: {why}; {CHOICE}", row()));
        let all_decimal = survey.decimals == survey.commas;
        let one_number = as_one_number(line.split('#').next().unwrap_or_default().trim());
        self.has_separated |= survey.commas > 0 && headings.is_some_and(|it| it.has_commas(survey.commas));
        self.has_semicolons |= survey.has_semicolon;
        match self.mark() {
            _ if survey.has_semicolon => return Ok(Separator::Semicolon),
            _ if survey.commas == 0 => return Ok(survey.blank()),
            _ if !survey.has_tab && (survey.has_quotes || self.has_quoted_cells) => {
                self.has_quoted_cells = true
            }
            Some(Mark::Comma) => return Ok(survey.blank()),
            Some(Mark::Point) if matches!(self.known, Some((_, None))) => return Ok(Separator::Comma),
            _ if all_decimal
                && (self.has_semicolons || survey.has_tab || survey.decimals > 1)
                && !self.has_separated =>
            {
                if self.known.is_none() && !self.has_semicolons && !survey.has_tab {
                    listener.note(format!("took the commas of {} for decimal commas", row()));
                }
                return Ok(survey.blank());
            }
            _ if survey.has_notation => {}
            _ if survey.has_tight_comma && survey.has_gap => {
                return ambiguous("it has both commas between digits and spaces between values");
            }
            _ if survey.has_padding
                && !self.has_separated
                && (survey.decimals > 0 || one_number.is_some()) =>
            {
                return ambiguous("a comma with a zero after it may mark decimals or thousands");
            }
            None if survey.listed > 0 && !survey.has_point && !self.has_separated => {
                return ambiguous("only some of its commas have a space after them");
            }
            _ => {}
        }
        match (one_number.filter(|_| !self.has_separated), headings.and_then(Headings::lone_label)) {
            (Some(_), Some(label)) => {
                return ambiguous(&format!("it has several cells, but {} names one", quoted(label.trim())));
            }
            (Some(mark), None) => {
                self.doubted.get_or_insert_with(|| (quoted(line.trim()), place.clone(), mark));
            }
            (None, _) => self.has_separated = true,
        }
        Ok(Separator::Comma)
    }

    /// Holds a row's numbers to one decimal mark, which is that of the rows above, and to no thousands separators.
    pub fn check(&mut self, row: &Row) -> Result<(), String> {
        let (place, mut unsure) = (row.place(), None);
        for text in row.texts().filter(|text| !text.starts_with('[')) {
            let value = || format!("{} at {place}", quoted(text));
            let mark = match (text.matches(',').count(), text.contains('.')) {
                (0, false) => continue,
                (0, true) => Mark::Point,
                (1, false) if !may_be_thousands(text) || row.separator() == Separator::Semicolon => {
                    Mark::Comma
                }
                (1, false) if self.mark() != Some(Mark::Point) || row.separator() == Separator::Comma => {
                    unsure.get_or_insert(text);
                    continue;
                }
                _ => {
                    return Err(format!(
                        "{} is not one number; save it with no separator of thousands",
                        value()
                    ));
                }
            };
            let name = |mark| if mark == Mark::Point { "point" } else { "comma" };
            match (*self.known.get_or_insert((mark, Some(place.line))), &self.doubted) {
                ((known, line), _) if known != mark => {
                    let source = line.map_or("`--decimal`".into(), |line| format!("line {line}"));
                    let (own, known) = (name(mark), name(known));
                    return Err(format!(
                        "{} has a {own}, but by {source} the decimal mark is a {known}; use one mark, and no \
                         separator of thousands",
                        value()
                    ));
                }
                ((Mark::Comma, _), Some((_, earlier, _))) if row.separator() != Separator::Comma => {
                    return Err(format!(
                        "{} has a decimal comma, but the comma at line {} has separated two values; \
                         say `--decimal comma` if that was wrong",
                        value(),
                        earlier.line
                    ));
                }
                _ => {}
            }
        }
        match (unsure, self.mark()) {
            (None, _) | (_, Some(Mark::Comma)) => Ok(()),
            (Some(text), _) => Err(format!(
                "{} at {place} is ambiguous: its comma may mark decimals or thousands; say `--decimal comma`, \
                 or save it with no separator of thousands",
                quoted(text)
            )),
        }
    }

    pub fn doubt(&self) -> Option<String> {
        let (row, place, mark) = self.doubted.as_ref().filter(|_| !self.has_separated)?;
        let other = match mark {
            // A point elsewhere settles it, but one in `1.234,5` does not.
            Mark::Comma if self.known.is_some() && !row.contains('.') => return None,
            Mark::Comma => "a decimal comma",
            Mark::Point => "commas between thousands",
        };
        Some(format!(
            "split {row} at {place} into values, though it may be one number with {other}; {CHOICE}"
        ))
    }
}
