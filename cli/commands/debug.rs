//! `vpiac debug`.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use clap::Args;
use vpiac_debug::Session;
use vpiac_isa::program::{Program, Source};
use vpiac_lang::Target;
use vpiac_lang::symbols::Symbols;
use vpiac_sim::End;
use vpiac_sim::machine::Design;
use vpiac_sim::replay::{Rig, Timeline};

use crate::console::Terminal;
use crate::debugger::driver::{Driver, Leave};
use crate::debugger::prompt::Asking;
use crate::debugger::scripts::Scripts;
use crate::failure::{Failure, Status};
use crate::options::ProgramOptions;
use crate::{interrupt, load};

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
