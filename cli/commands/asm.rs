//! `vpiac asm`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use vpiac_isa::object;

use crate::failure::{Failure, Status};
use crate::load;
use crate::output::OutputFile;

#[derive(Args)]
#[command(after_help = "Example: vpiac asm programs/rump.vasm -o rump.vbin")]
pub struct Arguments {
    /// Assembly (.vasm), or the name of a built-in example
    program: PathBuf,
    /// The object file [default: the program's name with .vbin]
    #[arg(short, long, value_name = "FILE.vbin")]
    output: Option<PathBuf>,
}

pub fn main(Arguments { program, output }: Arguments) -> Status {
    let loaded = load::program(&program)?;
    let path: &Path = &output.unwrap_or_else(|| program.with_extension("vbin"));
    let mut file = OutputFile::create(path, &loaded.files)?;
    file.write_all(&object::write(&loaded.program))
        .map_err(|error| Failure::writing(path.display(), error))?;
    file.commit().map(|()| 0)
}
