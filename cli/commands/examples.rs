//! `vpiac examples`.

use clap::Args;

use vpiac_isa::wording::suggestion;

use crate::catalogue::{EXAMPLES, Example};
use crate::failure::{Failure, Status};
use crate::output;
use crate::render::{row, table};

#[derive(Args)]
#[command(after_help = "Example: vpiac examples newton > mine.vasm")]
pub struct Arguments {
    /// The example to print
    name: Option<String>,
}

pub fn main(Arguments { name }: Arguments) -> Status {
    match name {
        None => output::print_line(table(
            "l",
            EXAMPLES.iter().map(|example| row![example.name(), example.summary()]),
        )),
        Some(name) => {
            let near = || suggestion(&name, EXAMPLES.iter().map(Example::name));
            let missing =
                || Failure::Input(format!("there is no example `{name}` in `vpiac examples`{}", near()));
            output::print(Example::find(&name).ok_or_else(missing)?.source)
        }
    }
    .map(|()| 0)
}
