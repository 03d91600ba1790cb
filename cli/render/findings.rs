//! A source, with what is proved of it under each line.

use std::collections::{BTreeMap, HashSet};

use vpiac_lang::findings::{Claim, Findings, Loop, Place, Variable};

use super::{row, table};

/// The most expressions that one note names.
const MOST_LISTED: usize = 5;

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
    findings.loops.iter().for_each(|it| repetition(it).into_iter().for_each(|note| add(it.place.line, note)));
    for Claim { place, is_proved } in &findings.asserts {
        add(place.line, format!("{}: {}", if *is_proved { "proved" } else { "NOT PROVED" }, place.text));
    }
    let kinds = [
        (&findings.accesses, true, "in bounds"),
        (&findings.accesses, false, "NOT PROVED in bounds"),
        (&findings.arithmetic, false, "NOT PROVED to fit"),
    ];
    for (claims, is_proved, label) in kinds {
        for claims in claims.chunk_by(|a, b| a.place.line == b.place.line) {
            let places: Vec<_> =
                claims.iter().filter(|it| it.is_proved == is_proved).map(|it| &it.place).collect();
            list(&places, is_proved)
                .into_iter()
                .for_each(|texts| add(places[0].line, format!("{label}: {texts}")));
        }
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

/// The first few of their texts. Of those that start in one place, the longest speaks for all that are proved, as
/// `A[i][j]` does for `A[i]`. Of those that are not, the shortest is the first that may fail.
fn list(places: &[&Place], are_proved: bool) -> Option<String> {
    let (mut texts, mut seen) = (Vec::new(), HashSet::new());
    for nested in places.chunk_by(|a, b| a.column == b.column) {
        let text = &*nested[if are_proved { nested.len() - 1 } else { 0 }].text;
        texts.extend(seen.insert(text).then_some(text));
    }
    let more = texts.len().checked_sub(MOST_LISTED).filter(|&more| more > 0);
    texts.truncate(MOST_LISTED);
    (!texts.is_empty())
        .then(|| texts.join(", ") + &more.map_or(String::new(), |more| format!(" and {more} more")))
}

fn plural(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

fn variable(Variable { name, values, bits, width, .. }: &Variable) -> String {
    let steps = match values.modulus() {
        0 => return format!("{name} = {}", values.lo()),
        1 => String::new(),
        modulus => format!(", {} mod {modulus}", values.residue()),
    };
    let sign = if width < bits { " with its sign" } else { "" };
    format!("{name}: {} to {}{steps}; {}{sign}", values.lo(), values.hi(), plural(width, "bit"))
}

fn repetition(Loop { hindrance, trips, runs, .. }: &Loop) -> [String; 2] {
    let count = match trips {
        Some(count) if count.parse::<u128>().is_ok() => plural(count, "trip"),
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
