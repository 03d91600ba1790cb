//! Selection by label or function.

use std::ops::Range;

use vpiac_isa::program::{Label, Program};

use super::{advice, is_built_in};
use crate::Subject;

/// What the compiler puts before a function's name to make its label.
const FUNCTION: char = '_';

/// Marks the instructions of `NAME` or `FROM..TO`.
///
/// The user's labels are looked up in the original, since a translation moves rare paths away from theirs.
/// The routines that it links in have labels too.
pub fn mark(subject: &Subject, text: &str, set: &mut [bool]) -> Result<(), String> {
    let (ranges, origins) = match (extent(subject.original, text), subject.translation) {
        (Ok(ranges), translation) => (ranges, translation.map(|translation| translation.origins())),
        (Err(fault), _) => (extent(subject.program, text).or(Err(fault))?, None),
    };
    if ranges.iter().all(Range::is_empty) {
        return Err(format!("there are no instructions under `{text}`"));
    }
    for (pc, selected) in set.iter_mut().enumerate() {
        let origin = origins.map_or(Some(pc as u32), |origins| origins.get(pc).copied());
        *selected |= origin.is_some_and(|origin| ranges.iter().any(|range| range.contains(&origin)));
    }
    Ok(())
}

fn extent(program: &Program, text: &str) -> Result<Vec<Range<u32>>, String> {
    let end = program.code.len() as u32;
    if let (Err(_), Some((from, to))) = (find(program, text), text.split_once("..")) {
        let place = |name: &str, open| {
            if name.is_empty() { Ok(open) } else { find(program, name).map(|it| it.target.0) }
        };
        let between = place(from, 0)?..place(to, end)?;
        return Ok(vec![between]);
    }
    let head = find(program, text)?;
    let mut labels: Vec<_> = program.labels.iter().collect();
    labels.sort_by_key(|label| label.target);

    // Of several labels before one instruction each names it. But a function's last label may mark only its end,
    // and then it must not take in the next function.
    let next = labels.iter().map(|label| label.target.0).find(|&target| target > head.target.0);
    let is_inner =
        |label: &Label| label.name.strip_prefix(&head.name).is_some_and(|rest| rest.starts_with('.'));
    let ends = labels.iter().skip(1).map(|label| label.target.0).chain([end]);
    let inner = labels.iter().zip(ends).filter(|(label, _)| is_inner(label));
    let own = head.target.0..next.unwrap_or(end);
    // A built-in file starts with a jump that has no label, and is no part of what stands before it.
    let is_foreign = |&pc: &u32| is_built_in(program, pc) != is_built_in(program, head.target.0);
    let clipped = |range: Range<u32>| range.start..range.clone().find(is_foreign).unwrap_or(range.end);
    Ok(inner.map(|(label, end)| label.target.0..end).chain([own]).map(clipped).collect())
}

fn find<'a>(program: &'a Program, name: &str) -> Result<&'a Label, String> {
    let labels = || program.labels.iter();
    let function = || labels().find(|label| label.name.strip_prefix(FUNCTION) == Some(name));
    labels().find(|label| label.name == name).or_else(function).ok_or_else(|| {
        let is_inner = |label: &&Label| {
            label.name.rsplit_once('.').is_some_and(|(outer, _)| labels().any(|label| label.name == outer))
        };
        // Inner and built-in labels are many, so they are offered only to one who seems to want such a name.
        let offered = labels()
            .filter(|label| name.contains('.') || !(is_inner(label) || is_built_in(program, label.target.0)));
        let known: Vec<_> =
            offered.map(|label| label.name.strip_prefix(FUNCTION).unwrap_or(&label.name)).collect();
        format!("the program has no code label or function `{name}`; {}", advice(name, "labels", &known))
    })
}
