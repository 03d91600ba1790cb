//! Guessing which name a mistyped word stands for.

use std::cmp::Reverse;

use strsim::osa_distance;

use crate::impostor::as_seen;

/// The name that is fewest slips of the hand from `word`, if any is near. A look-alike is no slip. Ties go to
/// the one that differs least in the case of its letters, and then to the one that starts most alike.
///
/// ```
/// assert_eq!(vpiac_isa::nearest_name("imull", ["ihull", "imul", "iadd"]), Some("imul"));
/// assert_eq!(vpiac_isa::nearest_name("store", ["ihull", "imul", "iadd"]), None);
/// ```
pub fn nearest_name<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MOST_SLIPS: usize = 3;
    const LONGEST_WORD: usize = 100;
    let fold = |text: &str| (text.len() <= LONGEST_WORD).then(|| as_seen(text).to_lowercase());
    let folded = fold(word)?;
    let length = folded.chars().count();
    let allowed = ((length + 1) / 3).min(MOST_SLIPS);
    let rank = |name: &'a str| {
        let other = fold(name).filter(|other| other.chars().count().abs_diff(length) <= allowed)?;
        let slips = osa_distance(&folded, &other);
        let alike = word.chars().zip(name.chars()).take_while(|(a, b)| a == b).count();
        (slips <= allowed).then(|| (slips, osa_distance(word, name), Reverse(alike), name))
    };
    names.into_iter().filter_map(rank).min().map(|(.., name)| name)
}
