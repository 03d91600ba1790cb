//! The commands that the command line gives.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};

#[derive(Args)]
struct ScriptOptions {
    /// Run the commands in a file first
    #[arg(short = 'x', long, value_name = "FILE")]
    command: Vec<PathBuf>,
    /// Run this command first. Several of these and of -x run in their order
    #[arg(long, visible_alias = "eval-command", value_name = "COMMAND")]
    ex: Vec<String>,
}

/// The [`ScriptOptions`] in the order of the command line, which a derived parser loses.
pub struct Scripts(pub Vec<Script>);

pub enum Script {
    File(PathBuf),
    Line(String),
}

impl FromArgMatches for Scripts {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let ScriptOptions { command, ex } = ScriptOptions::from_arg_matches(matches)?;
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = places("command").zip(command.into_iter().map(Script::File));
        let mut scripts: Vec<_> = files.chain(places("ex").zip(ex.into_iter().map(Script::Line))).collect();
        scripts.sort_by_key(|&(place, _)| place);
        Ok(Self(scripts.into_iter().map(|(_, script)| script).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|scripts| *self = scripts)
    }
}

impl Args for Scripts {
    fn augment_args(command: Command) -> Command {
        ScriptOptions::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        ScriptOptions::augment_args_for_update(command)
    }
}
