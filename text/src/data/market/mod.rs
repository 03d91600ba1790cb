//! Matrix Market files.
//!
//! A file lists its entries by columns or by coordinates, and only half of a symmetric matrix. A program gets the two
//! sizes and then every entry, row by row. Only the listed entries are kept.

mod banner;
mod read;

use std::ops::Range;

pub use banner::is_banner;
use banner::{Banner, Symmetry};
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::wording::quoted;

use super::{Place, Role, Token};

#[derive(Clone, Debug)]
struct Entry {
    /// Its row and column, from 0.
    at: (u32, u32),
    line: u64,
    /// Its parts in the matrix's text, with a space after each.
    bytes: Range<u32>,
}

#[derive(Debug)]
pub struct Matrix {
    banner: Banner,
    /// The line of the sizes.
    place: Place,
    rows: u32,
    columns: u32,
    /// In the order of [`key`](Self::key).
    entries: Vec<Entry>,
    text: String,
    /// Tokens so far.
    given: u128,
}

impl Matrix {
    /// One part of the entry whose text begins at `start`. A pattern's entries are 1.
    fn part(&self, start: usize, part: usize) -> &str {
        if self.banner.parts == 0 { "1" } else { self.text[start..].split(' ').nth(part).unwrap_or_default() }
    }

    /// Whether a part changes its sign across the diagonal.
    fn negates(&self, part: usize) -> bool {
        matches!((self.banner.symmetry, part), (Symmetry::Skew, _) | (Symmetry::Hermitian, 1))
    }

    /// What an entry shares with its mirror image, if that is implied.
    fn key(symmetry: Symmetry, (i, j): (u32, u32)) -> (u32, u32) {
        if symmetry == Symmetry::General { (i, j) } else { (i.max(j), i.min(j)) }
    }

    fn token(&self, at: (u32, u32), part: usize) -> Result<Token, String> {
        let key = |at| Self::key(self.banner.symmetry, at);
        let Ok(index) = self.entries.binary_search_by_key(&key(at), |entry| key(entry.at)) else {
            return Ok(Token::new("0", self.place.clone()));
        };
        let entry = &self.entries[index];
        let (text, place) =
            (self.part(entry.bytes.start as usize, part), Place { line: entry.line, ..self.place.clone() });
        if entry.at == at || !self.negates(part) {
            return Ok(Token::new(text, place));
        }
        match text.parse::<NumberLiteral>() {
            Ok(number) => Ok(Token::new((-number).to_string(), place)),
            Err(cause) => Err(format!("{} at {place} is not a number: {cause}", quoted(text))),
        }
    }
}

impl Iterator for Matrix {
    type Item = Result<Token, String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.given += 1;
        let Some(count) = self.given.checked_sub(3) else {
            let (size, role) = match self.given {
                1 => (self.rows, Role::Size),
                _ if [1, self.rows].contains(&self.columns) => (self.columns, Role::ImpliedSize),
                _ => (self.columns, Role::Size),
            };
            return Some(Ok(Token { role, ..Token::new(size.to_string(), self.place.clone()) }));
        };
        let (parts, columns) = (self.banner.parts.max(1) as u128, u128::from(self.columns));
        let (i, j) = (count / parts / columns, count / parts % columns);
        (i < self.rows.into()).then(|| self.token((i as u32, j as u32), (count % parts) as usize))
    }
}
