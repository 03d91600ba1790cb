//! `vpiac asm`.

use std::path::PathBuf;

use clap::Args;
use vpiac_isa::object;

use crate::failure::{Failure, Status};
use crate::files::LARGEST_OBJECT;
use crate::load::Loaded;
use crate::options::{MachineOption, SourceOptions};
use crate::output;

#[derive(Args)]
#[command(after_help = "Example: vpiac asm rump -o rump.vbin")]
pub struct Arguments {
    /// Assembly (.vasm), source (.vpc), FPCore (.fpcore), or the name of a built-in example
    program: PathBuf,
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    machine: MachineOption,
    /// The object file [default: the program's name with .vbin]
    #[arg(short, long, value_name = "FILE.vbin")]
    output: Option<PathBuf>,
}

pub fn main(Arguments { program, source, machine, output }: Arguments) -> Status {
    let Loaded { program: code, files, .. } = source.translate(&program, &machine)?;
    let path = output.unwrap_or_else(|| program.with_extension("vbin"));
    let bytes = object::write(&code);
    drop(code);
    if bytes.len() as u64 > LARGEST_OBJECT << 20 {
        return Err(Failure::file(
            path.display(),
            format_args!("it would be larger than the limit of {LARGEST_OBJECT} MiB"),
        ));
    }
    // Compiled source may be past a limit that only the reader of object files has.
    object::read(&bytes).map_err(|error| Failure::file(path.display(), error))?;
    output::write(&path, &bytes, &files).map(|()| 0)
}
