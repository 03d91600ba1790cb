//! What a run does, as far as the analysis makes claims about it.

use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    Index,
    Assert,
    /// Overflow, or the count of a shift.
    Arithmetic,
    Other,
}

/// One time through a loop.
#[derive(Default)]
pub struct Pass {
    pub line: u32,
    pub start: HashMap<String, i128>,
    pub turns: i128,
    /// False if the run ended in it.
    pub is_complete: bool,
    /// The scalars that its test or its step names.
    counters: Vec<usize>,
    /// The cells from here on belong to the current turn.
    own: usize,
    /// By cell: the first turn to read it, and the last to write it.
    reads: HashMap<usize, i128>,
    writes: HashMap<usize, i128>,
    /// By scalar that it writes: the value that it found there.
    found: HashMap<usize, i128>,
}

#[derive(Default)]
pub struct Journal {
    pub assigned: HashSet<(String, i128)>,
    pub passes: Vec<Pass>,
    /// The lines of the loops whose turns were seen to depend on one another.
    pub dependent: HashSet<u32>,
    /// Each function that returned, with the values of the variables.
    pub returns: Vec<(String, HashMap<String, i128>)>,
    /// The cells that are scalars.
    scalars: HashMap<usize, String>,
    open: Vec<Pass>,
    /// By scalar: the loops that have left their last write in it.
    left: HashMap<usize, Vec<u32>>,
}

impl Journal {
    pub fn declare(&mut self, cell: usize, name: &str, value: i128) {
        self.scalars.insert(cell, name.into());
        self.assigned.insert((name.into(), value));
    }

    pub fn begin_loop(&mut self, line: u32, start: HashMap<String, i128>, counters: Vec<usize>) {
        self.open.push(Pass { line, start, counters, ..Pass::default() });
    }

    pub fn next_turn(&mut self, cells: usize) {
        let pass = self.open.last_mut().unwrap();
        (pass.turns, pass.own) = (pass.turns + 1, cells);
    }

    pub fn end_loop(&mut self, is_complete: bool) {
        let pass = self.open.pop().unwrap();
        for &cell in pass.found.keys().filter(|cell| !pass.counters.contains(cell) && pass.turns > 1) {
            self.left.entry(cell).or_default().push(pass.line);
        }
        self.passes.push(Pass { is_complete, ..pass });
    }

    /// Each turn could have a scalar of its own, so only a value that flows out of a turn counts.
    pub fn read(&mut self, cell: usize, value: i128) {
        let is_scalar = self.scalars.contains_key(&cell);
        for pass in self.open.iter_mut().filter(|pass| cell < pass.own) {
            let is_harmless =
                is_scalar && (pass.counters.contains(&cell) || pass.found.get(&cell) == Some(&value));
            if pass.writes.get(&cell).is_some_and(|&turn| turn < pass.turns) && !is_harmless {
                self.dependent.insert(pass.line);
            }
            pass.reads.entry(cell).or_insert(pass.turns);
        }
        let is_changed = |line: &&u32| {
            self.passes
                .iter()
                .rfind(|it| it.line == **line)
                .is_some_and(|it| it.found.get(&cell) != Some(&value))
        };
        self.dependent
            .extend(self.left.get(&cell).into_iter().flatten().filter(is_changed).collect::<Vec<_>>());
        self.left.remove(&cell);
    }

    /// `name` is that by which a scalar is written.
    pub fn write(&mut self, cell: usize, name: Option<&str>, [old, new]: [i128; 2]) {
        let owner = self.scalars.get(&cell);
        self.assigned
            .extend(owner.map(String::as_str).into_iter().chain(name).map(|name| (name.into(), new)));
        self.left.remove(&cell);
        for pass in self.open.iter_mut().filter(|pass| cell < pass.own) {
            let earlier = [pass.reads.get(&cell).copied(), pass.writes.insert(cell, pass.turns)];
            if owner.is_some() {
                pass.found.entry(cell).or_insert(old);
            } else if earlier.into_iter().flatten().any(|turn| turn < pass.turns) {
                self.dependent.insert(pass.line);
            }
        }
    }

    /// Input, output, or the use of fuel.
    pub fn stream(&mut self) {
        for pass in &mut self.open {
            if pass.writes.insert(usize::MAX, pass.turns).is_some_and(|turn| turn < pass.turns) {
                self.dependent.insert(pass.line);
            }
        }
    }
}
