//! A line as pieces, before it is known which of them separate its values.

use std::ops::Range;

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// MSVC prints an infinity as `1.#INF`, which must not pass for a 1 and a comment.
    #[regex(r#"([^ \t\n\x0b\x0c,;#"(){}\[]|\.#)+"#)]
    Bare,
    /// To the line's end, if it is never closed. So is an interval.
    #[regex(r#""([^"]|"")*"?"#)]
    Quoted,
    #[regex(r"\[[^\]]*\]?")]
    Interval,
    #[regex(r"[ \n\x0b\x0c]+")]
    Space,
    #[token("\t")]
    Tab,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[{}]")]
    Brace,
    #[token("#")]
    Hash,
}

/// The failure of a spreadsheet's that a text starts with, in any language: `#DIV/0!`, `#NAME?` or `#N/A`; or the `####`
/// of a cell that is too narrow, if more cells follow. These look like comments, but stand in for values.
fn failure(text: &str) -> Option<&str> {
    let cell = text.split([' ', '\t', ',', ';', '"']).next()?;
    let name =
        cell.strip_prefix('#').filter(|name| !name.is_empty() && !name.contains(char::is_lowercase))?;
    let is_named = name.contains(char::is_uppercase) && name.ends_with(['!', '?']);
    let is_absent = name == "NV" || name.chars().count() == 3 && name.chars().nth(1) == Some('/');
    let is_narrow = name.bytes().all(|byte| byte == b'#') && text[cell.len()..].starts_with([',', ';']);
    (is_named || is_absent || is_narrow).then_some(cell)
}

/// The pieces up to any comment, with their bytes. A spreadsheet's failure is one bare piece.
pub fn pieces(line: &str) -> impl Iterator<Item = (Piece, Range<usize>)> {
    let mut lexer = Piece::lexer(if line.trim_start().starts_with('%') { "" } else { line });
    std::iter::from_fn(move || match lexer.next()?.unwrap_or(Piece::Bare) {
        Piece::Hash => {
            lexer.bump(failure(&line[lexer.span().start..])?.len() - 1);
            Some((Piece::Bare, lexer.span()))
        }
        // A no-break space inside a number is an error, but alone it is only space.
        Piece::Bare if lexer.slice().trim().is_empty() => Some((Piece::Space, lexer.span())),
        piece => Some((piece, lexer.span())),
    })
    .fuse()
}

/// The pieces that hold text, without their quotes.
pub fn texts(line: &str) -> impl Iterator<Item = &str> {
    let texts =
        pieces(line).filter(|(piece, _)| matches!(piece, Piece::Bare | Piece::Quoted | Piece::Interval));
    texts.map(|(_, bytes)| line[bytes].trim_matches('"').trim()).filter(|text| !text.is_empty())
}

/// Whether a line has only separators, empty quotes and a comment.
pub fn is_empty(line: &str) -> bool {
    texts(line).next().is_none()
        && !pieces(line).any(|(piece, _)| matches!(piece, Piece::Open | Piece::Close))
}

/// Where an interval starts that the line does not close.
pub fn open_interval(line: &str) -> Option<usize> {
    let (piece, bytes) = line.contains('[').then(|| pieces(line).last())??;
    (piece == Piece::Interval && !line.ends_with(']') && bytes.end == line.len()).then_some(bytes.start)
}

/// Whether a cell's text is one of the ways to say that it has no value.
pub fn means_missing(text: &str) -> bool {
    let markers = ["na", "n/a", "n.a.", "null", "none", "missing", "<na>", "-", "--", "—", "?", "."];
    // LibreOffice has `Err:502`, and Fortran fills a field that is too narrow with stars.
    text.starts_with("Err:")
        || text.starts_with(['#', '*']) && !text.contains([' ', '\t'])
        || markers.iter().any(|marker| text.eq_ignore_ascii_case(marker))
}

/// Whether a text is only decimal digits.
pub fn is_natural(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A text without the sign at its start.
pub fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-', '−']).unwrap_or(text)
}
