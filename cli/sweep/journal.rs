//! A file of records that only grows, a whole line at a time. So an interrupted sweep loses nothing that it has
//! finished, and shards may share one.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use vpiac_text::lines;

use super::record::{Format, Record};
use crate::failure::Failure;
use crate::files;
use crate::output::OutputFile;

/// The most mebibytes in a file: room for the rows of the largest grid.
const LARGEST: u64 = 512;

/// What a file holds.
#[derive(Default)]
pub struct Contents {
    pub records: Vec<Record>,
    format: Option<Format>,
    /// Bytes at its end that are a line cut short.
    torn: usize,
    ends_its_line: bool,
    is_utf16: bool,
}

/// Reads the records of the sweep with this checksum, and refuses anything else. Files may have been joined.
pub fn read(path: &Path, sweep: &str) -> Result<Contents, String> {
    let bytes = files::read(path, |_| LARGEST).map_err(|error| error.to_string())?;
    let is_utf16 = bytes.contains(&0);
    let mut contents = Contents { ends_its_line: true, is_utf16, ..Contents::default() };
    let text = lines::decode(&bytes).map_err(|error| error.to_string())?;
    for (whole, number) in text.split_inclusive('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        let line = whole.trim();
        let format = Format::of(line);
        match format.read(line) {
            Ok(Some(record)) if record.figures.sweep == sweep => contents.records.push(record),
            Ok(Some(_)) => {
                return Err(format!(
                    "line {number} is from a sweep with another program, input, machine file, option or release"
                ));
            }
            Ok(None) => {}
            Err(_) if !whole.ends_with('\n') && is_cut_short(line, contents.format, sweep) => {
                contents.torn = bytes.iter().rev().take_while(|byte| !b"\n\r".contains(byte)).count();
                break;
            }
            Err(cause) => return Err(format!("line {number} is not a row of a sweep: {cause}")),
        }
        (contents.format, contents.ends_its_line) = (Some(format), whole.ends_with('\n'));
    }
    Ok(contents)
}

/// Whether some text starts as a line of ours would, after lines in `format`, and stops before its end.
fn is_cut_short(text: &str, format: Option<Format>, sweep: &str) -> bool {
    let starts = |opening: &str| opening.starts_with(text) || text.starts_with(opening);
    if starts("{\"precision\":") {
        return !text.ends_with('}');
    }
    let first = text.split(',').next().unwrap_or_default();
    let starts_row = format == Some(Format::Csv) && (starts("double,") || first.parse::<u8>().is_ok());
    starts(&Format::Csv.heading()) || (starts_row && !text.contains(sweep))
}

pub struct Journal {
    path: PathBuf,
    file: File,
    format: Format,
}

impl Journal {
    /// Opens a file to add to, and gives the records that it has. It must not be one of the command's `inputs`.
    pub fn open(
        path: &Path,
        format: Format,
        sweep: &str,
        overwrite: bool,
        inputs: &[PathBuf],
    ) -> Result<(Self, Vec<Record>), Failure> {
        let name = path.display();
        if path.is_file() {
            let replacement = OutputFile::create(path, inputs)?;
            if overwrite {
                replacement.commit()?;
            }
        }
        let refuse = |cause: &str| {
            Failure::file(&name, format_args!("{cause}; name another file, or pass --overwrite"))
        };
        let contents = if path.is_file() {
            read(path, sweep).map_err(|cause| refuse(&cause))?
        } else {
            Contents::default()
        };
        if contents.format.is_some_and(|found| found != format) {
            return Err(refuse("its rows are in the other format"));
        } else if contents.is_utf16 {
            return Err(refuse("it is UTF-16, which --from reads, but rows are added in UTF-8"));
        }
        let open = || -> io::Result<File> {
            let mut file = File::options().create(true).append(true).open(path)?;
            if contents.torn > 0 {
                file.set_len(file.metadata()?.len().saturating_sub(contents.torn as u64))?;
            }
            match contents.format {
                None => file.write_all(format.heading().as_bytes())?,
                Some(_) if !contents.ends_its_line => file.write_all(b"\n")?,
                Some(_) => {}
            }
            Ok(file)
        };
        let file = open().map_err(|error| Failure::writing(&name, error))?;
        Ok((Self { path: path.into(), file, format }, contents.records))
    }

    pub fn add(&mut self, record: &Record) -> Result<(), Failure> {
        let written = self.file.write_all(self.format.line(record).as_bytes());
        written.map_err(|error| Failure::writing(self.path.display(), error))
    }
}
