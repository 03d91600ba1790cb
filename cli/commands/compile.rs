//! `vpiac compile`.

use std::path::PathBuf;

use clap::Args;

use crate::failure::{Failure, Status};
use crate::options::{MachineOption, SourceOptions};
use crate::output;

#[derive(Args)]
#[command(after_help = "Example: vpiac compile muller")]
pub struct Arguments {
    /// Source (.vpc), FPCore (.fpcore), or the name of a built-in example
    program: PathBuf,
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    machine: MachineOption,
    /// Write the assembly here, instead of to standard output
    #[arg(short, long, value_name = "FILE.vasm")]
    output: Option<PathBuf>,
}

pub fn main(Arguments { program, source, machine, output }: Arguments) -> Status {
    let loaded = source.translate(&program, &machine)?;
    let not_source =
        || Failure::file(program.display(), "only source (.vpc) and FPCore (.fpcore) are compiled");
    let assembly = loaded.assembly.ok_or_else(not_source)?;
    match output {
        None => output::print(assembly),
        Some(path) => output::write(&path, assembly.as_bytes(), &loaded.files),
    }
    .map(|()| 0)
}
