//! `vpiac disasm`.

use std::path::PathBuf;

use clap::Args;

use crate::failure::Status;
use crate::options::{MachineOption, SourceOptions};
use crate::output;

#[derive(Args)]
#[command(after_help = "Example: vpiac disasm rump.vbin")]
pub struct Arguments {
    /// An object file (.vbin), or any other program
    program: PathBuf,
    #[command(flatten)]
    source: SourceOptions,
}

pub fn main(Arguments { program, source }: Arguments) -> Status {
    output::print(source.translate(&program, &MachineOption::default())?.program.disassembly()).map(|()| 0)
}
