//! Finding the cells that a table lacks.
//!
//! A cell is missing if its column is named by the header or filled in the row above. An input may also be sizes,
//! matrices and vectors one after another, so without a header a row may have any length, and an empty row
//! starts afresh.

use vpiac_isa::wording::{counted, quoted};

use super::piece::is_natural;
use super::row::{Cells, Row, Separator};
use super::{Listener, Place};

#[derive(Debug, Default)]
pub struct Columns {
    /// Which columns the header names, and its line.
    named: Option<(Vec<bool>, u64)>,
    above: Option<Above>,
    /// Where the rows above have broken a run of one length: the first one's place, their length and the run's.
    odd: Option<(Place, usize, usize)>,
    /// One note of a row's length is enough.
    has_noted: bool,
}

#[derive(Debug)]
struct Above {
    filled: Vec<bool>,
    place: Place,
    separator: Separator,
    values: usize,
    /// Whether its values could be the sizes of what follows.
    may_be_sizes: bool,
}

/// The cells up to the last that is filled.
fn width(filled: &[bool]) -> usize {
    filled.iter().rposition(|&it| it).map_or(0, |last| last + 1)
}

fn missing(column: usize, place: &Place, separator: Separator) -> String {
    let hint = if separator == Separator::Tab { "; each tab starts a cell" } else { "" };
    format!("cell {} is missing at {place}{hint}", column + 1)
}

impl Columns {
    /// Takes the headings above a first row. Those with several cells make up its header.
    pub fn name(&mut self, headings: &[(String, Place)], row: &Row, first: &Cells) -> Result<(), String> {
        let mut header = None;
        for (line, place) in headings.iter().rev().take_while(|_| !first.is_literals) {
            // A row of one value shows no separator.
            let separator = match (row.separator(), row.texts().len()) {
                (Separator::Space, 1) if line.contains(';') => Separator::Semicolon,
                (Separator::Space, 1) if line.contains('\t') => Separator::Tab,
                (Separator::Space, 1) => Separator::Comma,
                (separator, _) => separator,
            };
            let filled = Cells::of(line, separator).filled;
            // A title with a comma in it is no header. One of a spreadsheet's has as many cells as the rows.
            let is_prose = (line.contains(", ") || line.contains("; ")) && filled.len() != first.filled.len();
            if width(&filled) < 2 || is_prose {
                break;
            }
            let (named, ..) = header.get_or_insert((vec![false; filled.len()], line, place));
            named.iter_mut().zip(filled).for_each(|(named, filled)| *named |= filled);
        }
        let Some((mut named, line, place)) = header else { return Ok(()) };
        named.truncate(width(&named));
        if first.filled[0] && !named[0] {
            return Err(format!(
                "the header {} at {place} has no name for the first column, which may be the rows' numbers; \
                 export the table without them, or name the column",
                quoted(line)
            ));
        }
        self.named = Some((named, place.line));
        Ok(())
    }

    /// Takes the next row.
    pub fn check(&mut self, cells: Cells, row: &Row, listener: &mut dyn Listener) -> Result<(), String> {
        let (Cells { filled, is_literals }, place, separator) = (cells, row.place(), row.separator());
        let is_filled = |column: usize| filled.get(column) == Some(&true);
        let values = row.texts().len();
        match &self.named {
            Some((named, line)) if !is_literals => {
                if let Some(column) = (0..named.len()).find(|&column| named[column] && !is_filled(column)) {
                    return Err(missing(column, place, separator));
                }
                // A cell in quotes may be a pair or a vector.
                let cells =
                    if row.line().contains(['(', '{']) { width(&filled) } else { width(&filled).max(values) };
                let names = named.len();
                if cells > names {
                    return Err(format!(
                        "{place} has {cells} cells, but the header at line {line} has {names}"
                    ));
                }
                return Ok(());
            }
            _ => {}
        }
        // Tabs may indent a row, and a list of literals may break its lines before its commas.
        let may_indent = separator == Separator::Tab || is_literals;
        let start = if may_indent { filled.iter().position(|&it| it).unwrap_or_default() } else { 0 };
        if let Some(column) = (start..width(&filled)).find(|&column| !filled[column]) {
            return Err(missing(column, place, separator));
        } else if is_literals {
            self.end_block();
            return Ok(());
        }

        let Some(above) = self.above.take() else {
            self.keep(filled, row);
            return Ok(());
        };
        if above.separator == separator && above.filled.len() == filled.len() {
            match (0..filled.len()).find(|&column| filled[column] != above.filled[column]) {
                Some(column) if !filled[column] => return Err(missing(column, place, separator)),
                Some(column) if !above.may_be_sizes => return Err(missing(column, &above.place, separator)),
                Some(column) => self.note(
                    format!("took {} for sizes, since its cell {} is empty", above.place, column + 1),
                    listener,
                ),
                None => {}
            }
        }
        if let Some((odd, own, usual)) =
            self.odd.take_if(|(_, own, _)| *own != values).filter(|(.., usual)| *usual == values)
        {
            self.note(
                format!("{odd} has {}, but the rows around it have {usual}", counted(own, "value")),
                listener,
            );
        } else if values != above.values && above.values > 1 {
            self.odd = Some((place.clone(), values, above.values));
        }
        self.keep(filled, row);
        Ok(())
    }

    fn keep(&mut self, filled: Vec<bool>, row: &Row) {
        let (place, separator, values) = (row.place().clone(), row.separator(), row.texts().len());
        let may_be_sizes = values <= 3 && filled[0] && row.texts().all(is_natural);
        self.above = Some(Above { filled, place, separator, values, may_be_sizes });
    }

    fn note(&mut self, note: String, listener: &mut dyn Listener) {
        if !std::mem::replace(&mut self.has_noted, true) {
            listener.note(note);
        }
    }

    /// Takes an empty row.
    pub fn end_block(&mut self) {
        (self.above, self.odd) = (None, None);
    }

    /// Takes the end of the input, which a program has asked to read past.
    pub fn end(&mut self, listener: &mut dyn Listener) {
        let is_last = |place: &Place| self.above.as_ref().is_some_and(|last| last.place == *place);
        if let Some((last, own, usual)) =
            self.odd.take().filter(|(place, own, usual)| own < usual && is_last(place))
        {
            self.note(
                format!("{last} has {}, but the row above it has {usual}", counted(own, "value")),
                listener,
            );
        }
    }
}
