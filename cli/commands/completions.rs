//! `vpiac completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, Command};
use clap_complete::Shell;
use vpiac_isa::format::Rounding;
use vpiac_sim::machine::Parameter;
use vpiac_sim::single::Request;

use crate::catalogue::{EXAMPLES, Example};
use crate::failure::Status;
use crate::output;

#[derive(Args)]
#[command(after_help = "Example: vpiac completions bash > ~/.local/share/bash-completion/completions/vpiac")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn main(Arguments { shell }: Arguments, command: Command) -> Status {
    let mut command = command.mut_subcommands(|subcommand| {
        let name = subcommand.get_name().to_owned();
        subcommand.mut_args(|argument| with_offers(argument, &name, shell))
    });
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "vpiac", &mut script);
    output::print(String::from_utf8_lossy(&script)).map(|()| 0)
}

/// Lists the likely values of an argument that the command line checks in its own way.
fn with_offers(argument: Arg, subcommand: &str, shell: Shell) -> Arg {
    let examples = || EXAMPLES.iter().map(Example::name).collect();
    let offers: Vec<&'static str> = match (subcommand, argument.get_id().as_str()) {
        ("examples", "name") => examples(),
        // Only bash goes on to files when no offer fits.
        (_, "program") if shell == Shell::Bash => examples(),
        (_, "machine") if shell == Shell::Bash => vec!["coprocessor", "ieee", "ieee-slow-multiply"],
        ("op", "op") => Request::names().collect(),
        (_, "round") => Rounding::ALL.map(Rounding::name).into(),
        (_, "precision") => vec!["double", "1", "2", "4", "8", "16", "32"],
        (_, "settings") => Parameter::ALL.map(Parameter::name).into(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(offers))
}
