//! One user's look at one run.

use vpiac_isa::program::{Place, Program};
use vpiac_isa::wording::suggestion;
use vpiac_lang::symbols::Symbols;
use vpiac_sim::Outcome;
use vpiac_sim::replay::Timeline;

use crate::Checked;
use crate::breakpoint::Breakpoint;
use crate::command::{self, Action, Repeat, count, split_word};
use crate::complete::Vocabulary;
use crate::context::{Context, Frame, MACHINE_NAMES, frames, register};
use crate::expression::{Evaluated, Expression, Unknown};
use crate::map::Map;
use crate::show::{Display, Examined};
use crate::value::{Style, Value};

/// The debugger's state. See the [crate's example](crate).
pub struct Session<'a> {
    pub(crate) timeline: Timeline<'a>,
    pub(crate) map: Map<'a>,
    /// Whether no command has moved the run yet.
    pub(crate) is_fresh: bool,
    /// The selected frame, counted from the innermost.
    pub(crate) level: usize,
    pub(crate) breakpoints: Vec<Breakpoint>,
    pub(crate) breakpoints_made: u32,
    pub(crate) displays: Vec<Display>,
    pub(crate) displays_made: u32,
    /// `$1`, `$2` and so on.
    pub(crate) history: Vec<Value>,
    pub(crate) style: Style,
    /// Entries of a vector that are printed.
    elements: u64,
    /// The first line that `list` has last shown, and the one after its last.
    pub(crate) listed: Option<(Place, u32)>,
    pub(crate) examined: Examined,
    /// What an empty line stands for.
    repeated: String,
    /// The reply so far.
    pub(crate) out: String,
}

/// What a command leaves for its caller to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// Show these lines, if there are any.
    Text(String),
    /// Run the commands in this file.
    Source(String),
    /// End the session; with this status, if one is given.
    Quit(Option<u8>),
}

impl<'a> Session<'a> {
    /// `timeline` is a run of `program`, which has `symbols` if it was compiled.
    pub fn new(timeline: Timeline<'a>, program: &'a Program, symbols: Option<&'a Symbols>) -> Self {
        Self {
            timeline,
            map: Map::new(program, symbols),
            is_fresh: true,
            level: 0,
            breakpoints: Vec::new(),
            breakpoints_made: 0,
            displays: Vec::new(),
            displays_made: 0,
            history: Vec::new(),
            style: Style::default(),
            elements: 200,
            listed: None,
            examined: Examined::default(),
            repeated: String::new(),
            out: String::new(),
        }
    }

    /// The same, printing at most so many significant digits.
    pub fn with_digits(mut self, digits: Option<u32>) -> Self {
        self.style.digits = digits;
        self
    }

    /// How the run has ended, if it stands at its end.
    pub fn outcome(&self) -> Option<Outcome> {
        self.timeline.outcome()
    }

    /// The words that a command may have.
    pub fn vocabulary(&self) -> Vocabulary {
        Vocabulary::new(&self.map)
    }

    /// Carries out one line. An empty one repeats a step, or goes on with a listing.
    ///
    /// # Errors
    /// What is wrong with the command.
    pub fn execute(&mut self, line: &str) -> Checked<Reply> {
        let line = if line.trim().is_empty() { self.repeated.clone() } else { line.trim().into() };
        if line.is_empty() || line.starts_with('#') {
            return Ok(Reply::Text(String::new()));
        }
        self.repeated.clear();
        self.out.clear();
        let (word, rest) = command::split_name(&line);
        let command = command::find(word, command::COMMANDS, "command")?;
        if command.arguments.is_empty() && !rest.is_empty() {
            return Err(format!("`{}` takes no argument", command.name()));
        }
        match command.action {
            Action::Do(action) => action(self, rest)?,
            Action::Source if rest.is_empty() => return Err("give a file of commands".into()),
            Action::Source => return Ok(Reply::Source(rest.into())),
            Action::Quit if rest.is_empty() => return Ok(Reply::Quit(None)),
            Action::Quit => return Ok(Reply::Quit(Some(rest.parse().or(Err("a status is 0 to 255"))?))),
        }
        self.repeated = match command.repeat {
            Repeat::Never => String::new(),
            Repeat::Whole => line.clone(),
            Repeat::Name if rest == "-" => line.clone(),
            Repeat::Name => word.into(),
        };
        Ok(Reply::Text(std::mem::take(&mut self.out)))
    }

    pub(crate) fn frame(&self) -> Frame {
        frames(self.timeline.pc(), &self.timeline.calls()).nth(self.level).expect("the selected frame exists")
    }

    /// The selected frame, or the nearest outside it that is not a built-in routine's.
    pub(crate) fn own_frame(&self) -> Frame {
        let calls = self.timeline.calls();
        let own = frames(self.timeline.pc(), &calls).skip(self.level).find(|it| !self.map.is_built_in(it.pc));
        own.unwrap_or_else(|| self.frame())
    }

    /// The file that a bare line number is in.
    pub(crate) fn source(&self) -> u32 {
        let place = self.listed.map(|(place, _)| place).or(self.map.place(self.own_frame().pc));
        let is_own = |place: &Place| {
            self.listed.is_some() || !self.map.program.sources[place.source as usize].is_built_in()
        };
        place.filter(is_own).map_or(0, |place| place.source)
    }

    /// An expression all of whose names mean something somewhere.
    pub(crate) fn parse(&self, text: &str) -> Checked<Expression> {
        let expression: Expression = text.parse()?;
        let (names, machine_names) = expression.names();
        let is_known = |name: &&str| register(name).is_some() || self.map.data_names().any(|it| it == *name);
        if let Some(name) = names.into_iter().find(|name| !is_known(name)) {
            return Err(format!("the program has no `{name}`{}", suggestion(name, self.map.data_names())));
        }
        let is_known = |name: &&str| {
            register(name).is_some()
                || MACHINE_NAMES.contains(name)
                || name.bytes().all(|it| it.is_ascii_digit())
        };
        match machine_names.into_iter().find(|name| !is_known(name)) {
            Some(name) => Err(format!("there is no register `${name}`; see `help expressions`")),
            None => Ok(expression),
        }
    }

    /// Shows `look` the program's state, in a frame; or nothing, if the instruction in flight does not finish.
    pub(crate) fn look_in<T>(&mut self, level: usize, look: impl FnOnce(Option<&Context>) -> T) -> T {
        let Self { timeline, map, history, .. } = self;
        let (cycle, pc, calls) = (timeline.now(), timeline.pc(), &timeline.calls());
        timeline.settled(|machine| {
            look(
                machine
                    .map(|machine| Context {
                        map,
                        machine,
                        cycle,
                        pc,
                        calls,
                        level,
                        is_global: false,
                        history,
                    })
                    .as_ref(),
            )
        })
    }

    pub(crate) fn look<T>(&mut self, look: impl FnOnce(Option<&Context>) -> T) -> T {
        self.look_in(self.level, look)
    }

    /// A value in the selected frame, with as many of its entries as are printed.
    pub(crate) fn value(&mut self, find: impl FnOnce(&Context) -> Evaluated) -> Evaluated {
        let mut room = self.elements;
        self.look(|context| {
            let context = context.ok_or(Unknown::UNFINISHED)?;
            context.read(find(context)?, &mut room)
        })
    }

    /// Gives a value its number, and the text of both.
    pub(crate) fn remember(&mut self, value: Value, style: Style) -> String {
        let text = value.render(style);
        self.history.push(value);
        format!("${} = {text}", self.history.len())
    }

    pub(crate) fn set(&mut self, text: &str) -> Checked {
        let (name, value) = split_word(text.strip_prefix("print ").unwrap_or(text).trim());
        let limit = || {
            Ok::<_, String>(if value == "unlimited" { None } else { Some(count(value)?).filter(|&n| n > 0) })
        };
        match name {
            "digits" => self.style.digits = limit()?.map(|n| n.try_into().unwrap_or(u32::MAX)),
            "elements" => self.elements = limit()?.unwrap_or(u64::MAX),
            // Scripts for gdb often start so. Nothing here pages or asks.
            "pagination" | "confirm" => {}
            _ => return Err("`set` takes `digits N` or `elements N`; a run itself cannot be changed".into()),
        }
        Ok(())
    }
}
