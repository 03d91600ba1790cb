//! Finding the literals in a text that holds several: a vector or a pair.

use super::{Cause, LiteralError};

const PAIR: &str = "a pair, `(re, im)`";

/// The entries of a vector `{a, b, c}`, trimmed. An entry may be an interval or a pair.
///
/// # Errors
/// If a bracket is unmatched, an entry is missing, or anything stands outside the braces.
pub fn split_vector(text: &str) -> Result<Vec<&str>, LiteralError> {
    split(text, '{', "a vector, `{a, b, c}`")
}

/// The two parts of a complex value `(re, im)`, trimmed.
///
/// # Errors
/// As [`split_vector`], and if there are not two parts.
pub fn split_pair(text: &str) -> Result<[&str; 2], LiteralError> {
    split(text, '(', PAIR)?.try_into().map_err(|_| Cause::Expected(PAIR).at(0))
}

/// Cuts a bracketed list at the commas that lie in no inner brackets.
fn split<'a>(text: &'a str, opener: char, what: &'static str) -> Result<Vec<&'a str>, LiteralError> {
    let first = text.len() - text.trim_start().len();
    if !text[first..].starts_with(opener) {
        return Err(Cause::Expected(what).at(first));
    }
    let (mut entries, mut open, mut start) = (Vec::new(), Vec::new(), first + 1);
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let closes = match c {
            _ if open.is_empty() && at > first => return Err(Cause::Unexpected(c).at(at)),
            '{' | '[' | '(' => {
                open.push(c);
                continue;
            }
            '}' | ']' | ')' => match open.pop().map(closer) {
                Some((closer, expected)) if closer != c => return Err(expected.at(at)),
                _ => open.is_empty(),
            },
            _ => false,
        };
        if closes || (c == ',' && open.len() == 1) {
            match text[start..at].trim() {
                "" if closes && entries.is_empty() => {}
                "" => return Err(Cause::Expected("a value").at(at)),
                entry => entries.push(entry),
            }
            start = at + 1;
        }
    }
    open.pop().map_or(Ok(entries), |opener| Err(closer(opener).1.at(text.len())))
}

/// The bracket that closes `opener`, and the complaint if it is missing.
fn closer(opener: char) -> (char, Cause) {
    match opener {
        '{' => ('}', Cause::Expected("`}`")),
        '[' => (']', Cause::Expected("`]`")),
        _ => (')', Cause::Expected("`)`")),
    }
}
