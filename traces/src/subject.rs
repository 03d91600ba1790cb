//! The machine and the program that a trace is of.

use vpiac_isa::program::Program;
use vpiac_sim::baseline::Translation;
use vpiac_sim::machine::Machine;

/// Characters of an instruction or a source line that a viewer is given. A trace repeats them often.
const QUOTED: usize = 200;

/// A program on a machine.
#[derive(Clone, Debug)]
pub struct Subject<'a> {
    pub(crate) machine: &'a Machine,
    /// A machine's cycle is a whole number of nanoseconds.
    pub(crate) cycle_ns: u64,
    /// As the user wrote it.
    pub(crate) original: &'a Program,
    pub(crate) translation: Option<&'a Translation>,
    /// As the machine runs it. Every `pc` indexes this one.
    pub(crate) program: &'a Program,
    assembly: Vec<String>,
    lines: Vec<Vec<String>>,
}

/// Where an instruction was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Line<'a> {
    pub file: &'a str,
    pub number: u32,
    pub text: &'a str,
}

impl<'a> Subject<'a> {
    /// An IEEE machine runs a `translation` of the `original`, and a coprocessor has none.
    pub fn new(machine: &'a Machine, original: &'a Program, translation: Option<&'a Translation>) -> Self {
        let program = translation.map_or(original, Translation::program);
        let assembly = program.code.iter().map(|instruction| quote(&program.show(instruction))).collect();
        let lines = program.sources.iter().map(|source| source.text.lines().map(quote).collect()).collect();
        Self { machine, cycle_ns: machine.cycle_ns() as u64, original, translation, program, assembly, lines }
    }

    /// `None` past the last instruction.
    pub(crate) fn assembly(&self, pc: u32) -> Option<&str> {
        self.assembly.get(pc as usize).map(String::as_str)
    }

    pub(crate) fn line(&self, pc: u32) -> Option<Line<'_>> {
        let place = self.program.places.get(pc as usize)?;
        let file = &self.program.sources.get(place.source as usize)?.name;
        let text = self.lines[place.source as usize].get((place.line as usize).wrapping_sub(1));
        Some(Line { file, number: place.line, text: text.map_or("", String::as_str) })
    }
}

fn quote(text: &str) -> String {
    let text = text.trim();
    text.char_indices().nth(QUOTED).map_or_else(|| text.into(), |(cut, _)| format!("{} ...", &text[..cut]))
}
