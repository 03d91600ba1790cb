//! Source files as tokens.

use std::ops::Range;

use logos::Logos;

use crate::program::Source;

/// The classes of token. A number or interval literal may take several tokens, and is read from its text.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{feff}--\n]+")]
#[logos(skip(r"[#;][^\n]*", allow_greedy = true))]
pub enum Class {
    #[token("\n")]
    Newline,
    #[regex(r"\.?[\p{XID_Start}_][\p{XID_Continue}.]*")]
    Name,
    #[regex(r"\.?[0-9][0-9A-Za-z_.?]*")]
    Numeral,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Text,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r"[-+*/%&|^~,:=(){}\[\]]|<<|>>")]
    Symbol,
    Invalid,
}

pub struct Token {
    pub class: Class,
    pub bytes: Range<usize>,
}

/// A source file and its tokens, of which the last is always a newline.
pub struct File {
    pub index: usize,
    pub source: Source,
    pub tokens: Vec<Token>,
    line_starts: Vec<usize>,
}

impl File {
    /// Drops a byte-order mark and makes every line end in `\n`, so that how the file was saved shows nowhere.
    pub fn new(index: usize, name: &str, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let lexed = Class::lexer(&text).spanned();
        let tokens = lexed
            .map(|(class, bytes)| Token { class: class.unwrap_or(Class::Invalid), bytes })
            .chain([Token { class: Class::Newline, bytes: text.len()..text.len() }])
            .collect();
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { index, source: Source { name: name.into(), text }, tokens, line_starts }
    }

    /// The number, from 1, of the line that holds a byte, and where that line starts.
    pub fn line_at(&self, byte: usize) -> (u32, usize) {
        let line = self.line_starts.partition_point(|&start| start <= byte);
        (line as u32, self.line_starts[line - 1])
    }
}

/// What a quoted token stands for, or else the bytes of its first bad escape.
pub fn unquote(token: &str) -> Result<String, Range<usize>> {
    let (mut text, mut rest) = (String::new(), &token[1..token.len() - 1]);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let backslash = token.len() - escaped.len() - 2;
        let bad = backslash..backslash + 1 + escaped.chars().next().map_or(0, char::len_utf8);
        let (character, after) = unescape(escaped).ok_or(bad)?;
        text.push_str(plain);
        text.push(character);
        rest = after;
    }
    Ok(text + rest)
}

/// The character that the text after a backslash starts with, and the rest of that text.
fn unescape(text: &str) -> Option<(char, &str)> {
    let code = |(digits, rest): (&str, _)| {
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        Some((char::from_u32(code)?, rest))
    };
    match text.split_at_checked(1)? {
        ("n", rest) => Some(('\n', rest)),
        ("r", rest) => Some(('\r', rest)),
        ("t", rest) => Some(('\t', rest)),
        ("0", rest) => Some(('\0', rest)),
        ("\\" | "\"" | "'", rest) => Some((text.chars().next()?, rest)),
        ("x", rest) => code(rest.split_at_checked(2)?).filter(|(character, _)| character.is_ascii()),
        ("u", rest) => code(rest.strip_prefix('{')?.split_once('}')?),
        _ => None,
    }
}
