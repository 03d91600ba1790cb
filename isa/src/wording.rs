//! Pieces of messages, for every crate that has any.

use std::borrow::Cow;
use std::fmt::Display;

use crate::{Impostor, nearest_name};

/// A count with its thousands apart: `12,345`.
pub fn grouped(count: impl Display) -> String {
    let mut digits = count.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    digits
}

/// A count with its noun.
///
/// ```
/// use vpiac_isa::wording::counted;
///
/// assert_eq!([1, 999, 1000, 1234567].map(|n| counted(n, "cycle")), ["1 cycle", "999 cycles", "1,000 cycles", "1,234,567 cycles"]);
/// ```
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = grouped(count);
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// At most the first `characters` of `text`, with an ellipsis for any others.
pub fn clip(text: &str, characters: usize) -> Cow<'_, str> {
    text.char_indices().nth(characters).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

/// The same on one line. Control characters but the tab become U+FFFD, so that a terminal obeys none.
pub fn excerpt(text: &str, characters: usize) -> String {
    let shown = |character: char| match character {
        '\n' | '\r' => ' ',
        _ if character.is_control() && character != '\t' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    clip(text, characters).chars().map(shown).collect()
}

/// A short [`excerpt`], between backquotes.
pub fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text, 60))
}

/// "; did you mean …?", if one of `names` is near `name`; after any character of it that misleads the eye.
pub fn suggestion<'a>(name: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let near = nearest_name(name, names).map(|known| format!("; did you mean `{known}`?"));
    Impostor::remark_on(name) + &near.unwrap_or_default()
}
