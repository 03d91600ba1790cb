//! Matrix Market files, after Boisvert, Pozo and Remington, *The Matrix Market Exchange Formats* (NISTIR 5935).
//!
//! A file lists its entries by columns or by coordinates, and only half of a symmetric matrix. A program gets the two
//! sizes and then every entry, row by row. Only the listed entries are kept.

use std::io::Read;
use std::ops::Range;

use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::{Impostor, quoted};

use super::{Listener, Place, Source, Token};

/// The most entries that a file may list, and the most bytes of their values.
const MOST_ENTRIES: u64 = 5_000_000;
const MOST_BYTES: usize = 256 << 20;

pub fn is_banner(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix('%').map(|rest| rest.trim_start_matches('%'));
    rest.and_then(|rest| rest.split_whitespace().next())
        .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// What entry (j, i) is, given entry (i, j).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

/// What the first line says.
#[derive(Clone, Copy, Debug)]
struct Banner {
    has_coordinates: bool,
    /// The numbers that are written for an entry: none for a pattern, and two for a complex matrix.
    parts: usize,
    symmetry: Symmetry,
}

impl Banner {
    fn parse(line: &str) -> Result<Self, String> {
        fn pick<T: Copy>(word: Option<&str>, choices: &[(&str, T)]) -> Result<T, String> {
            let found =
                choices.iter().find(|(name, _)| word.is_some_and(|word| word.eq_ignore_ascii_case(name)));
            found.map(|&(_, choice)| choice).ok_or_else(|| {
                let names: Vec<_> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
                format!("{} where {} should be", word.map_or("nothing".into(), quoted), names.join(" or "))
            })
        }
        use Symmetry::*;
        let mut words = line.split_whitespace().skip(1);
        pick(words.next(), &[("matrix", ())])?;
        let has_coordinates = pick(words.next(), &[("array", false), ("coordinate", true)])?;
        let fields = [("real", 1), ("double", 1), ("integer", 1), ("complex", 2), ("pattern", 0)];
        let parts = pick(words.next(), &fields[..fields.len() - usize::from(!has_coordinates)])?;
        let symmetries = [
            ("general", General),
            ("symmetric", Symmetric),
            ("skew-symmetric", Skew),
            ("hermitian", Hermitian),
        ];
        Ok(Self { has_coordinates, parts, symmetry: pick(words.next(), &symmetries)? })
    }

    /// The first row of a column that a dense file lists.
    fn first_row(self, column: u32) -> u32 {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric | Symmetry::Hermitian => column,
            Symmetry::Skew => column + 1,
        }
    }
}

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
    /// Reads on from a `banner` to the next, or to the end.
    pub fn read<R: Read>(
        banner: &str,
        source: &mut Source<R>,
        listener: &mut dyn Listener,
    ) -> Result<Self, String> {
        let start = source.place();
        let banner = Banner::parse(banner).map_err(|cause| {
            format!("the Matrix Market banner at {start} has {cause}{}", Impostor::remark_on(banner))
        })?;
        let sizes =
            next_line(source, listener)?.ok_or(format!("the matrix at {start} has no line of sizes"))?;
        let (mut matrix, promised) = Self::with_sizes(banner, &sizes, source.place())?;

        let (rows, columns) = (matrix.rows, matrix.columns);
        let mut by_columns = (0..columns).flat_map(|j| (banner.first_row(j)..rows).map(move |i| (i, j)));
        let miscount = |matrix: &Self, found: &str| {
            format!("{} calls for {promised} entries, but {found}", matrix.place)
        };
        while let Some(line) = next_line(source, listener)? {
            let (place, mut words) = (source.place(), line.split_ascii_whitespace().peekable());
            // A dense file may have several entries on a line.
            while words.peek().is_some() {
                if matrix.entries.len() as u64 == promised {
                    return Err(miscount(&matrix, &format!("line {} has one more", place.line)));
                }
                let at = match banner.has_coordinates {
                    true => (
                        index(words.next(), "row", rows, &place)?,
                        index(words.next(), "column", columns, &place)?,
                    ),
                    false => by_columns.next().expect("as many entries are promised as there are positions"),
                };
                matrix.add(at, &mut words, &place)?;
                if let Some(extra) = words.peek().filter(|_| banner.has_coordinates) {
                    return Err(format!(
                        "{} at {place} is more than the banner gives an entry",
                        quoted(extra)
                    ));
                }
            }
        }
        if (matrix.entries.len() as u64) < promised {
            return Err(miscount(&matrix, &format!("only {} follow", matrix.entries.len())));
        }
        matrix.sort()?;
        let kind = if banner.parts == 2 { "complex matrix" } else { "matrix" };
        listener.note(format!("the {rows} × {columns} {kind} at {start} is given to the program row by row"));
        Ok(matrix)
    }

    /// An empty matrix, and how many entries its file should list.
    fn with_sizes(banner: Banner, line: &str, place: Place) -> Result<(Self, u64), String> {
        let sizes: Option<Vec<u32>> =
            line.split_ascii_whitespace().take(4).map(|word| word.parse().ok()).collect();
        let (rows, columns, promised) = match (sizes.as_deref(), banner.has_coordinates) {
            (Some(&[rows @ 1..=u32::MAX, columns @ 1..=u32::MAX, listed]), true) => {
                (rows, columns, listed.into())
            }
            (Some(&[rows @ 1..=u32::MAX, columns @ 1..=u32::MAX]), false) => {
                let (m, n) = (u64::from(rows), u64::from(columns));
                let listed = match banner.symmetry {
                    Symmetry::General => m * n,
                    Symmetry::Symmetric | Symmetry::Hermitian => n * (n + 1) / 2,
                    Symmetry::Skew => n * (n - 1) / 2,
                };
                (rows, columns, listed)
            }
            (_, has_coordinates) => {
                let wanted = if has_coordinates { "rows, columns and entries" } else { "rows and columns" };
                let remark = Impostor::remark_on(line);
                return Err(format!(
                    "{} at {place} should be the counts of {wanted}{remark}",
                    quoted(line.trim())
                ));
            }
        };
        if banner.symmetry != Symmetry::General && rows != columns {
            return Err(format!(
                "the matrix at {place} is {rows} × {columns}, but only a square one has a symmetry"
            ));
        } else if promised > MOST_ENTRIES {
            return Err(format!("{place} calls for {promised} entries, and the limit is {MOST_ENTRIES}"));
        }
        Ok((
            Self { banner, place, rows, columns, entries: Vec::new(), text: String::new(), given: 0 },
            promised,
        ))
    }

    fn add<'a>(
        &mut self,
        at: (u32, u32),
        words: impl Iterator<Item = &'a str>,
        place: &Place,
    ) -> Result<(), String> {
        let (start, mut words) = (self.text.len(), words.fuse());
        for _ in 0..self.banner.parts {
            let word = words.next().ok_or_else(|| format!("a value is missing at {place}"))?;
            self.text.extend([word, " "]);
        }
        if self.text.len() > MOST_BYTES {
            return Err(format!("by {place} the matrix has passed the limit of {} MiB", MOST_BYTES >> 20));
        }
        self.entries.push(Entry { at, line: place.line, bytes: start as u32..self.text.len() as u32 });
        let is_zero =
            |word: &str| word.parse::<NumberLiteral>().is_ok_and(|it| it == 0.into() || -it == 0.into());
        // On the diagonal an entry is its own mirror image.
        let own_negatives = (0..self.banner.parts.max(1)).filter(|&part| at.0 == at.1 && self.negates(part));
        match own_negatives.map(|part| self.part(start, part)).find(|word| !is_zero(word)) {
            Some(word) => {
                Err(format!("{} at {place} is on the diagonal, where the symmetry needs 0", quoted(word)))
            }
            None => Ok(()),
        }
    }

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

    fn sort(&mut self) -> Result<(), String> {
        let key = |entry: &Entry| Self::key(self.banner.symmetry, entry.at);
        self.entries.sort_unstable_by_key(|entry| (key(entry), entry.line));
        match self.entries.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])) {
            Some([first, Entry { at: (i, j), line, .. }]) => {
                let place = Place { line: *line, ..self.place.clone() };
                Err(format!(
                    "entry ({}, {}) at {place} is already given by line {}",
                    i + 1,
                    j + 1,
                    first.line
                ))
            }
            _ => Ok(()),
        }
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
            let size = if self.given == 1 { self.rows } else { self.columns };
            return Some(Ok(Token { is_size: true, ..Token::new(size.to_string(), self.place.clone()) }));
        };
        let (parts, columns) = (self.banner.parts.max(1) as u128, u128::from(self.columns));
        let (i, j) = (count / parts / columns, count / parts % columns);
        (i < self.rows.into()).then(|| self.token((i as u32, j as u32), (count % parts) as usize))
    }
}

/// The matrix's next line that is no comment.
fn next_line<R: Read>(source: &mut Source<R>, listener: &mut dyn Listener) -> Result<Option<String>, String> {
    while let Some(line) = source.next(listener)? {
        if is_banner(&line) {
            source.returned = Some(line);
            break;
        } else if !(line.trim().is_empty() || line.trim_start().starts_with(['%', '#'])) {
            return Ok(Some(line));
        }
    }
    Ok(None)
}

/// A row or a column from 1 to `size`, counted from 0.
fn index(word: Option<&str>, what: &str, size: u32, place: &Place) -> Result<u32, String> {
    let word = word.ok_or_else(|| format!("the {what} is missing at {place}"))?;
    let index = word.parse::<u32>().ok().filter(|index| (1..=size).contains(index));
    let refusal = || {
        format!("{} at {place} is not a {what} from 1 to {size}{}", quoted(word), Impostor::remark_on(word))
    };
    index.map(|index| index - 1).ok_or_else(refusal)
}
