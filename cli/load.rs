//! Finding programs and machines by name or path.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use vpiac_isa::program::{Program, Source};
use vpiac_isa::wording::suggestion;
use vpiac_isa::{Diagnostics, Impostor, assemble, object};
use vpiac_lang::symbols::Symbols;
use vpiac_lang::{Arguments, Compiled, Target};
use vpiac_sim::machine::Machine;
use vpiac_text::lines::decode;

use crate::catalogue::{EXAMPLES, Example};
use crate::failure::Failure;
use crate::options::SourceOptions;
use crate::{files, output};

pub struct Loaded {
    pub program: Program,
    /// What it was compiled to, if it was.
    pub assembly: Option<String>,
    /// Where its variables are, if it was compiled.
    pub symbols: Option<Symbols>,
    /// A built-in example's own input.
    pub input: Option<&'static str>,
    /// The files that it was read from.
    pub files: Vec<PathBuf>,
    /// If it was compiled: how, and for which register file.
    compilation: Option<(Compiler, Target)>,
}

type Compiler = Box<dyn Fn(Target) -> Result<Compiled, Diagnostics>>;

impl Loaded {
    /// The program for another machine. Source is compiled again if that has another register file.
    pub fn program_for(&self, machine: &Machine) -> Result<Cow<'_, Program>, Failure> {
        match &self.compilation {
            Some((compile, first)) if *first != target(machine) => {
                Ok(Cow::Owned(compile(target(machine)).map_err(Failure::Source)?.program))
            }
            _ => Ok(Cow::Borrowed(&self.program)),
        }
    }
}

/// The register file to compile for. An IEEE machine translates the program for the paper's.
pub fn target(machine: &Machine) -> Target {
    Target::new(machine.parameters.headers as usize, machine.parameters.significand_words as usize)
        .expect("the compiler takes any register file that a machine can have")
}

/// A file, or else a built-in example.
struct Found {
    name: String,
    /// In lower case.
    extension: String,
    bytes: Vec<u8>,
    example: Option<&'static Example>,
}

fn find(path: &Path) -> Result<Found, Failure> {
    let given = path.to_string_lossy();
    let example = Example::find(&given).filter(|_| !path.is_file());
    let (name, bytes) = match example {
        Some(example) => (example.file, example.source.into()),
        None => (&*given, read(path)?),
    };
    let extension = Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(Found { name: name.into(), extension, bytes, example })
}

fn is_source(extension: &str) -> bool {
    matches!(extension, "vpc" | "cpp" | "cc")
}

/// The text of a program in the language.
pub fn source(path: &Path) -> Result<Source, Failure> {
    let Found { name, extension, bytes, .. } = find(path)?;
    if !is_source(&extension) {
        return Err(Failure::file(name, "only source (.vpc) is analyzed"));
    }
    Ok(Source { text: decode(&bytes).map_err(|error| Failure::file(&name, error))?, name })
}

/// Loads a file of the kind that its extension says, or else a built-in example. Warnings go to standard error.
pub fn program(
    path: &Path,
    &SourceOptions { name: ref core, keep_checks }: &SourceOptions,
    arguments: Arguments,
    target: Target,
) -> Result<Loaded, Failure> {
    let Found { name, extension, bytes, example } = find(path)?;
    let (name, mut files) = (&name, example.map_or(vec![path.to_owned()], |_| Vec::new()));
    if core.is_some() && extension != "fpcore" {
        return Err(Failure::file(name, "`--name` picks a core, and this is not an FPCore file (.fpcore)"));
    }
    let input = example.map(|example| example.input);
    if bytes.starts_with(&object::MAGIC[..]) || extension == "vbin" {
        let program = object::read(&bytes).map_err(|error| Failure::file(name, error))?;
        return Ok(Loaded { program, assembly: None, symbols: None, input, files, compilation: None });
    }

    let text = decode(&bytes).map_err(|error| Failure::file(name, error))?;
    drop(bytes);
    let (name, core) = (name.to_owned(), core.clone());
    let compile: Compiler = match extension.as_str() {
        "fpcore" => Box::new(move |target| {
            target.keeping_checks(keep_checks).compile_fpcore(&name, &text, core.as_deref(), arguments)
        }),
        _ if is_source(&extension) => {
            Box::new(move |target| target.keeping_checks(keep_checks).compile(&name, &text))
        }
        _ => {
            let mut includes = Includes::new(&files);
            let program = assemble(&name, &text, |from, included| includes.read(from, included));
            if program.is_err() && extension != "vasm" {
                output::note(format_args!(
                    "{name} is read as assembly, since its name ends in neither .vpc nor .fpcore"
                ));
            }
            files.extend(includes.0.into_keys());
            return Ok(Loaded {
                program: program.map_err(Failure::Source)?,
                assembly: None,
                symbols: None,
                input,
                files,
                compilation: None,
            });
        }
    };
    let Compiled { program, assembly, remarks, symbols } = compile(target).map_err(Failure::Source)?;
    output::warn(&remarks);
    Ok(Loaded {
        program,
        assembly: Some(assembly),
        symbols: Some(symbols),
        input,
        files,
        compilation: Some((compile, target)),
    })
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let name = path.to_string_lossy();
    files::bytes(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            let near = suggestion(&name, EXAMPLES.iter().map(Example::name));
            Failure::file(&name, format_args!("there is no such file or built-in example{near}"))
        }
        _ => Failure::file(&name, error),
    })
}

/// The files of an assembly program, by their canonical paths. Each keeps its first name, however it is spelt later.
struct Includes(HashMap<PathBuf, PathBuf>);

impl Includes {
    fn new(first: &[PathBuf]) -> Self {
        Self(first.iter().filter_map(|path| Some((fs::canonicalize(path).ok()?, path.clone()))).collect())
    }

    /// Reads a file that `from` includes.
    fn read(&mut self, from: &str, included: &str) -> io::Result<Source> {
        let path = Path::new(from).with_file_name("").join(included);
        let text = files::text(&path)?;
        let name = self.0.entry(fs::canonicalize(&path)?).or_insert(path);
        Ok(Source { name: name.to_string_lossy().into_owned(), text })
    }
}

/// A built-in machine, or a machine file.
pub fn machine(path: &Path) -> Result<Machine, Failure> {
    let name = path.to_string_lossy();
    if let Some(machine) = Machine::built_in(&name) {
        return Ok(machine);
    }
    let text = files::text(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Failure::file(
            &name,
            "there is no such file; the built-in machines are `coprocessor`, `ieee` and `ieee-slow-multiply`",
        ),
        _ => Failure::file(&name, error),
    })?;
    Machine::from_ron(&text).map_err(|error| match error.place {
        Some((line, _)) => {
            let code = text.lines().nth(line.saturating_sub(1)).and_then(|line| line.split("//").next());
            Failure::Input(format!("{name}:{error}{}", Impostor::remark_on(code.unwrap_or_default())))
        }
        None => Failure::file(&name, error),
    })
}
