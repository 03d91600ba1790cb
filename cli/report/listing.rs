//! The program's source, with the cycles of each line.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use vpiac_isa::program::Program;
use vpiac_isa::wording::{clip, counted};
use vpiac_sim::probe::Statistics;

use crate::render::markup::escape;
use crate::render::{grouped, percent};

/// Of a file with more lines than this, only those that ran are shown, with [`CONTEXT`] lines on each side.
const LONG_FILE: usize = 1_000;
const CONTEXT: usize = 3;
/// Characters that are shown of a line.
const LONG_LINE: usize = 300;
/// Lines in the list of the busiest.
const HOTTEST: usize = 5;

/// A file's index, and a line's number in it.
type Line = (usize, usize);

/// A program as numbered lines. One that does not know its source has a line for each instruction.
pub struct Listing<'a> {
    program: &'a Program,
    files: Vec<File<'a>>,
}

struct File<'a> {
    name: &'a str,
    built_in: bool,
    lines: Vec<Cow<'a, str>>,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    cycles: u64,
    issued: u64,
}

fn anchor((file, number): Line) -> String {
    format!("line-{file}-{number}")
}

impl<'a> Listing<'a> {
    pub fn new(program: &'a Program) -> Self {
        let files = match program.places.is_empty() {
            true => {
                let lines = program.code.iter().map(|instruction| program.show(instruction).into()).collect();
                vec![File { name: "code", built_in: false, lines }]
            }
            false => Vec::from_iter(program.sources.iter().map(|source| File {
                name: &source.name,
                built_in: source.is_built_in(),
                lines: source.text.lines().map(Cow::from).collect(),
            })),
        };
        Self { program, files }
    }

    /// `None` past the last instruction.
    fn line(&self, pc: usize) -> Option<Line> {
        self.program.code.get(pc)?;
        Some(self.program.places.get(pc).map_or((0, pc + 1), |at| (at.source as usize, at.line as usize)))
    }

    fn name(&self, (file, number): Line) -> String {
        format!("{}:{number}", self.files[file].name)
    }

    fn text(&self, (file, number): Line) -> Cow<'_, str> {
        clip(&self.files[file].lines[number - 1], LONG_LINE)
    }

    pub fn instruction(&self, pc: u32) -> String {
        let instruction = self.program.code.get(pc as usize);
        instruction.map_or("(the end)".into(), |it| clip(&self.program.show(it), LONG_LINE).into_owned())
    }

    /// By instruction, for the page's scripts: its line's `name`, `text` and `anchor`.
    pub fn lines_of(&self, pcs: impl IntoIterator<Item = u32>) -> Value {
        Value::from_iter(BTreeSet::from_iter(pcs).into_iter().filter_map(|pc| {
            let line = self.line(pc as usize)?;
            let fields =
                json!({"name": self.name(line), "text": self.text(line).trim(), "anchor": anchor(line)});
            Some((pc.to_string(), fields))
        }))
    }

    /// Links to the busiest lines, and then a table for each of the user's files.
    pub fn annotated(&self, statistics: &Statistics) -> String {
        let (cycles, issues) = (statistics.cycles_by_pc(), statistics.charged_issues_by_pc());
        let mut costs = BTreeMap::<Line, Cost>::new();
        for (pc, (&cycles, issued)) in cycles.iter().zip(issues).enumerate() {
            if let Some(line) = self.line(pc).filter(|_| cycles + issued > 0) {
                let cost = costs.entry(line).or_default();
                *cost = Cost { cycles: cost.cycles + cycles, issued: cost.issued + issued };
            }
        }
        let total = cycles.iter().sum();

        let mut hottest = Vec::from_iter(costs.iter().filter(|(_, cost)| cost.cycles > 0));
        hottest.sort_by_key(|(_, cost)| Reverse(cost.cycles));
        let links = hottest.iter().take(HOTTEST).map(|&(&line, cost)| {
            let (name, share) = (escape(&self.name(line)), percent(cost.cycles, total));
            format!("<li><a href=\"#{}\">{name}</a> {share}</li>", anchor(line))
        });
        let mut html =
            format!("<ol class=\"hottest\" aria-label=\"Busiest lines\">{}</ol>", String::from_iter(links));

        let most = hottest.first().map_or(1, |(_, cost)| cost.cycles);
        for (index, file) in self.files.iter().enumerate() {
            if !file.built_in || costs.keys().any(|&(ran, _)| ran == index) {
                html += &self.table(index, &costs, total, most);
            }
        }
        if let Some(&last @ 1..) = cycles.last() {
            html += &format!(
                "<p class=\"note\">Reaching the program's end took {} more.</p>",
                counted(last, "cycle")
            );
        }
        html
    }

    /// A line's bar is full at `most` cycles.
    fn table(&self, file: usize, costs: &BTreeMap<Line, Cost>, total: u64, most: u64) -> String {
        let count = self.files[file].lines.len();
        let is_shown = |number: usize| {
            let near = (file, number.saturating_sub(CONTEXT))..=(file, number + CONTEXT);
            count <= LONG_FILE || costs.range(near).next().is_some()
        };
        let numbers = Vec::from_iter(1..=count);
        let mut rows = String::new();
        for stretch in numbers.chunk_by(|&a, &b| is_shown(a) == is_shown(b)) {
            if !is_shown(stretch[0]) {
                let skipped = counted(stretch.len() as u64, "line");
                rows +=
                    &format!("<tr class=\"gap\"><td colspan=\"5\">{skipped} that did not run</td></tr>\n");
                continue;
            }
            for line in stretch.iter().map(|&number| (file, number)) {
                let figures = costs.get(&line).map_or("<td></td>".repeat(3), |&Cost { cycles, issued }| {
                    let (heat, share) = (100.0 * cycles as f64 / most as f64, percent(cycles, total));
                    let [cycles, issued] = [cycles, issued].map(grouped);
                    format!("<td class=\"heat\" style=\"--heat:{heat:.1}%\">{cycles}</td><td>{share}</td><td>{issued}</td>")
                });
                let (anchor, number, text) = (anchor(line), line.1, escape(&self.text(line)));
                rows += &format!(
                    "<tr id=\"{anchor}\">{figures}<th>{number}</th><td><code>{text}</code></td></tr>\n"
                );
            }
        }
        let name = escape(self.files[file].name);
        format!(
            "<div class=\"listing\" tabindex=\"0\" role=\"region\" aria-label=\"{name}\"><table>\n\
             <thead><tr><th>Cycles</th><th>Share</th><th>Issued</th><th>Line</th><th>{name}</th></tr></thead>\n\
             <tbody>\n{rows}</tbody></table></div>\n"
        )
    }
}
