//! `vpiac debug`.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::{ArgMatches, Args, Command, FromArgMatches};
use vpiac_debug::{Reply, Session};
use vpiac_isa::Impostor;
use vpiac_isa::program::{Program, Source};
use vpiac_lang::Target;
use vpiac_lang::symbols::Symbols;
use vpiac_sim::End;
use vpiac_sim::machine::Design;
use vpiac_sim::replay::{Rig, Timeline};
use vpiac_text::lines::Lines;

use crate::console::Terminal;
use crate::failure::{Failure, Status};
use crate::options::ProgramOptions;
use crate::prompt::{Asking, Prompt};
use crate::{files, interrupt, load, output};

/// How deeply files of commands may `source` one another.
const DEEPEST_SCRIPT: usize = 16;

#[derive(Args)]
#[command(after_help = "Example: vpiac debug muller --ex 'break if wid(u) > 1e-60' --ex continue\n\
                        At the prompt, `help` lists the commands, which are gdb's.")]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    scripts: Scripts,
    /// Leave after those commands. Standard input is then the program's
    #[arg(long)]
    batch: bool,
}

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
struct Scripts(Vec<Script>);

enum Script {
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

pub fn main(Arguments { options, scripts, batch }: Arguments) -> Status {
    let machine = options.machine.load()?;
    if machine.design != Design::Coprocessor {
        return Err(Failure::Input(format!(
            "`debug` steps the coprocessor, and `{}` is an IEEE processor; `trace --machine` shows its cycles",
            machine.name
        )));
    }
    let (loaded, input) = options.load_for(&machine)?;
    let is_interactive = !batch && io::stdin().is_terminal();
    let (interrupt, mid_line, digits) =
        (interrupt::catch(), &Rc::new(Cell::new(false)), options.digits.digits);
    let mut input = match (batch, is_interactive) {
        (true, _) => input,
        (_, true) => input.through(Asking::new(mid_line.clone(), interrupt.clone())?),
        _ => input.without_standard(),
    }
    .kept();
    let symbols = loaded.symbols.or_else(|| recompile(&loaded.program, load::target(&machine)));

    let mut terminal = Terminal::new(&mut input, Screen { mid_line }, digits);
    let mut rig = Rig::new(&mut terminal, interrupt.clone());
    let timeline = Timeline::new(&machine, &loaded.program, options.settings(), &mut rig)
        .map_err(|error| Failure::Refusal(format!("{}: {error}", options.program.display())))?;
    let session = Session::new(timeline, &loaded.program, symbols.as_ref()).with_digits(digits);
    let mut driver = Driver { session, mid_line, interrupt, has_failed: false };

    let quit = match driver.drive(scripts, batch, is_interactive) {
        Err(Leave::Failure(failure)) => return Err(failure),
        Err(Leave::Quit(status)) => status,
        Ok(()) => None,
    };
    let end = driver.session.outcome().map(|outcome| outcome.end);
    let status = match end {
        _ if is_interactive => 0,
        _ if driver.has_failed => 2,
        Some(End::Exit(status)) => status,
        Some(End::Trap { .. } | End::CycleLimit { .. }) => 3,
        Some(End::Stopped) | None => 0,
    };
    drop(driver);
    terminal.finish()?;
    input.close(&end.filter(|_| batch).unwrap_or(End::Stopped), 0);
    Ok(quit.unwrap_or(status))
}

/// An object file has no symbols, but it has its source. They are that source's if it gives the same code again.
fn recompile(program: &Program, target: Target) -> Option<Symbols> {
    let Source { name, text } = program.sources.first().filter(|source| !source.name.ends_with(".vasm"))?;
    let compile = |target: Target| match name.ends_with(".fpcore") {
        true => target.compile_fpcore(name, text, None, vpiac_lang::Arguments::SuggestedOrInput).ok(),
        false => target.compile(name, text).ok(),
    };
    let mut candidates = [target, Target::PAPER].into_iter().filter_map(compile);
    candidates.find(|compiled| compiled.program == *program).map(|compiled| compiled.symbols)
}

/// Standard output, which the program shares with the debugger.
struct Screen<'a> {
    mid_line: &'a Cell<bool>,
}

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = io::stdout().write(bytes)?;
        bytes[..count].last().inspect(|&&last| self.mid_line.set(last != b'\n'));
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// Why no more commands are taken.
enum Leave {
    Quit(Option<u8>),
    Failure(Failure),
}

impl From<Failure> for Leave {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

struct Driver<'a> {
    session: Session<'a>,
    /// Whether the program's output ends inside a line.
    mid_line: &'a Cell<bool>,
    interrupt: Arc<AtomicBool>,
    has_failed: bool,
}

impl Driver<'_> {
    fn drive(&mut self, Scripts(scripts): Scripts, batch: bool, is_interactive: bool) -> Result<(), Leave> {
        if is_interactive && scripts.is_empty() {
            output::print_line("The program is at cycle 0. Try `start`, `next` and `print`, or `help`.")?;
        }
        for script in scripts {
            match script {
                Script::File(path) => self.source(&path, "", 0)?,
                Script::Line(line) => self.line(&line, &format!("--ex '{line}': "), 0)?,
            };
        }
        if is_interactive {
            let mut prompt = Prompt::new(self.session.vocabulary())?;
            while let Some(line) = prompt.read()? {
                self.line(&line, "", 0)?;
            }
        } else if !batch {
            let unreadable = |error| Failure::file("standard input", error);
            let mut lines = Lines::new(io::stdin().lock());
            while let Some(line) = lines.next(&mut || ()).map_err(unreadable)? {
                self.line(&line, &format!("line {} of standard input: ", lines.number()), 0)?;
            }
        }
        Ok(())
    }

    /// Carries out a command from a `place`, inside so many files. False if it has failed.
    fn line(&mut self, line: &str, place: &str, depth: usize) -> Result<bool, Leave> {
        self.interrupt.store(false, Ordering::Relaxed);
        let reply = self.session.execute(line);
        if self.mid_line.take() {
            output::print_line("")?;
        }
        match reply {
            Ok(Reply::Text(text)) => Ok(output::print(text).map(|()| true)?),
            Ok(Reply::Source(path)) => self.source(Path::new(&path), place, depth),
            Ok(Reply::Quit(status)) => Err(Leave::Quit(status)),
            Err(cause) if cause.contains("U+") => Ok(self.fail(place, cause)),
            Err(cause) => Ok(self.fail(place, cause + &Impostor::remark_on(line))),
        }
    }

    /// A file stops at its first failure, and its empty lines repeat nothing.
    fn source(&mut self, path: &Path, place: &str, depth: usize) -> Result<bool, Leave> {
        let text = match files::text(path) {
            _ if depth == DEEPEST_SCRIPT => {
                return Ok(self.fail(place, format!("files of commands nest more than {depth} deep")));
            }
            Err(error) => return Ok(self.fail(place, format!("{}: {error}", path.display()))),
            Ok(text) => text,
        };
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            if !self.line(line, &format!("{}:{number}: ", path.display()), depth + 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fail(&mut self, place: &str, cause: String) -> bool {
        output::remark(format_args!("error: {place}{cause}"));
        self.has_failed = true;
        false
    }
}
