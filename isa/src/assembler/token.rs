//! Source files as tokens.

use std::ops::Range;

use logos::Logos;

use crate::program::{Limit, Room, Source};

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
    pub bytes: Range<u32>,
}

/// A source file and its tokens, of which the last is always a newline.
pub struct File {
    pub index: usize,
    pub source: Source,
    pub tokens: Vec<Token>,
    line_starts: Vec<u32>,
}

/// What is left of the limits on a program's text. They keep every offset within 32 bits.
pub struct TextRoom {
    files: Room,
    bytes: Room,
    lines: Room,
    tokens: Room,
}

impl TextRoom {
    pub fn new() -> Self {
        let [files, bytes, lines, tokens] =
            [Limit::FILES, Limit::BYTES, Limit::LINES, Limit::TOKENS].map(Room::new);
        Self { files, bytes, lines, tokens }
    }

    /// Pays for reading a file, which an `.include` does even if the file has been seen.
    pub fn read(&self, text: &str) -> Result<(), Limit> {
        self.files.take(1).and(self.bytes.take(text.len()))
    }
}

impl File {
    /// Drops a byte-order mark and makes every line end in `\n`, so that how the file was saved shows nowhere.
    pub fn new(index: usize, name: &str, text: &str, room: &TextRoom) -> Result<Self, Limit> {
        let mut text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        text.shrink_to_fit();
        room.lines.take(text.lines().count())?;
        let end = (Ok(Class::Newline), text.len()..text.len());
        let mut tokens = Vec::new();
        for (class, bytes) in Class::lexer(&text).spanned().chain([end]) {
            room.tokens.take(1)?;
            tokens.push(Token {
                class: class.unwrap_or(Class::Invalid),
                bytes: bytes.start as u32..bytes.end as u32,
            });
        }
        tokens.shrink_to_fit();
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
        Ok(Self { index, source: Source { name: name.into(), text }, tokens, line_starts })
    }

    /// The number, from 1, of the line that holds a byte.
    pub fn line_at(&self, byte: usize) -> u32 {
        self.line_starts.partition_point(|&start| start as usize <= byte) as u32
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
