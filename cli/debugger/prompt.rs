//! The debugger's prompts: line editing, history and completion.

use std::cell::Cell;
use std::collections::VecDeque;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, DefaultEditor, Editor, Helper};
use vpiac_debug::Vocabulary;

use crate::failure::Failure;
use crate::output;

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

/// The program's input, asked for a line at a time.
pub struct Asking {
    /// `None` after Ctrl-D.
    editor: Option<DefaultEditor>,
    typed: VecDeque<u8>,
    /// Whether the program's output ends inside a line, which the prompt would wipe.
    mid_line: Rc<Cell<bool>>,
    interrupt: Arc<AtomicBool>,
}

impl Asking {
    pub fn new(mid_line: Rc<Cell<bool>>, interrupt: Arc<AtomicBool>) -> Result<Self, Failure> {
        let editor = Some(DefaultEditor::new().map_err(unreadable)?);
        Ok(Self { editor, typed: VecDeque::new(), mid_line, interrupt })
    }
}

impl Read for Asking {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while let Some(editor) = self.editor.as_mut().filter(|_| self.typed.is_empty()) {
            if self.mid_line.take() {
                output::remark("");
            }
            match editor.readline("(input) ") {
                Ok(line) => self.typed.extend(line.bytes().chain([b'\n'])),
                Err(ReadlineError::Eof) => self.editor = None,
                Err(ReadlineError::Interrupted) => {
                    self.interrupt.store(true, Ordering::Relaxed);
                    output::remark(
                        "The run will stop once the program has its value. Ctrl-D ends its input.",
                    );
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.typed.read(bytes)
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
