//! `vpiac disasm`.

use std::path::PathBuf;

use clap::Args;

use crate::failure::Status;
use crate::{load, output};

#[derive(Args)]
#[command(after_help = "Example: vpiac disasm rump.vbin")]
pub struct Arguments {
    /// An object file (.vbin), or any other program
    program: PathBuf,
}

pub fn main(Arguments { program }: Arguments) -> Status {
    output::print(vpiac_isa::disassemble(&load::program(&program)?.program)).map(|()| 0)
}
