//! Finding the literals in a text that holds several.

use std::ops::Range;

use super::{Cause, LiteralError};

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
    const PAIR: &str = "a pair, `(re, im)`";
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

/// Where the first value of a program's input lies; `None` if there is none.
///
/// White space and commas separate values, and `#` starts a comment. The braces of vectors and the
/// parentheses of pairs count as space, so their entries come one by one. `[...]` is one value, whatever is
/// inside; if it is never closed, it runs to the end of the text.
///
/// ```
/// # use vpiac_isa::literal::next_token;
/// let input = "# a vector\n{[1, 2], 3}";
/// assert_eq!(next_token(input).map(|range| &input[range]), Some("[1, 2]"));
/// ```
pub fn next_token(text: &str) -> Option<Range<usize>> {
    let separates = |c: char| c.is_whitespace() || matches!(c, ',' | '{' | '}' | '(' | ')' | '\u{feff}');
    let mut rest = text.trim_start_matches(separates);
    while rest.starts_with('#') {
        rest = rest[rest.find(['\n', '\r'])?..].trim_start_matches(separates);
    }
    let length = match rest.chars().next()? {
        '[' => rest.find(']').map(|bracket| bracket + 1),
        _ => rest.find(|c| separates(c) || matches!(c, '#' | '[')),
    };
    let start = text.len() - rest.len();
    Some(start..start + length.unwrap_or(rest.len()))
}
