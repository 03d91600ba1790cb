//! Finding the literals in a text that holds several.

use std::ops::Range;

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

/// Holds a program's input to whole pairs, so that a slip in one cannot shift every later value by a part.
#[derive(Clone, Copy, Debug, Default)]
pub struct PairCheck {
    /// The values so far of the pair that is open.
    parts: Option<u8>,
}

impl PairCheck {
    /// Takes the text that [`next_token`] has passed over.
    ///
    /// # Errors
    /// If a pair nests, ends early, or was never opened.
    pub fn skip(&mut self, gap: &str) -> Result<(), LiteralError> {
        let mut in_comment = false;
        for (at, c) in gap.char_indices() {
            match (c, self.parts) {
                ('#', _) => in_comment = true,
                ('\n' | '\r', _) => in_comment = false,
                _ if in_comment => {}
                ('(', None) => self.parts = Some(0),
                (')', Some(2)) => self.parts = None,
                (')', None) => return Err(Cause::Unexpected(c).at(at)),
                ('(' | ')' | '{' | '}', Some(_)) => return Err(Cause::Expected(PAIR).at(at)),
                _ => {}
            }
        }
        Ok(())
    }

    /// Takes a value.
    ///
    /// # Errors
    /// If it would be the third of a pair.
    pub fn value(&mut self) -> Result<(), Cause> {
        match &mut self.parts {
            Some(2) => return Err(Cause::Expected("`)` after the two parts of a pair")),
            Some(parts) => *parts += 1,
            None => {}
        }
        Ok(())
    }

    /// Takes the end of the input.
    ///
    /// # Errors
    /// If a pair is open.
    pub fn end(self) -> Result<(), Cause> {
        self.parts.map_or(Ok(()), |_| Err(Cause::Expected(PAIR)))
    }
}
