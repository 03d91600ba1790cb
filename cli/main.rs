//! The `vpiac` command.

mod answer;
mod bench;
mod catalogue;
mod commands;
mod console;
mod debugger;
mod failure;
mod files;
mod input;
mod interrupt;
mod load;
mod measure;
mod options;
mod output;
mod progress;
mod render;
mod report;
mod setting;
mod simulate;
mod stream;
mod sweep;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use commands::{
    analyze, area, asm, compare, compile, completions, debug, disasm, examples, op, run, timing, trace,
};
use vpiac_isa::Impostor;

/// A cycle-accurate simulator of a variable-precision interval arithmetic coprocessor.
#[derive(Parser)]
#[command(version, after_help = "Start with: vpiac compare dot")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program, and say where its cycles went
    Run(run::Arguments),
    /// Show what each unit does in each cycle of a program
    Trace(trace::Arguments),
    /// Step through a run, forwards and backwards, and look inside the machine
    Debug(debug::Arguments),
    /// Run a program on the coprocessor and on an IEEE processor, side by side
    Compare(compare::Arguments),
    /// Write a page of HTML that shows a run: its datapath cycle by cycle, its costs and its intervals
    Report(commands::report::Arguments),
    /// Run a program on a grid of machines and precisions, for time against area
    Sweep(commands::sweep::Arguments),
    /// Print the assembly that a source or FPCore file compiles to
    Compile(compile::Arguments),
    /// Prove things about the integers of a source file, without running it
    Analyze(analyze::Arguments),
    /// Assemble a program into an object file
    Asm(asm::Arguments),
    /// Print an object file as assembly
    Disasm(disasm::Arguments),
    /// Run one instruction on the coprocessor
    Op(op::Arguments),
    /// List the built-in programs, or print one
    Examples(examples::Arguments),
    /// Show each machine's units, area and cycle time
    Area(area::Arguments),
    /// Measure the cycles of each instruction at several precisions
    Timing(timing::Arguments),
    /// Print a script that makes a shell complete these commands
    Completions(completions::Arguments),
}

/// A command line that was copied from a document may have its dashes and spaces, which the error then names.
fn parse(words: Vec<OsString>) -> Cli {
    Cli::try_parse_from(&words).unwrap_or_else(|error| {
        let impostor = words.iter().skip(1).find_map(|word| {
            let marks = word.to_str()?.chars().filter(|character| !character.is_alphabetic());
            Impostor::first_in(&marks.collect::<String>())
        });
        let Some(impostor) = impostor.filter(|_| error.use_stderr()) else { error.exit() };
        let _ = error.print();
        output::note(format_args!("the command line holds {impostor}"));
        std::process::exit(error.exit_code())
    })
}

fn main() -> ExitCode {
    let status = match parse(op::protect_literals(std::env::args_os().collect())).command {
        Command::Run(arguments) => run::main(arguments),
        Command::Trace(arguments) => trace::main(arguments),
        Command::Debug(arguments) => debug::main(arguments),
        Command::Compare(arguments) => compare::main(arguments),
        Command::Report(arguments) => commands::report::main(arguments),
        Command::Compile(arguments) => compile::main(arguments),
        Command::Analyze(arguments) => analyze::main(arguments),
        Command::Asm(arguments) => asm::main(arguments),
        Command::Disasm(arguments) => disasm::main(arguments),
        Command::Op(arguments) => op::main(arguments),
        Command::Examples(arguments) => examples::main(arguments),
        Command::Area(arguments) => area::main(arguments),
        Command::Timing(arguments) => timing::main(arguments),
        Command::Sweep(arguments) => commands::sweep::main(arguments),
        Command::Completions(arguments) => completions::main(arguments, Cli::command()),
    };
    status.unwrap_or_else(failure::Failure::report).into()
}
