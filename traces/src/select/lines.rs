//! Selection by source line.

use std::ops::RangeInclusive;
use std::path::Path;

use vpiac_isa::program::Program;

use super::advice;
use crate::Subject;

/// Marks the instructions of `[FILE:]LINES`. Without a file they are lines of the program's own.
pub fn mark(subject: &Subject, text: &str, set: &mut [bool]) -> Result<(), String> {
    let program = subject.program;
    let (file, ranges) = text.rsplit_once(':').map_or((None, text), |(file, ranges)| (Some(file), ranges));
    if program.places.is_empty() {
        return Err("the program has no source lines to select".into());
    }
    let source = file.map_or(Ok(0), |file| find_source(program, file))?;
    let lines =
        || (0..).zip(&program.places).filter(|(_, at)| at.source == source).map(|(pc, at)| (pc, at.line));

    for written in ranges.split(',') {
        let range = parse(written)?;
        let pcs: Vec<usize> = lines().filter(|(_, line)| range.contains(line)).map(|(pc, _)| pc).collect();
        if pcs.is_empty() {
            return Err(barren(program, source, &range, lines().map(|(_, line)| line).collect()));
        }
        pcs.into_iter().for_each(|pc| set[pc] = true);
    }
    Ok(())
}

/// `7`, `7-9` or `7..9`. Both ends are included, and either may be left out.
fn parse(text: &str) -> Result<RangeInclusive<u32>, String> {
    let halves = ["..=", "..", "-"].iter().find_map(|dash| text.split_once(dash));
    let bound = |text: &str, open| match text.trim() {
        "" if halves.is_some() => Some(open),
        digits => digits.parse().ok(),
    };
    let (first, last) = halves.unwrap_or((text, text));
    match (bound(first, 1), bound(last, u32::MAX)) {
        (Some(0), _) | (_, Some(0)) => Err("lines are counted from 1".into()),
        (Some(first), Some(last)) if first > last => {
            Err(format!("lines `{text}` run backwards; did you mean `{last}-{first}`?"))
        }
        (Some(first), Some(last)) => Ok(first..=last),
        _ => Err(format!("`{text}` is not a line or a range of lines, such as 7, 7-9 or FILE:7")),
    }
}

/// A file goes by its name in the program, or by any path that ends as that does.
fn find_source(program: &Program, file: &str) -> Result<u32, String> {
    let names: Vec<_> = program.sources.iter().map(|source| source.name.as_str()).collect();
    if let Some(exact) = names.iter().position(|name| *name == file) {
        return Ok(exact as u32);
    }
    fn plain(name: &str) -> &Path {
        Path::new(name).strip_prefix(".").unwrap_or(Path::new(name))
    }
    let fits = |name: &str| plain(name).ends_with(plain(file)) || plain(file).ends_with(plain(name));
    match (0..).zip(&names).filter(|(_, name)| !file.is_empty() && fits(name)).collect::<Vec<_>>()[..] {
        [(only, _)] => Ok(only),
        [] => Err(format!("the program has no file `{file}`; {}", advice(file, "files", &names))),
        [(_, one), (_, other), ..] => Err(format!("`{file}` could be `{one}` or `{other}`")),
    }
}

/// Why none of the lines with `code` is in a range.
fn barren(program: &Program, source: u32, range: &RangeInclusive<u32>, code: Vec<u32>) -> String {
    let (source, first) = (&program.sources[source as usize], *range.start());
    let length = source.text.lines().count();
    let fault = match *range.end() {
        _ if first as usize > length => format!("the file ends at line {length}, before line {first}"),
        last if last == first => format!("line {first} has no instructions"),
        last => format!("lines {first} to {} have no instructions", length.min(last as usize)),
    };
    let before = code.iter().filter(|&&line| line < first).max();
    let after = code.iter().filter(|&&line| line > first).min();
    let advice = match (before, after) {
        (Some(before), Some(after)) => format!("the nearest lines with code are {before} and {after}"),
        (Some(only), None) | (None, Some(only)) => format!("the nearest line with code is {only}"),
        (None, None) => "no line of this file has code".into(),
    };
    format!("{}: {fault}; {advice}", source.name)
}
