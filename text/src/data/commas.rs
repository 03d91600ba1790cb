//! Whether a comma separates values or marks decimals. The first case that fits a row decides.
//!
//! | The row has | Its commas, outside quotes and intervals |
//! | --- | --- |
//! | A semicolon between cells, here or above | Mark decimals |
//! | Cells in quotes, here or above | Separate values |
//! | A mark that the user has named, or decimal commas above it | Are as that says |
//! | One comma in a number and none elsewhere; and tabs, several such numbers, or semicolons above it | Mark decimals |
//! | Commas between digits, and spaces between values too; or a comma before `05`, `000` or `5e3` | Are refused as ambiguous |
//! | Any other commas | Separate values |
//!
//! A row such as `1,5` or `1,234.5` is more likely two values than one. If no other row bears that out, a note says so.

use vpiac_isa::wording::quoted;

use super::heading::Headings;
use super::row::{Row, Separator};
use super::survey::{Survey, as_one_number, has_decimal_comma, may_be_thousands};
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
        let code = line.split('#').next().unwrap_or_default().trim().trim_end_matches(';');
        let one_number = as_one_number(code);
        self.has_separated |= survey.commas > 0 && headings.is_some_and(|it| it.has_commas(survey.commas));
        self.has_semicolons |=
            survey.has_semicolon || survey.has_any_semicolon && headings.is_some_and(Headings::has_semicolon);
        // Accountants write −1,5 as (1,5).
        let could_be_negative = |text: &str| match self.has_semicolons {
            true => has_decimal_comma(text),
            false => survey.has_quotes && may_be_thousands(text),
        };
        if code
            .split('(')
            .skip(1)
            .any(|rest| rest.split_once(')').is_some_and(|(text, _)| could_be_negative(text)))
        {
            return Err(format!(
                "{} is ambiguous: write a pair with a space after its comma, and a negative number with `-`",
                row()
            ));
        }
        match self.mark() {
            _ if survey.has_any_semicolon && (self.has_semicolons || survey.commas == 0) => {
                return Ok(Separator::Semicolon);
            }
            _ if survey.commas == 0 => return Ok(survey.blank()),
            _ if !survey.has_tab && !survey.has_gap && (survey.has_quotes || self.has_quoted_cells) => {
                self.has_quoted_cells = true
            }
            Some(Mark::Comma) => return Ok(survey.blank()),
            _ if self.known == Some((Mark::Point, None)) => return Ok(Separator::Comma),
            _ if all_decimal
                && (self.has_semicolons || survey.has_tab || survey.decimals > 1)
                && !self.has_separated =>
            {
                if self.known.is_none() && !self.has_semicolons && !survey.has_tab {
                    listener.note(format!("took the commas of {} for decimal commas", row()));
                }
                return Ok(survey.blank());
            }
            _ => {
                if let Some(why) = self.ambiguity(&survey, code, one_number.is_some()) {
                    return ambiguous(why);
                }
            }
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

    /// Why the commas of a row cannot just be taken for separators. `code` is the row without its comment.
    fn ambiguity(&self, survey: &Survey, code: &str, may_be_one_number: bool) -> Option<&'static str> {
        if survey.has_notation {
            None
        } else if survey.has_tight_comma && survey.has_gap {
            Some("it has both commas between digits and spaces between values")
        } else if self.has_separated {
            None
        } else if survey.has_padding && (survey.decimals > 0 || may_be_one_number) {
            Some("a comma with a zero after it may mark decimals or thousands")
        } else if self.known.is_some() {
            None
        } else if may_be_one_number && code.contains(['e', 'E']) {
            Some("a number with an exponent mostly has decimals")
        } else {
            (survey.listed > 0 && !survey.has_point)
                .then_some("only some of its commas have a space after them")
        }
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
