//! The table of commands, from which their abbreviations, their help and their completions derive.

use vpiac_isa::wording::suggestion;

use crate::Checked;
use crate::expression::Expression;
use crate::map::Start::{Line, Nothing as Instruction};
use crate::motion::Direction::{Backwards, Forwards};
use crate::motion::Stride::{Free, Into, Over};
use crate::search::Goal;
use crate::session::Session;

pub struct Command {
    /// Its name, and then its short forms.
    pub names: &'static str,
    pub arguments: &'static str,
    pub meaning: &'static str,
    pub repeat: Repeat,
    pub action: Action,
}

/// What an empty line does after it.
#[derive(Clone, Copy)]
pub enum Repeat {
    Never,
    Whole,
    /// It runs without its arguments, and so goes on.
    Name,
}

#[derive(Clone, Copy)]
pub enum Action {
    Do(fn(&mut Session, &str) -> Checked),
    Source,
    Quit,
}

macro_rules! commands {
    ($($names:literal $arguments:literal $repeat:ident $meaning:literal => $action:expr;)*) => {
        &[$(Command { names: $names, arguments: $arguments, meaning: $meaning, repeat: Repeat::$repeat, action: $action }),*]
    };
}

use Action::Do;

pub const COMMANDS: &[Command] = commands! {
    "run r" "" Never "Run from cycle 0 to a breakpoint" => Do(|s, _| s.restart(Some(Goal::Nowhere)));
    "start" "" Never "Go to the first line of `main`, or of the assembly" => Do(|s, _| s.start());
    "starti" "" Never "Go to cycle 0" => Do(|s, _| s.restart(None));
    "continue c cont" "[N]" Whole "Go on to the next breakpoint, or the Nth" => Do(|s, n| s.go(Free, Forwards, n));
    "step s" "[N]" Whole "Go to the next line, into calls" => Do(|s, n| s.go(Into(Line), Forwards, n));
    "next n" "[N]" Whole "The same, over calls" => Do(|s, n| s.go(Over(Line), Forwards, n));
    "stepi si" "[N]" Whole "Go to the next instruction" => Do(|s, n| s.go(Into(Instruction), Forwards, n));
    "nexti ni" "[N]" Whole "The same, over calls" => Do(|s, n| s.go(Over(Instruction), Forwards, n));
    "cycle sc stepc" "[N]" Whole "Go on one cycle, and show what each unit did" => Do(|s, n| s.step_cycles(Forwards, n));
    "finish fin" "" Whole "Go on until the selected frame returns" => Do(|s, _| s.finish(Forwards));
    "until u advance" "[PLACE]" Whole "Go on to a place, or out of a loop; stop if the frame returns" => Do(|s, it| s.advance(it));
    "goto" "CYCLE|start|end" Never "Go to any cycle, past breakpoints" => Do(|s, it| s.goto(it));
    "reverse-continue rc" "[N]" Whole "Go back to the last breakpoint" => Do(|s, n| s.go(Free, Backwards, n));
    "reverse-step rs" "[N]" Whole "Go back a line, into calls" => Do(|s, n| s.go(Into(Line), Backwards, n));
    "reverse-next rn" "[N]" Whole "The same, over calls" => Do(|s, n| s.go(Over(Line), Backwards, n));
    "reverse-stepi rsi" "[N]" Whole "Go back an instruction" => Do(|s, n| s.go(Into(Instruction), Backwards, n));
    "reverse-nexti rni" "[N]" Whole "The same, over calls" => Do(|s, n| s.go(Over(Instruction), Backwards, n));
    "reverse-cycle rsc reverse-stepc" "[N]" Whole "Go back a cycle" => Do(|s, n| s.step_cycles(Backwards, n));
    "reverse-finish" "" Whole "Go back to the call that made the selected frame" => Do(|s, _| s.finish(Backwards));

    "break b br" "[PLACE|cycle N] [if EXPR]" Never "Stop there; with no place, wherever EXPR comes true" => Do(|s, it| s.set_break(it, false));
    "tbreak tb" "[PLACE|cycle N] [if EXPR]" Never "The same, once" => Do(|s, it| s.set_break(it, true));
    "watch" "EXPR [if EXPR]" Never "Stop when a value has changed" => Do(|s, it| s.set_watch(it));
    "condition cond" "N [EXPR]" Never "Change or drop a breakpoint's condition" => Do(|s, it| s.set_condition(it));
    "ignore" "N COUNT" Never "Pass a breakpoint so many times" => Do(|s, it| s.ignore(it));
    "delete d" "[N...]" Never "Delete these breakpoints, or all" => Do(|s, it| s.delete(it));
    "clear" "[PLACE]" Never "Delete those at a place" => Do(|s, it| s.clear(it));
    "disable dis disa" "[N...]" Never "Turn breakpoints off" => Do(|s, it| s.enable(it, false));
    "enable en" "[N...]" Never "Turn them on" => Do(|s, it| s.enable(it, true));

    "print p inspect" "[/x] EXPR" Whole "Print a value; with /x exactly, in hexadecimal" => Do(|s, it| s.print(it));
    "display" "[/x] [EXPR]" Never "Print a value at every stop" => Do(|s, it| s.display(it));
    "undisplay" "[N...]" Never "Drop these displays, or all" => Do(|s, it| s.undisplay(it));
    "whatis ptype" "NAME" Never "Give a variable's type, and where it is" => Do(|s, it| s.what_is(it));
    "x" "[/COUNT FORMAT] [ADDRESS]" Name "Show main memory, as x, d, u, f (double), n (number), v (interval), r (interval of doubles), or i (code)" => Do(|s, it| s.examine(it));
    "info i" "TOPIC" Whole "Show a part of the machine or of the session; see `help info`" => Do(info);
    "list l" "[PLACE[,LINE]|-]" Name "Show the source" => Do(|s, it| s.list(it));
    "disassemble disas" "[PLACE|FIRST,END]" Never "Show instructions" => Do(|s, it| s.disassemble(it));
    "backtrace bt where" "[N]" Never "Show the calls under way" => Do(|s, it| s.backtrace(it));
    "frame f" "[N]" Never "Select a frame, and show it" => Do(|s, it| s.select_frame(it, None));
    "up" "[N]" Whole "Select the caller's" => Do(|s, it| s.select_frame(it, Some(1)));
    "down" "[N]" Whole "Select the callee's" => Do(|s, it| s.select_frame(it, Some(-1)));

    "set" "digits|elements N" Never "Limit the digits of a value, or the entries of a vector; 0 is no limit" => Do(|s, it| s.set(it));
    "echo" "[TEXT]" Never "Print a line" => Do(echo);
    "source" "FILE" Never "Run the commands in a file" => Action::Source;
    "help h" "[COMMAND|info|expressions]" Never "Describe the commands" => Do(help);
    "quit q exit" "[STATUS]" Never "Leave" => Action::Quit;
};

pub const TOPICS: &[Command] = commands! {
    "locals l" "" Never "The frame's variables; in assembly, the registers that have names" => Do(|s, _| s.show_locals());
    "args" "" Never "Its parameters" => Do(|s, _| s.show_variables(|it| it.is_parameter, "parameters"));
    "globals variables" "" Never "The global variables" => Do(|s, _| s.show_variables(|it| it.is_global, "globals"));
    "registers r" "[REGISTER...]" Never "These registers, or those that are not zero, in this cycle" => Do(|s, it| s.show_registers(it, false));
    "all-registers" "" Never "Every register" => Do(|s, _| s.show_registers("", true));
    "headers" "[REGISTER...]" Never "The header memory, field by field" => Do(|s, it| s.show_headers(it));
    "words significands" "[REGISTER|FIRST[,END]]" Never "The significand memory" => Do(|s, it| s.show_words(it));
    "accumulator a" "" Never "The long accumulator and its flags" => Do(|s, _| s.show_accumulator());
    "latches" "" Never "The latches between the units" => Do(|s, _| s.show_latches());
    "units" "" Never "What each unit did in the last cycle" => Do(|s, _| s.show_units());
    "program cycle" "" Never "Where the run stands" => Do(|s, _| s.show_program());
    "frame f" "" Never "The selected frame" => Do(|s, _| s.select_frame("", None));
    "stack s" "[N]" Never "The calls under way" => Do(|s, it| s.backtrace(it));
    "functions" "" Never "The functions, or the labels" => Do(|s, _| s.show_functions());
    "breakpoints b watchpoints" "" Never "The breakpoints" => Do(|s, _| s.list_breakpoints());
    "display" "" Never "The displays" => Do(|s, _| s.list_displays());
};

const EXPRESSIONS: &str = "\
Expressions are exact: nothing is rounded, and 1/3 is a third.
Names       variables, v[i], A[i][j]; assembly's .reg, .const and data labels; 'any name' in quotes
Registers   $x0 to $x31, $sp, $ra, $f0 to $f31, $v0 to $v15; the $ may be left out
The run     $pc $line $cycle $instructions $precision $flags; $1 is the first value printed, and $ the last
Literals    42  1e-30  0x1.8p+3  INFINITY  [1, 2]
Operators   + - * / % ^ &   < <= > >= == !=   ! && ||   *ADDRESS is a word of main memory
Intervals   inf sup mid wid rad mag mig empty subset; an order holds if it does for all points
Others      abs min max isnan re im size rows cols length; x.f() is f(x)
Memory      number_at interval_at double_at dinterval_at";

impl Command {
    pub fn name(&self) -> &'static str {
        split_word(self.names).0
    }

    fn usage(&self) -> String {
        format!("{} {}", self.names.replace(' ', ", "), self.arguments)
    }
}

/// The one that has this name, or else the only one whose name starts so.
pub fn find(word: &str, table: &'static [Command], kind: &str) -> Checked<&'static Command> {
    let has = |command: &&Command, is_it: &dyn Fn(&str) -> bool| command.names.split(' ').any(is_it);
    let exact = table.iter().find(|it| has(it, &|name| name == word));
    let begun: Vec<_> = table.iter().filter(|it| has(it, &|name| name.starts_with(word))).collect();
    match (exact, &begun[..]) {
        (Some(command), _) | (None, &[command]) => Ok(command),
        (None, []) => match suggestion(word, table.iter().map(Command::name)) {
            near if near.is_empty() => Err(format!("there is no {kind} `{word}`; see `help`")),
            near => Err(format!("there is no {kind} `{word}`{near}")),
        },
        _ => Err(format!(
            "`{word}` could be {}",
            begun.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ")
        )),
    }
}

fn info(session: &mut Session, text: &str) -> Checked {
    let (word, rest) = split_word(text);
    if word.is_empty() {
        return help(session, "info");
    }
    match find(word, TOPICS, "topic")? {
        topic if topic.arguments.is_empty() && !rest.is_empty() => {
            Err(format!("`info {}` takes no argument", topic.name()))
        }
        Command { action: Do(action), .. } => action(session, rest),
        _ => unreachable!("every topic shows something"),
    }
}

fn echo(session: &mut Session, text: &str) -> Checked {
    say!(session.out, "{}", text.replace("\\n", "\n"));
    Ok(())
}

fn help(session: &mut Session, text: &str) -> Checked {
    let (table, prefix) = match split_word(text).0 {
        "" => (COMMANDS, ""),
        word if word.len() > 3 && "expressions".starts_with(word) => {
            say!(session.out, "{EXPRESSIONS}");
            return Ok(());
        }
        word => match find(word, COMMANDS, "command")? {
            command if command.name() == "info" => (TOPICS, "info "),
            command => (std::slice::from_ref(command), ""),
        },
    };
    let width = table.iter().map(|it| it.usage().len()).max().unwrap_or_default();
    table.iter().for_each(|it| say!(session.out, "{prefix}{:width$}  {}", it.usage(), it.meaning));
    if table.iter().any(|it| it.arguments.contains("PLACE")) {
        say!(session.out, "\nA PLACE is LINE, FILE:LINE, a function, a label, or *N for instruction N.");
    }
    if table.iter().any(|it| it.arguments.contains("EXPR")) {
        say!(session.out, "For EXPR see `help expressions`. An example: break if wid(x) > 1e-20");
    }
    Ok(())
}

/// The first word, and the rest.
pub fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

/// A command's name, which needs no space after it in `p/x` or `b *3`; and the rest.
pub fn split_name(line: &str) -> (&str, &str) {
    match line.find(|it: char| !it.is_alphanumeric() && it != '-') {
        Some(end @ 1..) => (&line[..end], line[end..].trim()),
        _ => split_word(line),
    }
}

/// A count such as `5000`, `5_000` or `5e3`.
pub fn count(text: &str) -> Checked<u64> {
    let count =
        text.parse::<Expression>().ok().and_then(|it| it.literal()?.to_integer().ok()?.try_into().ok());
    count.ok_or_else(|| match text {
        "" => "give a whole number, such as 5000 or 5e3".into(),
        _ => format!("`{text}` is not a whole number below 2^64, such as 5000 or 5e3"),
    })
}
