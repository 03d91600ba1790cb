//! Finding programs and machines by name or path.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use vpiac_isa::program::{Program, Source};
use vpiac_isa::{assemble, assemble_alone, object};
use vpiac_sim::machine::Machine;

use crate::catalogue::{EXAMPLES, Example};
use crate::encoding::text;
use crate::failure::{Failure, suggestion};

pub struct Loaded {
    pub program: Program,
    /// A built-in example's own input.
    pub input: Option<&'static str>,
    /// The files that it was read from.
    pub files: Vec<PathBuf>,
}

/// Loads assembly, an object file or a built-in example. A file takes precedence over an example.
pub fn program(path: &Path) -> Result<Loaded, Failure> {
    let name = path.to_string_lossy();
    if let Some(example) = Example::find(&name).filter(|_| !path.is_file()) {
        let program = assemble_alone(&format!("{name}.vasm"), example.source).map_err(Failure::Source)?;
        return Ok(Loaded { program, input: Some(example.input), files: Vec::new() });
    }
    let bytes = fs::read(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            let near = suggestion(&name, EXAMPLES.iter().map(|example| example.name));
            Failure::file(&name, format_args!("there is no such file or built-in example{near}"))
        }
        _ => Failure::file(&name, error),
    })?;

    let mut files = vec![path.to_owned()];
    let program = if bytes.starts_with(&object::MAGIC[..]) || path.extension().is_some_and(|it| it == "vbin")
    {
        object::read(&bytes).map_err(|error| Failure::file(&name, error))?
    } else {
        let text = text(bytes).map_err(|error| Failure::file(&name, error))?;
        assemble(&name, &text, |from, included| include(from, included, &mut files))
            .map_err(Failure::Source)?
    };
    Ok(Loaded { program, input: None, files })
}

/// Reads a file that `from` includes. A file among `files` keeps its first name, however it is spelt now.
fn include(from: &str, included: &str, files: &mut Vec<PathBuf>) -> io::Result<Source> {
    let path = Path::new(from).with_file_name("").join(included);
    let identity = fs::canonicalize(&path)?;
    let text = text(fs::read(&path)?)?;
    let known = files.iter().find(|file| fs::canonicalize(file).is_ok_and(|file| file == identity));
    let name = known.unwrap_or(&path).to_string_lossy().into_owned();
    files.push(path);
    Ok(Source { name, text })
}

/// A built-in machine, or a machine file.
pub fn machine(path: &Path) -> Result<Machine, Failure> {
    let name = path.to_string_lossy();
    if let Some(machine) = Machine::built_in(&name) {
        return Ok(machine);
    }
    let text = fs::read(path).and_then(text).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            Failure::file(&name, "there is no such file; the built-in machines are `coprocessor` and `ieee`")
        }
        _ => Failure::file(&name, error),
    })?;
    Machine::from_ron(&text).map_err(|error| match error.place {
        Some(_) => Failure::Input(format!("{name}:{error}")),
        None => Failure::file(&name, error),
    })
}
