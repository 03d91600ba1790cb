//! Reading a matrix's sizes and entries, and holding them to its banner.

use std::io::Read;

use vpiac_isa::Impostor;
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::wording::{grouped, quoted};

use super::banner::{Banner, Symmetry, is_banner};
use super::{Entry, Matrix};
use crate::data::source::Source;
use crate::data::{Listener, Place};

/// The most entries that a file may list, and the most bytes of their values.
const MOST_ENTRIES: u64 = 5_000_000;
const MOST_BYTES: usize = 256 << 20;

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
        listener.note(format!("the {rows} × {columns} {kind} at {start} is given row by row, after its sizes if the program asks for integers"));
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
            return Err(format!(
                "{place} calls for {} entries, and the limit is {}",
                grouped(promised),
                grouped(MOST_ENTRIES)
            ));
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
}

/// The matrix's next line that is no comment.
fn next_line<R: Read>(source: &mut Source<R>, listener: &mut dyn Listener) -> Result<Option<String>, String> {
    while let Some(line) = source.next(listener)? {
        if is_banner(&line) {
            source.give_back(line);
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
