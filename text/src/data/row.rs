//! A line's cells and values, once its separator is known.

use std::ops::Range;

use vpiac_isa::wording::quoted;

use super::pairs::Pairs;
use super::piece::{self, Piece};
use super::{Place, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Space,
    Tab,
    Comma,
    Semicolon,
}

impl Separator {
    fn is(self, piece: Piece) -> bool {
        matches!(
            (self, piece),
            (Self::Tab, Piece::Tab) | (Self::Comma, Piece::Comma) | (Self::Semicolon, Piece::Semicolon)
        )
    }
}

/// For each cell of a row, whether it has anything in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cells {
    pub filled: Vec<bool>,
    /// Whether the row has braces or parentheses outside quotes, and so is literals and not a table's.
    pub is_literals: bool,
}

impl Cells {
    pub fn of(line: &str, separator: Separator) -> Self {
        let mut cells = Self { filled: vec![false], is_literals: false };
        for (piece, bytes) in piece::pieces(line) {
            let is_filled = match piece {
                _ if separator.is(piece) => {
                    cells.filled.push(false);
                    continue;
                }
                Piece::Space | Piece::Tab | Piece::Semicolon => false,
                _ => !line[bytes].trim_matches('"').trim().is_empty(),
            };
            cells.is_literals |= matches!(piece, Piece::Brace | Piece::Open | Piece::Close);
            *cells.filled.last_mut().expect("a row has a cell") |= is_filled;
        }
        cells
    }
}

/// Values that have been found in a line, and are given out one by one.
#[derive(Debug)]
pub struct Row {
    /// Several lines, if an interval goes on over a line's end.
    line: String,
    place: Place,
    separator: Separator,
    values: Vec<Range<u32>>,
    /// How many have been given, and the line of the last.
    given: usize,
    reached: u64,
}

impl Row {
    pub fn new(
        line: String,
        place: Place,
        separator: Separator,
        pairs: &mut Pairs,
    ) -> Result<(Self, Cells), String> {
        let mut finder = Finder { line: &line, place: &place, separator, pairs, values: Vec::new() };
        finder.scan(0..line.len(), false)?;
        let (values, cells) = (finder.values, Cells::of(&line, separator));
        Ok((Self { reached: place.line, line, place, separator, values, given: 0 }, cells))
    }

    pub fn line(&self) -> &str {
        &self.line
    }

    pub fn place(&self) -> &Place {
        &self.place
    }

    pub fn separator(&self) -> Separator {
        self.separator
    }

    /// All its values, as they are written.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.values.iter().map(|bytes| &self.line[bytes.start as usize..bytes.end as usize])
    }
}

impl Iterator for Row {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let Range { start, end } = *self.values.get(self.given)?;
        let previous = self.given.checked_sub(1).map_or(0, |last| self.values[last].start);
        self.reached += self.line[previous as usize..start as usize].matches('\n').count() as u64;
        self.given += 1;
        let text = &self.line[start as usize..end as usize];
        let text = if text.starts_with('[') { text.into() } else { text.replace(',', ".") };
        Some(Token::new(text, Place { line: self.reached, ..self.place.clone() }))
    }
}

struct Finder<'a> {
    line: &'a str,
    place: &'a Place,
    separator: Separator,
    pairs: &'a mut Pairs,
    values: Vec<Range<u32>>,
}

impl Finder<'_> {
    /// Finds the values in some bytes of the line: all of them, or those inside quotes.
    fn scan(&mut self, within: Range<usize>, is_quoted: bool) -> Result<(), String> {
        let text = &self.line[within.clone()];
        let has_brackets = is_quoted && text.trim_start().starts_with(['(', '{']);
        let commas_separate = if is_quoted { has_brackets } else { self.separator == Separator::Comma };
        // In quotes, or in a table with decimal commas, `1 234` is more likely one number than two.
        let spaces_separate = match self.separator {
            _ if is_quoted => has_brackets,
            Separator::Semicolon => false,
            Separator::Tab => !piece::pieces(text).any(|(piece, _)| piece == Piece::Comma),
            Separator::Space | Separator::Comma => true,
        };
        // The value under way, which a decimal comma does not end.
        let mut value: Option<Range<usize>> = None;
        for (piece, bytes) in piece::pieces(text) {
            let bytes = within.start + bytes.start..within.start + bytes.end;
            let next = &self.line[bytes.end..within.end];
            let goes_on = match piece {
                Piece::Bare => true,
                Piece::Comma => !commas_separate && (self.pairs.is_closed() && !next.starts_with(' ')),
                Piece::Space => {
                    !spaces_separate && value.as_ref().is_some_and(|it| !self.line[it.clone()].ends_with(','))
                }
                Piece::Semicolon | Piece::Tab => is_quoted,
                _ => false,
            };
            if goes_on {
                value = Some(value.map_or(bytes.start, |value| value.start)..bytes.end);
                continue;
            }
            value.take().map_or(Ok(()), |value| self.add(value))?;
            match piece {
                Piece::Interval => self.add(bytes)?,
                Piece::Quoted => self.unquote(bytes, is_quoted)?,
                Piece::Comma
                    if !commas_separate && self.pairs.is_closed() && self.separator != Separator::Space =>
                {
                    return Err(self.blame(bytes.start, "a comma stands in a cell, but marks no decimals"));
                }
                _ => self.pairs.pass(piece).map_err(|cause| self.blame(bytes.start, cause))?,
            }
        }
        value.map_or(Ok(()), |value| self.add(value))
    }

    fn unquote(&mut self, bytes: Range<usize>, is_quoted: bool) -> Result<(), String> {
        let inside = self.line[bytes.start + 1..bytes.end].strip_suffix('"').filter(|_| !is_quoted);
        let inside = inside.ok_or_else(|| self.blame(bytes.start, "a quote is never closed"))?;
        let (within, before) = (bytes.start + 1..bytes.end - 1, self.values.len());
        // Nothing in quotes is a comment.
        if inside.contains(['#', '%', '"']) { self.add(within) } else { self.scan(within, true) }?;
        match self.values.len() == before && self.separator == Separator::Space {
            true => Err(self.blame(bytes.start, "a cell is empty")),
            false => Ok(()),
        }
    }

    fn add(&mut self, bytes: Range<usize>) -> Result<(), String> {
        let text = self.line[bytes.clone()].trim_start();
        let (start, text) = (bytes.end - text.len(), text.trim_end());
        if !text.starts_with('[') && text.contains(' ') {
            let advice = "separate values in one way, and thousands in none";
            return Err(format!(
                "{}; {advice}",
                self.blame(start, &format!("the cell {} has a space", quoted(text)))
            ));
        } else if piece::means_missing(text) {
            return Err(self.blame(start, &format!("{} stands for a missing value", quoted(text))));
        }
        self.pairs.value().map_err(|cause| self.blame(start, cause))?;
        self.values.push(start as u32..(start + text.len()) as u32);
        Ok(())
    }

    fn blame(&self, byte: usize, cause: &str) -> String {
        let line = self.place.line + self.line[..byte].matches('\n').count() as u64;
        format!("{cause} at {}", Place { line, ..self.place.clone() })
    }
}
