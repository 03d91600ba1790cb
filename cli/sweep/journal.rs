//! A file of records that only grows, a whole line at a time. So an interrupted sweep loses nothing that it has
//! finished, and shards may share one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::record::{Format, Record};
use crate::encoding;
use crate::failure::Failure;
use crate::output::OutputFile;

/// What a file holds.
#[derive(Default)]
pub struct Contents {
    pub records: Vec<Record>,
    format: Option<Format>,
    /// Bytes at its end that are a line cut short.
    torn: usize,
    ends_its_line: bool,
}

/// Reads the records of the sweep with this checksum, and refuses anything else. Files may have been joined.
pub fn read(path: &Path, sweep: &str) -> Result<Contents, String> {
    let text = fs::read(path).and_then(encoding::text).map_err(|error| error.to_string())?;
    let mut contents = Contents { ends_its_line: true, ..Contents::default() };
    for (whole, number) in text.split_inclusive('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        let (line, format) = (whole.trim(), Format::of(whole));
        match format.read(line).filter(|record| record.figures.sweep.len() == sweep.len()) {
            Some(record) if record.figures.sweep == sweep => contents.records.push(record),
            Some(_) => {
                return Err(format!(
                    "line {number} is from a sweep with another program, input, machine file, option or release"
                ));
            }
            None if line == Format::Csv.heading().trim() => {}
            None if !whole.ends_with('\n') && (contents.format.is_some() || could_open(line)) => {
                contents.torn = whole.len();
                break;
            }
            None => return Err(format!("line {number} is not a row of a sweep")),
        }
        (contents.format, contents.ends_its_line) = (Some(format), whole.ends_with('\n'));
    }
    Ok(contents)
}

/// Whether some text is the start of one of our files.
fn could_open(text: &str) -> bool {
    let openings = [&Format::Csv.heading(), "{\"precision\":"];
    openings.into_iter().any(|opening| opening.starts_with(text) || text.starts_with(opening))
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
