//! `vpiac asm`.

use std::path::PathBuf;

use clap::Args;
use vpiac_isa::object;

use crate::failure::Status;
use crate::options::CoreOption;
use crate::output;

#[derive(Args)]
#[command(after_help = "Example: vpiac asm programs/rump.vasm -o rump.vbin")]
pub struct Arguments {
    /// Assembly (.vasm), source (.vpc), FPCore (.fpcore), or the name of a built-in example
    program: PathBuf,
    #[command(flatten)]
    core: CoreOption,
    /// The object file [default: the program's name with .vbin]
    #[arg(short, long, value_name = "FILE.vbin")]
    output: Option<PathBuf>,
}

pub fn main(Arguments { program, core, output }: Arguments) -> Status {
    let loaded = core.translate(&program)?;
    let path = output.unwrap_or_else(|| program.with_extension("vbin"));
    output::write(&path, &object::write(&loaded.program), &loaded.files).map(|()| 0)
}
