//! What is known of a program before it runs: its lines, its functions and its names.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::rc::Rc;

use vpiac_isa::assembler::{Named, names};
use vpiac_isa::instruction::Target;
use vpiac_isa::instruction::{HostOp, Instruction};
use vpiac_isa::program::{Place, Program};
use vpiac_isa::wording::suggestion;
use vpiac_lang::symbols::{Absence, Storage, Symbols};

use crate::Checked;

/// What starts at an instruction. In assembly each is a line, and in a built-in routine none is anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    Nothing,
    Statement,
    Line,
}

/// Where a variable is, or why it is nowhere.
type Located = Result<Storage, Absence>;

pub struct Map<'a> {
    pub program: &'a Program,
    pub symbols: Option<&'a Symbols>,
    /// Those of assembly.
    pub names: BTreeMap<String, Named>,
    /// By source.
    pub lines: Vec<Vec<&'a str>>,
    /// By instruction. The first of a statement has the line on which that starts.
    places: Vec<Place>,
    starts: Vec<Start>,
    // A condition asks the same questions many times.
    visible: RefCell<HashMap<u32, Rc<[usize]>>>,
    located: RefCell<HashMap<(usize, u32, bool), Located>>,
}

impl<'a> Map<'a> {
    pub fn new(program: &'a Program, symbols: Option<&'a Symbols>) -> Self {
        let mut map = Self {
            program,
            symbols,
            names: if symbols.is_some() { BTreeMap::new() } else { names(program) },
            lines: program.source_lines(),
            places: program.places.clone(),
            starts: Vec::new(),
            visible: RefCell::default(),
            located: RefCell::default(),
        };
        let start = |pc| if symbols.is_none() && !map.is_built_in(pc) { Start::Line } else { Start::Nothing };
        map.starts = (0..program.code.len() as u32).map(start).collect();
        for statement in symbols.map_or(&[][..], Symbols::statements) {
            map.starts[statement.pc as usize] =
                if statement.starts_line { Start::Line } else { Start::Statement };
            map.places[statement.pc as usize].line = statement.line;
        }
        map
    }

    pub fn start(&self, pc: u32) -> Start {
        self.starts.get(pc as usize).copied().unwrap_or(Start::Nothing)
    }

    pub fn place(&self, pc: u32) -> Option<Place> {
        self.places.get(pc as usize).copied()
    }

    pub fn is_built_in(&self, pc: u32) -> bool {
        self.place(pc).is_some_and(|place| self.program.sources[place.source as usize].is_built_in())
    }

    /// `file:line`, or failing that the instruction's number.
    pub fn position(&self, pc: u32) -> String {
        match self.place(pc) {
            Some(Place { source, line }) => format!("{}:{line}", self.program.sources[source as usize].name),
            None if pc as usize == self.program.code.len() => "the end".into(),
            None => format!("instruction {pc}"),
        }
    }

    /// A line with its number. No character of it can steer a terminal.
    pub fn quote(&self, Place { source, line }: Place) -> String {
        let text = self.lines[source as usize].get((line as usize).wrapping_sub(1)).unwrap_or(&"");
        format!("{line:<5} {}", text.replace(|it: char| it.is_control() && it != '\t', " "))
    }

    pub fn instruction(&self, pc: u32) -> Option<String> {
        Some(self.program.show(self.program.code.get(pc as usize)?))
    }

    pub fn label(&self, pc: u32) -> Option<&'a str> {
        self.program.label_at(Target(pc))
    }

    /// The function that an instruction is in; or else the label that was called, from `caller`, to get there.
    pub fn routine(&self, pc: u32, caller: Option<u32>) -> Option<&'a str> {
        let function = self.symbols.and_then(|symbols| Some(&symbols.functions()[symbols.function_at(pc)?]));
        function.map(|function| function.name.as_str()).or_else(|| self.label(self.callee(caller?)?))
    }

    pub fn callee(&self, pc: u32) -> Option<u32> {
        match self.program.code.get(pc as usize)? {
            Instruction::Host(HostOp::Call { to }) => Some(to.0),
            _ => None,
        }
    }

    pub fn visible(&self, pc: u32) -> Rc<[usize]> {
        let find = || self.symbols.iter().flat_map(|symbols| symbols.visible(pc)).collect();
        self.visible.borrow_mut().entry(pc).or_insert_with(find).clone()
    }

    /// The variable that a name means at an instruction.
    pub fn variable(&self, name: &str, pc: u32) -> Option<usize> {
        let variables = self.symbols?.variables();
        self.visible(pc).iter().copied().find(|&index| variables[index].name == name)
    }

    pub fn locate(&self, variable: usize, pc: u32, is_away: bool) -> Located {
        let find = || self.symbols.ok_or(Absence::NotKept)?.locate(variable, pc, is_away);
        self.located.borrow_mut().entry((variable, pc, is_away)).or_insert_with(find).clone()
    }

    /// Every name that some part of the program has for data.
    pub fn data_names(&self) -> impl Iterator<Item = &str> {
        let variables = self.symbols.into_iter().flat_map(Symbols::variables).map(|it| it.name.as_str());
        variables.filter(|name| !name.is_empty()).chain(self.names.keys().map(String::as_str))
    }

    /// The program's functions, and its labels.
    pub fn code_names(&self) -> impl Iterator<Item = &str> {
        let functions = self.symbols.into_iter().flat_map(Symbols::functions).map(|it| it.name.as_str());
        functions.chain(self.program.labels.iter().map(|label| label.name.as_str()))
    }

    /// The line that `LINE` or `FILE:LINE` names, if the text is of that form. `source` is the file by default.
    pub fn line(&self, text: &str, source: u32) -> Checked<Option<Place>> {
        let (file, number) =
            text.rsplit_once(':').map_or((None, text), |(file, number)| (Some(file), number));
        let Ok(line) = number.parse::<u32>() else { return Ok(None) };
        let sources = &self.program.sources;
        let source = match file {
            None if sources.is_empty() => {
                return Err("the program has no source; use `*N` for instruction N".into());
            }
            None => source as usize,
            Some(file) => {
                sources.iter().position(|it| Path::new(&it.name).ends_with(file)).ok_or_else(|| {
                    format!(
                        "the program has no file `{file}`{}",
                        suggestion(file, sources.iter().map(|it| it.name.as_str()))
                    )
                })?
            }
        };
        match self.lines[source].len() {
            count if line == 0 || line as usize > count => {
                Err(format!("{} has lines 1 to {count}", sources[source].name))
            }
            _ => Ok(Some(Place { source: source as u32, line })),
        }
    }

    /// The instructions, at least one, that a line, a function, a label or `*N` stands for.
    pub fn resolve(&self, text: &str, source: u32) -> Checked<Vec<u32>> {
        let count = self.program.code.len();
        if let Some(number) = text.strip_prefix('*') {
            let pc = number.trim().parse().ok().filter(|&pc: &u32| (pc as usize) < count);
            return Ok(vec![
                pc.ok_or_else(|| format!("the instructions are `*0` to `*{}`", count.saturating_sub(1)))?,
            ]);
        } else if let Some(place) = self.line(text, source)? {
            return self.code_of(place);
        }
        let functions = self.symbols.into_iter().flat_map(Symbols::functions).filter(|it| it.name == text);
        // Past the entry, and in `main` past the globals.
        let mut pcs: Vec<_> = functions
            .map(|function| {
                let is_body = |&pc: &u32| {
                    self.start(pc) > Start::Nothing && self.places[pc as usize].line >= function.line
                };
                function.code.clone().find(is_body).unwrap_or(function.code.start)
            })
            .collect();
        if pcs.is_empty() {
            let label = self.program.labels.iter().find(|label| label.name == text);
            let unknown =
                || format!("`{text}` is no line, function or label{}", suggestion(text, self.code_names()));
            pcs.push(label.ok_or_else(unknown)?.target.0);
        }
        pcs.retain(|&pc| (pc as usize) < count);
        if pcs.is_empty() { Err(format!("no instruction follows `{text}`")) } else { Ok(pcs) }
    }

    /// Where the line starts; or its first instruction, if it is inside a statement; or the same for a later line.
    fn code_of(&self, wanted: Place) -> Checked<Vec<u32>> {
        let in_file = || (0..).zip(&self.places).filter(|(_, place)| place.source == wanted.source);
        let starts = |pc: u32| self.start(pc) == Start::Line;
        let has_statement = |line| in_file().any(|(pc, place)| place.line == line && starts(pc));
        let line = in_file().map(|(_, place)| place.line).filter(|&line| line >= wanted.line).min();
        let line = line.ok_or_else(|| format!("there is no code at or after line {}", wanted.line))?;
        let on_line = in_file().filter(|(_, place)| place.line == line).map(|(pc, _)| pc);
        let heading = self
            .symbols
            .into_iter()
            .flat_map(Symbols::functions)
            .find(|it| it.line == line && wanted.source == 0);
        Ok(match heading {
            _ if has_statement(line) => on_line.filter(|&pc| starts(pc)).collect(),
            Some(function) => {
                self.resolve(&function.name, 0)?.into_iter().filter(|pc| function.code.contains(pc)).collect()
            }
            None => on_line.take(1).collect(),
        })
    }
}
