//! A program's input: where it comes from, reading it again, and what is left of it.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

use vpiac_isa::wording::quoted;
use vpiac_sim::{End, Reading, Token};
use vpiac_text::data::{Listener, Mark, Role, Values};

use crate::failure::Failure;
use crate::output;
use crate::render::grouped;
use crate::stream::Stream;

const STANDARD: &str = "standard input";
const EXAMPLE: &str = "the example's input";

/// The most values that a command keeps for another run, and the most mebibytes of their text.
const MOST_KEPT: usize = 4_000_000;
const KEPT_MEBIBYTES: usize = 128;

/// How long a pipe that is still open is given to show whether it has more.
const PATIENCE: Duration = Duration::from_millis(250);

/// Standard input, while the debugger reads it.
struct Taken;

impl Read for Taken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("it holds the debugger's commands; give the program `--input FILE`"))
    }
}

/// Where the text comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// With what stands in for it if it is empty.
    Standard(&'static str),
    File,
    Example,
}

/// Values from a file or a stream, which is read only when the program asks.
pub struct Input {
    origin: Origin,
    mark: Option<Mark>,
    values: Values<Stream>,
    /// The values that have been read, and the bytes of their text.
    count: usize,
    bytes: usize,
    is_kept: bool,
    is_typed: bool,
    /// If the input may be rewound, what it has given, and how much of that the current run has had.
    history: Option<(Vec<Reading>, usize)>,
    /// Whether any run has asked for a value.
    is_touched: bool,
}

impl Input {
    fn new(origin: Origin, name: &str, stream: Stream, mark: Option<Mark>) -> Self {
        let values = Values::new(name, stream).with_mark(mark);
        let is_typed = matches!(origin, Origin::Standard(_)) && io::stdin().is_terminal();
        Self {
            origin,
            mark,
            values,
            count: 0,
            bytes: 0,
            is_kept: false,
            is_typed,
            history: None,
            is_touched: false,
        }
    }

    fn direct(origin: Origin, name: &str, reader: impl Read + 'static, mark: Option<Mark>) -> Self {
        Self::new(origin, name, Stream::Direct(Box::new(reader)), mark)
    }

    /// Standard input; but an example's own `text`, if it has some and nothing is piped in.
    pub fn standard(text: &'static str, mark: Option<Mark>) -> Self {
        match io::stdin().is_terminal() && !text.is_empty() {
            true => Self::direct(Origin::Example, EXAMPLE, text.as_bytes(), None),
            false => Self::new(Origin::Standard(text), STANDARD, Stream::slow(io::stdin(), text), mark),
        }
    }

    pub fn file(path: &Path, mark: Option<Mark>) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Ok(Self::standard("", mark));
        }
        let file = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
        let file = file.map_err(|error| Failure::file(path.display(), error))?;
        Ok(Self::new(Origin::File, &path.to_string_lossy(), Stream::of(file), mark))
    }

    /// The same, but leaving standard input to the debugger. An example then has its own, and any other program none.
    pub fn without_standard(self) -> Self {
        match self.origin {
            Origin::Standard("") => self.through(Taken),
            Origin::Standard(text) => Self::direct(Origin::Example, EXAMPLE, text.as_bytes(), None),
            _ => self,
        }
    }

    /// The same, but with `reader` in place of standard input.
    pub fn through(self, reader: impl Read + 'static) -> Self {
        match self.origin {
            Origin::Standard(_) => Self::direct(self.origin, STANDARD, reader, self.mark),
            _ => self,
        }
    }

    /// The same, for a reader who keeps every value: it gives no more than memory can hold.
    pub fn kept(self) -> Self {
        Self { is_kept: true, ..self }
    }

    /// Starts a run that reads from the beginning. Call it before the first run too.
    pub fn rewind(&mut self) {
        self.is_kept = true;
        self.history.get_or_insert_default().1 = 0;
    }

    /// How many readings the current run has had since it was rewound.
    pub fn position(&self) -> usize {
        self.history.as_ref().map_or(0, |&(_, had)| had)
    }

    /// Whether it comes from a keyboard.
    pub fn is_typed(&self) -> bool {
        self.is_typed
    }

    /// The next value. `pause` is called with `true` before a note is written, and with `false` before more text is read.
    pub fn next(&mut self, pause: impl FnMut(bool)) -> Reading {
        let Some((mut given, had)) = self.history.take() else { return self.scan(pause) };
        if had == given.len() {
            given.push(self.scan(pause));
        }
        // The end, or a fault, is the answer from then on.
        let reading = given[had].clone();
        self.history = Some((given, had + usize::from(matches!(reading, Ok(Some(_))))));
        reading
    }

    fn scan(&mut self, pause: impl FnMut(bool)) -> Reading {
        self.is_touched = true;
        let Some(token) = self.values.next(&mut Noting(pause))? else { return Ok(None) };
        (self.count, self.bytes) = (self.count + 1, self.bytes + token.text.len());
        if self.has_overflowed() {
            return Err(format!(
                "by {} the input has passed the {} values or {KEPT_MEBIBYTES} MiB that this command keeps; \
                 `run` and `trace` have no limit",
                token.place,
                grouped(MOST_KEPT),
            ));
        }
        Ok(Some(token))
    }

    /// Whether reading has stopped at the limit of what is [kept](Self::kept).
    pub fn has_overflowed(&self) -> bool {
        self.is_kept && (self.count > MOST_KEPT || self.bytes > KEPT_MEBIBYTES << 20)
    }

    /// Tells the user what was guessed; and what is left unread, if the program has come to its own `end` at a
    /// [`position`](Self::position). Standard input that it never read is left alone, since it may be a script's.
    pub fn close(&mut self, end: &End, position: usize) {
        let is_due = matches!(end, End::Exit(_)) && (self.is_touched || self.origin == Origin::File);
        let unread = is_due.then(|| {
            if let Some(reading) = self.history.as_ref().and_then(|(given, _)| given.get(position)) {
                return reading.clone();
            }
            self.values.reader().hurry(if self.is_typed { Duration::ZERO } else { PATIENCE });
            // What is said of the rest concerns no result.
            let next = |values: &mut Values<Stream>| values.next(&mut Vec::new());
            let mut reading = next(&mut self.values);
            while let Ok(Some(Token { role: Role::Size | Role::ImpliedSize, .. })) = reading {
                reading = next(&mut self.values);
            }
            if self.values.reader().has_given_up() { Ok(None) } else { reading }
        });
        self.values.doubt().into_iter().filter(|_| self.is_touched).for_each(output::note);
        match unread {
            Some(Ok(Some(Token { text, place, .. }))) => {
                output::note(format_args!(
                    "the program left its input unread from {} at {place}",
                    quoted(&text)
                ));
            }
            Some(Err(cause)) => {
                output::note(format_args!("the program left some input unread, in which {cause}"))
            }
            Some(Ok(None)) | None => {}
        }
    }
}

/// Writes notes to standard error as they come.
struct Noting<F>(F);

impl<F: FnMut(bool)> Listener for Noting<F> {
    fn note(&mut self, note: String) {
        (self.0)(true);
        output::note(note);
    }

    fn before_reading(&mut self) {
        (self.0)(false);
    }
}
