//! A program's input, as one value after another. `docs/input.md` describes what it takes.
//!
//! A row is judged by itself and by the rows above it, never by those below, so that a stream reads as a file does.
//!
//! | Module | What it decides |
//! | --- | --- |
//! | `piece` | Where a line's values, separators and comments are |
//! | `heading` | Whether a line above the values is a title or a header |
//! | `survey`, `commas` | Whether a comma separates values or marks decimals |
//! | `row`, `pairs` | A line's cells and values, and whether its complex values are whole |
//! | `columns` | Whether a cell is missing |
//! | `market` | The entries of a Matrix Market file, row by row |

mod columns;
mod commas;
mod heading;
mod market;
mod pairs;
mod piece;
mod row;
mod source;
mod survey;
mod token;

use std::io::Read;

use columns::Columns;
use commas::Commas;
use heading::Headings;
use market::Matrix;
use pairs::Pairs;
use row::Row;
use source::Source;
pub use token::{Place, Reading, Role, Token};

/// What stands between the whole part of a number and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// `1.5`, so that commas separate values.
    Point,
    /// `1,5`.
    Comma,
}

/// Whoever is told how the reading goes.
pub trait Listener {
    /// The user should know how something was read.
    fn note(&mut self, note: String);

    /// More text is about to be asked for, which may take a while.
    fn before_reading(&mut self) {}
}

impl Listener for Vec<String> {
    fn note(&mut self, note: String) {
        self.push(note);
    }
}

/// The values in a stream of text. It is read a line at a time, and only when a value is asked for.
#[derive(Debug)]
pub struct Values<R> {
    source: Source<R>,
    /// Until the first value.
    headings: Option<Headings>,
    commas: Commas,
    columns: Columns,
    /// A row that is only `""`, as a table of one column has for a missing value. It matters if values follow.
    empty_cell: Option<Place>,
    pairs: Pairs,
    current: Current,
    /// The end or a fault, which is the answer from then on.
    last: Option<Reading>,
}

/// What the next value comes from.
#[derive(Debug)]
enum Current {
    Nothing,
    Row(Row),
    Matrix(Matrix),
}

impl<R: Read> Values<R> {
    /// Messages will call the input `name`.
    pub fn new(name: &str, reader: R) -> Self {
        Self {
            source: Source::new(name, reader),
            headings: Some(Headings::default()),
            commas: Commas::default(),
            columns: Columns::default(),
            empty_cell: None,
            pairs: Pairs::default(),
            current: Current::Nothing,
            last: None,
        }
    }

    /// The same, with no doubt about the decimal mark if one is given.
    pub fn with_mark(self, mark: Option<Mark>) -> Self {
        Self { commas: Commas::new(mark), ..self }
    }

    /// What it reads from.
    pub fn reader(&mut self) -> &mut R {
        self.source.reader()
    }

    /// The next value.
    ///
    /// # Errors
    /// The line and the cause, if the next row cannot be read, is ambiguous, or lacks a cell.
    pub fn next(&mut self, listener: &mut dyn Listener) -> Reading {
        let reading = self.last.clone().unwrap_or_else(|| self.advance(listener));
        if !matches!(reading, Ok(Some(_))) {
            self.last = Some(reading.clone());
        }
        reading
    }

    /// What has been guessed, with nothing read so far to bear it out.
    pub fn doubt(&self) -> Option<String> {
        self.commas.doubt()
    }

    fn advance(&mut self, listener: &mut dyn Listener) -> Reading {
        loop {
            let token = match &mut self.current {
                Current::Nothing => None,
                Current::Row(row) => row.next(),
                Current::Matrix(matrix) => matrix.next().transpose()?,
            };
            if token.is_some() {
                return Ok(token);
            }
            self.current = Current::Nothing;
            match self.source.next(listener)? {
                Some(line) => self.current = self.take(line, listener)?,
                None => return self.end(listener).map(|()| None),
            }
        }
    }

    fn take(&mut self, line: String, listener: &mut dyn Listener) -> Result<Current, String> {
        let place = self.source.place();
        if market::is_banner(&line) {
            self.headings.take().inspect(|headings| headings.report(listener));
            return Matrix::read(&line, &mut self.source, listener).map(Current::Matrix);
        } else if piece::is_empty(&line) {
            if line.trim() == "\"\"" {
                self.empty_cell.get_or_insert(place);
            } else if !line.contains(['#', '%']) {
                self.columns.end_block();
                self.headings.iter_mut().for_each(Headings::leave_gap);
            }
            return Ok(Current::Nothing);
        } else if let Some(headings) = &mut self.headings
            && (self.commas.take_hint(&line) || headings.take(&line, &place)?)
        {
            self.empty_cell = None;
            return Ok(Current::Nothing);
        } else if let Some(place) = &self.empty_cell {
            return Err(format!("the cell at {place} is missing"));
        }

        let line = self.source.close_interval(line, listener)?;
        let headings = self.headings.take().inspect(|headings| headings.report(listener));
        headings.iter().try_for_each(|headings| headings.check_first(&line, &place))?;
        let separator = self.commas.separator(&line, &place, headings.as_ref(), listener)?;
        let (row, cells) = Row::new(line, place.clone(), separator, &mut self.pairs)?;
        if let Some(headings) = headings {
            self.columns.name(headings.lines(), &row, &cells)?;
        }
        self.commas.check(&row)?;
        self.columns.check(cells, &row, listener)?;
        Ok(Current::Row(row))
    }

    fn end(&mut self, listener: &mut dyn Listener) -> Result<(), String> {
        if let Some(headings) = self.headings.take() {
            headings.check_unused()?;
            headings.report(listener);
        }
        self.columns.end(listener);
        self.pairs.end().map_err(|cause| format!("{cause} at the end of {}", self.source.name))
    }
}
