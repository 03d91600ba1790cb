//! Finishing the word that is being typed.

use crate::command::{self, COMMANDS, Command, TOPICS};
use crate::context::MACHINE_NAMES;
use crate::expression::FUNCTIONS;
use crate::map::Map;

/// The names of one program.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    code: Vec<String>,
    data: Vec<String>,
}

impl Vocabulary {
    pub(crate) fn new(map: &Map) -> Self {
        let machine = MACHINE_NAMES.iter().map(|name| format!("${name}"));
        let functions = FUNCTIONS.iter().map(|(name, _)| format!("{name}("));
        Self {
            code: map.code_names().map(String::from).collect(),
            data: map.data_names().map(String::from).chain(machine).chain(functions).collect(),
        }
    }

    /// Where the last word of a line starts, and what it could become. `None` if it is a file's name.
    pub fn complete(&self, line: &str) -> Option<(usize, Vec<String>)> {
        let (name, rest) = command::split_name(line.trim_start());
        let is_first = rest.is_empty() && !line.ends_with(char::is_whitespace) || name.is_empty();
        let command = command::find(name, COMMANDS, "").ok().filter(|_| !is_first);
        let names = |table: &[Command]| table.iter().map(|it| it.name().to_owned()).collect();
        let (mut words, joins): (Vec<String>, _) = match command.map(|it| (it.name(), it.arguments)) {
            None if is_first => (names(COMMANDS), "-"),
            Some(("source", _)) => return None,
            Some(("help", _)) => ([names(COMMANDS), vec!["expressions".into()]].concat(), "-"),
            Some(("info", _)) if !line.trim_start()[name.len()..].trim_start().contains(' ') => {
                (names(TOPICS), "-")
            }
            Some((_, arguments)) if arguments.contains("PLACE") && !line.contains(" if ") => {
                (self.code.clone(), "_.")
            }
            _ => (self.data.clone(), "_$"),
        };
        let start = line.trim_end_matches(|it: char| it.is_alphanumeric() || joins.contains(it)).len();
        words.retain(|word| word.starts_with(&line[start..]));
        words.sort();
        words.dedup();
        Some((start, words))
    }
}
