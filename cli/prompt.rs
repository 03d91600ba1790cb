//! The debugger's prompt: line editing, history and completion.

use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};
use vpiac_debug::Vocabulary;

use crate::failure::Failure;

const PROMPT: &str = "(vpiac) ";

pub struct Prompt(Editor<Words, DefaultHistory>);

struct Words(Vocabulary);

impl Prompt {
    pub fn new(vocabulary: Vocabulary) -> Result<Self, Failure> {
        let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(unreadable)?;
        editor.set_helper(Some(Words(vocabulary)));
        Ok(Self(editor))
    }

    /// The next line; `None` after Ctrl-D. Ctrl-C drops the one that is being typed.
    pub fn read(&mut self) -> Result<Option<String>, Failure> {
        loop {
            match self.0.readline(PROMPT) {
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                line => return line.map(Some).map_err(unreadable),
            }
        }
    }
}

fn unreadable(error: ReadlineError) -> Failure {
    Failure::file("the terminal", error)
}

impl Completer for Words {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        self.0.complete(&line[..cursor]).map(Ok).unwrap_or_else(|| {
            let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
            Ok((start, paths.into_iter().map(|path| path.replacement).collect()))
        })
    }
}

impl Hinter for Words {
    type Hint = String;
}

impl Highlighter for Words {}
impl Validator for Words {}
impl Helper for Words {}
