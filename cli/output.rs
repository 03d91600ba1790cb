//! Standard output, standard error, and files that are replaced whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use tempfile::NamedTempFile;
use vpiac_isa::Diagnostics;

use crate::failure::Failure;

/// Writes to standard output.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    write!(out, "{text}")
        .and_then(|()| out.flush())
        .map_err(|error| Failure::writing("standard output", error))
}

/// Writes a value and a newline to standard output.
pub fn print_line(text: impl Display) -> Result<(), Failure> {
    print(format_args!("{text}\n"))
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
pub fn remark(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{}", text.to_string().trim_end());
}

/// Tells the user something that is no error.
pub fn note(text: impl Display) {
    remark(format_args!("note: {text}"));
}

/// Writes a whole file, which must not be one of the command's `inputs`.
pub fn write(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), Failure> {
    let mut file = OutputFile::create(path, inputs)?;
    file.write_all(bytes).map_err(|error| Failure::writing(path.display(), error))?;
    file.commit()
}

/// Writes errors or warnings to standard error, in colour if that is a terminal and `NO_COLOR` allows it.
pub fn diagnose(diagnostics: &Diagnostics) {
    let coloured = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    remark(if coloured { diagnostics.coloured() } else { diagnostics.to_string() });
}

/// The same for a program that has no errors. A blank line sets its warnings apart.
pub fn warn(remarks: &Diagnostics) {
    if !remarks.entries().is_empty() {
        diagnose(remarks);
        remark("");
    }
}

/// A file being written. Until [`commit`](Self::commit), what was at its path is untouched.
pub struct OutputFile {
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    /// Beside the file that it will replace, which links lead to.
    Draft(NamedTempFile, PathBuf),
    /// A device or a pipe, which has no contents to keep.
    Stream(File),
}

impl OutputFile {
    /// Refuses a path that is one of the command's `inputs`.
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let open = || match fs::metadata(path) {
            // `/dev/stdout` may lead to a file that the shell has opened, and perhaps for appending.
            Ok(existing) if !existing.is_file() || is_descriptor(path) => {
                File::options().append(true).open(path).map(Sink::Stream)
            }
            Ok(_)
                if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) =>
            {
                Err(io::Error::other("it is one of the command's inputs"))
            }
            existing => {
                let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
                let create = |draft: &Path| File::create_new(draft);
                let draft = tempfile::Builder::new()
                    .prefix("vpiac-")
                    .suffix(".draft")
                    .make_in(folder.unwrap_or(".".as_ref()), create)?;
                if let Ok(existing) = existing {
                    // Replacing needs only the folder's permission, but a read-only file is meant to stay.
                    File::options().write(true).open(path)?;
                    draft.as_file().set_permissions(existing.permissions())?;
                }
                Ok(Sink::Draft(draft, target.clone()))
            }
        };
        let sink = open().map_err(|error| Failure::writing(path.display(), error))?;
        Ok(Self { path: path.into(), sink })
    }

    /// Puts the file in its place.
    pub fn commit(self) -> Result<(), Failure> {
        match self.sink {
            Sink::Draft(draft, target) => persist(draft, &target),
            Sink::Stream(_) => Ok(()),
        }
    }

    /// Keeps what a failed command has written: at the path if no contents are there, and else under a new
    /// name beside it. Gives the name.
    pub fn salvage(self) -> Result<PathBuf, Failure> {
        let Sink::Draft(draft, target) = self.sink else { return Ok(self.path) };
        if !fs::metadata(&target).is_ok_and(|existing| existing.len() > 0) {
            return persist(draft, &target).map(|()| self.path);
        }
        let mut beside = self.path;
        while beside.symlink_metadata().is_ok() {
            beside.as_mut_os_string().push(".partial");
        }
        persist(draft, &beside).map(|()| beside)
    }
}

fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|name| path.starts_with(name))
}

fn persist(draft: NamedTempFile, path: &Path) -> Result<(), Failure> {
    draft.persist(path).map(drop).map_err(|failed| Failure::writing(path.display(), failed.error))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Draft(draft, _) => draft.as_file_mut().write(bytes),
            Sink::Stream(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A writer whose reader may leave without ending the command. What is written after that is dropped.
pub struct Expendable<W>(pub W);

fn unless_broken<T>(result: io::Result<T>, instead: T) -> io::Result<T> {
    result.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(instead) } else { Err(error) })
}

impl<W: Write> Write for Expendable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_broken(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_broken(self.0.flush(), ())
    }
}
