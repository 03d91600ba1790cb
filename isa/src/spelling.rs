//! Guessing which name a mistyped word stands for.

use std::cmp::Reverse;

use strsim::osa_distance;

/// The name that is fewest slips of the hand from `word`, if any is near. Ties go to the one that differs
/// least in the case of its letters, and then to the one that starts most alike.
///
/// ```
/// assert_eq!(vpiac_isa::nearest_name("imull", ["ihull", "imul", "iadd"]), Some("imul"));
/// assert_eq!(vpiac_isa::nearest_name("store", ["ihull", "imul", "iadd"]), None);
/// ```
pub fn nearest_name<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const MOST_SLIPS: usize = 3;
    const LONGEST_WORD: usize = 100;
    let (folded, allowed) = (word.to_lowercase(), ((word.len() + 1) / 3).min(MOST_SLIPS));
    let rank = |name: &'a str| {
        let slips = osa_distance(&folded, &name.to_lowercase());
        let alike = word.chars().zip(name.chars()).take_while(|(a, b)| a == b).count();
        (slips <= allowed).then(|| (slips, osa_distance(word, name), Reverse(alike), name))
    };
    let within_reach = |name: &&str| word.len() <= LONGEST_WORD && name.len().abs_diff(word.len()) <= allowed;
    names.into_iter().filter(within_reach).filter_map(rank).min().map(|(.., name)| name)
}
