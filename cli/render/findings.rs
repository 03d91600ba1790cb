//! A source, with what is proved of it under each line.

use std::collections::{BTreeMap, HashSet};

use vpiac_isa::wording::counted;
use vpiac_lang::findings::{Claim, Findings, Loop, Variable};

use super::{row, table};

/// The most expressions that one note names.
const MOST_LISTED: usize = 4;

pub fn annotated(text: &str, findings: &Findings) -> String {
    let (notes, width) = (notes(findings), text.lines().count().to_string().len());
    let mut out = String::new();
    for (line, number) in text.lines().zip(1..) {
        out += format!("{number:>width$} | {line}").trim_end();
        let indent = &line[..line.len() - line.trim_start().len()];
        for note in notes.get(&number).into_iter().flatten() {
            out += &format!("\n{:width$} = {indent}  {note}", "");
        }
        out.push('\n');
    }
    format!("{out}\n{}\n", summary(findings))
}

/// By line.
fn notes(findings: &Findings) -> BTreeMap<u32, Vec<String>> {
    let mut notes = BTreeMap::<_, Vec<_>>::new();
    let mut add = |line, note| notes.entry(line).or_default().push(note);
    findings.variables.iter().for_each(|it| add(it.line, variable(it)));
    for loops in findings.loops.chunk_by(|a, b| a.place.line == b.place.line) {
        for it in loops {
            let which = if loops.len() > 1 { format!("column {}: ", it.place.column) } else { String::new() };
            repetition(it).into_iter().for_each(|note| add(it.place.line, format!("{which}{note}")));
        }
    }
    for Claim { place, is_proved } in &findings.asserts {
        add(place.line, format!("{}: {}", if *is_proved { "proved" } else { "NOT PROVED" }, place.text));
    }
    for claims in findings.accesses.chunk_by(on_one_line) {
        let (proved, doubted): (Vec<_>, Vec<_>) = claims.iter().partition(|claim| claim.is_proved);
        // `A[i][j]` speaks for `A[i]`, and a doubt for any other use of the same text.
        let longest = proved.chunk_by(start_together).filter_map(|nested| nested.last());
        let proved = longest.filter(|claim| doubted.iter().all(|other| other.place.text != claim.place.text));
        let notes = [list("in bounds", proved), list("NOT PROVED in bounds", &doubted)];
        notes.into_iter().flatten().for_each(|note| add(claims[0].place.line, note));
    }
    for claims in findings.arithmetic.chunk_by(on_one_line) {
        let doubted: Vec<_> = claims.iter().filter(|claim| !claim.is_proved).collect();
        list("NOT PROVED to fit", &doubted).into_iter().for_each(|note| add(claims[0].place.line, note));
    }
    for function in &findings.functions {
        match &function.relations {
            None => add(function.line, format!("{} never returns", function.name)),
            Some(all) => all
                .iter()
                .for_each(|relation| add(function.line, format!("as {} returns: {relation}", function.name))),
        }
    }
    notes
}

fn on_one_line(a: &Claim, b: &Claim) -> bool {
    a.place.line == b.place.line
}

fn start_together(a: &&Claim, b: &&Claim) -> bool {
    a.place.column == b.place.column
}

/// The first few of their texts, each once.
fn list<'a>(label: &str, claims: impl IntoIterator<Item = &'a &'a Claim>) -> Option<String> {
    let mut seen = HashSet::new();
    let mut texts = claims.into_iter().map(|claim| &*claim.place.text).filter(|text| seen.insert(*text));
    let first: Vec<_> = texts.by_ref().take(MOST_LISTED).collect();
    let more = Some(texts.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    (!first.is_empty()).then(|| format!("{label}: {}{}", first.join(", "), more.unwrap_or_default()))
}

fn variable(Variable { name, values, bits, width, .. }: &Variable) -> String {
    let steps = match values.modulus() {
        0 => return format!("{name} = {}", values.lo()),
        1 => String::new(),
        modulus => format!(", {} mod {modulus}", values.residue()),
    };
    let sign = if width < bits { " with its sign" } else { "" };
    format!("{name}: {} to {}{steps}; {}{sign}", values.lo(), values.hi(), counted(width, "bit"))
}

fn repetition(Loop { hindrance, trips, runs, .. }: &Loop) -> [String; 2] {
    let count = match trips {
        Some(count) if count.parse::<u128>().is_ok() => counted(count, "trip"),
        Some(formula) => format!("trips = {formula}{}", if *runs { ", at least 1" } else { "" }),
        None => format!("trips unknown{}", if *runs { ", but at least 1" } else { "" }),
    };
    [count, hindrance.as_ref().map_or("parallel".into(), |it| format!("NOT PROVED parallel: {}", it.reason))]
}

fn summary(findings: &Findings) -> String {
    let proved = |claims: &[Claim]| (claims.iter().filter(|claim| claim.is_proved).count(), claims.len());
    let loops = |holds: fn(&Loop) -> bool| {
        (findings.loops.iter().filter(|it| holds(it)).count(), findings.loops.len())
    };
    let counts = [
        ("asserts that hold", proved(&findings.asserts)),
        ("accesses in bounds", proved(&findings.accesses)),
        ("operations that fit", proved(&findings.arithmetic)),
        ("parallel loops", loops(|it| it.hindrance.is_none())),
        ("loops with a count", loops(|it| it.trips.is_some())),
        ("loops that surely run", loops(|it| it.runs)),
    ];
    let rows = counts.into_iter().map(|(what, (proved, all))| row![what, proved, all]);
    table("lr", [row!["", "proved", "of"]].into_iter().chain(rows))
}
