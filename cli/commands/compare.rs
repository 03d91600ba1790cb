//! `vpiac compare`.

use clap::Args;

use crate::bench::{Bench, Compared, Rivals, SoftwareOption};
use crate::failure::Status;
use crate::options::ProgramOptions;
use crate::output;

#[derive(Args)]
#[command(
    after_help = "A machine file takes the place of the built-in machine of its design.\n\nExample: vpiac compare dot"
)]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Show all that each run printed
    #[arg(long)]
    outputs: bool,
    #[command(flatten)]
    software: SoftwareOption,
}

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, json, outputs, software } = arguments;
    let rivals = Rivals::with(options.machine.load()?);
    let (loaded, input) = options.load()?;
    let unspilled = loaded.program_for(&rivals.ieee)?;
    let Compared { comparison, status, .. } =
        Bench::new(&options, [&loaded.program, &unspilled], input).compare(&rivals, &software)?;
    output::print_line(if json { comparison.json().to_string() } else { comparison.text(outputs) })?;
    status
}
